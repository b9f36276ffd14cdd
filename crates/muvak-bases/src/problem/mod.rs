//! An algebra with its grading and valuations, and the questions that can be asked about it.

mod criteria;
mod setting;
mod solve;
mod statement;

use muvak_budget::{Budget, Outcome};
use muvak_field::Field;
use muvak_poly::{Degree, Polynomial};

use crate::subduction::Subducer;
use crate::valuation::reduced_initial_form;
use crate::{Basis, BasisError, InitialForm, Options, Subduction};
pub use criteria::Witness;
use setting::Setting;
pub use statement::Problem;

impl<F: Field> Problem<F> {
    /// A basis or, since a finite one need not exist, the elements found until the budget ran out.
    ///
    /// In a positive grading, the degrees and values of a minimal basis are unique. With none, minimal
    /// means that no element can be left out. If several valuations do not all have values in Z,
    /// nothing can prove a basis complete, and a degree limit is required.
    ///
    /// # Errors
    /// If the input fails a hypothesis, which the error names. A stop gives a partial outcome instead.
    #[inline(never)]
    pub fn basis(&self, options: &Options<F>, budget: &Budget) -> Result<Outcome<Basis<F>>, BasisError> {
        solve::basis(self, options, budget)
    }

    /// Subduces `f` by the generators, for the one valuation. This need not end, and then the budget does it.
    ///
    /// `f` must be a homogeneous element of A, or any element of B if the grading is trivial.
    ///
    /// # Errors
    /// If it is not, the input fails another hypothesis, or the budget runs out before the first step.
    #[inline(never)]
    pub fn subduce(
        &self,
        f: &Polynomial<F::Element>,
        budget: &Budget,
    ) -> Result<Outcome<Subduction<F::Element>>, BasisError> {
        let mut setting = Setting::new(self, budget)?;
        setting.algebra.require_one_valuation("subduction")?;
        let parts = setting.parts(f, budget)?;
        let outcome = Subducer::new(&setting.algebra, 0, budget)?.subduce(parts)?;
        Ok(outcome.map(|end| Subduction { expression: setting.renumbered(&end.expression), ..end }))
    }

    /// The initial form of `f` under each valuation, or `None` for 0.
    ///
    /// # Errors
    /// If the input fails a hypothesis, which the error names, or the budget runs out.
    #[inline(never)]
    pub fn initial_forms(
        &self,
        f: &Polynomial<F::Element>,
        budget: &Budget,
    ) -> Result<Option<Vec<InitialForm<F::Element>>>, BasisError> {
        self.check_shape()?;
        self.ambient.expect_element(f)?;
        self.valuations().map(|valuation| reduced_initial_form(valuation, f, budget)).collect()
    }

    /// The degree δ of a homogeneous element of A, or `None` for 0. Its Δ-homogeneous initial forms
    /// are its [`initial_forms`](Self::initial_forms) ⊗ δ.
    ///
    /// # Errors
    /// If `f` is no homogeneous element of A, the input fails another hypothesis, or the budget runs out.
    #[inline(never)]
    pub fn degree(&self, f: &Polynomial<F::Element>, budget: &Budget) -> Result<Option<Degree>, BasisError> {
        let mut setting = Setting::new(self, budget)?;
        let parts = setting.express(f, budget)?;
        Ok(parts.first().map(|part| setting.algebra.own_degree(&part.degree)))
    }
}
