//! Subduction: cancelling terms, from the largest down, by products of basis elements.

use std::collections::BinaryHeap;

use hashbrown::HashMap;
use muvak_budget::Stop;
use muvak_field::Field;
use muvak_groebner::packed::{Packing, Words};
use muvak_groebner::toric::{MonomialAlgebra, Relation};
use muvak_poly::Polynomial;

use super::products::{InternedTerms, Meter, ProductCache, Sum};
use super::quotient::{Polynomials, WeightedQuotient};

/// Products are forgotten once they hold so many terms.
const MAX_TERMS: usize = 1 << 22;

/// What is subduced.
pub(super) enum Dividend<'a, E> {
    Element(&'a Polynomial<E>),
    /// An element whose leading term is to stay.
    Tail(&'a Polynomial<E>),
    /// The difference of the two products in which the leading terms cancel.
    Relation(&'a Relation),
}

/// The basis, with what subductions by it can share.
pub(super) struct GrowingBasis<'a, F: Field> {
    ambient: &'a WeightedQuotient<F>,
    elements: Polynomials<F>,
    products: ProductCache<'a, F>,
    /// The product chosen to cancel each monomial.
    pivots: HashMap<u32, InternedTerms<F::Element>>,
    /// The dividend's coefficients, and its monomials with keys that put the largest on top.
    rest: Sum<F::Element>,
    queue: BinaryHeap<(Words, u32)>,
    /// The terms that could not be cancelled.
    remainder: Vec<(u32, F::Element)>,
}

impl<'a, F: Field> GrowingBasis<'a, F> {
    pub(super) fn new(ambient: &'a WeightedQuotient<F>) -> Self {
        Self::with(ambient, Vec::new(), Packing::new(ambient.quotient.order()))
    }

    fn with(ambient: &'a WeightedQuotient<F>, elements: Polynomials<F>, packing: Packing) -> Self {
        let (products, pivots) = (ProductCache::new(&ambient.quotient, packing), HashMap::new());
        Self {
            ambient,
            elements,
            products,
            pivots,
            rest: Sum::new(),
            queue: BinaryHeap::new(),
            remainder: Vec::new(),
        }
    }

    fn start_afresh(&mut self, packing: Packing) {
        *self = Self::with(self.ambient, std::mem::take(&mut self.elements), packing);
    }

    pub(super) fn len(&self) -> usize {
        self.elements.len()
    }

    pub(super) fn push(&mut self, element: Polynomial<F::Element>) {
        self.elements.push(element);
    }

    pub(super) fn into_elements(self) -> Polynomials<F> {
        self.elements
    }

    /// Subduces all but the leading term of each element from `first` on.
    pub(super) fn subduce_tails(
        &mut self,
        first: usize,
        leading: &MonomialAlgebra,
        degree: u64,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        for k in first..self.len() {
            self.elements[k] =
                self.remainder(Dividend::Tail(&self.elements[k].clone()), leading, degree, meter)?;
            self.products.forget(k);
        }
        Ok(())
    }

    /// A multiple of the remainder, in which no monomial up to `degree` lies in `leading`.
    pub(super) fn remainder(
        &mut self,
        dividend: Dividend<F::Element>,
        leading: &MonomialAlgebra,
        degree: u64,
        meter: &mut Meter,
    ) -> Result<Polynomial<F::Element>, Stop> {
        if self.products.size > MAX_TERMS {
            self.start_afresh(self.products.packing.clone());
        }
        loop {
            match self.load(&dividend, meter).and_then(|()| self.subduce(leading, degree, meter)) {
                Err(Stop::Overflow) => self.start_afresh(self.products.packing.widened()?),
                result => return result,
            }
        }
    }

    fn load(&mut self, dividend: &Dividend<F::Element>, meter: &mut Meter) -> Result<(), Stop> {
        let one = self.field().one();
        match dividend {
            Dividend::Element(f) => {
                let terms = self.products.terms(f)?;
                self.add(&one, &terms);
            }
            Dividend::Tail(f) => {
                let terms = self.products.terms(f)?;
                self.remainder.push(terms[0].clone());
                self.add(&one, &terms[1..]);
            }
            Dividend::Relation(Relation { left, right, .. }) => {
                let left = self.products.get(left, &self.elements, meter)?;
                let right = right
                    .as_ref()
                    .map(|right| self.products.get(right, &self.elements, meter))
                    .transpose()?;
                // In a quotient the common leading monomial may vanish. Then `right` is a relation by itself.
                match (left.split_first(), right) {
                    (Some(((monomial, c), tail)), Some(right))
                        if right.first().is_some_and(|term| term.0 == *monomial) =>
                    {
                        self.add(&one, tail);
                        self.cancel(c, &right);
                    }
                    _ => self.add(&one, &left),
                }
            }
        }
        Ok(())
    }

    fn subduce(
        &mut self,
        leading: &MonomialAlgebra,
        degree: u64,
        meter: &mut Meter,
    ) -> Result<Polynomial<F::Element>, Stop> {
        let mut steps = 0;
        while let Some((_, monomial)) = self.queue.pop() {
            let field = self.field();
            let Some(c) = self.rest.entry(monomial).take().filter(|c| !field.is_zero(c)) else { continue };
            match self.pivot(monomial, leading, degree, meter)? {
                Some(pivot) => {
                    meter.spend(pivot.len())?;
                    self.cancel(&c, &pivot);
                    steps += 1;
                }
                None => self.remainder.push((monomial, c)),
            }
        }
        tracing::trace!(degree, steps, terms_left = self.remainder.len(), "subduction");
        let remainder = std::mem::take(&mut self.remainder);
        Ok(self.products.polynomial(&remainder))
    }

    /// A product of elements with this leading monomial.
    fn pivot(
        &mut self,
        monomial: u32,
        leading: &MonomialAlgebra,
        degree: u64,
        meter: &mut Meter,
    ) -> Result<Option<InternedTerms<F::Element>>, Stop> {
        if let Some(pivot) = self.pivots.get(&monomial) {
            return Ok(Some(pivot.clone()));
        }
        meter.spend(16)?;
        let (packing, words) = (&self.products.packing, self.products.monomials.get(monomial));
        let is_within = packing.degree(words, &self.ambient.weights) <= degree;
        let Some(exponents) =
            is_within.then(|| leading.factor(&packing.unpack(words), meter.budget)).transpose()?.flatten()
        else {
            return Ok(None);
        };
        let pivot = self.products.get(&exponents, &self.elements, meter)?;
        debug_assert_eq!(pivot[0].0, monomial, "leading monomials multiply");
        self.pivots.insert(monomial, pivot.clone());
        Ok(Some(pivot))
    }

    /// Subtracts the tail of the multiple of `pivot` with leading coefficient `c`. Over Q the
    /// dividend is scaled first if need be, so that the inner loop meets no fraction.
    fn cancel(&mut self, c: &F::Element, pivot: &[(u32, F::Element)]) {
        let field = self.field();
        let mut factor = field.neg(c);
        if !field.is_one(&pivot[0].1) {
            factor = field.div(&factor, &pivot[0].1).expect("a leading coefficient is not 0");
            let scale = field.normalizer(&[field.one(), factor.clone()]);
            if !field.is_one(&scale) {
                let stretch = |c: &mut F::Element| *c = field.mul(c, &scale);
                self.queue
                    .iter()
                    .for_each(|&(_, monomial)| self.rest.entry(monomial).iter_mut().for_each(stretch));
                self.remainder.iter_mut().map(|(_, c)| c).chain([&mut factor]).for_each(stretch);
            }
        }
        self.add(&factor, &pivot[1..]);
    }

    fn add(&mut self, factor: &F::Element, terms: &[(u32, F::Element)]) {
        let field = self.field();
        for (monomial, c) in terms {
            let coefficient = self.rest.entry(*monomial).get_or_insert_with(|| {
                self.queue
                    .push((self.products.packing.key(self.products.monomials.get(*monomial)), *monomial));
                field.zero()
            });
            field.add_product(coefficient, factor, c);
        }
    }

    fn field(&self) -> &'a F {
        self.ambient.quotient.ring().field()
    }
}
