//! Change of ordering over Q and Q(ζ), where elimination step by step would swell.
//!
//! A prime tells the new leading monomials. The normal forms of these and of the new standard
//! monomials are computed exactly, and one linear system gives the elements. They lie in the ideal
//! and leave as many monomials standard as the quotient has dimensions, so they are its basis.
//! Under a degree limit, only the elements that the prime shows to be within it are solved for.

use hashbrown::HashMap;
use muvak_budget::{Budget, Outcome, Proof, Stop};
use muvak_field::modular::{Reduction, Setback, first_lucky};
use muvak_field::{Cyclotomic, CyclotomicField, Field, PrimeField};
use muvak_poly::Polynomial;

use super::quotient::{FiniteQuotient, by_elimination};
use crate::f4::echelon_of;
use crate::weights::total_degree;
use crate::{MonomialOrder, StandardBasis, sort};

type Elements = Outcome<Vec<Polynomial<Cyclotomic>>>;

/// `None` if the quotient is not small.
pub(super) fn convert(
    basis: &StandardBasis<CyclotomicField>,
    order: &MonomialOrder,
    budget: &Budget,
) -> Result<Option<Elements>, Stop> {
    let Some(old) = FiniteQuotient::new(basis, budget)? else { return Ok(None) };
    let attempt = |reduction| solve(basis, &old, &converted_image(basis, order, &reduction, budget)?, budget);
    first_lucky(Reduction::all(basis.ring().field()), budget, attempt).map(Some)
}

/// The elements that have the shape of those of `image`.
fn solve(
    basis: &StandardBasis<CyclotomicField>,
    old: &FiniteQuotient<CyclotomicField>,
    image: &StandardBasis<PrimeField>,
    budget: &Budget,
) -> Result<Elements, Setback> {
    let (ring, field, order) = (basis.ring(), basis.ring().field(), image.order());
    let mut monomials = FiniteQuotient::new(image, budget)?.ok_or(Setback::Unlucky)?.monomials;
    let limit = budget.max_degree().map_or(u64::MAX, u64::from);
    let within = image.leading_exponents().iter().zip(image.elements()).filter(|(_, f)| f.degree() <= limit);
    let leading: Vec<_> = within.map(|(exponents, _)| exponents.clone()).collect();
    let is_cut = leading.len() < image.elements().len();
    monomials.retain(|monomial| !is_cut || total_degree(monomial) <= limit);
    let dimension = monomials.len();
    sort::by(&mut monomials, |a, b| order.compare(a, b));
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
    if (!is_cut && dimension != old.monomials.len())
        || !rows.iter().map(|row| row[0].0 as usize).eq(0..dimension)
    {
        return Err(Setback::Unlucky);
    }
    let mut elements: Vec<_> = monomials[dimension..].iter().map(|m| vec![(m, field.one())]).collect();
    for (standard, row) in monomials.iter().zip(&rows) {
        for (column, c) in &row[1..] {
            if order.compare(standard, &monomials[*column as usize]).is_gt() {
                return Err(Setback::Unlucky);
            }
            elements[*column as usize - dimension].push((standard, field.neg(c)));
        }
    }
    let end = if is_cut { Err(Stop::Degree) } else { Ok(Proof::by("the quotient has the same dimension")) };
    Ok(Outcome::new(elements.into_iter().map(|terms| ring.sum_of_terms(terms)).collect(), end, None))
}

/// The basis for `order`, modulo a prime.
fn converted_image(
    basis: &StandardBasis<CyclotomicField>,
    order: &MonomialOrder,
    reduction: &Reduction,
    budget: &Budget,
) -> Result<StandardBasis<PrimeField>, Setback> {
    let elements: Option<_> = basis.elements().iter().map(|f| f.reduce(reduction)).collect();
    let ring = basis.ring().over(*reduction.field());
    let image = StandardBasis::new(&ring, basis.order(), elements.ok_or(Setback::Unlucky)?);
    Ok(StandardBasis::new(&ring, order, by_elimination(&image, order, budget)?.ok_or(Setback::Unlucky)?))
}
