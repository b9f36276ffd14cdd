//! The tasks that run `muvak models`.

pub(crate) mod bench;
mod estimate;
mod peers;
mod rings;
mod run;
pub(crate) mod table;

pub(crate) use run::{Attempt, length};
