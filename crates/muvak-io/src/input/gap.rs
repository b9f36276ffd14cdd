//! Lists of matrices or permutations, as GAP prints them and as its users type them.
//!
//! ```text
//! file      = statement { ";" statement } { ";" }
//! statement = [ name ":=" | "return" ] value
//! value     = "[" values "]" | "Group" "(" values ")" | name | entry
//! ```
//!
//! An entry is whatever comes before the next comma or bracket outside parentheses: a number or a
//! permutation. The last statement is the group, and each one before it must be used. In a transcript,
//! GAP's replies are passed over, unless the last one prints the group.

use std::collections::HashMap;
use std::ops::Range;

use super::Source;
use super::tree::{Kind, MAX_NESTING, Node};
use crate::error::{Error, Result};

const PROMPT: &str = "gap>";
const GROUP_FUNCTIONS: [&str; 3] = ["Group", "GroupByGenerators", "GroupWithGenerators"];
/// Names may repeat values until these are so many times as long as the file.
const MAX_EXPANSION: usize = 16;

struct Reader<'s> {
    source: &'s Source,
    position: usize,
    definitions: HashMap<String, Definition>,
    /// The bytes that names have stood for so far.
    expanded: usize,
}

struct Definition {
    value: Node,
    bytes: usize,
    is_used: bool,
}

