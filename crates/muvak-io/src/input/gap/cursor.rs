//! A place in the text, which moves over what has no meaning.

use std::ops::Range;

use super::words::first_word;

pub(super) const PROMPT: &str = "gap>";

pub(super) struct Cursor<'s> {
    /// The text up to the end of the part that is read.
    pub(super) text: &'s str,
    pub(super) position: usize,
}

/// An error that may never be shown, and so has not yet looked up its line.
#[derive(Clone)]
pub(super) struct Fault {
    pub(super) span: Range<usize>,
    pub(super) message: String,
    pub(super) advice: Option<&'static str>,
}

impl Fault {
    pub(super) fn new(span: &Range<usize>, message: impl Into<String>) -> Self {
        Self { span: span.clone(), message: message.into(), advice: None }
    }

    pub(super) fn advise(self, advice: &'static str) -> Self {
        Self { advice: Some(advice), ..self }
    }
}

impl<'s> Cursor<'s> {
    pub(super) fn new(text: &'s str, part: &Range<usize>) -> Self {
        Self { text: &text[..part.end], position: part.start }
    }

    /// Skips white space, comments, prompts and backslash line breaks, and gives what is left.
    pub(super) fn rest(&mut self) -> &'s str {
        let text = self.text;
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

    pub(super) fn take(&mut self, symbol: &str) -> bool {
        let found = self.rest().starts_with(symbol);
        self.position += if found { symbol.len() } else { 0 };
        found
    }

    pub(super) fn word(&mut self) -> &'s str {
        let (word, _) = first_word(self.rest());
        self.position += word.len();
        word
    }

    pub(super) fn expected(&mut self, what: &str) -> Fault {
        let end = if self.rest().is_empty() { ", but the text ends" } else { "" };
        Fault::new(&(self.position..self.position + 1), format!("expected {what}{end}"))
    }
}

/// The length of a backslash line break at the start of `text`.
pub(super) fn line_break(text: &str) -> Option<usize> {
    let after = text.strip_prefix('\\')?.trim_start_matches([' ', '\t']).strip_prefix('\n')?;
    Some(text.len() - after.len())
}
