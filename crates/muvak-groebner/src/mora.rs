//! Mora's tangent cone algorithm, for orderings in which some variable is smaller than 1.
//!
//! Plain division need not end there: x reduces by x − x² to x², x³, and so on. Mora's division
//! prefers divisors of small écart, which is the degree less that of the leading monomial. When it
//! must take one of larger écart than the dividend has, the dividend becomes a divisor too. That
//! ends, at the price of a unit factor.
//!
//! The *corner* is a degree from which all monomials lie in the ideal of the local ring. Once one is
//! known, the terms from there on are dropped.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use muvak_budget::{Budget, Outcome, Proof, Stop};
use muvak_field::{BigInt, Field, View};
use muvak_poly::{Monomial, Polynomial, PolynomialRing};
use num_traits::{ToPrimitive, Zero};

use crate::hilbert::{integer_grading, series_of_quotient};
use crate::packing::{Packing, Words};
use crate::pairs::LeadingMonomials;
use crate::{MonomialOrder, sort};

/// The [`cost`] that may be spent before a corner is known: in characteristic 0, and modulo a prime.
const PATIENCE: [usize; 2] = [1 << 14, 1 << 20];
/// No corner is looked for beyond this degree.
const MAX_CORNER: u64 = 1 << 16;

#[derive(Clone, Debug)]
struct Term<E> {
    monomial: Words,
    degree: u64,
    coefficient: E,
}

/// A polynomial, from its largest term down.
type Terms<E> = Vec<Term<E>>;

fn is_unit<E>(terms: &[Term<E>]) -> bool {
    terms.first().is_some_and(|leading| leading.degree == 0)
}

fn top_degree<E>(terms: &[Term<E>]) -> u64 {
    terms.iter().map(|term| term.degree).max().unwrap_or(0)
}

/// The number of terms, times the square of the words in the first coefficient.
fn cost<F: Field>(field: &F, terms: &[Term<F::Element>]) -> usize {
    let exact =
        field.as_cyclotomic().zip(terms.first()).map(|(exact, term)| exact.element(&term.coefficient));
    let words = exact.map_or(1, |c| 1 + c.size().0 as usize / 64);
    terms.len().saturating_mul(words.saturating_mul(words))
}

#[derive(Debug)]
struct Divisor<E> {
    terms: Terms<E>,
    mask: u64,
    ecart: u64,
}

enum Task<E> {
    Pair([u32; 2]),
    Reduce(Terms<E>),
}

/// Monic divisors, some of which are the basis.
pub(crate) struct Mora<'a, F: Field> {
    ring: &'a PolynomialRing<F>,
    packing: Packing,
    ones: Vec<u32>,
    divisors: Vec<Divisor<F::Element>>,
    /// The indices of the divisors that are in the basis, and their masks.
    basis: Vec<usize>,
    masks: Vec<u64>,
    /// Every monomial of this degree is known to lie in the ideal of the local ring.
    pub(crate) corner: u64,
}

impl<'a, F: Field> Mora<'a, F> {
    pub(crate) fn new(ring: &'a PolynomialRing<F>, order: &MonomialOrder) -> Result<Self, Stop> {
        let (packing, ones) = (Packing::widest(order)?, vec![1; ring.variable_count()]);
        Ok(Self {
            ring,
            packing,
            ones,
            divisors: Vec::new(),
            basis: Vec::new(),
            masks: Vec::new(),
            corner: u64::MAX,
        })
    }

    /// Ready to divide by a minimal standard basis.
    pub(crate) fn with_basis(
        ring: &'a PolynomialRing<F>,
        order: &MonomialOrder,
        basis: &[Polynomial<F::Element>],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut mora = Self::new(ring, order)?;
        for g in basis {
            mora.add_element(mora.terms(g)?);
        }
        mora.find_corner(budget)?;
        Ok(mora)
    }

    /// Some r ≡ u·f with a unit u, which is 0 or has a leading monomial outside the leading ideal.
    pub(crate) fn weak_normal_form(
        &mut self,
        f: &Polynomial<F::Element>,
        budget: &Budget,
    ) -> Result<Polynomial<F::Element>, Stop> {
        let mut rest = self.terms(f)?;
        while self.reduce_once(&mut rest, budget)? {}
        self.divisors.truncate(self.basis.len());
        Ok(self.polynomial(&rest))
    }

    /// A minimal standard basis, monic, unless the divisions wander for too long with no corner in sight.
    pub(crate) fn standard_basis(
        &mut self,
        generators: &[Polynomial<F::Element>],
        budget: &Budget,
    ) -> Option<Outcome<Vec<Polynomial<F::Element>>>> {
        let end = self.complete(generators, budget).transpose()?;
        Some(Outcome::new(self.minimal_basis(), end, None))
    }

