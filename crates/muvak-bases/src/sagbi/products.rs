//! Products of basis elements, with their monomials interned.

use std::rc::Rc;

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_groebner::StandardBasis;
use muvak_groebner::packed::{Packing, Table, Words};
use muvak_poly::{Monomial, Polynomial};

/// Counts operations on terms, to poll the budget and to end an attempt at the same point on every run.
pub(super) struct Meter<'a> {
    pub(super) budget: &'a Budget,
    pub(super) work: u64,
    /// The work at which to give up with [`Stop::Degree`].
    pub(super) allowance: Option<u64>,
}

impl<'a> Meter<'a> {
    pub(super) fn new(budget: &'a Budget) -> Self {
        Self { budget, work: 0, allowance: None }
    }

    pub(super) fn check(&self) -> Result<(), Stop> {
        self.budget.check()?;
        if self.allowance.is_some_and(|allowance| self.work > allowance) { Err(Stop::Degree) } else { Ok(()) }
    }

    #[inline]
    pub(super) fn spend(&mut self, terms: usize) -> Result<(), Stop> {
        let before = self.work;
        self.work += terms as u64;
        if before >> 9 == self.work >> 9 { Ok(()) } else { self.check() }
    }
}

/// A polynomial whose monomials are indices into a table. The leading term is first, the rest in no order.
pub(super) type InternedTerms<E> = Rc<[(u32, E)]>;

/// A polynomial being summed, as a coefficient for each monomial of a table.
pub(super) struct Sum<E>(Vec<Option<E>>);

impl<E> Sum<E> {
    pub(super) fn new() -> Self {
        Self(Vec::new())
    }

    /// The place of a monomial's coefficient, which is `None` until it is first met.
    #[inline]
    pub(super) fn entry(&mut self, monomial: u32) -> &mut Option<E> {
        if monomial as usize >= self.0.len() {
            self.0.resize_with(monomial as usize + 1024, || None);
        }
        &mut self.0[monomial as usize]
    }
}

/// The products computed so far, in normal form. After an error it must be dropped.
pub(super) struct ProductCache<'a, F: Field> {
    quotient: &'a StandardBasis<F>,
    pub(super) packing: Packing,
    pub(super) monomials: Table,
    known: HashMap<Monomial, InternedTerms<F::Element>>,
    /// The number of terms held.
    pub(super) size: usize,
    sum: Sum<F::Element>,
}

impl<'a, F: Field> ProductCache<'a, F> {
    pub(super) fn new(quotient: &'a StandardBasis<F>, packing: Packing) -> Self {
        Self {
            quotient,
            monomials: Table::new(&packing),
            packing,
            known: HashMap::new(),
            size: 0,
            sum: Sum::new(),
        }
    }

    /// A multiple of the product of `elements` with these exponents. Over Q it has integer coefficients.
    pub(super) fn get(
        &mut self,
        exponents: &Monomial,
        elements: &[Polynomial<F::Element>],
        meter: &mut Meter,
    ) -> Result<InternedTerms<F::Element>, Stop> {
        // Factors are taken off until a known product is left: the shortest first, since the last
        // multiplication has the longest other factor.
        let (mut rest, mut chain) = (exponents.clone(), Vec::new());
        let mut product = loop {
            if let Some(product) = self.known.get(&rest) {
                break product.clone();
            }
            let Some((j, e)) = rest.factors().min_by_key(|&(j, _)| elements[j].term_count()) else {
                break self.terms(&self.quotient.ring().one())?;
            };
            if rest.degree() == 1 {
                let element = self.terms(&elements[j])?;
                break self.remember(rest, element);
            }
            meter.spend(1)?;
            // Powers of a monomial are built by halves.
            let taken = if elements[j].term_count() == 1 { e.div_ceil(2) } else { 1 };
            let smaller = rest.with_exponent(j, e - taken);
            chain.push((std::mem::replace(&mut rest, smaller), Monomial::default().with_exponent(j, taken)));
        };
        for (exponents, factor) in chain.into_iter().rev() {
            let factor = self.get(&factor, elements, meter)?;
            let next = self.multiply(&factor, &product, meter)?;
            product = self.remember(exponents, next);
        }
        Ok(product)
    }

    fn remember(
        &mut self,
        exponents: Monomial,
        product: InternedTerms<F::Element>,
    ) -> InternedTerms<F::Element> {
        self.size += product.len();
        self.known.insert(exponents, product.clone());
        product
    }

    /// Forgets an element that has been replaced. Its products stay valid: they lie in the algebra,
    /// and have the same leading monomials.
    pub(super) fn forget(&mut self, element: usize) {
        self.known.remove(&Monomial::default().with_exponent(element, 1));
    }

    fn multiply(
        &mut self,
        f: &InternedTerms<F::Element>,
        g: &InternedTerms<F::Element>,
        meter: &mut Meter,
    ) -> Result<InternedTerms<F::Element>, Stop> {
        let field = self.quotient.ring().field();
        let right: Vec<u64> =
            g.iter().flat_map(|&(monomial, _)| self.monomials.get(monomial)).copied().collect();
        let mut met = Vec::with_capacity(2 * g.len());
        for (monomial, a) in f.iter() {
            meter.spend(g.len())?;
            let left = Words::from_slice(self.monomials.get(*monomial));
            for (right, (_, b)) in right.chunks_exact(left.len()).zip(g.iter()) {
                let product = self.monomials.insert_product(&self.packing, &left, right)?;
                let coefficient = self.sum.entry(product).get_or_insert_with(|| {
                    met.push(product);
                    field.zero()
                });
                field.add_product(coefficient, a, b);
            }
        }
        let terms = met.into_iter().filter_map(|monomial| Some((monomial, self.sum.entry(monomial).take()?)));
        let product: InternedTerms<_> = terms.filter(|(_, c)| !field.is_zero(c)).collect();
        if self.quotient.elements().is_empty() {
            return Ok(product);
        }
        self.terms(&self.quotient.normal_form(&self.polynomial(&product), meter.budget)?)
    }

    /// The terms of a multiple of `f` whose coefficients are short.
    pub(super) fn terms(&mut self, f: &Polynomial<F::Element>) -> Result<InternedTerms<F::Element>, Stop> {
        self.packing.fits()?;
        let field = self.quotient.ring().field();
        let intern = |(exponents, _)| self.monomials.insert(&self.packing.pack(exponents)?);
        let mut monomials = f.terms().map(intern).collect::<Result<Vec<_>, _>>()?;
        let mut coefficients = f.coefficients().to_vec();
        let words = |k: usize| self.monomials.get(monomials[k]);
        if let Some(leading) = (0..monomials.len()).max_by(|&a, &b| self.packing.compare(words(a), words(b)))
        {
            monomials.swap(0, leading);
            coefficients.swap(0, leading);
        }
        let scale = field.normalizer(&coefficients);
        Ok(monomials.into_iter().zip(coefficients.iter().map(|c| field.mul(c, &scale))).collect())
    }

    pub(super) fn polynomial(&self, terms: &[(u32, F::Element)]) -> Polynomial<F::Element> {
        let term = |(monomial, c): &(u32, F::Element)| {
            (self.packing.unpack(self.monomials.get(*monomial)), c.clone())
        };
        self.quotient.ring().sum_of_terms(terms.iter().map(term))
    }
}
