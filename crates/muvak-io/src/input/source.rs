//! Files as text, however they were saved.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::error::{Error, Place, Result};

/// Decoded text, with the name that messages give it. Clones share the text.
#[derive(Clone, Debug)]
pub struct Source(Arc<Named>);

#[derive(Debug)]
struct Named {
    name: String,
    text: String,
}

impl Source {
    /// Text that is at hand. Typographic quotes, signs and spaces become plain ones.
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        Self(Arc::new(Named { name: name.into(), text: plain(text) }))
    }

    /// A whole file, whatever its size.
    ///
    /// # Errors
    /// If it cannot be read, or [decoded](Self::decode).
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let bytes =
            std::fs::read(path).map_err(|error| Error::new(format!("cannot read `{name}`: {error}")))?;
        Self::decode(&name, &bytes)
    }

    /// The bytes of a file.
    ///
    /// # Errors
    /// If they are not text in UTF-8, UTF-16 or Latin-1.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Self> {
        match decode(bytes).filter(|text| !text.contains('\0')) {
            Some(text) => Ok(Self::new(name, &unwrapped(text))),
            None => Err(Error::new(format!("`{name}` is not text in UTF-8, UTF-16 or Latin-1"))),
        }
    }

    /// The text, with `\n` for every line end.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// An error that points at these bytes of the [`text`](Self::text), or at as many of them as are on one line.
    pub fn error(&self, span: Range<usize>, message: impl ToString) -> Error {
        Error::at(Some(self.place(span)), message.to_string())
    }

    fn place(&self, span: Range<usize>) -> Place {
        let text = self.text().trim_end();
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |length| start + length);
        let end = text.ceil_char_boundary(span.end.clamp(start, line_end));
        Place {
            file: self.0.name.clone(),
            line: text[..start].matches('\n').count() + 1,
            text: text[line_start..line_end].into(),
            bytes: start - line_start..end - line_start,
        }
    }
}

/// Every syntax starts with ASCII, so UTF-16 without a mark shows by a zero in the first two bytes.
fn decode(bytes: &[u8]) -> Option<String> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => decode_bytes(rest).into(),
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => decode_pairs(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => decode_pairs(bytes, u16::from_be_bytes),
        _ => decode_bytes(bytes).into(),
    }
}

fn decode_pairs(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}

/// UTF-8 if it is valid, and otherwise Latin-1 with the quotes and the dash that Windows adds to it.
fn decode_bytes(bytes: &[u8]) -> String {
    let latin = |&byte: &u8| match byte {
        0x91 | 0x92 => '\'',
        0x93 | 0x94 => '"',
        0x96 => '-',
        _ => char::from(byte),
    };
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(latin).collect(), str::to_owned)
}

/// Drops what comes along with a paste: a terminal's colour codes and Markdown's fences. Lines keep their numbers.
fn unwrapped(text: String) -> String {
    if !text.contains(['\x1b', '`']) {
        return text;
    }
    let is_parameter = |c: char| c.is_ascii_digit() || c == ';';
    let mut parts = text.split("\x1b[");
    let first = parts.next().unwrap_or_default();
    let others = parts
        .map(|part| part.trim_start_matches(is_parameter))
        .map(|part| part.strip_prefix('m').unwrap_or(part));
    let text = plain(&[first].into_iter().chain(others).collect::<String>());
    // Only the name of a language can follow a fence. Anything else on its line is input.
    let is_language =
        |rest: &str| rest.trim().chars().all(|c| c.is_ascii_alphanumeric() || "`-+_.".contains(c));
    let unfenced = |line| match str::trim_start(line).strip_prefix("```") {
        Some(rest) if is_language(rest) => "\n",
        Some(rest) => rest,
        None => line,
    };
    text.split_inclusive('\n').map(unfenced).collect()
}

/// Undoes what editors and PDF viewers do to line ends, spaces, signs and quotes.
fn plain(text: &str) -> String {
    if text.is_ascii() && !text.contains(['\r', '\x1a']) {
        return text.to_owned();
    }
    let replace = |c| match c {
        '\u{feff}' | '\u{200b}' => None,
        '\r' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => Some(' '),
        '−' | '–' => Some('-'),
        '“' | '”' | '„' => Some('"'),
        '‘' | '’' => Some('\''),
        _ => Some(c),
    };
    text.trim_end_matches('\x1a').replace("\r\n", "\n").chars().filter_map(replace).collect()
}