    /// Takes tasks by degree. One whose degree grows past the next waits its turn, so that no long
    /// division is carried through that a later element would have cut short.
    fn complete(
        &mut self,
        generators: &[Polynomial<F::Element>],
        budget: &Budget,
    ) -> Result<Option<Proof>, Stop> {
        let mut patience = PATIENCE[usize::from(self.ring.field().characteristic() > 0)];
        let mut agenda: BTreeMap<u64, Vec<Task<F::Element>>> = BTreeMap::new();
        for f in generators.iter().rev() {
            let terms = self.terms(f)?;
            if is_unit(&terms) {
                self.add_element(terms);
                return Ok(Some(Proof::by("the ideal holds a unit")));
            }
            agenda.entry(f.degree()).or_default().push(Task::Reduce(terms));
        }
        while let Some(mut entry) = agenda.first_entry() {
            let degree = *entry.key();
            let mut rest = match entry.get_mut().pop() {
                None => {
                    entry.remove();
                    continue;
                }
                Some(Task::Pair(pair)) if self.is_chained(pair) => continue,
                Some(Task::Pair(pair)) => self.s_polynomial(pair)?,
                Some(Task::Reduce(terms)) => terms,
            };
            while top_degree(&rest) <= degree && self.reduce_once(&mut rest, budget)? {
                patience = patience.saturating_sub(cost(self.ring.field(), &rest));
                if patience == 0 && self.corner == u64::MAX {
                    return Ok(None);
                }
            }
            if is_unit(&rest) {
                self.add_element(rest);
                return Ok(Some(Proof::by("the ideal holds a unit")));
            } else if top_degree(&rest) > degree {
                agenda.entry(top_degree(&rest)).or_default().push(Task::Reduce(rest));
            } else if let Some(leading) = rest.first() {
                budget.check_degree(leading.degree)?;
                tracing::debug!(degree = leading.degree, terms = rest.len(), "standard basis element");
                self.add_element(rest);
                self.find_corner(budget)?;
                self.new_pairs()
                    .for_each(|(degree, pair)| agenda.entry(degree).or_default().push(Task::Pair(pair)));
            }
        }
        Ok(Some(Proof::by("every pair has the weak normal form 0")))
    }

    /// The pairs of the last element, each with a bound on the degree of its S-polynomial.
    fn new_pairs(&self) -> impl Iterator<Item = (u64, [u32; 2])> {
        let new = self.basis.len() as u32 - 1;
        let pairs = self.partners(new, 0..new).into_iter().map(move |old| [old, new]);
        pairs.map(|pair| {
            let lcm = self.packing.lcm(self.leading(pair[0]), self.leading(pair[1]));
            let ecart = self.element(pair[0]).ecart.max(self.element(pair[1]).ecart);
            (self.packing.degree(&lcm, &self.ones) + ecart, pair)
        })
    }

    fn element(&self, index: u32) -> &Divisor<F::Element> {
        &self.divisors[self.basis[index as usize]]
    }

    fn add_divisor(&mut self, mut terms: Terms<F::Element>) {
        let field = self.ring.field();
        let inverse = field.inverse(&terms[0].coefficient).expect("a term is not 0");
        terms.iter_mut().for_each(|term| term.coefficient = field.mul(&term.coefficient, &inverse));
        let (mask, ecart) = (self.packing.mask(&terms[0].monomial), top_degree(&terms) - terms[0].degree);
        self.divisors.push(Divisor { terms, mask, ecart });
    }

    fn add_element(&mut self, terms: Terms<F::Element>) {
        self.masks.push(self.packing.mask(&terms[0].monomial));
        self.basis.push(self.divisors.len());
        self.add_divisor(terms);
    }

    /// In a local ordering, if the leading ideal has a finite colength c, the ideal holds every
    /// monomial of degree c. If the ordering compares total degrees first, it holds those of each
    /// degree that the leading ideal fills.
    fn find_corner(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (n, order) = (self.ones.len(), self.packing.order());
        let leading: Vec<_> =
            self.minimal().map(|k| Monomial::from_exponents(&self.packing.unpack(self.leading(k)))).collect();
        let powers: Vec<u64> =
            leading.iter().filter(|m| m.factors().len() == 1).map(Monomial::degree).collect();
        let top = powers.iter().sum::<u64>();
        if powers.len() == n && top < MAX_CORNER && order.is_local() {
            let counts = series_of_quotient(&integer_grading(&self.ones)?, leading, budget)?
                .coefficients(top as usize + 1);
            let corner = if order.prefers_low_degree() {
                counts.iter().position(Zero::is_zero)
            } else {
                counts.iter().sum::<BigInt>().to_usize()
            };
            self.corner = corner.map_or(self.corner, |corner| self.corner.min(corner as u64));
        }
        Ok(())
    }

