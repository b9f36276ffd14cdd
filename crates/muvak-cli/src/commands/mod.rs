//! What each command reads, whom it calls, and which report it makes of the answer.

mod algebras;
mod groups;
mod models;
mod task;

pub(crate) use task::{Answer, Batched, Task};
