//! Proved bounds on the size of an exact computation's result.

use num_bigint::BigUint;
use num_integer::Integer as _;
use num_traits::One;

use crate::Cyclotomic;

/// A bound for a list of numbers, such as a polynomial's coefficients: some denominator d makes
/// them all algebraic integers, whose absolute values then sum to at most n in every complex
/// embedding. Bounds add and multiply as the polynomials do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Height {
    numerator: BigUint,
    denominator: BigUint,
}

impl Height {
    /// The bound for these numbers.
    pub fn of<'a>(numbers: impl IntoIterator<Item = &'a Cyclotomic>) -> Self {
        let zero = Self { numerator: BigUint::ZERO, denominator: BigUint::one() };
        numbers.into_iter().fold(zero, |sum, a| {
            let numerator = a.numerator.iter().map(|x| x.big().magnitude().clone()).sum();
            sum.add(&Self { numerator, denominator: a.denominator() })
        })
    }

    /// The bound for the number 1.
    pub fn one() -> Self {
        Self { numerator: BigUint::one(), denominator: BigUint::one() }
    }

    /// A bound for a sum or a difference.
    #[must_use]
    pub fn add(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a + b)
    }

    /// A bound that holds for either list.
    #[must_use]
    pub fn max(&self, other: &Self) -> Self {
        self.combine(other, BigUint::max)
    }

    fn combine(&self, other: &Self, join: impl Fn(BigUint, BigUint) -> BigUint) -> Self {
        let (a, b) = (&self.denominator, &other.denominator);
        if a == b {
            return Self {
                numerator: join(self.numerator.clone(), other.numerator.clone()),
                denominator: a.clone(),
            };
        }
        let (larger, smaller) = (a.max(b), a.min(b));
        let denominator = if larger.is_multiple_of(smaller) { larger.clone() } else { a.lcm(b) };
        let numerator = join(&self.numerator * (&denominator / a), &other.numerator * (&denominator / b));
        Self { numerator, denominator }
    }

    /// A bound for a product.
    #[must_use]
    pub fn mul(&self, other: &Self) -> Self {
        Self {
            numerator: &self.numerator * &other.numerator,
            denominator: &self.denominator * &other.denominator,
        }
    }

    /// A bound for a power.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        Self { numerator: self.numerator.pow(exponent), denominator: self.denominator.pow(exponent) }
    }

    /// The number of bits in a modulus that the bound [is below](Self::is_below), less one.
    #[doc(hidden)]
    pub fn bits(&self) -> u64 {
        self.numerator.bits()
    }

    pub(super) fn denominator(&self) -> &BigUint {
        &self.denominator
    }

    /// Whether numbers within this bound that vanish modulo `modulus` must be 0.
    pub fn is_below(&self, modulus: &BigUint) -> bool {
        self.numerator < *modulus
    }
}
