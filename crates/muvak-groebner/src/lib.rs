//! Monomial orderings, Gröbner and standard bases, Hilbert series, and kernels of ring maps.
//!
//! An [`Ideal`] over any [`Field`](muvak_field::Field) gives its [`StandardBasis`] for any
//! [`MonomialOrder`]: by F4 if the ordering is global, and by Mora's algorithm if it is not. A
//! [`TruncatedBasis`] goes degree by degree, and takes new generators on the way. Ideals can also be
//! eliminated from, intersected, saturated and homogenized, and [`kernel`] gives that of a ring map.
//!
//! ```
//! use muvak_budget::Budget;
//! use muvak_groebner::{Ideal, MonomialOrder};
//! use muvak_poly::PolynomialRing;
//!
//! let ring = PolynomialRing::rational(["x", "y"])?;
//! let ideal = Ideal::new(&ring, ring.parse_all(["x^2 + y^2 - 1", "x - y"])?);
//! let basis = ideal.standard_basis(&MonomialOrder::lex(2), &Budget::unlimited()).complete()?;
//! assert_eq!(ring.format(&basis.elements()[0]), "y^2 - 1/2");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod choice;
mod elimination;
mod f4;
mod fglm;
mod global;
mod hilbert;
mod homogenize;
mod ideal;
mod instances;
mod local;
mod minimal;
mod order;
mod packing;
mod pairs;
mod parallel;
pub mod sort;
mod standard_basis;
pub mod toric;
mod truncated;
mod weights;

pub use elimination::kernel;
pub use hilbert::{HilbertSeries, MonomialIdeal};
pub use homogenize::Homogenization;
pub use ideal::Ideal;
pub use order::{MonomialOrder, OrderError};
pub use standard_basis::StandardBasis;
pub use truncated::TruncatedBasis;
pub use weights::positive_grading;

/// Monomials packed into words, and tables of them. This API is not yet promised.
pub mod packed {
    pub use crate::f4::Table;
    pub use crate::packing::{Packing, Words};
}
