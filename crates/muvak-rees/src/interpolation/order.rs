//! Monomial orderings, as far as they matter within one graded piece.

use muvak_poly::Monomial;

use super::InterpolationError;
use super::slack::Values;
use super::staircase::Layout;

/// How the monomials of one piece are ordered: by weights, and then as [`Monomial`] orders them.
#[derive(Clone, Debug, Default)]
pub struct PieceOrder {
    pub(super) rows: Vec<Vec<i64>>,
    pub(super) regular: Option<usize>,
}

impl PieceOrder {
    /// Breaks the ties so far by these weights of the Xⱼ; the lowest weight leads.
    #[must_use]
    pub fn then_lowest(mut self, weights: Vec<i64>) -> Self {
        self.rows.push(weights);
        self
    }

    /// Fails at the first leading monomial that this variable divides. The sᵢ are numbered after the Xⱼ.
    ///
    /// To save time, late leading monomials may then be those of another ordering with the same first weights.
    #[must_use]
    pub fn expecting_regular(self, variable: usize) -> Self {
        Self { regular: Some(variable), ..self }
    }

    /// Increases with the monomial.
    pub(super) fn key<'a>(&self, monomial: &'a Monomial) -> (Values, &'a Monomial) {
        (self.rows.iter().map(|row| -monomial.weight(row)).collect(), monomial)
    }

    pub(super) fn check_regular(
        &self,
        layout: &Layout,
        leading: &Monomial,
    ) -> Result<(), InterpolationError> {
        let Some(variable) = self.regular.filter(|&variable| leading.exponent(variable) > 0) else {
            return Ok(());
        };
        let killed = leading.with_exponent(variable, leading.exponent(variable) - 1);
        Err(InterpolationError::ZeroDivisor(layout.split(&killed).0.weight(&layout.weights())))
    }
}
