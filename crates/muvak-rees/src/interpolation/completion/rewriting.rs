//! Reducing the polynomials of one piece.
//!
//! Each monomial that is met is rewritten once, which gives a graph that ends at the standard
//! monomials. Most polynomials reduce to 0, and that is seen from one number: a random linear form on
//! the standard monomials, carried up the graph. Only the others are reduced in full. If the form
//! vanishes by chance, an element is missed, and the series is not reached.

use std::ops::Range;

use hashbrown::HashTable;
use muvak_budget::{Budget, Stop};
use muvak_field::{Field, PrimeField, Random};
use muvak_poly::Monomial;

use super::rules::{Rule, Rules};
use super::setting::CompletionSetting;
use crate::interpolation::layout::hash_in;

/// A node and its coefficient.
type Edge = (u32, u32);

/// A coefficient times a monomial times some terms.
pub(super) type Multiple<'a> = (u32, &'a Monomial, &'a [(Monomial, u32)]);

pub(super) struct Rewriting<'a> {
    setting: &'a CompletionSetting<'a>,
    basis: &'a Rules,
    /// Each with the hash of its monomial.
    nodes: HashTable<(u64, u32)>,
    monomials: Vec<Monomial>,
    /// For each node, the edges that it is rewritten to, unless it is standard.
    rules: Vec<Option<Range<usize>>>,
    edges: Vec<Edge>,
    /// The nodes that are not standard, each after those that it is rewritten to.
    sorted: Vec<u32>,
    /// The linear form, at each node. It vanishes on what has been found.
    values: Vec<u32>,
    random: Random,
    /// The new elements. None has the leading node of an earlier one.
    found: Vec<(u32, Vec<Edge>)>,
}

impl<'a> Rewriting<'a> {
    pub(super) fn new(setting: &'a CompletionSetting<'a>, basis: &'a Rules) -> Self {
        let (nodes, monomials, rules, edges, sorted, values, found) = Default::default();
        Self { setting, basis, nodes, monomials, rules, edges, sorted, values, random: Random::new(0), found }
    }

    /// Reduces a sum of multiples, and says whether that gave a new element.
    pub(super) fn reduce(&mut self, parts: &[Multiple], budget: &Budget) -> Result<bool, Stop> {
        let (first_node, first_edge) = (self.monomials.len(), self.edges.len());
        parts.iter().for_each(|&(factor, cofactor, terms)| self.push_multiple(factor, cofactor, terms));
        let row = first_edge..self.edges.len();
        self.rewrite_new_nodes(budget)?;
        self.evaluate_from(first_node);
        let is_new = self.value_of(&self.edges[row.clone()]) != 0;
        if is_new {
            self.add_element(self.normal_form(row));
        }
        Ok(is_new)
    }

    pub(super) fn into_elements(self) -> Vec<Rule> {
        let monomial = |node: u32| self.monomials[node as usize].clone();
        let element = |(leading, rest): &(u32, Vec<Edge>)| Rule {
            leading: monomial(*leading),
            rest: rest.iter().map(|&(node, c)| (monomial(node), c)).collect(),
        };
        self.found.iter().map(element).collect()
    }

    fn field(&self) -> &PrimeField {
        &self.setting.field
    }

    fn push_multiple(&mut self, factor: u32, cofactor: &Monomial, terms: &[(Monomial, u32)]) {
        let (words, monomials) = (&self.setting.monomial_hashes, &mut self.monomials);
        let base = hash_in(words, cofactor);
        for (monomial, c) in terms {
            let hash = base.wrapping_add(hash_in(words, monomial));
            let is_it = |&(other, node): &(u64, u32)| {
                other == hash && monomials[node as usize].is_product(cofactor, monomial)
            };
            let &(_, node) = self
                .nodes
                .entry(hash, is_it, |&(hash, _)| hash)
                .or_insert((hash, monomials.len() as u32))
                .get();
            if node as usize == monomials.len() {
                monomials.push(cofactor.times(monomial));
            }
            self.edges.push((node, if factor == 1 { *c } else { self.setting.field.mul(&factor, c) }));
        }
    }

