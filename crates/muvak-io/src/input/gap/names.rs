//! What names stand for, and whether that can still be trusted.
//!
//! A statement that is not understood can change any list that it reaches, and lists share their
//! items. So it puts all earlier lists in doubt. Groups and numbers cannot be changed, but a loop or
//! another file can bind their names anew. Statements are told apart by where they start.

use std::collections::HashMap;
use std::ops::Range;

use super::cursor::Fault;
use super::statements::{Reply, Statement};
use super::value::WRITE_OUT;
use super::words::{self, GROUP_FUNCTIONS};
use crate::input::tree::Node;

/// Names may repeat values until these are so many times as long as the file, or as a short file.
const MAX_EXPANSION: usize = 16;
const SHORT_FILE: usize = 1 << 12;

#[derive(Clone)]
pub(super) struct Definition {
    pub(super) value: Result<Node, Fault>,
    /// The statement that made it.
    pub(super) span: Range<usize>,
    /// Whether it is a list that was not made into a group.
    pub(super) is_mutable: bool,
    /// Whether it is still to be used, as all that the user has spelled out must be.
    pub(super) is_idle: bool,
}

pub(super) struct Names {
    definitions: HashMap<String, Definition>,
    /// The first idle value that was replaced.
    lost: Option<Range<usize>>,
    /// The last statement that may have changed lists, and the last that may have changed anything.
    mutation: Option<Range<usize>>,
    rebinding: Option<Range<usize>>,
    /// The bytes that names may still stand for.
    allowance: usize,
}

impl Names {
    pub(super) fn new(file_length: usize) -> Self {
        let allowance = MAX_EXPANSION * file_length.max(SHORT_FILE);
        Self { definitions: HashMap::new(), lost: None, mutation: None, rebinding: None, allowance }
    }

    pub(super) fn get(&self, name: &str) -> Option<&Definition> {
        self.definitions.get(name)
    }

    /// Whether no other name has been assigned to.
    pub(super) fn has_only(&self, name: &str) -> bool {
        self.definitions.keys().all(|other| other == name)
    }

    pub(super) fn define(&mut self, name: &str, definition: Definition) {
        let replaced = self.definitions.insert(name.into(), definition).filter(|old| old.is_idle);
        self.lost = self.lost.take().or(replaced.map(|old| place(&old)));
    }

    pub(super) fn mark_used(&mut self, name: &str) {
        if let Some(definition) = self.definitions.get_mut(name) {
            definition.is_idle = false;
        }
    }

    /// A copy of the value, if the name was assigned to.
    pub(super) fn lookup(&mut self, name: &str) -> Option<Result<Node, Fault>> {
        let definition = self.definitions.get(name)?;
        let too_often = || Fault::new(&definition.span, "names are repeated or nested too often here");
        if self.allowance == 0 {
            return Some(Err(too_often()));
        }
        let value = self.value_of(definition);
        self.allowance = self.allowance.saturating_sub(value.as_ref().map_or(0, size));
        Some(value)
    }

    /// The value, unless a later statement may have changed it.
    pub(super) fn value_of(&self, definition: &Definition) -> Result<Node, Fault> {
        let changes = [self.mutation.as_ref().filter(|_| definition.is_mutable), self.rebinding.as_ref()];
        let message = "this statement is not understood, and may change the group or its generators";
        match changes.into_iter().flatten().find(|change| change.start > definition.span.start) {
            Some(change) => Err(Fault::new(change, message).advise(WRITE_OUT)),
            None => definition.value.clone(),
        }
    }

    /// Notes what a statement may change, apart from the name that it assigns to.
    pub(super) fn note_effects(&mut self, statement: &Statement) {
        let all = || words::words(&statement.code);
        let is_harmless = |function: &str| words::is_query(function) || GROUP_FUNCTIONS.contains(&function);
        let unknown =
            || all().filter(|&(word, is_called)| is_called && !is_harmless(word)).map(|(word, _)| word);
        let may_hold_lists =
            |(word, _)| self.get(word).is_some_and(|held| held.is_mutable || held.value.is_err());
        if statement.is_block
            || matches!(statement.reply, Reply::Error { assigns: true })
            || unknown().any(|function| words::is_binding(function) || self.get(function).is_some())
        {
            self.rebinding = Some(statement.span.clone());
        } else if statement.code.contains(":=") || unknown().next().is_some() && all().any(may_hold_lists) {
            self.mutation = Some(statement.span.clone());
        }
    }

    /// Refuses a value that was spelled out for nothing, since it was most likely meant as a generator.
    pub(super) fn check_all_used(&self, chosen: &Definition) -> Result<(), Fault> {
        let idle = self.definitions.values().filter(|other| other.is_idle && other.span != chosen.span);
        let first = idle.map(place).chain(self.lost.clone()).min_by_key(|span| span.start);
        first.map_or(Ok(()), |span| {
            Err(Fault::new(&span, "this value is never used as a generator").advise(
                "name the matrices, write out their entries, and end with a line such as `Group(a, b);`",
            ))
        })
    }
}

fn place(definition: &Definition) -> Range<usize> {
    definition.value.as_ref().map_or(&definition.span, |value| &value.span).clone()
}

/// About the bytes that it takes to write the value out.
fn size(node: &Node) -> usize {
    1 + node.as_text().map_or(0, str::len) + node.as_list().map_or(0, |items| items.iter().map(size).sum())
}
