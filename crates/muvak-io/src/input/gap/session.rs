//! Which group a run of statements gives.
//!
//! A *candidate* is a `Group(…)` or a list of generators, typed by the user or printed by GAP. One
//! that shows, renames or is built from an earlier one takes its place. If several are left, or a later
//! statement may give yet another group, the text is refused. With none, a lone matrix is the group.

use std::collections::HashMap;
use std::ops::Range;

use super::cursor::Fault;
use super::names::{Definition, Names};
use super::statements::{Reply, Statement};
use super::value::{self, WRITE_OUT, is_generators, is_permutation};
use super::words::{self, continues_name};
use crate::input::Source;
use crate::input::tree::Node;

const KEEP_ONE: &str = "keep only the lines that give the group that you mean";

pub(super) struct Session<'s> {
    source: &'s Source,
    names: Names,
    /// By the name or else the code that first gave them.
    candidates: HashMap<String, Candidate>,
    /// Further names of candidates.
    aliases: HashMap<String, String>,
    /// The last value that is no candidate.
    lone: Option<Definition>,
    /// The last statement that may give a group which is not written out.
    doubt: Option<(Range<usize>, Fault)>,
}

struct Candidate {
    definition: Definition,
    /// Whether the value is that of the reply.
    is_printed: bool,
}

impl<'s> Session<'s> {
    pub(super) fn new(source: &'s Source) -> Self {
        let names = Names::new(source.text().len());
        Self { source, names, candidates: HashMap::new(), aliases: HashMap::new(), lone: None, doubt: None }
    }

    pub(super) fn take(&mut self, statement: &Statement) {
        let (value, is_printed) = self.evaluate(statement);
        let is_group =
            statement.calls_group() || self.names.get(&statement.code).is_some_and(|held| !held.is_mutable);
        let shows_group = is_printed && self.reply(statement).is_some_and(|reply| reply.contains("Group"));
        let is_mutable =
            !is_group && !shows_group && value.as_ref().is_ok_and(|node| node.as_list().is_some());
        let is_candidate = (statement.calls_group() && !matches!(statement.reply, Reply::Error { .. })
            || value.as_ref().is_ok_and(is_generators))
            && !self.shows_used_list(statement);
        let is_idle = value.is_ok() && !is_printed && !is_candidate;
        let definition = Definition { value, span: statement.span.clone(), is_mutable, is_idle };
        self.names.note_effects(statement);
        if definition.value.is_ok()
            && (statement.name.is_some() || is_candidate || statement.code.starts_with('['))
        {
            words::words(&statement.code).for_each(|(word, _)| self.names.mark_used(word));
        }
        if is_candidate {
            self.add_candidate(statement, Candidate { definition: definition.clone(), is_printed });
        } else {
            self.pass_over(statement, &definition, is_printed);
        }
        if let Some(name) = statement.name {
            self.names.define(name, definition);
        }
    }

    /// The value, and whether it is that of the reply. GAP's own list of generators is preferred.
    fn evaluate(&mut self, statement: &Statement) -> (Result<Node, Fault>, bool) {
        let printed = match &statement.reply {
            Reply::Error { .. } => {
                return (
                    Err(Fault::new(&statement.span, "GAP answered this with an error").advise(KEEP_ONE)),
                    false,
                );
            }
            Reply::Printed(reply) => value::read(self.source, reply, &mut |_| None).ok(),
            Reply::None => None,
        };
        let typed = value::read(self.source, &statement.value, &mut |name| self.names.lookup(name));
        // `Group([ f1, f2 ])` is printed for groups of other kinds.
        let is_opaque = self.reply(statement).is_some_and(|reply| reply.contains("Group"));
        match printed.filter(|node| is_generators(node) || typed.is_err() && !is_opaque) {
            Some(printed) => (Ok(printed), true),
            None => (typed, false),
        }
    }

