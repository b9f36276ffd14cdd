//! A finished basis, and division by it.

use std::sync::OnceLock;

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_poly::{Grading, Monomial, Polynomial, PolynomialRing};

use crate::f4::PackedBasis;
use crate::hilbert::series_of_quotient;
use crate::local::weak_normal_forms;
use crate::{HilbertSeries, MonomialOrder, sort};

/// The reduced Gröbner basis of an ideal or, if the ordering is not global, a minimal standard basis.
/// The latter belongs to the localization in which each polynomial with leading monomial 1 is a unit.
///
/// Inside an [`Outcome::Partial`](muvak_budget::Outcome) it is only a list of elements of the ideal,
/// and a remainder that is not 0 proves nothing above the degree to which it is whole.
#[derive(Clone, Debug)]
pub struct StandardBasis<F: Field> {
    ring: PolynomialRing<F>,
    order: MonomialOrder,
    elements: Vec<Polynomial<F::Element>>,
    leading: Vec<Vec<u32>>,
    packed: OnceLock<Result<PackedBasis<F>, Stop>>,
}

impl<F: Field> StandardBasis<F> {
    /// From monic polynomials whose leading monomials do not divide each other.
    pub(crate) fn new(
        ring: &PolynomialRing<F>,
        order: &MonomialOrder,
        elements: Vec<Polynomial<F::Element>>,
    ) -> Self {
        let keyed = elements.into_iter().filter_map(|f| Some((order.leading_term(&f)?.0.to_vec(), f)));
        let mut keyed: Vec<_> = keyed.collect();
        sort::by(&mut keyed, |(a, _), (b, _)| order.compare(a, b));
        let (leading, elements) = keyed.into_iter().unzip();
        Self { ring: ring.clone(), order: order.clone(), elements, leading, packed: OnceLock::new() }
    }

    /// The ring.
    pub fn ring(&self) -> &PolynomialRing<F> {
        &self.ring
    }

    /// The ordering.
    pub fn order(&self) -> &MonomialOrder {
        &self.order
    }

    /// The elements, which are monic, by increasing leading monomial.
    pub fn elements(&self) -> &[Polynomial<F::Element>] {
        &self.elements
    }

    /// The elements, given up.
    pub fn into_elements(self) -> Vec<Polynomial<F::Element>> {
        self.elements
    }

    /// The exponents of each element's leading monomial.
    pub fn leading_exponents(&self) -> &[Vec<u32>] {
        &self.leading
    }

    /// The Hilbert series of the quotient by the leading ideal, and so by the ideal if it is homogeneous.
    ///
    /// # Errors
    /// If the budget runs out.
    ///
    /// # Panics
    /// Unless the grading has one degree for each variable.
    #[inline(never)]
    pub fn hilbert_series(&self, grading: &Grading, budget: &Budget) -> Result<HilbertSeries, Stop> {
        assert_eq!(grading.degrees().len(), self.ring.variable_count(), "each variable has one degree");
        series_of_quotient(
            grading,
            self.leading.iter().map(|exponents| Monomial::from_exponents(exponents)).collect(),
            budget,
        )
    }

    /// The remainder of `f`, none of whose terms is in the leading ideal.
    ///
    /// If the ordering is not global, this is Mora's weak normal form: it is congruent to `f` times
    /// a unit of the localization, and only its leading monomial is outside the leading ideal.
    ///
    /// # Errors
    /// If the budget runs out, or an exponent or a degree overflows.
    ///
    /// # Panics
    /// If `f` has another number of variables than the ring.
    pub fn normal_form(
        &self,
        f: &Polynomial<F::Element>,
        budget: &Budget,
    ) -> Result<Polynomial<F::Element>, Stop> {
        Ok(self.normal_forms(std::slice::from_ref(f), budget)?.swap_remove(0))
    }

    /// The [normal form](Self::normal_form) of each polynomial. Much faster than one at a time.
    ///
    /// # Errors
    /// If the budget runs out, or an exponent or a degree overflows.
    ///
    /// # Panics
    /// If one has another number of variables than the ring.
    #[inline(never)]
    pub fn normal_forms(
        &self,
        polynomials: &[Polynomial<F::Element>],
        budget: &Budget,
    ) -> Result<Vec<Polynomial<F::Element>>, Stop> {
        assert!(
            polynomials.iter().all(|f| f.variable_count() == self.ring.variable_count()),
            "they are of the ring"
        );
        if !self.order.is_global() {
            return weak_normal_forms(&self.ring, &self.order, &self.elements, polynomials, budget);
        }
        let packed = self.packed.get_or_init(|| PackedBasis::of(&self.ring, &self.order, &self.elements));
        packed.as_ref().map_err(|&stop| stop)?.remainders(polynomials, budget)
    }

    /// Whether `f` lies in the ideal or, if the ordering is not global, in its localization.
    ///
    /// # Errors
    /// If the budget runs out, or an exponent or a degree overflows.
    ///
    /// # Panics
    /// If `f` has another number of variables than the ring.
    pub fn contains(&self, f: &Polynomial<F::Element>, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.normal_form(f, budget)?.is_zero())
    }
}
