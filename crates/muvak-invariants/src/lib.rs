//! Finite matrix groups over cyclotomic fields, and their invariants.
//!
//! A [`MatrixGroup`] comes from matrices or from a name. It knows its conjugacy classes with their
//! ages, its characters and its Molien series. Its [`InvariantRing`]s have exact generators that are
//! proved to suffice, and a [`McKayValuation`] for each junior class.
//!
//! A matrix g acts on column vectors, and on polynomials by f(x) ↦ f(gx).
//!
//! ```
//! use muvak_invariants::{Budget, MatrixGroup};
//!
//! let group = MatrixGroup::named("D4")?;
//! assert_eq!((group.order(), group.junior_classes().count()), (8, 4));
//!
//! let invariants = group.invariants(&Budget::unlimited())?.complete()?;
//! let generators: Vec<_> = invariants.generators().iter().map(|f| invariants.ring().format(f)).collect();
//! assert_eq!(generators, ["x1^4 + x2^4", "x1^2*x2^2", "x1^5*x2 - x1*x2^5"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod generators;
mod group;
mod limits;
mod matrices;
mod names;
mod permutations;
mod ring;
mod roots;
mod symmetric;

pub use error::GroupError;
pub use generators::Generators;
pub use group::{ConjugacyClass, MatrixGroup, Singularities};
pub use limits::Limits;
pub use muvak_budget::{Budget, Outcome, Stop};
pub use ring::{InvariantRing, McKayValuation};
