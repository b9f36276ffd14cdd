//! One minimal model.

use muvak_budget::Budget;
use muvak_cones::{Cone, side};

use crate::error::{ModelsError, Result};
use crate::fan::Fan;
use crate::fixed::{Singularity, StratumId};

/// A minimal model of V/G.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Model {
    /// An ample class.
    pub class: Vec<i64>,
    /// The nef cone.
    pub chamber: Cone,
    /// Whether the model is smooth, which it is exactly if it is so at all fixed points.
    pub smooth: bool,
    /// The strata of fixed points, by increasing support.
    pub fixed_points: Vec<FixedPoints>,
}

/// A stratum: the points of a model that the torus of the finest grading fixes, and that share a support.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FixedPoints {
    /// The increasing numbers of the variables that are not 0 there.
    pub support: Vec<usize>,
    /// The dimension. A stratum of dimension 0 may still have several points.
    pub dimension: usize,
    /// The invariant factors above 1 of the local class group.
    pub local_class_group: Vec<u64>,
    /// Why the model is singular at some point of the stratum, if it is.
    pub singularity: Option<Singularity>,
}

impl FixedPoints {
    /// Whether the model is smooth at every point of the stratum.
    pub fn is_smooth(&self) -> bool {
        self.singularity.is_none()
    }

    pub(crate) fn of(fan: &Fan, id: StratumId, budget: &Budget) -> Result<Self> {
        let stratum = fan.atlas.stratum(id);
        Ok(Self {
            support: stratum.support.iter().map(|&j| j as usize).collect(),
            dimension: stratum.dimension,
            local_class_group: fan.atlas.local_class_group(id, budget)?.to_vec(),
            singularity: fan.atlas.singularity(id, budget)?,
        })
    }
}

impl Model {
    /// Square-free monomials, as lists of variables, whose common zeros in the Cox ring's spectrum are
    /// the unstable points. They generate the irrelevant ideal up to its radical, and none divides another.
    pub fn irrelevant_ideal(&self) -> Vec<Vec<usize>> {
        let supports = || self.fixed_points.iter().map(|points| &points.support);
        let divides = |a: &Vec<usize>, b: &Vec<usize>| a.len() < b.len() && a.iter().all(|j| b.contains(j));
        supports().filter(|b| !supports().any(|a| divides(a, b))).cloned().collect()
    }

    pub(crate) fn at(fan: &Fan, class: &[i64], budget: &Budget) -> Result<Self> {
        if class.len() != fan.rank() {
            return Err(ModelsError::Length { expected: fan.rank(), found: class.len() });
        }
        let movable = &fan.atlas.movable;
        if let Some(facet) = movable.facets().iter().find(|facet| side(facet, class).is_lt()) {
            return Err(ModelsError::NotMovable { facet: facet.clone() });
        }
        require_inside(movable, class)?;
        let strata = fan.locate(class, budget)?;
        let chamber = fan.chamber(&strata, budget)?;
        require_inside(&chamber, class)?;
        Self::new(fan, &strata, chamber, class.to_vec(), budget)
    }

    pub(crate) fn with_strata(fan: &Fan, strata: &[StratumId], budget: &Budget) -> Result<Self> {
        let chamber = fan.chamber(strata, budget)?;
        let class = ample_class(&chamber, budget)?;
        Self::new(fan, strata, chamber, class, budget)
    }

    fn new(fan: &Fan, strata: &[StratumId], chamber: Cone, class: Vec<i64>, budget: &Budget) -> Result<Self> {
        let _span = tracing::info_span!("singularities", strata = strata.len()).entered();
        let fixed_points = fan.by_support(strata).into_iter().map(|id| FixedPoints::of(fan, id, budget));
        let fixed_points = fixed_points.collect::<Result<Vec<_>>>()?;
        Ok(Self { class, chamber, smooth: fixed_points.iter().all(FixedPoints::is_smooth), fixed_points })
    }
}

pub(crate) fn ample_class(chamber: &Cone, budget: &Budget) -> Result<Vec<i64>> {
    chamber.interior_point(budget)?.ok_or_else(|| crate::error::damaged("a chamber is empty"))
}

fn require_inside(cone: &Cone, class: &[i64]) -> Result<()> {
    match cone.facets().iter().find(|facet| side(facet, class).is_eq()) {
        Some(wall) => Err(ModelsError::OnWall { wall: wall.clone() }),
        None => Ok(()),
    }
}
