//! The choice of an algorithm for an ideal's basis.

use muvak_budget::{Budget, Outcome};
use muvak_field::Field;
use muvak_poly::Polynomial;

use crate::ideal::Polynomials;
use crate::weights::total_degree;
use crate::{Ideal, MonomialOrder, StandardBasis};

impl<F: Field> Ideal<F> {
    /// The reduced Gröbner basis or, if the ordering is not global, a minimal standard basis.
    ///
    /// No element is above the degree limit; if the ordering is not global, no leading monomial is. A
    /// partial result is whole to some degree only if the generators are homogeneous for some positive
    /// weights, or all of the basis was found: otherwise any later step might give an element of low degree.
    ///
    /// # Panics
    /// If the ordering is for another number of variables.
    #[inline(never)]
    pub fn standard_basis(&self, order: &MonomialOrder, budget: &Budget) -> Outcome<StandardBasis<F>> {
        assert_eq!(order.variable_count(), self.ring.variable_count(), "the ordering belongs to the ring");
        let _span = tracing::debug_span!("standard basis", generators = self.generators.len()).entered();
        let is_global = order.is_global();
        let degree = |f: &Polynomial<F::Element>| match is_global {
            true => f.degree(),
            false => order.leading_term(f).map_or(0, |(exponents, _)| total_degree(exponents)),
        };
        let elements = self.basis_elements(order, budget).within(budget, degree);
        elements.map(|elements| StandardBasis::new(&self.ring, order, elements))
    }

    pub(crate) fn basis_elements(&self, order: &MonomialOrder, budget: &Budget) -> Outcome<Polynomials<F>> {
        let nothing = |stop| Outcome::partial(Vec::new(), stop, None);
        match self.basis_by_degrees(order, budget) {
            Some(outcome) => outcome,
            None if order.is_global() => self.converted_basis(order, budget).unwrap_or_else(nothing),
            None => self.local_basis(order, budget).unwrap_or_else(nothing),
        }
    }
}
