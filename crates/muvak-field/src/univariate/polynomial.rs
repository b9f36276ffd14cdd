//! The arithmetic of dense polynomials.

use muvak_budget::{Budget, Stop};

use crate::Field;

/// A dense polynomial in one variable, with its field.
#[derive(Clone, Debug, PartialEq)]
pub struct Univariate<F: Field> {
    field: F,
    coefficients: Vec<F::Element>,
}

impl<F: Field> Univariate<F> {
    /// The polynomial with these coefficients, from the constant term up.
    pub fn new(field: &F, mut coefficients: Vec<F::Element>) -> Self {
        coefficients
            .truncate(coefficients.iter().rposition(|c| !field.is_zero(c)).map_or(0, |last| last + 1));
        Self { field: field.clone(), coefficients }
    }

    pub(super) fn one(field: &F) -> Self {
        Self::new(field, vec![field.one()])
    }

    pub(super) fn field(&self) -> &F {
        &self.field
    }

    /// The coefficients from the constant term up, with no zero at the end.
    pub fn coefficients(&self) -> &[F::Element] {
        &self.coefficients
    }

    /// The degree, which is 0 for the polynomial 0.
    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// self + factor · other.
    #[must_use]
    pub fn add_multiple(&self, factor: &F::Element, other: &Self) -> Self {
        let (mut sum, length) = (self.coefficients.clone(), other.coefficients.len());
        sum.resize(sum.len().max(length), self.field.zero());
        self.field.add_multiple(&mut sum[..length], factor, &other.coefficients);
        Self::new(&self.field, sum)
    }

    /// The product.
    #[must_use]
    pub fn mul(&self, other: &Self) -> Self {
        let length = other.coefficients.len();
        let mut product = vec![self.field.zero(); self.coefficients.len() + length];
        for (k, c) in self.coefficients.iter().enumerate() {
            self.field.add_multiple(&mut product[k..k + length], c, &other.coefficients);
        }
        Self::new(&self.field, product)
    }

    /// The quotient and the remainder.
    ///
    /// # Panics
    /// If the divisor is 0.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let (field, degree) = (&self.field, divisor.degree());
        let inverse = divisor.coefficients.last().and_then(|c| field.inverse(c)).expect("a divisor is not 0");
        let mut rest = self.coefficients.clone();
        let mut quotient = vec![field.zero(); rest.len().saturating_sub(degree)];
        for k in (0..quotient.len()).rev() {
            quotient[k] = field.mul(&rest[k + degree], &inverse);
            field.add_multiple(&mut rest[k..=k + degree], &field.neg(&quotient[k]), &divisor.coefficients);
        }
        (Self::new(field, quotient), Self::new(field, rest))
    }

    pub(super) fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        let (quotient, rest) = self.div_rem(divisor);
        rest.is_zero().then_some(quotient)
    }

    /// The multiple that is monic, or 0.
    #[must_use]
    pub fn monic(&self) -> Self {
        self.over_leading_coefficient_of(self)
    }

    fn over_leading_coefficient_of(&self, other: &Self) -> Self {
        match other.coefficients.last().and_then(|c| self.field.inverse(c)) {
            Some(inverse) => Self::new(&self.field, Vec::new()).add_multiple(&inverse, self),
            None => self.clone(),
        }
    }

    pub(super) fn derivative(&self) -> Self {
        let terms = (0..).zip(&self.coefficients).skip(1);
        Self::new(&self.field, terms.map(|(k, c)| self.field.mul(c, &self.field.integer(k))).collect())
    }

    /// f(x + `shift`).
    pub(super) fn shifted(&self, shift: &F::Element) -> Self {
        let (one, linear) =
            (Self::one(&self.field), Self::new(&self.field, vec![shift.clone(), self.field.one()]));
        let zero = Self::new(&self.field, Vec::new());
        self.coefficients.iter().rev().fold(zero, |sum, c| sum.mul(&linear).add_multiple(c, &one))
    }

    /// The monic greatest common divisor.
    pub(super) fn gcd(&self, other: &Self, budget: &Budget) -> Result<Self, Stop> {
        let (mut a, mut b) = (self.monic(), other.monic());
        while !b.is_zero() {
            budget.check()?;
            let rest = a.div_rem(&b).1.monic();
            (a, b) = (b, rest);
        }
        Ok(a)
    }

    /// The inverse modulo `modulus`, if the two are coprime.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn inverse_modulo(&self, modulus: &Self, budget: &Budget) -> Result<Option<Self>, Stop> {
        // Each pair (r, s) has r ≡ s · self.
        let mut before = (modulus.clone(), Self::new(&self.field, Vec::new()));
        let mut last = (self.clone(), Self::one(&self.field));
        while !last.0.is_zero() {
            budget.check()?;
            last = (last.0.monic(), last.1.over_leading_coefficient_of(&last.0));
            let (quotient, rest) = before.0.div_rem(&last.0);
            let cofactor = before.1.add_multiple(&self.field.integer(-1), &quotient.mul(&last.1));
            (before, last) = (last, (rest, cofactor));
        }
        Ok((before.0 == Self::one(&self.field)).then_some(before.1))
    }
}
