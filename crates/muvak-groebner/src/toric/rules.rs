//! Binomials as rules that rewrite monomials, indexed so that no scan goes over them all.

use muvak_budget::{Budget, Stop};
use smallvec::SmallVec;

/// A monomial, as its variables in increasing order, each with its positive exponent.
pub(super) type Factors = SmallVec<[(u32, u32); 8]>;

pub(super) fn factors_of(exponents: &[u32]) -> Factors {
    (0..).zip(exponents.iter().copied()).filter(|&(_, e)| e > 0).collect()
}

/// Polls the budget now and then, since rules can take turns as often as an exponent has units.
#[inline]
pub(super) fn count_step(steps: &mut u8, budget: &Budget) -> Result<(), Stop> {
    *steps = steps.wrapping_add(1);
    if *steps == 0 { budget.check() } else { Ok(()) }
}

#[inline]
fn exponent(monomial: &[(u32, u32)], variable: u32) -> u32 {
    monomial.iter().find(|&&(j, _)| j >= variable).map_or(0, |&(j, e)| if j == variable { e } else { 0 })
}

#[inline]
pub(super) fn are_coprime(a: &[(u32, u32)], b: &[(u32, u32)]) -> bool {
    mask(a) & mask(b) == 0 || a.iter().all(|&(j, _)| exponent(b, j) == 0)
}

#[inline]
fn divides(a: &[(u32, u32)], b: &[(u32, u32)]) -> bool {
    a.iter().all(|&(j, e)| e <= exponent(b, j))
}

/// a/gcd(a, b).
#[inline]
pub(super) fn excess(a: &[(u32, u32)], b: &[(u32, u32)]) -> Factors {
    a.iter().map(|&(j, e)| (j, e.saturating_sub(exponent(b, j)))).filter(|&(_, e)| e > 0).collect()
}

/// a·bᵏ.
#[inline]
fn times_power(mut a: Factors, b: &[(u32, u32)], k: u32) -> Factors {
    for &(variable, e) in b {
        match a.iter().position(|&(j, _)| j >= variable) {
            Some(place) if a[place].0 == variable => a[place].1 += k * e,
            place => a.insert(place.unwrap_or(a.len()), (variable, k * e)),
        }
    }
    a
}

#[inline]
fn mask(monomial: &[(u32, u32)]) -> u64 {
    monomial.iter().fold(0, |mask, &(j, _)| mask | 1 << (j % 64))
}

/// The rules whose left sides have one set of variables, and the sets with one later variable more.
#[derive(Clone, Debug, Default)]
struct Node {
    rules: Vec<u32>,
    children: Vec<(u32, u32)>,
    /// The mask of the children's variables.
    mask: u64,
}

/// Rules that replace a monomial by a smaller one or by 0. No left side divides another.
#[derive(Clone, Debug, Default)]
pub(super) struct Rules {
    /// The sides of all rules, one after another.
    factors: Vec<(u32, u32)>,
    /// Where each rule starts, where its right side starts, and where it ends. An empty side is 0.
    bounds: Vec<[usize; 3]>,
    /// For each variable, the rules whose left sides have it.
    occurrences: Vec<Vec<u32>>,
    /// For each variable, the node of the set that holds it alone.
    roots: Vec<u32>,
    nodes: Vec<Node>,
}

impl Rules {
    pub(super) fn len(&self) -> u32 {
        self.bounds.len() as u32
    }

    #[inline]
    pub(super) fn left(&self, rule: u32) -> &[(u32, u32)] {
        let [start, middle, _] = self.bounds[rule as usize];
        &self.factors[start..middle]
    }

    #[inline]
    pub(super) fn right(&self, rule: u32) -> Option<&[(u32, u32)]> {
        let [_, middle, end] = self.bounds[rule as usize];
        (middle < end).then(|| &self.factors[middle..end])
    }

    pub(super) fn push(&mut self, left: Factors, right: Option<Factors>) {
        let (rule, start) = (self.len(), self.factors.len());
        self.factors.extend(left.iter().chain(right.iter().flatten()));
        self.bounds.push([start, start + left.len(), self.factors.len()]);
        while self.roots.len() <= left[left.len() - 1].0 as usize {
            self.roots.push(self.nodes.len() as u32);
            self.nodes.push(Node::default());
            self.occurrences.push(Vec::new());
        }
        left.iter().for_each(|&(j, _)| self.occurrences[j as usize].push(rule));
        let node = left[1..].iter().fold(self.roots[left[0].0 as usize], |node, &(j, _)| self.child(node, j));
        self.nodes[node as usize].rules.push(rule);
    }

