//! Polynomials and numbers as text.

mod constants;
mod evaluate;
mod parser;
mod print;
mod tokens;

use std::ops::Range;

use muvak_field::Field;
use num_rational::BigRational;

use crate::{Polynomial, PolynomialRing};
pub(crate) use tokens::is_identifier;

/// Text that is not a polynomial, with the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message} (at offset {})", span.start)]
#[non_exhaustive]
pub struct ParseError {
    /// The bytes of the text that are at fault.
    pub span: Range<usize>,
    /// What is wrong with them.
    pub message: String,
}

impl ParseError {
    fn new(span: &Range<usize>, message: impl Into<String>) -> Self {
        Self { span: span.clone(), message: message.into() }
    }
}

/// A polynomial or a number that has been read, but not yet computed in any field.
///
/// The syntax has `+ - * / ^` (or `**`), parentheses, integers and exact decimals, `E(n)` for
/// exp(2πi/n), `I`, `sqrt` of a rational, and `cos` and `sin` of a rational multiple of `pi`.
/// A variable named `I` or `pi` hides that constant.
#[derive(Clone, Debug)]
pub struct Expression {
    span: Range<usize>,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    Rational(BigRational),
    Variable(usize),
    Pi,
    /// exp(2πi·q).
    Turn(BigRational),
    /// cos(2π·q).
    Cosine(BigRational),
    /// A rational times the square root of a product of distinct primes, negated if the flag is set.
    Root(BigRational, Vec<u64>, bool),
    /// The flag marks what is subtracted.
    Sum(Vec<(bool, Expression)>),
    /// The flag marks what is divided by.
    Product(Vec<(bool, Expression)>),
    Power(Box<Expression>, i64),
}

impl Expression {
    /// Parentheses, signs and powers nest at most this deep.
    pub const MAX_NESTING: usize = 200;
    /// The largest exponent, and the largest total degree of a polynomial that is read.
    pub const MAX_DEGREE: u32 = 100_000;
    /// The largest number of bits in a number that is read.
    pub const MAX_BITS: u64 = 100_000;
    /// The most products of terms that expanding one expression may take.
    pub const MAX_PRODUCTS: u64 = 4_000_000;

    /// Reads `text`, in which the names in `variables` may occur.
    pub fn parse(text: &str, variables: &[String]) -> Result<Self, ParseError> {
        parser::parse(text, variables)
    }

    /// An n for which all constants lie in Q(E(n)). It saturates at `u64::MAX`.
    pub fn conductor(&self) -> u64 {
        constants::conductor(self)
    }

    /// The value in `ring`, which has the variables that the text was read with.
    pub fn evaluate<F: Field>(&self, ring: &PolynomialRing<F>) -> Result<Polynomial<F::Element>, ParseError> {
        evaluate::evaluate(self, ring)
    }

    /// The value in `field` of an expression that was read without variables.
    pub fn evaluate_number<F: Field>(&self, field: &F) -> Result<F::Element, ParseError> {
        let constant = self.evaluate(&PolynomialRing::numbered(field.clone(), 'x', 0))?;
        Ok(constant.coefficients().first().cloned().unwrap_or_else(|| field.zero()))
    }
}

impl<F: Field> PolynomialRing<F> {
    /// Reads a polynomial in the syntax of [`Expression`].
    pub fn parse(&self, text: &str) -> Result<Polynomial<F::Element>, ParseError> {
        Expression::parse(text, self.names())?.evaluate(self)
    }

    /// Reads several polynomials.
    pub fn parse_all(
        &self,
        texts: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Vec<Polynomial<F::Element>>, ParseError> {
        texts.into_iter().map(|text| self.parse(text.as_ref())).collect()
    }
}
