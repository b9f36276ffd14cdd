//! The change between the user's coordinates x and the adapted ones y = L·x.

use std::collections::BTreeSet;

use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Height, Reduction, Setback, Subfield, first_lucky, lift};
use muvak_field::{BigUint, Cyclotomic, CyclotomicField, Matrix};
use muvak_poly::{LinearSubstitution, Polynomial, PolynomialRing};

use crate::matrices::convert;

/// An invertible matrix L that is not the identity.
#[derive(Clone, Debug)]
pub(super) struct Change {
    pub(super) forward: Matrix<Cyclotomic>,
    pub(super) backward: Matrix<Cyclotomic>,
}

impl Change {
    /// The change by `matrix`, moved from the field `source` to the larger `target`.
    pub(super) fn new(
        matrix: &Matrix<Cyclotomic>,
        source: &CyclotomicField,
        target: &CyclotomicField,
    ) -> Self {
        let inverse = matrix.inverse(source).expect("the summands are independent");
        Self { forward: convert(matrix, source, target), backward: convert(&inverse, source, target) }
    }
}

/// Each f(Mx), exactly. Exact substitution would spend its time on numbers far longer than the result's.
pub(super) fn substitute(
    ring: &PolynomialRing<CyclotomicField>,
    matrix: &Matrix<Cyclotomic>,
    polynomials: &[Polynomial<Cyclotomic>],
    budget: &Budget,
) -> Result<Vec<Polynomial<Cyclotomic>>, Stop> {
    let images = |reduction: &Reduction, indices: &[usize]| -> Option<Vec<Polynomial<u32>>> {
        let map =
            LinearSubstitution::new(&ring.over(*reduction.field()), &reduction.apply_to_matrix(matrix)?)?;
        indices.iter().map(|&i| map.apply(&polynomials[i].reduce(reduction)?, budget).ok()).collect()
    };
    let numbers = polynomials.iter().flat_map(Polynomial::coefficients).chain(matrix.entries());
    let subfield = Subfield::generated_by(ring.field(), numbers);
    let heights: Vec<Height> = polynomials.iter().map(|f| f.height_after(matrix)).collect();
    let is_proved = |i: usize, candidate: &[Cyclotomic], modulus: &BigUint| {
        heights[i].add(&Height::of(candidate)).is_below(modulus)
    };
    let all: Vec<usize> = (0..polynomials.len()).collect();
    let mut supports = vec![BTreeSet::new(); polynomials.len()];
    // A prime may hide a term. Then no other prime agrees with the support, and the next one adds to it.
    first_lucky(Reduction::all(ring.field()), budget, |first| {
        for (support, image) in supports.iter_mut().zip(images(&first, &all).ok_or(Setback::Unlucky)?) {
            support.extend(image.terms().map(|(exponents, _)| exponents.to_vec()));
        }
        let solve = |reduction: &Reduction, indices: &[usize]| {
            images(reduction, indices)?
                .iter()
                .zip(indices)
                .map(|(f, &i)| coefficients(f, &supports[i]))
                .collect()
        };
        let vectors = lift(&subfield, first.field(), polynomials.len(), budget, solve, is_proved)?;
        let terms = supports.iter().zip(vectors).map(|(support, vector)| support.iter().zip(vector));
        Ok(terms.map(|terms| ring.sum_of_terms(terms)).collect())
    })
}

/// The coefficients of these monomials, unless `f` has others too.
fn coefficients(f: &Polynomial<u32>, support: &BTreeSet<Vec<u32>>) -> Option<Vec<u32>> {
    let vector: Vec<u32> =
        support.iter().map(|monomial| f.coefficient(monomial).copied().unwrap_or(0)).collect();
    (vector.iter().filter(|&&c| c != 0).count() == f.term_count()).then_some(vector)
}
