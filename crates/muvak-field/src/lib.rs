//! Exact fields, and the linear algebra that muvak does over them.
//!
//! A [`Field`] is an object that does the arithmetic on plain elements, so that the prime of a
//! [`PrimeField`] and the root of unity of a [`CyclotomicField`] are run-time values. The
//! rationals are the cyclotomic field of conductor 1.
//!
//! - [`Matrix`] and [`Span`]: dense linear algebra, with SIMD kernels modulo a prime.
//! - [`lattice`]: Hermite and Smith forms of integer matrices.
//! - [`Univariate`]: polynomials in one variable, and their factors.
//! - [`modular`]: from answers modulo primes to exact ones.
//!
//! ```
//! use muvak_field::{CyclotomicField, Field, Matrix};
//!
//! let field = CyclotomicField::new(4)?;
//! let i = field.root_of_unity(4).unwrap();
//! let matrix = Matrix::from_rows(2, [[field.one(), i.clone()], [i, field.integer(-1)]]);
//! assert_eq!(matrix.rank(&field), 1);
//! # Ok::<(), muvak_field::FieldError>(())
//! ```

mod cyclotomic;
mod dense;
mod error;
mod field;
mod integer;
pub mod lattice;
pub mod modular;
pub mod number_theory;
mod prime;
mod random;
mod univariate;

pub use cyclotomic::{Cyclotomic, CyclotomicField};
pub use dense::{Echelon, Matrix, Span, first_independent};
pub use error::FieldError;
pub use field::{Family, Field, View};
pub use muvak_budget::{Budget, Stop};
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use prime::PrimeField;
pub use random::Random;
pub use univariate::{Factors, Univariate};
