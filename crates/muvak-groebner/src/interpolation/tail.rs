//! Finishing a leading ideal with S-polynomials.
//!
//! The generators of an ideal come in low degrees, but a few elements of its Gröbner basis can come
//! very late, where pieces are large and listing them is dear. So once the relations found probably
//! generate, take their initial forms, set to 0 some variables Y that no leading monomial has, and
//! complete what is left, which is sparse and of small dimension.
//!
//! That gives an upper bound for the series of Q/(Y), where Q is the quotient by all initial forms.
//! The series of Q/(Y), divided by ∏(1 − y), is at least that of Q. So if the bound reaches the
//! known series, then Y is a regular sequence, the relations found generate, and the new standard
//! monomials are a basis of Q. Otherwise nothing is concluded.

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix, PrimeField};
use muvak_poly::{Monomial, PolynomialRing};

use super::Relation;
use super::staircase::Layout;
use super::target::positive_weights;
use crate::{MonomialOrder, TruncatedBasis};

/// The leading monomials of the ideal of the relations' parts of lowest weight `row`, modulo the variables that are `cut`.
pub(super) fn complete(
    field: &PrimeField,
    layout: &Layout,
    relations: &[Relation],
    row: Option<&[i64]>,
    cut: &[bool],
    budget: &Budget,
) -> Result<Vec<Monomial>, Stop> {
    // The cheapest variable comes last, as in a reverse lexicographic ordering.
    let variables: Vec<usize> = (0..cut.len()).rev().filter(|&j| !cut[j]).collect();
    let ring = PolynomialRing::numbered(*field, 'X', variables.len());
    let all_weights = positive_weights(layout);
    let weights: Vec<u32> = variables
        .iter()
        .map(|&j| u32::try_from(all_weights[j]))
        .collect::<Result<_, _>>()
        .map_err(|_| Stop::Overflow)?;
    let n = variables.len();
    let matrix =
        Matrix::from_fn(n, n, |i, j| if i == 0 { weights[j].into() } else { -i64::from(j == n - i) });
    let order = MonomialOrder::from_matrix(matrix).map_err(|_| Stop::Overflow)?;
    let mut basis = TruncatedBasis::new(&ring, &order, &weights);
    for relation in relations {
        let is_initial = |m: &Monomial| row.is_none_or(|row| m.weight(row) == relation.leading.weight(row));
        let tail =
            relation.basis.iter().zip(&relation.coefficients).filter(|(m, c)| **c != 0 && is_initial(m));
        let terms = tail.map(|(m, c)| (m, field.neg(c))).chain([(&relation.leading, 1)]);
        let terms = terms.map(|(m, c)| (layout.with_slack(m, &relation.threshold), c));
        let terms = terms.filter(|(m, _)| m.factors().all(|(j, _)| !cut[j]));
        basis.insert(ring.sum_of_terms(
            terms.map(|(m, c)| (variables.iter().map(|&j| m.exponent(j)).collect::<Vec<_>>(), c)),
        ));
    }
    basis.complete_to(u64::MAX, budget)?;
    let restore = |exponents: Vec<u32>| {
        variables
            .iter()
            .zip(exponents)
            .filter(|&(_, e)| e > 0)
            .fold(Monomial::default(), |m, (&j, e)| m.with_exponent(j, e))
    };
    Ok(basis.leading_exponents().into_iter().map(restore).collect())
}
