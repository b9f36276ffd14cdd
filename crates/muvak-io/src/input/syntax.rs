//! The choice between the three syntaxes.

use super::tree::Node;
use super::{Source, gap, json, toml};
use crate::error::Result;

/// Reads the text as JSON, GAP or TOML, whichever its first line looks like.
pub(crate) fn read(source: &Source) -> Result<Node> {
    let mut lines = source.text().lines().map(str::trim);
    match lines.find(|line| !line.is_empty() && !json::is_comment(line)) {
        None => Err(source.error(0..0, "there is nothing to read here")),
        Some(line) if line.starts_with('{') => json::read(source),
        Some(line) if gap::starts_with(line) => gap::read(source),
        Some(_) => toml::read(source),
    }
}
