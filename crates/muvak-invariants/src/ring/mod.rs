//! Rings of invariants and of semi-invariants.

mod abelian;
mod action;
mod coordinates;
mod dimensions;
mod frame;
mod monomials;
mod orbit_sums;
mod reynolds;
mod search;
mod splitting;
mod subalgebra;
mod subspaces;
mod symmetries;
mod valuation;

use std::sync::Arc;

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::{Cyclotomic, CyclotomicField, Matrix};
use muvak_groebner::HilbertSeries;
use muvak_poly::{AbelianGroup, Degree, Grading, Polynomial, PolynomialRing};
use num_integer::Integer;

pub use valuation::McKayValuation;

use crate::group::molien;
use crate::limits::cyclotomic_field;
use crate::{GroupError, MatrixGroup};
use action::Action;
use coordinates::Change;
use dimensions::Dimensions;
use splitting::Splitting;

impl MatrixGroup {
    /// K\[V\]^G, in the user's own coordinates and over the field of the entries. It has no valuations.
    ///
    /// With a degree limit, the outcome holds the generators up to it.
    ///
    /// # Errors
    /// If the budget runs out before the search begins.
    pub fn invariants(&self, budget: &Budget) -> Result<Outcome<InvariantRing>, GroupError> {
        let _span = tracing::info_span!("invariants").entered();
        let splitting = Splitting::by_zero_pattern(self);
        let action = Action::new(self, &splitting, self.field().clone(), AbelianGroup::default());
        let dimensions = Dimensions::new(self, &splitting, false);
        Ok(InvariantRing::search(&action, dimensions, self.molien_series(budget)?, Vec::new(), budget))
    }

    /// K\[V\]^\[G,G\], graded by the characters of G, in the user's own coordinates and without valuations.
    ///
    /// If G has no reflections, as when G ≤ SL(V), this is the [Cox ring of V/G](Self::quotient_cox_ring).
    ///
    /// # Errors
    /// If the characters need too large a field, or the budget runs out before the search begins.
    pub fn derived_invariants(&self, budget: &Budget) -> Result<Outcome<InvariantRing>, GroupError> {
        let _span = tracing::info_span!("invariants").entered();
        let splitting = Splitting::by_zero_pattern(self);
        let action = self.action_with_characters(&splitting, [])?;
        let dimensions = Dimensions::new(self, &splitting, true);
        Ok(InvariantRing::search(&action, dimensions, self.derived_series(budget)?, Vec::new(), budget))
    }

    /// The Cox ring of V/G, in the user's own coordinates and without valuations.
    ///
    /// It is K\[V\]^(H\[G,G\]), for the subgroup H that the reflections generate. The characters
    /// that grade it are those that are trivial on H: the [`quotient_class_group`](Self::quotient_class_group).
    ///
    /// # Errors
    /// If the characters need too large a field, or the budget runs out before the search begins.
    pub fn quotient_cox_ring(&self, budget: &Budget) -> Result<Outcome<InvariantRing>, GroupError> {
        self.with_class_group_as_characters(budget)?.derived_invariants(budget)
    }

    /// K\[V\]^\[G,G\] with its McKay valuations, in coordinates that split V into subrepresentations
    /// and keep the generators short.
    ///
    /// With a degree limit, the outcome holds the generators up to it. So the limit 0 gives all
    /// other parts of the ring without a search.
    ///
    /// # Errors
    /// If the characters need too large a field, or the budget runs out before the search begins.
    pub fn semi_invariants(&self, budget: &Budget) -> Result<Outcome<InvariantRing>, GroupError> {
        let _span = tracing::info_span!("invariants").entered();
        let splitting = Splitting::fine(self, budget)?;
        let mut action =
            self.action_with_characters(&splitting, self.junior_classes().map(|class| class.order()))?;
        if let Some(matrix) = frame::better_coordinates(&action, budget)? {
            action = action.with_coordinates(&matrix);
        }
        let (dimensions, valuations) =
            (Dimensions::new(self, &splitting, true), McKayValuation::all(&action, budget)?);
        Ok(InvariantRing::search(&action, dimensions, self.derived_series(budget)?, valuations, budget))
    }

    /// Over a field with the characters' values and the roots of unity of these `orders`.
    fn action_with_characters<'a>(
        &'a self,
        splitting: &'a Splitting,
        orders: impl IntoIterator<Item = u32>,
    ) -> Result<Action<'a>, GroupError> {
        let orders = orders.into_iter().chain([splitting.field.conductor()]);
        let conductor = orders.fold(self.abelianization().exponent(), |n, order| n.lcm(&order.into()));
        Ok(Action::new(self, splitting, cyclotomic_field(conductor)?, self.character_group().clone()))
    }

    fn derived_series(&self, budget: &Budget) -> Result<HilbertSeries, Stop> {
        molien::series(
            self.classes().iter().filter(|class| self.abelianization().order_of(class.first()) == 1),
            budget,
        )
    }
}

