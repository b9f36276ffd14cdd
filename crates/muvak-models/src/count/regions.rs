//! The models of a symplectic quotient, as the regions of its arrangement inside the movable cone.

use muvak_budget::Budget;
use muvak_cones::Arrangement;

use super::search::{Opened, Tree};
use crate::error::{Result, require};
use crate::fan::Fan;
use crate::namikawa::Namikawa;

/// By depth: a node is divided if general hyperplanes would cut its section into more regions than this.
/// Deeper nodes never are, because each starts again from the whole cone.
const DIVIDED_ABOVE: [u64; 3] = [0, 1 << 16, 1 << 30];

pub(super) struct Regions {
    arrangement: Arrangement,
    dimension: usize,
    all_smooth: bool,
}

impl Regions {
    pub(super) fn new(fan: &Fan, namikawa: &Namikawa, all_smooth: bool, budget: &Budget) -> Result<Self> {
        let (movable, dimension) = (&fan.atlas.movable, fan.rank());

        require(movable.rays(budget)?.len() == dimension, "its movable cone holds a line")?;
        Ok(Self {
            arrangement: Arrangement::new(movable, &namikawa.hyperplanes, budget)?,
            dimension,
            all_smooth,
        })
    }
}

impl Tree for Regions {
    /// The path in the arrangement's own tree.
    type Node = Vec<u32>;

    fn root(&self, _: &Budget) -> Result<Vec<u32>> {
        Ok(Vec::new())
    }

    /// Branch i is cut by at most i hyperplanes, and so has at most Σ (i choose k) regions, for k below its dimension.
    fn is_indivisible(&self, path: &Vec<u32>) -> bool {
        let Some(&hyperplanes) = path.last() else { return false };
        let Some(&threshold) = DIVIDED_ABOVE.get(path.len()) else { return true };
        let (mut bound, mut binomial) = (0, 1u64);
        for k in 0..self.dimension.saturating_sub(path.len()) as u64 {
            bound += binomial;
            if bound > threshold {
                return false;
            }
            binomial = binomial * u64::from(hyperplanes).saturating_sub(k) / (k + 1);
        }
        true
    }

    fn open(&self, path: &Vec<u32>, budget: &Budget) -> Result<Opened<Vec<u32>>> {
        budget.check()?;
        let (models, branches) = match self.is_indivisible(path) {
            true => (self.arrangement.regions(path, budget)?, 0),
            false => (1, self.arrangement.branches(path, budget)?.unwrap_or(0) as u32),
        };
        let children = (0..branches).map(|branch| [path, &[branch][..]].concat()).collect();
        Ok(Opened { models, smooth_models: if self.all_smooth { models } else { 0 }, children })
    }
}
