//! Polynomial rings and their linear arithmetic.

use std::cmp::Ordering;
use std::sync::Arc;

use muvak_field::{CyclotomicField, Field};

use crate::Polynomial;
use crate::polynomial::{compare, descending};

/// A list of variables that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NameError {
    /// The name could not be read back from a printed polynomial.
    #[error("`{0}` cannot name a variable: use a letter or `_`, then letters, digits and `_`")]
    NotAnIdentifier(String),
    /// Two variables share the name.
    #[error("the variable `{0}` is listed twice")]
    Repeated(String),
}

/// The ring K[x₁, …, xₙ]. Clones are cheap.
///
/// Operations panic when handed a polynomial in another number of variables.
#[derive(Clone, Debug, PartialEq)]
pub struct PolynomialRing<F> {
    field: F,
    names: Arc<[String]>,
}

impl PolynomialRing<CyclotomicField> {
    /// The ring over Q with these variables.
    ///
    /// # Errors
    /// If a name is repeated, or is no identifier.
    pub fn rational(names: impl IntoIterator<Item = impl Into<String>>) -> Result<Self, NameError> {
        Self::new(CyclotomicField::rationals(), names)
    }
}

impl<F: Field> PolynomialRing<F> {
    /// The ring over `field` with these variables.
    ///
    /// # Errors
    /// If a name is repeated, or is no identifier.
    pub fn new(field: F, names: impl IntoIterator<Item = impl Into<String>>) -> Result<Self, NameError> {
        let names: Arc<[String]> = names.into_iter().map(Into::into).collect();
        let mut seen = hashbrown::HashSet::new();
        for name in names.iter() {
            if !crate::identifier::is_identifier(name) {
                return Err(NameError::NotAnIdentifier(name.clone()));
            }
            if !seen.insert(name) {
                return Err(NameError::Repeated(name.clone()));
            }
        }
        drop(seen);
        Ok(Self { field, names })
    }

    /// The ring whose variables are a letter with the numbers 1 to `count`.
    ///
    /// # Panics
    /// If `letter` is not a letter.
    pub fn numbered(field: F, letter: char, count: usize) -> Self {
        assert!(letter.is_alphabetic(), "a name starts with a letter");
        Self { field, names: (1..=count).map(|i| format!("{letter}{i}")).collect() }
    }

    /// The ring with the same variables over another field.
    pub fn over<G: Field>(&self, field: G) -> PolynomialRing<G> {
        PolynomialRing { field, names: self.names.clone() }
    }