    fn s_polynomial(&self, [old, new]: [u32; 2]) -> Result<Terms<F::Element>, Stop> {
        let field = self.ring.field();
        let monomial = self.packing.lcm(self.leading(old), self.leading(new));
        let degree = self.packing.degree(&monomial, &self.ones);
        let lcm = |sign| Term { monomial: monomial.clone(), degree, coefficient: field.integer(sign) };
        let mut half = self.cancel(vec![lcm(-1)], self.element(old))?;
        half.insert(0, lcm(1));
        self.cancel(half, self.element(new))
    }

    /// One step of Mora's division, if the leading monomial has a divisor.
    fn reduce_once(&mut self, rest: &mut Terms<F::Element>, budget: &Budget) -> Result<bool, Stop> {
        budget.check()?;
        let Some(leading) = rest.first() else { return Ok(false) };
        let absent = !self.packing.mask(&leading.monomial);
        let divides = |g: &Divisor<_>| {
            g.mask & absent == 0 && self.packing.divides(&g.terms[0].monomial, &leading.monomial)
        };
        let candidates = self.divisors.iter().enumerate().filter(|(_, g)| divides(g));
        let Some((best, g)) = candidates.min_by_key(|(_, g)| (g.ecart, g.terms.len())) else {
            return Ok(false);
        };
        // Below a corner there are only finitely many monomials, and plain division ends.
        if self.corner == u64::MAX && g.ecart > top_degree(rest) - leading.degree {
            self.add_divisor(rest.clone());
        }
        *rest = self.cancel(std::mem::take(rest), &self.divisors[best])?;
        Ok(true)
    }

    /// f less the multiple of g with the same leading term, without the terms beyond the corner.
    fn cancel(&self, f: Terms<F::Element>, g: &Divisor<F::Element>) -> Result<Terms<F::Element>, Stop> {
        let (field, packing) = (self.ring.field(), &self.packing);
        let (shift, factor) =
            (packing.quotient(&f[0].monomial, &g.terms[0].monomial), field.neg(&f[0].coefficient));
        let rise = f[0].degree - g.terms[0].degree;
        let mut difference = Vec::with_capacity(f.len() + g.terms.len());
        let mut rest = f.into_iter().skip(1).filter(|term| term.degree < self.corner).peekable();
        for term in g.terms[1..].iter().filter(|term| term.degree + rise < self.corner) {
            let monomial = packing.product(&term.monomial, &shift)?;
            let is_larger =
                |other: &Term<_>| packing.compare(&other.monomial, &monomial) == Ordering::Greater;
            difference.extend(std::iter::from_fn(|| rest.next_if(is_larger)));
            let same = rest.next_if(|other| other.monomial == monomial);
            let mut coefficient = same.map_or_else(|| field.zero(), |other| other.coefficient);
            field.add_product(&mut coefficient, &factor, &term.coefficient);
            if !field.is_zero(&coefficient) {
                difference.push(Term { monomial, degree: term.degree + rise, coefficient });
            }
        }
        difference.extend(rest);
        Ok(difference)
    }

    fn terms(&self, f: &Polynomial<F::Element>) -> Result<Terms<F::Element>, Stop> {
        let term = |(exponents, c): (&[u32], &F::Element)| {
            let degree = crate::weights::total_degree(exponents);
            Ok(Term { monomial: self.packing.pack(exponents)?, degree, coefficient: c.clone() })
        };
        let mut terms = f.terms().map(term).collect::<Result<Vec<_>, Stop>>()?;
        sort::by(&mut terms, |a, b| self.packing.compare(&b.monomial, &a.monomial));
        Ok(terms)
    }

    fn polynomial(&self, terms: &[Term<F::Element>]) -> Polynomial<F::Element> {
        self.ring.sum_of_terms(
            terms.iter().map(|term| (self.packing.unpack(&term.monomial), term.coefficient.clone())),
        )
    }

    /// No leading monomial divides a later one, so only later ones can make an element redundant.
    fn minimal(&self) -> impl Iterator<Item = u32> {
        let count = self.basis.len() as u32;
        (0..count).filter(move |&k| {
            (k + 1..count).all(|later| !self.packing.divides(self.leading(later), self.leading(k)))
        })
    }

    fn minimal_basis(&self) -> Vec<Polynomial<F::Element>> {
        self.minimal().map(|k| self.polynomial(&self.element(k).terms)).collect()
    }
}

impl<F: Field> LeadingMonomials for Mora<'_, F> {
    fn packing(&self) -> &Packing {
        &self.packing
    }

    fn leading(&self, element: u32) -> &[u64] {
        &self.element(element).terms[0].monomial
    }

    fn may_be_retired(&self, _: u32) -> bool {
        true
    }

    fn masks(&self) -> &[u64] {
        &self.masks
    }
}
