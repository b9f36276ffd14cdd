//! Whether a quotient ring is a domain, in the cases where that is easy to tell.

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix, lattice};
use muvak_groebner::Ideal;

use super::irreducible::{self, Verdict};
use crate::{BasisError, Poly, QuotientRing};

/// Binomials are saturated only in so many variables and up to this degree, since that takes a Gröbner basis.
const MOST_VARIABLES: usize = 12;
const HIGHEST: u64 = 32;

/// Whether the ring is proved to be a domain. A zero divisor that is found is an error, which uses this `name`.
pub(super) fn is_proved_domain<F: Field>(
    quotient: &QuotientRing<F>,
    name: &str,
    budget: &Budget,
) -> Result<bool, BasisError> {
    let (ring, mut relations) = (quotient.ring(), Vec::new());
    for relation in quotient.relations() {
        match irreducible::decide(ring, relation, budget)? {
            // A proper factor of an element of a reduced Gröbner basis is not in the ideal.
            Verdict::Factor(factor) => {
                let [factor, relation] = [&factor, relation].map(|f| ring.format(f));
                return Err(BasisError::NotAValuation(format!(
                    "{factor} is a zero divisor in the {name} ring, where {relation} is 0"
                )));
            }
            verdict => relations.push((relation, matches!(verdict, Verdict::Irreducible))),
        }
    }
    // A relation that only defines a variable can go with it.
    let count = |relations: &[(&Poly<F>, bool)], j: usize| {
        relations.iter().flat_map(|(f, _)| f.terms()).filter(|(exponents, _)| exponents[j] > 0).count()
    };
    for j in 0..ring.variable_count() {
        budget.check()?;
        if count(&relations, j) == 1 {
            relations.retain(|(f, _)| f.coefficient(ring.variable(j).exponents(0)).is_none());
        }
    }
    Ok(match relations[..] {
        [] => true,
        [(_, is_irreducible)] => is_irreducible,
        _ => is_toric(quotient, relations.into_iter().map(|(f, _)| f.clone()).collect(), budget)?,
    })
}

/// Whether these are binomials that define a coset of a torus, on which no variable is a zero divisor.
fn is_toric<F: Field>(
    quotient: &QuotientRing<F>,
    relations: Vec<Poly<F>>,
    budget: &Budget,
) -> Result<bool, Stop> {
    let ring = quotient.ring();
    let occurs = |j: usize| relations.iter().any(|f| f.terms().any(|(exponents, _)| exponents[j] > 0));
    let product =
        ring.monomial(&(0..ring.variable_count()).map(|j| u32::from(occurs(j))).collect::<Vec<_>>());
    if product.degree() > MOST_VARIABLES as u64
        || relations.iter().any(|f| f.term_count() != 2 || f.degree() > HIGHEST)
    {
        return Ok(false);
    }
    let difference = |i: usize, j: usize| {
        i64::from(relations[i].exponents(0)[j]) - i64::from(relations[i].exponents(1)[j])
    };
    let smith = lattice::smith(&Matrix::from_fn(relations.len(), ring.variable_count(), difference));
    if !smith.is_ok_and(|smith| smith.diagonal.iter().all(|&d| d <= 1)) {
        return Ok(false);
    }
    let saturation = Ideal::new(ring, relations).saturate(&Ideal::new(ring, vec![product]), budget)?;
    saturation
        .generators()
        .iter()
        .try_fold(true, |all, f| Ok(all && quotient.reduce(f.clone(), budget)?.is_zero()))
}
