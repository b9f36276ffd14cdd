//! The data of a polynomial, and what can be done with it without a field.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use muvak_field::Cyclotomic;
use muvak_field::modular::{Height, Reduction};

use crate::Monomial;
use crate::packed::PackedExponents;

/// With no more variables than this, packing gains nothing.
const FEW_VARIABLES: usize = 32;

/// A polynomial with coefficients of type `E`.
///
/// Its terms are non-zero and stored from the largest down, by total degree and then
/// lexicographically. That order is for storage and printing only.
#[derive(Clone, Debug)]
pub struct Polynomial<E> {
    variables: usize,
    /// For each term, one for each variable, unless they are `packed`.
    exponents: Vec<u32>,
    packed: Option<Box<PackedExponents>>,
    coefficients: Vec<E>,
}

impl<E> Polynomial<E> {
    fn all_exponents(&self) -> Cow<'_, [u32]> {
        self.packed
            .as_ref()
            .map_or(Cow::Borrowed(&self.exponents), |packed| packed.unpack(self.variables).into())
    }
}

impl<E: PartialEq> PartialEq for Polynomial<E> {
    fn eq(&self, other: &Self) -> bool {
        self.variables == other.variables
            && self.coefficients == other.coefficients
            && self.all_exponents() == other.all_exponents()
    }
}

impl<E: Eq> Eq for Polynomial<E> {}

impl<E: Hash> Hash for Polynomial<E> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.variables, self.all_exponents(), &self.coefficients).hash(state);
    }
}

pub(crate) fn total_degree(exponents: &[u32]) -> u64 {
    exponents.iter().map(|&e| u64::from(e)).sum()
}

/// The order of storage.
pub(crate) fn compare(a: &[u32], b: &[u32]) -> Ordering {
    total_degree(a).cmp(&total_degree(b)).then_with(|| a.cmp(b))
}

/// The monomials in the order of storage, each between its total degree and its index.
pub(crate) fn descending<'a>(monomials: &[&'a [u32]]) -> Vec<(u64, &'a [u32], usize)> {
    let mut keyed: Vec<_> = monomials.iter().enumerate().map(|(k, &m)| (total_degree(m), m, k)).collect();
    keyed.sort_by(|a, b| (b.0, b.1).cmp(&(a.0, a.1)));
    keyed
}

impl<E: Clone> Polynomial<E> {
    /// The polynomial 0 in this many variables.
    pub fn zero(variables: usize) -> Self {
        Self { variables, exponents: Vec::new(), packed: None, coefficients: Vec::new() }
    }

    /// Appends a non-zero term that is smaller than all others.
    pub(crate) fn push(&mut self, exponents: impl IntoIterator<Item = u32>, coefficient: E) {
        self.exponents.extend(exponents);
        self.coefficients.push(coefficient);
        debug_assert_eq!(self.exponents.len(), self.variables * self.coefficients.len());
    }

    /// The number of variables of its ring.
    pub fn variable_count(&self) -> usize {
        self.variables
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        self.coefficients.len()
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether this is a number, 0 included.
    pub fn is_constant(&self) -> bool {
        self.degree() == 0
    }

    /// The exponents of term `index`.
    #[inline]
    pub fn exponents(&self, index: usize) -> &[u32] {
        &self.flat_exponents()[index * self.variables..][..self.variables]
    }

    #[inline]
    fn flat_exponents(&self) -> &[u32] {
        self.packed.as_ref().map_or(&self.exponents, |packed| packed.cached(self.variables))
    }

    /// The coefficients, in the order of the terms.
    pub fn coefficients(&self) -> &[E] {
        &self.coefficients
    }

    /// The terms, as exponents and coefficient.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[u32], &E)> + DoubleEndedIterator + Clone {
        let (flat, count) = (self.flat_exponents(), self.variables);
        self.coefficients.iter().enumerate().map(move |(index, c)| (&flat[index * count..][..count], c))
    }

