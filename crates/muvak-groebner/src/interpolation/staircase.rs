//! The monomials outside a leading ideal, listed weight by weight.
//!
//! They form a tree, in which a monomial's parent lacks one factor of its last variable. A candidate
//! is the join of two siblings, and it is kept if all its maximal divisors are there, so no leading
//! monomial is ever tested for divisibility.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_poly::{Degree, Grading, Monomial};
use smallvec::SmallVec;

use super::slack::{Numerator, SlackIdeal, SlackIdeals, Values};

/// The free module that the monomials live in.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub(super) grading: Grading,
    /// One row of values of the Xⱼ for each homogenizing variable.
    pub(super) values: Vec<Vec<i64>>,
    /// The degrees of the module's basis, all of weight 0. A ring has only the degree 0.
    pub(super) components: Vec<Degree>,
}

impl Layout {
    pub(super) fn new(grading: Grading, values: Vec<Vec<i64>>) -> Self {
        Self { components: vec![grading.group().zero()], grading, values }
    }

    pub(super) fn generator_count(&self) -> usize {
        self.grading.degrees().len()
    }

    pub(super) fn variable_count(&self) -> usize {
        self.generator_count() + self.values.len()
    }

    pub(super) fn weights(&self) -> Vec<i64> {
        self.grading.degrees().iter().map(|degree| degree[0]).collect()
    }

    pub(super) fn values_of(&self, monomial: &Monomial) -> Values {
        self.values.iter().map(|row| monomial.weight(row)).collect()
    }

    /// A monomial's part in the Xⱼ, and its part in the sᵢ, numbered from 0.
    pub(super) fn split(&self, monomial: &Monomial) -> (Monomial, Monomial) {
        let slack = monomial.factors().filter(|&(j, _)| j >= self.generator_count());
        slack.fold((monomial.clone(), Monomial::default()), |(generators, slack), (j, exponent)| {
            (generators.with_exponent(j, 0), slack.with_exponent(j - self.generator_count(), exponent))
        })
    }

    /// The monomial times the power of s that brings its values down to `threshold`.
    pub(super) fn with_slack(&self, monomial: &Monomial, threshold: &[i64]) -> Monomial {
        let excess = self.values.iter().zip(threshold).map(|(row, a)| monomial.weight(row) - a);
        (self.generator_count()..).zip(excess).filter(|&(_, e)| e != 0).fold(
            monomial.clone(),
            |product, (variable, e)| {
                product.with_exponent(
                    variable,
                    e.try_into().expect("the engine checked the range of the values"),
                )
            },
        )
    }
}

pub(super) type NodeId = u32;

#[derive(Debug)]
pub(super) struct Node {
    pub(super) monomial: Monomial,
    pub(super) component: u32,
    pub(super) ideal: SlackIdeal,
    /// The monomial divided by each of its variables; the last one is the parent.
    divisors: SmallVec<[NodeId; 4]>,
    children: SmallVec<[(u32, NodeId); 2]>,
}

#[derive(Debug)]
pub(super) struct Staircase {
    nodes: Vec<Node>,
    /// For each weight, the nodes by degree.
    levels: Vec<BTreeMap<Degree, Vec<NodeId>>>,
    pub(super) ideals: SlackIdeals,
    /// Leading monomials that were known before the listing began, by their part in the Xⱼ.
    excluded: HashMap<Monomial, SlackIdeal>,
}

impl Staircase {
    /// Starts at weight 0, with these leading monomials in the Xⱼ and sᵢ.
    pub(super) fn new(layout: &Layout, leading: &[Monomial]) -> Self {
        let (mut ideals, mut excluded) = (SlackIdeals::new(), HashMap::new());
        for (generators, slack) in leading.iter().map(|monomial| layout.split(monomial)) {
            let ideal = excluded.entry(generators).or_insert(SlackIdeal::ZERO);
            *ideal = ideals.with(*ideal, slack);
        }
        let mut staircase = Self { nodes: Vec::new(), levels: vec![BTreeMap::new()], ideals, excluded };
        for (component, degree) in (0..).zip(&layout.components) {
            let (monomial, divisors, children) = Default::default();
            staircase.nodes.push(Node { monomial, component, ideal: SlackIdeal::ZERO, divisors, children });
            staircase.levels[0].entry(degree.clone()).or_default().push(component);
        }
        staircase
    }

    /// The highest weight listed.
    pub(super) fn weight(&self) -> i64 {
        self.levels.len() as i64 - 1
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub(super) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }

    /// The degrees that occur at the highest weight.
    pub(super) fn top_degrees(&self) -> Vec<Degree> {
        self.levels.last().into_iter().flat_map(BTreeMap::keys).cloned().collect()
    }

