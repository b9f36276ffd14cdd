//! Gröbner bases of kernels of graded ring maps modulo a large prime, by interpolation.
//!
//! Let K\[X\] → A send Xⱼ to fⱼ, and let the dimension of each graded piece of A be known. Degree
//! by degree, list the monomials outside the leading ideal found so far. Where a piece has too many,
//! evaluate them at points, in increasing order, and eliminate:
//!
//! ```text
//!              monomials of one piece, increasing →
//!   point 1  [ 1  ·  a  ·  b ]      a column that depends on those before it is a new
//!   point 2  [ ·  1  c  ·  d ]      leading monomial, and the dependency is its polynomial
//!   point 3  [ ·  ·  ·  1  e ]
//! ```
//!
//! Points can only lose rank, so a dependency is trusted only once the rank has reached the known
//! dimension. The leading ideal found is then inside the true one, and it is all of it as soon as
//! the two Hilbert series agree as rational functions. No answer depends on the points being lucky.
//!
//! The same loop homogenizes. Give each Xⱼ integer values vᵢ(Xⱼ), and let a new variable sᵢ have the
//! value −1. The piece of values a of the homogenized ring is spanned by the Xᵉ·s^(v(e) − a) with
//! v(e) ≥ a, which are evaluated with s = 1. Its dimension is read off the basis before.
//!
//! Listing ends where the minimal relations mostly do, and S-polynomials find the later leading monomials.

mod annihilators;
mod basis;
mod completion;
mod diagram;
mod engine;
mod error;
mod fingerprint;
mod goal;
mod graph;
mod layout;
mod lift;
mod minimal;
mod order;
mod parametrization;
mod schedule;
mod series;
mod staircase;
mod target;
#[cfg(test)]
mod tests;
mod trie;

pub use basis::InterpolatedBasis;
pub(crate) use engine::Inspection;
pub use error::InterpolationError;
pub(crate) use lift::{Dependency, DependencyLifter};
pub use order::PieceOrder;
pub use parametrization::Parametrization;
