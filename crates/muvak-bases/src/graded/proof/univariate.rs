//! Roots and factor degrees of short polynomials in one variable modulo an odd prime.

use muvak_field::{Field, PrimeField, Random};

/// A monic polynomial without repeated factors, by its coefficients from the constant term up.
pub(super) struct Separable {
    field: PrimeField,
    coefficients: Vec<u32>,
}

impl Separable {
    /// `None` if the last coefficient is 0, or a factor is repeated.
    pub(super) fn new(field: &PrimeField, coefficients: &[u32]) -> Option<Self> {
        let inverse = field.inverse(coefficients.last()?)?;
        let coefficients: Vec<u32> = coefficients.iter().map(|c| field.mul(c, &inverse)).collect();
        let derivative =
            (1..).zip(&coefficients[1..]).map(|(k, c)| field.mul(c, &field.integer(k))).collect();
        let f = Self { field: *field, coefficients };
        (f.common_factor(derivative).degree() == 0).then_some(f)
    }

    fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The degrees of the irreducible factors. Those of degree dividing d make up gcd(f, x^(pᵈ) − x).
    pub(super) fn factor_degrees(&self) -> Vec<usize> {
        let (mut degrees, mut power) = (Vec::new(), vec![0, 1]);
        for d in 1..=self.degree() {
            power = self.power(&power, self.field.prime());
            let earlier: usize = degrees.iter().filter(|&&lower| d % lower == 0).sum();
            degrees.extend(std::iter::repeat_n(
                d,
                (self.common_factor(self.minus_power_of_x(&power, 1)).degree() - earlier) / d,
            ));
        }
        degrees
    }

    /// A random root in the field, if there is one, by the method of Cantor and Zassenhaus.
    pub(super) fn root(&self, random: &mut Random) -> Option<u32> {
        let p = self.field.prime();
        let mut split = self.common_factor(self.minus_power_of_x(&self.power(&[0, 1], p), 1));
        while split.degree() > 1 {
            let part = split.common_factor(
                split.minus_power_of_x(&split.power(&[random.unit(&self.field), 1], p / 2), 0),
            );
            if part.degree() > 0 {
                split = part;
            }
        }
        (split.degree() == 1).then(|| self.field.neg(&split.coefficients[0]))
    }

    fn minus_power_of_x(&self, g: &[u32], exponent: usize) -> Vec<u32> {
        let mut difference = g.to_vec();
        difference.resize(g.len().max(exponent + 1), 0);
        difference[exponent] = self.field.sub(&difference[exponent], &1);
        difference
    }

    fn remainder(&self, mut g: Vec<u32>) -> Vec<u32> {
        while let Some(&top) = g.last().filter(|&&top| top == 0 || g.len() > self.degree()) {
            g.pop();
            if top != 0 {
                let start = g.len() - self.degree();
                self.field.add_multiple(
                    &mut g[start..],
                    &self.field.neg(&top),
                    &self.coefficients[..self.degree()],
                );
            }
        }
        g
    }

    fn power(&self, base: &[u32], exponent: u32) -> Vec<u32> {
        let times = |a: &[u32], b: &[u32]| {
            let mut product = vec![0; a.len() + b.len()];
            a.iter()
                .enumerate()
                .for_each(|(k, c)| self.field.add_multiple(&mut product[k..][..b.len()], c, b));
            self.remainder(product)
        };
        (0..u32::BITS).rev().fold(vec![1], |power, bit| {
            let square = times(&power, &power);
            if exponent >> bit & 1 == 1 { times(&square, base) } else { square }
        })
    }

    fn common_factor(&self, mut other: Vec<u32>) -> Self {
        let mut divisor = Self { field: self.field, coefficients: self.coefficients.clone() };
        loop {
            let rest = divisor.remainder(other);
            let Some(inverse) = rest.last().and_then(|top| self.field.inverse(top)) else { return divisor };
            other = std::mem::replace(
                &mut divisor.coefficients,
                rest.iter().map(|c| self.field.mul(c, &inverse)).collect(),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_and_roots_modulo_7() {
        let field = PrimeField::new(7).unwrap();
        // (x − 3)(x² + 1)(x³ − 2), in which −1 is no square and 2 is no cube.
        let f = Separable::new(&field, &[6, -2, 6, -5, 1, -3, 1].map(|c| field.integer(c))).unwrap();
        assert_eq!((f.factor_degrees(), f.root(&mut Random::new(1))), (vec![1, 2, 3], Some(3)));
        assert_eq!(Separable::new(&field, &[1, 0, 1]).unwrap().root(&mut Random::new(1)), None);
        assert!(Separable::new(&field, &[1, 2, 1]).is_none());
    }
}
