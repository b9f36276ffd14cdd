//! Sparse polynomials over any [`Field`](muvak_field::Field), their gradings, and their syntax.
//!
//! As with fields, the [`PolynomialRing`] does the arithmetic, and a [`Polynomial`] is plain data.
//!
//! ```
//! use muvak_poly::PolynomialRing;
//!
//! let ring = PolynomialRing::rational(["x", "y"])?;
//! let product = ring.mul(&ring.parse("x + y/2")?, &ring.parse("x - y/2")?);
//! assert_eq!(ring.format(&product), "x^2 - 1/4*y^2");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod grading;
mod linear;
mod map;
mod monomial;
mod multiply;
mod points;
mod polynomial;
mod ring;
mod samples;
mod syntax;

pub use grading::{AbelianGroup, Degree, Grading, GradingError};
pub use linear::LinearSubstitution;
pub use map::RingMap;

pub use polynomial::Polynomial;
pub use ring::{NameError, PolynomialRing};

pub use syntax::{Expression, ParseError};

// Shared with the other crates of muvak, and not part of the stable interface.
#[doc(hidden)]
pub use {monomial::Monomial, points::Points, samples::Samples};
