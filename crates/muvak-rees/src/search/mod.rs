//! The search for generators, one graded piece after the other, over any field.
//!
//! In a piece, each valuation is a [`Flag`]. [`search_piece`] finds what the products of earlier
//! generators miss there, [`Cofactors`] keeps the products few, and a [`Driver`] decides how far to go.

mod cofactors;
mod driver;
mod flags;

pub use cofactors::Cofactors;
pub use driver::{BasisSearch, Driver, Verdict};
pub use flags::{Findings, Flag, Origin, Vector, search_piece};
