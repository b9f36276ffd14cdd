//! Two ways to look at a Hilbert series in one variable t: its low terms guide, and its value at 1/2 proves.

use muvak_field::BigInt;
use muvak_groebner::HilbertSeries;

/// A ring that series map into.
pub(super) trait SeriesImage: Clone + Send + Sync {
    /// What stands for a variable: its degree, at least.
    type Step: Copy + Sync;

    /// What stands for the monomial 1.
    const ONE: Self::Step;

    /// 0.
    fn zero(&self) -> Self;

    /// Whether it is known at a glance to be 0.
    fn is_void(&self) -> bool;

    /// The memory that it takes.
    fn bytes(&self) -> usize;

    /// The quotient by 1 − `step`.
    fn geometric(&self, step: Self::Step) -> Self;

    /// self ± `step`^`power` · other.
    fn add_shifted(&mut self, other: &Self, step: Self::Step, power: u32, negated: bool);

    /// `step`·self.
    fn shifted(&self, step: Self::Step) -> Self {
        let mut product = self.zero();
        product.add_shifted(self, step, 1, false);
        product
    }

    /// self ± other.
    fn add(&mut self, other: &Self, negated: bool) {
        self.add_shifted(other, Self::ONE, 0, negated);
    }

    /// The series modulo a regular sequence.
    fn modulo_regular(self, steps: &[Self::Step]) -> Self {
        steps.iter().fold(self, |mut series, &step| {
            series.add_shifted(&series.clone(), step, 1, true);
            series
        })
    }
}

/// Of two lists of coefficients that end at one degree, the parts that meet when the second is shifted up.
/// The first grows at its low end as needed.
pub(super) fn overlap<'a, T: Copy + Default>(
    own: &'a mut Vec<T>,
    other: &'a [T],
    shift: u64,
) -> (&'a mut [T], &'a [T]) {
    let length = other.len().saturating_sub(usize::try_from(shift).unwrap_or(usize::MAX));
    if let Some(more @ 1..) = length.checked_sub(own.len()) {
        let mut longer = vec![T::default(); length];
        longer[more..].copy_from_slice(own);
        *own = longer;
    }
    let start = own.len() - length;
    (&mut own[start..], &other[..length])
}

/// The coefficients below some degree, modulo 2^16. They wrap, so they can guide a search but prove nothing.
#[derive(Clone, Debug)]
pub(super) struct LowTerms {
    /// The first degree that is not kept.
    end: usize,
    /// Those just below `end`. Lower ones are 0.
    coefficients: Vec<u16>,
}

impl LowTerms {
    /// t^`degree`.
    pub(super) fn power(degree: usize, end: usize) -> Self {
        Self { end, coefficients: (degree..end).map(|k| u16::from(k == degree)).collect() }
    }

    pub(super) fn of(series: &HilbertSeries, end: usize) -> Self {
        let low = |a: &BigInt| a.iter_u32_digits().next().unwrap_or(0) as u16;
        Self { end, coefficients: series.coefficients(end).iter().map(low).collect() }
    }

    pub(super) fn end(&self) -> usize {
        self.end
    }

    /// The lowest term, as its degree and coefficient.
    pub(super) fn lowest(&self) -> Option<(usize, usize)> {
        let place = self.coefficients.iter().position(|&c| c != 0)?;
        Some((self.end - self.coefficients.len() + place, self.coefficients[place].into()))
    }
}

impl SeriesImage for LowTerms {
    type Step = u64;
    const ONE: u64 = 0;

    fn zero(&self) -> Self {
        Self { end: self.end, coefficients: Vec::new() }
    }

    fn is_void(&self) -> bool {
        self.coefficients.is_empty()
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.coefficients[..])
    }

    fn geometric(&self, degree: u64) -> Self {
        let mut quotient = self.clone();
        let mut blocks = quotient.coefficients.chunks_mut(usize::try_from(degree).unwrap_or(usize::MAX));
        let mut before = blocks.next().unwrap_or_default();
        for block in blocks {
            block.iter_mut().zip(&*before).for_each(|(a, b)| *a = a.wrapping_add(*b));
            before = block;
        }
        quotient
    }

    fn add_shifted(&mut self, other: &Self, degree: u64, power: u32, negated: bool) {
        debug_assert_eq!(self.end, other.end);
        let (own, other) = overlap(&mut self.coefficients, &other.coefficients, degree * u64::from(power));
        let pairs = own.iter_mut().zip(other);
        if negated {
            pairs.for_each(|(a, b)| *a = a.wrapping_sub(*b));
        } else {
            pairs.for_each(|(a, b)| *a = a.wrapping_add(*b));
        }
    }
}

