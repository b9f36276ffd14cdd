//! A ring map, and the ways to its kernel.

use muvak_budget::{Budget, Stop};
use muvak_groebner::HilbertSeries;
use muvak_poly::{Degree, Grading, Monomial, Samples};

use super::basis::InterpolatedBasis;
use super::completion::{Cut, InitialIdeal};
use super::engine::{Engine, Inspection};
use super::error::InterpolationError;
use super::goal::Goal;
use super::graph;
use super::layout::Layout;
use super::order::PieceOrder;
use super::schedule::SHORT_LIST;
use super::target::Target;
use crate::checkpoint::Journal;

/// A graded map Xⱼ ↦ fⱼ into a polynomial ring modulo a prime.
///
/// The first coordinate of a degree is its *weight*, a positive grading by Z.
#[derive(Debug)]
pub struct Parametrization {
    samples: Samples,
    grading: Grading,
    journal: Journal,
}

impl Parametrization {
    /// The map onto the sampled polynomials, with these degrees for the Xⱼ.
    ///
    /// # Panics
    /// If the weights are not positive, or a polynomial has no degree.
    pub fn new(samples: Samples, grading: Grading) -> Self {
        assert_eq!(samples.polynomials().len(), grading.degrees().len(), "each polynomial has one degree");
        assert!(grading.group().moduli().first() == Some(&0) && grading.degrees().iter().all(|d| d[0] > 0));
        Self { samples, grading, journal: Journal::default() }
    }

    /// Keeps long completions in a journal that belongs to these very polynomials.
    pub(crate) fn keeping_steps(self, journal: &Journal) -> Self {
        Self { journal: journal.clone(), ..self }
    }

    pub(crate) fn journal(&self) -> &Journal {
        &self.journal
    }

    /// The fⱼ.
    pub fn samples(&self) -> &Samples {
        &self.samples
    }

    /// The degrees of the Xⱼ.
    pub fn grading(&self) -> &Grading {
        &self.grading
    }

    /// The kernel, when the fⱼ generate an algebra with these dimensions and this series by weight.
    ///
    /// # Errors
    /// If the budget runs out, the points are special, or the ordering's regular variable is not.
    pub fn kernel_onto(
        &self,
        dimension: &(dyn Fn(&Degree) -> usize + Sync),
        series: &HilbertSeries,
        order: &PieceOrder,
        budget: &Budget,
    ) -> Result<InterpolatedBasis, InterpolationError> {
        self.inspected_kernel(dimension, series, order, None, budget)
    }

    pub(crate) fn inspected_kernel(
        &self,
        dimension: &(dyn Fn(&Degree) -> usize + Sync),
        series: &HilbertSeries,
        order: &PieceOrder,
        inspection: Option<Inspection>,
        budget: &Budget,
    ) -> Result<InterpolatedBasis, InterpolationError> {
        let (layout, target) =
            (Layout::new(self.grading.clone(), Vec::new()), Target::Known(dimension, series));
        Engine::new(&self.samples, layout, order, target, Some(SHORT_LIST), budget)
            .inspecting(inspection)
            .keeping_steps(&self.journal)
            .run()
    }

    /// The ideal of `earlier`, which is this map's kernel or a homogenization of it, under another ordering.
    ///
    /// # Errors
    /// If the budget runs out, the points are special, or the ordering's regular variable is not.
    pub fn reorder(
        &self,
        earlier: &InterpolatedBasis,
        order: &PieceOrder,
        budget: &Budget,
    ) -> Result<InterpolatedBasis, InterpolationError> {
        let layout = Layout::new(self.grading.clone(), earlier.layout.values.clone());
        if earlier.leading.is_empty() {
            return Ok(InterpolatedBasis::new(layout, order, Vec::new(), Vec::new()));
        }
        if let ([relation], 1) = (&earlier.relations[..], earlier.leading.len()) {
            let relation = relation.reordered(self.samples.field(), order);
            let leading = layout.homogenized(&relation.leading, &relation.threshold);
            order.check_regular(&layout, &leading)?;
            let basis = InterpolatedBasis::new(layout, order, vec![relation], vec![leading]);
            return Ok(if earlier.is_walked { basis.walked() } else { basis });
        }
        Engine::new(&self.samples, layout, order, Target::Earlier(earlier), Some(SHORT_LIST), budget)
            .keeping_steps(&self.journal)
            .run()
    }

    /// Tries to prove, from the relations of `basis` alone, that a form in the Xⱼ is regular modulo their initial
    /// forms. If that succeeds, says for each variable whether it was shown to be regular too.
    pub(crate) fn prove_regular(
        &self,
        basis: &InterpolatedBasis,
        form: &[(Monomial, u32)],
        budget: &Budget,
    ) -> Result<Option<Vec<bool>>, Stop> {
        let cut = match form {
            [(monomial, _)] if monomial.degree() == 1 => {
                Cut { variables: monomial.factors().map(|(j, _)| j).collect(), form: None }
            }
            _ => Cut { variables: Vec::new(), form: Some(form.to_vec()) },
        };
        self.prove_cut(basis, cut, budget)
    }

    /// Whether it can be proved in the same way that these variables are a regular sequence.
    pub(crate) fn is_regular_sequence(
        &self,
        basis: &InterpolatedBasis,
        variables: Vec<usize>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        Ok(self.prove_cut(basis, Cut { variables, form: None }, budget)?.is_some())
    }

    fn prove_cut(
        &self,
        basis: &InterpolatedBasis,
        cut: Cut,
        budget: &Budget,
    ) -> Result<Option<Vec<bool>>, Stop> {
        let (order, goal) = (basis.order.clone().for_series_only(), Goal::Same(basis.standard(budget)?));
        let ideal = InitialIdeal::new(self.samples.field(), &basis.layout, &order, &basis.relations, goal);
        Ok(ideal
            .leading_monomials(cut, &self.journal, budget)?
            .map(|leading| basis.layout.variables_outside(&leading)))
    }

    /// The largest homogeneous ideal in the kernel, when nothing is known about the image.
    ///
    /// # Errors
    /// If the budget runs out, or the points are special.
    ///
    /// # Panics
    /// If an fⱼ is not a form of positive degree.
    pub fn kernel(&self, budget: &Budget) -> Result<InterpolatedBasis, InterpolationError> {
        graph::kernel(&self.samples, &self.grading, budget)
    }
}
