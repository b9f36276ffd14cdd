//! The loop that the three algorithms share: test, add what is missing, and test again.

use muvak_budget::{Budget, Proof};
use muvak_field::Field;
use tracing::Span;

use crate::BasisError;
use crate::algebra::{Algebra, Obstruction};

/// How the loop ended, if the budget did not stop it.
pub(super) enum End {
    Passed(Proof),
    /// The tests ask only for elements above the degree limit.
    AboveLimit,
}

/// Gives the obstructions to the test with this index.
type Test<'a, F> = dyn Fn(&Algebra<F>, usize) -> Result<Vec<Obstruction<F>>, BasisError> + 'a;

/// Runs `count` tests in turn, and adds the elements that they ask for, until the same generators have
/// been through them all. Each runs in the `span` of its round, its index and the number of generators.
pub(super) fn extend_until_passed<F: Field>(
    algebra: &mut Algebra<F>,
    count: usize,
    span: &dyn Fn(usize, usize, usize) -> Span,
    test: &Test<F>,
    budget: &Budget,
) -> Result<End, BasisError> {
    // Since the last addition: how many tests have run, and how many of them had no obstruction.
    let (mut step, mut tested, mut passed) = (0, 0, 0);
    while tested < count {
        budget.check()?;
        let _span = span(step / count + 1, step % count, algebra.members.len()).entered();
        let missing = test(algebra, step % count)?;
        (step, tested, passed) = (step + 1, tested + 1, passed + usize::from(missing.is_empty()));
        if algebra.adjoin(missing, budget)? {
            (tested, passed) = (0, 0);
        }
    }
    debug_assert!(passed == count || budget.max_degree().is_some(), "only the limit keeps an element out");
    Ok(if passed == count { End::Passed(Proof::by("no test has an obstruction")) } else { End::AboveLimit })
}
