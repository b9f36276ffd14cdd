//! Namikawa's Weyl group and the arrangement of a symplectic quotient.
//!
//! The movable cone is a chamber of a finite reflection group, and the walls inside it are whole
//! hyperplanes. The reflection in a facet sends the divisor that the facet contracts to its negative.

mod cartan;

use std::collections::BTreeSet;

use hashbrown::HashSet;
use muvak_budget::{Budget, Stop};
use muvak_cones::{dot, has_interior, make_primitive, side};
use rayon::prelude::*;

use crate::error::{Result, damaged, require};
use crate::fan::Fan;
use crate::fixed::{FaceId, StratumId, WallId};
pub use cartan::{CartanType, WeylGroup};

/// What Namikawa's theorem adds for a symplectic group.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Namikawa {
    /// The reflection group of which the movable cone is a chamber.
    pub weyl_group: WeylGroup,
    /// The whole arrangement: sorted primitive normals, whose first non-zero entry is positive. Its
    /// regions inside the movable cone are the chambers.
    pub hyperplanes: Vec<Vec<i64>>,
}

/// The reflection in a facet of the movable cone.
struct Reflection<'a> {
    facet: &'a [i64],
    /// The class of the one variable on which the facet is negative.
    divisor: &'a [i64],
    /// The facet's value on it.
    depth: i64,
}

impl Namikawa {
    pub(crate) fn of(fan: &Fan, budget: &Budget) -> Result<Self> {
        let facets = fan.atlas.movable.facets();
        require(
            facets.len() == fan.rank(),
            "the group is symplectic, but the movable cone is not simplicial",
        )?;
        let reflections =
            facets.iter().map(|facet| Reflection::new(fan, facet)).collect::<Result<Vec<_>>>()?;
        let row = |a: &Reflection| reflections.iter().map(|b| a.cartan_number(b)).collect();
        let weyl_group =
            WeylGroup::with_cartan_matrix(&reflections.iter().map(row).collect::<Result<Vec<_>>>()?)
                .ok_or_else(|| {
                    damaged("the group is symplectic, but its reflections generate no Weyl group")
                })?;
        let mut waiting = [facets.to_vec(), inner_walls(fan, budget)?].concat();
        let mut hyperplanes = BTreeSet::new();
        while let Some(mut normal) = waiting.pop() {
            budget.check()?;
            if normal.iter().find(|&&a| a != 0).is_some_and(|&a| a < 0) {
                normal =
                    normal.iter().map(|a| a.checked_neg()).collect::<Option<_>>().ok_or(Stop::Overflow)?;
            }
            if !hyperplanes.contains(&normal) {
                let moving = reflections.iter().filter(|s| side(&normal, s.divisor).is_ne());
                waiting.extend(moving.map(|s| s.apply(&normal)).collect::<Result<Vec<_>, _>>()?);
                hyperplanes.insert(normal);
            }
        }
        Ok(Self { weyl_group, hyperplanes: hyperplanes.into_iter().collect() })
    }
}

impl<'a> Reflection<'a> {
    fn new(fan: &'a Fan, facet: &'a [i64]) -> Result<Self> {
        let ring = &fan.atlas.ring;
        let mut classes = (0..ring.variable_count()).map(|j| ring.class_of(j));
        let divisor = classes.find(|class| side(facet, class).is_lt());
        let divisor = divisor.ok_or_else(|| damaged("a facet of its movable cone contracts no divisor"))?;
        Ok(Self { facet, divisor, depth: dot(facet, divisor)? })
    }

    /// The a for which this reflection sends the other's divisor D′ to D′ − a·D.
    fn cartan_number(&self, other: &Self) -> Result<i64> {
        let (twice, depth) = (2 * i128::from(dot(self.facet, other.divisor)?), i128::from(self.depth));
        require(twice % depth == 0, "the group is symplectic, but a reflection is not integral")?;
        Ok(i64::try_from(twice / depth).or(Err(Stop::Overflow))?)
    }

    /// The image of a hyperplane.
    fn apply(&self, normal: &[i64]) -> Result<Vec<i64>, Stop> {
        let at_divisor = dot(normal, self.divisor)?;
        let mut weights = [self.depth, at_divisor.checked_mul(-2).ok_or(Stop::Overflow)?];
        make_primitive(&mut weights);
        let mut image = normal
            .iter()
            .zip(self.facet)
            .map(|(&h, &f)| dot(&weights, &[h, f]))
            .collect::<Result<Vec<_>, _>>()?;
        make_primitive(&mut image);
        Ok(image)
    }
}

/// The walls between chambers. Every stratum of every model is reached from one model through faces
/// that meet the inside of the movable cone, and the walls of just those faces part two models.
fn inner_walls(fan: &Fan, budget: &Budget) -> Result<Vec<Vec<i64>>> {
    let mut strata: Vec<StratumId> = fan.root(budget)?.clone();
    let _span = tracing::info_span!("find all fixed points").entered();
    let (mut faces_seen, mut strata_seen) = (HashSet::new(), strata.iter().copied().collect::<HashSet<_>>());
    let (mut walls, rays) = (HashSet::new(), fan.atlas.movable.rays(budget)?);
    // A stratum meets the inside of the movable cone, so its wall does too if a ray lies beyond it.
    let cuts = |wall: WallId| rays.iter().any(|ray| side(fan.normal(wall), ray).is_lt());
    while !strata.is_empty() {
        let faces_of = |&id: &StratumId| {
            let inner = fan.atlas.walls_of(id, budget)?.iter().filter(|&&wall| cuts(wall));
            inner.map(|&wall| Ok((wall, fan.atlas.face_of(id, wall)?))).collect::<Result<Vec<_>>>()
        };
        let mut faces =
            std::mem::take(&mut strata).par_iter().map(faces_of).collect::<Result<Vec<_>>>()?.concat();
        faces.retain(|&(_, face)| faces_seen.insert(face));
        let cross = |&(_, face): &(_, FaceId)| match meets_interior(fan, face, budget)? {
            true => fan.atlas.beyond(face, budget),
            false => Ok(&[][..]),
        };
        for ((wall, _), beyond) in faces.iter().zip(faces.par_iter().map(cross).collect::<Result<Vec<_>>>()?)
        {
            walls.extend((!beyond.is_empty()).then_some(*wall));
            strata.extend(beyond.iter().filter(|&&id| strata_seen.insert(id)));
        }
        tracing::debug!(strata = strata_seen.len(), walls = walls.len(), "fixed points");
    }
    Ok(walls.into_iter().map(|wall| fan.normal(wall).to_vec()).collect())
}

/// Whether some positive combination of the face's classes is positive on all facets of the movable cone.
fn meets_interior(fan: &Fan, face: FaceId, budget: &Budget) -> Result<bool, Stop> {
    budget.check()?;
    let support = &fan.atlas.face(face).support;
    let values =
        |facet: &Vec<i64>| support.iter().map(|&j| dot(facet, fan.atlas.ring.class_of(j as usize))).collect();
    let mut normals: Vec<Vec<i64>> =
        (0..support.len()).map(|i| (0..support.len()).map(|j| i64::from(i == j)).collect()).collect();
    normals.extend(fan.atlas.movable.facets().iter().map(values).collect::<Result<Vec<_>, _>>()?);
    has_interior(support.len(), &normals, budget)
}
