//! The ring in which a SAGBI basis is sought.

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_groebner::toric::MonomialAlgebra;
use muvak_groebner::{Ideal, MonomialOrder, StandardBasis, positive_grading};
use muvak_poly::{Polynomial, PolynomialRing};

pub(super) type Polynomials<F> = Vec<Polynomial<<F as Field>::Element>>;

/// The ambient ring, and the weights that give the rounds their degrees.
pub(super) struct WeightedQuotient<F: Field> {
    pub(super) quotient: StandardBasis<F>,
    pub(super) weights: Vec<u32>,
    pub(super) is_graded: bool,
}

impl<F: Field> WeightedQuotient<F> {
    /// Also gives the generators in normal form, without constant terms, and without those that are then 0.
    pub(super) fn new(
        ring: &PolynomialRing<F>,
        relations: &[Polynomial<F::Element>],
        generators: &[Polynomial<F::Element>],
        order: &MonomialOrder,
        budget: &Budget,
    ) -> Result<(Self, Polynomials<F>), Stop> {
        let quotient = Ideal::new(ring, relations.to_vec())
            .standard_basis(order, &budget.without_max_degree())
            .complete()?;
        let reduced = if relations.is_empty() {
            generators.to_vec()
        } else {
            quotient.normal_forms(generators, budget)?
        };
        let varying = reduced.iter().map(|f| f.filter_terms(|exponents| exponents.iter().any(|&e| e > 0)));
        let generators: Vec<_> = varying.filter(|f| !f.is_zero()).collect();
        let grading = positive_grading(ring.variable_count(), &[&generators, quotient.elements()].concat());
        tracing::debug!(weights = ?grading, "positive grading");
        let (is_graded, weights) =
            (grading.is_some(), grading.unwrap_or_else(|| vec![1; ring.variable_count()]));
        Ok((Self { quotient, weights, is_graded }, generators))
    }

    /// The exponents of the leading monomial and its degree, unless `f` is 0.
    pub(super) fn leading<'a>(&self, f: &'a Polynomial<F::Element>) -> Option<(&'a [u32], u64)> {
        let (exponents, _) = self.quotient.order().leading_term(f)?;
        Some((
            exponents,
            exponents.iter().zip(&self.weights).map(|(&e, &w)| u64::from(e) * u64::from(w)).sum(),
        ))
    }

    pub(super) fn heaviest(&self) -> u64 {
        self.weights.iter().copied().max().unwrap_or(1).into()
    }

    pub(super) fn constants(&self) -> MonomialAlgebra {
        MonomialAlgebra::new(&self.weights, self.quotient.leading_exponents())
    }
}
