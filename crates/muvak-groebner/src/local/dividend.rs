//! The polynomial under division, held so that a step costs little more than the divisor's length.

use muvak_budget::Stop;
use muvak_field::{Field, View};
use num_traits::One;

use super::monomials::Monomials;

/// A polynomial, from its largest term down.
pub(super) type Terms<E> = Vec<(u32, E)>;

/// The length of a number in words, or 0 modulo a prime.
pub(super) fn words<F: Field>(field: &F, a: &F::Element) -> u64 {
    field.as_cyclotomic().map_or(0, |exact| {
        let (bits, terms) = exact.element(a).size();
        (1 + bits / 62) * terms as u64
    })
}

/// The work of a product of numbers with so many [`words`]. The unit is a term's update modulo a prime.
pub(super) fn product_work(a: u64, b: u64) -> u64 {
    match a.max(b) {
        0 => 1,
        1 => 3,
        _ => 6 + (a + b) / 4 + a.saturating_mul(b) / 16,
    }
}

/// The denominator of `a`, if it has one.
pub(super) fn denominator<F: Field>(field: &F, a: &F::Element) -> Option<F::Element> {
    let denominator = field.as_cyclotomic()?.element(a).denominator();
    (!denominator.is_one()).then(|| field.big_integer(&denominator.into()))
}

/// A coefficient for every monomial, and a sorted list of those that may not be 0.
pub(super) struct Dividend<F: Field> {
    field: F,
    coefficients: Vec<F::Element>,
    is_listed: Vec<bool>,
    /// In increasing order.
    support: Vec<u32>,
    /// The largest degree of a term, unless a term of that degree has just gone.
    top_degree: Option<u64>,
}

impl<F: Field> Dividend<F> {
    pub(super) fn new(field: &F) -> Self {
        let (coefficients, is_listed, support) = Default::default();
        Self { field: field.clone(), coefficients, is_listed, support, top_degree: Some(0) }
    }

    pub(super) fn len(&self) -> usize {
        self.support.len()
    }

    pub(super) fn leading(&mut self) -> Option<u32> {
        while let Some(zero) = self.support.pop_if(|m| self.field.is_zero(&self.coefficients[*m as usize])) {
            self.is_listed[zero as usize] = false;
        }
        self.support.last().copied()
    }

    /// Takes out the leading term.
    pub(super) fn pop(&mut self, monomials: &Monomials) -> Option<(u32, F::Element)> {
        let monomial = self.leading()?;
        self.top_degree.take_if(|top| *top == monomials.degree(monomial));
        Some((monomial, std::mem::replace(&mut self.coefficients[monomial as usize], self.field.zero())))
    }

    fn terms(&self) -> impl Iterator<Item = (u32, &F::Element)> {
        let terms = self.support.iter().rev().map(|&m| (m, &self.coefficients[m as usize]));
        terms.filter(|(_, c)| !self.field.is_zero(c))
    }

    pub(super) fn top_degree(&mut self, monomials: &Monomials) -> u64 {
        let scan = || self.terms().map(|(monomial, _)| monomials.degree(monomial)).max().unwrap_or(0);
        let top = self.top_degree.unwrap_or_else(scan);
        *self.top_degree.insert(top)
    }

    pub(super) fn to_terms(&self) -> Terms<F::Element> {
        self.terms().map(|(monomial, c)| (monomial, c.clone())).collect()
    }

    /// The terms, which leave 0 behind.
    pub(super) fn take(&mut self) -> Terms<F::Element> {
        let mut terms = Vec::with_capacity(self.support.len());
        while let Some(monomial) = self.support.pop() {
            self.is_listed[monomial as usize] = false;
            let c = std::mem::replace(&mut self.coefficients[monomial as usize], self.field.zero());
            terms.extend((!self.field.is_zero(&c)).then_some((monomial, c)));
        }
        self.top_degree = Some(0);
        terms
    }

    /// Becomes this polynomial, less its dropped terms.
    pub(super) fn load(&mut self, terms: Terms<F::Element>, monomials: &mut Monomials) {
        self.take();
        self.make_room(monomials);
        for (monomial, c) in terms.into_iter().rev().filter(|term| !monomials.is_dropped(term.0)) {
            (self.coefficients[monomial as usize], self.is_listed[monomial as usize]) = (c, true);
            self.support.push(monomial);
        }
        self.top_degree = None;
    }

    fn make_room(&mut self, monomials: &Monomials) {
        self.coefficients.resize(monomials.len(), self.field.zero());
        self.is_listed.resize(monomials.len(), false);
    }

    pub(super) fn scale(&mut self, factor: &F::Element) {
        for &monomial in &self.support {
            let c = &mut self.coefficients[monomial as usize];
            *c = self.field.mul(c, factor);
        }
    }

    /// Adds `factor` times the tail of the multiple of `g` that starts at the monomial `start`.
    pub(super) fn add_tail(
        &mut self,
        factor: &F::Element,
        start: &[u64],
        g: &[(u32, F::Element)],
        monomials: &mut Monomials,
    ) -> Result<(), Stop> {
        let shift = monomials.packing.quotient(start, monomials.words(g[0].0));
        let rise = monomials.packing.degree(&shift, &monomials.weights);
        let mut new = Vec::new();
        for (monomial, c) in &g[1..] {
            let Some(product) = monomials.product(*monomial, &shift, rise)? else { continue };
            if product as usize >= self.coefficients.len() {
                self.make_room(monomials);
            }
            if !std::mem::replace(&mut self.is_listed[product as usize], true) {
                new.push(product);
            }
            let (sum, degree) = (&mut self.coefficients[product as usize], monomials.degree(product));
            self.field.add_product(sum, factor, c);
            if self.top_degree.is_some_and(|top| top <= degree) {
                self.top_degree = (!self.field.is_zero(sum)).then_some(degree);
            }
        }
        self.list(&new, monomials);
        Ok(())
    }

    /// Merges monomials, given from the largest down, into the support.
    fn list(&mut self, new: &[u32], monomials: &Monomials) {
        let mut end = self.support.len();
        self.support.resize(end + new.len(), 0);
        for (k, &monomial) in new.iter().enumerate() {
            let is_smaller = |&other: &u32| monomials.compare(other, monomial).is_lt();
            let mut reach = 2;
            while reach < end && !is_smaller(&self.support[end - reach]) {
                reach *= 4;
            }
            let from = end.saturating_sub(reach);
            let place = from + self.support[from..end].partition_point(is_smaller);
            let waiting = new.len() - k;
            self.support.copy_within(place..end, place + waiting);
            self.support[place + waiting - 1] = monomial;
            end = place;
        }
    }
}
