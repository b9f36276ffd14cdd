//! GF(p) for primes below 2^31.

use std::fmt;

use num_bigint::{BigInt, Sign};

use crate::dense::kernels;
use crate::number_theory::{factor, is_prime};
use crate::{Field, FieldError, Matrix, View};

/// The field with p elements, for a prime p < 2^31. Elements are the integers in `0..p`.
///
/// The bound lets four products share one 64-bit word, which the kernels rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrimeField {
    prime: u32,
    /// ⌊(2^64 − 1)/p⌋, for Barrett's reduction.
    reciprocal: u64,
}

impl PrimeField {
    /// GF(`prime`).
    pub fn new(prime: u64) -> Result<Self, FieldError> {
        if prime >= 1 << 31 {
            Err(FieldError::PrimeTooLarge(prime))
        } else if is_prime(prime as u32) {
            Ok(Self { prime: prime as u32, reciprocal: u64::MAX / prime })
        } else {
            Err(FieldError::NotPrime(prime))
        }
    }

    /// The prime fields with a primitive root of unity of this order, from the largest down.
    pub fn with_roots_of_unity(order: u32) -> impl Iterator<Item = Self> + Clone + Send {
        let step = num_integer::lcm(u64::from(order.max(1)), 2);
        (1..=((1 << 31) - 2) / step).rev().filter_map(move |k| Self::new(k * step + 1).ok())
    }

    /// p.
    #[inline]
    pub fn prime(&self) -> u32 {
        self.prime
    }

    /// `n` modulo p.
    #[inline]
    pub fn reduce(&self, n: u64) -> u32 {
        // The quotient is too small by at most one, so the remainder is below 2p < 2^32.
        let quotient = ((u128::from(n) * u128::from(self.reciprocal)) >> 64) as u64;
        self.reduce_once((n - quotient * u64::from(self.prime)) as u32)
    }

    /// Needs `n` < 2p.
    #[inline(always)]
    pub(crate) fn reduce_once(&self, n: u32) -> u32 {
        n.min(n.wrapping_sub(self.prime))
    }

    /// Σ aᵢ·bᵢ, with one reduction.
    #[doc(hidden)]
    #[inline]
    pub fn dot<'a>(&self, a: impl IntoIterator<Item = &'a u32>, b: impl IntoIterator<Item = &'a u32>) -> u32 {
        let sum: u128 = a.into_iter().zip(b).map(|(&x, &y)| u128::from(u64::from(x) * u64::from(y))).sum();
        self.reduce_limb(self.reduce((sum >> 64) as u64), sum as u64)
    }

    /// high · 2^64 + low, modulo p.
    #[inline]
    fn reduce_limb(&self, high: u32, low: u64) -> u32 {
        let upper = self.reduce(u64::from(high) << 32 | low >> 32);
        self.reduce(u64::from(upper) << 32 | low & 0xffff_ffff)
    }

    /// An element of exactly this multiplicative order, if there is one. Always the same one.
    pub fn element_of_order(&self, order: u32) -> Option<u32> {
        let (order, units) = (u64::from(order), u64::from(self.prime - 1));
        if order == 0 || units % order != 0 {
            return None;
        }
        let primes = factor(order);
        (1..self.prime)
            .map(|base| self.pow(&base, units / order))
            .find(|root| primes.iter().all(|&(q, _)| self.pow(root, order / q) != 1))
    }
}

impl fmt::Display for PrimeField {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "GF({})", self.prime)
    }
}

impl Field for PrimeField {
    type Element = u32;

    fn characteristic(&self) -> u32 {
        self.prime
    }

    fn as_prime(&self) -> Option<impl View<Self, Self>> {
        Some(self)
    }

    #[inline]
    fn zero(&self) -> u32 {
        0
    }

    #[inline]
    fn one(&self) -> u32 {
        1
    }

    #[inline]
    fn integer(&self, n: i64) -> u32 {
        let magnitude = self.reduce(n.unsigned_abs());
        if n < 0 { self.neg(&magnitude) } else { magnitude }
    }

    fn big_integer(&self, n: &BigInt) -> u32 {
        let magnitude = n.iter_u64_digits().rev().fold(0, |high, low| self.reduce_limb(high, low));
        if n.sign() == Sign::Minus { self.neg(&magnitude) } else { magnitude }
    }

    /// Only ±1: no other complex root of unity has one natural image here.
    fn root_of_unity(&self, order: u64) -> Option<u32> {
        match order {
            1 => Some(1),
            2 => Some(self.prime - 1),
            _ => None,
        }
    }

    #[inline]
    fn is_zero(&self, a: &u32) -> bool {
        *a == 0
    }

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        self.reduce_once(a + b)
    }

    #[inline]
    fn neg(&self, a: &u32) -> u32 {
        self.reduce_once(self.prime - a)
    }

    #[inline]
    fn sub(&self, a: &u32, b: &u32) -> u32 {
        self.reduce_once(a + self.prime - b)
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        self.reduce(u64::from(*a) * u64::from(*b))
    }

    fn inverse(&self, a: &u32) -> Option<u32> {
        let (mut larger, mut smaller) = (self.prime, *a);
        let (mut previous, mut cofactor) = (0i64, 1i64);
        while smaller > 1 {
            (previous, cofactor) = (cofactor, previous - i64::from(larger / smaller) * cofactor);
            (larger, smaller) = (smaller, larger % smaller);
        }
        (smaller == 1).then(|| self.integer(cofactor))
    }

    fn format(&self, a: &u32) -> String {
        if *a > self.prime / 2 { format!("-{}", self.prime - a) } else { a.to_string() }
    }

    #[inline]
    fn add_product(&self, sum: &mut u32, a: &u32, b: &u32) {
        *sum = self.reduce(u64::from(*sum) + u64::from(*a) * u64::from(*b));
    }

    #[inline]
    fn add_multiple(&self, target: &mut [u32], factor: &u32, source: &[u32]) {
        kernels::add_multiple(self, target, *factor, source);
    }

    fn sub_matrix_product(&self, target: &mut Matrix<u32>, left: &Matrix<u32>, right: &Matrix<u32>) {
        kernels::sub_product(self, target, left, right);
    }
}
