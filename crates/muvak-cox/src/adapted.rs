//! From a user's polynomials and a ring of invariants to what the basis algorithms take.

use muvak_budget::{Budget, Stop};
use muvak_field::{Cyclotomic, CyclotomicField};
use muvak_invariants::{InvariantRing, MatrixGroup, McKayValuation};
use muvak_poly::{Degree, Polynomial};
use muvak_rees::LinearValuation;
use rayon::prelude::*;

pub(crate) fn linear_valuation(valuation: &McKayValuation) -> LinearValuation {
    LinearValuation::new(
        valuation.eigenbasis().clone(),
        valuation.weights().iter().map(|&weight| weight as i32),
    )
}

/// A semi-invariant form, in the adapted coordinates of the ring of invariants.
pub(crate) struct SemiInvariant {
    pub(crate) polynomial: Polynomial<Cyclotomic>,
    pub(crate) character: Degree,
}

impl SemiInvariant {
    /// Proves that each polynomial, in the user's coordinates and over `field`, is a semi-invariant form
    /// of positive degree over the ring's field. The inner error is the index of the first that is not.
    pub(crate) fn all(
        group: &MatrixGroup,
        invariants: &InvariantRing,
        field: &CyclotomicField,
        polynomials: &[&Polynomial<Cyclotomic>],
        budget: &Budget,
    ) -> Result<Result<Vec<Self>, usize>, Stop> {
        let ring = invariants.ring();
        let check = |f: &&Polynomial<Cyclotomic>| {
            let is_form =
                f.variable_count() == ring.variable_count() && f.is_homogeneous() && !f.is_constant();
            let Some(f) = is_form.then(|| ring.convert(f, |a| ring.field().convert(a, field))).flatten()
            else {
                return Ok(None);
            };
            Ok(group.character_of(ring, &f, budget)?.map(|character| (f, character)))
        };
        let checked = polynomials.par_iter().map(check).collect::<Result<Vec<_>, Stop>>()?;
        if let Some(index) = checked.iter().position(Option::is_none) {
            return Ok(Err(index));
        }
        let (forms, characters): (Vec<_>, Vec<_>) = checked.into_iter().flatten().unzip();
        let adapted = invariants.from_user_coordinates(&forms, budget)?;
        Ok(Ok(adapted
            .into_iter()
            .zip(characters)
            .map(|(polynomial, character)| Self { polynomial, character })
            .collect()))
    }

    /// Its degree in the ring's grading, if it is homogeneous in each block of variables.
    pub(crate) fn fine_degree(&self, invariants: &InvariantRing) -> Option<Degree> {
        let in_blocks = |exponents: &[u32]| -> Vec<i64> {
            invariants
                .blocks()
                .iter()
                .map(|block| block.iter().map(|&i| i64::from(exponents[i])).sum())
                .collect()
        };
        let first = in_blocks(self.polynomial.exponents(0));
        let is_homogeneous = self.polynomial.terms().all(|(exponents, _)| in_blocks(exponents) == first);
        invariants
            .grading()
            .group()
            .element(&[&first[..], &self.character].concat())
            .ok()
            .filter(|_| is_homogeneous)
    }
}
