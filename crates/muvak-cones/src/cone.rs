//! Rational polyhedral cones.

use muvak_budget::{Budget, Stop};

use crate::double_description::generators;
use crate::feasibility::{interior_point, is_combination};
use crate::linear::{make_primitive, side};
use crate::redundancy::irredundant;

/// A closed rational cone, held by its facets. Its rays may be far more, and are computed on request.
///
/// Cones with an interior are equal exactly if they hold the same points.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cone {
    ambient_dimension: usize,
    facets: Vec<Vec<i64>>,
}

impl Cone {
    /// The points x with h·x ≥ 0 for all h in `normals`.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    ///
    /// # Panics
    ///
    /// If a normal's length is not `dimension`.
    pub fn from_inequalities(
        dimension: usize,
        normals: &[impl AsRef<[i64]>],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut normals: Vec<Vec<i64>> = slices(dimension, normals).into_iter().map(Vec::from).collect();
        normals.iter_mut().for_each(|normal| make_primitive(normal));
        normals.sort_unstable();
        normals.dedup();
        let places = irredundant(dimension, &slices(dimension, &normals), &[], budget)?;
        let facets = places.into_iter().flatten().map(|place| std::mem::take(&mut normals[place])).collect();
        Ok(Self { ambient_dimension: dimension, facets })
    }

    /// The non-negative combinations of `vectors`. It is quickest with likely rays first.
    ///
    /// # Errors
    ///
    /// If the budget runs out, or an entry of a facet does not fit a word.
    ///
    /// # Panics
    ///
    /// If a vector's length is not `dimension`.
    pub fn from_generators(
        dimension: usize,
        vectors: &[impl AsRef<[i64]>],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let facets = generators(dimension, &slices(dimension, vectors), usize::MAX, budget)?;
        Ok(Self { ambient_dimension: dimension, facets: facets.expect("there is no limit") })
    }

    /// The length of the vectors.
    pub fn ambient_dimension(&self) -> usize {
        self.ambient_dimension
    }

    /// The primitive inward normals of the facets, sorted. For a cone without an interior they are
    /// inequalities that define it, of which none can be left out.
    pub fn facets(&self) -> &[Vec<i64>] {
        &self.facets
    }

    /// The primitive rays, sorted. If the cone holds lines, both directions of a basis of them are added.
    ///
    /// # Errors
    ///
    /// If the budget runs out, or an entry of a ray does not fit a word.
    pub fn rays(&self, budget: &Budget) -> Result<Vec<Vec<i64>>, Stop> {
        self.rays_up_to(usize::MAX, budget).map(Option::unwrap_or_default)
    }

    /// The [`rays`](Self::rays), or `None` if the cone or one on the way to it has more than `limit`.
    ///
    /// # Errors
    ///
    /// If the budget runs out, or an entry of a ray does not fit a word.
    pub fn rays_up_to(&self, limit: usize, budget: &Budget) -> Result<Option<Vec<Vec<i64>>>, Stop> {
        generators(self.ambient_dimension, &slices(self.ambient_dimension, &self.facets), limit, budget)
    }

    /// Whether the point lies in the cone or on its boundary. One of another length does not.
    pub fn contains(&self, point: &[i64]) -> bool {
        point.len() == self.ambient_dimension && self.facets.iter().all(|h| side(h, point).is_ge())
    }

    /// Whether all of `other` lies in this cone. One in another space does not.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn contains_cone(&self, other: &Self, budget: &Budget) -> Result<bool, Stop> {
        let known: Vec<&[i64]> = other.facets.iter().map(Vec::as_slice).collect();
        let is_implied = |so_far, h: &Vec<i64>| Ok(so_far && is_combination(&known, h, budget)?);
        self.facets.iter().try_fold(self.ambient_dimension == other.ambient_dimension, is_implied)
    }

    /// A primitive point on no facet, if the cone has an interior.
    ///
    /// # Errors
    ///
    /// If the budget runs out, or an entry of the point does not fit a word.
    pub fn interior_point(&self, budget: &Budget) -> Result<Option<Vec<i64>>, Stop> {
        interior_point(self.ambient_dimension, &self.facets, budget)
    }

    /// The points in both cones.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    ///
    /// # Panics
    ///
    /// If the cones lie in different spaces.
    pub fn intersection(&self, other: &Self, budget: &Budget) -> Result<Self, Stop> {
        assert_eq!(self.ambient_dimension, other.ambient_dimension, "the cones lie in one space");
        Self::from_inequalities(self.ambient_dimension, &[&self.facets[..], &other.facets].concat(), budget)
    }
}

pub(crate) fn slices(dimension: usize, vectors: &[impl AsRef<[i64]>]) -> Vec<&[i64]> {
    assert!(vectors.iter().all(|vector| vector.as_ref().len() == dimension), "the vectors lie in the space");
    vectors.iter().map(AsRef::as_ref).collect()
}
