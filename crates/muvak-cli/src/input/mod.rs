//! From bytes to groups, algebras and ideals.
//!
//! A [`Source`] is decoded text. Each of the three syntaxes reads it into the same tree of
//! [`Node`]s, which remember their places, so that whoever interprets the tree can point at a fault.

pub(crate) mod algebra;
mod decimals;
#[cfg(test)]
mod fuzz;
mod gap;
pub(crate) mod group;
mod json;
pub(crate) mod problem;
pub(crate) mod saved;
mod source;
mod toml;
mod tree;

pub(crate) use source::Source;
pub(crate) use tree::{Node, Table};

use crate::failure::Result;

impl Source {
    /// Reads the text as JSON, GAP or TOML, whichever its first line looks like.
    pub(crate) fn tree(&self) -> Result<Node<'_>> {
        let mut lines = self.text().lines().map(str::trim);
        match lines.find(|line| !line.is_empty() && !json::is_comment(line)) {
            None => Err(self.error(0..0, "there is nothing to read here")),
            Some(line) if line.starts_with('{') => json::read(self),
            Some(line) if gap::starts_with(line) => gap::read(self),
            Some(_) => toml::read(self),
        }
    }
}
