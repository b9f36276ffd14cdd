//! Mora's division, for orderings in which some variable is smaller than 1.
//!
//! Plain division need not end there: x reduces by x − x² to x², x³, and so on. Mora's division
//! prefers divisors of small écart, which is the degree less that of the leading monomial. When it
//! must take one of larger écart than the dividend has, the dividend becomes a divisor too. That
//! ends, at the price of a unit factor.

use muvak_budget::Stop;
use muvak_field::Field;
use muvak_poly::{Polynomial, PolynomialRing};

use super::closure::{Staircase, Support};
use super::dividend::{Dividend, Terms, denominator, product_work, words};
use super::monomials::Monomials;
use crate::packing::{Packing, Words};
use crate::pairs::LeadingMonomials;
use crate::{MonomialOrder, sort};

/// The work of a step of division, beside that on its terms.
const STEP: u64 = 16;

/// Monic modulo a prime. In characteristic 0 it is integral, so that division needs no fractions.
struct Divisor<E> {
    terms: Terms<E>,
    mask: u64,
    ecart: u64,
    /// The length of the leading coefficient.
    words: u64,
}

/// Divisors, some of which are the basis, and a dividend.
pub(super) struct Division<F: Field> {
    pub(super) ring: PolynomialRing<F>,
    pub(super) monomials: Monomials,
    pub(super) dividend: Dividend<F>,
    divisors: Vec<Divisor<F::Element>>,
    /// The indices of the divisors that are in the basis, and their masks.
    basis: Vec<usize>,
    masks: Vec<u64>,
    /// For each monomial, how many divisors have been tried, and the best of them.
    choices: Vec<(u32, Option<u32>)>,
    /// The work so far, in units of a term's update modulo a prime.
    pub(super) work: u64,
}

impl<F: Field> Division<F> {
    pub(super) fn new(ring: &PolynomialRing<F>, order: &MonomialOrder) -> Result<Self, Stop> {
        let mut weights = vec![1; ring.variable_count()];
        if order.sparse_rows()[0].len() == weights.len() && order.is_local() {
            weights = order.sparse_rows()[0].iter().map(|w| w.1.unsigned_abs().min(1 << 16) as u32).collect();
        }
        Ok(Self {
            ring: ring.clone(),
            monomials: Monomials::new(order, weights)?,
            dividend: Dividend::new(ring.field()),
            divisors: Vec::new(),
            basis: Vec::new(),
            masks: Vec::new(),
            choices: Vec::new(),
            work: 0,
        })
    }

    pub(super) fn terms(&mut self, f: &Polynomial<F::Element>) -> Result<Terms<F::Element>, Stop> {
        let mut terms = Vec::new();
        for (exponents, c) in f.terms() {
            terms.push((self.monomials.insert(exponents)?, c.clone()));
        }
        sort::by(&mut terms, |a, b| self.monomials.compare(b.0, a.0));
        Ok(terms)
    }

    /// The polynomial with these terms over this denominator.
    pub(super) fn polynomial(
        &self,
        terms: &[(u32, F::Element)],
        denominator: &F::Element,
    ) -> Polynomial<F::Element> {
        let field = self.ring.field();
        let factor = field.inverse(denominator).expect("a denominator is not 0");
        let exponents = |monomial| self.packing().unpack(self.monomials.words(monomial));
        self.ring.sum_of_terms(terms.iter().map(|(m, c)| (exponents(*m), field.mul(c, &factor))))
    }

    /// Scales to the form of a [`Divisor`].
    pub(super) fn normalize(&mut self, terms: &mut [(u32, F::Element)]) {
        let field = self.ring.field();
        let Some((_, leading)) = terms.first() else { return };
        let (mut factor, length) = (field.inverse(leading).expect("a term is not 0"), words(field, leading));
        for (_, c) in terms.iter().filter(|_| self.is_exact()) {
            if let Some(missing) = denominator(field, &field.mul(c, &factor)) {
                factor = field.mul(&factor, &missing);
            }
        }
        if !field.is_one(&factor) {
            terms.iter_mut().for_each(|(_, c)| *c = field.mul(c, &factor));
        }
        self.work += terms.len() as u64 * product_work(length, length) * if length > 0 { 4 } else { 1 };
    }

