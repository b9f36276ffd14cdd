//! Yamagishi's algorithm: each valuation alone, and then the first two, the first three, and so on.

use muvak_budget::{Budget, Stop};
use muvak_field::Field;

use super::muvak;
use crate::algebra::Algebra;
use crate::ideals::Ideals;
use crate::{BasisError, Poly};

pub(super) fn complete<F: Field>(
    algebra: &mut Algebra<F>,
    ideals: &dyn Ideals<F>,
    budget: &Budget,
) -> Result<(), BasisError> {
    let count = algebra.valuations.len();
    for i in 0..count {
        let _span = tracing::info_span!("alone", valuation = i + 1).entered();
        exhaust(algebra, |algebra| ideals.unlifted(algebra, i, &[], budget), budget)?;
    }
    for i in 1..count {
        // An addition for one pair can spoil an earlier pair with the same i.
        let mut settled = 0;
        for earlier in (0..i).cycle() {
            let _span = tracing::info_span!("together", earlier = earlier + 1, valuation = i + 1).entered();
            let has_grown = exhaust(algebra, |algebra| ideals.torsion(algebra, earlier, i, budget), budget)?;
            settled = if has_grown { 1 } else { settled + 1 };
            if settled == i {
                break;
            }
        }
    }
    // The criterion confirms the result, and tells whether the degree limit has kept anything out.
    tracing::info_span!("confirm").in_scope(|| muvak::complete(algebra, ideals, budget))
}

/// Adds the images of `relations` until there are none, and says whether there were any.
fn exhaust<F: Field>(
    algebra: &mut Algebra<F>,
    relations: impl Fn(&Algebra<F>) -> Result<Vec<Poly<F>>, Stop>,
    budget: &Budget,
) -> Result<bool, BasisError> {
    let count = algebra.members.len();
    while algebra.adjoin(muvak::evaluate(algebra, relations(algebra)?, budget)?, budget)? {}
    Ok(algebra.members.len() > count)
}