/// Whether a file with this first line is GAP's rather than TOML.
pub(super) fn starts_with(line: &str) -> bool {
    let word = line.split(|c: char| !continues_name(c)).next().unwrap_or_default();
    let rest = line[word.len()..].trim_start();
    let inside = line.trim_start_matches('[').split(']').next().unwrap_or_default().trim();
    let is_header = inside.len() > 1 && inside.chars().all(|c| c.is_ascii_lowercase() || c == '_');
    match word {
        "" => rest.starts_with('[') && !is_header,
        "gap" | "return" | "local" => !rest.starts_with('='),
        _ => rest.starts_with(":=") || rest.starts_with('(') || GROUP_FUNCTIONS.contains(&word),
    }
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub(super) fn read(source: &Source) -> Result<Node> {
    let position = printed_group(source.text()).unwrap_or(0);
    let mut reader = Reader { source, position, definitions: HashMap::new(), expanded: 0 };
    loop {
        let (name, expanded) = (reader.assigned_name(), reader.expanded);
        let value = reader.value(0)?;
        if !reader.take(";") && !reader.rest().is_empty() {
            return Err(reader.expected("`;` or the end of the file"));
        }
        let end = reader.position;
        while reader.take(";") {}
        if let Some(reply) = reply_after(source.text(), end) {
            reader.position = reply.end;
        }
        if reader.rest().is_empty() {
            let unused = reader.definitions.values().filter(|definition| !definition.is_used);
            return match unused.min_by_key(|definition| definition.value.span.start) {
                Some(definition) => Err(never_used(&definition.value)),
                None => Ok(value),
            };
        }
        let name = name.ok_or_else(|| never_used(&value))?;
        let bytes = value.span.len() + reader.expanded - expanded;
        let replaced = reader.definitions.insert(name, Definition { value, bytes, is_used: false });
        if let Some(definition) = replaced.filter(|definition| !definition.is_used) {
            return Err(never_used(&definition.value));
        }
    }
}

/// Where GAP's reply stands, if a command of a transcript ends at `end`. No reply has a semicolon.
fn reply_after(text: &str, end: usize) -> Option<Range<usize>> {
    let start = end + text[end..].find('\n')?;
    let length = text[start..].find(PROMPT).unwrap_or(text.len() - start);
    let (line, reply) = (&text[end..start], &text[start..][..length]);
    let is_reply = line.trim().is_empty() && !reply.contains(';') && !reply.trim().is_empty();
    (is_reply && text[..end].contains(PROMPT)).then_some(start..start + length)
}

/// Where the last reply of a transcript starts, if it is a group, or a list that a function returned.
fn printed_group(text: &str) -> Option<usize> {
    let end = text.rfind(';')? + 1;
    let (reply, command) = (reply_after(text, end)?, text[..end].rsplit(PROMPT).next()?);
    let value = command.rsplit(":=").next()?.trim_start();
    let is_call =
        value.trim_start_matches(continues_name).starts_with('(') && value.starts_with(continues_name);
    let printed = text[reply.clone()].trim_start();
    (printed.starts_with("Group(") || is_call && printed.starts_with('[')).then_some(reply.start)
}

fn never_used(value: &Node) -> Error {
    value
        .error("this value is never used as a generator, and only the last statement gives the group")
        .advise("name the matrices, write out their entries, and end with a line such as `Group(a, b);`")
}

impl<'s> Reader<'s> {
    /// Skips white space, comments, prompts and backslash line breaks, and gives what is left.
    fn rest(&mut self) -> &'s str {
        let text = self.source.text();
        loop {
            let rest = text[self.position..].trim_start();
            self.position = text.len() - rest.len();
            let starts_line = self.position == 0 || text[..self.position].ends_with('\n');
            self.position += match rest.as_bytes() {
                [b'#', ..] => rest.find('\n').unwrap_or(rest.len()),
                _ if rest.starts_with(PROMPT) => PROMPT.len(),
                [b'>', ..] if starts_line => 1,
                _ => match line_break(rest) {
                    Some(length) => length,
                    None => return rest,
                },
            };
        }
    }

    fn take(&mut self, symbol: &str) -> bool {
        let found = self.rest().starts_with(symbol);
        self.position += if found { symbol.len() } else { 0 };
        found
    }

    fn expected(&mut self, what: &str) -> Error {
        let end = if self.rest().is_empty() { ", but the text ends" } else { "" };
        self.source.error(self.position..self.position + 1, format!("expected {what}{end}"))
    }

    fn word(&mut self) -> &'s str {
        let rest = self.rest();
        let word = &rest[..rest.find(|c| !continues_name(c)).unwrap_or(rest.len())];
        self.position += word.len();
        word
    }

    /// Passes over `name :=` or `return`.
    fn assigned_name(&mut self) -> Option<String> {
        let (start, word) = (self.position, self.word());
        if self.take(":=") {
            return Some(word.into());
        }
        if word != "return" {
            self.position = start;
        }
        None
    }

    fn value(&mut self, depth: usize) -> Result<Node> {
        self.rest();
        let start = self.position;
        let kind = if depth > MAX_NESTING {
            let message = format!("the nesting is above the limit of {MAX_NESTING} levels");
            return Err(self.source.error(start..start + 1, message));
        } else if self.take("[") {
            Kind::List(self.values("]", depth)?)
        } else if GROUP_FUNCTIONS.contains(&self.word()) && self.take("(") {
            let mut arguments = self.values(")", depth)?;
            // One argument is a list of generators, unless it is itself a generator.
            match arguments.pop_if(|only| matches!(only.depth(), 1 | 3)) {
                Some(list) if arguments.is_empty() => list.kind,
                last => Kind::List(arguments.into_iter().chain(last).collect()),
            }
        } else {
            self.position = start;
            return self.entry(depth);
        };
        Ok(Node { source: self.source.clone(), span: start..self.position, kind })
    }

    fn values(&mut self, close: &str, depth: usize) -> Result<Vec<Node>> {
        let mut values = Vec::new();
        while !self.take(close) {
            values.push(self.value(depth + 1)?);
            if !self.take(",") && !self.rest().starts_with(close) {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(values)
    }

    fn entry(&mut self, depth: usize) -> Result<Node> {
        let (start, (text, end)) = (self.position, self.entry_text());
        if text.is_empty() {
            return Err(self.expected("a number, a matrix or a permutation"));
        }
        if self.rest().starts_with('[') {
            let failure = self.source.error(start..end, "a matrix or a row must begin with `[`");
            return Err(failure.advise("write out the generators, as `Print(GeneratorsOfGroup(G));` does"));
        }
        let Some(definition) = self.definitions.get_mut(&text) else {
            let unquoted = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(&text);
            return Ok(Node {
                source: self.source.clone(),
                span: start..end,
                kind: Kind::Text(unquoted.into()),
            });
        };
        definition.is_used = true;
        self.expanded += definition.bytes;
        if self.expanded > MAX_EXPANSION * self.source.text().len()
            || depth + height(&definition.value) > MAX_NESTING
        {
            return Err(self.source.error(start..end, "names are repeated or nested too often here"));
        }
        Ok(definition.value.clone())
    }

    /// The entry without its comments and backslash line breaks, and where it ends.
    fn entry_text(&mut self) -> (String, usize) {
        let (mut text, mut open, mut end) = (String::new(), 0usize, self.position);
        loop {
            let rest = &self.source.text()[self.position..];
            if let Some(length) = line_break(rest) {
                self.position += length;
                continue;
            }
            match rest.chars().next() {
                None | Some('[' | ']' | ';') => break,
                Some(',' | ')') if open == 0 => break,
                Some(c) if c == '#' || c.is_whitespace() => {
                    self.rest();
                    text.push(' ');
                }
                Some(c) => {
                    open = open + usize::from(c == '(') - usize::from(c == ')');
                    text.push(c);
                    self.position += c.len_utf8();
                    end = self.position;
                }
            }
        }
        (text.trim_end().into(), end)
    }
}

/// The length of a backslash line break at the start of `text`.
fn line_break(text: &str) -> Option<usize> {
    let after = text.strip_prefix('\\')?.trim_start_matches([' ', '\t']).strip_prefix('\n')?;
    Some(text.len() - after.len())
}

fn height(node: &Node) -> usize {
    node.as_list().map_or(0, |items| 1 + items.iter().map(height).max().unwrap_or(0))
}
