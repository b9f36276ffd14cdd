//! The models of any quotient, by the reverse search of Avis and Fukuda.
//!
//! Every chamber but the anchor's has a facet that hides the anchor, and its *parent* lies beyond the
//! least of those. Parents lead to the anchor, as in [`Fan::walk`], so they form a tree. A neighbour is
//! a child if it has no lesser such facet, which needs no record of the chambers already seen.

use std::sync::Arc;

use muvak_budget::Budget;

use super::search::{Opened, Tree};
use crate::error::{Result, require};
use crate::facets::facets_unless;
use crate::fan::{Fan, Strata};
use crate::fixed::WallId;

pub(super) struct ReverseSearch<'a> {
    pub(super) fan: &'a Fan,
    /// The [`Fan::common_smoothness`].
    pub(super) common: Option<bool>,
}

pub(super) struct Node {
    strata: Strata,
    /// By increasing normal.
    facets: Vec<WallId>,
    depth: u64,
    /// The ancestor at the last depth that is a power of 2. To meet it again shows a cycle (Brent),
    /// which only a damaged ring can have.
    landmark: Arc<Strata>,
}

impl ReverseSearch<'_> {
    /// The neighbour beyond a facet, if it is a child.
    fn child(&self, parent: &Node, facet: WallId, budget: &Budget) -> Result<Option<Node>> {
        let fan = self.fan;
        let strata = fan.cross(&parent.strata, facet, budget)?;
        let way_back = || fan.normal(facet).iter().map(|&a| -i128::from(a));
        let is_better = |wall: WallId| {
            fan.atlas.wall(wall).hides_anchor
                && fan.normal(wall).iter().map(|&a| i128::from(a)).lt(way_back())
        };
        let facets = facets_unless(&fan.atlas, &strata, is_better, budget)?;
        let Some(facets) = facets else { return Ok(None) };
        require(strata != *parent.landmark, "its flops go round in a circle")?;
        let depth = parent.depth + 1;
        let landmark =
            if depth.is_power_of_two() { Arc::new(strata.clone()) } else { parent.landmark.clone() };
        Ok(Some(Node { strata, facets, depth, landmark }))
    }
}

impl Tree for ReverseSearch<'_> {
    type Node = Node;

    fn root(&self, budget: &Budget) -> Result<Node> {
        let strata = self.fan.root(budget)?.clone();
        Ok(Node {
            facets: self.fan.facets(&strata, budget)?,
            depth: 0,
            landmark: Arc::new(strata.clone()),
            strata,
        })
    }

    fn is_indivisible(&self, _: &Node) -> bool {
        false
    }

    fn open(&self, node: &Node, budget: &Budget) -> Result<Opened<Node>> {
        budget.check()?;
        let mut children = Vec::new();
        for &facet in &node.facets {
            let wall = self.fan.atlas.wall(facet);
            if !wall.is_boundary && !wall.hides_anchor {
                children.extend(self.child(node, facet, budget)?);
            }
        }
        Ok(Opened {
            models: 1,
            smooth_models: self.fan.is_smooth(&node.strata, self.common, budget)?.into(),
            children,
        })
    }
}
