//! Whether a polynomial is irreducible over its field: a proof, a factor, or neither.
//!
//! The shape of the terms settles many polynomials, whatever their degree. The others are restricted
//! to lines or, if the field has too few lines, to one variable by Kronecker's substitution.

mod kronecker;
mod lines;
mod verdict;

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_poly::{Polynomial, PolynomialRing};

pub(super) use self::verdict::Verdict;
use crate::Poly;

/// For a polynomial that is not constant.
pub(super) fn decide<F: Field>(
    ring: &PolynomialRing<F>,
    f: &Poly<F>,
    budget: &Budget,
) -> Result<Verdict<F>, Stop> {
    budget.check()?;
    let variables = 0..ring.variable_count();
    if f.degree() == 1 {
        return Ok(Verdict::Irreducible);
    } else if let Some(j) = variables.clone().find(|&j| f.terms().all(|(exponents, _)| exponents[j] > 0)) {
        return Ok(Verdict::Factor(ring.variable(j)));
    } else if variables.clone().any(|j| is_linear_and_primitive(f, j) || is_primitive_pyramid(f, j)) {
        return Ok(Verdict::Irreducible);
    } else if let Some(root) = root_of_frobenius(ring, f) {
        return Ok(Verdict::Factor(ring.normalize(&root)));
    }
    let verdict = match lines::decide(ring, f, budget)? {
        Verdict::Undecided if ring.field().characteristic() > 0 => kronecker::decide(ring, f, budget)?,
        verdict => verdict,
    };
    Ok(match verdict {
        Verdict::Factor(factor) => Verdict::Factor(ring.normalize(&factor)),
        verdict => verdict,
    })
}

/// Whether f = a·xⱼ + b, where a or b is one term. No variable divides f, so the two are coprime.
fn is_linear_and_primitive<E: Clone>(f: &Polynomial<E>, j: usize) -> bool {
    let [free, linear] = [0, 1].map(|e| f.terms().filter(|(exponents, _)| exponents[j] == e).count());
    free + linear == f.term_count() && free.min(linear) == 1
}

/// Whether xⱼ occurs in one term only, and the edges from that apex of the Newton polytope have coprime
/// entries. The polytope of a factor would be a smaller copy of this pyramid with integer vertices.
fn is_primitive_pyramid<E: Clone>(f: &Polynomial<E>, j: usize) -> bool {
    let monomials = || f.terms().map(|(exponents, _)| exponents);
    let mut apexes = monomials().filter(|exponents| exponents[j] > 0);
    let (Some(apex), None) = (apexes.next(), apexes.next()) else { return false };
    // Each is extreme for a monomial ordering, and so a vertex of the base.
    let base = || monomials().filter(|exponents| exponents[j] == 0);
    let vertices = (0..apex.len()).flat_map(|k| base().max_by_key(|&e| (e[k], e))).chain(base().next_back());
    vertices.flat_map(|vertex| vertex.iter().zip(apex).map(|(a, b)| a.abs_diff(*b))).fold(0, num_integer::gcd)
        == 1
}

/// The g with f = gᵖ over GF(p), if p divides each exponent.
fn root_of_frobenius<F: Field>(ring: &PolynomialRing<F>, f: &Poly<F>) -> Option<Poly<F>> {
    let p = ring.field().as_prime().map(|_| ring.field().characteristic())?;
    let root = |exponents: &[u32]| exponents.iter().map(|e| e / p).collect::<Vec<_>>();
    let is_power = f.terms().all(|(exponents, _)| exponents.iter().all(|e| e % p == 0));
    is_power.then(|| ring.sum_of_terms(f.terms().map(|(exponents, c)| (root(exponents), c.clone()))))
}
