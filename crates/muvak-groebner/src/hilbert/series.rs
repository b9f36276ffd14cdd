//! Hilbert series as rational functions.

use std::collections::BTreeMap;

use muvak_poly::{AbelianGroup, Degree, Grading, Monomial};
use num_bigint::BigInt;
use num_traits::Zero;

use super::pivot::Numerators;

type Numerator = BTreeMap<Degree, BigInt>;

/// A Hilbert series N(t)/∏(1 − tᵈ), graded by an abelian group, with exact coefficients.
///
/// `==` compares rational functions. It needs each d to have infinite order.
#[derive(Clone, Debug)]
pub struct HilbertSeries {
    group: AbelianGroup,
    numerator: Numerator,
    denominator: Vec<Degree>,
}

fn add_shifted(
    group: &AbelianGroup,
    mut sum: Numerator,
    negated: bool,
    shift: &Degree,
    term: &Numerator,
) -> Numerator {
    for (degree, coefficient) in term {
        let entry = sum.entry(group.add(degree, shift)).or_default();
        if negated {
            *entry -= coefficient;
        } else {
            *entry += coefficient;
        }
    }
    sum.retain(|_, coefficient| !coefficient.is_zero());
    sum
}

impl Numerators for Grading {
    type Value = Numerator;

    fn one(&self) -> Numerator {
        [(self.group().zero(), 1.into())].into()
    }

    fn add_shifted(&self, sum: Numerator, negated: bool, monomial: &Monomial, term: &Numerator) -> Numerator {
        add_shifted(self.group(), sum, negated, &self.degree_of_product(monomial), term)
    }
}

impl HilbertSeries {
    /// The series Σ aₖtᵏ / ∏(1 − tᵈ), from the aₖ and the positive d.
    ///
    /// # Panics
    /// If a d is 0 or at least 2^31.
    pub fn univariate(numerator: Vec<BigInt>, denominator: Vec<u32>) -> Self {
        assert!(!denominator.contains(&0), "the denominator's degrees are positive");
        let group = AbelianGroup::free(1);
        let degree = |k: i64| group.element(&[k]).expect("a degree is below 2^31");
        let numerator =
            (0..).zip(numerator).filter(|(_, a)| !a.is_zero()).map(|(k, a)| (degree(k), a)).collect();
        let denominator = denominator.into_iter().map(|d| degree(d.into())).collect();
        Self { group, numerator, denominator }
    }

    pub(super) fn over_variables(grading: &Grading, numerator: Numerator) -> Self {
        Self { group: grading.group().clone(), numerator, denominator: grading.degrees().to_vec() }
    }

    /// The non-zero terms of the numerator, by increasing degree.
    pub fn numerator(&self) -> impl Iterator<Item = (&Degree, &BigInt)> {
        self.numerator.iter()
    }

    /// The degrees d of the factors 1 − tᵈ of the denominator.
    pub fn denominator(&self) -> &[Degree] {
        &self.denominator
    }

    /// The first `count` coefficients of the power series, by the degrees' first coordinate.
    ///
    /// # Panics
    /// If that coordinate is not a positive grading by Z.
    pub fn coefficients(&self, count: usize) -> Vec<BigInt> {
        assert!(self.group.moduli().first() == Some(&0) && self.denominator.iter().all(|d| d[0] > 0));
        let mut series = vec![BigInt::zero(); count];
        for (degree, coefficient) in self.numerator.iter().filter(|(degree, _)| (degree[0] as usize) < count)
        {
            series[degree[0] as usize] += coefficient;
        }
        for step in self.denominator.iter().map(|d| d[0] as usize) {
            for k in step..count {
                let (lower, upper) = series.split_at_mut(k);
                upper[0] += &lower[k - step];
            }
        }
        series
    }

    /// The numerator over the least common multiple of the two denominators.
    fn numerator_beside(&self, other: &Self) -> Numerator {
        let mut unmatched = self.denominator.clone();
        other.denominator.iter().fold(self.numerator.clone(), |numerator, degree| {
            match unmatched.iter().position(|own| own == degree) {
                Some(index) => {
                    unmatched.swap_remove(index);
                    numerator
                }
                None => add_shifted(&self.group, numerator.clone(), true, degree, &numerator),
            }
        })
    }
}

impl PartialEq for HilbertSeries {
    fn eq(&self, other: &Self) -> bool {
        self.group == other.group && self.numerator_beside(other) == other.numerator_beside(self)
    }
}
