//! The answer, and the exact division that backs a factor.

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_poly::PolynomialRing;

use crate::Poly;

/// A search for a factor is given up after so many divisors in one variable.
pub(super) const MOST_DIVISORS: usize = 1 << 11;

#[derive(Debug)]
pub(in crate::valuation) enum Verdict<F: Field> {
    Irreducible,
    /// A proper one.
    Factor(Poly<F>),
    Undecided,
}

/// f/g, if g divides f.
pub(super) fn exact_quotient<F: Field>(
    ring: &PolynomialRing<F>,
    f: &Poly<F>,
    g: &Poly<F>,
    budget: &Budget,
) -> Result<Option<Poly<F>>, Stop> {
    let (mut rest, mut terms) = (f.clone(), Vec::new());
    while !rest.is_zero() {
        budget.check()?;
        let shift: Option<Vec<_>> =
            rest.exponents(0).iter().zip(g.exponents(0)).map(|(a, b)| a.checked_sub(*b)).collect();
        let Some((shift, c)) = shift.zip(ring.field().div(&rest.coefficients()[0], &g.coefficients()[0]))
        else {
            return Ok(None);
        };
        rest = ring.add_multiple(
            &rest,
            &ring.field().neg(&c),
            &ring.mul_within(g, &ring.monomial(&shift), budget)?,
        );
        terms.push((shift, c));
    }
    Ok(Some(ring.sum_of_terms(terms)))
}
