//! Homogeneous MUVAK bases (`alg:muvak`), by the criterion `thm:muvak`.

use muvak_budget::{Budget, Stop};
use muvak_field::Field;

use crate::algebra::{Algebra, Obstruction};
use crate::ideals::Ideals;
use crate::{BasisError, Poly};

/// Adds the images of the generators of Jᵢ^hom outside I^hom + (tᵢ), for each i in turn, until there are none.
pub(super) fn complete<F: Field>(
    algebra: &mut Algebra<F>,
    ideals: &dyn Ideals<F>,
    budget: &Budget,
) -> Result<(), BasisError> {
    let count = algebra.valuations.len();
    // How many valuations have been tested since the last addition, and whether one lacks an element above the limit.
    let (mut tested, mut is_cut_off) = (0, false);
    for (step, i) in (0..count).cycle().enumerate() {
        let (round, generators) = (step / count + 1, algebra.members.len());
        let _span = tracing::info_span!("round", round, valuation = i + 1, generators).entered();
        let missing = obstructions(algebra, i, ideals, budget)?;
        (tested, is_cut_off) = (tested + 1, is_cut_off || !missing.is_empty());
        if algebra.adjoin(missing, budget)? {
            (tested, is_cut_off) = (0, false);
        } else if tested == count {
            break;
        }
    }
    if is_cut_off { Err(Stop::Degree.into()) } else { Ok(()) }
}

/// Generators of Jᵢ^hom outside I^hom + (tᵢ). None for each i is a proof.
pub(crate) fn obstructions<F: Field>(
    algebra: &Algebra<F>,
    i: usize,
    ideals: &dyn Ideals<F>,
    budget: &Budget,
) -> Result<Vec<Obstruction<F>>, Stop> {
    let others: Vec<usize> = (0..algebra.valuations.len()).filter(|&other| other != i).collect();
    evaluate(algebra, ideals.unlifted(algebra, i, &others, budget)?, budget)
}

pub(crate) fn evaluate<F: Field>(
    algebra: &Algebra<F>,
    relations: Vec<Poly<F>>,
    budget: &Budget,
) -> Result<Vec<Obstruction<F>>, Stop> {
    tracing::info!(count = relations.len(), "relations among the initial forms that do not lift");
    let obstruction = |relation| {
        tracing::debug!("{} does not lift", algebra.symbols(0).format(&relation));
        Ok(Obstruction { element: algebra.evaluate(&relation, budget)?, relation })
    };
    relations.into_iter().map(obstruction).collect()
}
