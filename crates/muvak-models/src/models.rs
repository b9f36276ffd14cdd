//! The questions that can be asked.

use std::fmt;
use std::sync::OnceLock;

use muvak_budget::{Budget, Outcome, Stop};
use muvak_cones::Cone;

use crate::chambers::Chambers;
use crate::count::{self, Count, CountOptions};
use crate::error::{ModelsError, Result};
use crate::fan::Fan;
use crate::model::Model;
use crate::movable::movable_cone;
use crate::namikawa::Namikawa;
use crate::resolution::Resolution;
use crate::ring::GradedRing;
use crate::shared::cached;
use crate::slice;

/// The minimal models of V/G, as varieties over V/G.
///
/// Only the movable cone is computed at once. Each question finds the fixed points that it needs, and
/// keeps them for the next. Any of them may discover that the ring is [`Damaged`](ModelsError::Damaged).
pub struct MinimalModels {
    fan: Fan,
    namikawa: OnceLock<Namikawa>,
    problem: u64,
}

impl MinimalModels {
    /// The models with this Cox ring. `is_symplectic` says whether the group
    /// [preserves a symplectic form](crate::preserves_symplectic_form), and is taken on trust.
    ///
    /// # Errors
    ///
    /// If the budget runs out or the ring is damaged.
    pub fn new(ring: GradedRing, is_symplectic: bool, budget: &Budget) -> Result<Self> {
        let movable = movable_cone(&ring, budget)?;
        let fan = Fan::new(ring, movable, is_symplectic, budget)?;
        Ok(Self { problem: count::fingerprint(&fan, budget)?, fan, namikawa: OnceLock::new() })
    }

    /// The Cox ring.
    pub fn ring(&self) -> &GradedRing {
        &self.fan.atlas.ring
    }

    /// Whether the group preserves a symplectic form.
    pub fn is_symplectic(&self) -> bool {
        self.fan.is_symplectic
    }

    /// The movable cone. In high rank, ask for its rays by [`Cone::rays_up_to`].
    pub fn movable_cone(&self) -> &Cone {
        &self.fan.atlas.movable
    }

    /// What the [`problem`](Count::problem) of each count of these models is.
    pub fn problem(&self) -> u64 {
        self.problem
    }

    /// Namikawa's Weyl group and the arrangement, if the group is symplectic.
    ///
    /// # Errors
    ///
    /// If the budget runs out or the ring is damaged.
    pub fn namikawa(&self, budget: &Budget) -> Result<Option<&Namikawa>> {
        self.is_symplectic().then(|| cached(&self.namikawa, || Namikawa::of(&self.fan, budget))).transpose()
    }

    /// The number of models, however long that takes.
    ///
    /// # Errors
    ///
    /// If the ring is damaged.
    pub fn number(&self) -> Result<u64> {
        Ok(self.count(&CountOptions::default(), &Budget::unlimited())?.complete()?.models)
    }

    /// The numbers of models and of smooth ones. If the budget runs out they are lower bounds, and the
    /// count can be [resumed](CountOptions::resuming_from).
    ///
    /// # Errors
    ///
    /// If the count to resume is damaged or of another problem or shard, if the ring is damaged, or if a
    /// number exceeds 64 bits.
    pub fn count(&self, options: &CountOptions, budget: &Budget) -> Result<Outcome<Count>> {
        let start = count::start(self.problem, options)?;
        if start.pending.is_empty() {
            return Ok(Outcome::Complete(start));
        }
        match self
            .namikawa(budget)
            .and_then(|namikawa| count::resume(&self.fan, namikawa, &start, options, budget))
        {
            Err(ModelsError::Stopped(stop)) if stop != Stop::Overflow => {
                Ok(Outcome::partial(start, stop, None))
            }
            result => result,
        }
    }

    /// Whether some model is smooth, as far as that is known without a count.
    ///
    /// It is always decided for a symplectic group, up to dimension 3, and with a few thousand models.
    ///
    /// # Errors
    ///
    /// If the budget runs out or the ring is damaged.
    pub fn crepant_resolution(&self, budget: &Budget) -> Result<Resolution> {
        Resolution::of(&self.fan, budget)
    }

    /// All chambers, and the flops between them.
    ///
    /// # Errors
    ///
    /// If there are more than `limit`, the budget runs out or the ring is damaged.
    pub fn chambers(&self, limit: usize, budget: &Budget) -> Result<Chambers> {
        if let Some(namikawa) = self.namikawa(budget)? {
            count::require_at_most(&self.fan, namikawa, limit, budget)?;
        }
        Chambers::all(&self.fan, limit, budget)
    }

    /// The chambers that meet the span of `basis` in full dimension, cut down to it. Their rays and
    /// facets are in the coordinates of `basis`, and neighbours may be more than one flop apart.
    ///
    /// A span that lies in a wall shows the chambers on one side of it.
    ///
    /// # Errors
    ///
    /// If the vectors have a wrong length, are dependent or miss the inside of the movable cone; if
    /// there are more than `limit` chambers; if the budget runs out or the ring is damaged.
    pub fn slice(&self, basis: &[Vec<i64>], limit: usize, budget: &Budget) -> Result<Chambers> {
        slice::slice(&self.fan, basis, limit, budget)
    }

    /// A basis for a [`slice`](Self::slice) that can be drawn: a class inside the movable cone, and two
    /// fixed general directions. Up to rank 3 it is the standard basis.
    ///
    /// # Errors
    ///
    /// If the budget runs out or the ring is damaged.
    pub fn central_plane(&self, budget: &Budget) -> Result<Vec<Vec<i64>>> {
        slice::central_plane(&self.fan, budget)
    }

    /// The model on which a class is ample.
    ///
    /// # Errors
    ///
    /// If the class has a wrong length, is not movable or lies on a wall; if the budget runs out or the
    /// ring is damaged.
    pub fn model_at(&self, class: &[i64], budget: &Budget) -> Result<Model> {
        Model::at(&self.fan, class, budget)
    }

    /// One model, the same in every run.
    ///
    /// # Errors
    ///
    /// If the budget runs out or the ring is damaged.
    pub fn any_model(&self, budget: &Budget) -> Result<Model> {
        Model::with_strata(&self.fan, self.fan.root(budget)?, budget)
    }
}

impl fmt::Debug for MinimalModels {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut models = formatter.debug_struct("MinimalModels");
        models.field("movable_cone", self.movable_cone()).field("is_symplectic", &self.is_symplectic());
        models.finish_non_exhaustive()
    }
}
