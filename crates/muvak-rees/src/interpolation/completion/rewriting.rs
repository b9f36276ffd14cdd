//! Reducing the polynomials of one piece.
//!
//! Each monomial that is met is rewritten once, which gives a graph that ends at the standard
//! monomials. Most polynomials reduce to 0, and that is seen from one number: a random linear form on
//! the standard monomials, carried up the graph. Only the others are reduced in full. If the form
//! vanishes by chance, an element is missed, and the series is not reached. Where no series would tell, all are reduced in full.

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, PrimeField, Random};
use muvak_poly::Monomial;
use rayon::prelude::*;

use super::products::Products;
use super::rules::{Rule, Rules};
use super::setting::CompletionSetting;
use super::shelves::Row;
use crate::interpolation::layout::Values;

/// Divisors are sought for at most so many nodes at once, and a thread takes at least so many.
const LARGEST_WAVE: usize = 4096;
const NODES_PER_TASK: usize = 128;

/// A coefficient times a monomial in the Xⱼ times a row.
pub(super) type Multiple<'a> = (u32, Monomial, &'a Row);

/// A sum of nodes. They stand in `edges` from this place on, one for each coefficient.
#[derive(Clone, Copy)]
struct Sum<'a> {
    start: usize,
    coefficients: &'a [u32],
}

/// A new element: its leading node, and the nodes and coefficients of its rest.
type Found = (u32, Vec<u32>, Vec<u32>);

pub(super) struct Rewriting<'a> {
    setting: &'a CompletionSetting<'a>,
    basis: &'a Rules,
    /// The values of the piece.
    threshold: Values,
    nodes: Products<'a>,
    /// For each node, what it is rewritten to, unless it is standard.
    rewritten: Vec<Option<Sum<'a>>>,
    edges: Vec<u32>,
    /// The nodes that are not standard, each after those that it is rewritten to.
    sorted: Vec<u32>,
    /// The linear form, at each node. It vanishes on what has been found.
    values: Vec<u32>,
    /// Whether it does not yet vanish on the last element, which is mostly the last that is wanted.
    is_stale: bool,
    random: Random,
    /// None has the leading node of an earlier one.
    found: Vec<Found>,
}

impl<'a> Rewriting<'a> {
    pub(super) fn new(setting: &'a CompletionSetting<'a>, basis: &'a Rules, threshold: Values) -> Self {
        let (rewritten, edges, sorted, values, found) = Default::default();
        let (nodes, random) = (Products::new(setting, basis.shelves()), Random::new(0));
        Self {
            setting,
            basis,
            threshold,
            nodes,
            rewritten,
            edges,
            sorted,
            values,
            is_stale: false,
            random,
            found,
        }
    }

    pub(super) fn threshold(&self) -> &Values {
        &self.threshold
    }

    /// A measure of the work so far.
    pub(super) fn work(&self) -> usize {
        self.edges.len() + 1
    }

