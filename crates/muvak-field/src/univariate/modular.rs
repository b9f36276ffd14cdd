//! Factoring over GF(p), after Cantor and Zassenhaus, and the images of exact polynomials there.

use muvak_budget::{Budget, Stop};

use super::polynomial::Univariate;
use crate::modular::{Reduction, Setback, first_lucky};
use crate::{CyclotomicField, Field, PrimeField, Random};

pub(super) type Modular = Univariate<PrimeField>;

/// So many primes are asked how a polynomial may factor.
const PRIMES: usize = 8;

/// The monic irreducible factors, by degree. Those of degree d divide x^(pᵈ) − x.
pub(super) fn factors(f: &Modular, budget: &Budget) -> Result<Vec<Modular>, Stop> {
    let (field, x) = (f.field(), Modular::new(f.field(), vec![0, 1]));
    let (mut rest, mut frobenius, mut factors) = (f.monic(), x.clone(), Vec::new());
    for degree in 1.. {
        if rest.degree() < 2 * degree {
            break;
        }
        frobenius = power(&frobenius, field.prime(), &rest, budget)?;
        for factor in
            split(rest.gcd(&frobenius.add_multiple(&field.integer(-1), &x), budget)?, degree, budget)?
        {
            while let Some(quotient) = rest.exact_quotient(&factor) {
                rest = quotient;
                factors.push(factor.clone());
            }
        }
    }
    factors.extend((rest.degree() > 0).then_some(rest));
    Ok(factors)
}

/// A power with a positive exponent, modulo `modulus`.
fn power(base: &Modular, exponent: u32, modulus: &Modular, budget: &Budget) -> Result<Modular, Stop> {
    let times = |a: &Modular, b: &Modular| a.mul(b).div_rem(modulus).1;
    (0..exponent.ilog2()).rev().try_fold(base.clone(), |power, bit| {
        budget.check()?;
        let square = times(&power, &power);
        Ok(if exponent >> bit & 1 == 1 { times(&square, base) } else { square })
    })
}

/// The factors of a product of distinct irreducible polynomials of this degree. The trace of a
/// random element is a number modulo each, and about half of those are squares.
fn split(product: Modular, degree: usize, budget: &Budget) -> Result<Vec<Modular>, Stop> {
    let (field, mut random) = (*product.field(), Random::new(0));
    let (mut open, mut factors) = (vec![product], Vec::new());
    while let Some(f) = open.pop() {
        if f.degree() <= degree {
            factors.extend((f.degree() > 0).then_some(f));
            continue;
        }
        budget.check()?;
        let element = Modular::new(&field, (0..f.degree()).map(|_| field.reduce(random.word())).collect());
        let mut trace = element.clone();
        for _ in 1..degree {
            trace = power(&trace, field.prime(), &f, budget)?.add_multiple(&1, &element);
        }
        let symbol = power(&trace, field.prime() / 2, &f, budget)?;
        let part = f.gcd(&symbol.add_multiple(&field.integer(-1), &Modular::one(&field)), budget)?;
        open.extend([f.div_rem(&part).0, part]);
    }
    Ok(factors)
}

/// The image of a monic polynomial, if it has one with no repeated factor. Then the polynomial has none.
pub(super) fn squarefree_image(
    f: &Univariate<CyclotomicField>,
    reduction: &Reduction,
    budget: &Budget,
) -> Result<Modular, Setback> {
    let coefficients: Option<_> = f.coefficients().iter().map(|c| reduction.apply(c)).collect();
    let image = Modular::new(reduction.field(), coefficients.ok_or(Setback::Unlucky)?);
    if image.gcd(&image.derivative(), budget)?.degree() == 0 { Ok(image) } else { Err(Setback::Unlucky) }
}

/// What some primes say about the factors of a monic polynomial that has no repeated one.
pub(super) struct Patterns {
    /// For each degree, whether every image has a divisor of that degree.
    pub(super) is_possible: Vec<bool>,
    /// The factors of the image that has the fewest.
    pub(super) fewest: Vec<Modular>,
}

impl Patterns {
    pub(super) fn of(f: &Univariate<CyclotomicField>, budget: &Budget) -> Result<Self, Stop> {
        let mut patterns = Self { is_possible: vec![true; f.degree() + 1], fewest: Vec::new() };
        let mut primes = Reduction::all(f.field());
        for _ in 0..PRIMES {
            let image =
                first_lucky(&mut primes, budget, |reduction| squarefree_image(f, &reduction, budget))?;
            patterns.add(factors(&image, budget)?);
            if patterns.prove_irreducible() {
                break;
            }
        }
        Ok(patterns)
    }

    fn add(&mut self, factors: Vec<Modular>) {
        let mut is_sum: Vec<bool> = (0..self.is_possible.len()).map(|degree| degree == 0).collect();
        for step in factors.iter().map(Modular::degree) {
            (step..is_sum.len()).rev().for_each(|degree| is_sum[degree] |= is_sum[degree - step]);
        }
        self.is_possible.iter_mut().zip(is_sum).for_each(|(is_possible, is_sum)| *is_possible &= is_sum);
        if self.fewest.is_empty() || factors.len() < self.fewest.len() {
            self.fewest = factors;
        }
    }

    pub(super) fn prove_irreducible(&self) -> bool {
        !self.is_possible[1..self.is_possible.len() - 1].contains(&true)
    }
}
