//! The elements that are diagonal or monomial in the coordinates at hand.
//!
//! They are recognised modulo a prime, by their effect on three rows. For a random row u, the matrix g is monomial
//! when (u²·g)(1·g) = (u·g)², with squares and products taken entry by entry: in column j, the two sides differ by
//! Σ gᵢⱼ·gₖⱼ·(uᵢ − uₖ)² over i < k. A generator of either subgroup is then checked exactly.

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Random};

use super::action::Action;
use crate::group::subgroups::{Subgroup, orbit};
use crate::matrices::{is_monomial, off_diagonal};

/// Subgroups of diagonal and of monomial matrices. They are nearly always the largest such.
pub(super) struct Symmetries {
    pub(super) diagonal: Subgroup,
    /// Its generators begin with those of the `diagonal` subgroup.
    pub(super) monomial: Subgroup,
}

impl Symmetries {
    pub(super) fn new(action: &Action, budget: &Budget) -> Result<Self, Stop> {
        let (reduced, cayley, n) = (action.reduced()?, action.group.cayley(), action.group.dimension());
        let (field, mut random) = (reduced.field(), Random::new(0));
        let u: Vec<u32> = (0..n).map(|_| random.unit(field)).collect();
        let images = |exponent| {
            let start: Vec<u32> = u.iter().map(|a| field.pow(a, exponent)).collect();
            orbit(cayley, field, &reduced.matrices, &start, budget)
        };
        let (ones, firsts, squares) = (images(0)?, images(1)?, images(2)?);
        let looks_diagonal = |x| (0..n).all(|j| firsts[(x, j)] == field.mul(&u[j], &ones[(x, j)]));
        let looks_monomial =
            |x| (0..n).all(|j| field.mul(&squares[(x, j)], &ones[(x, j)]) == field.pow(&firsts[(x, j)], 2));
        let exact = |x| action.adapt(&action.group.element(x));
        let grow = |mut subgroup: Subgroup, belongs: &dyn Fn(usize) -> bool| {
            for x in 0..cayley.order() {
                if !subgroup.contains(x) && belongs(x) {
                    budget.check()?;
                    subgroup.extend(cayley, x);
                }
            }
            Ok(subgroup)
        };
        let trivial = Subgroup::generated_by(cayley, []);
        let diagonal = grow(trivial, &|x| looks_diagonal(x) && off_diagonal(action.field(), &exact(x)) == 0)?;
        let monomial =
            grow(diagonal.clone(), &|x| looks_monomial(x) && is_monomial(action.field(), &exact(x)))?;
        Ok(Self { diagonal, monomial })
    }
}
