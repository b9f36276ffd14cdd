//! Exact answers, and proofs, from many primes.
//!
//! One fact turns congruences into proofs. An algebraic integer that vanishes under every reduction
//! modulo the primes dividing M is M times an algebraic integer, so it is 0 or has a conjugate of
//! absolute value at least M. A [`Height`] bounds the conjugates; [`vanishes`] and [`lift`] take
//! primes until M is larger.

use muvak_budget::{Budget, Stop};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};
use rayon::prelude::*;

use super::{ChineseRemainder, Height, Reduction, Setback, Subfield, rational_reconstruction};
use crate::{Cyclotomic, Field, Matrix, PrimeField};

/// When so many primes in a row disagree with the first, that one is more likely at fault than they are.
const PATIENCE: usize = 6;
/// A lift that has taken so many primes makes sure that it looks in the right subfield.
const MANY_PRIMES: usize = 16;
/// A wrong guess costs one call of `accept`, and happens about once in 2^`SPARE_BITS` numbers.
const SPARE_BITS: u64 = 12;

/// Whether numbers of `subfield`, bounded by `height`, are all 0.
///
/// `is_zero` answers that modulo one prime, or gives `None` if the prime divides a denominator.
///
/// # Errors
/// If the budget runs out.
pub fn vanishes(
    subfield: &Subfield,
    height: &Height,
    budget: &Budget,
    is_zero: impl Fn(&Reduction) -> Option<bool>,
) -> Result<bool, Stop> {
    let mut modulus = BigUint::one();
    'primes: for base in Reduction::all(subfield.ambient()) {
        if height.is_below(&modulus) {
            return Ok(true);
        }
        for reduction in subfield.reductions(&base) {
            budget.check()?;
            match is_zero(&reduction) {
                Some(true) => {}
                Some(false) => return Ok(false),
                None => continue 'primes,
            }
        }
        modulus *= base.field().prime();
    }
    Err(Stop::Overflow)
}

/// Recovers `count` vectors over `subfield`, whose shape was found modulo `first`, from the primes after that.
///
/// `solve` gives the reductions of the vectors whose indices it is handed, or `None` at a bad prime.
/// `accept` sees a vector's index, a candidate, and a modulus under which the candidate agrees with
/// `solve`; it is what makes the answer proved. The result does not depend on the number of threads.
///
/// # Errors
/// [`Setback::Unlucky`] if the other primes disagree with `first`. The next attempt then starts further
/// on, so a run of bad primes of any length is passed in the end.
pub fn lift(
    subfield: &Subfield,
    first: &PrimeField,
    count: usize,
    budget: &Budget,
    solve: impl Fn(&Reduction, &[usize]) -> Option<Vec<Vec<u32>>> + Sync,
    accept: impl Fn(usize, &[Cyclotomic], &BigUint) -> bool + Sync,
) -> Result<Vec<Vec<Cyclotomic>>, Setback> {
    let mut primes = Reduction::after(subfield.ambient(), first);
    let mut remainder = ChineseRemainder::default();
    let mut open: Vec<(usize, Residues)> = (0..count).map(|index| (index, Residues::default())).collect();
    let mut lifted = vec![Vec::new(); count];
    let mut failures = 0;
    while !open.is_empty() {
        // Growing by a third keeps both the wasted primes and the wasted attempts a small share.
        let batch: Vec<_> = primes.by_ref().take(2.max(remainder.primes().len() / 6 * 2)).collect();
        let indices: Vec<usize> = open.iter().map(|&(index, _)| index).collect();
        let solve = |reduction: &Reduction| budget.check().ok().and_then(|()| solve(reduction, &indices));
        let images: Vec<_> = batch.par_iter().map(|base| coefficients(subfield, base, solve)).collect();
        budget.check()?;
        for (base, image) in batch.iter().zip(images) {
            failures = if image.is_some() { 0 } else { failures + 1 };
            if let Some(image) = image {
                remainder.push(*base.field());
                open.iter_mut().zip(image).for_each(|((_, residues), matrix)| residues.0.push(matrix));
            }
        }
        let Some(latest) = batch.last() else { return Err(Stop::Overflow.into()) };
        if failures >= PATIENCE
            || (remainder.primes().len() >= MANY_PRIMES && subfield.is_refuted(latest, solve))
        {
            return Err(Setback::Unlucky);
        }
        let attempt = |(index, residues): &(usize, Residues)| {
            budget.check().ok()?;
            residues.reconstruct(&remainder).filter(|vector| accept(*index, vector, remainder.modulus()))
        };
        let mut answers = open.par_iter().map(attempt).collect::<Vec<_>>().into_iter();
        open.retain(|&(index, _)| answers.next().flatten().map(|vector| lifted[index] = vector).is_none());
    }
    Ok(lifted)
}

/// For each vector, its entries' coefficients modulo one prime, an entry to a row.
fn coefficients(
    subfield: &Subfield,
    base: &Reduction,
    solve: impl Fn(&Reduction) -> Option<Vec<Vec<u32>>> + Sync,
) -> Option<Vec<Matrix<u32>>> {
    let images: Vec<_> = subfield.reductions(base).par_iter().map(&solve).collect::<Option<_>>()?;
    let interpolation = subfield.interpolation(base);
    let vectors = images[0].iter().enumerate().map(|(index, vector)| {
        let values = Matrix::from_fn(vector.len(), images.len(), |entry, k| images[k][index][entry]);
        values.mul(base.field(), &interpolation)
    });
    Some(vectors.collect())
}

/// One vector's coefficients, for each prime so far.
#[derive(Default)]
struct Residues(Vec<Matrix<u32>>);

impl Residues {
    /// Carries the denominator from one coefficient to the next, so that few need Euclid's algorithm.
    fn reconstruct(&self, remainder: &ChineseRemainder) -> Option<Vec<Cyclotomic>> {
        let (shape, primes, modulus) = (self.0.first()?, remainder.primes(), remainder.modulus());
        let mut denominator = BigInt::one();
        let mut scales = vec![1; primes.len()];
        let mut vector = Vec::with_capacity(shape.height());
        for entry in 0..shape.height() {
            let mut numerator = vec![BigInt::zero(); shape.width()];
            for k in (0..shape.width()).filter(|&k| self.0.iter().any(|matrix| matrix[(entry, k)] != 0)) {
                let scaled =
                    self.0.iter().zip(primes).zip(&scales).map(|((a, p), d)| p.mul(&a[(entry, k)], d));
                numerator[k] = remainder.combine(scaled);
                if numerator[k].bits() + 2 * SPARE_BITS > modulus.bits() {
                    let (top, bottom) = rational_reconstruction(&numerator[k], modulus, SPARE_BITS)?;
                    scales.iter_mut().zip(primes).for_each(|(d, p)| *d = p.mul(d, &p.big_integer(&bottom)));
                    numerator[..k].iter_mut().for_each(|a| *a *= &bottom);
                    numerator[k] = top;
                    denominator *= bottom;
                    if scales.contains(&0) || denominator.bits() > modulus.bits() {
                        return None;
                    }
                }
            }
            vector.push(Cyclotomic::new(
                numerator.into_iter().map(Into::into).collect(),
                denominator.clone().into(),
            ));
        }
        Some(vector)
    }
}
