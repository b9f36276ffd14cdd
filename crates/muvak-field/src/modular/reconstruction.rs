//! Chinese remaindering and rational reconstruction.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

use crate::integer::euclid_until;
use crate::{Field, PrimeField};

/// Recovers integers from their residues modulo distinct primes, by Garner's method.
#[derive(Clone, Debug)]
pub struct ChineseRemainder {
    primes: Vec<PrimeField>,
    /// For each prime: the products of the first 0, 1, … earlier primes, divided by that of them all.
    radices: Vec<(Vec<u32>, u32)>,
    modulus: BigUint,
}

impl Default for ChineseRemainder {
    fn default() -> Self {
        Self { primes: Vec::new(), radices: Vec::new(), modulus: BigUint::one() }
    }
}

impl ChineseRemainder {
    /// Takes one more prime.
    ///
    /// # Panics
    /// If the prime was taken before.
    pub fn push(&mut self, field: PrimeField) {
        let mut product = 1;
        let mut products = Vec::with_capacity(self.primes.len());
        for earlier in &self.primes {
            products.push(product);
            product = field.mul(&product, &field.reduce(earlier.prime().into()));
        }
        self.radices.push((products, field.inverse(&product).expect("the primes are distinct")));
        self.primes.push(field);
        self.modulus *= field.prime();
    }

    /// The primes, in the order taken.
    pub fn primes(&self) -> &[PrimeField] {
        &self.primes
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &BigUint {
        &self.modulus
    }

    /// The integer of least absolute value with these residues, one for each prime.
    pub fn combine(&self, residues: impl IntoIterator<Item = u32>) -> BigInt {
        let mut digits = Vec::with_capacity(self.primes.len());
        for ((field, (products, inverse)), residue) in self.primes.iter().zip(&self.radices).zip(residues) {
            digits.push(field.mul(&field.sub(&residue, &field.dot(&digits, products)), inverse));
        }
        let mut value = BigUint::zero();
        for (field, digit) in self.primes.iter().zip(digits).rev() {
            value *= field.prime();
            value += digit;
        }
        let complement = &self.modulus - &value;
        if complement < value { -BigInt::from(complement) } else { value.into() }
    }
}

/// A fraction (n, d) with n ≡ `residue`·d and d > 0, where n and d have `spare_bits` fewer bits
/// between them than the modulus has, and at most half of the rest each.
///
/// With a few spare bits there is at most one such fraction, and a random residue rarely has one.
pub fn rational_reconstruction(
    residue: &BigInt,
    modulus: &BigUint,
    spare_bits: u64,
) -> Option<(BigInt, BigInt)> {
    let bits = modulus.bits().checked_sub(spare_bits)? / 2;
    let mut larger = BigInt::from(modulus.clone());
    let mut smaller = residue.abs() % &larger;
    let mut cofactors =
        [(BigInt::zero(), if residue.is_negative() { -BigInt::one() } else { BigInt::one() })];
    euclid_until(&mut larger, &mut smaller, bits, &mut cofactors);
    let [(_, denominator)] = cofactors;
    (denominator.bits() <= bits).then(|| (smaller * denominator.signum(), denominator.abs()))
}
