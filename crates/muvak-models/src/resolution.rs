//! Whether some model is smooth, without counting them all.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashSet;
use muvak_budget::Budget;

use crate::error::Result;
use crate::fan::{Fan, Strata};
use crate::fixed::StratumId;
use crate::model::{FixedPoints, ample_class};

/// The search for a smooth model gives up after so many, which take about a second.
const MODELS_TRIED: usize = 4000;

/// Whether V/G has a crepant resolution that is projective over it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Resolution {
    /// It has: the model at this class is smooth.
    Exists(Vec<i64>),
    /// It has none, for this reason.
    Impossible(Obstruction),
    /// Only a count can tell.
    Undecided,
}

/// Why no model is smooth.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstruction {
    /// Every model holds this singular stratum, since its cone holds the movable cone.
    InEveryModel(FixedPoints),
    /// The class group has torsion with these invariant factors. A resolution of V/G is simply
    /// connected, so its class group has none.
    Torsion(Vec<u64>),
    /// One model holds this singular stratum, and those of a symplectic quotient are all smooth or all singular.
    Symplectic(FixedPoints),
    /// Each of so many models was looked at.
    EachModel(usize),
}

impl Resolution {
    /// The answer, if there is one.
    pub fn exists(&self) -> Option<bool> {
        match self {
            Self::Exists(_) => Some(true),
            Self::Impossible(_) => Some(false),
            Self::Undecided => None,
        }
    }

    pub(crate) fn of(fan: &Fan, budget: &Budget) -> Result<Self> {
        let _span = tracing::info_span!("look for a smooth model").entered();
        let root = fan.root(budget)?;
        if fan.is_smooth(root, fan.common_smoothness(budget)?, budget)? {
            return Self::at(fan, root, budget);
        }
        let impossible = |obstruction| Ok(Self::Impossible(obstruction));
        // The cones of the other strata have many facets, so they wait until the search has sifted them.
        let points = root.iter().copied().filter(|&id| fan.atlas.stratum(id).dimension == 0);
        if let Some(obstruction) = common_singularity(fan, points, budget)? {
            return impossible(obstruction);
        }
        let torsion: Vec<u64> =
            fan.atlas.ring.class_group_modulo([])?.into_iter().filter(|&d| d > 0).collect();
        if !torsion.is_empty() {
            return impossible(Obstruction::Torsion(torsion));
        }
        match singular_among(fan, root, budget)? {
            Some(id) if fan.is_symplectic => {
                impossible(Obstruction::Symplectic(FixedPoints::of(fan, id, budget)?))
            }
            _ => Self::search(fan, root, budget),
        }
    }

    fn at(fan: &Fan, strata: &[StratumId], budget: &Budget) -> Result<Self> {
        ample_class(&fan.chamber(strata, budget)?, budget).map(Self::Exists)
    }

    /// Flops on from the model with the fewest strata that are not factorial, and the latest of those.
    fn search(fan: &Fan, root: &Strata, budget: &Budget) -> Result<Self> {
        let mut seen: HashSet<Strata> = HashSet::from([root.clone()]);
        let mut queue = BinaryHeap::from([(Reverse(0), 0, root.clone())]);
        for _ in 0..MODELS_TRIED {
            budget.check()?;
            let Some((_, _, strata)) = queue.pop() else { break };
            for facet in
                fan.facets(&strata, budget)?.into_iter().filter(|&wall| !fan.atlas.wall(wall).is_boundary)
            {
                let next = fan.cross(&strata, facet, budget)?;
                if !seen.insert(next.clone()) {
                    continue;
                }
                if fan.is_smooth(&next, None, budget)? {
                    return Self::at(fan, &next, budget);
                }
                let flaws = next
                    .iter()
                    .map(|&id| Ok(usize::from(!fan.atlas.local_class_group(id, budget)?.is_empty())));
                queue.push((Reverse(flaws.sum::<Result<usize>>()?), seen.len(), next));
            }
        }
        if queue.is_empty() {
            return Ok(Self::Impossible(Obstruction::EachModel(seen.len())));
        }
        let in_all_seen =
            root.iter().copied().filter(|id| seen.iter().all(|strata| strata.binary_search(id).is_ok()));
        Ok(common_singularity(fan, in_all_seen, budget)?.map_or(Self::Undecided, Self::Impossible))
    }
}

/// A singular one among the strata whose cones hold the movable cone.
fn common_singularity(
    fan: &Fan,
    strata: impl Iterator<Item = StratumId>,
    budget: &Budget,
) -> Result<Option<Obstruction>> {
    let mut common = Vec::new();
    for id in strata {
        if fan.cone(fan.atlas.walls_of(id, budget)?, budget)?.contains_cone(&fan.atlas.movable, budget)? {
            common.push(id);
        }
    }
    let singular = singular_among(fan, &common, budget)?;
    singular.map(|id| FixedPoints::of(fan, id, budget).map(Obstruction::InEveryModel)).transpose()
}

/// The first singular stratum, and one that is not factorial if possible.
fn singular_among(fan: &Fan, strata: &[StratumId], budget: &Budget) -> Result<Option<StratumId>> {
    let strata = fan.by_support(strata);
    for &id in &strata {
        if !fan.atlas.local_class_group(id, budget)?.is_empty() {
            return Ok(Some(id));
        }
    }
    for &id in &strata {
        if fan.atlas.singularity(id, budget)?.is_some() {
            return Ok(Some(id));
        }
    }
    Ok(None)
}
