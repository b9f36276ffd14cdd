//! Lists of chambers, with the flops between them.

use hashbrown::HashMap;
use muvak_budget::Budget;
use muvak_cones::Cone;
use rayon::prelude::*;

use crate::error::{ModelsError, Result, require};
use crate::fan::{Fan, Strata};

/// So many chambers are explored side by side, before the limit is looked at again.
const BATCH: usize = 256;

/// The movable cone, or a slice of it, cut into chambers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chambers {
    /// The union of the chambers.
    pub cone: Cone,
    /// The chambers, by increasing lists of rays.
    pub chambers: Vec<Chamber>,
    /// The facets that two chambers share, by increasing pairs of chambers.
    pub flops: Vec<Flop>,
}

/// The nef cone of a model, or its part in a slice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chamber {
    /// The primitive rays, sorted.
    pub rays: Vec<Vec<i64>>,
    /// The primitive inward normals of the facets, sorted.
    pub facets: Vec<Vec<i64>>,
    /// The increasing numbers of the chambers that share a facet with this one.
    pub neighbours: Vec<usize>,
    /// Whether the model is smooth.
    pub smooth: bool,
}

/// A facet between two chambers.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Flop {
    /// The numbers of the two chambers, the smaller one first.
    pub chambers: [usize; 2],
    /// The facet's normal, which points into the first chamber.
    pub wall: Vec<i64>,
}

/// A chamber, and the model beyond each of its inner facets.
pub(crate) type Surroundings<Neighbour> = (Cone, Vec<(Vec<i64>, Neighbour)>);

impl Chambers {
    pub(crate) fn all(fan: &Fan, limit: usize, budget: &Budget) -> Result<Self> {
        let surroundings = |strata: &Strata| {
            let facets = fan.facets(strata, budget)?;
            let inner = facets.iter().filter(|&&wall| !fan.atlas.wall(wall).is_boundary);
            let neighbours =
                inner.map(|&wall| Ok((fan.normal(wall).to_vec(), fan.cross(strata, wall, budget)?)));
            Ok((fan.cone(&facets, budget)?, neighbours.collect::<Result<_>>()?))
        };
        Self::explore(fan, fan.atlas.movable.clone(), fan.root(budget)?.clone(), &surroundings, limit, budget)
    }

    /// Lists the chambers that can be reached from `start`, which fill `cone`.
    pub(crate) fn explore(
        fan: &Fan,
        cone: Cone,
        start: Strata,
        surroundings: &(dyn Fn(&Strata) -> Result<Surroundings<Strata>> + Sync),
        limit: usize,
        budget: &Budget,
    ) -> Result<Self> {
        let _span = tracing::info_span!("list the chambers").entered();
        let mut numbers: HashMap<Strata, usize> = HashMap::from([(start.clone(), 0)]);
        let (mut models, mut explored) = (vec![start], Vec::<Surroundings<usize>>::new());
        while explored.len() < models.len() {
            budget.check()?;
            if models.len() > limit {
                return Err(ModelsError::TooManyChambers { limit });
            }
            let batch = &models[explored.len()..models.len().min(explored.len() + BATCH)];
            for (chamber, neighbours) in batch.par_iter().map(surroundings).collect::<Result<Vec<_>>>()? {
                let mut number = |strata: Strata| {
                    *numbers.entry(strata).or_insert_with_key(|strata| {
                        models.push(strata.clone());
                        models.len() - 1
                    })
                };
                explored.push((
                    chamber,
                    neighbours.into_iter().map(|(wall, strata)| (wall, number(strata))).collect(),
                ));
            }
        }
        let common = fan.common_smoothness(budget)?;
        let describe = |((chamber, _), strata): (&Surroundings<usize>, &Strata)| {
            budget.check()?;
            let (rays, smooth) = (chamber.rays(budget)?, fan.is_smooth(strata, common, budget)?);
            Ok(Chamber { rays, facets: chamber.facets().to_vec(), neighbours: Vec::new(), smooth })
        };
        let chambers = explored.par_iter().zip(&models).map(describe).collect::<Result<_>>()?;
        Self::sorted(cone, chambers, explored)
    }

    fn sorted(cone: Cone, chambers: Vec<Chamber>, explored: Vec<Surroundings<usize>>) -> Result<Self> {
        let mut found: Vec<_> = chambers.into_iter().zip(explored).enumerate().collect();
        found.sort_by(|(_, (a, _)), (_, (b, _))| a.rays.cmp(&b.rays));
        let mut places = vec![0; found.len()];
        found.iter().enumerate().for_each(|(place, (number, _))| places[*number] = place);
        let (mut chambers, mut flops) = (Vec::new(), Vec::new());
        for (place, (_, (mut chamber, (_, neighbours)))) in found.into_iter().enumerate() {
            for (wall, number) in neighbours {
                chamber.neighbours.push(places[number]);
                flops.extend(
                    (place < places[number]).then_some(Flop { chambers: [place, places[number]], wall }),
                );
            }
            chamber.neighbours.sort_unstable();
            chambers.push(chamber);
        }
        flops.sort_unstable();
        let goes_back = |flop: &Flop| chambers[flop.chambers[1]].neighbours.contains(&flop.chambers[0]);
        require(flops.iter().all(goes_back), "a flop goes one way only")?;
        Ok(Self { cone, chambers, flops })
    }
}