    pub(super) fn is_exact(&self) -> bool {
        self.ring.field().characteristic() == 0
    }

    pub(super) fn top_degree(&self, terms: &[(u32, F::Element)]) -> u64 {
        terms.iter().map(|term| self.monomials.degree(term.0)).max().unwrap_or(0)
    }

    fn divisor(&mut self, mut terms: Terms<F::Element>) -> Divisor<F::Element> {
        self.normalize(&mut terms);
        let (leading, words) = (terms[0].0, words(self.ring.field(), &terms[0].1));
        let ecart = self.top_degree(&terms) - self.monomials.degree(leading);
        Divisor { mask: self.packing().mask(self.monomials.words(leading)), ecart, words, terms }
    }

    /// Adds a polynomial to the basis, or its leading monomial if it is that times a unit.
    pub(super) fn add_element(&mut self, mut terms: Terms<F::Element>) {
        let leading = self.monomials.words(terms[0].0);
        if terms.iter().all(|term| self.packing().divides(leading, self.monomials.words(term.0))) {
            terms.truncate(1);
        }
        let divisor = self.divisor(terms);
        self.masks.push(divisor.mask);
        self.basis.push(self.divisors.len());
        self.divisors.push(divisor);
    }

    fn element(&self, index: u32) -> &Divisor<F::Element> {
        &self.divisors[self.basis[index as usize]]
    }

    pub(super) fn ecart(&self, element: u32) -> u64 {
        self.element(element).ecart
    }

    /// No leading monomial divides a later one, so only later ones can make an element redundant.
    pub(super) fn minimal(&self) -> impl Iterator<Item = u32> {
        let count = self.basis.len() as u32;
        (0..count).filter(move |&k| {
            (k + 1..count).all(|later| !self.packing().divides(self.leading(later), self.leading(k)))
        })
    }

    /// The elements that are not redundant, monic.
    pub(super) fn minimal_basis(&self) -> Vec<Polynomial<F::Element>> {
        let elements = self.minimal().map(|k| &self.element(k).terms);
        elements.map(|terms| self.polynomial(terms, &terms[0].1)).collect()
    }

    /// Makes the S-polynomial of two elements the dividend.
    pub(super) fn load_pair(&mut self, [old, new]: [u32; 2]) -> Result<(), Stop> {
        let (field, lcm) = (self.ring.field(), self.packing().lcm(self.leading(old), self.leading(new)));
        let [f, g] = [old, new].map(|k| &self.divisors[self.basis[k as usize]]);
        let ratio = field.div(&f.terms[0].1, &g.terms[0].1).expect("a term is not 0");
        let scale = denominator(field, &ratio).unwrap_or_else(|| field.one());
        self.work += STEP + (f.terms.len() + g.terms.len()) as u64 * product_work(f.words, g.words);
        self.dividend.add_tail(&scale, &lcm, &f.terms, &mut self.monomials)?;
        self.dividend.add_tail(&field.neg(&field.mul(&ratio, &scale)), &lcm, &g.terms, &mut self.monomials)
    }

    /// The divisor of the dividend's leading monomial with the least écart, and among those the shortest.
    /// Among finitely many monomials the length alone counts.
    pub(super) fn next_divisor(&mut self) -> Option<u32> {
        let leading = self.dividend.leading()?;
        self.choices.resize(self.monomials.len(), (0, None));
        let (tried, best) = self.choices[leading as usize];
        let (packing, monomial) = (self.packing(), self.monomials.words(leading));
        let absent = !packing.mask(monomial);
        let new = (tried..).zip(&self.divisors[tried as usize..]).filter(|(_, g)| {
            g.mask & absent == 0 && packing.divides(self.monomials.words(g.terms[0].0), monomial)
        });
        let ignores_ecart = self.monomials.are_finitely_many();
        let best = best.into_iter().chain(new.map(|(k, _)| k)).min_by_key(|&k| {
            let g = &self.divisors[k as usize];
            (if ignores_ecart { 0 } else { g.ecart }, g.terms.len() as u64 * g.words.max(1))
        });
        self.work += (self.divisors.len() as u64 - u64::from(tried)) / 8;
        self.choices[leading as usize] = (self.divisors.len() as u32, best);
        best
    }