/// A series' exact value at t = 1/2, times a fixed number: `numerator`/2^`exponent`.
#[derive(Clone, Debug)]
pub(super) struct Dyadic {
    numerator: BigInt,
    exponent: i64,
}

impl SeriesImage for Dyadic {
    type Step = u64;
    const ONE: u64 = 0;

    fn zero(&self) -> Self {
        Self { numerator: BigInt::ZERO, exponent: self.exponent }
    }

    fn is_void(&self) -> bool {
        self.numerator == BigInt::ZERO
    }

    fn bytes(&self) -> usize {
        self.numerator.bits() as usize / 8
    }

    /// The fixed number must have provided for the division.
    fn geometric(&self, degree: u64) -> Self {
        let divisor = (BigInt::from(1) << degree) - 1;
        debug_assert!(&self.numerator % &divisor == BigInt::ZERO);
        Self { numerator: &self.numerator / divisor, exponent: self.exponent - degree as i64 }
    }

    fn add_shifted(&mut self, other: &Self, degree: u64, power: u32, negated: bool) {
        if other.is_void() {
            return;
        }
        let exponent = other.exponent + (degree * u64::from(power)) as i64;
        if self.is_void() || exponent > self.exponent {
            self.numerator <<= (exponent - self.exponent).max(0);
            self.exponent = exponent;
        }
        let term = &other.numerator << (self.exponent - exponent);
        if negated { self.numerator -= term } else { self.numerator += term }
    }
}

/// A series' exact value at t = 1/2, as a fraction that is not in lowest terms.
///
/// If one series is at least another in every coefficient, their difference is a convergent sum of
/// non-negative terms. So the two are the same rational function exactly when these values agree.
#[derive(Clone, Debug)]
pub(super) struct ValueAtHalf {
    numerator: Dyadic,
    denominator: BigInt,
}

impl ValueAtHalf {
    /// The value of the series that `compute` makes from 1, dividing by 1 − tᵈ at most once for each of `degrees`.
    pub(super) fn compute<E>(
        degrees: impl Iterator<Item = u64>,
        compute: impl FnOnce(Dyadic) -> Result<Dyadic, E>,
    ) -> Result<Self, E> {
        let denominator = degrees.fold(BigInt::from(1), |product, d| (&product << d) - product);
        Ok(Self { numerator: compute(Dyadic { numerator: denominator.clone(), exponent: 0 })?, denominator })
    }

    /// By the degrees' first coordinate.
    pub(super) fn of(series: &HilbertSeries) -> Self {
        let degrees = || series.denominator().iter().map(|d| d[0].unsigned_abs());
        let Ok(value) = Self::compute::<std::convert::Infallible>(degrees(), |one| {
            let (mut sum, reciprocal) = (one.zero(), degrees().fold(one, |value, d| value.geometric(d)));
            for (degree, a) in series.numerator() {
                let term = Dyadic { numerator: &reciprocal.numerator * a, exponent: reciprocal.exponent };
                sum.add_shifted(&term, degree[0].unsigned_abs(), 1, false);
            }
            Ok(sum)
        });
        value
    }

    pub(super) fn modulo_regular(self, degrees: &[u64]) -> Self {
        Self { numerator: self.numerator.modulo_regular(degrees), ..self }
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        let mut numerator = self.times_integer(&other.denominator);
        numerator.add_shifted(&other.times_integer(&self.denominator), 0, 0, false);
        Self { numerator, denominator: &self.denominator * &other.denominator }
    }

    pub(super) fn times(&self, factor: usize) -> Self {
        Self { numerator: self.times_integer(&factor.into()), denominator: self.denominator.clone() }
    }

    fn times_integer(&self, factor: &BigInt) -> Dyadic {
        Dyadic { numerator: &self.numerator.numerator * factor, exponent: self.numerator.exponent }
    }
}

impl PartialEq for ValueAtHalf {
    fn eq(&self, other: &Self) -> bool {
        let mut difference = self.times_integer(&other.denominator);
        difference.add_shifted(&other.times_integer(&self.denominator), 0, 0, true);
        difference.is_void()
    }
}
