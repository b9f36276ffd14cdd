#![doc = include_str!("../README.md")]

mod dense;
mod grading;
mod identifier;
mod linear;
mod map;
mod monomial;
mod multiply;
mod packed;
mod points;
mod polynomial;
mod ring;
mod samples;
pub mod spanning;
mod substitute;
mod syntax;

pub use grading::{AbelianGroup, Degree, Grading, GradingError};
pub use linear::LinearSubstitution;
pub use map::RingMap;
pub use monomial::Monomial;
pub use points::Points;
pub use polynomial::Polynomial;
pub use ring::{NameError, PolynomialRing};
pub use samples::Samples;
pub use syntax::{Expression, ParseError};
