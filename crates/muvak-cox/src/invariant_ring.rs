//! A ring of invariants as an algebra whose Hilbert function is known.

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::{Cyclotomic, CyclotomicField};
use muvak_invariants::InvariantRing;
use muvak_poly::{Degree, Polynomial};
use muvak_rees::{KnownAlgebra, are_minimal};

pub(crate) fn known_algebra<'a>(
    invariants: &InvariantRing,
    dimension: &'a (dyn Fn(&Degree) -> usize + Sync),
) -> KnownAlgebra<'a> {
    KnownAlgebra::new(
        invariants.ring(),
        invariants.generators(),
        invariants.grading(),
        dimension,
        invariants.hilbert_series(),
    )
    .with_finite_basis()
}

/// Minimal relations among the generators of a ring of invariants, exact and proved.
///
/// They have one variable for each generator, and lie over the ring's field. A partial ring has
/// none, and gives the reason for which it was stopped.
///
/// # Errors
/// If the budget runs out, or the ring is partial.
pub fn invariant_relations(
    invariants: &Outcome<InvariantRing>,
    budget: &Budget,
) -> Result<Vec<Polynomial<Cyclotomic>>, Stop> {
    let invariants = match invariants {
        Outcome::Complete(ring) => ring,
        Outcome::Partial(partial) => return Err(partial.stop),
    };
    known_algebra(invariants, &|degree| invariants.dimension(degree)).relations(budget)
}

/// What is taken on trust in a ring of invariants and its `relations`, as sentences.
///
/// Both are found minimal modulo a prime. This proves that they are in characteristic 0, and lists
/// where that would cost too much, or more than the budget.
pub fn invariant_assumptions(
    invariants: &InvariantRing,
    relations: Option<&[Polynomial<Cyclotomic>]>,
    budget: &Budget,
) -> Vec<String> {
    let is_minimal = match relations {
        // No fewer than dim V elements generate the ring.
        _ if invariants.generators().len() <= invariants.ring().variable_count() => true,
        Some(relations) => {
            !relations.iter().flat_map(Polynomial::sparse_terms).any(|(monomial, _)| monomial.degree() == 1)
        }
        None => {
            known_algebra(invariants, &|d| invariants.dimension(d)).has_minimal_generators(budget) == Ok(true)
        }
    };
    let generators = (!is_minimal).then(|| only_modulo_a_prime("generator"));
    generators
        .into_iter()
        .chain(unproved_minimality(invariants.ring().field(), relations.unwrap_or(&[]), budget))
        .collect()
}

/// The assumption that the relations are minimal, unless that can be proved.
pub(crate) fn unproved_minimality(
    field: &CyclotomicField,
    relations: &[Polynomial<Cyclotomic>],
    budget: &Budget,
) -> Option<String> {
    (relations.len() > 1 && are_minimal(field, relations, budget) != Ok(true))
        .then(|| only_modulo_a_prime("relation"))
}

fn only_modulo_a_prime(what: &str) -> String {
    format!("No {what} can be left out. That is proved only modulo a prime.")
}
