//! Exact answers in Q(ζ) from arithmetic modulo primes that split completely.
//!
//! For p ≡ 1 modulo the conductor, each primitive root of unity in GF(p) gives a [`Reduction`]. The
//! images of a number under all of them determine its coefficients modulo p.
//!
//! One fact turns congruences into proofs. An algebraic integer that vanishes under every reduction
//! modulo the primes dividing M is M times an algebraic integer, so it is 0 or has a conjugate of
//! absolute value at least M. A [`Height`] bounds the conjugates; [`vanishes`] and [`lift`] take
//! primes until M is larger.

mod height;
mod lift;
mod reconstruction;
mod reduction;

pub use height::Height;
pub use lift::{LiftError, lift, vanishes};
pub use reconstruction::{ChineseRemainder, rational_reconstruction};
pub use reduction::{Reduction, Subfield};
