//! Results, ready to be written.
//!
//! Each kind has a file, with a constructor of [`Report`] and a body that describes itself three times:
//! as JSON, as a page for people, which becomes text or LaTeX, and as a script for other systems. Bodies
//! are not generic over the field, so that the formats are compiled once.

mod basis;
mod body;
mod check;
mod cox;
mod envelope;
mod groebner;
mod group;
mod invariants;
mod statement;
mod subduce;
mod verify;

pub(crate) use body::{Body, Shortfall};
pub use envelope::Report;
pub(crate) use group::GroupSummary;
pub use invariants::RingOfInvariants;
