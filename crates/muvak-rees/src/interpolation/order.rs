//! Monomial orderings, as far as they matter within one graded piece.

use muvak_poly::Monomial;

use super::error::InterpolationError;
use super::layout::{Layout, Values};

/// How the monomials of one piece are ordered: by weights, and then as [`Monomial`] orders them.
#[derive(Clone, Debug)]
pub struct PieceOrder {
    pub(super) rows: Vec<Vec<i64>>,
    pub(super) regular: Option<usize>,
    /// Whether all leading monomials must be those of this ordering.
    pub(super) is_binding: bool,
}

impl Default for PieceOrder {
    fn default() -> Self {
        Self { rows: Vec::new(), regular: None, is_binding: true }
    }
}

impl PieceOrder {
    /// Breaks the ties so far by these weights of the Xⱼ; the lowest weight leads.
    #[must_use]
    pub fn then_lowest(mut self, weights: Vec<i64>) -> Self {
        self.rows.push(weights);
        self
    }

    /// Lets the leading monomials be those of any ideal with the same series, in every grading that
    /// the initial forms for the first weights have. That saves time, and the relations stay the same.
    #[must_use]
    pub fn for_series_only(self) -> Self {
        Self { is_binding: false, ..self }
    }

    /// Fails at the first leading monomial that this variable divides. The sᵢ are numbered after the Xⱼ.
    ///
    /// The ordering is then [`for_series_only`](Self::for_series_only).
    #[must_use]
    pub fn expecting_regular(self, variable: usize) -> Self {
        Self { regular: Some(variable), ..self.for_series_only() }
    }

    /// Increases with the monomial, within one piece. The sᵢ weigh nothing.
    pub(super) fn key<'a>(&self, monomial: &'a Monomial) -> (Values, &'a Monomial) {
        let weight = |row: &Vec<i64>| {
            monomial
                .factors()
                .filter_map(|(j, e)| Some(row.get(j)?.strict_mul(e.into())))
                .fold(0, i64::strict_add)
        };
        (self.rows.iter().map(|row| -weight(row)).collect(), monomial)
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