/// A ring of invariants or semi-invariants, by minimal generators.
///
/// It is written in *adapted coordinates* y = L·x, in which the group is block diagonal. Each of
/// the b blocks gives a grading by Z, and for semi-invariants the characters give another.
#[derive(Clone, Debug)]
pub struct InvariantRing {
    ring: PolynomialRing<CyclotomicField>,
    change: Option<Change>,
    blocks: Vec<Vec<usize>>,
    generators: Vec<Polynomial<Cyclotomic>>,
    grading: Grading,
    dimensions: Arc<Dimensions>,
    hilbert_series: HilbertSeries,
    valuations: Vec<McKayValuation>,
}

impl InvariantRing {
    fn search(
        action: &Action,
        dimensions: Dimensions,
        hilbert_series: HilbertSeries,
        valuations: Vec<McKayValuation>,
        budget: &Budget,
    ) -> Outcome<Self> {
        search::generators(action, &dimensions, budget).map(|found| {
            let group = AbelianGroup::free(action.blocks().len()).times(&action.characters);
            let degrees = found.iter().map(|(piece, _)| [&piece.degrees[..], &piece.character].concat());
            Self {
                ring: action.ring.clone(),
                change: action.change.clone(),
                blocks: action.blocks().to_vec(),
                grading: Grading::new(group, degrees).expect("no degree is above the group's order"),
                generators: found.into_iter().map(|(_, generator)| generator).collect(),
                dimensions: Arc::new(dimensions),
                hilbert_series,
                valuations,
            }
        })
    }

    /// K\[y\]. Its field holds the group's entries, L, the characters and the valuations' eigenvalues.
    ///
    /// The variables are `x1`, `x2`, … if L is the identity, and `y1`, `y2`, … otherwise.
    pub fn ring(&self) -> &PolynomialRing<CyclotomicField> {
        &self.ring
    }

    /// The indices of the variables in each block. They need not be consecutive.
    pub fn blocks(&self) -> &[Vec<usize>] {
        &self.blocks
    }

    /// Minimal generators, by increasing total degree.
    pub fn generators(&self) -> &[Polynomial<Cyclotomic>] {
        &self.generators
    }

    /// The degree of each generator: the b degrees in the blocks, and then the character, if any.
    pub fn grading(&self) -> &Grading {
        &self.grading
    }

    /// The dimension of the piece of a degree in the [`grading`](Self::grading)'s group.
    ///
    /// It is exact even if the search for generators was stopped, and `usize::MAX` if it is larger.
    ///
    /// # Panics
    /// If the degree belongs to another group.
    pub fn dimension(&self, degree: &Degree) -> usize {
        assert_eq!(degree.len(), self.grading.group().moduli().len(), "the degree lies in the grading group");
        let (degrees, character) = degree.split_at(self.blocks.len());
        self.dimensions.of(degrees, Some(character))
    }

    /// The Hilbert series by total degree, in the form of [`MatrixGroup::molien_series`].
    pub fn hilbert_series(&self) -> &HilbertSeries {
        &self.hilbert_series
    }

    /// For semi-invariants, one valuation for each of [`MatrixGroup::junior_classes`], in that order.
    pub fn valuations(&self) -> &[McKayValuation] {
        &self.valuations
    }

    /// Each f(y) as f(L·x), exactly. The coefficients lie in the field of [`ring`](Self::ring).
    ///
    /// # Errors
    /// If the budget runs out.
    ///
    /// # Panics
    /// If L is not the identity, and a polynomial has another number of variables than the ring.
    pub fn to_user_coordinates(
        &self,
        polynomials: &[Polynomial<Cyclotomic>],
        budget: &Budget,
    ) -> Result<Vec<Polynomial<Cyclotomic>>, Stop> {
        self.substitute(self.change.as_ref().map(|change| &change.forward), polynomials, budget)
    }

    /// Each f(x) as f(L⁻¹·y), exactly. The coefficients lie in the field of [`ring`](Self::ring).
    ///
    /// # Errors
    /// If the budget runs out.
    ///
    /// # Panics
    /// If L is not the identity, and a polynomial has another number of variables than the ring.
    pub fn from_user_coordinates(
        &self,
        polynomials: &[Polynomial<Cyclotomic>],
        budget: &Budget,
    ) -> Result<Vec<Polynomial<Cyclotomic>>, Stop> {
        self.substitute(self.change.as_ref().map(|change| &change.backward), polynomials, budget)
    }

    fn substitute(
        &self,
        matrix: Option<&Matrix<Cyclotomic>>,
        polynomials: &[Polynomial<Cyclotomic>],
        budget: &Budget,
    ) -> Result<Vec<Polynomial<Cyclotomic>>, Stop> {
        let fits = |f: &Polynomial<Cyclotomic>| f.variable_count() == self.ring.variable_count();
        assert!(matrix.is_none() || polynomials.iter().all(fits), "the polynomials lie in the ring");
        matrix.map_or_else(
            || Ok(polynomials.to_vec()),
            |m| self.ring.substitute_linearly(m, polynomials, budget),
        )
    }
}