    /// The nodes of one degree that are outside the leading ideal.
    pub(super) fn piece(&self, degree: &Degree) -> impl Iterator<Item = NodeId> + use<'_> {
        let nodes = self.levels.get(degree[0] as usize).and_then(|level| level.get(degree));
        nodes.into_iter().flatten().copied().filter(|&id| self.is_standard(id))
    }

    #[inline]
    fn is_standard(&self, id: NodeId) -> bool {
        self.node(id).ideal != SlackIdeal::WHOLE
    }

    /// Puts a node of the highest weight, times `slack`, into the leading ideal.
    pub(super) fn add_leading(&mut self, id: NodeId, slack: Monomial) {
        self.nodes[id as usize].ideal = self.ideals.with(self.node(id).ideal, slack);
    }

    /// Adds `sign` times the series of one piece.
    pub(super) fn add_series(
        &mut self,
        total: &mut Numerator,
        sign: i64,
        degree: &Degree,
        values: &[Vec<i64>],
        budget: &Budget,
    ) -> Result<(), Stop> {
        if values.is_empty() {
            *total.entry(Values::new()).or_default() += sign * self.piece(degree).count() as i64;
            return Ok(());
        }
        for id in self.piece(degree).collect::<Vec<_>>() {
            let node = &self.nodes[id as usize];
            let start: Values = values.iter().map(|row| node.monomial.weight(row)).collect();
            self.ideals.add_series(total, sign, node.ideal, &start, budget)?;
        }
        Ok(())
    }

    pub(super) fn list_next_weight(&mut self, layout: &Layout, budget: &Budget) -> Result<(), Stop> {
        let (weights, degrees) = (layout.weights(), layout.grading.degrees());
        let mut steps: Vec<i64> =
            weights.iter().copied().filter(|&w| w as usize <= self.levels.len()).collect();
        steps.sort_unstable();
        steps.dedup();
        // Nothing is linked until the whole weight is listed, so that a stop leaves the tree sound.
        let mut found: HashMap<Degree, Vec<Node>> = HashMap::new();
        let mut variables = Vec::new();
        for step in steps {
            for (degree, ids) in &self.levels[self.levels.len() - step as usize] {
                budget.check()?;
                for &id in ids {
                    variables.clear();
                    variables.extend(self.extensions(id, weights.len()).filter(|&j| weights[j] == step));
                    for &variable in &variables {
                        let Some(mut node) = join(&self.nodes, &mut self.ideals, id, variable) else {
                            continue;
                        };
                        if let Some(&known) = self.excluded.get(&node.monomial) {
                            node.ideal = self.ideals.sum(node.ideal, known);
                        }
                        if node.ideal != SlackIdeal::WHOLE {
                            found
                                .entry(layout.grading.group().add(degree, &degrees[variable]))
                                .or_default()
                                .push(node);
                        }
                    }
                }
            }
        }
        if self.nodes.len() + found.values().map(Vec::len).sum::<usize>() > NodeId::MAX as usize {
            return Err(Stop::Overflow);
        }
        let sorted: BTreeMap<Degree, Vec<Node>> = found.into_iter().collect();
        let level = sorted
            .into_iter()
            .map(|(degree, nodes)| (degree, nodes.into_iter().map(|node| self.link(node)).collect()));
        let level = level.collect();
        self.levels.push(level);
        Ok(())
    }

    /// The variables, from the node's last one on, that its parent can be multiplied by.
    fn extensions(&self, id: NodeId, variables: usize) -> impl Iterator<Item = usize> {
        let node = self.node(id);
        let last = node.monomial.factors().next_back().map_or(0, |(variable, _)| variable);
        let parent = node.divisors.last().filter(|_| self.is_standard(id));
        let siblings = parent.into_iter().flat_map(|&parent| &self.node(parent).children);
        let of_root = 0..if node.divisors.is_empty() && self.is_standard(id) { variables } else { 0 };
        siblings
            .map(|&(variable, _)| variable as usize)
            .filter(move |&variable| variable >= last)
            .chain(of_root)
    }

    fn link(&mut self, node: Node) -> NodeId {
        let id = self.nodes.len() as NodeId;
        if let (Some(&parent), Some((variable, _))) =
            (node.divisors.last(), node.monomial.factors().next_back())
        {
            self.nodes[parent as usize].children.push((variable as u32, id));
        }
        self.nodes.push(node);
        id
    }
}

/// A node times a variable that is not before its last, unless that is in the leading ideal.
#[inline]
fn join(nodes: &[Node], ideals: &mut SlackIdeals, id: NodeId, variable: usize) -> Option<Node> {
    let node = &nodes[id as usize];
    let mut ideal = node.ideal;
    let mut divisors = SmallVec::new();
    for (&divisor, _) in
        node.divisors.iter().zip(node.monomial.factors()).filter(|(_, (j, _))| *j != variable)
    {
        let &(_, child) = nodes[divisor as usize].children.iter().find(|&&(j, _)| j as usize == variable)?;
        if nodes[child as usize].ideal == SlackIdeal::WHOLE {
            return None;
        }
        ideal = ideals.sum(ideal, nodes[child as usize].ideal);
        divisors.push(child);
    }
    divisors.push(id);
    let monomial = node.monomial.times_variable(variable);
    Some(Node { monomial, component: node.component, ideal, divisors, children: SmallVec::new() })
}
