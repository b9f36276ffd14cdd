//! Coordinates on sets of fixed points.
//!
//! The torus of the class group moves every point to one at which m chosen variables, with independent
//! classes, are 1. So only the other variables that are not 0 are unknowns, and there are mostly none.

use muvak_budget::{Budget, Stop};
use muvak_cones::independent;

use crate::locus::{Arithmetic, Locus, Monomial};
use crate::ring::GradedRing;

/// The points where some variables are not 0, some others are free, and the rest are 0.
pub(super) struct TorusChart<'a> {
    ring: &'a GradedRing,
    /// The increasing variables that are neither 0 nor set to 1.
    pub(super) unknowns: Vec<u32>,
    /// The points before any relation is imposed.
    pub(super) space: Locus<'a>,
}

impl<'a> TorusChart<'a> {
    /// The classes of `free` lie in the span of those of `non_zero`.
    pub(super) fn new(
        ring: &'a GradedRing,
        non_zero: &[u32],
        free: &[u32],
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        // The Sᵢ and the early generators have the highest exponents, so it is best that they are 1.
        let mut units = non_zero.to_vec();
        units.sort_unstable_by_key(|&j| (!ring.exceptional().contains(&(j as usize)), j));
        let classes: Vec<&[i64]> = units.iter().map(|&j| ring.class_of(j as usize)).collect();
        let basis = independent(ring.rank, &classes, budget)?;

        basis.iter().rev().for_each(|&place| _ = units.remove(place));
        let mut unknowns = [&units, free].concat();
        unknowns.sort_unstable();
        let mut space = Locus::space(Arithmetic { field: &ring.field, budget }, unknowns.clone());
        units.iter().for_each(|&j| space.invert(&space.coordinate(j)));
        Ok(Self { ring, unknowns, space })
    }

    /// The unknowns in a term.
    pub(super) fn monomial(&self, term: usize) -> Result<Monomial, Stop> {
        Monomial::new(self.ring.factors(term).iter().copied().filter(|x| self.unknowns.contains(&x.variable)))
    }

    /// The points that satisfy the relations, of which these increasing terms survive, unless it is
    /// plain that there are none.
    pub(super) fn locus(&self, terms: &[usize]) -> Result<Option<Locus<'a>>, Stop> {
        let equation = |terms: &[usize]| {
            let terms =
                terms.iter().map(|&term| Ok((self.monomial(term)?, self.ring.coefficient(term).clone())));
            self.space.arithmetic.sum(terms.collect::<Result<Vec<_>, Stop>>()?)
        };
        self.space.cut(self.ring.by_relation(terms).map(equation).collect::<Result<_, _>>()?)
    }
}
