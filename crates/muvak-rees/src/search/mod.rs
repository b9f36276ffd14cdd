//! The search for generators, one graded piece after the other.

mod curves;
mod flags;
mod lift;
pub(crate) mod modular;
mod places;
mod products;

pub use flags::{Element, Findings, Flag, Origin, search_piece};
pub use places::Place;
pub use products::Products;
