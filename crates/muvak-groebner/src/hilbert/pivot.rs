//! The numerator N of a monomial ideal's Hilbert series, by Bigatti's pivots.
//!
//! For any monomial q, N(I) = N(I + q) + q·N(I : q); and a generator m that shares no variable with
//! the others contributes the factor 1 − m.

use muvak_budget::{Budget, Stop};
use muvak_poly::Monomial;

/// Where the numerator is computed: a ring into which the monomials map.
pub(super) trait Numerators {
    /// An element of the ring.
    type Value: Clone;

    /// 1.
    fn one(&self) -> Self::Value;

    /// sum ± monomial · term.
    fn add_shifted(
        &self,
        sum: Self::Value,
        negated: bool,
        monomial: &Monomial,
        term: &Self::Value,
    ) -> Self::Value;
}

/// The numerator for the ideal with these minimal generators.
pub(super) fn numerator<R: Numerators>(
    ring: &R,
    mut generators: Vec<Monomial>,
    budget: &Budget,
) -> Result<R::Value, Stop> {
    // The branch I + q is a loop, so that only the colons, which shrink fast, use the stack.
    let mut steps: Vec<(Monomial, Option<R::Value>)> = Vec::new();
    let variables =
        generators.iter().filter_map(|m| m.factors().next_back()).map(|(j, _)| j + 1).max().unwrap_or(0);
    let mut counts = vec![0usize; variables];
    while !generators.is_empty() {
        if generators.len() > 16 {
            budget.check()?;
        }
        counts.fill(0);
        generators.iter().flat_map(Monomial::factors).for_each(|(j, _)| counts[j] += 1);
        let isolated = generators.extract_if(.., |m| m.factors().all(|(j, _)| counts[j] == 1));
        steps.extend(isolated.map(|m| (m, None)));
        let Some(variable) = (0..variables).max_by_key(|&j| counts[j]).filter(|&j| counts[j] > 1) else {
            break;
        };
        let exponent = median_exponent(&generators, variable);
        let pivot = Monomial::default().with_exponent(variable, exponent);
        let quotient = numerator(ring, colon(&generators, variable, exponent), budget)?;
        generators.retain(|m| m.exponent(variable) < exponent);
        generators.push(pivot.clone());
        steps.push((pivot, Some(quotient)));
    }
    // Each step can double the number of terms.
    steps.into_iter().rev().enumerate().try_fold(ring.one(), |sum, (step, (monomial, quotient))| {
        if step >= 8 {
            budget.check()?;
        }
        Ok(match quotient {
            Some(quotient) => ring.add_shifted(sum, false, &monomial, &quotient),
            None => ring.add_shifted(sum.clone(), true, &monomial, &sum),
        })
    })
}

/// A pure power is left out, so that the pivot is not in the ideal.
fn median_exponent(generators: &[Monomial], variable: usize) -> u32 {
    let mixed = generators.iter().filter(|m| m.factors().len() > 1);
    let mut exponents: Vec<u32> = mixed.map(|m| m.exponent(variable)).filter(|&e| e > 0).collect();
    let middle = (exponents.len() - 1) / 2;
    *exponents.select_nth_unstable(middle).1
}

/// The minimal generators of I : xᵉ. Only a generator that has lost all its x can divide another.
fn colon(generators: &[Monomial], variable: usize, exponent: u32) -> Vec<Monomial> {
    let mask = |m: &Monomial| m.factors().fold(0u128, |mask, (j, _)| mask | 1 << (j % 128));
    let lowered = |m: &Monomial| m.with_exponent(variable, m.exponent(variable).saturating_sub(exponent));
    let is_cleared = |m: &&Monomial| (1..=exponent).contains(&m.exponent(variable));
    let mut cleared: Vec<Monomial> = generators.iter().filter(is_cleared).map(lowered).collect();
    cleared.sort_by_key(Monomial::degree);
    // Most divisors are variables, and those below 128 are tested all at once.
    let (mut linear, mut others, mut minimal) = (0u128, Vec::<(u128, usize)>::new(), Vec::<Monomial>::new());
    let is_multiple = |m: &Monomial, linear: u128, others: &[(u128, usize)], minimal: &[Monomial]| {
        let support = mask(m);
        m.factors().any(|(j, _)| j < 128 && linear >> j & 1 == 1)
            || others.iter().any(|&(needed, index)| needed & !support == 0 && minimal[index].divides(m))
    };
    for m in cleared {
        if !is_multiple(&m, linear, &others, &minimal) {
            if m.degree() == 1 && m.factors().all(|(j, _)| j < 128) {
                linear |= mask(&m);
            } else {
                others.push((mask(&m), minimal.len()));
            }
            minimal.push(m);
        }
    }
    for m in generators.iter().filter(|m| !is_cleared(m)) {
        if !is_multiple(m, linear, &others, &minimal) {
            minimal.push(lowered(m));
        }
    }
    minimal
}