    fn rewrite_new_nodes(&mut self, budget: &Budget) -> Result<(), Stop> {
        while let Some(monomial) = self.monomials.get(self.rules.len()) {
            if self.rules.len() % 1024 == 1023 {
                budget.check()?;
            }
            let start = self.edges.len();
            let divisor = self.basis.divisor(monomial);
            if let Some(element) = divisor.filter(|element| !element.rest.is_empty()) {
                self.push_multiple(1, &monomial.colon(&element.leading), &element.rest);
            }
            self.rules.push(divisor.map(|_| start..self.edges.len()));
        }
        Ok(())
    }

    /// Sorts the nodes from `first` on, and extends the linear form to them.
    fn evaluate_from(&mut self, first: usize) {
        self.values.resize(self.rules.len(), 0);
        let mut is_seen = vec![false; self.rules.len() - first];
        let mut stack = Vec::new();
        for root in first..self.rules.len() {
            let mut next = Some(root);
            loop {
                if let Some(node) =
                    next.filter(|&node| node >= first && !std::mem::replace(&mut is_seen[node - first], true))
                {
                    match self.rules[node].clone() {
                        Some(edges) => stack.push((node, edges)),
                        None => self.values[node] = self.random.unit(&self.setting.field),
                    }
                }
                let Some((node, edges)) = stack.last_mut() else { break };
                next = edges.next().map(|edge| self.edges[edge].0 as usize);
                if next.is_none() {
                    self.sorted.push(*node as u32);
                    self.evaluate(*node);
                    stack.pop();
                }
            }
        }
    }

    fn edges_of(&self, node: usize) -> &[Edge] {
        &self.edges[self.rules[node].clone().unwrap_or_default()]
    }

    fn evaluate(&mut self, node: usize) {
        self.values[node] = self.value_of(self.edges_of(node));
    }

    #[inline]
    fn value_of(&self, edges: &[Edge]) -> u32 {
        self.field()
            .dot(edges.iter().map(|(_, c)| c), edges.iter().map(|&(node, _)| &self.values[node as usize]))
    }

    fn normal_form(&self, row: Range<usize>) -> Vec<Edge> {
        let mut dense = vec![0; self.rules.len()];
        let add = |dense: &mut [u32], factor: u32, edges: &[Edge]| {
            edges
                .iter()
                .for_each(|(node, c)| self.field().add_product(&mut dense[*node as usize], &factor, c));
        };
        add(&mut dense, 1, &self.edges[row]);
        let rules = self.sorted.iter().rev().map(|&node| (node, self.edges_of(node as usize)));
        for (node, edges) in rules.chain(self.found.iter().map(|(node, rest)| (*node, &rest[..]))) {
            let factor = std::mem::take(&mut dense[node as usize]);
            if factor != 0 {
                add(&mut dense, factor, edges);
            }
        }
        (0..).zip(dense).filter(|&(_, c)| c != 0).collect()
    }

    /// Solves a normal form that is not 0 for its leading monomial, and makes the linear form vanish on it.
    fn add_element(&mut self, mut terms: Vec<Edge>) {
        let key = |&place: &usize| self.setting.order.key(&self.monomials[terms[place].0 as usize]);
        let place = (0..terms.len()).max_by_key(key).expect("the linear form does not vanish on it");
        let (leading, c) = terms.swap_remove(place);
        let factor = self.field().inverse(&self.field().neg(&c)).expect("a coefficient is not 0");
        terms.iter_mut().for_each(|(_, c)| *c = self.setting.field.mul(c, &factor));
        self.found.push((leading, terms));
        for index in (0..self.found.len()).rev() {
            self.values[self.found[index].0 as usize] = self.value_of(&self.found[index].1);
        }
        (0..self.sorted.len()).for_each(|index| self.evaluate(self.sorted[index] as usize));
    }
}
