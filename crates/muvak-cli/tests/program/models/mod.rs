//! `muvak models`.

mod answers;
mod batches;
mod pictures;
mod rings;
mod shards;
mod stops;
mod verify;

use serde_json::Value;

/// It has 13 models in rank 5, of which 5 are smooth, and preserves no symplectic form.
const MIXED: &str = "1/12(1,2,3,6)";

/// Moves an integer, at a JSON pointer.
fn add(result: &mut Value, pointer: &str, step: i64) {
    let number = result.pointer_mut(pointer).unwrap();
    *number = (number.as_i64().unwrap() + step).into();
}
