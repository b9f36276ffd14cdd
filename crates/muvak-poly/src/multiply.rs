//! Products and powers.

use std::hash::Hash;

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::Field;

use crate::polynomial::total_degree;
use crate::{Monomial, Polynomial, PolynomialRing};

/// Monomials as single integers, which add and compare as the monomials multiply and compare.
/// The total degree takes the top field, and the exponents follow.
#[derive(Clone, Copy)]
pub(crate) struct Packing {
    bits: usize,
    variables: usize,
}

impl Packing {
    /// A packing for monomials up to this degree, if 128 bits are enough.
    pub(crate) fn new(variables: usize, degree: u64) -> Option<Self> {
        let bits = (u64::BITS - degree.leading_zeros()).max(1) as usize;
        (bits <= 32 && bits * (variables + 1) <= 128).then_some(Self { bits, variables })
    }

    #[inline]
    pub(crate) fn pack(self, exponents: &[u32]) -> u128 {
        exponents.iter().fold(total_degree(exponents).into(), |key, &e| key << self.bits | u128::from(e))
    }

    /// What one more factor of this variable adds to a key, the degree's field aside.
    #[inline]
    pub(crate) fn unit(self, variable: usize) -> u128 {
        1 << (self.bits * (self.variables - 1 - variable))
    }

    #[inline]
    pub(crate) fn exponent(self, key: u128, variable: usize) -> u32 {
        (key >> (self.bits * (self.variables - 1 - variable))) as u32 & (u32::MAX >> (32 - self.bits))
    }

    /// The polynomial with these terms, which are distinct and non-zero.
    pub(crate) fn unpack<E: Clone>(self, mut terms: Vec<(u128, E)>) -> Polynomial<E> {
        terms.sort_unstable_by_key(|&(key, _)| std::cmp::Reverse(key));
        let mut f = Polynomial::zero(self.variables);
        terms.into_iter().for_each(|(key, c)| f.push((0..self.variables).map(|i| self.exponent(key, i)), c));
        f
    }
}

impl<F: Field> PolynomialRing<F> {
    /// f · g.
    ///
    /// # Panics
    /// If the degree reaches 2^32. [`mul_within`](Self::mul_within) returns that as an error.
    pub fn mul(&self, f: &Polynomial<F::Element>, g: &Polynomial<F::Element>) -> Polynomial<F::Element> {
        self.mul_within(f, g, &Budget::unlimited()).expect("the degree is below 2^32")
    }

    /// f · g, within a budget.
    ///
    /// # Errors
    /// If the budget runs out, or the degree reaches 2^32.
    ///
    /// # Panics
    /// If a polynomial has another number of variables than the ring.
    pub fn mul_within(
        &self,
        f: &Polynomial<F::Element>,
        g: &Polynomial<F::Element>,
        budget: &Budget,
    ) -> Result<Polynomial<F::Element>, Stop> {
        assert_eq!([f.variable_count(), g.variable_count()], [self.variable_count(); 2]);
        let degree = f.degree() + g.degree();
        if degree > u32::MAX.into() {
            return Err(Stop::Overflow);
        }
        let (short, long) = if f.term_count() <= g.term_count() { (f, g) } else { (g, f) };
        if short.term_count() == 1 {
            return Ok(self.mul_by_term(long, short.exponents(0), &short.coefficients()[0]));
        }
        Ok(match Packing::new(self.variable_count(), degree) {
            Some(packing) => {
                packing.unpack(self.products(short, long, |e| packing.pack(e), |a, b| a + b, budget)?)
            }
            None => {
                let add =
                    |a: &&[u32], b: &&[u32]| -> Vec<u32> { a.iter().zip(*b).map(|(x, y)| x + y).collect() };
                self.sum_of_terms(self.products(short, long, |e| e, add, budget)?)
            }
        })
    }

    fn mul_by_term(
        &self,
        f: &Polynomial<F::Element>,
        shift: &[u32],
        factor: &F::Element,
    ) -> Polynomial<F::Element> {
        let mut product = self.zero();
        for (exponents, c) in f.terms() {
            product.push(exponents.iter().zip(shift).map(|(a, b)| a + b), self.field().mul(c, factor));
        }
        product
    }

    /// The non-zero terms of f · g, in no order, with monomials represented as `key` and `add` say.
    fn products<'a, K, M: Hash + Eq>(
        &self,
        f: &'a Polynomial<F::Element>,
        g: &'a Polynomial<F::Element>,
        key: impl Fn(&'a [u32]) -> K,
        add: impl Fn(&K, &K) -> M,
        budget: &Budget,
    ) -> Result<Vec<(M, F::Element)>, Stop> {
        let field = self.field();
        let keys: Vec<K> = g.terms().map(|(exponents, _)| key(exponents)).collect();
        let mut sums = HashMap::with_capacity(2 * g.term_count());
        for (exponents, a) in f.terms() {
            if g.term_count() > 32 {
                budget.check()?;
            }
            let left = key(exponents);
            for (right, b) in keys.iter().zip(g.coefficients()) {
                field.add_product(sums.entry(add(&left, right)).or_insert_with(|| field.zero()), a, b);
            }
        }
        Ok(sums.into_iter().filter(|(_, c)| !field.is_zero(c)).collect())
    }

    /// The value of a monomial at the polynomials `factors`.
    ///
    /// # Errors
    /// If the budget runs out, or the degree reaches 2^32.
    ///
    /// # Panics
    /// If a variable of the monomial has no factor, or a factor is of another ring.
    pub fn product(
        &self,
        monomial: &Monomial,
        factors: &[Polynomial<F::Element>],
        budget: &Budget,
    ) -> Result<Polynomial<F::Element>, Stop> {
        let mut all =
            monomial.factors().flat_map(|(j, exponent)| std::iter::repeat_n(&factors[j], exponent as usize));
        all.try_fold(self.one(), |product, f| {
            budget.check().and_then(|()| self.mul_within(&product, f, budget))
        })
    }

    /// f to the power `exponent`.
    ///
    /// # Errors
    /// If the budget runs out, or the degree reaches 2^32.
    pub fn pow(
        &self,
        f: &Polynomial<F::Element>,
        exponent: u32,
        budget: &Budget,
    ) -> Result<Polynomial<F::Element>, Stop> {
        let mut power = self.one();
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = self.mul_within(&power, &power, budget)?;
            if exponent >> bit & 1 == 1 {
                power = self.mul_within(&power, f, budget)?;
            }
        }
        Ok(power)
    }
}
