//! A ring of invariants as an algebra whose Hilbert function is known.

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::Cyclotomic;
use muvak_invariants::InvariantRing;
use muvak_poly::{Degree, Polynomial};
use muvak_rees::KnownAlgebra;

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
}

/// Minimal relations among the generators of a ring of invariants, exact and proved.
///
/// They have one variable for each generator, and lie over the ring's field. A partial ring has
/// none, and gives the reason for which it was stopped.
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
