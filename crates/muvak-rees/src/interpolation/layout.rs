//! The variables Xⱼ and sᵢ, and their degrees.

use muvak_field::Random;
use muvak_poly::{Degree, Grading, Monomial};
use smallvec::SmallVec;

/// One value for each sᵢ.
pub(super) type Values = SmallVec<[i64; 6]>;

/// The free module that the monomials live in. The sᵢ are numbered after the Xⱼ.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub(super) grading: Grading,
    /// One row of values of the Xⱼ for each sᵢ.
    pub(super) values: Vec<Vec<i64>>,
    /// The degrees of the module's basis, all of weight 0. A ring has only the degree 0.
    pub(super) components: Vec<Degree>,
}

impl Layout {
    pub(super) fn new(grading: Grading, values: Vec<Vec<i64>>) -> Self {
        Self { components: vec![grading.group().zero()], grading, values }
    }

    pub(super) fn generator_count(&self) -> usize {
        self.grading.degrees().len()
    }

    pub(super) fn variable_count(&self) -> usize {
        self.generator_count() + self.values.len()
    }

    pub(super) fn weights(&self) -> Vec<i64> {
        self.grading.degrees().iter().map(|degree| degree[0]).collect()
    }

    pub(super) fn values_of(&self, monomial: &Monomial) -> Values {
        self.values.iter().map(|row| monomial.weight(row)).collect()
    }

    /// The values of a monomial in the Xⱼ and the sᵢ.
    pub(super) fn threshold(&self, monomial: &Monomial) -> Values {
        let (in_x, in_s) = self.split(monomial);
        let mut values = self.values_of(&in_x);
        in_s.factors().for_each(|(i, exponent)| values[i] -= i64::from(exponent));
        values
    }

    /// A monomial's part in the Xⱼ, and its part in the sᵢ, numbered from 0.
    pub(super) fn split(&self, monomial: &Monomial) -> (Monomial, Monomial) {
        let k = self.generator_count();
        let in_s = monomial.factors().filter_map(|(j, e)| Some((j.checked_sub(k)?, e)));
        (Monomial::from_factors(monomial.factors().filter(|&(j, _)| j < k)), Monomial::from_factors(in_s))
    }

    /// The monomial times the power of s that brings its values down to `threshold`.
    pub(super) fn homogenized(&self, monomial: &Monomial, threshold: &[i64]) -> Monomial {
        let excess = self.values.iter().zip(threshold).map(|(row, a)| monomial.weight(row) - a);
        let exponents = excess.map(|e| e.try_into().expect("the engine checked the range of the values"));
        Monomial::from_factors(monomial.factors().chain((self.generator_count()..).zip(exponents)))
    }

    /// For the Xⱼ and then the sᵢ, whether the variable occurs in none of the monomials.
    pub(super) fn variables_outside<'a>(
        &self,
        monomials: impl IntoIterator<Item = &'a Monomial>,
    ) -> Vec<bool> {
        let mut is_outside = vec![true; self.variable_count()];
        monomials.into_iter().flat_map(Monomial::factors).for_each(|(j, _)| is_outside[j] = false);
        is_outside
    }

    /// A grading by Z that is positive on the Xⱼ and the sᵢ, and constant on each piece.
    ///
    /// It is c·weight − Σ values, for the least c that will do. With a `spread` above 1 it is about
    /// that many times larger, and perturbed, so that fewer pieces share a degree. The perturbation
    /// also tells apart the weights of the Xⱼ in `finer`, if there are any.
    pub(super) fn spread_degrees(&self, spread: usize, finer: &[i64]) -> Vec<u64> {
        let mut random = Random::new(0);
        let mut small = || random.below(spread / 2 + 1) as i64;
        // Values often have common factors 2 and 3. If their multipliers had them too, most degrees would stay unused.
        let unlike = |a: i64| if spread < 8 { a } else { (a | 1) + 2 * i64::from((a | 1) % 3 == 0) };
        let of_s: Vec<i64> = self.values.iter().map(|_| unlike(spread as i64 - small())).collect();
        let moduli = self.grading.group().moduli().iter();
        let tilt: Vec<i64> =
            moduli.enumerate().map(|(b, &n)| if b > 0 && n == 0 { small() } else { 0 }).collect();
        let of_finer = if spread > 1 { 1 + small() } else { 0 };
        let rest = |(j, degree): (usize, &Degree)| {
            let values = self.values.iter().zip(&of_s).map(|(row, a)| a * row[j]).sum::<i64>();
            (
                degree[0],
                degree.iter().zip(&tilt).map(|(d, a)| a * d).sum::<i64>() - values
                    + finer.get(j).map_or(0, |w| of_finer * w),
            )
        };
        let rests = || self.grading.degrees().iter().enumerate().map(rest);
        let c = rests().map(|(weight, rest)| (-rest).div_euclid(weight) + 1).fold(spread as i64, i64::max);
        rests()
            .map(|(weight, rest)| c * weight + rest)
            .chain(of_s.iter().copied())
            .map(i64::unsigned_abs)
            .collect()
    }

    /// The smallest of the [`spread_degrees`](Self::spread_degrees).
    pub(super) fn positive_degrees(&self) -> Vec<u64> {
        self.spread_degrees(1, &[])
    }

    /// The gradings by Z that tell the pieces apart, each as the degrees of the Xⱼ and the sᵢ.
    pub(super) fn gradings(&self) -> Vec<Vec<i64>> {
        let free = self.grading.group().moduli().iter().enumerate().filter(|(_, n)| **n == 0);
        let of_degree =
            free.map(|(b, _)| (self.grading.degrees().iter().map(|degree| degree[b]).collect(), None));
        let with_s = |(mut row, own): (Vec<i64>, Option<usize>)| {
            row.extend((0..self.values.len()).map(|i| -i64::from(Some(i) == own)));
            row
        };
        of_degree.chain(self.values.iter().cloned().zip((0..).map(Some))).map(with_s).collect()
    }

    /// For each variable, a word such that sums of them tell the pieces apart, nearly always.
    pub(super) fn piece_hashes(&self) -> Vec<u64> {
        let (mut random, mut hashes) = (Random::new(0), vec![0u64; self.variable_count()]);
        for (grading, word) in self.gradings().into_iter().map(|grading| (grading, random.word())) {
            let terms = hashes.iter_mut().zip(grading);
            terms.for_each(|(hash, degree)| *hash = hash.wrapping_add(word.wrapping_mul(degree as u64)));
        }
        hashes
    }
}

/// The degree of a monomial, from the [`positive_degrees`](Layout::positive_degrees) of the variables.
#[inline]
pub(super) fn degree_in(degrees: &[u64], monomial: &Monomial) -> u64 {
    monomial.factors().fold(0, |sum, (j, e)| sum.saturating_add(degrees[j].saturating_mul(e.into())))
}

/// The hash of a monomial's piece, from the [`piece_hashes`](Layout::piece_hashes) of the variables.
#[inline]
pub(super) fn hash_in(hashes: &[u64], monomial: &Monomial) -> u64 {
    monomial.factors().fold(0, |sum, (j, e)| sum.wrapping_add(hashes[j].wrapping_mul(e.into())))
}
