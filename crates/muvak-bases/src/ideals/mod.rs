//! The ideals that the paper's algorithms compare.
//!
//! I is the kernel of α: Xⱼ ↦ fⱼ, and Jᵢ that of Xⱼ ↦ inᵢ(fⱼ) ⊗ deg fⱼ. Homogenizing at a valuation
//! adds a variable t of value −1. Where generators of an ideal are ours to choose, they start with
//! those of the smaller ideal that it is compared to. In a positive grading, only the others of the
//! lowest weight are returned: adding them often settles the rest, and each addition costs a variable.

mod elimination;
mod interface;
mod interpolation;

use muvak_budget::{Budget, Stop};
use muvak_field::{Family, Field, View};

use crate::algebra::Algebra;
pub(crate) use elimination::Elimination;
pub(crate) use interface::{Ideals, weight};
pub(crate) use interpolation::{Interpolation, hilbert_function, suits_interpolation};

/// Interpolation where it applies, and elimination otherwise.
pub(crate) fn for_algebra<F: Field>(
    algebra: &Algebra<F>,
    budget: &Budget,
) -> Result<Box<dyn Ideals<F>>, Stop> {
    if let Some(modular) = algebra.field().as_prime()
        && let Some(ideals) = interpolation::for_algebra(modular.cast_ref::<Algebras>(algebra), budget)?
    {
        return Ok(modular.cast_back::<BoxedIdeals>(ideals));
    }
    Ok(Box::new(Elimination))
}

struct Algebras;

impl Family for Algebras {
    type Over<F: Field> = Algebra<F>;
}

struct BoxedIdeals;

impl Family for BoxedIdeals {
    type Over<F: Field> = Box<dyn Ideals<F>>;
}
