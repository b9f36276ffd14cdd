//! Moving between chambers.
//!
//! A model is held as the strata that it contains, and its chamber is the intersection of their
//! cones. Those of dimension 0 suffice for that: any other stratum is affine, so its closure holds one
//! of them, whose cone is no larger. Crossing a facet replaces the strata that end there by those
//! beyond their faces.

use hashbrown::HashSet;
use muvak_budget::{Budget, Stop};
use muvak_cones::Cone;
use muvak_field::BigInt;

use crate::error::{Result, require};
use crate::facets::facets_unless;
use crate::fixed::{Atlas, StratumId, WallId, is_negative_near};
use crate::ring::GradedRing;
use crate::shared::cached;

/// The strata of one model, by increasing number.
pub(crate) type Strata = Vec<StratumId>;

pub(crate) struct Fan {
    pub(crate) atlas: Atlas,
    pub(crate) is_symplectic: bool,
    root: std::sync::OnceLock<Strata>,
}

impl Fan {
    pub(crate) fn new(ring: GradedRing, movable: Cone, is_symplectic: bool, budget: &Budget) -> Result<Self> {
        Ok(Self { atlas: Atlas::new(ring, movable, budget)?, is_symplectic, root: Default::default() })
    }

    pub(crate) fn rank(&self) -> usize {
        self.atlas.ring.rank
    }

    pub(crate) fn normal(&self, wall: WallId) -> &[i64] {
        &self.atlas.wall(wall).normal
    }

    /// The model at the anchor, from which every search starts.
    pub(crate) fn root(&self, budget: &Budget) -> Result<&Strata> {
        cached(&self.root, || self.locate(&self.atlas.anchor, budget))
    }

    /// The facets of a minimal model's chamber, by increasing normal.
    pub(crate) fn facets(&self, strata: &[StratumId], budget: &Budget) -> Result<Vec<WallId>> {
        facets_unless(&self.atlas, strata, |_| false, budget).map(Option::unwrap_or_default)
    }

    /// The cone with these walls.
    pub(crate) fn cone(&self, walls: &[WallId], budget: &Budget) -> Result<Cone, Stop> {
        Cone::from_inequalities(
            self.rank(),
            &walls.iter().map(|&wall| self.normal(wall)).collect::<Vec<_>>(),
            budget,
        )
    }

    /// The chamber of a minimal model.
    pub(crate) fn chamber(&self, strata: &[StratumId], budget: &Budget) -> Result<Cone> {
        Ok(self.cone(&self.facets(strata, budget)?, budget)?)
    }

    /// The model on the other side of a facet.
    pub(crate) fn cross(&self, strata: &[StratumId], facet: WallId, budget: &Budget) -> Result<Strata> {
        let mut result = Vec::with_capacity(strata.len() + 4);
        let wall = self.atlas.wall(facet);
        for &id in strata {
            if self.atlas.stratum(id).is_bounded_by(wall) {
                result.extend_from_slice(self.atlas.beyond(self.atlas.face_of(id, facet)?, budget)?);
            } else {
                result.push(id);
            }
        }
        result.sort_unstable();
        result.dedup();
        Ok(result)
    }

    /// The model at class + ε·e₁ + ε²·e₂ + …, reached along the segment from (−1, …, −1), where the
    /// quotient is V/G itself.
    pub(crate) fn locate(&self, class: &[i64], budget: &Budget) -> Result<Strata> {
        let _span = tracing::info_span!("walk to a model").entered();
        let mut strata = vec![self.atlas.vertex()?];
        loop {
            budget.check()?;
            let mut ahead = Vec::new();
            for &id in strata.iter().filter(|&&id| self.atlas.stratum(id).dimension == 0) {
                let walls = self.atlas.walls_of(id, budget)?.iter();
                ahead.extend(walls.filter(|&&wall| is_negative_near(self.normal(wall), &[class])));
            }
            ahead.sort_unstable();
            ahead.dedup();
            let crossings = ahead.into_iter().map(|wall| Crossing::new(wall, self.normal(wall), class));
            let Some(first) = crossings.min_by(Crossing::compare) else { return Ok(strata) };
            strata = self.cross(&strata, first.wall, budget)?;
        }
    }

    /// The model at p₀ + ε·p₁ + …, a point of the movable cone, reached by flops from a given one.
    ///
    /// Any facet that hides the point will do: a convex function that is linear on just the chambers
    /// shows that each such step is progress.
    pub(crate) fn walk(&self, mut strata: Strata, points: &[&[i64]], budget: &Budget) -> Result<Strata> {
        let mut visited = HashSet::new();
        let hides = |&wall: &WallId| is_negative_near(self.normal(wall), points);
        while let Some(facet) = self.facets(&strata, budget)?.into_iter().find(hides) {
            budget.check()?;
            let next = self.cross(&strata, facet, budget)?;
            require(visited.insert(std::mem::replace(&mut strata, next)), "its flops go round in a circle")?;
        }
        Ok(strata)
    }

    /// Whether all models are smooth or none is, where a theorem says that it is one or the other.
    pub(crate) fn common_smoothness(&self, budget: &Budget) -> Result<Option<bool>> {
        if self.atlas.ring.dimension <= 3 {
            Ok(Some(true))
        } else if self.is_symplectic {
            self.has_smooth_strata(self.root(budget)?, budget).map(Some)
        } else {
            Ok(None)
        }
    }

    /// Whether a model is smooth, given the [`common_smoothness`](Self::common_smoothness).
    pub(crate) fn is_smooth(
        &self,
        strata: &[StratumId],
        common: Option<bool>,
        budget: &Budget,
    ) -> Result<bool> {
        common.map_or_else(|| self.has_smooth_strata(strata, budget), Ok)
    }

    /// The cheap local class groups come before any Jacobian.
    fn has_smooth_strata(&self, strata: &[StratumId], budget: &Budget) -> Result<bool> {
        for &id in strata {
            if !self.atlas.local_class_group(id, budget)?.is_empty() {
                return Ok(false);
            }
        }
        for &id in strata {
            if self.atlas.singularity(id, budget)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The strata in an order that is the same in every run.
    pub(crate) fn by_support(&self, strata: &[StratumId]) -> Vec<StratumId> {
        let mut sorted = strata.to_vec();
        sorted.sort_unstable_by_key(|&id| &self.atlas.stratum(id).support);
        sorted
    }
}

/// Where the segment from (−1, …, −1) to a perturbed class meets a wall.
struct Crossing<'a> {
    wall: WallId,
    normal: &'a [i64],
    at_start: BigInt,
    at_class: BigInt,
}

impl<'a> Crossing<'a> {
    fn new(wall: WallId, normal: &'a [i64], class: &[i64]) -> Self {
        let at_start = -normal.iter().map(|&a| BigInt::from(a)).sum::<BigInt>();
        debug_assert!(at_start > BigInt::ZERO, "the wall is positive here and negative at the end");
        Self {
            wall,
            normal,
            at_start,
            at_class: normal.iter().zip(class).map(|(&a, &b)| BigInt::from(a) * b).sum(),
        }
    }

    /// The lower a wall's value at the end is in proportion to that at the start, the sooner it comes.
    fn compare(&self, other: &Self) -> std::cmp::Ordering {
        let (own, others) = (
            self.normal.iter().map(|&a| &other.at_start * a),
            other.normal.iter().map(|&a| &self.at_start * a),
        );
        (&self.at_class * &other.at_start)
            .cmp(&(&other.at_class * &self.at_start))
            .then_with(|| own.cmp(others))
    }
}
