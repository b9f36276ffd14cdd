//! Restriction to a line on which f keeps its degree.
//!
//! Each factor of f then keeps its degree too, so if the restriction is irreducible, f is. If it has no
//! repeated factor, then by Hensel's lemma each way to split it extends in one way to power series
//! around the line. Either one of those gives polynomials, or f is irreducible.

use std::collections::BTreeMap;

use muvak_budget::{Budget, Stop};
use muvak_field::{Factors, Field, Random, Univariate};
use muvak_groebner::{Ideal, MonomialOrder};
use muvak_poly::{PolynomialRing, RingMap};

use super::verdict::{MOST_DIVISORS, Verdict, exact_quotient};
use crate::Poly;
use crate::quotient::whole_basis;

/// No line is tried above this degree.
const HIGHEST: u64 = 128;
/// So many lines are drawn, at most.
const DRAWS: usize = 32;
/// So many restrictions are factored, at most: in characteristic 0, and modulo a prime.
const RESTRICTIONS: [usize; 2] = [3, 16];
/// Around a line f is dense, and it is expanded there only if it can have no more terms than this.
const MOST_TERMS: u64 = 1 << 16;

/// The points `start` + t·`direction`, on which the variable `parameter` is t.
struct Line {
    parameter: usize,
    start: Vec<i64>,
    direction: Vec<i64>,
}

pub(super) fn decide<F: Field>(
    ring: &PolynomialRing<F>,
    f: &Poly<F>,
    budget: &Budget,
) -> Result<Verdict<F>, Stop> {
    if f.degree() > HIGHEST {
        return Ok(Verdict::Undecided);
    }
    let occurs = |&j: &usize| f.terms().any(|(exponents, _)| exponents[j] > 0);
    let variables: Vec<usize> = (0..ring.variable_count()).filter(occurs).collect();
    let (mut random, mut best) = (Random::new(0), None::<(Line, Factors<F>)>);
    let mut left = RESTRICTIONS[usize::from(ring.field().characteristic() > 0)];
    for draw in 0..DRAWS {
        let line = Line::draw(ring.variable_count(), &variables, 2 + 3 * draw, &mut random);
        let restriction = line.restrict(ring, f, budget)?;
        if restriction.degree() as u64 != f.degree() {
            continue;
        }
        let found = restriction.factors(budget)?;
        if found.are_irreducible && found.factors.len() == 1 {
            return Ok(Verdict::Irreducible);
        }
        let rank = |found: &Factors<F>| (!found.are_irreducible, found.factors.len());
        if found.factors.windows(2).all(|pair| pair[0] != pair[1])
            && best.as_ref().is_none_or(|(_, best)| rank(&found) < rank(best))
        {
            best = Some((line, found));
        }
        left = left.saturating_sub(1);
        if left == 0 && best.is_some() {
            break;
        }
    }
    let count_monomials =
        |count: u64, k: u64| Some(count * (f.degree() + k) / k).filter(|&count| count <= MOST_TERMS);
    match best {
        _ if (1..=variables.len() as u64).try_fold(1, count_monomials).is_none() => Ok(Verdict::Undecided),
        Some((line, factors)) => line.extend_a_split(ring, f, &factors, budget),
        None => without_repeated_factors(ring, f, budget),
    }
}

/// f/gcd(f, ∂f), if that is a proper factor.
fn without_repeated_factors<F: Field>(
    ring: &PolynomialRing<F>,
    f: &Poly<F>,
    budget: &Budget,
) -> Result<Verdict<F>, Stop> {
    let Some(derivative) = (0..ring.variable_count()).map(|j| ring.derivative(f, j)).find(|g| !g.is_zero())
    else {
        return Ok(Verdict::Undecided);
    };
    let [a, b] = [f, &derivative].map(|g| Ideal::new(ring, vec![g.clone()]));
    let multiples =
        whole_basis(&a.intersect(&b, budget)?, &MonomialOrder::degrevlex(ring.variable_count()), budget)?;
    let factor = exact_quotient(ring, &multiples.elements()[0], &derivative, budget)?;
    Ok(factor.filter(|g| g.degree() < f.degree()).map_or(Verdict::Undecided, Verdict::Factor))
}

impl Line {
    /// With entries of at most this size, in these variables.
    fn draw(count: usize, variables: &[usize], size: usize, random: &mut Random) -> Self {
        let parameter = variables[random.below(variables.len())];
        let (mut start, mut direction) = (vec![0; count], vec![0; count]);
        for &j in variables {
            [start[j], direction[j]] = [(); 2].map(|()| random.below(2 * size + 1) as i64 - size as i64);
        }
        (start[parameter], direction[parameter]) = (0, 1);
        Self { parameter, start, direction }
    }

    /// The coordinate j of the line's points, as a polynomial in `t`.
    fn coordinate<F: Field>(&self, ring: &PolynomialRing<F>, j: usize, t: usize) -> Poly<F> {
        let [start, direction] = [self.start[j], self.direction[j]].map(|a| ring.field().integer(a));
        ring.add_multiple(&ring.constant(start), &direction, &ring.variable(t))
    }

