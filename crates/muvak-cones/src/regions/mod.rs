//! The number of regions into which hyperplanes cut a cone, with no region stored.
//!
//! Add the hyperplanes H₀, H₁, … one by one. Hᵢ halves as many regions as the earlier ones cut out
//! of Hᵢ itself. So, for the open cone K,
//!
//! ```text
//! regions(K; H₀, H₁, …)  =  1 + Σ regions(K ∩ Hᵢ; H₀, …, Hᵢ₋₁),      summed over the Hᵢ that meet K,
//! ```
//!
//! where hyperplanes that agree on K ∩ Hᵢ count once. This is deletion and restriction.

mod distinct;
mod polygon;
mod section;

use muvak_budget::{Budget, Stop};

use crate::cone::{Cone, slices};
use crate::linear::side;
use crate::number::{Number, exactly};
use polygon::Polygons;
use section::{Scratch, Section};

/// Hyperplanes through the origin, inside a cone.
///
/// The count is a sum over a tree, whose subtrees can be counted apart: on other threads, or on other
/// machines. A *path* names a node by the branch taken at each level, and the empty path is the root.
/// The [`regions`](Self::regions) of a node are one more than those of all its
/// [`branches`](Self::branches) together.
#[derive(Clone, Debug)]
pub struct Arrangement {
    dimension: usize,
    rays: Vec<Vec<i64>>,
    /// For each ray, the facets of the cone that hold it.
    facets_at: Vec<Vec<usize>>,
    normals: Vec<Vec<i64>>,
}

impl Arrangement {
    /// The hyperplanes with these normals. Those that repeat, or that miss the cone, do no harm.
    ///
    /// # Errors
    ///
    /// If the budget runs out, or an entry of a ray of the cone does not fit a word.
    ///
    /// # Panics
    ///
    /// If the cone has no interior or holds a line, or if a normal is of another space.
    pub fn new(cone: &Cone, normals: &[impl AsRef<[i64]>], budget: &Budget) -> Result<Self, Stop> {
        let (dimension, rays, facets) = (cone.ambient_dimension(), cone.rays(budget)?, cone.facets());
        let holding = |ray: &Vec<i64>| (0..facets.len()).filter(|&f| side(&facets[f], ray).is_eq()).collect();
        let facets_at: Vec<Vec<usize>> = rays.iter().map(holding).collect();
        assert!(facets_at.iter().all(|at| at.len() < facets.len()), "the cone holds no line");
        assert!((0..facets.len()).all(|f| facets_at.iter().any(|at| !at.contains(&f))), "it has an interior");
        let normals = slices(dimension, normals).into_iter().map(Vec::from).collect();
        let mut arrangement = Self { dimension, rays, facets_at, normals };
        let cuts = exactly!(N => {
            let mut scratch = Scratch::<N>::new();
            arrangement.whole(&mut scratch).map(|_| scratch.kept)
        })?;
        arrangement.normals = cuts.into_iter().map(|h| std::mem::take(&mut arrangement.normals[h])).collect();
        Ok(arrangement)
    }

    /// The number of branches of a node, which is that of the distinct hyperplanes that cut its
    /// section of the cone. `None` if there is no such node.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn branches(&self, path: &[u32], budget: &Budget) -> Result<Option<usize>, Stop> {
        exactly!(N => self.section::<N>(path, budget).map(|section| section.map(|s| s.hyperplanes)))
    }

    /// The number of regions that a node stands for: all of them for the empty path, and none if
    /// there is no such node.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn regions(&self, path: &[u32], budget: &Budget) -> Result<u64, Stop> {
        exactly!(N => self.regions_in::<N>(path, budget))
    }

    fn regions_in<N: Number>(&self, path: &[u32], budget: &Budget) -> Result<u64, Stop> {
        let Some(section) = self.section::<N>(path, budget)? else { return Ok(0) };
        let mut below: Vec<_> = (0..section.dimension).map(|_| Section::empty()).collect();
        Counter { scratch: Scratch::new(), polygons: Polygons::new(), budget }.count(&section, &mut below)
    }

    fn whole<N: Number>(&self, scratch: &mut Scratch<N>) -> Result<Section<N>, Stop> {
        Section::new(self.dimension, &self.rays, &self.facets_at, &self.normals, scratch)
    }

    fn section<N: Number>(&self, path: &[u32], budget: &Budget) -> Result<Option<Section<N>>, Stop> {
        let mut scratch = Scratch::new();
        let mut section = self.whole(&mut scratch)?;
        let mut next = Section::empty();
        for &branch in path {
            budget.check()?;
            if branch as usize >= section.hyperplanes {
                return Ok(None);
            }
            section.find_edges();
            section.restrict(branch as usize, &mut next, &mut scratch)?;
            std::mem::swap(&mut section, &mut next);
        }
        section.find_edges();
        Ok(Some(section))
    }
}

struct Counter<'a, N> {
    scratch: Scratch<N>,
    polygons: Polygons<N>,
    budget: &'a Budget,
}

impl<N: Number> Counter<'_, N> {
    /// `section` knows its edges, and `below` is room for one section in each lower dimension. The
    /// sum grows by at most one for each step of work, so it cannot overflow.
    fn count(&mut self, section: &Section<N>, below: &mut [Section<N>]) -> Result<u64, Stop> {
        if section.is_plain() {
            return Ok(1 + section.hyperplanes as u64);
        }
        if section.dimension == 3 {
            return Ok(self.polygons.regions(section));
        }
        self.budget.check()?;
        let (next, below) = below.split_first_mut().expect("there is room for each dimension");
        // The cone itself, and the first hyperplane.
        let mut regions = 2;
        for hyperplane in 1..section.hyperplanes {
            section.restrict(hyperplane, next, &mut self.scratch)?;
            if !next.is_plain() {
                next.find_edges();
            }
            regions += self.count(next, below)?;
        }
        Ok(regions)
    }
}
