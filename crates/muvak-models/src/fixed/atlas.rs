//! The strata, walls and faces found so far, shared by all threads.
//!
//! Each is computed when it is first asked for. Their numbers depend on which thread came first, so no
//! result may depend on the order of these numbers.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_cones::{Cone, side};

use super::jacobian;
use super::supports::{Support, beyond};
use super::terms::TermIndex;
use super::wall::{Wall, WallId};
use crate::error::{Result, damaged, require};
use crate::ring::GradedRing;

pub(crate) type StratumId = u32;
pub(crate) type FaceId = u32;

/// Why a model is singular at a fixed point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Singularity {
    /// The local class group is not trivial, so some divisor is not Cartier there.
    NotFactorial,
    /// The local class group is trivial, but the Cox ring's spectrum is singular above the point.
    Embedding {
        /// The largest dimension of the model's tangent space at a point of the stratum.
        tangent_dimension: usize,
    },
}

pub(crate) struct Stratum {
    /// The increasing variables that are not 0.
    pub(crate) support: Vec<u32>,
    pub(crate) dimension: usize,
    /// The wall and the face of each facet of the cone, by increasing normal.
    pub(crate) facets: Vec<(WallId, FaceId)>,
    local_class_group: OnceLock<Vec<u64>>,
    singularity: OnceLock<Option<Singularity>>,
}

pub(crate) struct Face {
    pub(crate) support: Vec<u32>,
    wall: WallId,
    beyond: OnceLock<Vec<StratumId>>,
}

#[derive(Default)]
struct Numbers {
    strata: HashMap<Vec<u32>, StratumId>,
    walls: HashMap<Vec<i64>, WallId>,
    faces: HashMap<(Vec<u32>, WallId), FaceId>,
}

pub(crate) struct Atlas {
    pub(crate) ring: GradedRing,
    pub(crate) movable: Cone,
    /// A point inside the movable cone. Moved by ε·e₁ + ε²·e₂ + …, it lies on no wall.
    pub(crate) anchor: Vec<i64>,
    index: TermIndex,
    strata: boxcar::Vec<Stratum>,
    walls: boxcar::Vec<Wall>,
    faces: boxcar::Vec<Face>,
    /// Whoever adds to the three lists holds this lock.
    numbers: Mutex<Numbers>,
}

impl Atlas {
    pub(crate) fn new(ring: GradedRing, movable: Cone, budget: &Budget) -> Result<Self> {
        let anchor =
            movable.interior_point(budget)?.ok_or_else(|| damaged("its movable cone has no interior"))?;
        let index = TermIndex::new(&ring, budget)?;
        let (strata, walls, faces, numbers) = Default::default();
        Ok(Self { ring, movable, anchor, index, strata, walls, faces, numbers })
    }

    #[inline]
    pub(crate) fn stratum(&self, id: StratumId) -> &Stratum {
        &self.strata[id as usize]
    }

    #[inline]
    pub(crate) fn wall(&self, id: WallId) -> &Wall {
        &self.walls[id as usize]
    }

    pub(crate) fn face(&self, id: FaceId) -> &Face {
        &self.faces[id as usize]
    }

    /// The vertex of V/G, where only the Sᵢ are not 0.
    pub(crate) fn vertex(&self, budget: &Budget) -> Result<StratumId, Stop> {
        self.add_stratum((self.ring.exceptional().map(|j| j as u32).collect(), 0), budget)
    }

    /// The strata with this face that lie on the other side of its wall.
    pub(crate) fn beyond(&self, face: FaceId, budget: &Budget) -> Result<&[StratumId]> {
        let face = self.face(face);
        let strata = cached(&face.beyond, || {
            let known = |support: &[u32]| self.number_of(support).map(|id| self.stratum(id).dimension);
            let supports = beyond(
                &self.ring,
                &self.index,
                (&face.support, &self.wall(face.wall).normal),
                &known,
                budget,
            )?;
            require(!supports.is_empty(), "one of its quotients is not projective over V/G")?;
            Ok(supports
                .into_iter()
                .map(|support| self.add_stratum(support, budget))
                .collect::<Result<_, _>>()?)
        })?;
        Ok(strata)
    }

