//! Mora's weak normal forms.

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_poly::{Polynomial, PolynomialRing};

use super::division::Division;
use super::dropping::Schedule;
use crate::MonomialOrder;

/// For each f, some r ≡ u·f with a unit u, which is 0 or has a leading monomial outside the leading
/// ideal of this minimal standard `basis`.
pub(crate) fn weak_normal_forms<F: Field>(
    ring: &PolynomialRing<F>,
    order: &MonomialOrder,
    basis: &[Polynomial<F::Element>],
    polynomials: &[Polynomial<F::Element>],
    budget: &Budget,
) -> Result<Vec<Polynomial<F::Element>>, Stop> {
    let (mut division, field) = (Division::new(ring, order)?, ring.field());
    for g in basis {
        let terms = division.terms(g)?;
        division.add_element(terms);
    }
    division.find_corner(budget)?;
    let (mut remainders, mut schedule) = (Vec::new(), Schedule::new());
    for f in polynomials {
        let (terms, mut scale) = (division.terms(f)?, field.one());
        division.dividend.load(terms, &mut division.monomials);
        while let Some(divisor) = division.next_divisor() {
            budget.check()?;
            if let Some(factor) = division.reduce(divisor)? {
                scale = field.mul(&scale, &factor);
            }
            schedule.poll(&mut division, budget)?;
        }
        division.forget_dividends();
        let rest = division.dividend.take();
        remainders.push(division.polynomial(&rest, &scale));
    }
    Ok(remainders)
}
