//! The strata, walls and faces found so far. Each, and each fact about it, is computed when first asked for.

use std::sync::{Mutex, OnceLock};

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_cones::{Cone, side};

use super::chart::TorusChart;
use super::jacobian::least_rank;
use super::supports::{Support, beyond};
use super::terms::TermIndex;
use crate::error::{Result, damaged, require};
use crate::mask::Mask;
use crate::ring::GradedRing;
use crate::shared::{Numbering, cached, lock};

pub(crate) type StratumId = u32;
pub(crate) type WallId = u32;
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

#[derive(Default)]
pub(crate) struct Stratum {
    /// The increasing variables that are not 0.
    pub(crate) support: Vec<u32>,
    pub(crate) dimension: usize,
    mask: Mask,
    /// The faces that were asked for. A stratum of positive dimension may have thousands more.
    faces: Mutex<HashMap<WallId, FaceId>>,
    walls: OnceLock<Vec<WallId>>,
    isolated_faces: OnceLock<Vec<IsolatedFace>>,
    local_class_group: OnceLock<Vec<u64>>,
    singularity: OnceLock<Option<Singularity>>,
}

pub(crate) struct Wall {
    /// Primitive, and positive on the wall's side.
    pub(crate) normal: Vec<i64>,
    /// Whether this is a facet of the movable cone.
    pub(crate) is_boundary: bool,
    /// Whether the anchor is on the other side.
    pub(crate) hides_anchor: bool,
    /// The variables on the wall or on its side.
    bounded: Mask,
}

pub(crate) struct Face {
    pub(crate) support: Vec<u32>,
    wall: WallId,
    /// The variables behind the bits of [`IsolatedFace::others`].
    others: Mutex<Vec<u32>>,
    is_isolated: OnceLock<bool>,
    beyond: OnceLock<Vec<StratumId>>,
}

/// A face of dimension 0, as one stratum has it.
#[derive(Clone, Copy)]
pub(crate) struct IsolatedFace {
    pub(crate) wall: WallId,
    pub(crate) face: FaceId,
    /// The stratum's variables off the face. Each face gives bits to the first 32 that it meets.
    pub(crate) others: u32,
}

pub(crate) struct Atlas {
    pub(crate) ring: GradedRing,
    pub(crate) movable: Cone,
    /// A point inside the movable cone. Moved by ε·e₁ + ε²·e₂ + …, it lies on no wall.
    pub(crate) anchor: Vec<i64>,
    index: TermIndex,
    strata: Numbering<Vec<u32>, Stratum>,
    walls: Numbering<Vec<i64>, Wall>,
    faces: Numbering<(Vec<u32>, WallId), Face>,
}

impl Stratum {
    /// Whether the whole cone lies on the wall's side.
    #[inline]
    pub(crate) fn is_bounded_by(&self, wall: &Wall) -> bool {
        self.mask.is_subset(&wall.bounded)
    }
}

impl Atlas {
    pub(crate) fn new(ring: GradedRing, movable: Cone, budget: &Budget) -> Result<Self> {
        let anchor =
            movable.interior_point(budget)?.ok_or_else(|| damaged("its movable cone has no interior"))?;
        let index = TermIndex::new(&ring, budget)?;
        Ok(Self {
            ring,
            movable,
            anchor,
            index,
            strata: Numbering::new(),
            walls: Numbering::new(),
            faces: Numbering::new(),
        })
    }

    #[inline]
    pub(crate) fn stratum(&self, id: StratumId) -> &Stratum {
        &self.strata[id]
    }

    #[inline]
    pub(crate) fn wall(&self, id: WallId) -> &Wall {
        &self.walls[id]
    }

    pub(crate) fn face(&self, id: FaceId) -> &Face {
        &self.faces[id]
    }

    /// The vertex of V/G, where only the Sᵢ are not 0.
    pub(crate) fn vertex(&self) -> Result<StratumId, Stop> {
        self.number_stratum((self.ring.exceptional().map(|j| j as u32).collect(), 0))
    }

    /// The facets of a stratum's cone.
    pub(crate) fn walls_of(&self, id: StratumId, budget: &Budget) -> Result<&[WallId]> {
        let stratum = self.stratum(id);
        let compute = || {
            let classes: Vec<_> =
                stratum.support.iter().rev().map(|&j| self.ring.class_of(j as usize)).collect();
            let cone = Cone::from_generators(self.ring.rank, &classes, budget)?;
            Ok(cone
                .facets()
                .iter()
                .map(|normal| self.number_wall(normal.clone()))
                .collect::<Result<_, _>>()?)
        };
        Ok(cached(&stratum.walls, compute)?)
    }

    /// The face of a stratum on one of its walls.
    pub(crate) fn face_of(&self, id: StratumId, wall: WallId) -> Result<FaceId, Stop> {
        let (stratum, normal) = (self.stratum(id), &self.wall(wall).normal);
        let mut faces = lock(&stratum.faces);
        if let Some(&face) = faces.get(&wall) {
            return Ok(face);
        }
        let on_wall =
            stratum.support.iter().copied().filter(|&j| side(normal, self.ring.class_of(j as usize)).is_eq());
        let face = self.faces.number((on_wall.collect(), wall), |(support, _)| {
            let (others, is_isolated, beyond) = Default::default();
            Face { support: support.clone(), wall, others, is_isolated, beyond }
        })?;
        faces.insert(wall, face);
        Ok(face)
    }

