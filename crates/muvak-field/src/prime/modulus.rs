//! A prime, and the reduction of words modulo it.

use std::fmt;

use crate::FieldError;
use crate::number_theory::is_prime;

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
    ///
    /// # Errors
    /// Unless that is a prime below 2^31.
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
    #[inline]
    pub fn dot<'a>(&self, a: impl IntoIterator<Item = &'a u32>, b: impl IntoIterator<Item = &'a u32>) -> u32 {
        let sum: u128 = a.into_iter().zip(b).map(|(&x, &y)| u128::from(u64::from(x) * u64::from(y))).sum();
        self.reduce_limb(self.reduce((sum >> 64) as u64), sum as u64)
    }

    /// high · 2^64 + low, modulo p.
    #[inline]
    pub(super) fn reduce_limb(&self, high: u32, low: u64) -> u32 {
        let upper = self.reduce(u64::from(high) << 32 | low >> 32);
        self.reduce(u64::from(upper) << 32 | low & 0xffff_ffff)
    }
}

impl fmt::Display for PrimeField {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "GF({})", self.prime)
    }
}
