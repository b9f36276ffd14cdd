//! Molien's series (1/|H|) Σ 1/det(1 − t·h), as a short quotient N(t)/∏(1 − t^dᵢ).
//!
//! The product clears every term's denominator when, for each m, at least as many dᵢ are multiples
//! of m as an eigenvalue of order m is ever repeated. Then N is a polynomial of degree below Σ dᵢ,
//! so that so many coefficients of the series determine it.

use std::collections::BTreeMap;

use muvak_budget::{Budget, Stop};
use muvak_field::modular::ChineseRemainder;
use muvak_field::{BigInt, BigUint, Field, Matrix, PrimeField};
use muvak_groebner::HilbertSeries;
use num_integer::{Integer, binomial};
use num_traits::{Signed, Zero};

use super::classes::ConjugacyClass;
use crate::roots::primes_with_roots;
use crate::symmetric::SymmetricSums;

/// The search for a short form ends after it has handled this many coefficients.
const SEARCH_EFFORT: usize = 2_000_000;

/// The number of elements with each order and list of weights.
type Census = BTreeMap<(u32, Vec<u32>), usize>;
/// For each m, how many more of the dᵢ must be multiples of m.
type Poles = BTreeMap<usize, usize>;

/// The series of the subgroup that is the union of these classes.
pub(crate) fn series<'a>(
    classes: impl Iterator<Item = &'a ConjugacyClass>,
    budget: &Budget,
) -> Result<HilbertSeries, Stop> {
    let mut census = Census::new();
    classes.for_each(|class| *census.entry((class.order(), class.weights())).or_default() += class.size());
    let poles = poles(&census);
    let chain: Vec<usize> = (1..=poles[&1]).rev().map(|count| forced_divisor(&poles, count)).collect();
    let coefficients = coefficients(&census, 2 * chain.iter().sum::<usize>(), budget)?;
    let mut search =
        DenominatorSearch { bound: coefficients.len(), best: chain, effort: 0, chosen: Vec::new() };
    search.extend(&coefficients, &poles);
    let start = coefficients[..search.best.iter().sum()].to_vec();
    let mut numerator = search.best.iter().fold(start, |series, &d| times_factor(&series, d).collect());
    while numerator.last().is_some_and(Zero::is_zero) {
        numerator.pop();
    }
    Ok(HilbertSeries::univariate(numerator, search.best.iter().map(|&d| d as u32).collect()))
}

fn poles(census: &Census) -> Poles {
    let mut poles = Poles::new();
    for (order, weights) in census.keys() {
        for equal in weights.chunk_by(|a, b| a == b) {
            let most = poles.entry((order / order.gcd(&equal[0])) as usize).or_default();
            *most = equal.len().max(*most);
        }
    }
    poles
}

/// What each of the last `count` degrees must be a multiple of. It divides the group's exponent.
fn forced_divisor(poles: &Poles, count: usize) -> usize {
    poles.iter().filter(|(_, needed)| **needed >= count).fold(1, |divisor, (m, _)| divisor.lcm(m))
}

/// The first coefficients. None exceeds the number of monomials, which says how many primes suffice.
fn coefficients(census: &Census, length: usize, budget: &Budget) -> Result<Vec<BigInt>, Stop> {
    let exponent = census.keys().fold(1, |exponent, (order, _)| exponent.lcm(order));
    let n = census.keys().next().map_or(0, |(_, weights)| weights.len());
    let bound = binomial(BigUint::from(length + n), BigUint::from(n - 1)) * 2u32;
    let (mut remainder, mut residues) = (ChineseRemainder::default(), Vec::new());
    let mut primes = primes_with_roots(exponent);
    while *remainder.modulus() <= bound {
        let (field, roots) = primes.next().ok_or(Stop::Overflow)?;
        residues.push(coefficients_modulo(census, length, &field, &roots, budget)?);
        remainder.push(field);
    }
    Ok((0..length).map(|d| remainder.combine(residues.iter().map(|series| series[d]))).collect())
}

fn coefficients_modulo(
    census: &Census,
    length: usize,
    field: &PrimeField,
    roots: &[u32],
    budget: &Budget,
) -> Result<Vec<u32>, Stop> {
    let order = field.integer(census.values().sum::<usize>() as i64);
    let share = field.inverse(&order).expect("the prime is 1 modulo each prime factor of the order");
    let mut sum = vec![0; length];
    // Taking many terms side by side lets their multiplications overlap.
    for batch in census.iter().collect::<Vec<_>>().chunks(64) {
        budget.check()?;
        let eigenvalues = Matrix::from_fn(batch[0].0.1.len(), batch.len(), |i, k| {
            let (order, weights) = batch[k].0;
            roots[roots.len() / *order as usize * weights[i] as usize]
        });
        let shares: Vec<u32> = batch.iter().map(|&(_, &count)| field.mul(&share, &(count as u32))).collect();
        let mut sums = SymmetricSums::new(eigenvalues);
        for coefficient in &mut sum {
            *coefficient = field.add(coefficient, &field.dot(&shares, sums.values()));
            sums.advance(field);
        }
    }
    Ok(sum)
}

/// The coefficients of (1 − tᵈ) · `series`, as far as those of `series` go.
fn times_factor(series: &[BigInt], d: usize) -> impl Iterator<Item = BigInt> {
    series.iter().enumerate().map(move |(k, a)| if k < d { a.clone() } else { a - &series[k - d] })
}

/// Branch and bound for the increasing dᵢ of least sum that leave no coefficient of N negative.
struct DenominatorSearch {
    best: Vec<usize>,
    /// Only sums below this are of interest.
    bound: usize,
    effort: usize,
    chosen: Vec<usize>,
}

impl DenominatorSearch {
    /// `series` has the chosen factors already. It cannot be negative anywhere if N is not.
    fn extend(&mut self, series: &[BigInt], poles: &Poles) {
        let (count, sum) = (poles[&1], self.chosen.iter().sum::<usize>());
        if count == 0 {
            (self.best, self.bound) = (self.chosen.clone(), sum);
            return;
        }
        let step = forced_divisor(poles, count);
        for d in (self.chosen.last().copied().unwrap_or(1).next_multiple_of(step)..).step_by(step) {
            if sum + d * count >= self.bound || self.effort > SEARCH_EFFORT {
                return;
            }
            if series[d].is_zero() {
                continue;
            }
            self.effort += poles.len();
            let rest: Poles =
                poles.iter().map(|(&m, &k)| (m, k.saturating_sub(usize::from(d % m == 0)))).collect();
            let least = |(&m, &k): (&usize, &usize)| k * d.next_multiple_of(m) + (count - 1 - k) * d;
            if rest.iter().map(least).any(|least| sum + d + least >= self.bound) {
                continue;
            }
            let next: Vec<_> =
                times_factor(&series[..self.bound], d).take_while(|a| !a.is_negative()).collect();
            self.effort += next.len();
            if next.len() == self.bound {
                self.chosen.push(d);
                self.extend(&next, &rest);
                self.chosen.pop();
            }
        }
    }
}
