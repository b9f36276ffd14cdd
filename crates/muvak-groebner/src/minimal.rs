//! Minimal generators of a positively graded ideal.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix};
use muvak_poly::Polynomial;

use crate::weights::{Gradings, positive_grading, top_degree};
use crate::{Ideal, MonomialOrder, TruncatedBasis};

impl<F: Field> Ideal<F> {
    /// As few of the generators as generate the ideal, in their order; of equals, the first is kept.
    ///
    /// `None` if no positive weights are found for which they are forms. Ignores the degree limit.
    ///
    /// # Errors
    /// If the budget runs out, or an exponent or a degree overflows.
    #[inline(never)]
    pub fn minimal_generators(&self, budget: &Budget) -> Result<Option<Vec<Polynomial<F::Element>>>, Stop> {
        let (ring, generators) = (self.ring(), self.generators());
        let Some(weights) = positive_grading(ring.variable_count(), generators) else { return Ok(None) };
        let mut gradings = Gradings::new(ring.variable_count());
        generators.iter().for_each(|f| gradings.restrict_to(f));
        let classes = gradings.generic(ring.variable_count());
        let mut pieces: BTreeMap<u64, BTreeMap<u32, Vec<usize>>> = BTreeMap::new();
        for (k, f) in generators.iter().enumerate() {
            pieces
                .entry(top_degree(f, &weights))
                .or_default()
                .entry(classes.of(f.exponents(0)))
                .or_default()
                .push(k);
        }
        let mut lower = TruncatedBasis::new(ring, &MonomialOrder::revlex_after(&[&weights]), &weights);
        let mut kept = Vec::new();
        for pieces in pieces.values() {
            let known = kept.len();
            for piece in pieces.values() {
                let forms: Vec<_> = piece.iter().map(|&k| generators[k].clone()).collect();
                let independent = independent(ring.field(), &lower.normal_forms(&forms, budget)?, budget)?;
                kept.extend(independent.into_iter().map(|k| piece[k]));
            }
            kept[known..].iter().for_each(|&k| lower.insert(generators[k].clone()));
        }
        kept.sort_unstable();
        Ok(Some(kept.into_iter().map(|k| generators[k].clone()).collect()))
    }
}

/// The indices of the polynomials that are not in the span of those before them.
fn independent<F: Field>(
    field: &F,
    polynomials: &[Polynomial<F::Element>],
    budget: &Budget,
) -> Result<Vec<usize>, Stop> {
    let mut rows = HashMap::new();
    for (exponents, _) in polynomials.iter().flat_map(Polynomial::terms) {
        let next = rows.len();
        rows.entry(exponents).or_insert(next);
    }
    let mut matrix = Matrix::zero(field, rows.len(), polynomials.len());
    for (k, f) in polynomials.iter().enumerate() {
        f.terms().for_each(|(exponents, c)| matrix.row_mut(rows[exponents])[k] = c.clone());
    }
    Ok(matrix.echelon_within(field, budget)?.pivots().to_vec())
}
