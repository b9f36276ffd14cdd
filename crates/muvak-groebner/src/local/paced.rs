//! F4 that pauses between two degrees, when it has had its share of the work.

use muvak_budget::{Budget, Stop};
use muvak_field::Field;

use super::dividend::{product_work, words};
use crate::f4::F4;

/// The work of a degree, beside that on its matrices.
const STEP: u64 = 1 << 11;
/// The work that passes before the first degree. Most small ideals are done by then.
const DELAY: u64 = 1 << 15;

pub(super) struct PacedF4<F: Field> {
    pub(super) f4: F4<F>,
    /// The work by which the last degree has overrun.
    debt: u64,
}

impl<F: Field> PacedF4<F> {
    pub(super) fn new(f4: F4<F>) -> Self {
        Self { f4, debt: DELAY }
    }

    /// Goes on for about so much work, and says whether the basis is complete.
    pub(super) fn run(&mut self, field: &F, work: u64, budget: &Budget) -> Result<bool, Stop> {
        while self.debt < work {
            let Some(degree) = self.f4.next_degree(budget)? else { return Ok(true) };
            let terms = self.f4.step(degree, budget)?;
            let latest = self.f4.basis().latest_coefficients();
            let length = latest.iter().map(|c| words(field, c)).max().unwrap_or(0);
            // In characteristic 0 a matrix is solved modulo primes, lifted and checked.
            let each = if length > 0 { 3 * product_work(length, length) } else { 1 };
            self.debt = self.debt.saturating_add((STEP + terms).saturating_mul(each));
        }
        self.debt -= work;
        Ok(false)
    }
}
