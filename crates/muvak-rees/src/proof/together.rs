//! Test (b): in the ring built from the valuations 1, …, j and a later one l, sⱼ is regular modulo sₗ.
//!
//! Take these for j = 1, …, l − 1 in turn. Each says that the ring modulo sₗ loses nothing when sⱼ is
//! inverted, which gives the ring before it. So in the end it lies in the ring that test (a) is about.
//!
//! With sₗ last in the ordering and sⱼ next to last, sⱼ is regular exactly when it divides no leading
//! monomial. The bases with j = l − 1 are a chain that leads to the relations of R′. Each of the
//! others starts from a link of that chain, and is computed beside it.
//!
//! The valuations are numbered by their place in the sequence that a [`Plan`] gives. A test passes if the generators
//! are a basis for its valuations, so a whole proof for those, in a better sequence, can replace it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use muvak_budget::Stop;

use super::claim::{ModularClaim, Report};
use super::passed::PassedTests;
use super::plan::Plan;
use crate::checkpoint::Journal;
use crate::failure::{Failure, Flaw};
use crate::interpolation::{InterpolatedBasis, PieceOrder};

/// Tests count as run in the order of their fields.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Test {
    later: usize,
    earlier: usize,
}

struct Together<'a> {
    claim: &'a ModularClaim<'a>,
    plan: &'a Plan,
    /// The valuation at each place, and its values.
    sequence: &'a [usize],
    values: Vec<&'a [i64]>,
    journal: Journal,
    state: Mutex<State>,
}

struct State {
    /// For each l, whether each j is known to pass.
    passed: Vec<Vec<bool>>,
    /// The failure to [`Report`].
    failure: Option<(Test, Failure)>,
}

/// From the relations for the first valuation to those for all. What passes is added to `before`.
pub(super) fn prove(
    claim: &ModularClaim,
    plan: &Plan,
    sequence: &[usize],
    first: InterpolatedBasis,
    before: &PassedTests,
) -> Result<InterpolatedBasis, Failure> {
    tracing::debug!(?sequence, "valuations");
    let (count, budget) = (sequence.len(), &claim.budget.nested());
    let claim = &ModularClaim { budget, ..*claim };
    let (proved, journal) = (before.together(), claim.generators.journal().within(&("pairs", sequence)));
    let is_known = |later: usize, earlier: usize| {
        sequence[..=earlier].iter().chain([&sequence[later]]).all(|valuation| proved.contains(valuation))
    };
    let known = || (0..count).map(|later| (0..later).map(|j| is_known(later, j)).collect()).collect();
    let state = Mutex::new(State { passed: journal.get().unwrap_or_else(known), failure: None });
    let values = sequence.iter().map(|&valuation| &claim.values[valuation][..]).collect();
    let together = &Together { claim, plan, sequence, values, journal, state };
    let last = rayon::scope_fifo(|scope| {
        (0..count - 1).try_fold(first.homogenize(), |link, earlier| {
            let link = Arc::new(link);
            for test in (earlier + 2..count).map(|later| Test { later, earlier }) {
                let link = link.clone();
                scope.spawn_fifo(move |_| together.run_beside(&link, test));
            }
            together.next_link(&link, earlier)
        })
    });
    let mut state = together.state();
    before.note_together(&sequence[..state.passed.iter().take_while(|row| !row.contains(&false)).count()]);
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_by_key(|&place| sequence[place]);
    match state.failure.take() {
        Some((_, failure)) => Err(failure),
        None => Ok(last.expect("the chain ends only at a failure").renumbered(&places)),
    }
}

impl Together<'_> {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn run_beside(&self, link: &InterpolatedBasis, test: Test) {
        let Test { later, earlier } = test;
        if self.state().passed[later][earlier] || !self.state().counts(test) {
            return;
        }
        let Some(detour) = self.plan.detour(&[&self.sequence[..=earlier], &[self.sequence[later]]].concat())
        else {
            return drop(self.run(link, test));
        };
        let first = self.claim.first_basis(Some(detour[0]));
        match first.and_then(|first| prove(self.claim, self.plan, &detour, first, &PassedTests::default())) {
            Ok(_) => self.note_passed(later, &vec![true; earlier + 1]),
            Err(failure) => self.note_failure(test, failure),
        }
    }

    /// Each link but the last is kept in the journal.
    fn next_link(&self, link: &InterpolatedBasis, earlier: usize) -> Option<InterpolatedBasis> {
        let (later, kept) = (earlier + 1, self.journal.within(&earlier));
        if let Some(stored) = kept.get() {
            return Some(link.next_link(self.values[later].to_vec(), stored));
        }
        let next = self.run(link, Test { later, earlier })?.homogenize();
        // A principal ideal goes from link to link at no cost, by its one relation.
        if later + 1 < self.values.len() && next.leading_monomials().len() > 1 {
            kept.put_with(|| next.stored());
        }
        Some(next)
    }

    /// `link` has the relations for the valuations up to the earlier one.
    fn run(&self, link: &InterpolatedBasis, test: Test) -> Option<InterpolatedBasis> {
        if !self.state().counts(test) {
            return None;
        }
        let (claim, Test { later, earlier }) = (self.claim, test);
        let count = claim.generators.grading().degrees().len();
        // Among the rest, the lowest power of the s leads, which keeps most of them out of the leading monomials.
        let in_all = (0..count).map(|j| self.values[..=earlier].iter().map(|row| row[j]).sum()).collect();
        let rows = [self.values[later].to_vec(), self.values[earlier].to_vec(), in_all];
        let order = rows.into_iter().fold(PieceOrder::default(), PieceOrder::then_lowest);
        let result = claim.generators.reorder(link, &order.expecting_regular(count + earlier), claim.budget);
        match &result {
            // A basis with sₗ last vouches for every sⱼ that it does not involve.
            Ok(basis) => self.note_passed(later, &basis.free_variables()[count..]),
            Err(error) => {
                let (a, b) = (self.sequence[earlier], self.sequence[later]);
                let flaw = |degree| Flaw::ValuationsTogether { earlier: a.min(b), later: a.max(b), degree };
                self.note_failure(test, Failure::of(*error, flaw));
            }
        }
        result.ok()
    }

    fn note_passed(&self, later: usize, passes: &[bool]) {
        let mut state = self.state();
        state.passed[later].iter_mut().zip(passes).for_each(|(passed, passes)| *passed |= passes);
        self.journal.put(&state.passed);
        let all = || state.passed.iter().flatten();
        if self.sequence.len() == self.claim.values.len() {
            tracing::info!("{} of {} pairs passed", all().filter(|&&passed| passed).count(), all().count());
        }
    }

    fn note_failure(&self, test: Test, failure: Failure) {
        let mut state = self.state();
        if self.claim.report == Report::Soonest {
            state.failure.get_or_insert((test, failure));
            self.claim.budget.interrupt(Stop::Interrupted);
        } else if state.counts(test) {
            state.failure = Some((test, failure));
        }
    }
}

impl State {
    /// Whether no earlier test has failed.
    fn counts(&self, test: Test) -> bool {
        self.failure.as_ref().is_none_or(|(first, _)| test < *first)
    }
}