    /// The same polynomial in less memory, if it has many variables and few in each term.
    ///
    /// The gain is lost once its exponents are asked for as slices, as arithmetic does.
    /// [`sparse_terms`](Self::sparse_terms) and [`unpacked`](Self::unpacked) keep it, and so does printing.
    #[must_use]
    pub fn packed(mut self) -> Self {
        if self.variables > FEW_VARIABLES && self.packed.is_none() {
            self.packed = Some(Box::new(PackedExponents::new(self.terms().map(|(exponents, _)| exponents))));
            self.exponents = Vec::new();
            self.coefficients.shrink_to_fit();
        }
        self
    }

    /// Itself or, if it is [`packed`](Self::packed), a copy that is not.
    pub fn unpacked(&self) -> Cow<'_, Self> {
        let Self { variables, coefficients, .. } = self;
        match self.all_exponents() {
            Cow::Borrowed(_) => Cow::Borrowed(self),
            Cow::Owned(exponents) => Cow::Owned(Self {
                variables: *variables,
                exponents,
                packed: None,
                coefficients: coefficients.clone(),
            }),
        }
    }

    /// The terms, as monomial and coefficient.
    pub fn sparse_terms(
        &self,
    ) -> impl ExactSizeIterator<Item = (Monomial, &E)> + DoubleEndedIterator + Clone {
        let monomial = |index: usize| match &self.packed {
            Some(packed) => {
                Monomial::from_factors(packed.factors(index).iter().map(|&(j, e)| (j as usize, e)))
            }
            None => Monomial::from_exponents(self.exponents(index)),
        };
        self.coefficients.iter().enumerate().map(move |(index, c)| (monomial(index), c))
    }

    /// The coefficient of a monomial, if it occurs.
    pub fn coefficient(&self, exponents: &[u32]) -> Option<&E> {
        let (mut low, mut high) = (0, self.term_count());
        while low < high {
            let middle = low.midpoint(high);
            match compare(self.exponents(middle), exponents) {
                Ordering::Equal => return Some(&self.coefficients[middle]),
                Ordering::Greater => low = middle + 1,
                Ordering::Less => high = middle,
            }
        }
        None
    }

    /// The total degree, which is 0 for the polynomial 0.
    pub fn degree(&self) -> u64 {
        if self.is_zero() { 0 } else { self.degree_of_term(0) }
    }

    /// Whether all terms have the same total degree.
    pub fn is_homogeneous(&self) -> bool {
        self.is_zero() || self.degree_of_term(self.term_count() - 1) == self.degree_of_term(0)
    }

    fn degree_of_term(&self, index: usize) -> u64 {
        match &self.packed {
            Some(packed) => packed.factors(index).iter().map(|&(_, e)| u64::from(e)).sum(),
            None => total_degree(self.exponents(index)),
        }
    }

    /// The sum of the terms whose exponents pass the test.
    #[must_use]
    pub fn filter_terms(&self, mut keep: impl FnMut(&[u32]) -> bool) -> Self {
        let mut part = Self::zero(self.variables);
        self.terms().filter(|(e, _)| keep(e)).for_each(|(e, c)| part.push(e.iter().copied(), c.clone()));
        part
    }

    /// The same polynomial with `before` new variables in front of its own and `after` behind them.
    #[must_use]
    pub fn pad(&self, before: usize, after: usize) -> Self {
        let mut padded = Self::zero(before + self.variables + after);
        let zeros = |count| std::iter::repeat_n(0, count);
        for (exponents, c) in self.terms() {
            padded.push(zeros(before).chain(exponents.iter().copied()).chain(zeros(after)), c.clone());
        }
        padded
    }
}

impl Polynomial<Cyclotomic> {
    /// The image modulo a prime, unless the prime divides a denominator.
    pub fn reduce(&self, reduction: &Reduction) -> Option<Polynomial<u32>> {
        let mut image = Polynomial::zero(self.variables);
        for (exponents, c) in self.terms() {
            match reduction.apply(c)? {
                0 => {}
                c => image.push(exponents.iter().copied(), c),
            }
        }
        Some(image)
    }

    /// A bound on the size of the coefficients.
    pub fn height(&self) -> Height {
        Height::of(&self.coefficients)
    }
}
