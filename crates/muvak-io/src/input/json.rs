//! JSON, with places and with every digit of its numbers, both of which `serde_json` forgets.

use std::collections::HashSet;

use super::Source;
use super::tree::{Kind, MAX_NESTING, Node};
use crate::error::{Error, Result};

struct Reader<'s> {
    source: &'s Source,
    position: usize,
}

pub(super) fn read(source: &Source) -> Result<Node> {
    let mut reader = Reader { source, position: 0 };
    let value = reader.value(0)?;
    if reader.rest().is_empty() { Ok(value) } else { Err(reader.expected("the end of the file")) }
}

/// JSON has no comments, but files that are written by hand do.
pub(super) fn is_comment(text: &str) -> bool {
    text.starts_with('#') || text.starts_with("//")
}

impl<'s> Reader<'s> {
    /// Skips white space and comments, and gives what is left.
    fn rest(&mut self) -> &'s str {
        let mut rest = self.source.text()[self.position..].trim_start();
        while is_comment(rest) {
            rest = rest.trim_start_matches(|c| c != '\n').trim_start();
        }
        self.position = self.source.text().len() - rest.len();
        rest
    }

    fn take(&mut self, symbol: char) -> bool {
        let found = self.rest().starts_with(symbol);
        self.position += usize::from(found);
        found
    }

    fn expected(&mut self, what: &str) -> Error {
        let end = if self.rest().is_empty() { ", but the file ends" } else { "" };
        self.source.error(self.position..self.position + 1, format!("expected {what}{end}"))
    }

    fn value(&mut self, depth: usize) -> Result<Node> {
        let (rest, start) = (self.rest(), self.position);
        let kind = if depth > MAX_NESTING {
            let message = format!("the nesting is above the limit of {MAX_NESTING} levels");
            return Err(self.source.error(start..start + 1, message));
        } else if self.take('[') {
            Kind::List(self.items(']', |reader| reader.value(depth + 1))?)
        } else if self.take('{') {
            let mut seen = HashSet::new();
            Kind::Table(self.items('}', |reader| reader.entry(depth + 1, &mut seen))?)
        } else if rest.starts_with('"') {
            Kind::Text(self.string()?)
        } else {
            self.word()?
        };
        Ok(Node { source: self.source.clone(), span: start..self.position, kind })
    }

    /// A comma after the last item is let pass, since files are also written by hand.
    fn items<T>(&mut self, close: char, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.take(close) {
            items.push(item(self)?);
            if !self.take(',') && !self.rest().starts_with(close) {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    fn entry(&mut self, depth: usize, seen: &mut HashSet<String>) -> Result<(Node, Node)> {
        if !self.rest().starts_with('"') {
            return Err(self.expected("a key in double quotes"));
        }
        let key = self.value(depth)?;
        let name = key.text("a key")?;
        if !seen.insert(name.into()) {
            return Err(key.error(format!("the key `{name}` is given twice")));
        }
        if self.take(':') { Ok((key, self.value(depth)?)) } else { Err(self.expected("`:`")) }
    }

    fn string(&mut self) -> Result<String> {
        let mut strings = serde_json::Deserializer::from_str(self.rest()).into_iter();
        let Some(Ok(text)) = strings.next() else {
            let message = "this string is not closed on its line, or has a bad escape";
            return Err(self.source.error(self.position..self.position + 1, message));
        };
        self.position += strings.byte_offset();
        Ok(text)
    }

    fn word(&mut self) -> Result<Kind> {
        let rest = self.rest();
        let word = &rest[..rest.find(|c: char| ",]}".contains(c) || c.is_whitespace()).unwrap_or(rest.len())];
        let kind = match word {
            "true" | "false" => Kind::Boolean(word == "true"),
            "null" => Kind::Null,
            _ if word.parse::<f64>().is_ok() => Kind::Text(word.into()),
            _ => return Err(self.expected("a number, a list, a table or a string in double quotes")),
        };
        self.position += word.len();
        Ok(kind)
    }
}
