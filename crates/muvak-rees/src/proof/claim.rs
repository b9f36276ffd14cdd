//! What is to be proved.

use muvak_budget::Budget;
use muvak_groebner::HilbertSeries;
use muvak_poly::{Degree, Samples};

use crate::failure::{Failure, Flaw};
use crate::interpolation::{InterpolatedBasis, InterpolationError, Parametrization, PieceOrder};

/// Generators of an algebra modulo a prime.
pub(crate) struct ModularClaim<'a> {
    pub(crate) generators: &'a Parametrization,
    /// The algebra's Hilbert function and series.
    pub(crate) dimension: &'a (dyn Fn(&Degree) -> usize + Sync),
    pub(crate) series: &'a HilbertSeries,
    /// For each valuation, the generators' values.
    pub(crate) values: &'a [Vec<i64>],
    /// For each valuation, the generators' initial forms.
    pub(crate) initial_forms: &'a [Samples],
    pub(crate) report: Report,
    pub(crate) budget: &'a Budget,
}

/// Which failure of test (b) is reported, if there are several.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Report {
    /// That of the first test, whatever the threads do.
    First,
    /// The first to be seen. It ends the other tests, which can take minutes.
    Soonest,
}

impl ModularClaim<'_> {
    /// The relations among the generators, ordered by one valuation if there is any.
    pub(super) fn first_basis(&self, valuation: Option<usize>) -> Result<InterpolatedBasis, Failure> {
        let rows = valuation.map(|valuation| self.values[valuation].clone());
        let order = rows.into_iter().fold(PieceOrder::default().for_series_only(), PieceOrder::then_lowest);
        let basis = self.kernel(self.generators, &order);
        basis.map_err(|error| Failure::of(error, |degree| Flaw::NotGenerating { degree }))
    }

    /// The relations among generators of the algebra.
    pub(super) fn kernel(
        &self,
        map: &Parametrization,
        order: &PieceOrder,
    ) -> Result<InterpolatedBasis, InterpolationError> {
        map.kernel_onto(self.dimension, self.series, order, self.budget)
    }
}
