//! A search for a proof that a polynomial is reducible.
//!
//! Kronecker's substitution xⱼ ↦ t^(Dⱼ) turns each factor into a divisor of a polynomial in one
//! variable, which is factored modulo a prime. In characteristic 0, coefficients are guessed as small
//! fractions times roots of unity. Only an exact division counts.

use std::any::Any;

use muvak_budget::{Budget, Stop};
use muvak_field::modular::Reduction;
use muvak_field::{Cyclotomic, CyclotomicField, Field, PrimeField};
use muvak_groebner::{Ideal, MonomialOrder};
use muvak_poly::{Polynomial, PolynomialRing};

use super::univariate::Univariate;
use crate::Poly;
use crate::quotient::whole_basis;

/// The search gives up above this degree in t, and after this many divisors.
const LONGEST: usize = 256;
const MOST_DIVISORS: usize = 1 << 11;
/// Guessed numerators and denominators stay below this.
const SMALL: i64 = 1 << 12;

/// A proper factor of `f`. Finding none does not prove that `f` is irreducible.
pub(super) fn proper_factor<F: Field>(
    ring: &PolynomialRing<F>,
    f: &Poly<F>,
    budget: &Budget,
) -> Result<Option<Poly<F>>, Stop> {
    if f.degree() < 2 {
        return Ok(None);
    }
    if let Some(j) = (0..ring.variable_count()).find(|&j| f.terms().all(|(exponents, _)| exponents[j] > 0)) {
        return Ok(Some(ring.variable(j)));
    }
    for guess in guesses(ring.field(), f, budget)? {
        let Some(g) = guess.downcast_ref::<Poly<F>>() else { continue };
        let multiples = Ideal::new(ring, vec![g.clone()]);
        if whole_basis(&multiples, &MonomialOrder::degrevlex(ring.variable_count()), budget)?
            .contains(f, budget)?
        {
            return Ok(Some(ring.normalize(g)));
        }
    }
    Ok(None)
}

/// Candidates over the same field, if it is one of the two known kinds.
fn guesses(field: &dyn Any, f: &dyn Any, budget: &Budget) -> Result<Vec<Box<dyn Any>>, Stop> {
    if let (Some(field), Some(f)) = (field.downcast_ref::<PrimeField>(), f.downcast_ref()) {
        return Ok(modular_guesses(field, f, budget)?.into_iter().map(|g| Box::new(g) as _).collect());
    }
    let exact = field.downcast_ref::<CyclotomicField>().zip(f.downcast_ref::<Polynomial<Cyclotomic>>());
    let reduced = exact.and_then(|(field, f)| {
        let reduction = Reduction::all(field).find(|reduction| has_few_roots(field, reduction))?;
        Some((field, f.reduce(&reduction).filter(|f| !f.is_zero())?, reduction))
    });
    let Some((field, f, reduction)) = reduced else { return Ok(Vec::new()) };
    let (ring, mut lifts) = (PolynomialRing::numbered(field.clone(), 'x', f.variable_count()), Vec::new());
    for g in modular_guesses(reduction.field(), &f, budget)? {
        budget.check()?;
        lifts.extend(ring.convert(&g, |&c| recognize(field, &reduction, c)).map(|g| Box::new(g) as _));
    }
    Ok(lifts)
}

/// Substitution gives binomials, which each further root of unity would split into many factors.
fn has_few_roots(field: &CyclotomicField, reduction: &Reduction) -> bool {
    let further = (reduction.field().prime() - 1) / num_integer::lcm(field.conductor(), 2);
    (2..32).all(|order| !further.is_multiple_of(order))
}

/// The smallest fraction times a root of unity that has this residue.
fn recognize(field: &CyclotomicField, reduction: &Reduction, residue: u32) -> Option<Cyclotomic> {
    let (modular, order) = (reduction.field(), u64::from(field.conductor()));
    let root = reduction.apply(&field.root_of_unity(order)?)?;
    let fraction = |k: u64| {
        // Euclid's algorithm keeps a ≡ b·quotient.
        let quotient = modular.div(&residue, &modular.pow(&root, k))?;
        let (mut before, mut last) = ((i64::from(modular.prime()), 0), (i64::from(quotient), 1i64));
        while last.0 >= SMALL {
            let times = before.0 / last.0;
            (before, last) = (last, (before.0 - times * last.0, before.1 - times * last.1));
        }
        (last.1.abs() < SMALL).then_some((last.0 * last.1.abs(), last, k))
    };
    let (_, (a, b), k) = (0..order).filter_map(fraction).min()?;
    field.div(&field.mul(&field.integer(a), &field.power_of_root(order, k)?), &field.integer(b))
}

/// Monic polynomials of at most half the degree of `f` whose substitutions divide that of `f`.
fn modular_guesses(
    field: &PrimeField,
    f: &Polynomial<u32>,
    budget: &Budget,
) -> Result<Vec<Polynomial<u32>>, Stop> {
    let ring = PolynomialRing::numbered(*field, 'x', f.variable_count());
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
        return Ok(Vec::new());
    }
    let mut coefficients = vec![0; LONGEST + 1];
    f.terms().for_each(|(exponents, &c)| coefficients[power(exponents)] = c);
    let digits = |mut k: usize| {
        let mut exponents = vec![0; radices.len()];
        radices
            .iter()
            .enumerate()
            .rev()
            .for_each(|(j, radix)| (exponents[j], k) = ((k % radix) as u32, k / radix));
        exponents
    };
    let guess = |divisor: &Univariate| {
        let g = ring.sum_of_terms(divisor.coefficients().iter().enumerate().map(|(k, &c)| (digits(k), c)));
        let complete = |exponents: &[u32]| {
            let mut completed = exponents.to_vec();
            dropped
                .into_iter()
                .for_each(|j| completed[j] = g.degree() as u32 - exponents.iter().sum::<u32>());
            completed
        };
        let g = ring.sum_of_terms(g.terms().map(|(exponents, &c)| (complete(exponents), c)));
        (1..=f.degree() / 2).contains(&g.degree()).then(|| ring.normalize(&g))
    };
    Ok(Univariate::new(field, coefficients)
        .divisors(MOST_DIVISORS, budget)?
        .iter()
        .filter_map(guess)
        .collect())
}
