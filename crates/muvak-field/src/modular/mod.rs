//! Exact answers in Q(ζ) from arithmetic modulo primes that split completely.
//!
//! For p ≡ 1 modulo the conductor, each primitive root of unity in GF(p) gives a [`Reduction`]. The
//! images of a number under all of them determine its coefficients modulo p.
//!
//! [`first_lucky`] finds a prime at which a computation has its true shape, [`lift`] recovers its
//! exact answer from the primes after that one, and [`vanishes`] proves an identity.

mod bounded;
mod height;
mod lift;
mod primes;
mod reconstruction;
mod reduction;

#[doc(hidden)]
pub use bounded::recover;
pub use height::Height;
pub use lift::{lift, vanishes};
pub use primes::{Setback, first_lucky};
pub use reconstruction::{ChineseRemainder, rational_reconstruction};
pub use reduction::{Reduction, Subfield};
