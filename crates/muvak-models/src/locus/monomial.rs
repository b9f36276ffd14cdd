//! Monomials that list only the variables they hold, so that unknowns can come and go.

use std::cmp::Ordering;

use muvak_budget::Stop;
use smallvec::SmallVec;

use crate::ring::Factor;

type Factors = SmallVec<[Factor; 4]>;

/// Ordered by degree, and then reverse lexicographically.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Monomial {
    /// No exponent can overflow unless this does.
    degree: u32,
    /// By increasing variable, with no exponent 0.
    factors: Factors,
}

impl Monomial {
    /// The product of powers of increasing variables.
    pub(crate) fn new(factors: impl Iterator<Item = Factor>) -> Result<Self, Stop> {
        let factors: Factors = factors.filter(|x| x.exponent > 0).collect();
        let degree = factors.iter().try_fold(0u32, |sum, x| sum.checked_add(x.exponent));
        Ok(Self { degree: degree.ok_or(Stop::Overflow)?, factors })
    }

    pub(super) fn variable(variable: u32) -> Self {
        Self { degree: 1, factors: SmallVec::from_slice(&[Factor { variable, exponent: 1 }]) }
    }

    pub(super) fn degree(&self) -> u32 {
        self.degree
    }

    pub(super) fn factors(&self) -> &[Factor] {
        &self.factors
    }

    pub(super) fn exponent(&self, variable: u32) -> u32 {
        self.factors.iter().find(|x| x.variable == variable).map_or(0, |x| x.exponent)
    }

    pub(super) fn divides(&self, other: &Self) -> bool {
        self.degree <= other.degree && self.factors.iter().all(|x| x.exponent <= other.exponent(x.variable))
    }

    pub(super) fn times(&self, other: &Self) -> Result<Self, Stop> {
        let degree = self.degree.checked_add(other.degree).ok_or(Stop::Overflow)?;
        let mut factors = self.factors.clone();
        for x in &other.factors {
            match factors.binary_search_by_key(&x.variable, |y| y.variable) {
                Ok(place) => factors[place].exponent += x.exponent,
                Err(place) => factors.insert(place, *x),
            }
        }
        Ok(Self { degree, factors })
    }

    /// Lowers each exponent to the one that `exponent` gives for its factor, unless that is higher.
    pub(super) fn lowered(&self, exponent: impl Fn(Factor) -> u32) -> Self {
        let lower = |x: &Factor| Factor { exponent: exponent(*x).min(x.exponent), ..*x };
        let factors: Factors = self.factors.iter().map(lower).filter(|x| x.exponent > 0).collect();
        Self { degree: factors.iter().map(|x| x.exponent).sum(), factors }
    }

    /// The quotient by the greatest common divisor.
    pub(super) fn over(&self, other: &Self) -> Self {
        self.lowered(|x| x.exponent.saturating_sub(other.exponent(x.variable)))
    }

    pub(super) fn lcm(&self, other: &Self) -> Result<Self, Stop> {
        self.times(&other.over(self))
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |x: &Factor| (x.variable, x.exponent);
        let from_last = || other.factors.iter().rev().map(key).cmp(self.factors.iter().rev().map(key));
        self.degree.cmp(&other.degree).then_with(from_last)
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
