//! A factorization, and the divisors that it gives.

use super::polynomial::Univariate;
use crate::Field;

/// Monic polynomials whose product is a multiple of a given one by a number.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Factors<F: Field> {
    /// The factors. The copies of a repeated one stand together.
    pub factors: Vec<Univariate<F>>,
    /// Whether each is proved irreducible.
    pub are_irreducible: bool,
}

impl<F: Field> Factors<F> {
    pub(super) fn irreducible(factors: Vec<Univariate<F>>) -> Self {
        Self { factors, are_irreducible: true }
    }

    pub(super) fn append(&mut self, other: Self) {
        self.factors.extend(other.factors);
        self.are_irreducible &= other.are_irreducible;
    }

    /// The products of one factor, of two, and so on up to half of them. If the factors are irreducible,
    /// each proper divisor or its cofactor is among these.
    pub fn divisors(&self) -> impl Iterator<Item = Univariate<F>> {
        let factors = &self.factors;
        let is_copy = move |j: usize| factors[j] == factors[j - 1];
        let choices = (1..=factors.len() / 2).flat_map(move |size| subsets(factors.len(), size, is_copy));
        choices.map(|chosen| chosen[1..].iter().fold(factors[chosen[0]].clone(), |g, &j| g.mul(&factors[j])))
    }
}

/// The ways to choose `size` of `count` things. One that `is_copy` of the one before it is chosen only with that.
pub(super) fn subsets(
    count: usize,
    size: usize,
    is_copy: impl Fn(usize) -> bool,
) -> impl Iterator<Item = Vec<usize>> {
    let mut stack = vec![Vec::new()];
    std::iter::from_fn(move || {
        loop {
            let chosen = stack.pop()?;
            if chosen.len() == size {
                return Some(chosen);
            }
            let first = chosen.last().map_or(0, |last| last + 1);
            let next = (first..(count + chosen.len() + 1).saturating_sub(size)).rev();
            stack.extend(next.filter(|&j| j == first || !is_copy(j)).map(|j| [&chosen[..], &[j]].concat()));
        }
    })
}
