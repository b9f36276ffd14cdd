//! What an argument stands for: a file, standard input, a group's name or its matrices.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use muvak_budget::Budget;
use muvak_invariants::MatrixGroup;
use muvak_io::{Error, GroupOptions, Reading, Result, Source};

use crate::arguments::Size;

/// What a GROUP on the command line turned out to be.
pub(crate) enum GroupInput {
    Name(String),
    Text(Source),
}

/// Reads a file or, for `-`, standard input.
pub(crate) fn read(path: &Path, limit: Size) -> Result<Source> {
    let is_standard_input = path == Path::new("-");
    let name = if is_standard_input { "standard input".into() } else { path.display().to_string() };
    let (mut bytes, most) = (Vec::new(), limit.bytes().saturating_add(1));
    let read = if is_standard_input {
        io::stdin().take(most).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes))
    };
    read.map_err(|error| Error::new(format!("cannot read `{name}`: {error}")))?;
    if bytes.len() as u64 > limit.bytes() {
        let error = Error::new(format!("the size of `{name}` is above the limit of {limit}"));
        return Err(error.advise("`--max-file-size` raises the limit"));
    }
    Source::decode(&name, &bytes)
}

/// Whether the argument spells out matrices or permutations, rather than naming something.
fn is_spelled_out(argument: &str) -> bool {
    let text = argument.trim_start();
    text.starts_with('[') || ["Group(", "[[", "{{", ":="].iter().any(|sign| text.contains(sign))
}

/// Whether there is something to read at `path`. A folder does not hide the group of its name.
fn is_file(path: &Path) -> bool {
    path == Path::new("-") || path.metadata().is_ok_and(|metadata| !metadata.is_dir())
}

/// What to call the result for this GROUP in a folder, unless the matrices are spelled out.
pub(crate) fn short_name(argument: &Path) -> Option<String> {
    let text = argument.to_string_lossy();
    if ["-", "/dev/stdin", "/dev/fd/0"].contains(&&*text) || is_spelled_out(&text) && !is_file(argument) {
        None
    } else if is_path(argument) {
        Some(argument.file_stem()?.to_string_lossy().into())
    } else {
        let text = without_spacing(&text.to_uppercase().replace(['-', '−'], "m"));
        let parts: Vec<&str> =
            text.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty()).collect();
        Some(parts.join("_")).filter(|name| !name.is_empty())
    }
}

/// Spacing means nothing in a name, except after a digit, where it can part two numbers.
fn without_spacing(name: &str) -> String {
    let parts = name.split([' ', '_', '{', '}']);
    parts
        .flat_map(|part| [part, if part.ends_with(|c: char| c.is_ascii_digit()) { " " } else { "" }])
        .collect()
}

/// Whether the argument is meant as a file, even if there is none.
fn is_path(argument: &Path) -> bool {
    let text = argument.to_string_lossy();
    let is_name = text.ends_with(')') || text.starts_with("1/") && text.contains(['(', '[']);
    is_file(argument) || (argument.extension().is_some() || text.contains('/')) && !is_name
}

impl GroupInput {
    pub(crate) fn open(argument: &Path, limit: Size) -> Result<Self> {
        let text = argument.to_string_lossy();
        if is_spelled_out(&text) && !is_file(argument) {
            Ok(Self::Text(Source::new("GROUP", &text)))
        } else if is_path(argument) {
            read(argument, limit).map(Self::Text)
        } else {
            Ok(Self::Name(text.into()))
        }
    }

    pub(crate) fn group(&self, options: &GroupOptions, budget: &Budget) -> Result<(MatrixGroup, Reading)> {
        match self {
            Self::Name(name) => Reading::of_name(name, options, budget),
            Self::Text(source) => Reading::of_source(source, options, budget),
        }
    }
}

/// When a file was last written, if it is there.
pub(crate) fn modified(path: &Path) -> Option<std::time::SystemTime> {
    path.metadata().and_then(|metadata| metadata.modified()).ok()
}