    /// Reduces a sum of multiples that lies in the piece, and says whether that gave a new element.
    pub(super) fn reduce(&mut self, parts: &[Multiple<'a>], budget: &Budget) -> Result<bool, Stop> {
        if std::mem::take(&mut self.is_stale) {
            self.evaluate_anew();
        }
        let first_node = self.nodes.len();
        let sums: Vec<_> =
            parts.iter().map(|(factor, cofactor, row)| (*factor, self.multiply(cofactor, row))).collect();
        self.rewrite_new_nodes(budget)?;
        self.evaluate_from(first_node);
        let mut value = 0;
        sums.iter()
            .for_each(|&(factor, sum)| self.field().add_product(&mut value, &factor, &self.value_of(sum)));
        let rest = (value != 0 || self.setting.is_whole).then(|| self.normal_form(&sums));
        Ok(rest.filter(|(nodes, _)| !nodes.is_empty()).map(|rest| self.add_element(rest)).is_some())
    }

    /// None has the leading monomial of another.
    pub(super) fn into_elements(mut self) -> Vec<Rule> {
        self.substitute_later_elements();
        let element = |(leading, nodes, coefficients): &Found| Rule {
            leading: self.monomial(*leading),
            rest: nodes.iter().map(|&node| self.monomial(node)).zip(coefficients.iter().copied()).collect(),
        };
        self.found.iter().map(element).collect()
    }

    fn field(&self) -> &PrimeField {
        &self.setting.field
    }

    /// With its powers of the sᵢ.
    fn monomial(&self, node: u32) -> Monomial {
        self.setting.layout.homogenized(self.nodes.monomial(node), &self.threshold)
    }

    fn multiply(&mut self, cofactor: &Monomial, row: &'a Row) -> Sum<'a> {
        let start = self.edges.len();
        self.nodes.look_up(cofactor, row, &mut self.edges);
        Sum { start, coefficients: &row.coefficients }
    }

    fn rewrite_new_nodes(&mut self, budget: &Budget) -> Result<(), Stop> {
        while self.rewritten.len() < self.nodes.len() {
            budget.check()?;
            let wave = self.rewritten.len()..self.nodes.len().min(self.rewritten.len() + LARGEST_WAVE);
            let divisor = |node: usize| {
                let element = self.basis.divisor(&self.monomial(node as u32))?;
                let cofactor = (!element.is_monomial())
                    .then(|| self.nodes.monomial(node as u32).colon(&element.leading));
                Some((cofactor.unwrap_or_default(), &element.rest))
            };
            let divisors: Vec<_> = match wave.len() < 2 * NODES_PER_TASK {
                true => wave.map(divisor).collect(),
                false => wave.into_par_iter().with_min_len(NODES_PER_TASK).map(divisor).collect(),
            };
            for divisor in divisors {
                let sum = divisor.map(|(cofactor, rest)| self.multiply(&cofactor, rest));
                self.rewritten.push(sum);
            }
        }
        Ok(())
    }

    /// Sorts the nodes from `first` on, and extends the linear form to them.
    fn evaluate_from(&mut self, first: usize) {
        const UNSEEN: u32 = u32::MAX;
        self.values.resize(self.rewritten.len(), UNSEEN);
        // Each node with the number of its edges that are known to lead to a value. The graph has no cycle.
        let mut stack = Vec::new();
        for root in first..self.rewritten.len() {
            stack.extend((self.values[root] == UNSEEN).then_some((root, 0)));
            while let Some((node, done)) = stack.pop() {
                let Some(sum) = self.rewritten[node] else {
                    self.values[node] = self.random.unit(&self.setting.field);
                    continue;
                };
                let open = &self.nodes_of(sum)[done..];
                match open.iter().position(|&next| self.values[next as usize] == UNSEEN) {
                    Some(place) => stack.extend([(node, done + place + 1), (open[place] as usize, 0)]),
                    None => {
                        self.values[node] = self.value_of(sum);
                        self.sorted.extend((!sum.coefficients.is_empty()).then_some(node as u32));
                    }
                }
            }
        }
    }

    fn nodes_of(&self, sum: Sum) -> &[u32] {
        &self.edges[sum.start..][..sum.coefficients.len()]
    }

    fn value_of(&self, sum: Sum) -> u32 {
        self.value_at(self.nodes_of(sum), sum.coefficients)
    }

    #[inline]
    fn value_at(&self, nodes: &[u32], coefficients: &[u32]) -> u32 {
        self.field().dot(coefficients, nodes.iter().map(|&node| &self.values[node as usize]))
    }

    fn sum_at(&self, node: u32) -> Sum<'a> {
        self.rewritten[node as usize].expect("a sorted node is not standard")
    }

    /// The nodes and coefficients that are left.
    fn normal_form(&self, sums: &[(u32, Sum)]) -> (Vec<u32>, Vec<u32>) {
        // Entries stay below p², and are reduced only when they are read.
        let (field, mut dense) = (self.field(), vec![0u64; self.rewritten.len()]);
        let square = u64::from(field.prime()).pow(2);
        let add = |dense: &mut [u64], factor: u32, nodes: &[u32], coefficients: &[u32]| {
            for (&node, &c) in nodes.iter().zip(coefficients) {
                let sum = dense[node as usize] + u64::from(factor) * u64::from(c);
                dense[node as usize] = sum.min(sum.wrapping_sub(square));
            }
        };
        sums.iter().for_each(|&(factor, sum)| add(&mut dense, factor, self.nodes_of(sum), sum.coefficients));
        let sorted = self.sorted.iter().rev().map(|&node| (node, self.sum_at(node)));
        let found =
            self.found.iter().map(|(node, nodes, coefficients)| (*node, &nodes[..], &coefficients[..]));
        for (node, nodes, coefficients) in
            sorted.map(|(node, sum)| (node, self.nodes_of(sum), sum.coefficients)).chain(found)
        {
            let factor = std::mem::take(&mut dense[node as usize]);
            if factor != 0 {
                add(&mut dense, field.reduce(factor), nodes, coefficients);
            }
        }
        let standard = (0..).zip(dense).zip(&self.rewritten).filter(|(_, sum)| sum.is_none());
        standard.map(|((node, c), _)| (node, field.reduce(c))).filter(|&(_, c)| c != 0).unzip()
    }

    /// Solves a normal form that is not 0 for its leading monomial, and makes the linear form vanish on it.
    fn add_element(&mut self, (mut nodes, mut coefficients): (Vec<u32>, Vec<u32>)) {
        let key = |&place: &usize| self.setting.order.key(self.nodes.monomial(nodes[place]));
        let place = (0..nodes.len()).max_by_key(key).expect("it is not 0");
        let (leading, c) = (nodes.swap_remove(place), coefficients.swap_remove(place));
        let factor = self.field().inverse(&self.field().neg(&c)).expect("a coefficient is not 0");
        coefficients.iter_mut().for_each(|c| *c = self.setting.field.mul(c, &factor));
        self.found.push((leading, nodes, coefficients));
        self.is_stale = true;
    }

    fn substitute_later_elements(&mut self) {
        let field = self.setting.field;
        let mut dense = vec![0; if self.found.len() > 1 { self.rewritten.len() } else { 0 }];
        for first_later in (1..self.found.len()).rev() {
            let (earlier, later) = self.found.split_at_mut(first_later);
            let (_, nodes, coefficients) = &mut earlier[first_later - 1];
            nodes.iter().zip(&*coefficients).for_each(|(&node, &c)| dense[node as usize] = c);
            for (leading, others, values) in &*later {
                let factor = std::mem::take(&mut dense[*leading as usize]);
                if factor == 0 {
                    continue;
                }
                for (&node, c) in others.iter().zip(values) {
                    nodes.extend((dense[node as usize] == 0).then_some(node));
                    field.add_product(&mut dense[node as usize], &factor, c);
                }
            }
            let terms = nodes.iter().map(|&node| (node, std::mem::take(&mut dense[node as usize])));
            (*nodes, *coefficients) = terms.filter(|&(_, c)| c != 0).unzip();
        }
    }

    /// Brings the linear form up to date with the elements found.
    fn evaluate_anew(&mut self) {
        for index in (0..self.found.len()).rev() {
            let (node, nodes, coefficients) = &self.found[index];
            self.values[*node as usize] = self.value_at(nodes, coefficients);
        }
        for index in 0..self.sorted.len() {
            let node = self.sorted[index];
            self.values[node as usize] = self.value_of(self.sum_at(node));
        }
    }
}
