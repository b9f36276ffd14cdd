//! How finely the series tells the pieces apart, and how far it is known. A poor choice costs only time.
//!
//! The work goes by a positive grading. The more its degrees are *spread*, the fewer pieces share one, and the fewer are
//! tried in vain. But the series gets longer. So it is made finer whenever the waste is well above its own cost.

use std::time::Duration;

use super::agenda::LAST_DEGREE;
use super::setting::CompletionSetting;
use crate::interpolation::goal::Goal;

// With these, G(3,3,3) is nearly three times faster than with no spread.
/// At first the degrees are spread by one more for every so many terms of the initial forms,
const TERMS_PER_SPREAD: usize = 150;
/// but by at most this, and not beyond this degree of a variable.
const FIRST_SPREAD: usize = 32;
const FIRST_HIGHEST_DEGREE: u64 = 1 << 11;
/// The series is made finer by this factor, but not beyond this length.
const REFINEMENT: usize = 3;
const LONGEST_FINE_SERIES: usize = 1 << 17;
/// If so many elements are found in this last part of the degrees, more will come.
const MANY_LATE: usize = 16;
const LATE_PART: usize = 16;

pub(super) struct Pace<'a> {
    setting: &'a CompletionSetting<'a>,
    pub(super) goal: Goal<'a>,
    spread: usize,
    /// The series is known up to so many times the highest degree of a variable.
    reach: u64,
    /// Those of the variables.
    degrees: Vec<u64>,
    /// The time spent at this pace on the series, and on pieces that had nothing new.
    pub(super) counting: Duration,
    wasted: Duration,
    /// The number of elements that were found just below the end.
    late: usize,
}

impl<'a> Pace<'a> {
    /// For initial forms with so many `terms` in all.
    pub(super) fn new(setting: &'a CompletionSetting<'a>, goal: Goal<'a>, terms: usize, reach: u64) -> Self {
        let highest = setting.layout.positive_degrees().into_iter().max().unwrap_or(1);
        let spread = (terms / TERMS_PER_SPREAD).min((FIRST_HIGHEST_DEGREE / highest) as usize);
        Self::with(setting, goal, spread.clamp(1, FIRST_SPREAD), reach)
    }

    fn with(setting: &'a CompletionSetting<'a>, goal: Goal<'a>, spread: usize, reach: u64) -> Self {
        let CompletionSetting { layout, order, .. } = setting;
        let degrees = match goal {
            Goal::ByWeight(_) => layout.positive_degrees(),
            Goal::Like(_) => layout.spread_degrees(spread, &[]),
            Goal::Same(_) => layout.spread_degrees(spread, order.rows.first().map_or(&[], |row| row)),
        };
        Self {
            setting,
            goal,
            spread,
            reach,
            degrees,
            counting: Duration::ZERO,
            wasted: Duration::ZERO,
            late: 0,
        }
    }

    pub(super) fn degrees(&self) -> &[u64] {
        &self.degrees
    }

    /// The first degree in which the series is not known.
    pub(super) fn end(&self) -> usize {
        let highest = self.degrees.iter().copied().max().unwrap_or(1);
        highest.saturating_mul(self.reach).saturating_add(1).min(LAST_DEGREE as u64) as usize
    }

    /// So many elements were found in this degree.
    pub(super) fn note(&mut self, degree: u64, found: usize, wasted: Duration) {
        self.wasted += wasted;
        self.late += if degree as usize > self.end() - self.end() / LATE_PART { found } else { 0 };
    }

    /// Whether the basis may well be complete, or the series can go no further.
    pub(super) fn is_quiet(&self) -> bool {
        self.late < MANY_LATE || self.end() == LAST_DEGREE
    }

    /// Whether a better series would be worth its time. One that is known by weight alone cannot be better.
    pub(super) fn is_wasteful(&self) -> bool {
        self.wasted >= self.counting * self.setting.patience && !matches!(self.goal, Goal::ByWeight(_))
    }

    /// With the same reach, unless the series would be too long.
    pub(super) fn finer(&self) -> Option<Self> {
        (self.end() * REFINEMENT <= LONGEST_FINE_SERIES)
            .then(|| Self::with(self.setting, self.goal, self.spread * REFINEMENT, self.reach))
    }

    /// With twice the reach, unless the last degree is reached. Elements get rarer, so the spread is halved.
    pub(super) fn further(&self) -> Option<Self> {
        (self.end() < LAST_DEGREE)
            .then(|| Self::with(self.setting, self.goal, self.spread.div_ceil(2), 2 * self.reach))
    }
}
