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
//! monomials are a basis of Q. Otherwise nothing is concluded. If Y is made of the variables that
//! the ordering puts last, the leading ideal is moreover the one that listing would have found.

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix, PrimeField};
use muvak_poly::{Monomial, PolynomialRing};

use super::staircase::Layout;
use super::target::positive_weights;
use super::{PieceOrder, Relation};
use crate::{MonomialOrder, TruncatedBasis};

/// The variables to set to 0, among those that are `free` of leading monomials so far. Each of the
/// earlier `failures` takes one more out.
pub(super) fn variables_to_cut(
    layout: &Layout,
    order: &PieceOrder,
    free: &[bool],
    failures: usize,
) -> Vec<bool> {
    let k = layout.generator_count();
    let is_unit =
        |row: &[i64], j: usize| row.iter().enumerate().all(|(other, &w)| w == i64::from(other == j));
    let put_last = |row: &Vec<i64>| {
        layout
            .values
            .iter()
            .position(|values| values == row)
            .map(|i| k + i)
            .or((0..k).find(|&j| is_unit(row, j)))
    };
    let from_last = order.rows.iter().skip(1).map(put_last).chain((0..k).map(Some));
    let mut cut = vec![false; free.len()];
    from_last.map_while(|variable| variable.filter(|&j| free[j])).for_each(|j| cut[j] = true);
    if order.regular.is_some() {
        cut = free.to_vec();
    }
    let doubtful: Vec<usize> = (0..cut.len()).rev().filter(|&j| cut[j] && Some(j) != order.regular).collect();
    doubtful.into_iter().take(failures).for_each(|j| cut[j] = false);
    cut
}

/// The leading monomials of the ideal of the relations' initial forms for the ordering's first weights, modulo the variables that are `cut`.
pub(super) fn complete(
    field: &PrimeField,
    layout: &Layout,
    relations: &[Relation],
    order: &PieceOrder,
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
    let mut matrix = Matrix::from_rows(n, [weights.iter().map(|&w| i64::from(w)).collect::<Vec<_>>()]);
    // Rows that put a cut variable last are constant on each polynomial, and only cost time.
    let is_spent = |row: &Vec<i64>| {
        layout.values.iter().position(|values| values == row).is_some_and(|i| cut[row.len() + i])
    };
    for row in order.rows.iter().skip(1).filter(|row| !is_spent(row)) {
        matrix.push_row(&variables.iter().map(|&j| row.get(j).map_or(0, |w| -w)).collect::<Vec<_>>());
    }
    (1..n).for_each(|i| matrix.push_row(&(0..n).map(|j| -i64::from(j == n - i)).collect::<Vec<_>>()));
    let mut basis = TruncatedBasis::new(
        &ring,
        &MonomialOrder::from_matrix(matrix).map_err(|_| Stop::Overflow)?,
        &weights,
    );
    let row = order.rows.first();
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
