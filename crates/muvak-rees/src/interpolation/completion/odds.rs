//! Learning which pieces are likely to have a new element. The pairs of a few early elements give most of them.

use super::agenda::Pending;

/// An element that has had no pair counts as having had so many, with so many successes.
const PRIOR: [f32; 2] = [2.0, 0.02];

/// For each element, the number of its pairs with later ones, and of those whose piece had something new.
#[derive(Default)]
pub(super) struct Odds(Vec<[f32; 2]>);

impl Odds {
    /// A form is likelier than any pair.
    pub(super) fn of(&self, task: Pending) -> f32 {
        let Pending::Pair(old, _) = task else { return f32::INFINITY };
        let [pairs, successes] = self.0.get(old as usize).unwrap_or(&PRIOR);
        successes / pairs
    }

    pub(super) fn note(&mut self, task: Pending, is_success: bool) {
        if let Pending::Pair(old, _) = task {
            self.0.resize(self.0.len().max(old as usize + 1), PRIOR);
            let [pairs, successes] = &mut self.0[old as usize];
            (*pairs, *successes) = (*pairs + 1.0, *successes + f32::from(is_success));
        }
    }
}
