//! Traverso's use of a known Hilbert series: it says which pieces lack leading monomials, and how many.

use std::collections::BTreeMap;

use muvak_budget::{Budget, Stop};
use muvak_poly::{Degree, Grading, Monomial};
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use crate::HilbertSeries;
use crate::hilbert::series_of_quotient;

type Numerator = BTreeMap<Degree, BigInt>;

/// The series of the quotient by the leading monomials found so far, less the one to be reached.
///
/// Only the numerator over a common denominator is kept. The denominator starts with 1, so that the
/// lowest terms of the numerator are those of the series.
#[derive(Clone, Debug)]
pub(super) struct Deficit {
    grading: Grading,
    numerator: Numerator,
    goal: Numerator,
    /// The factors 1 − tᵈ of the common denominator that belong to no variable.
    foreign: Vec<Degree>,
}

impl Deficit {
    /// The deficit of the zero ideal. The first coordinate of `grading` is positive.
    pub(super) fn new(grading: &Grading, goal: &HilbertSeries) -> Self {
        let mut foreign = goal.denominator().to_vec();
        let mut lacking = grading.degrees().to_vec();
        lacking.retain(|d| {
            foreign.iter().position(|other| other == d).map(|k| foreign.swap_remove(k)).is_none()
        });
        let mut deficit =
            Self { grading: grading.clone(), numerator: Numerator::new(), goal: Numerator::new(), foreign };
        deficit.goal = deficit.times(terms(goal), &lacking);
        deficit.set([(grading.group().zero(), 1.into())].into());
        deficit
    }

    fn set(&mut self, numerator: Numerator) {
        self.numerator = self.times(numerator, &self.foreign);
        subtract_shifted(&self.grading, &mut self.numerator, &self.grading.group().zero(), &self.goal);
    }

    /// Starts again from the minimal generators of the leading ideal.
    pub(super) fn recount(&mut self, leading: &[Vec<u32>], budget: &Budget) -> Result<(), Stop> {
        let leading = leading.iter().map(|exponents| Monomial::from_exponents(exponents)).collect();
        self.set(terms(&series_of_quotient(&self.grading, leading, budget)?));
        Ok(())
    }

    fn times(&self, numerator: Numerator, factors: &[Degree]) -> Numerator {
        factors.iter().fold(numerator, |numerator, degree| {
            let mut product = numerator.clone();
            subtract_shifted(&self.grading, &mut product, degree, &numerator);
            product
        })
    }

    /// Accounts for a new leading monomial m, by N(L + m) = N(L) − m·N(L : m).
    pub(super) fn add(
        &mut self,
        monomial: &[u32],
        colon: Vec<Monomial>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let degree = self.grading.degree_of_monomial(monomial);
        let series = series_of_quotient(&self.grading, colon, budget)?;
        let term = self.times(terms(&series), &self.foreign);
        subtract_shifted(&self.grading, &mut self.numerator, &degree, &term);
        Ok(())
    }

    /// The least weight in which a leading monomial is missing.
    pub(super) fn next_degree(&self) -> Option<u64> {
        self.numerator.keys().next().map(|degree| degree[0].max(0).cast_unsigned())
    }

    /// How many leading monomials are missing in this weight, which is the next.
    pub(super) fn missing_in(&self, weight: u64) -> usize {
        let pieces = self.numerator.iter().take_while(|(degree, _)| degree[0].cast_unsigned() == weight);
        pieces.map(|(_, count)| count.to_usize().unwrap_or(usize::MAX)).fold(0, usize::saturating_add)
    }

    /// The degree of a monomial of the next weight, and how many leading monomials are missing there.
    pub(super) fn missing(&self, exponents: &[u32]) -> (Degree, usize) {
        let degree = self.grading.degree_of_monomial(exponents);
        let count = self.numerator.get(&degree).map_or(0, |count| count.to_usize().unwrap_or(usize::MAX));
        (degree, count)
    }
}

fn terms(series: &HilbertSeries) -> Numerator {
    series.numerator().map(|(degree, a)| (degree.clone(), a.clone())).collect()
}

fn subtract_shifted(grading: &Grading, sum: &mut Numerator, shift: &Degree, term: &Numerator) {
    for (degree, coefficient) in term {
        let degree = grading.group().add(degree, shift);
        let entry = sum.entry(degree.clone()).or_default();
        *entry -= coefficient;
        if entry.is_zero() {
            sum.remove(&degree);
        }
    }
}
