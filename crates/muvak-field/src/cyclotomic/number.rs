//! The numbers of cyclotomic fields.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use smallvec::{SmallVec, smallvec};

use crate::integer::Integer;

pub(super) type Coefficients = SmallVec<[Integer; 1]>;

/// A number (a₀ + a₁ζ + a₂ζ² + …)/d in a [`CyclotomicField`](crate::CyclotomicField).
///
/// It is in lowest terms and has no trailing zeros, so a rational number is the same value, and
/// costs the same, in every cyclotomic field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cyclotomic {
    pub(crate) numerator: Coefficients,
    pub(crate) denominator: Integer,
}

impl Cyclotomic {
    /// Brings a reduced numerator over a positive denominator to lowest terms.
    pub(crate) fn new(mut numerator: Coefficients, denominator: Integer) -> Self {
        while numerator.last().is_some_and(Integer::is_zero) {
            numerator.pop();
        }
        let common = numerator.iter().fold(denominator.clone(), |common, a| common.gcd(a));
        if common.is_one() {
            return Self { numerator, denominator };
        }
        numerator.iter_mut().for_each(|a| *a = a.div_floor(&common));
        Self { numerator, denominator: denominator.div_floor(&common) }
    }

    /// The least positive integer whose product with this number is an algebraic integer.
    pub fn denominator(&self) -> BigUint {
        self.denominator.big().magnitude().clone()
    }

    /// The integers aₖ in (a₀ + a₁ζ + …)/d, without trailing zeros.
    pub fn numerator(&self) -> Vec<BigInt> {
        self.numerator.iter().map(|a| a.big().into_owned()).collect()
    }

    /// The most bits in one of the integers that make up the number, and how many aₖ are not 0.
    pub fn size(&self) -> (u64, usize) {
        let bits = self.numerator.iter().map(Integer::bits).fold(self.denominator.bits(), u64::max);
        (bits, self.numerator.iter().filter(|a| !a.is_zero()).count())
    }

    /// The number as a fraction, if it is rational.
    ///
    /// ```
    /// use muvak_field::{BigRational, CyclotomicField, Field};
    ///
    /// let field = CyclotomicField::new(4)?;
    /// let i = field.root_of_unity(4).unwrap();
    /// assert_eq!(i.to_rational(), None);
    /// assert_eq!(field.mul(&i, &i).to_rational(), Some(BigRational::from_integer((-1).into())));
    /// # Ok::<(), muvak_field::FieldError>(())
    /// ```
    pub fn to_rational(&self) -> Option<BigRational> {
        let numerator = self.numerator.first().unwrap_or(&Integer::ZERO).big().into_owned();
        self.is_rational().then(|| BigRational::new_raw(numerator, self.denominator.big().into_owned()))
    }

    /// Whether the number is rational.
    pub fn is_rational(&self) -> bool {
        self.numerator.len() <= 1
    }
}

impl From<BigRational> for Cyclotomic {
    fn from(fraction: BigRational) -> Self {
        let (numerator, denominator) = fraction.into_raw();
        let sign = Integer::Small(if denominator < BigInt::ZERO { -1 } else { 1 });
        Self::new(smallvec![Integer::from(numerator).mul(&sign)], Integer::from(denominator).mul(&sign))
    }
}
