//! Values that are spelled out.
//!
//! ```text
//! value = "[" values "]" | "Group" "(" values ")" | name | entry
//! ```
//!
//! An entry is whatever comes before the next comma or bracket outside parentheses: a number or a
//! permutation. The name of a number may stand inside it.

use std::ops::Range;

use muvak_poly::Expression;

use super::cursor::{Cursor, Fault, line_break};
use super::words::{GROUP_FUNCTIONS, continues_name, first_word};
use crate::input::Source;
use crate::input::tree::{Kind, MAX_NESTING, Node};

pub(super) const WRITE_OUT: &str = "write out the generators, as `Print(GeneratorsOfGroup(G));` does";

/// Gives a copy of the value that a name stands for, if it was assigned to.
pub(super) type Lookup<'a> = dyn FnMut(&str) -> Option<Result<Node, Fault>> + 'a;

struct Reader<'a> {
    source: &'a Source,
    cursor: Cursor<'a>,
    lookup: &'a mut Lookup<'a>,
}

/// Reads this part of the text as one value.
pub(super) fn read<'a>(
    source: &'a Source,
    part: &Range<usize>,
    lookup: &'a mut Lookup<'a>,
) -> Result<Node, Fault> {
    let mut reader = Reader { source, cursor: Cursor::new(source.text(), part), lookup };
    let value = reader.value(0)?;
    if !reader.cursor.rest().is_empty() {
        return Err(reader.cursor.expected("`;` or the end of the file"));
    }
    match value.as_text().filter(|_| !is_permutation(&value)).map(|text| Expression::parse(text, &[])) {
        Some(Err(error)) => {
            Err(Fault::new(&value.span, format!("this is not understood: {}", error.message))
                .advise(WRITE_OUT))
        }
        _ => Ok(value),
    }
}

pub(super) fn is_permutation(node: &Node) -> bool {
    let is_part = |c: char| c.is_ascii_digit() || "(), ".contains(c);
    node.as_text().is_some_and(|text| text.starts_with('(') && text.chars().all(is_part))
}

/// Whether it is a list of matrices or of permutations.
pub(super) fn is_generators(node: &Node) -> bool {
    node.depth() == 3 || node.as_list().and_then(<[Node]>::first).is_some_and(is_permutation)
}

impl Reader<'_> {
    fn value(&mut self, depth: usize) -> Result<Node, Fault> {
        self.cursor.rest();
        let start = self.cursor.position;
        let kind = if depth > MAX_NESTING {
            let message = format!("the nesting is above the limit of {MAX_NESTING} levels");
            return Err(Fault::new(&(start..start + 1), message));
        } else if self.cursor.take("[") {
            Kind::List(self.values("]", depth)?)
        } else if GROUP_FUNCTIONS.contains(&self.cursor.word()) && self.cursor.take("(") {
            let mut arguments = self.values(")", depth)?;
            // One argument is a list of generators, unless it is itself a generator.
            match arguments.pop_if(|only| matches!(only.depth(), 1 | 3)) {
                Some(list) if arguments.is_empty() => list.kind,
                last => Kind::List(arguments.into_iter().chain(last).collect()),
            }
        } else {
            self.cursor.position = start;
            return self.entry(depth);
        };
        Ok(Node { source: self.source.clone(), span: start..self.cursor.position, kind })
    }

    fn values(&mut self, close: &str, depth: usize) -> Result<Vec<Node>, Fault> {
        let mut values = Vec::new();
        while !self.cursor.take(close) {
            values.push(self.value(depth + 1)?);
            if !self.cursor.take(",") && !self.cursor.rest().starts_with(close) {
                return Err(self.cursor.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(values)
    }

    fn entry(&mut self, depth: usize) -> Result<Node, Fault> {
        let (start, (text, end)) = (self.cursor.position, self.entry_text());
        let span = start..end;
        if text.is_empty() {
            return Err(self.cursor.expected("a number, a matrix or a permutation"));
        }
        if self.cursor.rest().starts_with('[') {
            return Err(Fault::new(&span, "a matrix or a row must begin with `[`").advise(WRITE_OUT));
        }
        if let Some(value) = (self.lookup)(&text).transpose()? {
            if depth + height(&value) > MAX_NESTING {
                return Err(Fault::new(&span, "names are repeated or nested too often here"));
            }
            return Ok(value);
        }
        let text = match text.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
            Some(unquoted) => unquoted.into(),
            None => self.with_numbers_for_names(&text, &span)?,
        };
        Ok(Node { source: self.source.clone(), span, kind: Kind::Text(text) })
    }

    /// A name that was assigned to must never be taken for a constant such as `I`.
    fn with_numbers_for_names(&mut self, mut text: &str, span: &Range<usize>) -> Result<String, Fault> {
        let mut replaced = String::new();
        while let Some(start) = text.find(continues_name) {
            let (word, rest) = first_word(&text[start..]);
            replaced += &text[..start];
            let value =
                if rest.trim_start().starts_with('(') { None } else { (self.lookup)(word).transpose()? };
            match value.as_ref().map(|value| value.as_text().filter(|_| !is_permutation(value))) {
                None => replaced += word,
                Some(Some(number)) => replaced.extend(["(", number, ")"]),
                Some(None) => {
                    let message = format!("only numbers are computed with, and `{word}` is none");
                    return Err(Fault::new(span, message).advise(WRITE_OUT));
                }
            }
            text = rest;
        }
        Ok(replaced + text)
    }

    /// The entry without its comments and backslash line breaks, and where it ends.
    fn entry_text(&mut self) -> (String, usize) {
        let cursor = &mut self.cursor;
        let (mut text, mut open, mut end) = (String::new(), 0usize, cursor.position);
        loop {
            let rest = &cursor.text[cursor.position..];
            if let Some(length) = line_break(rest) {
                cursor.position += length;
                continue;
            }
            match rest.chars().next() {
                None | Some('[' | ']' | ';') => break,
                Some(',' | ')') if open == 0 => break,
                Some(c) if c == '#' || c.is_whitespace() => {
                    cursor.rest();
                    text.push(' ');
                }
                Some(c) => {
                    open = open + usize::from(c == '(') - usize::from(c == ')');
                    text.push(c);
                    cursor.position += c.len_utf8();
                    end = cursor.position;
                }
            }
        }
        (text.trim_end().into(), end)
    }
}

fn height(node: &Node) -> usize {
    node.as_list().map_or(0, |items| 1 + items.iter().map(height).max().unwrap_or(0))
}