    /// The field of coefficients.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The names of the variables.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.names.len()
    }

    /// 0.
    pub fn zero(&self) -> Polynomial<F::Element> {
        Polynomial::zero(self.variable_count())
    }

    /// 1.
    pub fn one(&self) -> Polynomial<F::Element> {
        self.constant(self.field.one())
    }

    /// A number, as a polynomial.
    pub fn constant(&self, value: F::Element) -> Polynomial<F::Element> {
        self.sum_of_terms([(vec![0; self.variable_count()], value)])
    }

    /// The variable with this index, from 0.
    ///
    /// # Panics
    /// If a variable is not one of the ring's.
    pub fn variable(&self, index: usize) -> Polynomial<F::Element> {
        let mut exponents = vec![0; self.variable_count()];
        exponents[index] = 1;
        self.monomial(&exponents)
    }

    /// The monomial with these exponents.
    ///
    /// # Panics
    /// If there is not one exponent for each variable.
    pub fn monomial(&self, exponents: &[u32]) -> Polynomial<F::Element> {
        self.sum_of_terms([(exponents, self.field.one())])
    }

    /// The sum of terms, given as exponents and coefficient, in any order and with repeats.
    ///
    /// # Panics
    /// If a term has not one exponent for each variable.
    pub fn sum_of_terms<M: AsRef<[u32]>>(
        &self,
        terms: impl IntoIterator<Item = (M, F::Element)>,
    ) -> Polynomial<F::Element> {
        let (monomials, coefficients): (Vec<M>, _) = terms.into_iter().map(|(m, c)| (m, Some(c))).unzip();
        self.sum(&monomials.iter().map(M::as_ref).collect::<Vec<_>>(), coefficients)
    }

    /// The part of [`sum_of_terms`](Self::sum_of_terms) that need not be compiled again for each caller.
    #[inline(never)]
    fn sum(&self, monomials: &[&[u32]], mut coefficients: Vec<Option<F::Element>>) -> Polynomial<F::Element> {
        let mut sum = self.zero();
        for run in descending(monomials).chunk_by(|a, b| a.1 == b.1) {
            let summands = run.iter().filter_map(|&(.., index)| coefficients[index].take());
            let total = summands.reduce(|total, c| self.field.add(&total, &c));
            if let Some(total) = total.filter(|total| !self.field.is_zero(total)) {
                assert_eq!(run[0].1.len(), self.variable_count(), "each variable has one exponent");
                sum.push(run[0].1.iter().copied(), total);
            }
        }
        sum
    }

    fn push(&self, f: &mut Polynomial<F::Element>, exponents: &[u32], coefficient: F::Element) {
        if !self.field.is_zero(&coefficient) {
            f.push(exponents.iter().copied(), coefficient);
        }
    }

    /// A polynomial over another field as one of this ring, unless a coefficient has no image.
    ///
    /// # Panics
    /// If a polynomial has another number of variables than the ring.
    pub fn convert<E: Clone>(
        &self,
        f: &Polynomial<E>,
        mut image: impl FnMut(&E) -> Option<F::Element>,
    ) -> Option<Polynomial<F::Element>> {
        assert_eq!(f.variable_count(), self.variable_count());
        let mut converted = self.zero();
        for (exponents, coefficient) in f.terms() {
            self.push(&mut converted, exponents, image(coefficient)?);
        }
        Some(converted)
    }

    /// f + g.
    ///
    /// # Panics
    /// If a polynomial has another number of variables than the ring.
    pub fn add(&self, f: &Polynomial<F::Element>, g: &Polynomial<F::Element>) -> Polynomial<F::Element> {
        self.add_multiple(f, &self.field.one(), g)
    }

    /// f − g.
    ///
    /// # Panics
    /// If a polynomial has another number of variables than the ring.
    pub fn sub(&self, f: &Polynomial<F::Element>, g: &Polynomial<F::Element>) -> Polynomial<F::Element> {
        self.add_multiple(f, &self.field.integer(-1), g)
    }

    /// factor · f.
    pub fn scale(&self, f: &Polynomial<F::Element>, factor: &F::Element) -> Polynomial<F::Element> {
        self.add_multiple(&self.zero(), factor, f)
    }

    /// f + factor · g.
    ///
    /// # Panics
    /// If a polynomial has another number of variables than the ring.
    pub fn add_multiple(
        &self,
        f: &Polynomial<F::Element>,
        factor: &F::Element,
        g: &Polynomial<F::Element>,
    ) -> Polynomial<F::Element> {
        assert_eq!([f.variable_count(), g.variable_count()], [self.variable_count(); 2]);
        let mut sum = self.zero();
        let mut rest = f.terms().peekable();
        for (exponents, coefficient) in g.terms() {
            while let Some((larger, c)) = rest.next_if(|(e, _)| compare(e, exponents) == Ordering::Greater) {
                sum.push(larger.iter().copied(), c.clone());
            }
            let mut total =
                rest.next_if(|(e, _)| *e == exponents).map_or_else(|| self.field.zero(), |(_, c)| c.clone());
            self.field.add_product(&mut total, factor, coefficient);
            self.push(&mut sum, exponents, total);
        }
        rest.for_each(|(exponents, c)| sum.push(exponents.iter().copied(), c.clone()));
        sum
    }

    /// The multiple of `f` that is shortest to write: see [`Field::normalizer`].
    pub fn normalize(&self, f: &Polynomial<F::Element>) -> Polynomial<F::Element> {
        self.scale(f, &self.field.normalizer(f.coefficients()))
    }

    /// The partial derivative by the variable with this index.
    ///
    /// # Panics
    /// If a variable is not one of the ring's.
    pub fn derivative(&self, f: &Polynomial<F::Element>, index: usize) -> Polynomial<F::Element> {
        self.sum_of_terms(f.terms().filter(|(exponents, _)| exponents[index] > 0).map(|(exponents, c)| {
            let mut lowered = exponents.to_vec();
            lowered[index] -= 1;
            (lowered, self.field.mul(c, &self.field.integer(exponents[index].into())))
        }))
    }

    /// The value of `f` at a point.
    ///
    /// # Panics
    /// If the point has not one coordinate for each variable.
    pub fn evaluate(&self, f: &Polynomial<F::Element>, point: &[F::Element]) -> F::Element {
        assert_eq!(point.len(), f.variable_count());
        let field = &self.field;
        f.terms().fold(field.zero(), |sum, (exponents, c)| {
            let powers =
                point.iter().zip(exponents).filter(|(_, e)| **e > 0).map(|(x, &e)| field.pow(x, e.into()));
            field.add(&sum, &powers.fold(c.clone(), |product, power| field.mul(&product, &power)))
        })
    }
}
