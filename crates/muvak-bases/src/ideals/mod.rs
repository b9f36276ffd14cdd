//! The ideals that the paper's algorithms compare.
//!
//! I is the kernel of α: Xⱼ ↦ fⱼ, and Jᵢ that of Xⱼ ↦ inᵢ(fⱼ) ⊗ deg fⱼ. Homogenizing at a valuation
//! adds a variable t of value −1. Where generators of an ideal are ours to choose, they start with
//! those of the smaller ideal that it is compared to. In a positive grading, only the others of the
//! lowest weight are returned: adding them often settles the rest, and each addition costs a variable.

mod elimination;
mod interpolation;

use muvak_budget::{Budget, Stop};
use muvak_field::{Family, Field, View};

use crate::Poly;
use crate::algebra::Algebra;
pub(crate) use elimination::Elimination;
pub(crate) use interpolation::{Interpolation, MOST_VARIABLES, hilbert_function};

/// A way to compute the ideals of one algebra, whatever its generators are at the time.
pub(crate) trait Ideals<F: Field>: Sync {
    /// Generators of Jᵢ, homogeneous for degree and value.
    fn initial_relations(
        &self,
        algebra: &Algebra<F>,
        i: usize,
        budget: &Budget,
    ) -> Result<Vec<Poly<F>>, Stop>;

    /// Generators of I homogenized at these valuations, in the Xⱼ and then their t.
    fn homogenized(&self, algebra: &Algebra<F>, at: &[usize], budget: &Budget) -> Result<Vec<Poly<F>>, Stop>;

    /// Generators of Jᵢ outside I + (tᵢ), when both are homogenized at i and `others`. The t are set to 1.
    fn unlifted(
        &self,
        algebra: &Algebra<F>,
        i: usize,
        others: &[usize],
        budget: &Budget,
    ) -> Result<Vec<Poly<F>>, Stop>;

    /// With I homogenized at the valuations up to i, the lowest parts for i of the generators of
    /// I ∩ (t_earlier, tᵢ) outside I·(t_earlier, tᵢ). The t are set to 1.
    fn torsion(
        &self,
        algebra: &Algebra<F>,
        earlier: usize,
        i: usize,
        budget: &Budget,
    ) -> Result<Vec<Poly<F>>, Stop>;
}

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

/// `f` with each t set to 1.
fn dehomogenize<F: Field>(algebra: &Algebra<F>, f: &Poly<F>) -> Poly<F> {
    algebra.symbols(0).sum_of_terms(f.terms().map(|(e, c)| (&e[..algebra.members.len()], c.clone())))
}

/// The weight of a monomial in the Xⱼ and the t, or 0 with no positive grading.
pub(crate) fn weight<F: Field>(algebra: &Algebra<F>, exponents: &[u32]) -> i64 {
    let terms = algebra.members.iter().zip(exponents).filter(|_| algebra.weight.is_some());
    terms.map(|(member, &e)| member.degree[0] * i64::from(e)).sum()
}

/// Those of the lowest weight.
fn lightest<F: Field>(algebra: &Algebra<F>, mut relations: Vec<Poly<F>>) -> Vec<Poly<F>> {
    let least = relations.iter().map(|f| weight(algebra, f.exponents(0))).min();
    relations.retain(|f| Some(weight(algebra, f.exponents(0))) == least);
    relations
}
