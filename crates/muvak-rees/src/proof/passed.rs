//! The tests passed so far. They stay passed when generators are added.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::checkpoint::Journal;

/// The valuations that passed test (a), and some that passed test (b) together.
type Passed = (Vec<usize>, Vec<usize>);

#[derive(Default)]
pub(crate) struct PassedTests {
    passed: Mutex<Passed>,
    journal: Journal,
}

impl PassedTests {
    pub(crate) fn kept_in(journal: Journal) -> Self {
        Self { passed: Mutex::new(journal.get().unwrap_or_default()), journal }
    }

    fn passed(&self) -> MutexGuard<'_, Passed> {
        self.passed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn is_alone(&self, valuation: usize) -> bool {
        self.passed().0.contains(&valuation)
    }

    /// Returns how many have passed now.
    pub(super) fn note_alone(&self, valuation: usize) -> usize {
        let mut passed = self.passed();
        passed.0.push(valuation);
        self.journal.put(&*passed);
        passed.0.len()
    }

    /// The generators are a basis for these valuations, and so for any of them.
    pub(super) fn together(&self) -> Vec<usize> {
        self.passed().1.clone()
    }

    pub(super) fn note_together(&self, valuations: &[usize]) {
        let mut passed = self.passed();
        if valuations.len() > passed.1.len() {
            passed.1 = valuations.to_vec();
        }
        self.journal.put(&*passed);
    }
}
