//! Change of ordering by linear algebra in a quotient of finite dimension (Faugère, Gianni, Lazard and Mora).
//!
//! Monomials are visited in the new ordering. The first whose normal form depends on those before
//! it is a leading monomial, and the dependency is its element.

mod guided;
mod quotient;

use muvak_budget::{Budget, Outcome, Proof, Stop};
use muvak_field::{Family, Field, View};

use crate::ideal::Polynomials;
use crate::{MonomialOrder, StandardBasis};

/// The reduced basis for the global `order`, if the quotient is not 0 and has a small finite dimension.
pub(crate) fn convert<F: Field>(
    basis: &StandardBasis<F>,
    order: &MonomialOrder,
    budget: &Budget,
) -> Result<Option<Outcome<Polynomials<F>>>, Stop> {
    if let Some(exact) = basis.ring().field().as_cyclotomic() {
        let outcome = guided::convert(exact.cast_ref::<Bases>(basis), order, budget)?;
        return Ok(outcome.map(|outcome| outcome.map(|elements| exact.cast_back::<Elements>(elements))));
    }
    let elements = quotient::by_elimination(basis, order, budget)?;
    Ok(elements.map(|elements| Outcome::new(elements, Ok(Proof::by("every monomial was visited")), None)))
}

struct Bases;

impl Family for Bases {
    type Over<F: Field> = StandardBasis<F>;
}

struct Elements;

impl Family for Elements {
    type Over<F: Field> = Polynomials<F>;
}
