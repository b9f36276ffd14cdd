//! Kronecker's substitution xⱼ ↦ t^(Dⱼ), which reads the exponents as the digits of one number.
//!
//! It turns each factor into a divisor of a polynomial in one variable, from which it can be read back.

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Univariate};
use muvak_poly::PolynomialRing;

use super::verdict::{MOST_DIVISORS, Verdict, exact_quotient};
use crate::Poly;

/// The search gives up above this degree in t.
const LONGEST: usize = 512;

/// For a polynomial that no variable divides.
pub(super) fn decide<F: Field>(
    ring: &PolynomialRing<F>,
    f: &Poly<F>,
    budget: &Budget,
) -> Result<Verdict<F>, Stop> {
    let top = |j: usize| f.terms().map(|(exponents, _)| exponents[j] as usize).max().unwrap_or(0);
    let mut radices: Vec<usize> = (0..f.variable_count()).map(|j| top(j) + 1).collect();
    // The factors of a form are forms, so one variable can be set to 1.
    let dropped = (0..radices.len()).max_by_key(|&j| radices[j]).filter(|_| f.is_homogeneous());
    dropped.into_iter().for_each(|j| radices[j] = 1);
    let power = |exponents: &[u32]| {
        let digits = exponents.iter().zip(&radices);
        digits.fold(0usize, |sum, (&e, &radix)| sum.saturating_mul(radix).saturating_add(e as usize % radix))
    };
    if f.terms().any(|(exponents, _)| power(exponents) > LONGEST) {
        return Ok(Verdict::Undecided);
    }
    let mut coefficients = vec![ring.field().zero(); LONGEST + 1];
    f.terms().for_each(|(exponents, c)| coefficients[power(exponents)] = c.clone());
    let factors = Univariate::new(ring.field(), coefficients).factors(budget)?;
    for (count, divisor) in factors.divisors().enumerate() {
        if count == MOST_DIVISORS {
            return Ok(Verdict::Undecided);
        }
        let g = read_back(ring, &divisor, &radices, dropped);
        if (1..f.degree()).contains(&g.degree()) && exact_quotient(ring, f, &g, budget)?.is_some() {
            return Ok(Verdict::Factor(g));
        }
    }
    Ok(if factors.are_irreducible { Verdict::Irreducible } else { Verdict::Undecided })
}

fn read_back<F: Field>(
    ring: &PolynomialRing<F>,
    divisor: &Univariate<F>,
    radices: &[usize],
    dropped: Option<usize>,
) -> Poly<F> {
    let digits = |mut k: usize| {
        let mut exponents = vec![0; radices.len()];
        for (exponent, radix) in exponents.iter_mut().zip(radices).rev() {
            (*exponent, k) = ((k % radix) as u32, k / radix);
        }
        exponents
    };
    let g = ring.sum_of_terms(divisor.coefficients().iter().enumerate().map(|(k, c)| (digits(k), c.clone())));
    let Some(j) = dropped else { return g };
    let homogenized =
        |e: &[u32]| [&e[..j], &[g.degree() as u32 - e.iter().sum::<u32>()], &e[j + 1..]].concat();
    ring.sum_of_terms(g.terms().map(|(exponents, c)| (homogenized(exponents), c.clone())))
}
