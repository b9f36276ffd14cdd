//! Q(ζ), with the rationals as the smallest case.

mod format;
mod galois;
mod minimal;
mod number;

use num_bigint::BigInt;
use smallvec::smallvec;

pub use self::minimal::CyclotomicField;
use self::number::Coefficients;
pub use self::number::Cyclotomic;
use crate::integer::Integer;
use crate::{Field, View};

impl Field for CyclotomicField {
    type Element = Cyclotomic;

    fn characteristic(&self) -> u32 {
        0
    }

    fn as_cyclotomic(&self) -> Option<impl View<Self, Self>> {
        Some(self)
    }

    fn integer(&self, n: i64) -> Cyclotomic {
        Cyclotomic::new(smallvec![Integer::Small(n)], Integer::ONE)
    }

    fn big_integer(&self, n: &BigInt) -> Cyclotomic {
        Cyclotomic::new(smallvec![n.clone().into()], Integer::ONE)
    }

    fn root_of_unity(&self, order: u64) -> Option<Cyclotomic> {
        self.power_of_root(order, 1)
    }

    #[inline]
    fn is_zero(&self, a: &Cyclotomic) -> bool {
        a.numerator.is_empty()
    }

    fn add(&self, a: &Cyclotomic, b: &Cyclotomic) -> Cyclotomic {
        if self.is_zero(a) || self.is_zero(b) {
            return if self.is_zero(a) { b.clone() } else { a.clone() };
        }
        let common = a.denominator.gcd(&b.denominator);
        let (for_a, for_b) = (b.denominator.div_floor(&common), a.denominator.div_floor(&common));
        let mut sum: Coefficients = a.numerator.iter().map(|x| x.mul(&for_a)).collect();
        sum.resize(sum.len().max(b.numerator.len()), Integer::ZERO);
        sum.iter_mut().zip(&b.numerator).for_each(|(x, y)| x.add_product(y, &for_b));
        Cyclotomic::new(sum, a.denominator.mul(&for_a))
    }

    fn neg(&self, a: &Cyclotomic) -> Cyclotomic {
        Cyclotomic {
            numerator: a.numerator.iter().map(Integer::neg).collect(),
            denominator: a.denominator.clone(),
        }
    }

    fn mul(&self, a: &Cyclotomic, b: &Cyclotomic) -> Cyclotomic {
        if self.is_zero(a) || self.is_zero(b) {
            return self.zero();
        }
        let mut product: Coefficients = smallvec![Integer::ZERO; a.numerator.len() + b.numerator.len() - 1];
        for (shift, x) in a.numerator.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            product[shift..].iter_mut().zip(&b.numerator).for_each(|(sum, y)| sum.add_product(x, y));
        }
        self.reduced(product, a.denominator.mul(&b.denominator))
    }

    /// In place if the three are algebraic integers.
    #[inline]
    fn add_product(&self, sum: &mut Cyclotomic, a: &Cyclotomic, b: &Cyclotomic) {
        let are_integral = sum.denominator.is_one() && a.denominator.is_one() && b.denominator.is_one();
        match (&a.numerator[..], &b.numerator[..]) {
            ([], _) | (_, []) => {}
            (a, b) if are_integral => {
                let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
                while sum.numerator.len() + 1 < a.len() + b.len() {
                    sum.numerator.push(Integer::ZERO);
                }
                for (shift, x) in short.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
                    sum.numerator[shift..].iter_mut().zip(long).for_each(|(sum, y)| sum.add_product(x, y));
                }
                self.reduce(&mut sum.numerator);
                while sum.numerator.last().is_some_and(Integer::is_zero) {
                    sum.numerator.pop();
                }
            }
            _ => *sum = self.add(sum, &self.mul(a, b)),
        }
    }

    fn inverse(&self, a: &Cyclotomic) -> Option<Cyclotomic> {
        let (cofactor, norm) = self.rationalize(a);
        let numerator = norm.numerator.first()?;
        let sign = Integer::Small(if numerator.is_negative() { -1 } else { 1 });
        let reciprocal =
            Cyclotomic { numerator: smallvec![norm.denominator.mul(&sign)], denominator: numerator.abs() };
        Some(self.mul(&cofactor, &reciprocal))
    }

    fn format(&self, a: &Cyclotomic) -> String {
        self.shortest_sum(a)
    }

    /// Makes the entries algebraic integers with no common rational factor, the first a positive integer.
    fn normalizer(&self, vector: &[Cyclotomic]) -> Cyclotomic {
        let monic = vector.iter().find_map(|a| self.inverse(a)).unwrap_or_else(|| self.one());
        let denominator = vector.iter().fold(Integer::ONE, |lcm, a| {
            let denominator = self.mul(a, &monic).denominator;
            lcm.mul(&denominator.div_floor(&lcm.gcd(&denominator)))
        });
        self.mul(&monic, &Cyclotomic::new(smallvec![denominator], Integer::ONE))
    }
}
