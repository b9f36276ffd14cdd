//! Weights in linear coordinates.

use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Reduction, Subfield, vanishes};
use muvak_field::{Cyclotomic, CyclotomicField, Field, Matrix, PrimeField};
use muvak_poly::{LinearSubstitution, Polynomial, PolynomialRing};

/// The valuation that gives f the lowest weight in f(M·z), where each zᵢ has an integer weight.
#[derive(Clone, Debug)]
pub struct LinearValuation {
    basis: Matrix<Cyclotomic>,
    weights: Vec<i64>,
}

impl LinearValuation {
    /// The columns of `basis`, which is invertible, are the axes that the `weights` belong to.
    pub fn new(basis: Matrix<Cyclotomic>, weights: impl IntoIterator<Item = i32>) -> Self {
        Self { basis, weights: weights.into_iter().map(i64::from).collect() }
    }

    /// The weight of a monomial in z. Degrees are below 2^32, so it fits.
    pub(crate) fn weight(&self, exponents: &[u32]) -> i64 {
        exponents.iter().zip(&self.weights).map(|(&e, weight)| i64::from(e) * weight).sum()
    }

    pub(crate) fn lowest_weight<E: Clone>(&self, expansion: &Polynomial<E>) -> Option<i64> {
        expansion.terms().map(|(exponents, _)| self.weight(exponents)).min()
    }

    /// f ↦ f(M·z) modulo a prime, unless M does not stay invertible.
    pub(crate) fn substitution(&self, reduction: &Reduction) -> Option<LinearSubstitution<PrimeField>> {
        let ring = PolynomialRing::numbered(*reduction.field(), 'z', self.weights.len());
        LinearSubstitution::new(&ring, &reduction.apply_to_matrix(&self.basis)?)
    }

    /// The valuation modulo a prime, unless M does not stay invertible.
    pub fn reduce(&self, reduction: &Reduction) -> Option<ReducedValuation> {
        Some(ReducedValuation { substitution: self.substitution(reduction)?, exact: self.clone() })
    }

    /// Whether the value of `f` is at least `least`, exactly.
    pub(crate) fn is_at_least(
        &self,
        field: &CyclotomicField,
        f: &Polynomial<Cyclotomic>,
        least: i64,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        // Each xᵢ has the lowest weight in its row of M. That bound settles diagonal coordinates, among others.
        let lowest = |row: &[Cyclotomic]| {
            row.iter().zip(&self.weights).filter(|(a, _)| !field.is_zero(a)).map(|(_, &w)| w).min()
        };
        let of_variables = Self {
            weights: self.basis.rows().map(|row| lowest(row).unwrap_or(0)).collect(),
            basis: Matrix::with_width(0),
        };
        if of_variables.lowest_weight(f).is_none_or(|bound| bound >= least) {
            return Ok(true);
        }
        let subfield = Subfield::generated_by(field, self.basis.entries().iter().chain(f.coefficients()));
        vanishes(&subfield, &f.height_after(&self.basis), budget, |reduction| {
            let expansion = self.substitution(reduction)?.apply(&f.reduce(reduction)?, budget).ok()?;
            Some(self.lowest_weight(&expansion).is_none_or(|value| value >= least))
        })
    }
}

/// A [`LinearValuation`] modulo a prime.
#[derive(Debug)]
pub struct ReducedValuation {
    substitution: LinearSubstitution<PrimeField>,
    exact: LinearValuation,
}

impl ReducedValuation {
    /// The value of `f` and the terms of f(M·z) that have it, unless `f` is 0.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn initial_form(
        &self,
        f: &Polynomial<u32>,
        budget: &Budget,
    ) -> Result<Option<(i64, Polynomial<u32>)>, Stop> {
        let expansion = self.substitution.apply(f, budget)?;
        let part = |value| (value, expansion.filter_terms(|exponents| self.exact.weight(exponents) == value));
        Ok(self.exact.lowest_weight(&expansion).map(part))
    }
}
