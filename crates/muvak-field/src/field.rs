//! The trait that every algorithm is generic over.

use std::convert::Infallible;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use num_bigint::BigInt;

use crate::{CyclotomicField, Matrix, PrimeField, View};

/// A field that could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FieldError {
    /// The order of a prime field is not a prime.
    #[error("{0} is not a prime, and the only finite fields are the prime fields")]
    NotPrime(u64),
    /// The prime does not fit the word arithmetic.
    #[error("the characteristic {0} is above the limit of 2^31")]
    PrimeTooLarge(u64),
    /// The order of the root of unity is zero or too large.
    #[error("the conductor {0} is not between 1 and the limit of {max}", max = crate::CyclotomicField::MAX_CONDUCTOR)]
    Conductor(u64),
}

/// A field, as an object that does the arithmetic on its elements.
///
/// Elements are canonical: equal numbers compare and hash equal. `Display` gives the field's name.
pub trait Field: Clone + Debug + Display + PartialEq + Send + Sync + 'static {
    /// A number in this field.
    type Element: Clone + Debug + Eq + Hash + Send + Sync + 'static;

    /// Zero or a prime.
    fn characteristic(&self) -> u32;

    /// The image of a machine integer.
    fn integer(&self, n: i64) -> Self::Element;

    /// The image of any integer.
    fn big_integer(&self, n: &BigInt) -> Self::Element;

    /// exp(2πi/`order`), if that names an element of this field.
    fn root_of_unity(&self, order: u64) -> Option<Self::Element>;

    /// Whether `a` is 0.
    fn is_zero(&self, a: &Self::Element) -> bool;

    /// a + b.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// −a.
    fn neg(&self, a: &Self::Element) -> Self::Element;

    /// a · b.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// 1/a, or `None` for 0.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;

    /// `a` in the input syntax, such as `1/2 - 3*E(8)^3`. Terms are joined by spaced signs.
    fn format(&self, a: &Self::Element) -> String;

    /// This field as a [`PrimeField`], if it is one. Algorithms have faster paths for that.
    fn as_prime(&self) -> Option<impl View<Self, PrimeField>> {
        None::<Infallible>
    }

    /// This field as a [`CyclotomicField`], if it is one. Algorithms then work modulo primes.
    fn as_cyclotomic(&self) -> Option<impl View<Self, CyclotomicField>> {
        None::<Infallible>
    }

    /// 0.
    fn zero(&self) -> Self::Element {
        self.integer(0)
    }

    /// 1.
    fn one(&self) -> Self::Element {
        self.integer(1)
    }

    /// Whether `a` is 1.
    fn is_one(&self, a: &Self::Element) -> bool {
        *a == self.one()
    }

    /// a − b.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(a, &self.neg(b))
    }

    /// a/b, or `None` if b is 0.
    fn div(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        Some(self.mul(a, &self.inverse(b)?))
    }

    /// a to the power `exponent`.
    fn pow(&self, a: &Self::Element, exponent: u64) -> Self::Element {
        let mut power = self.one();
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, a);
            }
        }
        power
    }

    /// A factor that makes a non-zero vector short to write down; by default, one that makes it monic.
    fn normalizer(&self, vector: &[Self::Element]) -> Self::Element {
        vector.iter().find_map(|a| self.inverse(a)).unwrap_or_else(|| self.one())
    }

    /// sum += a · b.
    fn add_product(&self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element) {
        if !self.is_zero(a) && !self.is_zero(b) {
            *sum = self.add(sum, &self.mul(a, b));
        }
    }

    /// target += factor · source, entry by entry. Fields override this with a faster kernel.
    fn add_multiple(&self, target: &mut [Self::Element], factor: &Self::Element, source: &[Self::Element]) {
        for (sum, entry) in target.iter_mut().zip(source) {
            self.add_product(sum, factor, entry);
        }
    }

    /// target −= left · right. Fields override this with a faster kernel.
    #[doc(hidden)]
    fn sub_matrix_product(
        &self,
        target: &mut Matrix<Self::Element>,
        left: &Matrix<Self::Element>,
        right: &Matrix<Self::Element>,
    ) {
        crate::dense::sub_product_by_rows(self, target, left, right);
    }
}
