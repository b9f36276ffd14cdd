//! Integers that stay in a machine word for as long as they can.

use std::borrow::Cow;
use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive, Zero};

/// `Big` is used only for what does not fit `Small`, so that equal integers compare equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Integer {
    Small(i64),
    Big(Box<BigInt>),
}

use Integer::{Big, Small};

impl From<BigInt> for Integer {
    fn from(n: BigInt) -> Self {
        n.to_i64().map_or_else(|| Big(Box::new(n)), Small)
    }
}

impl From<i128> for Integer {
    #[inline]
    fn from(n: i128) -> Self {
        i64::try_from(n).map_or_else(|_| Big(Box::new(n.into())), Small)
    }
}

impl Integer {
    pub(crate) const ZERO: Self = Small(0);
    pub(crate) const ONE: Self = Small(1);

    pub(crate) fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Small(n) => Cow::Owned((*n).into()),
            Big(n) => Cow::Borrowed(n),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        matches!(self, Small(1))
    }

    pub(crate) fn bits(&self) -> u64 {
        match self {
            Small(n) => (u64::BITS - n.unsigned_abs().leading_zeros()).into(),
            Big(n) => n.bits(),
        }
    }

    pub(crate) fn is_negative(&self) -> bool {
        match self {
            Small(n) => *n < 0,
            Big(n) => n.is_negative(),
        }
    }

    #[inline]
    pub(crate) fn neg(&self) -> Self {
        self.mul(&Small(-1))
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() { self.neg() } else { self.clone() }
    }

    #[inline]
    pub(crate) fn mul(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(a), Small(b)) => (i128::from(*a) * i128::from(*b)).into(),
            (Small(a), Big(b)) | (Big(b), Small(a)) => (&**b * *a).into(),
            (Big(a), Big(b)) => (&**a * &**b).into(),
        }
    }

    /// self += a · b.
    #[inline]
    pub(crate) fn add_product(&mut self, a: &Self, b: &Self) {
        if let (Small(sum), Small(a), Small(b)) = (&*self, a, b) {
            *self = (i128::from(*sum) + i128::from(*a) * i128::from(*b)).into();
        } else if !a.is_zero() && !b.is_zero() {
            self.add_large_product(a, b);
        }
    }

    /// Keeps the box and the digits of a large sum.
    fn add_large_product(&mut self, a: &Self, b: &Self) {
        let product = match (a, b) {
            (Small(a), other) | (other, Small(a)) => &*other.big() * *a,
            (Big(a), Big(b)) => &**a * &**b,
        };
        match self {
            Small(sum) => *self = (product + *sum).into(),
            Big(sum) => {
                **sum += product;
                if let Some(small) = sum.to_i64() {
                    *self = Small(small);
                }
            }
        }
    }

    /// The quotient, rounded down. The divisor is not 0.
    pub(crate) fn div_floor(&self, divisor: &Self) -> Self {
        match (self, divisor) {
            (_, Small(1)) => self.clone(),
            (_, Small(-1)) => self.neg(),
            (Small(a), Small(b)) => Small(num_integer::div_floor(*a, *b)),
            _ => self.big().div_floor(&divisor.big()).into(),
        }
    }

    /// The non-negative greatest common divisor.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(1), _) | (_, Small(1)) => Self::ONE,
            (Small(0), n) | (n, Small(0)) => n.abs(),
            (Small(a), Small(b)) => i128::from(a.unsigned_abs().gcd(&b.unsigned_abs())).into(),
            _ => {
                let (mut a, mut b) = (self.big().abs(), other.big().abs());
                if a < b {
                    std::mem::swap(&mut a, &mut b);
                }
                euclid_until(&mut a, &mut b, 0, &mut []);
                a.into()
            }
        }
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.big().fmt(formatter)
    }
}

/// Runs Euclid's algorithm on a ≥ b ≥ 0 until b has at most `bits` bits, and applies the same steps
/// to each pair in `cofactors`.
///
/// Lehmer's method: the quotients that the leading words determine are applied all at once.
pub(crate) fn euclid_until(a: &mut BigInt, b: &mut BigInt, bits: u64, cofactors: &mut [(BigInt, BigInt)]) {
    while b.bits() > bits {
        let steps = if a.bits() > bits + 64 { leading_steps(a, b) } else { None };
        if let Some([p, q, r, s]) = steps {
            let apply = |x: &BigInt, y: &BigInt| (x * p + y * q, x * r + y * s);
            (*a, *b) = apply(a, b);
            cofactors.iter_mut().for_each(|pair| *pair = apply(&pair.0, &pair.1));
        } else {
            let (quotient, remainder) = a.div_rem(b);
            *a = std::mem::replace(b, remainder);
            for (x, y) in cofactors.iter_mut() {
                *x -= &quotient * &*y;
                std::mem::swap(x, y);
            }
        }
    }
    debug_assert!(bits > 0 || b.is_zero());
}

/// The matrix of those steps of Euclid's algorithm that the leading 61 bits determine, if any.
fn leading_steps(a: &BigInt, b: &BigInt) -> Option<[i64; 4]> {
    let shift = a.bits() - 61;
    let (mut x, mut y) = ((a >> shift).to_i64()?, (b >> shift).to_i64()?);
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while y + r > 0 && y + s > 0 && (x + p) / (y + r) == (x + q) / (y + s) {
        let quotient = (x + p) / (y + r);
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        (x, y) = (y, x - quotient * y);
    }
    (q != 0).then_some([p, q, r, s])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;

    #[test]
    fn agrees_with_plain_big_integers() {
        let mut random = Random::new(1);
        let mut sample = move || {
            let product: BigInt = (0..random.below(7)).map(|_| BigInt::from(random.word() as i64)).product();
            [product, i64::MIN.into(), i64::MAX.into(), 0.into(), (-1).into()]
                [random.below(9).saturating_sub(4)]
            .clone()
        };
        for _ in 0..2000 {
            let (common, c) = (sample(), sample());
            let (a, b) = (sample() * &common, sample() * &common);
            let [x, y, mut z] = [&a, &b, &c].map(|n| Integer::from(n.clone()));
            assert_eq!(x.gcd(&y), a.gcd(&b).into());
            z.add_product(&x, &y);
            assert_eq!(z, (c + &a * &b).into());
            assert!(b.is_zero() || x.div_floor(&y) == a.div_floor(&b).into());
        }
    }
}
