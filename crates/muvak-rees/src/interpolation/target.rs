//! What is known in advance about the quotient whose leading ideal is sought.

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_groebner::HilbertSeries;
use muvak_poly::Degree;

use super::annihilators::{Annihilator, Annihilators, Summand};
use super::basis::InterpolatedBasis;
use super::fingerprint::Fingerprint;
use super::goal::Goal;
use super::layout::{Layout, Values};
use super::series::ValueAtHalf;

#[derive(Clone, Copy)]
pub(super) enum Target<'a> {
    /// The dimensions of the pieces, and the series by weight, of a ring with no sᵢ.
    Known(&'a (dyn Fn(&Degree) -> usize + Sync), &'a HilbertSeries),
    /// The same ideal under another ordering.
    Earlier(&'a InterpolatedBasis),
    /// A module that has, in each degree, the dimension of this ring in the degree's first coordinates.
    /// It is a sum of one copy of the ring for each component.
    Copies(&'a InterpolatedBasis),
}

impl<'a> Target<'a> {
    /// That of the true series of one piece.
    pub(super) fn fingerprint(self, degree: &Degree, budget: &Budget) -> Result<Fingerprint, Stop> {
        match self {
            Self::Earlier(basis) => basis.listed_to(degree[0], budget)?.fingerprint(degree, budget),
            _ => self.dimension(degree, budget).map(Fingerprint::integer),
        }
    }

    /// A module with the true series of one piece, with its annihilators entered in `ideals`.
    pub(super) fn piece(
        self,
        degree: &Degree,
        ideals: &mut Annihilators,
        budget: &Budget,
    ) -> Result<Vec<Summand>, Stop> {
        let Self::Earlier(basis) = self else {
            let (values, count) = (Values::new(), self.dimension(degree, budget)?);
            return Ok(vec![Summand {
                values,
                fingerprint: Fingerprint::ONE,
                annihilator: Annihilator::ZERO,
                count,
            }]);
        };
        let (staircase, mut entered) = (basis.listed_to(degree[0], budget)?, HashMap::new());
        let summand = |id| {
            let own = staircase.summand(id, &basis.layout);
            let enter = || ideals.intern(staircase.ideals.generators(own.annihilator).to_vec());
            Summand { annihilator: *entered.entry(own.annihilator).or_insert_with(enter), ..own }
        };
        Ok(staircase.piece(degree).map(summand).collect())
    }

    /// The number of standard monomials in the Xⱼ.
    fn dimension(self, degree: &Degree, budget: &Budget) -> Result<i64, Stop> {
        let dimension = match self {
            Self::Known(dimension, _) => dimension(degree),
            Self::Earlier(basis) | Self::Copies(basis) => {
                let group = basis.layout.grading.group();
                let coarse = group.element(&degree[..group.moduli().len()]).map_err(|_| Stop::Overflow)?;
                basis.listed_to(degree[0], budget)?.piece(&coarse).count()
            }
        };
        i64::try_from(dimension).map_err(|_| Stop::Overflow)
    }

    /// The series of one component.
    pub(super) fn goal(self, budget: &Budget) -> Result<Goal<'a>, Stop> {
        match self {
            Self::Known(_, series) => Ok(Goal::ByWeight(series)),
            Self::Earlier(basis) | Self::Copies(basis) => basis.standard(budget).map(Goal::Like),
        }
    }

    pub(super) fn value_at_half(self, layout: &Layout, budget: &Budget) -> Result<ValueAtHalf, Stop> {
        match self {
            Self::Copies(basis) => {
                Ok(self.goal(budget)?.value_at_half(&basis.layout, budget)?.times(layout.components.len()))
            }
            _ => self.goal(budget)?.value_at_half(layout, budget),
        }
    }
}