    fn reply(&self, statement: &Statement) -> Option<&'s str> {
        if let Reply::Printed(reply) = &statement.reply {
            Some(&self.source.text()[reply.clone()])
        } else {
            None
        }
    }

    /// Whether it only shows a list that has gone into something else.
    fn shows_used_list(&self, statement: &Statement) -> bool {
        let subject = words::subject(&statement.code);
        let is_used =
            |held: &Definition| held.is_mutable && !held.is_idle && self.names.value_of(held).is_ok();
        statement.name.is_none()
            && self.names.get(subject).is_some_and(is_used)
            && !self.candidates.contains_key(self.key(subject))
    }

    fn key<'a>(&'a self, name: &'a str) -> &'a str {
        self.aliases.get(name).map_or(name, String::as_str)
    }

    fn add_candidate(&mut self, statement: &Statement, mut candidate: Candidate) {
        let subject = words::subject(&statement.code);
        let is_name = subject.chars().all(continues_name);
        let key = if is_name { self.key(subject) } else { statement.name.unwrap_or(subject) }.to_owned();
        if statement.calls_group() || statement.code.starts_with('[') {
            for (word, _) in words::words(&statement.code) {
                let part = self.key(word).to_owned();
                if self.candidates.get(&part).is_some_and(|list| list.definition.is_mutable) {
                    self.candidates.remove(&part);
                }
            }
        }
        if let Some(fault) = self.as_part_of_named_group(statement) {
            candidate.definition.value = Err(fault);
        }
        self.aliases
            .extend(statement.name.into_iter().chain(["last"]).map(|name| (name.into(), key.clone())));
        self.candidates.insert(key, candidate);
    }

    /// The refusal of a reply to a question such as `Centre(G)`, even where G itself is not written out.
    fn as_part_of_named_group(&self, statement: &Statement) -> Option<Fault> {
        let (function, arguments) = words::call(words::subject(&statement.code))?;
        let (argument, rest) = words::first_word(arguments);
        let is_about_name = self.names.get(argument).is_some() && rest.starts_with([',', ')']);
        (statement.name.is_none() && is_about_name && !words::is_mapping(function)).then(|| {
            let message =
                format!("either `{argument}` or this reply to `{function}` could be meant as the group");
            Fault::new(&statement.span, message).advise(KEEP_ONE)
        })
    }

    /// Notes what a statement that gives no candidate means for the choice.
    fn pass_over(&mut self, statement: &Statement, definition: &Definition, is_printed: bool) {
        let subject = words::subject(&statement.code);
        let replaces_candidate =
            statement.name.is_some_and(|name| self.candidates.contains_key(self.key(name)));
        for name in statement.name.into_iter().chain(["last"]) {
            self.aliases.remove(name);
        }
        let doubt = match &definition.value {
            Err(fault) if statement.code.starts_with('[') && self.reply(statement).is_none() => {
                Some(fault.clone())
            }
            _ if replaces_candidate => Some(unclear(statement)),
            Err(_) => (!self.gives_no_group(statement)).then(|| unclear(statement)),
            Ok(_) => None,
        };
        self.doubt = doubt.map(|fault| (statement.span.clone(), fault)).or(self.doubt.take());
        let Ok(value) = &definition.value else { return };
        if is_printed && value.depth() == 2 {
            if self.names.has_only(statement.name.unwrap_or(subject)) && self.lone.is_none() {
                self.lone = Some(definition.clone());
            } else if statement.name.is_some() {
                self.lone = Some(Definition { value: Err(unclear(statement)), ..definition.clone() });
            }
        } else if !is_printed && (statement.name.is_some() || statement.code.starts_with('[')) {
            self.lone = Some(definition.clone());
            if statement.name.is_none() {
                self.names.define("", definition.clone());
            }
        }
    }

    /// Whether the statement, or else its reply, shows that its value is no group.
    fn gives_no_group(&self, Statement { code, name, reply, .. }: &Statement) -> bool {
        let is_plain =
            |reply: &str| !["group", "Group", "Sym(", "Alt(", "L("].iter().any(|word| reply.contains(word));
        ["local", "quit", "QUIT"].contains(&words::first_word(code).0)
            || words::call(code).is_some_and(|(function, _)| words::is_query(function) && code.ends_with(')'))
            || name.is_none() && self.names.get(code).is_some()
            || matches!(reply, Reply::Printed(reply) if is_plain(&self.source.text()[reply.clone()]))
    }

    /// The generators of the one group that the statements give.
    pub(super) fn group(self) -> Result<Node, Fault> {
        let mut candidates: Vec<&Candidate> = self.candidates.values().collect();
        candidates.sort_by_key(|candidate| candidate.definition.span.start);
        let chosen = candidates.last().map(|last| &last.definition).or(self.lone.as_ref());
        let start = chosen.map(|chosen| chosen.span.start);
        if let Some((_, fault)) = self.doubt.as_ref().filter(|(span, _)| Some(span.start) > start) {
            return Err(fault.clone());
        }
        let chosen =
            chosen.ok_or_else(|| Fault::new(&(0..0), "no group is written out here").advise(WRITE_OUT))?;
        let value = self.names.value_of(chosen)?;
        if let Some((last, earlier)) = candidates.split_last()
            && let Some(rival) = earlier.iter().find(|other| !last.prevails_over(other))
        {
            let line = self.source.text()[..rival.definition.span.start].matches('\n').count() + 1;
            let message = format!("either this group or the one of line {line} could be meant");
            return Err(Fault::new(&chosen.span, message).advise(KEEP_ONE));
        }
        if !candidates.last().is_some_and(|last| last.is_printed) {
            self.names.check_all_used(chosen)?;
        }
        Ok(value)
    }
}

fn unclear(statement: &Statement) -> Fault {
    let called = words::call(&statement.code).map_or("this".into(), |(function, _)| format!("`{function}`"));
    Fault::new(&statement.span, format!("{called} is not understood, and may give the group that is meant"))
        .advise("remove this statement, or print the group by `Print(GeneratorsOfGroup(G));`")
}

impl Candidate {
    /// Printed matrices prevail over earlier permutations, since that is how GAP gives a representation.
    fn prevails_over(&self, earlier: &Self) -> bool {
        self.is_printed && self.has_permutations() == Some(false) && earlier.has_permutations() == Some(true)
    }

    fn has_permutations(&self) -> Option<bool> {
        self.definition.value.as_ref().ok()?.as_list()?.first().map(is_permutation)
    }
}
