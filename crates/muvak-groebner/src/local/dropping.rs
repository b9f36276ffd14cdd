//! The search for terms that lie in the ideal, and so can be dropped: those in a
//! [closed ideal](super::closure), and those from the *corner* on, a degree that the leading ideal fills.

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_poly::Monomial;
use num_traits::Zero;

use super::closure::{Closure, Staircase};
use super::division::Division;
use crate::hilbert::{integer_grading, series_of_quotient};
use crate::pairs::LeadingMonomials;

/// No corner is looked for beyond this degree.
const MAX_CORNER: u64 = 1 << 16;
/// The work that passes before the first search for a closed ideal.
const FIRST_SEARCH: u64 = 1 << 11;
/// The work that a search may take, however little the divisions have taken.
const SHORT_SEARCH: u64 = 1 << 15;

/// When to search for a closed ideal, so that searches take at most a third of the work.
pub(super) struct Schedule {
    due: u64,
    /// The number of elements at the last search that came to its end.
    elements: usize,
}

impl Schedule {
    pub(super) fn new() -> Self {
        Self { due: FIRST_SEARCH, elements: 0 }
    }

    /// Searches if it is time, and says whether more is dropped now.
    pub(super) fn poll<F: Field>(
        &mut self,
        division: &mut Division<F>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let (before, elements) = (division.work, division.masks().len());
        if before < self.due || self.elements == elements {
            return Ok(false);
        }
        let closed = division.closed_ideal(SHORT_SEARCH.max(before / 2), budget)?;
        self.due = division.work + 2 * (division.work - before);
        let Some(closed) = closed else { return Ok(false) };
        self.elements = elements;
        let has_grown = closed.generators().any(|monomial| !division.monomials.dropped().contains(monomial));
        if has_grown {
            division.drop_terms(closed, division.monomials.corner());
        }
        Ok(has_grown)
    }
}

impl<F: Field> Division<F> {
    /// If the ordering prefers low degrees, the ideal holds the monomials of a degree that the leading
    /// ideal fills. Says whether the corner has moved.
    pub(super) fn find_corner(&mut self, budget: &Budget) -> Result<bool, Stop> {
        let packing = self.packing();
        if !packing.order().prefers_low_degree() {
            return Ok(false);
        }
        let leading: Vec<_> =
            self.minimal().map(|k| Monomial::from_exponents(&packing.unpack(self.leading(k)))).collect();
        let powers: Vec<u64> =
            leading.iter().filter(|m| m.factors().len() == 1).map(Monomial::degree).collect();
        let top = powers.iter().sum::<u64>();
        if powers.len() < self.ring.variable_count() || top >= MAX_CORNER {
            return Ok(false);
        }
        let series = series_of_quotient(&integer_grading(&self.monomials.weights)?, leading, budget)?;
        let corner = series.coefficients(top as usize + 1).iter().position(Zero::is_zero);
        let corner = corner.map(|corner| corner as u64).filter(|&corner| corner < self.monomials.corner());
        Ok(corner.inspect(|&corner| self.drop_terms(self.monomials.dropped().clone(), corner)).is_some())
    }

    /// A closed ideal for the basis, unless it takes more work than `limit`.
    pub(super) fn closed_ideal(&mut self, limit: u64, budget: &Budget) -> Result<Option<Staircase>, Stop> {
        let mut supports = Vec::new();
        for element in 0..self.masks().len() as u32 {
            budget.check()?;
            supports.push(self.support(element));
        }
        let mut closure = Closure::new(&supports, self.monomials.dropped(), self.monomials.corner());
        let closed = closure.find(limit, budget);
        self.work += closure.work;
        closed
    }
}
