//! Yamagishi's algorithm: each valuation alone, and then the first two, the first three, and so on.

use muvak_budget::Budget;
use muvak_field::Field;

use super::driver::{End, extend_until_passed};
use super::muvak;
use crate::BasisError;
use crate::algebra::Algebra;
use crate::ideals::Ideals;

pub(super) fn complete<F: Field>(
    algebra: &mut Algebra<F>,
    ideals: &dyn Ideals<F>,
    budget: &Budget,
) -> Result<End, BasisError> {
    let count = algebra.valuations.len();
    for i in 0..count {
        let span = |_, _, _| tracing::info_span!("alone", valuation = i + 1);
        let test = |algebra: &Algebra<F>, _| {
            Ok(muvak::evaluate(algebra, ideals.unlifted(algebra, i, &[], budget)?, budget)?)
        };
        extend_until_passed(algebra, 1, &span, &test, budget)?;
    }
    for i in 1..count {
        // The pairs take turns: one alone can ask for ever more elements that another would make redundant.
        let span = |_, earlier, _| tracing::info_span!("together", earlier = earlier + 1, valuation = i + 1);
        let test = |algebra: &Algebra<F>, earlier| {
            Ok(muvak::evaluate(algebra, ideals.torsion(algebra, earlier, i, budget)?, budget)?)
        };
        extend_until_passed(algebra, i, &span, &test, budget)?;
    }
    // The criterion confirms the result, and tells whether the degree limit has kept anything out.
    tracing::info_span!("confirm").in_scope(|| muvak::complete(algebra, ideals, budget))
}
