//! GF(p) for primes below 2^31.

mod modulus;

use num_bigint::{BigInt, Sign};

pub use self::modulus::PrimeField;
use crate::dense::kernels;
use crate::integer::Integer;
use crate::number_theory::factor;
use crate::{Field, Matrix, View};

impl PrimeField {
    /// An element of exactly this multiplicative order, if there is one. Always the same one.
    pub fn element_of_order(&self, order: u32) -> Option<u32> {
        let (order, units) = (u64::from(order), u64::from(self.prime() - 1));
        if order == 0 || units % order != 0 {
            return None;
        }
        let primes = factor(order);
        (1..self.prime())
            .map(|base| self.pow(&base, units / order))
            .find(|root| primes.iter().all(|&(q, _)| self.pow(root, order / q) != 1))
    }
}

impl Integer {
    #[inline]
    pub(crate) fn modulo(&self, field: &PrimeField) -> u32 {
        match self {
            Self::Small(n) => field.integer(*n),
            Self::Big(n) => field.big_integer(n),
        }
    }
}

impl Field for PrimeField {
    type Element = u32;

    fn characteristic(&self) -> u32 {
        self.prime()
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
            2 => Some(self.prime() - 1),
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
        self.reduce_once(self.prime() - a)
    }

    #[inline]
    fn sub(&self, a: &u32, b: &u32) -> u32 {
        self.reduce_once(a + self.prime() - b)
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        self.reduce(u64::from(*a) * u64::from(*b))
    }

    fn inverse(&self, a: &u32) -> Option<u32> {
        let (mut larger, mut smaller) = (self.prime(), *a);
        let (mut previous, mut cofactor) = (0i64, 1i64);
        while smaller > 1 {
            (previous, cofactor) = (cofactor, previous - i64::from(larger / smaller) * cofactor);
            (larger, smaller) = (smaller, larger % smaller);
        }
        (smaller == 1).then(|| self.integer(cofactor))
    }

    fn format(&self, a: &u32) -> String {
        if *a > self.prime() / 2 { format!("-{}", self.prime() - a) } else { a.to_string() }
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
