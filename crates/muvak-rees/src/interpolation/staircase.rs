//! The monomials outside a leading ideal, listed weight by weight.
//!
//! They form a tree, in which a monomial's parent lacks one factor of its last variable. A candidate
//! is the join of two siblings, and it is kept if all its maximal divisors are there, so no leading
//! monomial is ever tested for divisibility.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_poly::{Degree, Monomial};
use smallvec::SmallVec;

use super::annihilators::{Annihilator, Annihilators, Summand};
use super::fingerprint::Fingerprint;
use super::layout::Layout;

pub(super) type NodeId = u32;

#[derive(Debug)]
pub(super) struct ListedMonomial {
    pub(super) monomial: Monomial,
    pub(super) component: u32,
    ideal: Annihilator,
    /// That of z^values.
    fingerprint: Fingerprint,
    /// The monomial divided by each of its variables; the last one is the parent.
    divisors: SmallVec<[NodeId; 6]>,
    children: SmallVec<[(u32, NodeId); 3]>,
}

#[derive(Debug)]
pub(super) struct Staircase {
    nodes: Vec<ListedMonomial>,
    /// The number of nodes whose annihilator is 0.
    dimension: usize,
    /// For each weight, the nodes by degree.
    levels: Vec<BTreeMap<Degree, Vec<NodeId>>>,
    pub(super) ideals: Annihilators,
    /// For each Xⱼ, that of z^values.
    fingerprints: Vec<Fingerprint>,
    /// Leading monomials that were known before the listing began, by their part in the Xⱼ.
    excluded: HashMap<Monomial, Annihilator>,
}

impl Staircase {
    /// Starts at weight 0, with these leading monomials in the Xⱼ and sᵢ.
    pub(super) fn new(layout: &Layout, leading: &[Monomial]) -> Self {
        let variables: Vec<[Fingerprint; 2]> = (0..layout.values.len()).map(Fingerprint::variable).collect();
        let of_generator = |j: usize| {
            let powers = layout
                .values
                .iter()
                .zip(&variables)
                .map(|(row, z)| z[usize::from(row[j] < 0)].pow(row[j].unsigned_abs()));
            powers.fold(Fingerprint::ONE, |product, power| product * power)
        };
        let fingerprints = (0..layout.generator_count()).map(of_generator).collect();
        let (mut ideals, mut excluded) =
            (Annihilators::new(variables.iter().map(|z| z[1]).collect()), HashMap::new());
        for (generators, in_s) in leading.iter().map(|monomial| layout.split(monomial)) {
            let ideal = excluded.entry(generators).or_insert(Annihilator::ZERO);
            *ideal = ideals.with(*ideal, in_s);
        }
        let mut staircase = Self {
            nodes: Vec::new(),
            dimension: layout.components.len(),
            levels: vec![BTreeMap::new()],
            ideals,
            fingerprints,
            excluded,
        };
        for (component, degree) in (0..).zip(&layout.components) {
            let (monomial, divisors, children) = Default::default();
            let (ideal, fingerprint) = (Annihilator::ZERO, Fingerprint::ONE);
            staircase.nodes.push(ListedMonomial {
                monomial,
                component,
                ideal,
                fingerprint,
                divisors,
                children,
            });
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

    /// The dimension of all pieces that are listed, with the sᵢ set to 1.
    pub(super) fn dimension(&self) -> usize {
        self.dimension
    }

    #[inline]
    pub(super) fn node(&self, id: NodeId) -> &ListedMonomial {
        &self.nodes[id as usize]
    }

    /// The degrees that occur at a weight that has been listed.
    pub(super) fn degrees(&self, weight: i64) -> Vec<Degree> {
        self.levels[weight as usize].keys().cloned().collect()
    }

    /// The nodes of one degree that are outside the leading ideal.
    pub(super) fn piece(&self, degree: &Degree) -> impl Iterator<Item = NodeId> + use<'_> {
        let nodes = self.levels.get(degree[0] as usize).and_then(|level| level.get(degree));
        nodes.into_iter().flatten().copied().filter(|&id| self.is_standard(id))
    }

    #[inline]
    fn is_standard(&self, id: NodeId) -> bool {
        self.node(id).ideal != Annihilator::WHOLE
    }

    /// Puts a node of the highest weight, times a monomial in the sᵢ, into the leading ideal. Returns its new annihilator.
    pub(super) fn add_leading(&mut self, id: NodeId, in_s: Monomial) -> Annihilator {
        self.dimension -= usize::from(self.node(id).ideal == Annihilator::ZERO);
        self.nodes[id as usize].ideal = self.ideals.with(self.node(id).ideal, in_s);
        self.node(id).ideal
    }

    pub(super) fn summand(&self, id: NodeId, layout: &Layout) -> Summand {
        let node = self.node(id);
        Summand {
            values: layout.values_of(&node.monomial),
            fingerprint: node.fingerprint,
            annihilator: node.ideal,
            count: 1,
        }
    }

    /// That of the numerator of one piece.
    pub(super) fn fingerprint(&mut self, degree: &Degree, budget: &Budget) -> Result<Fingerprint, Stop> {
        let ids = self.levels.get(degree[0] as usize).and_then(|level| level.get(degree));
        let nodes = ids.into_iter().flatten().map(|&id| &self.nodes[id as usize]);
        nodes.map(|node| Ok(node.fingerprint * self.ideals.fingerprint(node.ideal, budget)?)).sum()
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
            self.dimension += usize::from(self.nodes[id].ideal == Annihilator::ZERO);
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
                        if node.ideal == Annihilator::WHOLE {
                            continue;
                        }
                        node.fingerprint = node.fingerprint * self.fingerprints[variable];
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
            _ if node.ideal == Annihilator::WHOLE => {}
            (Some(&parent), Some((last, _))) => {
                let siblings = self.node(parent).children.iter().map(|&(variable, _)| variable as usize);
                variables.extend(siblings.filter(|&variable| variable >= last && wanted(variable)));
            }
            _ => variables.extend((0..count).filter(|&variable| wanted(variable))),
        }
    }
}

/// A node times a variable that is not before its last, unless that is in the leading ideal.
/// It still has the node's fingerprint.
#[inline]
fn join(
    nodes: &[ListedMonomial],
    ideals: &mut Annihilators,
    id: NodeId,
    variable: usize,
) -> Option<ListedMonomial> {
    let node = &nodes[id as usize];
    let mut ideal = node.ideal;
    let mut divisors = SmallVec::new();
    for (&divisor, _) in
        node.divisors.iter().zip(node.monomial.factors()).filter(|(_, (j, _))| *j != variable)
    {
        let &(_, child) = nodes[divisor as usize].children.iter().find(|&&(j, _)| j as usize == variable)?;
        if nodes[child as usize].ideal == Annihilator::WHOLE {
            return None;
        }
        ideal = ideals.sum(ideal, nodes[child as usize].ideal);
        divisors.push(child);
    }
    divisors.push(id);
    let monomial = node.monomial.times_variable(variable);
    Some(ListedMonomial {
        monomial,
        component: node.component,
        ideal,
        fingerprint: node.fingerprint,
        divisors,
        children: SmallVec::new(),
    })
}
