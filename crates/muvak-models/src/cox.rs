//! From a group, or its computed Cox ring, to the input of this crate.

use muvak_budget::Budget;
use muvak_cox::{CoxRing, MatrixGroup};

use crate::error::{Result, require};
use crate::models::MinimalModels;
use crate::ring::GradedRing;
use crate::symplectic::preserves_symplectic_form;

impl GradedRing {
    /// The ring behind a complete Cox ring.
    ///
    /// # Errors
    ///
    /// If the budget runs out. A partial Cox ring is mostly seen to be [`Damaged`](crate::ModelsError::Damaged).
    pub fn from_cox(cox: &CoxRing, budget: &Budget) -> Result<Self> {
        let generators: Vec<_> = cox.generators().iter().map(|x| (x.degree, x.values.clone())).collect();
        let orders: Vec<_> = cox.divisors().iter().map(|divisor| divisor.order).collect();
        let dimension = cox.coordinate_ring().variable_count();
        Self::new(
            cox.ambient_ring(),
            cox.shared_relations(),
            &generators,
            &orders,
            cox.grading(),
            dimension,
            budget,
        )
    }
}

impl MinimalModels {
    /// The minimal models for a subgroup of SL(V), however long its Cox ring takes.
    ///
    /// # Errors
    ///
    /// As [`CoxRing::of`].
    pub fn of(group: &MatrixGroup) -> Result<Self> {
        Self::from_cox(group, &CoxRing::of(group)?, &Budget::unlimited())
    }

    /// The minimal models for a group, from its complete Cox ring.
    ///
    /// # Errors
    ///
    /// If the budget runs out, or if the ring is seen to be partial or of another group.
    pub fn from_cox(group: &MatrixGroup, cox: &CoxRing, budget: &Budget) -> Result<Self> {
        let ring = GradedRing::from_cox(cox, budget)?;
        let fits = ring.dimension == group.dimension() && ring.rank == group.junior_classes().count();
        require(fits, "it belongs to another group")?;
        Self::new(ring, preserves_symplectic_form(group.field(), group.generators(), budget)?, budget)
    }
}
