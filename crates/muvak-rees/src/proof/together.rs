//! Test (b): in the ring built from the first l valuations, each earlier sⱼ is regular modulo sₗ.
//!
//! With sₗ last in the ordering and sⱼ next to last, that holds exactly when sⱼ divides no leading
//! monomial. One basis for each l is needed to go on to the next; the others are computed beside that chain.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::interpolation::{InterpolatedBasis, PieceOrder};
use bitvec::vec::BitVec;

use super::claim::Claim;
use crate::failure::{Failure, Flaw};

/// The l, and how many places before it the j is. Tests count as run in this order.
type Test = (usize, usize);

struct Together<'a> {
    claim: &'a Claim<'a>,
    state: Mutex<State>,
}

struct State {
    /// For each l, the j that are known to pass.
    passed: Vec<BitVec>,
    /// The first failure. Only later tests are skipped for it, so it does not depend on the threads.
    failure: Option<(Test, Failure)>,
}

/// From the relations for the first valuation to those for all. The first `proved` valuations have
/// passed before, and `proved` is raised as far as they pass now.
pub(super) fn prove(
    claim: &Claim,
    first: InterpolatedBasis,
    proved: &mut usize,
) -> Result<InterpolatedBasis, Failure> {
    let count = claim.values.len();
    let passed = (0..count).map(|later| BitVec::repeat(later < *proved, later)).collect();
    let together = &Together { claim, state: Mutex::new(State { passed, failure: None }) };
    let last = rayon::scope_fifo(|scope| {
        (1..count).try_fold(first.homogenize(), |previous, later| {
            let next = together.run(&previous, (later, 1))?;
            let previous = Arc::new(previous);
            for test in (2..=later).map(|gap| (later, gap)).filter(|&test| together.is_open(test)) {
                let previous = previous.clone();
                scope
                    .spawn_fifo(move |_| drop(together.is_open(test).then(|| together.run(&previous, test))));
            }
            Some(next.homogenize())
        })
    });
    let mut state = together.state();
    *proved = state.passed.iter().take_while(|passed| passed.all()).count();
    match state.failure.take() {
        Some((_, failure)) => Err(failure),
        None => Ok(last.expect("the chain ends only at a failure")),
    }
}

impl Together<'_> {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_open(&self, (later, gap): Test) -> bool {
        !self.state().passed[later][later - gap]
    }

    fn run(&self, previous: &InterpolatedBasis, test: Test) -> Option<InterpolatedBasis> {
        let is_first = |state: &State| state.failure.as_ref().is_none_or(|(first, _)| test < *first);
        if !is_first(&self.state()) {
            return None;
        }
        let (claim, later, earlier) = (self.claim, test.0, test.0 - test.1);
        let count = claim.generators.grading().degrees().len();
        let order = PieceOrder::default()
            .then_lowest(claim.values[later].clone())
            .then_lowest(claim.values[earlier].clone());
        let result =
            claim.generators.reorder(previous, &order.expecting_regular(count + earlier), claim.budget);
        let mut state = self.state();
        match &result {
            // A basis with sₗ last vouches for every sⱼ that it does not involve.
            Ok(basis) => state.passed[later] |= basis.free_variables()[count..].iter().collect::<BitVec>(),
            Err(error) if is_first(&state) => {
                state.failure = Some((
                    test,
                    Failure::of(*error, |degree| Flaw::ValuationsTogether { earlier, later, degree }),
                ));
            }
            Err(_) => {}
        }
        result.ok()
    }
}
