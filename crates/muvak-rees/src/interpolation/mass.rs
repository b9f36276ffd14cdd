//! The value of a Hilbert series at t = 1/2.
//!
//! If one series is at least another in every coefficient, their difference is a convergent sum of
//! non-negative terms, so the two are the same rational function exactly when these values agree.
//! That takes only shifts and sums of integers, where the numerators would be long polynomials.

use muvak_budget::{Budget, Stop};
use muvak_field::BigInt;
use muvak_groebner::HilbertSeries;
use muvak_groebner::numerators::{Numerators, numerator};
use muvak_poly::Monomial;

/// A series' exact value at 1/2, as a fraction that is not in lowest terms.
#[derive(Clone, Debug)]
pub(crate) struct Mass {
    numerator: BigInt,
    denominator: BigInt,
}

/// Positive weights, which send a monomial to 2^−weight. A value (a, k) is a/2ᵏ.
struct Halving<'a>(&'a [i64]);

impl Numerators for Halving<'_> {
    type Value = (BigInt, i64);

    fn one(&self) -> Self::Value {
        (1.into(), 0)
    }

    fn add_shifted(
        &self,
        sum: Self::Value,
        negated: bool,
        monomial: &Monomial,
        term: &Self::Value,
    ) -> Self::Value {
        let shift = term.1 + monomial.weight(self.0);
        let scale = sum.1.max(shift);
        let (a, b) = (sum.0 << (scale - sum.1), &term.0 << (scale - shift));
        (if negated { a - b } else { a + b }, scale)
    }
}

impl Mass {
    /// For the quotient by the ideal with these minimal generators, with positive weights.
    pub(crate) fn of_quotient(
        generators: Vec<Monomial>,
        weights: &[i64],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (top, scale) = numerator(&Halving(weights), generators, budget)?;
        Ok(Self::new(top, scale, weights))
    }

    /// By the degrees' first coordinate.
    pub(crate) fn of_series(series: &HilbertSeries) -> Self {
        let scale = series.numerator().map(|(degree, _)| degree[0]).max().unwrap_or(0);
        let top = series.numerator().map(|(degree, a)| a << (scale - degree[0])).sum();
        Self::new(top, scale, &series.denominator().iter().map(|d| d[0]).collect::<Vec<_>>())
    }

    /// top/2^scale over ∏(1 − 2^−w).
    pub(super) fn new(top: BigInt, scale: i64, weights: &[i64]) -> Self {
        let denominator = weights.iter().fold(BigInt::from(1), |product, &w| (&product << w) - product);
        let shift = weights.iter().sum::<i64>() - scale;
        Self { numerator: top << shift.max(0), denominator: denominator << (-shift).max(0) }
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        Self {
            numerator: &self.numerator * &other.denominator + &other.numerator * &self.denominator,
            denominator: &self.denominator * &other.denominator,
        }
    }

    pub(crate) fn times(&self, factor: usize) -> Self {
        Self { numerator: &self.numerator * factor, denominator: self.denominator.clone() }
    }
}

impl PartialEq for Mass {
    fn eq(&self, other: &Self) -> bool {
        &self.numerator * &other.denominator == &other.numerator * &self.denominator
    }
}
