//! The monomials outside a leading ideal, listed weight by weight.
//!
//! They form a tree, in which a monomial's parent lacks one factor of its last variable. A candidate
//! is the join of two siblings, and it is kept if all its maximal divisors are there, so no leading
//! monomial is ever tested for divisibility.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_poly::{Degree, Grading, Monomial};
use smallvec::SmallVec;

use super::slack::{Numerator, SlackIdeal, SlackIdeals, Values, linear_hash};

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

    /// For each Xⱼ, the [`linear_hash`] of its values.
    pub(super) fn value_hashes(&self) -> Vec<u64> {
        (0..self.generator_count())
            .map(|j| linear_hash(self.values.iter().map(|row| row[j]).enumerate()))
            .collect()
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
    divisors: SmallVec<[NodeId; 6]>,
    children: SmallVec<[(u32, NodeId); 3]>,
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

    /// A hash of the series of one piece. `hashes` are the [`Layout::value_hashes`].
    pub(super) fn fingerprint(
        &mut self,
        degree: &Degree,
        hashes: &[u64],
        budget: &Budget,
    ) -> Result<u64, Stop> {
        let ids = self.levels.get(degree[0] as usize).and_then(|level| level.get(degree));
        let mut sum = 0u64;
        for node in ids.into_iter().flatten().map(|&id| &self.nodes[id as usize]) {
            let start = node
                .monomial
                .factors()
                .map(|(j, e)| hashes[j].wrapping_mul(e.into()))
                .fold(0, u64::wrapping_add);
            sum = sum.wrapping_add(self.ideals.fingerprint(node.ideal, start, budget)?);
        }
        Ok(sum)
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
        let first = self.nodes.len();
        match self.candidates(layout, budget) {
            Ok(level) => self.levels.push(level),
            Err(stop) => {
                self.nodes.truncate(first);
                return Err(stop);
            }
        }
        // Nothing is linked until the whole weight is listed, so that a stop leaves the tree sound.
        for id in first..self.nodes.len() {
            let last = self.nodes[id].monomial.factors().next_back();
            if let (Some(&parent), Some((variable, _))) = (self.nodes[id].divisors.last(), last) {
                self.nodes[parent as usize].children.push((variable as u32, id as NodeId));
            }
        }
        Ok(())
    }

    /// Appends the nodes of the next weight, and returns them by degree.
    fn candidates(
        &mut self,
        layout: &Layout,
        budget: &Budget,
    ) -> Result<BTreeMap<Degree, Vec<NodeId>>, Stop> {
        let (weights, degrees) = (layout.weights(), layout.grading.degrees());
        let steps: BTreeSet<i64> =
            weights.iter().copied().filter(|&w| w as usize <= self.levels.len()).collect();
        let (mut places, mut pieces) = (HashMap::<Degree, usize>::new(), Vec::<Vec<NodeId>>::new());
        let (mut variables, mut place_of) = (Vec::new(), vec![None; weights.len()]);
        for step in steps {
            for (degree, ids) in &self.levels[self.levels.len() - step as usize] {
                budget.check()?;
                place_of.fill(None);
                for &id in ids {
                    self.extensions(id, |j| weights[j] == step, weights.len(), &mut variables);
                    for &variable in &variables {
                        let Some(mut node) = join(&self.nodes, &mut self.ideals, id, variable) else {
                            continue;
                        };
                        if let Some(&known) = self.excluded.get(&node.monomial) {
                            node.ideal = self.ideals.sum(node.ideal, known);
                        }
                        if node.ideal == SlackIdeal::WHOLE {
                            continue;
                        }
                        let place = *place_of[variable].get_or_insert_with(|| {
                            *places
                                .entry(layout.grading.group().add(degree, &degrees[variable]))
                                .or_insert_with(|| {
                                    pieces.push(Vec::new());
                                    pieces.len() - 1
                                })
                        });
                        pieces[place].push(self.nodes.len().try_into().map_err(|_| Stop::Overflow)?);
                        self.nodes.push(node);
                    }
                }
            }
        }
        Ok(places.into_iter().map(|(degree, place)| (degree, std::mem::take(&mut pieces[place]))).collect())
    }

    /// Lists the `wanted` variables, from the node's last one on, that its parent can be multiplied by.
    #[inline]
    fn extensions(
        &self,
        id: NodeId,
        wanted: impl Fn(usize) -> bool,
        count: usize,
        variables: &mut Vec<usize>,
    ) {
        variables.clear();
        let node = self.node(id);
        match (node.divisors.last(), node.monomial.factors().next_back()) {
            _ if node.ideal == SlackIdeal::WHOLE => {}
            (Some(&parent), Some((last, _))) => {
                let siblings = self.node(parent).children.iter().map(|&(variable, _)| variable as usize);
                variables.extend(siblings.filter(|&variable| variable >= last && wanted(variable)));
            }
            _ => variables.extend((0..count).filter(|&variable| wanted(variable))),
        }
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
