//! The one linear program: is a column a non-negative combination of the others?
//!
//! Row operations keep every linear relation among the columns. In each row one *basic* column is
//! positive, and is 0 in all other rows. So a column without negative entries is a non-negative
//! combination of the basic ones. And a row in which only one column is negative is a linear form
//! that separates this column from all others. The dual simplex method pivots until it sees one or
//! the other. Taking the least index at each choice (Bland's rule) keeps it from cycling.

use muvak_budget::{Budget, Stop};

use crate::number::{Number, eliminate, negate, widen};

/// Pivots between two readings of the clock.
const PIVOTS_PER_POLL: u32 = 32;
const GREEDY_PIVOTS_PER_ROW: usize = 4;

pub(crate) struct Tableau<'a, N> {
    entries: Vec<N>,
    stride: usize,
    /// The columns in use.
    width: usize,
    /// The basic column of each row, unless the row is 0 in all columns that may be basic.
    basic: Vec<Option<usize>>,
    pivots: u32,
    budget: &'a Budget,
}

impl<'a, N: Number> Tableau<'a, N> {
    /// Makes the leftmost independent columns among the first `eligible` basic.
    pub(crate) fn new(
        (height, width): (usize, usize),
        eligible: usize,
        entry: impl Fn(usize, usize) -> i64,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let mut words = Vec::with_capacity(height * width);
        (0..height).for_each(|i| words.extend((0..width).map(|j| entry(i, j))));
        let mut tableau = Self {
            entries: widen(words)?,
            stride: width,
            width,
            basic: vec![None; height],
            pivots: 0,
            budget,
        };
        for i in 0..height {
            if let Some(j) = tableau.row(i)[..eligible].iter().position(|a| !a.is_zero()) {
                tableau.pivot(i, j)?;
            }
        }
        Ok(tableau)
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn basic(&self) -> &[Option<usize>] {
        &self.basic
    }

    #[inline]
    pub(crate) fn row(&self, i: usize) -> &[N] {
        &self.entries[i * self.stride..][..self.width]
    }

    /// Makes column j the basic one of row i.
    pub(crate) fn pivot(&mut self, i: usize, j: usize) -> Result<(), Stop> {
        self.pivots = self.pivots.wrapping_add(1);
        if self.pivots.is_multiple_of(PIVOTS_PER_POLL) {
            self.budget.check()?;
        }
        let (above, rest) = self.entries.split_at_mut(i * self.stride);
        let (source, below) = rest.split_at_mut(self.stride);
        let source = &mut source[..self.width];
        if source[j].is_negative() {
            negate(source);
        }
        for row in above.chunks_exact_mut(self.stride).chain(below.chunks_exact_mut(self.stride)) {
            if !row[j].is_zero() {
                let excess = row[j].clone();
                eliminate(&mut row[..self.width], &source[j], source, &excess)?;
            }
        }
        self.basic[i] = Some(j);
        Ok(())
    }

    /// Writes `target`, which is not basic, as a non-negative combination of the other columns among
    /// the first `eligible`. If that is impossible, returns a row that is negative in `target` and
    /// in none of those.
    pub(crate) fn separate(&mut self, target: usize, eligible: usize) -> Result<Option<usize>, Stop> {
        let rows = 0..self.basic.len();
        if let Some(i) = rows.clone().find(|&i| self.basic[i].is_none() && !self.row(i)[target].is_zero()) {
            if self.row(i)[target].is_positive() {
                negate(&mut self.entries[i * self.stride..][..self.width]);
            }
            return Ok(Some(i));
        }
        loop {
            let mut step = None;
            for i in rows.clone().filter(|&i| self.row(i)[target].is_negative()) {
                let row = self.row(i);
                let Some(j) = (0..eligible).find(|&j| j != target && row[j].is_negative()) else {
                    return Ok(Some(i));
                };
                step = step.into_iter().chain([(self.basic[i], i, j)]).min();
            }
            let Some((_, i, j)) = step else { return Ok(None) };
            self.pivot(i, j)?;
        }
    }

    /// Pivots greedily towards the answer of [`separate`](Self::separate), which mostly leaves it nothing to do.
    ///
    /// Each step takes the row with the fewest negative entries, and its most negative one. This may
    /// cycle, so the number of steps is bounded.
    pub(crate) fn approach(&mut self, target: usize) -> Result<(), Stop> {
        for _ in 0..GREEDY_PIVOTS_PER_ROW * self.basic.len() {
            let negative = (0..self.basic.len()).filter(|&i| self.row(i)[target].is_negative());
            let obstacles = |i: usize| self.row(i).iter().filter(|a| a.is_negative()).count();
            let Some((2.., i)) = negative.map(|i| (obstacles(i), i)).min() else { break };
            let row = self.row(i);
            let j = (0..self.width).filter(|&j| j != target).min_by_key(|&j| &row[j]);
            self.pivot(i, j.expect("the row has two negative entries"))?;
        }
        Ok(())
    }

    /// Drops a column that is not basic, and moves the last one to its place.
    pub(crate) fn swap_remove(&mut self, column: usize) {
        self.width -= 1;
        for (row, basic) in self.entries.chunks_exact_mut(self.stride).zip(&mut self.basic) {
            debug_assert_ne!(*basic, Some(column));
            row.swap(column, self.width);
            if *basic == Some(self.width) {
                *basic = Some(column);
            }
        }
    }
}
