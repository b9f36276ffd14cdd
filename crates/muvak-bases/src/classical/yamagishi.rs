//! Yamagishi's algorithm: each valuation alone, and then the first two, the first three, and so on.

use muvak_budget::Budget;
use muvak_field::Field;

use super::muvak;
use crate::BasisError;
use crate::algebra::Algebra;
use crate::ideals::Ideals;

pub(super) fn complete<F: Field>(
    algebra: &mut Algebra<F>,
    ideals: &dyn Ideals<F>,
    budget: &Budget,
) -> Result<(), BasisError> {
    let count = algebra.valuations.len();
    let adjoin = |algebra: &mut Algebra<F>, relations| {
        algebra.adjoin(muvak::evaluate(algebra, relations, budget)?, budget)
    };
    for i in 0..count {
        let _span = tracing::info_span!("alone", valuation = i + 1).entered();
        while let relations = ideals.unlifted(algebra, i, &[], budget)?
            && adjoin(algebra, relations)?
        {}
    }
    for i in 1..count {
        // The pairs take turns: one alone can ask for ever more elements that another would make redundant.
        let mut settled = 0;
        for earlier in (0..i).cycle() {
            let _span = tracing::info_span!("together", earlier = earlier + 1, valuation = i + 1).entered();
            let relations = ideals.torsion(algebra, earlier, i, budget)?;
            settled = if adjoin(algebra, relations)? { 0 } else { settled + 1 };
            if settled == i {
                break;
            }
        }
    }
    // The criterion confirms the result, and tells whether the degree limit has kept anything out.
    tracing::info_span!("confirm").in_scope(|| muvak::complete(algebra, ideals, budget))
}
