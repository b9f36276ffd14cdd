//! Finding the few terms that survive when most variables are 0.

use std::ops::Range;

use muvak_budget::{Budget, Stop};

use crate::ring::GradedRing;

/// The terms of all relations, in a trie of their variables.
pub(super) struct TermIndex {
    /// The root comes first, and the children of a node stand together.
    nodes: Vec<Node>,
    /// The variable that leads to each node. It increases along paths, and among siblings.
    variables: Vec<u32>,
    /// The terms, sorted by their variables.
    terms: Vec<usize>,
}

struct Node {
    children: Range<usize>,
    /// The places of the terms whose variables are those of the path to here.
    terms: Range<usize>,
}

impl TermIndex {
    pub(super) fn new(ring: &GradedRing, budget: &Budget) -> Result<Self, Stop> {
        let mut terms: Vec<usize> = (0..ring.terms.len()).collect();
        let (mut nodes, mut variables) = (Vec::new(), vec![0]);
        // For each node, the places of the terms at it or below it, and its depth.
        let mut below = vec![(0..terms.len(), 0)];
        while let Some((places, depth)) = below.get(nodes.len()).cloned() {
            if places.len() > 64 {
                budget.check()?;
            }
            let next = |&term: &usize| ring.factors(term).get(depth).map(|factor| factor.variable);
            terms[places.clone()].sort_by_cached_key(next);
            let (mut start, mut own, first_child) = (places.start, 0..0, below.len());
            for group in terms[places].chunk_by(|a, b| next(a) == next(b)) {
                let places = start..start + group.len();
                start = places.end;
                match next(&group[0]) {
                    None => own = places,
                    Some(variable) => {
                        variables.push(variable);
                        below.push((places, depth + 1));
                    }
                }
            }
            nodes.push(Node { children: first_child..below.len(), terms: own });
        }
        Ok(Self { nodes, variables, terms })
    }

    /// The terms in these increasing variables alone, in increasing order.
    pub(super) fn within(&self, variables: &[u32]) -> Vec<usize> {
        let mut found = Vec::new();
        self.collect(0, variables, &mut found);
        found.sort_unstable();
        found
    }

    /// The terms with at most one variable besides these increasing ones, in increasing order.
    pub(super) fn nearly_within(&self, variables: &[u32]) -> Vec<usize> {
        let (mut found, mut inside) = (Vec::new(), vec![0]);
        while let Some(node) = inside.pop() {
            found.extend_from_slice(&self.terms[self.nodes[node].terms.clone()]);
            for child in self.nodes[node].children.clone() {
                match variables.binary_search(&self.variables[child]) {
                    Ok(_) => inside.push(child),
                    Err(later) => self.collect(child, &variables[later..], &mut found),
                }
            }
        }
        found.sort_unstable();
        found
    }

    fn collect(&self, node: usize, variables: &[u32], found: &mut Vec<usize>) {
        let Node { children, terms } = &self.nodes[node];
        found.extend_from_slice(&self.terms[terms.clone()]);
        if children.is_empty() {
            return;
        }
        let labels = &self.variables[children.clone()];
        for (place, variable) in variables.iter().enumerate() {
            if let Ok(child) = labels.binary_search(variable) {
                self.collect(children.start + child, &variables[place + 1..], found);
            }
        }
    }
}
