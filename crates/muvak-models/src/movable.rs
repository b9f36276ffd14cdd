//! The movable cone: the intersection, over the variables, of the cone of all the others.

use muvak_budget::{Budget, Stop};
use muvak_cones::Cone;

use crate::ring::GradedRing;

pub(crate) fn movable_cone(ring: &GradedRing, budget: &Budget) -> Result<Cone, Stop> {
    let _span = tracing::info_span!("movable cone").entered();
    let mut candidates = Vec::new();
    for omitted in (0..ring.variable_count()).filter(|&j| !others_fill_space(ring, j)) {
        let others: Vec<&[i64]> =
            ring.exceptional_first().filter(|&j| j != omitted).map(|j| ring.class_of(j)).collect();
        candidates.extend_from_slice(Cone::from_generators(ring.rank, &others, budget)?.facets());
    }
    Cone::from_inequalities(ring.rank, &candidates, budget)
}

/// With all Sᵢ, generators give every class as soon as each valuation is positive on one of them.
fn others_fill_space(ring: &GradedRing, omitted: usize) -> bool {
    let generators = 0..ring.exceptional().start;
    let is_reached = |i: usize| generators.clone().any(|j| j != omitted && ring.class_of(j)[i] > 0);
    generators.contains(&omitted) && (0..ring.rank).all(is_reached)
}
