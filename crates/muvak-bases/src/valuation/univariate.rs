//! The divisors of a short polynomial in one variable over any prime field, after Cantor and Zassenhaus.

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, PrimeField, Random};

#[derive(Clone)]
pub(super) struct Univariate {
    field: PrimeField,
    /// From the constant term up, with no zero at the end.
    coefficients: Vec<u32>,
}

impl Univariate {
    pub(super) fn new(field: &PrimeField, mut coefficients: Vec<u32>) -> Self {
        coefficients.truncate(coefficients.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
        Self { field: *field, coefficients }
    }

    pub(super) fn coefficients(&self) -> &[u32] {
        &self.coefficients
    }

    fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    fn plus(&self, factor: i64, other: &[u32]) -> Self {
        let mut sum = self.coefficients.clone();
        sum.resize(sum.len().max(other.len()), 0);
        self.field.add_multiple(&mut sum[..other.len()], &self.field.integer(factor), other);
        Self::new(&self.field, sum)
    }

    fn times(&self, other: &Self) -> Self {
        let length = other.coefficients.len();
        let mut product = vec![0; self.coefficients.len() + length];
        for (k, c) in self.coefficients.iter().enumerate() {
            self.field.add_multiple(&mut product[k..k + length], c, &other.coefficients);
        }
        Self::new(&self.field, product)
    }

    /// The quotient and the remainder.
    fn divided_by(&self, divisor: &Self) -> (Self, Self) {
        let (field, degree) = (&self.field, divisor.degree());
        let inverse = field.inverse(&divisor.coefficients[degree]).expect("the last coefficient is not 0");
        let mut rest = self.coefficients.clone();
        let mut quotient = vec![0; rest.len().saturating_sub(degree)];
        for k in (0..quotient.len()).rev() {
            quotient[k] = field.mul(&rest[k + degree], &inverse);
            field.add_multiple(&mut rest[k..=k + degree], &field.neg(&quotient[k]), &divisor.coefficients);
        }
        (Self::new(field, quotient), Self::new(field, rest))
    }

    fn gcd(&self, other: Self) -> Self {
        let mut pair = (self.clone(), other);
        while !pair.1.coefficients.is_empty() {
            pair = (pair.1.clone(), pair.0.divided_by(&pair.1).1);
        }
        pair.0
    }

    /// A power with a positive exponent, modulo `modulus`.
    fn power(&self, exponent: u32, modulus: &Self) -> Self {
        let times = |a: &Self, b: &Self| a.times(b).divided_by(modulus).1;
        (0..exponent.ilog2()).rev().fold(self.clone(), |power, bit| {
            let square = times(&power, &power);
            if exponent >> bit & 1 == 1 { times(&square, self) } else { square }
        })
    }

    /// Up to `most` divisors, each up to a scalar, with those made of small factors first.
    pub(super) fn divisors(mut self, most: usize, budget: &Budget) -> Result<Vec<Self>, Stop> {
        let (mut divisors, mut frobenius) =
            (vec![Self::new(&self.field, vec![1])], Self::new(&self.field, vec![0, 1]));
        for degree in 1.. {
            budget.check()?;
            if self.degree() == 0 || divisors.len() >= most {
                break;
            }
            let factors = if self.degree() < 2 * degree {
                vec![self.clone()]
            } else {
                frobenius = frobenius.power(self.field.prime(), &self);
                self.gcd(frobenius.plus(-1, &[0, 1])).split(degree, budget)?
            };
            for factor in factors {
                let mut newest = 0;
                while let (quotient, rest) = self.divided_by(&factor)
                    && rest.coefficients.is_empty()
                {
                    let room = most.saturating_sub(divisors.len());
                    let multiples: Vec<_> =
                        divisors[newest..].iter().take(room).map(|g| g.times(&factor)).collect();
                    (self, newest) = (quotient, divisors.len());
                    divisors.extend(multiples);
                }
            }
        }
        Ok(divisors)
    }

    /// The factors of a product of distinct irreducible polynomials of this degree. The trace of a
    /// random element is a number modulo each, and about half of those are squares.
    fn split(self, degree: usize, budget: &Budget) -> Result<Vec<Self>, Stop> {
        let (field, mut random) = (self.field, Random::new(0));
        let (mut open, mut factors) = (vec![self], Vec::new());
        while let Some(f) = open.pop() {
            budget.check()?;
            if f.degree() <= degree {
                factors.extend((f.degree() > 0).then_some(f));
                continue;
            }
            let element = Self::new(&field, (0..f.degree()).map(|_| field.reduce(random.word())).collect());
            let trace = (1..degree)
                .fold(element.clone(), |sum, _| sum.power(field.prime(), &f).plus(1, &element.coefficients));
            let part = f.gcd(trace.power(field.prime() / 2, &f).plus(-1, &[1]));
            open.extend([f.divided_by(&part).0, part]);
        }
        Ok(factors)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn divisors_modulo_7() {
        let field = PrimeField::new(7).unwrap();
        // (x − 3)(x² + 1)(x³ − 2), in which −1 is no square and 2 is no cube.
        let f = Univariate::new(&field, [6, -2, 6, -5, 1, -3, 1].map(|c| field.integer(c)).to_vec());
        let divisors = f.clone().divisors(100, &Budget::unlimited()).unwrap();
        assert_eq!(divisors.iter().map(Univariate::degree).collect::<Vec<_>>(), [0, 1, 2, 3, 3, 4, 5, 6]);
        assert!(divisors.iter().all(|g| f.divided_by(g).1.coefficients.is_empty()));
    }
}
