//! The fast path: forms over a cyclotomic field, a known Hilbert function, and weights in linear coordinates.
//!
//! The search and the proof run modulo one prime, and only the answer is lifted. That is a proof in
//! characteristic 0, because products can only lose rank modulo p while the Fₐ, being kernels, can
//! only gain it. In every degree,
//!
//! ```text
//! dim R′ mod p  ≤  dim R′  ≤  dim R  ≤  dim R mod p,
//! ```
//!
//! once the generators are verified exactly to have at least their stated values.

mod algebra;
mod curves;
mod layer;
mod lift;
mod minimal;
mod places;
mod recipe;
mod reduced;
mod search;
mod solve;
#[cfg(test)]
mod tests;
mod vanishing;
mod verify;

pub use algebra::{Generator, KnownAlgebra, ReesAlgebra};
pub use places::Place;