    /// Whether a step by this divisor raises the dividend's degree.
    fn raises_degree(&mut self, divisor: u32) -> bool {
        let leading = self.dividend.leading().map_or(0, |monomial| self.monomials.degree(monomial));
        self.divisors[divisor as usize].ecart > self.dividend.top_degree(&self.monomials) - leading
    }

    /// One step of Mora's division. Returns the integer by which the dividend had to be multiplied, if any.
    pub(super) fn reduce(&mut self, divisor: u32) -> Result<Option<F::Element>, Stop> {
        if !self.monomials.is_well_ordered() && self.raises_degree(divisor) {
            let copy = self.divisor(self.dividend.to_terms());
            self.divisors.push(copy);
        }
        let (field, g) = (self.ring.field(), &self.divisors[divisor as usize]);
        let Some((leading, coefficient)) = self.dividend.pop(&self.monomials) else { return Ok(None) };
        let mut factor = field.neg(&coefficient);
        let length = words(field, &factor);
        if !field.is_one(&g.terms[0].1) {
            factor = field.div(&factor, &g.terms[0].1).expect("a term is not 0");
            self.work += 8 * product_work(length, g.words);
        }
        let scale = denominator(field, &factor);
        if let Some(scale) = &scale {
            factor = field.mul(&factor, scale);
            self.dividend.scale(scale);
            self.work += self.dividend.len() as u64 * product_work(length, words(field, scale));
        }
        self.work +=
            STEP + self.dividend.len() as u64 / 16 + g.terms.len() as u64 * product_work(length, g.words);
        let start = Words::from_slice(self.monomials.words(leading));
        self.dividend.add_tail(&factor, &start, &g.terms, &mut self.monomials)?;
        Ok(scale)
    }

    /// Drops these monomials from now on, and from the tails of the divisors.
    pub(super) fn drop_terms(&mut self, dropped: Staircase, corner: u64) {
        self.monomials.drop(dropped, corner);
        for g in &mut self.divisors {
            let (leading, monomials) = (g.terms[0].0, &mut self.monomials);
            self.work += g.terms.len() as u64 / 4;
            g.terms.retain(|term| term.0 == leading || !monomials.is_dropped(term.0));
            let top = g.terms.iter().map(|term| monomials.degree(term.0)).max();
            g.ecart = top.unwrap_or(0) - monomials.degree(leading);
        }
        self.choices.clear();
        let rest = self.dividend.take();
        self.dividend.load(rest, &mut self.monomials);
    }

    /// Forgets the dividends that became divisors. The elements of the basis came before them all.
    pub(super) fn forget_dividends(&mut self) {
        self.divisors.truncate(self.basis.len());
        self.choices.clear();
    }

    pub(super) fn support(&mut self, element: u32) -> Support {
        let (terms, mut tail) = (&self.element(element).terms, Staircase::new(self.ring.variable_count()));
        terms[1..].iter().for_each(|term| tail.insert(&self.monomials.exponents(term.0)));
        let support = Support { leading: self.monomials.exponents(terms[0].0), tail };
        self.work += 4 * terms.len() as u64;
        support
    }
}

impl<F: Field> LeadingMonomials for Division<F> {
    fn packing(&self) -> &Packing {
        &self.monomials.packing
    }

    fn leading(&self, element: u32) -> &[u64] {
        self.monomials.words(self.element(element).terms[0].0)
    }

    fn may_be_retired(&self, _: u32) -> bool {
        true
    }

    fn masks(&self) -> &[u64] {
        &self.masks
    }
}
