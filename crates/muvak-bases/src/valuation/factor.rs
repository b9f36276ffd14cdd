//! A search for a proof that a polynomial is reducible.

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_poly::PolynomialRing;

use crate::Poly;

/// A proper factor of `f`. Finding none does not prove that `f` is irreducible.
pub(super) fn proper_factor<F: Field>(
    ring: &PolynomialRing<F>,
    f: &Poly<F>,
    _budget: &Budget,
) -> Result<Option<Poly<F>>, Stop> {
    let variable = (0..ring.variable_count()).find(|&j| f.terms().all(|(exponents, _)| exponents[j] > 0));
    Ok(variable.filter(|_| f.degree() > 1).map(|j| ring.variable(j)))
}
