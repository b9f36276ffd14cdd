//! The arguments of `muvak models`.

use std::path::PathBuf;

use clap::Args;
use muvak_io::At;
use muvak_models::Shard;

use super::group::GroupOptions;

#[derive(Debug, Args)]
pub(crate) struct Models {
    /// A group, or a complete result of `muvak cox`. Several need `-o FOLDER`, or `--sum`
    #[arg(value_name = "GROUP|RESULT", required = true)]
    pub(crate) inputs: Vec<PathBuf>,
    /// Do not count the models, which can take far longer than all else
    #[arg(long, group = "question")]
    pub(crate) no_count: bool,
    /// Also give each chamber, and the flops between them
    #[arg(long, group = "question")]
    pub(crate) list: bool,
    /// Describe the one model whose chamber holds this class, such as 3,1,2; `any` picks one
    #[arg(long, group = "question", value_name = "CLASS", allow_hyphen_values = true, value_parser = at)]
    pub(crate) at: Option<At>,
    /// Count one part of the models, such as 3/100
    #[arg(long, group = "question", value_name = "K/N", value_parser = shard)]
    pub(crate) shard: Option<Shard>,
    /// Add up the results for all the shards of a count, given as files or as their folder
    #[arg(long, group = "question", conflicts_with_all = ["resume", "prove", "trust", "all_rays", "double", "transpose"])]
    pub(crate) sum: bool,
    /// Draw the chambers that meet the span of three classes, such as '1,1,1,1;1,0,0,0;0,1,0,0'
    #[arg(long, group = "question", value_name = "CLASSES", allow_hyphen_values = true, value_delimiter = ';', value_parser = class)]
    pub(crate) slice: Option<Vec<Class>>,
    /// Go on from a saved JSON result for the same group
    #[arg(long, value_name = "RESULT")]
    pub(crate) resume: Option<PathBuf>,
    /// Prove a saved Cox ring again, even a large one [default: only a small one]
    #[arg(long, conflicts_with = "trust")]
    pub(crate) prove: bool,
    /// Only make quick checks on a saved Cox ring, even on a small one
    #[arg(long)]
    pub(crate) trust: bool,
    /// Find the movable cone's rays even if they are very many
    #[arg(long)]
    pub(crate) all_rays: bool,
    /// Refuse to list or draw more chambers [default: 100000, and 1000 in a picture]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub(crate) max_chambers: Option<usize>,
    #[command(flatten)]
    pub(crate) group: GroupOptions,
}

/// A name of its own keeps clap from taking it for several values.
pub(crate) type Class = Vec<i64>;

fn at(text: &str) -> Result<At, &'static str> {
    if text.trim().eq_ignore_ascii_case("any") { Ok(At::Any) } else { class(text).map(At::Class) }
}

fn class(text: &str) -> Result<Class, &'static str> {
    let text = text.trim().replace('−', "-");
    let inside = |open, close| text.strip_prefix(open)?.strip_suffix(close);
    let entries = inside('(', ')').or(inside('[', ']')).unwrap_or(&text).trim();
    let entries = entries.split(',').filter(|_| !entries.is_empty()).map(|entry| entry.trim().parse());
    entries
        .collect::<Result<_, _>>()
        .map_err(|_| "expected integers below 2^63 between commas, such as 3,1,2")
}

fn shard(text: &str) -> Result<Shard, String> {
    let numbers =
        text.split_once('/').and_then(|(k, n)| Some((k.trim().parse().ok()?, n.trim().parse().ok()?)));
    let (index, total) = numbers.ok_or("expected a part and the number of parts, such as 3/100")?;
    Shard::new(index, total).map_err(|error| error.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_class_may_be_pasted_from_any_format() {
        for text in ["3,-1", "(3, -1)", " [3, −1] "] {
            assert_eq!(class(text), Ok(vec![3, -1]));
        }
        for bad in ["3 1", "3,,1", "1.5,2", "(3,1]", "1/2,1", "9223372036854775808"] {
            assert!(class(bad).is_err(), "{bad}");
        }
    }
}