    /// The faces of dimension 0 of a stratum.
    #[inline]
    pub(crate) fn isolated_faces(&self, id: StratumId, budget: &Budget) -> Result<&[IsolatedFace]> {
        Ok(cached(&self.stratum(id).isolated_faces, || self.find_isolated_faces(id, budget))?)
    }

    /// The strata with this face that lie on the other side of its wall.
    pub(crate) fn beyond(&self, face: FaceId, budget: &Budget) -> Result<&[StratumId]> {
        let face = self.face(face);
        let compute = || {
            let known = |support: &Vec<u32>| self.strata.find(support).map(|id| self.stratum(id).dimension);
            let facet = (&face.support[..], &self.wall(face.wall).normal[..]);
            let supports = beyond(&self.ring, &self.index, facet, &known, budget)?;
            require(!supports.is_empty(), "no model lies beyond one of its walls")?;
            Ok(supports.into_iter().map(|support| self.number_stratum(support)).collect::<Result<_, _>>()?)
        };
        Ok(cached(&face.beyond, compute)?)
    }

    /// The invariant factors of the class group modulo the stratum's variables.
    pub(crate) fn local_class_group(&self, id: StratumId, budget: &Budget) -> Result<&[u64]> {
        let stratum = self.stratum(id);
        let variables = stratum.support.iter().map(|&j| j as usize);
        Ok(cached(&stratum.local_class_group, || {
            budget.check()?;
            self.ring.class_group_modulo(variables)
        })?)
    }

    /// Why the models that hold this stratum are singular at some point of it, if they are.
    pub(crate) fn singularity(&self, id: StratumId, budget: &Budget) -> Result<Option<Singularity>> {
        let compute = || {
            if !self.local_class_group(id, budget)?.is_empty() {
                return Ok(Some(Singularity::NotFactorial));
            }
            let rank = least_rank(&self.ring, &self.index, &self.stratum(id).support, budget)?;
            let excess = self
                .ring
                .codimension()
                .checked_sub(rank)
                .ok_or_else(|| damaged("its dimension is too small"))?;
            Ok((excess > 0)
                .then_some(Singularity::Embedding { tangent_dimension: self.ring.dimension + excess }))
        };
        cached(&self.stratum(id).singularity, compute).copied()
    }

    #[cold]
    fn find_isolated_faces(&self, id: StratumId, budget: &Budget) -> Result<Vec<IsolatedFace>> {
        let mut found = Vec::new();
        for &wall in self.walls_of(id, budget)? {
            let number = self.face_of(id, wall)?;
            let face = self.face(number);
            if *cached(&face.is_isolated, || self.is_isolated(&face.support, budget))? {
                let own: Vec<u32> =
                    self.stratum(id).support.iter().copied().filter(|j| !face.support.contains(j)).collect();
                let mut named = lock(&face.others);
                let new: Vec<u32> = own.iter().copied().filter(|j| !named.contains(j)).collect();
                named.extend(new);
                let bits = (0..u32::BITS).zip(&*named).map(|(bit, j)| u32::from(own.contains(j)) << bit);
                found.push(IsolatedFace { wall, face: number, others: bits.sum() });
            }
        }
        Ok(found)
    }

    fn is_isolated(&self, face: &[u32], budget: &Budget) -> Result<bool> {
        if face.len() < self.ring.rank {
            return Ok(true);
        }
        let locus = TorusChart::new(&self.ring, face, &[], budget)?.locus(&self.index.within(face))?;
        Ok(locus.map(|locus| locus.dimension()).transpose()?.flatten() == Some(0))
    }

    fn number_stratum(&self, (support, dimension): Support) -> Result<StratumId, Stop> {
        self.strata.number(support, |support| {
            let mask = Mask::of(self.ring.variable_count(), support.iter().map(|&j| j as usize));
            Stratum { support: support.clone(), dimension, mask, ..Stratum::default() }
        })
    }

    fn number_wall(&self, normal: Vec<i64>) -> Result<WallId, Stop> {
        self.walls.number(normal, |normal| Wall {
            normal: normal.clone(),
            is_boundary: self.movable.facets().binary_search(normal).is_ok(),
            hides_anchor: is_negative_near(normal, &[&self.anchor]),
            bounded: Mask::of(
                self.ring.variable_count(),
                (0..self.ring.variable_count()).filter(|&j| side(normal, self.ring.class_of(j)).is_ge()),
            ),
        })
    }
}

/// Whether `normal` is negative on p₀ + ε·p₁ + ε²·p₂ + …, where the unit vectors follow the `points`.
pub(crate) fn is_negative_near(normal: &[i64], points: &[&[i64]]) -> bool {
    let mut signs = points.iter().map(|point| side(normal, point)).chain(normal.iter().map(|a| a.cmp(&0)));
    signs.find(|sign| sign.is_ne()).is_some_and(|sign| sign.is_lt())
}
