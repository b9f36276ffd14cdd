//! The movable cone: the intersection, over the variables, of the cone of all the others.
//!
//! So it is cut out by the linear forms that are negative on at most one variable. The facets of those
//! cones may be tens of thousands, but the signs alone show that most of them are implied.

use muvak_budget::{Budget, Stop};
use muvak_cones::{Cone, side};

use crate::mask::Mask;
use crate::ring::GradedRing;

/// A facet of the cone of all variables but one.
struct Candidate {
    normal: Vec<i64>,
    /// The variables on which it is positive.
    positive: Mask,
    /// Those, and the one that was left out.
    slack: Mask,
}

pub(crate) fn movable_cone(ring: &GradedRing, budget: &Budget) -> Result<Cone, Stop> {
    let _span = tracing::info_span!("movable cone").entered();
    let (variables, mut candidates) = (ring.variable_count(), Vec::new());
    for omitted in (0..variables).filter(|&j| !others_fill_space(ring, j)) {
        let others: Vec<&[i64]> =
            ring.exceptional_first().filter(|&j| j != omitted).map(|j| ring.class_of(j)).collect();
        for normal in Cone::from_generators(ring.rank, &others, budget)?.facets() {
            let positive =
                Mask::of(variables, (0..variables).filter(|&j| side(normal, ring.class_of(j)).is_gt()));
            candidates.push(Candidate { normal: normal.clone(), slack: positive.with(omitted), positive });
        }
    }
    let mut normals = Vec::new();
    for h in &candidates {
        budget.check()?;
        // If h − ε·g is negative on one variable at most, then h is the sum of two valid inequalities.
        if !candidates.iter().any(|g| g.positive.is_subset(&h.slack) && g.normal != h.normal) {
            normals.push(&h.normal);
        }
    }
    Cone::from_inequalities(ring.rank, &normals, budget)
}

/// With all Sᵢ, generators give every class as soon as each valuation is positive on one of them.
fn others_fill_space(ring: &GradedRing, omitted: usize) -> bool {
    let generators = 0..ring.exceptional().start;
    let is_reached = |i: usize| generators.clone().any(|j| j != omitted && ring.class_of(j)[i] > 0);
    generators.contains(&omitted) && (0..ring.rank).all(is_reached)
}
