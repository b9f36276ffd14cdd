//! Leading monomials in a trie, which finds those that divide a monomial, or nearly do.
//!
//! A path takes the Xⱼ from the last down, and then the sᵢ. A heavy variable can be multiplied by few others, so most
//! searches leave most paths at their first step.

use muvak_poly::Monomial;
use smallvec::SmallVec;

const NONE: u32 = u32::MAX;

/// The place of a variable along the paths, and its exponent.
type Factor = (u32, u32);

/// A monomial's factors, in the order of the paths.
type Path = SmallVec<[Factor; 16]>;

#[derive(Clone, Copy)]
struct Edge {
    factor: Factor,
    node: u32,
}

struct Node {
    /// By increasing factor.
    edges: SmallVec<[Edge; 1]>,
    /// A [`bit`] for the variable of each edge, and for each variable below the node.
    next: u64,
    below: u64,
    /// The element that ends here.
    element: u32,
    /// The least index and the least length of those that end here or below.
    first: u32,
    shortest: u32,
}

pub(super) struct Trie {
    /// The number of the Xⱼ.
    generators: usize,
    nodes: Vec<Node>,
    lengths: Vec<u32>,
}

/// Which quotients by a monomial are sought.
pub(super) struct Quotients<'a> {
    /// The monomial's exponents.
    pub(super) own: &'a [u32],
    /// Only elements before this one count.
    pub(super) before: u32,
    /// Whether those count that have no variable in common with the monomial.
    pub(super) coprime: bool,
    /// A quotient has at most so many variables.
    pub(super) most_variables: usize,
}

fn bit(place: u32) -> u64 {
    1 << (place % 64)
}

impl Node {
    fn new(first: u32) -> Self {
        Self { edges: SmallVec::new(), next: 0, below: 0, element: NONE, first, shortest: NONE }
    }
}

impl Trie {
    pub(super) fn new(generators: usize) -> Self {
        Self { generators, nodes: vec![Node::new(0)], lengths: Vec::new() }
    }

    /// From a variable to its place along the paths, and back.
    #[inline]
    fn flip(&self, j: usize) -> usize {
        if j < self.generators { self.generators - 1 - j } else { j }
    }

    #[inline]
    fn path(&self, monomial: &Monomial) -> Path {
        let mut path: Path = monomial.factors().map(|(j, e)| (self.flip(j) as u32, e)).collect();
        let in_x = path.partition_point(|&(place, _)| (place as usize) < self.generators);
        path[..in_x].reverse();
        path
    }

    /// Adds the next element, which has so many more terms. No earlier one has its leading monomial.
    pub(super) fn push(&mut self, leading: &Monomial, length: u32) {
        let (index, path, mut at) = (self.lengths.len() as u32, self.path(leading), 0);
        self.lengths.push(length);
        for (k, &factor) in path.iter().enumerate() {
            let fresh = self.nodes.len() as u32;
            let node = &mut self.nodes[at];
            node.shortest = node.shortest.min(length);
            node.next |= bit(factor.0);
            node.below |= path[k..].iter().fold(0, |bits, &(place, _)| bits | bit(place));
            at = match node.edges.binary_search_by_key(&factor, |edge| edge.factor) {
                Ok(known) => node.edges[known].node as usize,
                Err(place) => {
                    node.edges.insert(place, Edge { factor, node: fresh });
                    self.nodes.push(Node::new(index));
                    fresh as usize
                }
            };
        }
        let node = &mut self.nodes[at];
        (node.element, node.shortest) = (index, node.shortest.min(length));
    }

    /// The shortest element whose leading monomial divides this one.
    #[inline]
    pub(super) fn divisor(&self, monomial: &Monomial) -> Option<u32> {
        let mut best = (NONE, NONE);
        self.improve(&self.nodes[0], &self.path(monomial), &mut best);
        (best.1 != NONE).then_some(best.1)
    }

    /// Looks below a node for something shorter than the `best` length and element.
    fn improve(&self, node: &Node, path: &[Factor], best: &mut (u32, u32)) {
        if node.element != NONE && self.lengths[node.element as usize] < best.0 {
            *best = (self.lengths[node.element as usize], node.element);
        }
        let mut edges = &node.edges[..];
        for (k, &(place, exponent)) in path.iter().enumerate().filter(|(_, f)| node.next & bit(f.0) != 0) {
            edges = &edges[edges.partition_point(|edge| edge.factor.0 < place)..];
            for edge in edges.iter().take_while(|edge| edge.factor <= (place, exponent)) {
                let next = &self.nodes[edge.node as usize];
                if next.shortest < best.0 {
                    self.improve(next, &path[k + 1..], best);
                }
            }
        }
    }

    /// Visits the elements whose leading monomial has a `wanted` quotient, in which each exponent is below its `limit`.
    /// The visitor may lower the limits.
    pub(super) fn quotients(
        &self,
        wanted: &Quotients,
        limits: &mut [u32],
        visit: &mut dyn FnMut(u32, &mut [u32]),
    ) {
        let variables = (0..wanted.own.len()).filter(|&j| wanted.own[j] > 0);
        let own = variables.fold(0, |bits, j| bits | bit(self.flip(j) as u32));
        QuotientSearch { trie: self, wanted, own, limits, visit }.below(&self.nodes[0], 0, wanted.coprime);
    }
}

struct QuotientSearch<'a> {
    trie: &'a Trie,
    wanted: &'a Quotients<'a>,
    /// A [`bit`] for each variable of the monomial.
    own: u64,
    limits: &'a mut [u32],
    visit: &'a mut dyn FnMut(u32, &mut [u32]),
}

impl QuotientSearch<'_> {
    /// The path to the node has put so many `variables` into the quotient.
    fn below(&mut self, node: &Node, variables: usize, counts: bool) {
        if counts && node.element < self.wanted.before {
            (self.visit)(node.element, self.limits);
        }
        let is_full = variables == self.wanted.most_variables;
        if is_full && node.next & self.own == 0 {
            return;
        }
        for &Edge { factor: (place, exponent), node } in &node.edges {
            let j = self.trie.flip(place as usize);
            let excess = exponent.saturating_sub(self.wanted.own[j]);
            if excess >= self.limits[j] || (is_full && excess > 0) {
                continue;
            }
            let (next, counts) = (&self.trie.nodes[node as usize], counts || self.wanted.own[j] > 0);
            if next.first < self.wanted.before && (counts || next.below & self.own != 0) {
                self.below(next, variables + usize::from(excess > 0), counts);
            }
        }
    }
}
