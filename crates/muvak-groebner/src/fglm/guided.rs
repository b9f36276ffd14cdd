//! Change of ordering over Q and Q(ζ), where elimination step by step would swell.
//!
//! A prime tells the new leading monomials. The normal forms of these and of the new standard
//! monomials are computed exactly, and one linear system gives the elements. They lie in the ideal
//! and leave as many monomials standard as the quotient has dimensions, so they are its basis.

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::modular::Reduction;
use muvak_field::{Cyclotomic, CyclotomicField, Field};
use muvak_poly::Polynomial;

use super::{Quotient, by_elimination};
use crate::f4::echelon_of;
use crate::{MonomialOrder, StandardBasis};

/// `None` if the quotient is not small, or the prime is unlucky.
pub(super) fn convert(
    basis: &StandardBasis<CyclotomicField>,
    order: &MonomialOrder,
    budget: &Budget,
) -> Result<Option<Vec<Polynomial<Cyclotomic>>>, Stop> {
    let (ring, field) = (basis.ring(), basis.ring().field());
    let Some(old) = Quotient::new(basis, budget)? else { return Ok(None) };
    let Some((mut monomials, leading)) = guess(basis, order, budget)? else { return Ok(None) };
    let dimension = monomials.len();
    monomials.sort_by(|a, b| order.compare(a, b));
    monomials.extend(leading);
    let mut forms = HashMap::<&[u32], Polynomial<Cyclotomic>>::new();
    let mut equations = vec![Vec::new(); old.monomials.len()];
    for (column, monomial) in (0..).zip(&monomials) {
        // Every proper divisor is standard, and so has come before.
        let product = match monomial.iter().rposition(|&e| e > 0) {
            Some(j) => {
                let divisor = [&monomial[..j], &[monomial[j] - 1], &monomial[j + 1..]].concat();
                ring.mul_within(&forms[&divisor[..]], &ring.variable(j), budget)?
            }
            None => ring.one(),
        };
        let form = basis.normal_form(&product, budget)?;
        form.terms().for_each(|(exponents, c)| equations[old.places[exponents]].push((column, c.clone())));
        forms.insert(monomial, form);
    }
    let rows = echelon_of(field, equations, monomials.len(), budget)?;
    if dimension != old.monomials.len() || !rows.iter().map(|row| row[0].0 as usize).eq(0..dimension) {
        return Ok(None);
    }
    let mut elements: Vec<_> = monomials[dimension..].iter().map(|m| vec![(m, field.one())]).collect();
    for (standard, row) in monomials.iter().zip(&rows) {
        for (column, c) in &row[1..] {
            if order.compare(standard, &monomials[*column as usize]).is_gt() {
                return Ok(None);
            }
            elements[*column as usize - dimension].push((standard, field.neg(c)));
        }
    }
    Ok(Some(elements.into_iter().map(|terms| ring.sum_of_terms(terms)).collect()))
}

type Monomials = Vec<Vec<u32>>;

/// The standard and the leading monomials for `order`, modulo a prime.
fn guess(
    basis: &StandardBasis<CyclotomicField>,
    order: &MonomialOrder,
    budget: &Budget,
) -> Result<Option<(Monomials, Monomials)>, Stop> {
    let image = Reduction::all(basis.ring().field()).find_map(|reduction| {
        let elements = basis.elements().iter().map(|f| f.reduce(&reduction)).collect::<Option<_>>()?;
        Some(StandardBasis::new(&basis.ring().over(*reduction.field()), basis.order(), elements))
    });
    let Some(image) = image else { return Ok(None) };
    let Some(elements) = by_elimination(&image, order, budget)? else { return Ok(None) };
    let converted = StandardBasis::new(image.ring(), order, elements);
    Ok(Quotient::new(&converted, budget)?.map(|new| (new.monomials, converted.leading_exponents().to_vec())))
}
