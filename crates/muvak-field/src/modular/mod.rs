//! Exact answers in Q(ζ) from arithmetic modulo primes that split completely.
//!
//! For p ≡ 1 modulo the conductor, each primitive root of unity in GF(p) gives a [`Reduction`]. The
//! images of a number under all of them determine its coefficients modulo p.

mod height;
mod lift;
mod reconstruction;
mod reduction;

pub use reconstruction::{ChineseRemainder, rational_reconstruction};
pub use reduction::Reduction;

// Shared with the other crates of muvak, and not part of the stable interface.
#[doc(hidden)]
pub use {
    height::Height,
    lift::{LiftError, lift, vanishes},
    reduction::Subfield,
};
