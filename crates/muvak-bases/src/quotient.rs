//! Polynomial rings modulo relations.

use std::sync::Arc;

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_groebner::{Ideal, MonomialOrder, StandardBasis};
use muvak_poly::{Polynomial, PolynomialRing, RingMap};

use crate::error::expect_count;
use crate::{BasisError, Poly};

/// A ring K\[x\]/I, such as the ambient ring B or its associated graded ring. Clones are cheap.
///
/// Wherever one is asked for, a reference to a [`PolynomialRing`] will do.
#[derive(Clone, Debug)]
pub struct QuotientRing<F: Field> {
    ring: PolynomialRing<F>,
    /// For `degrevlex`, so that a normal form has the least total degree in its class.
    basis: Option<Arc<StandardBasis<F>>>,
}

impl<F: Field> QuotientRing<F> {
    /// The quotient of `ring` by the ideal of `relations`, which must not be the whole ring.
    ///
    /// # Errors
    /// If it is, a relation has another number of variables, or the budget runs out.
    #[inline(never)]
    pub fn new(
        ring: &PolynomialRing<F>,
        relations: Vec<Polynomial<F::Element>>,
        budget: &Budget,
    ) -> Result<Self, BasisError> {
        let free = Self::from(ring);
        relations.iter().try_for_each(|f| free.expect_element(f))?;
        let ideal = Ideal::new(ring, relations);
        if ideal.generators().is_empty() {
            return Ok(free);
        }
        let basis = whole_basis(&ideal, &MonomialOrder::degrevlex(ring.variable_count()), budget)?;
        if basis.elements().iter().any(Polynomial::is_constant) {
            return Err(BasisError::ZeroRing);
        }
        Ok(Self { basis: Some(Arc::new(basis)), ..free })
    }

    /// K\[x\].
    pub fn ring(&self) -> &PolynomialRing<F> {
        &self.ring
    }

    /// The reduced Gröbner basis of I for `degrevlex`.
    pub fn relations(&self) -> &[Polynomial<F::Element>] {
        self.basis.as_ref().map_or(&[], |basis| basis.elements())
    }

    /// The normal form of `f`, which depends only on its class.
    ///
    /// # Errors
    /// If the budget runs out, or an exponent or a degree overflows.
    ///
    /// # Panics
    /// If there are relations, and `f` has another number of variables.
    pub fn reduce(&self, f: Polynomial<F::Element>, budget: &Budget) -> Result<Polynomial<F::Element>, Stop> {
        match &self.basis {
            Some(basis) => basis.normal_form(&f, budget),
            None => Ok(f),
        }
    }

    pub(crate) fn mul(&self, f: &Poly<F>, g: &Poly<F>, budget: &Budget) -> Result<Poly<F>, Stop> {
        self.reduce(self.ring.mul_within(f, g, budget)?, budget)
    }

    /// The normal form of h(`images`).
    pub(crate) fn evaluate(
        &self,
        h: &Poly<F>,
        images: Vec<Poly<F>>,
        budget: &Budget,
    ) -> Result<Poly<F>, Stop> {
        self.reduce(RingMap::new(&self.ring, images).apply(h, budget)?, budget)
    }

    pub(crate) fn is_graded(&self) -> bool {
        self.relations().iter().all(Polynomial::is_homogeneous)
    }

    pub(crate) fn expect_element(&self, f: &Poly<F>) -> Result<(), BasisError> {
        expect_count("variables in a polynomial", self.ring.variable_count(), f.variable_count())
    }
}

/// A standard basis for a step whose degrees are not those that the user limited.
pub(crate) fn whole_basis<F: Field>(
    ideal: &Ideal<F>,
    order: &MonomialOrder,
    budget: &Budget,
) -> Result<StandardBasis<F>, Stop> {
    ideal.standard_basis(order, &budget.without_max_degree()).complete()
}

impl<F: Field> PartialEq for QuotientRing<F> {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring && self.relations() == other.relations()
    }
}

impl<F: Field> From<&PolynomialRing<F>> for QuotientRing<F> {
    fn from(ring: &PolynomialRing<F>) -> Self {
        Self { ring: ring.clone(), basis: None }
    }
}

impl<F: Field> From<&Self> for QuotientRing<F> {
    fn from(quotient: &Self) -> Self {
        quotient.clone()
    }
}
