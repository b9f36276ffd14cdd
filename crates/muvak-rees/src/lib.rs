//! Extended Rees algebras of graded algebras, found and proved modulo a prime.

mod algebra;
pub mod interpolation;
mod proof;
pub mod search;
mod spans;
#[cfg(test)]
mod tests;
mod valuation;
mod verify;

pub use algebra::{Generator, KnownAlgebra, ReesAlgebra};
pub use proof::Flaw;
pub use valuation::{LinearValuation, ReducedValuation};