    /// The invariant factors of the class group modulo the stratum's variables.
    pub(crate) fn local_class_group(&self, id: StratumId) -> Result<&[u64]> {
        let stratum = self.stratum(id);
        let variables = stratum.support.iter().map(|&j| j as usize);
        Ok(cached(&stratum.local_class_group, || self.ring.class_group_modulo(variables))?)
    }

    /// Why the models that hold this stratum are singular at some point of it, if they are.
    pub(crate) fn singularity(&self, id: StratumId, budget: &Budget) -> Result<Option<Singularity>> {
        let compute = || {
            if !self.local_class_group(id)?.is_empty() {
                return Ok(Some(Singularity::NotFactorial));
            }
            let codimension = self.ring.codimension();
            if codimension == 0 {
                return Ok(None);
            }
            let ranks = jacobian::ranks(&self.ring, &self.index, &self.stratum(id).support, budget)?;
            require(ranks.greatest <= codimension, "its dimension is too small")?;
            let excess = codimension - ranks.least;
            Ok((excess > 0)
                .then_some(Singularity::Embedding { tangent_dimension: self.ring.dimension + excess }))
        };
        cached(&self.stratum(id).singularity, compute).copied()
    }

    fn numbers(&self) -> MutexGuard<'_, Numbers> {
        self.numbers.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn number_of(&self, support: &[u32]) -> Option<StratumId> {
        self.numbers().strata.get(support).copied()
    }

    fn add_stratum(&self, (support, dimension): Support, budget: &Budget) -> Result<StratumId, Stop> {
        if let Some(id) = self.number_of(&support) {
            return Ok(id);
        }
        let class = |&j: &u32| self.ring.class_of(j as usize);
        let cone =
            Cone::from_generators(self.ring.rank, &support.iter().map(class).collect::<Vec<_>>(), budget)?;
        let mut numbers = self.numbers();
        if let Some(&id) = numbers.strata.get(&support) {
            return Ok(id);
        }
        let mut facet = |normal: &Vec<i64>| {
            let wall = self.add_wall(&mut numbers, normal)?;
            let on_wall = support.iter().filter(|j| side(normal, class(j)).is_eq()).copied().collect();
            Ok((wall, self.add_face(&mut numbers, on_wall, wall)?))
        };
        let facets = cone.facets().iter().map(&mut facet).collect::<Result<_, Stop>>()?;
        let (local_class_group, singularity) = Default::default();
        let id = push(
            &self.strata,
            Stratum { support: support.clone(), dimension, facets, local_class_group, singularity },
        )?;
        numbers.strata.insert(support, id);
        Ok(id)
    }

    fn add_wall(&self, numbers: &mut Numbers, normal: &[i64]) -> Result<WallId, Stop> {
        if !numbers.walls.contains_key(normal) {
            let opposite =
                normal.iter().map(|a| a.checked_neg()).collect::<Option<Vec<_>>>().ok_or(Stop::Overflow)?;
            for normal in [normal.to_vec(), opposite] {
                let id = push(&self.walls, Wall::new(normal.clone(), &self.movable, &self.anchor))?;
                numbers.walls.insert(normal, id);
            }
        }
        Ok(numbers.walls[normal])
    }

    fn add_face(&self, numbers: &mut Numbers, support: Vec<u32>, wall: WallId) -> Result<FaceId, Stop> {
        let key = (support, wall);
        if let Some(&id) = numbers.faces.get(&key) {
            return Ok(id);
        }
        let id = push(&self.faces, Face { support: key.0.clone(), wall, beyond: OnceLock::new() })?;
        numbers.faces.insert(key, id);
        Ok(id)
    }
}

fn push<T>(list: &boxcar::Vec<T>, item: T) -> Result<u32, Stop> {
    u32::try_from(list.push(item)).or(Err(Stop::Overflow))
}

/// No lock is held during `compute`, which may itself run on the pool. Two threads may both compute.
pub(crate) fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}
