//! What each command reads, whom it calls, and which report it makes of the answer.

mod algebras;
pub(crate) mod groups;
mod task;

pub(crate) use task::{Answer, Task};
