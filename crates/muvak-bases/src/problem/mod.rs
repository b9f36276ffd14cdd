//! An algebra with its grading and valuations, and the questions that can be asked about it.

mod criteria;
mod setting;
mod solve;

use std::sync::Arc;

use muvak_budget::{Budget, Outcome};
use muvak_field::Field;
use muvak_poly::{Degree, Grading, Polynomial, PolynomialRing};

use crate::algebra::reduced_initial_form;
use crate::error::expect_count;
use crate::subduction::Subducer;
use crate::{Basis, BasisError, InitialForm, Options, QuotientRing, Subduction, Valuation};
pub use criteria::Witness;
use setting::Setting;

/// A subalgebra A of a ring B, graded by a group Δ, and valuations on B.
///
/// Each question checks the input first. Polynomials in the generators have one variable for each,
/// as in [`symbols`](Self::symbols). Generators that are 0, constant or repeated change no answer.
#[derive(Clone, Debug)]
pub struct Problem<F: Field> {
    ambient: QuotientRing<F>,
    generators: Vec<Polynomial<F::Element>>,
    grading: Grading,
    valuations: Vec<Arc<dyn Valuation<F>>>,
}

impl<F: Field> Problem<F> {
    /// The algebra with these generators, with the trivial grading and no valuation yet.
    pub fn new(ambient: impl Into<QuotientRing<F>>, generators: Vec<Polynomial<F::Element>>) -> Self {
        Self {
            ambient: ambient.into(),
            grading: Grading::trivial(generators.len()),
            generators,
            valuations: Vec::new(),
        }
    }

    /// Gives each generator a degree. The grading need not come from one of B.
    #[must_use]
    pub fn with_grading(self, grading: Grading) -> Self {
        Self { grading, ..self }
    }

    /// Adds a valuation on B.
    #[must_use]
    pub fn with_valuation(mut self, valuation: impl Valuation<F> + 'static) -> Self {
        self.valuations.push(Arc::new(valuation));
        self
    }

    /// B.
    pub fn ambient(&self) -> &QuotientRing<F> {
        &self.ambient
    }

    /// The generators, as they were given.
    pub fn generators(&self) -> &[Polynomial<F::Element>] {
        &self.generators
    }

    /// The degrees of the generators.
    pub fn grading(&self) -> &Grading {
        &self.grading
    }

    /// The valuations.
    pub fn valuations(&self) -> impl ExactSizeIterator<Item = &dyn Valuation<F>> {
        self.valuations.iter().map(|valuation| &**valuation)
    }

    /// What every answer takes on trust, as sentences. There is none if each valuation is proved to be one.
    pub fn assumptions(&self) -> Vec<String> {
        let of = |(i, valuation): (usize, &dyn Valuation<F>)| {
            let sentence = move |clause| format!("For valuation {}, {clause}.", i + 1);
            valuation.assumptions().into_iter().map(sentence)
        };
        self.valuations().enumerate().flat_map(of).collect()
    }

    /// The ring of X1, X2, …, which stand for the generators.
    pub fn symbols(&self) -> PolynomialRing<F> {
        PolynomialRing::numbered(self.ambient.ring().field().clone(), 'X', self.generators.len())
    }

    /// A basis or, since a finite one need not exist, the elements found until the budget ran out.
    ///
    /// In a positive grading, the degrees and values of a minimal basis are unique. With none, minimal
    /// means that no element can be left out. If several valuations do not all have values in Z,
    /// nothing can prove a basis complete, and a degree limit is required.
    pub fn basis(&self, options: &Options<F>, budget: &Budget) -> Result<Outcome<Basis<F>>, BasisError> {
        solve::basis(self, options, budget)
    }

    /// Subduces `f` by the generators, for the one valuation. This need not end, and then the budget does it.
    ///
    /// `f` must be a homogeneous element of A, or any element of B if the grading is trivial.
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
    pub fn degree(&self, f: &Polynomial<F::Element>, budget: &Budget) -> Result<Option<Degree>, BasisError> {
        let mut setting = Setting::new(self, budget)?;
        let parts = setting.express(f, budget)?;
        Ok(parts.first().map(|part| setting.algebra.own_degree(&part.degree)))
    }

    fn check_shape(&self) -> Result<(), BasisError> {
        self.generators.iter().try_for_each(|f| self.ambient.expect_element(f))?;
        expect_count("degrees, one for each generator", self.generators.len(), self.grading.degrees().len())?;
        let stranger = self.valuations().position(|valuation| *valuation.ambient() != self.ambient);
        stranger.map_or(Ok(()), |index| Err(BasisError::OtherRing(index)))
    }
}
