//! The chambers that meet a subspace, without a look at the others.

use muvak_budget::{Budget, Stop};
use muvak_cones::{Cone, dot, has_interior, independent, make_primitive, side};
use muvak_field::Random;

use crate::chambers::{Chambers, Surroundings};
use crate::error::{ModelsError, Result, damaged};
use crate::fan::{Fan, Strata};

/// With more rays than this, the centre of the movable cone is not worth their cost.
const RAYS_FOR_CENTRE: usize = 2000;

struct Slice<'a> {
    fan: &'a Fan,
    basis: &'a [Vec<i64>],
    budget: &'a Budget,
}

pub(crate) fn slice(fan: &Fan, basis: &[Vec<i64>], limit: usize, budget: &Budget) -> Result<Chambers> {
    if let Some(vector) = basis.iter().find(|vector| vector.len() != fan.rank()) {
        return Err(ModelsError::Length { expected: fan.rank(), found: vector.len() });
    }
    let slice = Slice { fan, basis, budget };
    let boundary = slice.restrict(fan.atlas.movable.facets().iter().map(Vec::as_slice))?;
    if !are_independent(fan.rank(), basis, budget)? || !has_interior(basis.len(), &boundary, budget)? {
        return Err(ModelsError::EmptySlice);
    }
    let cone = Cone::from_inequalities(basis.len(), &boundary, budget)?;
    let inside = cone.interior_point(budget)?.ok_or(ModelsError::EmptySlice)?;
    let start = slice.walk(fan.root(budget)?.clone(), &[inside])?;
    Chambers::explore(fan, cone.clone(), start, &|strata| slice.surroundings(&cone, strata), limit, budget)
}

impl Slice<'_> {
    /// Linear forms in the coordinates of the slice.
    fn restrict<'n>(&self, normals: impl Iterator<Item = &'n [i64]>) -> Result<Vec<Vec<i64>>, Stop> {
        normals.map(|normal| self.basis.iter().map(|vector| dot(normal, vector)).collect()).collect()
    }

    /// The model at p₀ + ε·p₁ + …, for points of the slice. Further steps keep to the slice as long as
    /// they can, and only then leave a wall that holds all of it.
    fn walk(&self, strata: Strata, points: &[Vec<i64>]) -> Result<Strata> {
        let coordinate = |point: &[i64], i: usize| {
            dot(point, &self.basis.iter().map(|vector| vector[i]).collect::<Vec<_>>())
        };
        let class = |point: &Vec<i64>| (0..self.fan.rank()).map(|i| coordinate(point, i)).collect();
        let classes: Vec<Vec<i64>> = points.iter().map(class).collect::<Result<_, Stop>>()?;
        self.fan.walk(
            strata,
            &classes.iter().chain(self.basis).map(Vec::as_slice).collect::<Vec<_>>(),
            self.budget,
        )
    }

    fn surroundings(&self, whole: &Cone, strata: &Strata) -> Result<Surroundings<Strata>> {
        let normals = self
            .restrict(self.fan.facets(strata, self.budget)?.into_iter().map(|wall| self.fan.normal(wall)))?;
        let chamber = Cone::from_inequalities(self.basis.len(), &normals, self.budget)?;
        let (rays, mut neighbours) = (chamber.rays(self.budget)?, Vec::new());
        for facet in chamber.facets().iter().filter(|facet| !whole.facets().contains(facet)) {
            let middle = sum(self.basis.len(), rays.iter().filter(|ray| side(facet, ray).is_eq()))?;
            let outward = facet.iter().map(|a| -a.signum()).collect();
            neighbours.push((facet.clone(), self.walk(strata.clone(), &[middle, outward])?));
        }
        Ok((chamber, neighbours))
    }
}

/// A basis of a subspace of dimension 3, or of the whole space if that is no larger.
pub(crate) fn central_plane(fan: &Fan, budget: &Budget) -> Result<Vec<Vec<i64>>> {
    let rank = fan.rank();
    if rank <= 3 {
        return Ok((0..rank).map(|i| (0..rank).map(|j| i64::from(i == j)).collect()).collect());
    }
    let centre = match fan.atlas.movable.rays_up_to(RAYS_FOR_CENTRE, budget)? {
        Some(rays) => sum(rank, rays.iter())?,
        None => fan.atlas.anchor.clone(),
    };
    if centre.iter().all(|&a| a == 0) {
        return Err(damaged("its movable cone holds a line"));
    }
    let mut random = Random::new(3);
    loop {
        budget.check()?;
        let mut direction = || (0..rank).map(|_| random.below(19) as i64 - 9).collect();
        let basis = vec![centre.clone(), direction(), direction()];
        if are_independent(rank, &basis, budget)? {
            return Ok(basis);
        }
    }
}

fn are_independent(dimension: usize, vectors: &[Vec<i64>], budget: &Budget) -> Result<bool, Stop> {
    Ok(independent(dimension, &vectors.iter().map(Vec::as_slice).collect::<Vec<_>>(), budget)?.len()
        == vectors.len())
}

/// The primitive vector in the direction of the sum.
fn sum<'a>(dimension: usize, vectors: impl Iterator<Item = &'a Vec<i64>>) -> Result<Vec<i64>, Stop> {
    let mut sum = vec![0i64; dimension];
    for vector in vectors {
        for (sum, &a) in sum.iter_mut().zip(vector) {
            *sum = sum.checked_add(a).ok_or(Stop::Overflow)?;
        }
    }
    make_primitive(&mut sum);
    Ok(sum)
}
