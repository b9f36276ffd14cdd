//! The elements of a Gröbner basis, found by the monomials that they divide or meet.

use hashbrown::HashMap;
use muvak_poly::Monomial;

use super::setting::Terms;

/// The rule `leading` → `rest`.
#[derive(Clone, Debug)]
pub(super) struct Element {
    pub(super) leading: Monomial,
    pub(super) rest: Terms,
}

pub(super) struct Basis {
    pub(super) elements: Vec<Element>,
    /// The number of the Xⱼ.
    generators: usize,
    /// The elements by the last two Xⱼ of their leading monomial, or twice its only one.
    by_last: HashMap<[u32; 2], Vec<u32>>,
    /// For each variable, the elements whose leading monomial has it, in order.
    by_variable: Vec<Vec<u32>>,
}

/// An earlier element that a new one must be paired with, and what its leading monomial has beyond the new one's.
pub(super) type Partner = (u32, Monomial);

impl Basis {
    pub(super) fn new(generators: usize, variables: usize) -> Self {
        Self {
            elements: Vec::new(),
            generators,
            by_last: HashMap::new(),
            by_variable: vec![Vec::new(); variables],
        }
    }

    pub(super) fn push(&mut self, element: Element) {
        let index = self.elements.len() as u32;
        element.leading.factors().for_each(|(j, _)| self.by_variable[j].push(index));
        let mut last = self.last_generators(&element.leading);
        let top = last.next().expect("a relation has positive weight");
        let key = [top, last.next().unwrap_or(top)];
        drop(last);
        self.by_last.entry(key).or_default().push(index);
        self.elements.push(element);
    }

    pub(super) fn leading(&self) -> impl Iterator<Item = &Monomial> {
        self.elements.iter().map(|element| &element.leading)
    }

    /// The Xⱼ in a monomial, from the last down.
    #[inline]
    fn last_generators<'a>(&self, monomial: &'a Monomial) -> impl Iterator<Item = u32> + Clone + use<'a> {
        let count = self.generators;
        monomial.factors().rev().filter(move |&(j, _)| j < count).map(|(j, _)| j as u32)
    }

    /// An element that applies to the monomial. Heavy variables are rewritten first.
    #[inline]
    pub(super) fn divisor(&self, monomial: &Monomial) -> Option<&Element> {
        let mut variables = self.last_generators(monomial);
        while let Some(top) = variables.next() {
            let lists = std::iter::once(top)
                .chain(variables.clone())
                .filter_map(|next| self.by_last.get(&[top, next]));
            let mut candidates = lists.flatten().map(|&index| &self.elements[index as usize]);
            if let Some(element) = candidates.find(|element| element.leading.divides(monomial)) {
                return Some(element);
            }
        }
        None
    }

    /// The earlier elements whose S-polynomials with this one account for all others (Gebauer and Möller).
    pub(super) fn partners(&self, new: usize) -> Vec<Partner> {
        let leading = &self.elements[new].leading;
        let own = leading.to_exponents(self.by_variable.len());
        let mut is_linear = vec![false; own.len()];
        let (mut partners, mut others) = (Vec::new(), Vec::new());
        for (j, _) in leading.factors() {
            for &old in self.by_variable[j].iter().take_while(|&&old| (old as usize) < new) {
                let mut excess = self.elements[old as usize].leading.factors().filter(|&(i, e)| e > own[i]);
                match (excess.next(), excess.next()) {
                    (Some((i, e)), None) if e == own[i] + 1 => {
                        if !std::mem::replace(&mut is_linear[i], true) {
                            partners.push((old, Monomial::from_factors([(i, 1)])));
                        }
                    }
                    _ => others.push(old),
                }
            }
        }
        let of = |old: u32| &self.elements[old as usize].leading;
        others.retain(|&old| of(old).factors().all(|(i, e)| e <= own[i] || !is_linear[i]));
        let mut others: Vec<Partner> = others.into_iter().map(|old| (old, of(old).colon(leading))).collect();
        others.sort_by_key(|(_, excess)| excess.degree());
        let linear = partners.len();
        for (old, excess) in others {
            if !partners[linear..].iter().any(|(_, smaller)| smaller.divides(&excess)) {
                partners.push((old, excess));
            }
        }
        partners
    }

    /// Generators of the earlier leading ideal, divided by this element's leading monomial.
    pub(super) fn colon<'a>(
        &'a self,
        new: usize,
        partners: &'a [Partner],
    ) -> impl Iterator<Item = &'a Monomial> {
        let mut is_met = vec![false; self.by_variable.len()];
        let excesses = || partners.iter().map(|(_, excess)| excess);
        let linear = excesses().take_while(|excess| excess.degree() == 1).count();
        let met = excesses().take(linear).chain([&self.elements[new].leading]);
        met.flat_map(Monomial::factors).for_each(|(j, _)| is_met[j] = true);
        let coprime = self.leading().take(new).filter(move |m| m.factors().all(|(j, _)| !is_met[j]));
        excesses().chain(coprime.filter(move |m| !excesses().skip(linear).any(|excess| excess.divides(m))))
    }
}
