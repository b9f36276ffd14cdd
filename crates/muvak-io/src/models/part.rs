//! The key `part`: a count that is one shard of the whole, or was stopped.
//!
//! Nothing short of counting again can confirm its numbers. So it has a checksum, which keeps a file
//! that was damaged on its way from adding a wrong number to a sum.

use muvak_field::Random;
use muvak_models::{Count, Shard};
use serde_json::{Value, json};

use crate::Saved;
use crate::error::Result;

pub(super) fn json(count: &Count) -> Value {
    json!({
        "shard": count.shard.index(),
        "of": count.shard.total(),
        "models": count.models,
        "smooth_models": count.smooth_models,
        "problem": format!("{:016x}", count.problem),
        "checksum": format!("{:016x}", checksum(count)),
        "pending": count.pending,
    })
}

/// The part of a result, if it has one.
pub(super) fn read(result: &Saved) -> Result<Option<Count>> {
    let Some(node) = result.table().get("part") else { return Ok(None) };
    let damaged = || {
        node.error("this part of a count is damaged: it does not fit its checksum").advise("count it again")
    };
    parse(&node.to_json()).ok_or_else(damaged).map(Some)
}

fn parse(part: &Value) -> Option<Count> {
    let (number, hash) = (|key| part[key].as_u64(), |key| u64::from_str_radix(part[key].as_str()?, 16).ok());
    let count = Count::new(
        hash("problem")?,
        Shard::new(number("shard")?, number("of")?).ok()?,
        number("models")?,
        number("smooth_models")?,
        serde_json::from_value(part["pending"].clone()).ok()?,
    );
    (hash("checksum")? == checksum(&count)).then_some(count)
}

fn checksum(count: &Count) -> u64 {
    let numbers =
        [count.problem, count.shard.index(), count.shard.total(), count.models, count.smooth_models];
    let paths =
        count.pending.iter().flat_map(|path| path.iter().map(|&branch| branch.into()).chain([u64::MAX]));
    numbers.into_iter().chain(paths).fold(0, |hash, word| Random::new(hash ^ word).word())
}
