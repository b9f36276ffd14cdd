//! Cox rings of minimal models of V/G, and SAGBI, Khovanskii and MUVAK bases of algebras.
//!
//! ```
//! use muvak::{CoxRing, MatrixGroup};
//!
//! let cox = CoxRing::of(&MatrixGroup::named("G4")?)?;
//! assert_eq!((cox.generators().len(), cox.relations().len()), (18, 105));
//! println!("{} = 0", cox.ambient_ring().format(&cox.relations()[0]));
//! # Ok::<(), muvak::cox::CoxError>(())
//! ```
//!
//! From the Cox ring, all minimal models can be read:
//!
//! ```
//! use muvak::{MatrixGroup, MinimalModels};
//!
//! let models = MinimalModels::of(&MatrixGroup::named("G5")?)?;
//! assert_eq!(models.number()?, 92);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! This crate only gathers the others, each of which can also be used alone. The names that most
//! programs need are at the top, and all others are in these modules:
//!
//! | Module | Holds |
//! |---|---|
//! | [`io`] | reading groups, problems and saved results, and writing results in every format |
//! | [`models`] | all minimal models: chambers, flops and singularities |
//! | [`cox`] | Cox rings, and their verification |
//! | [`invariants`] | finite matrix groups, Molien series and invariants |
//! | [`bases`] | valuations, subduction, and SAGBI, Khovanskii and MUVAK bases |
//! | [`groebner`] | monomial orderings, standard bases, Hilbert series and kernels |
//! | [`poly`] | polynomials and gradings |
//! | [`cones`] | rational cones, and the regions of an arrangement |
//! | [`field`] | Q, Q(ζ) and GF(p), and linear algebra over them |
//! | [`budget`] | limits on degree and time, and partial results |

pub use muvak_bases as bases;
pub use muvak_budget as budget;
pub use muvak_cones as cones;
pub use muvak_cox as cox;
pub use muvak_field as field;
pub use muvak_groebner as groebner;
pub use muvak_invariants as invariants;
pub use muvak_io as io;
pub use muvak_models as models;
pub use muvak_poly as poly;

pub use muvak_bases::{Algorithm, Problem, StandardValuation};
pub use muvak_budget::{Budget, Outcome, Stop};
pub use muvak_cox::CoxRing;
pub use muvak_field::{CyclotomicField, Field, Matrix, PrimeField};
pub use muvak_groebner::{Ideal, MonomialOrder};
pub use muvak_invariants::MatrixGroup;
pub use muvak_models::MinimalModels;
pub use muvak_poly::{Polynomial, PolynomialRing};

// A link to the manual's page, which `cargo package` replaces by the page itself.
#[cfg(doctest)]
#[doc = include_str!("../library.md")]
struct Manual;