    fn restrict<F: Field>(
        &self,
        ring: &PolynomialRing<F>,
        f: &Poly<F>,
        budget: &Budget,
    ) -> Result<Univariate<F>, Stop> {
        let line = PolynomialRing::numbered(ring.field().clone(), 't', 1);
        let images = (0..ring.variable_count()).map(|j| self.coordinate(&line, j, 0)).collect();
        let restriction = RingMap::new(&line, images).apply(f, budget)?;
        Ok(dense(ring.field(), restriction.terms().map(|(exponents, c)| (exponents[0], c)).collect()))
    }

    /// The substitution after which the line is the parameter's axis, or with the sign −1 its inverse.
    fn straightening<F: Field>(&self, ring: &PolynomialRing<F>, sign: i64) -> RingMap<F> {
        let image = |j: usize| {
            let sign = ring.field().integer(if j == self.parameter { 0 } else { sign });
            ring.add_multiple(&ring.variable(j), &sign, &self.coordinate(ring, j, self.parameter))
        };
        RingMap::new(ring, (0..ring.variable_count()).map(image).collect())
    }

    fn extend_a_split<F: Field>(
        &self,
        ring: &PolynomialRing<F>,
        f: &Poly<F>,
        factors: &Factors<F>,
        budget: &Budget,
    ) -> Result<Verdict<F>, Stop> {
        let (straight, whole) =
            (self.straightening(ring, 1).apply(f, budget)?, self.restrict(ring, f, budget)?);
        for (count, divisor) in factors.divisors().enumerate() {
            if count == MOST_DIVISORS {
                return Ok(Verdict::Undecided);
            }
            let cofactor = whole.div_rem(&divisor).0;
            // Only factors that are not known to be irreducible can share one.
            let Some(inverse) = cofactor.inverse_modulo(&divisor, budget)? else { continue };
            if let Some(factor) =
                extend(ring, &straight, self.parameter, [&divisor, &cofactor], &inverse, budget)?
            {
                return Ok(Verdict::Factor(self.straightening(ring, -1).apply(&factor, budget)?));
            }
        }
        Ok(if factors.are_irreducible { Verdict::Irreducible } else { Verdict::Undecided })
    }
}

/// The factor of `f` that is g on the axis of the variable t, where f is g·h and h has this `inverse`
/// modulo g. Each step mends the terms of f − g·h that have the least degree in the other variables.
fn extend<F: Field>(
    ring: &PolynomialRing<F>,
    f: &Poly<F>,
    t: usize,
    [g, h]: [&Univariate<F>; 2],
    inverse: &Univariate<F>,
    budget: &Budget,
) -> Result<Option<Poly<F>>, Stop> {
    let with_t = |exponents: &[u32], e: u32| [&exponents[..t], &[e], &exponents[t + 1..]].concat();
    let terms = |part: &Univariate<F>, monomial: &[u32]| -> Vec<_> {
        (0..).zip(part.coefficients()).map(|(e, c)| (with_t(monomial, e), c.clone())).collect()
    };
    let order = |exponents: &[u32]| exponents.iter().sum::<u32>() - exponents[t];
    let mut split = [g, h].map(|part| ring.sum_of_terms(terms(part, &vec![0; ring.variable_count()])));
    loop {
        let error = ring.sub(f, &ring.mul_within(&split[0], &split[1], budget)?);
        let Some(least) = error.terms().map(|(exponents, _)| order(exponents)).min() else {
            return Ok(split.into_iter().min_by_key(|factor| factor.degree()));
        };
        let (mut parts, mut corrections) = (BTreeMap::<_, Vec<_>>::new(), [Vec::new(), Vec::new()]);
        for (exponents, c) in error.terms().filter(|(exponents, _)| order(exponents) == least) {
            parts.entry(with_t(exponents, 0)).or_default().push((exponents[t], c));
        }
        for (monomial, part) in parts {
            budget.check()?;
            let part = dense(ring.field(), part);
            let for_g = part.mul(inverse).div_rem(g).1;
            let for_h = part.add_multiple(&ring.field().integer(-1), &for_g.mul(h)).div_rem(g).0;
            for ((correction, start), all) in [(for_g, g), (for_h, h)].into_iter().zip(&mut corrections) {
                if !correction.is_zero() && correction.degree() + least as usize > start.degree() {
                    return Ok(None);
                }
                all.extend(terms(&correction, &monomial));
            }
        }
        split
            .iter_mut()
            .zip(corrections)
            .for_each(|(part, all)| *part = ring.add(part, &ring.sum_of_terms(all)));
    }
}

fn dense<F: Field>(field: &F, terms: Vec<(u32, &F::Element)>) -> Univariate<F> {
    let mut coefficients = vec![field.zero(); terms.iter().map(|&(e, _)| e as usize + 1).max().unwrap_or(0)];
    terms.into_iter().for_each(|(e, c)| coefficients[e as usize] = c.clone());
    Univariate::new(field, coefficients)
}
