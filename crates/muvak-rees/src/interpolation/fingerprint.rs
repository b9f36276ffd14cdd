//! The series of a piece, which has a variable zᵢ for each sᵢ, at one fixed point modulo a large prime.
//!
//! Series with different fingerprints differ. Equal fingerprints only spare a look: if they ever hid
//! a leading monomial, the exact comparison at the end would fail.

use std::iter::Sum;
use std::ops::{Add, Mul};

use muvak_field::Random;

const PRIME: u64 = (1 << 61) - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Fingerprint(u64);

impl Fingerprint {
    pub(super) const ZERO: Self = Self(0);
    pub(super) const ONE: Self = Self(1);

    pub(super) fn integer(n: i64) -> Self {
        Self(n.rem_euclid(PRIME as i64) as u64)
    }

    /// zᵢ and 1/zᵢ.
    pub(super) fn variable(i: usize) -> [Self; 2] {
        let z = Self(1 + Random::new(i as u64).word() % (PRIME - 1));
        [z, z.pow(PRIME - 2)]
    }

    pub(super) fn pow(self, exponent: u64) -> Self {
        let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
        bits.fold(
            Self::ONE,
            |power, bit| if exponent >> bit & 1 == 1 { power * power * self } else { power * power },
        )
    }

    /// Needs `n` < 2p.
    #[inline]
    fn reduced(n: u64) -> Self {
        Self(n.min(n.wrapping_sub(PRIME)))
    }
}

impl Add for Fingerprint {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::reduced(self.0 + other.0)
    }
}

impl Mul for Fingerprint {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let product = u128::from(self.0) * u128::from(other.0);
        Self::reduced((product >> 61) as u64 + (product as u64 & PRIME))
    }
}

impl Sum for Fingerprint {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
