//! Lists of matrices or permutations, as GAP prints them and as its users type them.
//!
//! A text is read, not run. It is cut into [`statements`], each with GAP's reply if the text is a
//! transcript. Those that spell out a [`value`] are understood. The [`session`] keeps track of what the
//! others may have changed, and gives the group only if no other could be meant.

mod cursor;
mod names;
mod session;
mod statements;
#[cfg(test)]
mod tests;
mod value;
mod words;

use super::Source;
use super::tree::Node;
use crate::error::Result;
use words::{GROUP_FUNCTIONS, continues_name};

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

/// The list of the group's generators, or its only matrix.
pub(super) fn read(source: &Source) -> Result<Node> {
    let mut session = session::Session::new(source);
    statements::split(source.text()).for_each(|statement| session.take(&statement));
    session
        .group()
        .map_err(|fault| source.error(fault.span, fault.message).hint(fault.advice.map(str::to_owned)))
}
