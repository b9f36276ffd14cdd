//! Monomials with few factors, in rings with many variables.

use std::cmp::Ordering;

use smallvec::SmallVec;

type Factors = SmallVec<[(u32, u32); 6]>;

/// What follows the last factor.
const END: (u32, u32) = (u32::MAX, 0);

/// A monomial, as the variables that occur in it and their exponents. The default is 1.
///
/// Among monomials of one positive degree, `Ord` is the reverse lexicographic ordering in which the
/// variable with index 0 is the cheapest.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(Factors);

impl Monomial {
    /// The monomial with these exponents.
    pub fn from_exponents(exponents: &[u32]) -> Self {
        Self((0..).zip(exponents.iter().copied()).filter(|&(_, exponent)| exponent > 0).collect())
    }

    /// The monomial with these variables and exponents.
    ///
    /// # Panics
    /// Unless the variables increase.
    pub fn from_factors(factors: impl IntoIterator<Item = (usize, u32)>) -> Self {
        let factors: Factors =
            factors.into_iter().filter(|&(_, e)| e > 0).map(|(j, e)| (j as u32, e)).collect();
        assert!(factors.is_sorted_by(|a, b| a.0 < b.0), "the variables increase");
        Self(factors)
    }

    /// The exponents of the first `variables` variables, which include all that occur.
    ///
    /// # Panics
    /// If a later variable occurs.
    pub fn to_exponents(&self, variables: usize) -> Vec<u32> {
        let mut exponents = vec![0; variables];
        self.factors().for_each(|(variable, exponent)| exponents[variable] = exponent);
        exponents
    }

    /// The variables that occur, in increasing order, with their exponents.
    #[inline]
    pub fn factors(&self) -> impl ExactSizeIterator<Item = (usize, u32)> + DoubleEndedIterator + Clone {
        self.0.iter().map(|&(variable, exponent)| (variable as usize, exponent))
    }

    /// The exponent of one variable.
    #[inline]
    pub fn exponent(&self, variable: usize) -> u32 {
        self.factors().find(|&(other, _)| other == variable).map_or(0, |(_, exponent)| exponent)
    }

    /// The total degree.
    pub fn degree(&self) -> u64 {
        self.factors().map(|(_, exponent)| u64::from(exponent)).sum()
    }

    /// The degree when each variable has the given weight.
    ///
    /// # Panics
    /// If that does not fit an `i64`.
    #[inline]
    pub fn weight(&self, weights: &[i64]) -> i64 {
        self.factors().fold(0, |sum, (variable, exponent)| {
            sum.strict_add(weights[variable].strict_mul(exponent.into()))
        })
    }

    /// This monomial with one variable's exponent replaced.
    #[must_use]
    #[inline]
    pub fn with_exponent(&self, variable: usize, exponent: u32) -> Self {
        let mut factors: Factors = SmallVec::from_slice(&self.0);
        let place = factors.partition_point(|&(other, _)| (other as usize) < variable);
        match (factors.get(place).is_some_and(|&(other, _)| other as usize == variable), exponent) {
            (true, 0) => drop(factors.remove(place)),
            (true, _) => factors[place].1 = exponent,
            (false, 0) => {}
            (false, _) => factors.insert(place, (variable as u32, exponent)),
        }
        Self(factors)
    }

    /// The product with one variable.
    ///
    /// # Panics
    /// If the exponent reaches 2^32.
    #[must_use]
    #[inline]
    pub fn times_variable(&self, variable: usize) -> Self {
        let mut factors: Factors = SmallVec::from_slice(&self.0);
        match factors.last_mut() {
            Some((last, exponent)) if *last as usize == variable => *exponent = exponent.strict_add(1),
            Some((last, _)) if *last as usize > variable => {
                return self.with_exponent(variable, self.exponent(variable).strict_add(1));
            }
            _ => factors.push((variable as u32, 1)),
        }
        Self(factors)
    }

    /// The product.
    ///
    /// # Panics
    /// If an exponent reaches 2^32.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        self.merge(other, u32::strict_add)
    }

    /// Whether this is the product of the two others.
    #[inline]
    pub fn is_product(&self, a: &Self, b: &Self) -> bool {
        let (left, right, mut i, mut j) = (&a.0[..], &b.0[..], 0, 0);
        let is_sum = |&(variable, exponent): &(u32, u32)| {
            let (x, y) = (left.get(i).unwrap_or(&END), right.get(j).unwrap_or(&END));
            let (is_left, is_right) = (x.0 == variable, y.0 == variable);
            (i, j) = (i + usize::from(is_left), j + usize::from(is_right));
            u64::from(x.1) * u64::from(is_left) + u64::from(y.1) * u64::from(is_right) == exponent.into()
        };
        self.0.iter().all(is_sum) && i == left.len() && j == right.len()
    }

    /// The least common multiple.
    #[must_use]
    pub fn lcm(&self, other: &Self) -> Self {
        self.merge(other, u32::max)
    }

    /// The quotient by the greatest common divisor with `other`.
    #[must_use]
    pub fn colon(&self, other: &Self) -> Self {
        self.merge(other, u32::saturating_sub)
    }

    /// Whether this monomial divides `other`.
    #[inline]
    pub fn divides(&self, other: &Self) -> bool {
        let mut rest = other.0.iter();
        self.0.iter().all(|&(variable, exponent)| {
            rest.find(|factor| factor.0 >= variable)
                .is_some_and(|factor| factor.0 == variable && factor.1 >= exponent)
        })
    }

    #[inline]
    fn merge(&self, other: &Self, join: impl Fn(u32, u32) -> u32) -> Self {
        let (left, right, mut i, mut j) = (&self.0[..], &other.0[..], 0, 0);
        let mut merged = Factors::new();
        while i < left.len() || j < right.len() {
            let (x, y) = (left.get(i).unwrap_or(&END), right.get(j).unwrap_or(&END));
            let (is_left, is_right) = (x.0 <= y.0, y.0 <= x.0);
            let exponent = join(x.1 * u32::from(is_left), y.1 * u32::from(is_right));
            if exponent > 0 {
                merged.push((x.0.min(y.0), exponent));
            }
            (i, j) = (i + usize::from(is_left), j + usize::from(is_right));
        }
        Self(merged)
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |&(variable, exponent): &(u32, u32)| (variable, std::cmp::Reverse(exponent));
        self.0.iter().map(key).cmp(other.0.iter().map(key))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
