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
use muvak_poly::{Monomial, Polynomial, PolynomialRing};

use super::mass::Mass;
use super::staircase::Layout;
use super::target::{horizon, positive_grading, positive_weights};
use super::{PieceOrder, Relation};
use muvak_groebner::{GuidedBasis, HilbertSeries, MonomialOrder};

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
    let doubtful: Vec<usize> =
        (0..k).rev().chain(k..cut.len()).filter(|&j| cut[j] && Some(j) != order.regular).collect();
    doubtful.into_iter().take(failures).for_each(|j| cut[j] = false);
    cut
}

/// The initial forms for an ordering's first weights, modulo the variables that are `cut`.
pub(super) struct Tail<'a> {
    pub(super) field: &'a PrimeField,
    pub(super) layout: &'a Layout,
    pub(super) order: &'a PieceOrder,
    pub(super) cut: &'a [bool],
}

impl Tail<'_> {
    /// The leading monomials of the whole ideal, if the `relations` reach the mass `goal`.
    ///
    /// The `series` only tells which degrees to work on, so that nearly no S-polynomial is reduced in vain.
    pub(super) fn complete(
        &self,
        relations: &[Relation],
        series: &HilbertSeries,
        goal: &Mass,
        budget: &Budget,
    ) -> Result<Option<Vec<Monomial>>, Stop> {
        // The cheapest variable comes last, as in a reverse lexicographic ordering.
        let variables: Vec<usize> = (0..self.cut.len()).rev().filter(|&j| !self.cut[j]).collect();
        let (ring, weights) =
            (PolynomialRing::numbered(*self.field, 'X', variables.len()), positive_weights(self.layout));
        let grading = positive_grading(variables.iter().map(|&j| weights[j]))?;
        let cut = positive_grading((0..self.cut.len()).filter(|&j| self.cut[j]).map(|j| weights[j]))?;
        let forms: Vec<_> = relations.iter().map(|relation| self.form(&ring, &variables, relation)).collect();
        let guide = (&series.modulo_regular(cut.degrees()), horizon(self.layout));
        let mut f4 = GuidedBasis::new(&ring, &self.ordering(&variables, &weights)?, &grading, &forms, guide)?;
        let restore = |exponents: Vec<u32>| {
            let factors = variables.iter().zip(exponents).filter(|&(_, e)| e > 0).rev();
            factors.fold(Monomial::default(), |m, (&j, e)| m.with_exponent(j, e))
        };
        for _below_the_horizon_and_then_above in 0..2 {
            let Some(leading) = f4.advance(budget)? else { break };
            let leading: Vec<_> = leading.into_iter().map(restore).collect();
            if Mass::of_quotient(leading.clone(), &weights, budget)? == *goal {
                return Ok(Some(leading));
            }
        }
        Ok(None)
    }

    fn ordering(&self, variables: &[usize], weights: &[i64]) -> Result<MonomialOrder, Stop> {
        let n = variables.len();
        let mut matrix = Matrix::from_rows(n, [variables.iter().map(|&j| weights[j]).collect::<Vec<_>>()]);
        // Rows that put a cut variable last are constant on each polynomial, and only cost time.
        let is_spent = |row: &Vec<i64>| {
            self.layout
                .values
                .iter()
                .position(|values| values == row)
                .is_some_and(|i| self.cut[row.len() + i])
        };
        for row in self.order.rows.iter().skip(1).filter(|row| !is_spent(row)) {
            matrix.push_row(&variables.iter().map(|&j| row.get(j).map_or(0, |w| -w)).collect::<Vec<_>>());
        }
        (1..n).for_each(|i| matrix.push_row(&(0..n).map(|j| -i64::from(j == n - i)).collect::<Vec<_>>()));
        MonomialOrder::from_matrix(matrix).map_err(|_| Stop::Overflow)
    }

    fn form(
        &self,
        ring: &PolynomialRing<PrimeField>,
        variables: &[usize],
        relation: &Relation,
    ) -> Polynomial<u32> {
        let row = self.order.rows.first();
        let is_initial = |m: &Monomial| row.is_none_or(|row| m.weight(row) == relation.leading.weight(row));
        let tail =
            relation.basis.iter().zip(&relation.coefficients).filter(|(m, c)| **c != 0 && is_initial(m));
        let terms = tail.map(|(m, c)| (m, self.field.neg(c))).chain([(&relation.leading, 1)]);
        let terms = terms.map(|(m, c)| (self.layout.with_slack(m, &relation.threshold), c));
        let exponents = |m: Monomial| {
            let all = m.to_exponents(self.cut.len());
            variables.iter().map(|&j| all[j]).collect::<Vec<_>>()
        };
        let terms = terms.filter(|(m, _)| m.factors().all(|(j, _)| !self.cut[j]));
        ring.sum_of_terms(terms.map(|(m, c)| (exponents(m), c)))
    }
}
