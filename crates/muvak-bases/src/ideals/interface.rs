//! What a way to compute the ideals offers, and what all ways share.

use muvak_budget::{Budget, Stop};
use muvak_field::Field;

use crate::Poly;
use crate::algebra::Algebra;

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

/// `f` with each t set to 1.
pub(super) fn dehomogenize<F: Field>(algebra: &Algebra<F>, f: &Poly<F>) -> Poly<F> {
    algebra.symbols(0).sum_of_terms(f.terms().map(|(e, c)| (&e[..algebra.members.len()], c.clone())))
}

/// The weight of a monomial in the Xⱼ and the t, or 0 with no positive grading.
pub(crate) fn weight<F: Field>(algebra: &Algebra<F>, exponents: &[u32]) -> i64 {
    let terms = algebra.members.iter().zip(exponents).filter(|_| algebra.weight.is_some());
    terms.map(|(member, &e)| member.degree[0] * i64::from(e)).sum()
}

/// Those of the lowest weight.
pub(super) fn lightest<F: Field>(algebra: &Algebra<F>, mut relations: Vec<Poly<F>>) -> Vec<Poly<F>> {
    let least = relations.iter().map(|f| weight(algebra, f.exponents(0))).min();
    relations.retain(|f| Some(weight(algebra, f.exponents(0))) == least);
    relations
}