    fn child(&mut self, parent: u32, variable: u32) -> u32 {
        let new = self.nodes.len() as u32;
        let parent = &mut self.nodes[parent as usize];
        match parent.children.binary_search_by_key(&variable, |&(j, _)| j) {
            Ok(place) => parent.children[place].1,
            Err(place) => {
                parent.children.insert(place, (variable, new));
                parent.mask |= 1 << (variable % 64);
                self.nodes.push(Node::default());
                new
            }
        }
    }

    /// A rule whose left side divides the monomial.
    fn divisor(&self, monomial: &[(u32, u32)]) -> Option<u32> {
        let mut starts = monomial.iter().enumerate();
        starts.find_map(|(k, &(j, _))| {
            self.divisor_below(*self.roots.get(j as usize)?, &monomial[k + 1..], monomial)
        })
    }

    fn divisor_below(&self, node: u32, rest: &[(u32, u32)], monomial: &[(u32, u32)]) -> Option<u32> {
        let node = &self.nodes[node as usize];
        node.rules.iter().copied().find(|&rule| divides(self.left(rule), monomial)).or_else(|| {
            rest.iter().enumerate().filter(|(_, (j, _))| node.mask >> (j % 64) & 1 == 1).find_map(
                |(k, (j, _))| {
                    let place = node.children.binary_search_by_key(j, |&(j, _)| j).ok()?;
                    self.divisor_below(node.children[place].1, &rest[k + 1..], monomial)
                },
            )
        })
    }

    /// If a rule applies, the result of applying it as often as it can be. The inner `None` is 0.
    pub(super) fn rewrite(&self, monomial: &[(u32, u32)]) -> Option<Option<Factors>> {
        let rule = self.divisor(monomial)?;
        let left = self.left(rule);
        let most =
            |&(j, e): &(u32, u32)| if e == 1 { exponent(monomial, j) } else { exponent(monomial, j) / e };
        let times = left.iter().map(most).min()?;
        let rest = monomial.iter().map(|&(j, e)| (j, e - times * exponent(left, j))).filter(|&(_, e)| e > 0);
        Some(self.right(rule).map(|right| times_power(rest.collect(), right, times)))
    }

    pub(super) fn normal_form(
        &self,
        mut monomial: Factors,
        budget: &Budget,
    ) -> Result<Option<Factors>, Stop> {
        let mut steps = 0;
        loop {
            count_step(&mut steps, budget)?;
            match self.rewrite(&monomial) {
                Some(Some(smaller)) => monomial = smaller,
                Some(None) => return Ok(None),
                None => return Ok(Some(monomial)),
            }
        }
    }

    /// What `rule` makes of the least common multiple of the two left sides.
    pub(super) fn half(&self, rule: u32, other: u32) -> Option<Factors> {
        Some(times_power(excess(self.left(other), self.left(rule)), self.right(rule)?, 1))
    }

    /// The earlier rules whose pairs with `new` are needed. Their left sides share a variable with
    /// its own, and are minimal once divided by it; their right sides share none.
    pub(super) fn partners(&self, new: u32, work: &mut u64) -> Vec<u32> {
        let left = self.left(new);
        let mut is_quotient = vec![false; self.roots.len()];
        let (mut partners, mut others) = (Vec::new(), Vec::new());
        for (k, &(shared, _)) in left.iter().enumerate() {
            for &old in self.occurrences[shared as usize].iter().take_while(|&&old| old < new) {
                *work += 1;
                let factors = self.left(old);
                if factors.iter().any(|&(j, e)| is_quotient[j as usize] && e > exponent(left, j))
                    || !are_coprime(&left[..k], factors)
                {
                    continue;
                }
                let quotient = excess(factors, left);
                if let [(variable, 1)] = quotient[..] {
                    is_quotient[variable as usize] = true;
                    partners.push(old);
                } else {
                    others.push((quotient.iter().map(|&(_, e)| e).sum::<u32>(), old, quotient));
                }
            }
        }
        others.retain(|(.., quotient)| quotient.iter().all(|&(j, _)| !is_quotient[j as usize]));
        others.sort_unstable_by_key(|&(degree, old, _)| (degree, old));
        let mut minimal: Vec<(u64, &Factors)> = Vec::new();
        for (_, old, quotient) in &others {
            let absent = !mask(quotient);
            if !minimal.iter().any(|&(mask, divisor)| mask & absent == 0 && divides(divisor, quotient)) {
                minimal.push((!absent, quotient));
                partners.push(*old);
            }
        }
        partners.retain(|&old| match (self.right(old), self.right(new)) {
            (Some(a), Some(b)) => are_coprime(a, b),
            (a, b) => a.or(b).is_some(),
        });
        partners
    }
}
