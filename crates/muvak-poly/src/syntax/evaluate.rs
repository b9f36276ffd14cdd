//! The value of an expression in a polynomial ring, within the limits on what is read.

use muvak_field::{Field, View};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::constants;
use super::expression::{Expression, Kind, ParseError};
use crate::{Polynomial, PolynomialRing};

type Value<F> = Result<Polynomial<<F as Field>::Element>, ParseError>;

/// A product of two numbers with more words than this counts toward the limit on products.
const LONG_NUMBER: u64 = 64;

struct Evaluator<'a, F> {
    ring: &'a PolynomialRing<F>,
    products: u64,
}

pub(super) fn evaluate<F: Field>(expression: &Expression, ring: &PolynomialRing<F>) -> Value<F> {
    Evaluator { ring, products: 0 }.value(expression)
}

impl<F: Field> Evaluator<'_, F> {
    fn value(&mut self, expression: &Expression) -> Value<F> {
        let (ring, field) = (self.ring, self.ring.field());
        let error = |message: &str| ParseError::new(&expression.span, message);
        let number = |value: Option<F::Element>| {
            value
                .map(|c| ring.constant(c))
                .ok_or_else(|| error(&format!("this number does not lie in {field}")))
        };
        match &expression.kind {
            Kind::Variable(index) if *index < ring.variable_count() => Ok(ring.variable(*index)),
            Kind::Variable(_) => Err(error("this variable is not in the ring")),
            Kind::Pi => Err(error("`pi` can stand only in the angle of `cos`, `sin` or `exp`")),
            Kind::Rational(q) => number(rational(field, q)),
            Kind::Turn(q) => number(turn(field, q)),
            Kind::Cosine(q) => number(cosine(field, q)),
            Kind::Root(outside, primes, negative) => number(root(field, outside, primes, *negative)),
            Kind::Period { n, d } => number(period(field, *n, *d)),
            Kind::Sum(parts) => self.sum(parts),
            Kind::Product(parts) => self.product(parts, expression),
            Kind::Power(base, exponent) => {
                let base = if *exponent < 0 { self.reciprocal(base)? } else { self.value(base)? };
                self.power(&base, exponent.unsigned_abs(), expression)
            }
        }
    }

    fn sum(&mut self, parts: &[(bool, Expression)]) -> Value<F> {
        let field = self.ring.field();
        let values = parts.iter().map(|(_, part)| self.value(part)).collect::<Result<Vec<_>, _>>()?;
        Ok(self.ring.sum_of_terms(parts.iter().zip(&values).flat_map(|((negated, _), value)| {
            value
                .terms()
                .map(move |(exponents, c)| (exponents, if *negated { field.neg(c) } else { c.clone() }))
        })))
    }

    /// Most products are a number and powers of variables. Those are collected first, unless their degree is too high.
    fn product(&mut self, parts: &[(bool, Expression)], place: &Expression) -> Value<F> {
        let (mut exponents, mut degree) = (vec![0; self.ring.variable_count()], 0);
        let mut product: Option<Polynomial<F::Element>> = None;
        for (inverted, part) in parts {
            let is_plain = |&(j, e): &(usize, u32)| {
                !inverted && j < exponents.len() && e <= Expression::MAX_DEGREE - degree
            };
            if let Some((j, e)) = power_of_variable(part).filter(is_plain) {
                (exponents[j], degree) = (exponents[j] + e, degree + e);
                continue;
            }
            let factor = if *inverted { self.reciprocal(part)? } else { self.value(part)? };
            product = Some(match product {
                Some(product) => self.mul(&product, &factor, place)?,
                None => factor,
            });
        }
        let monomial = self.ring.monomial(&exponents);
        match product {
            Some(product) if degree > 0 => self.mul(&product, &monomial, place),
            product => Ok(product.unwrap_or(monomial)),
        }
    }

    fn reciprocal(&mut self, divisor: &Expression) -> Value<F> {
        let (value, field) = (self.value(divisor)?, self.ring.field());
        if !value.is_constant() {
            return Err(ParseError::new(
                &divisor.span,
                "only a number can be divided by, or have a negative exponent",
            ));
        }
        let inverse = value.coefficients().first().and_then(|c| field.inverse(c));
        let inverse =
            inverse.ok_or_else(|| ParseError::new(&divisor.span, format!("division by zero in {field}")))?;
        Ok(self.ring.constant(inverse))
    }

    fn power(&mut self, base: &Polynomial<F::Element>, exponent: u64, place: &Expression) -> Value<F> {
        if exponent <= 1 {
            return Ok(if exponent == 0 { self.ring.one() } else { base.clone() });
        }
        let half = self.power(base, exponent / 2, place)?;
        let square = self.mul(&half, &half, place)?;
        if exponent % 2 == 1 { self.mul(&square, base, place) } else { Ok(square) }
    }

    fn mul(
        &mut self,
        f: &Polynomial<F::Element>,
        g: &Polynomial<F::Element>,
        place: &Expression,
    ) -> Value<F> {
        let (left, right) = (Size::of(self.ring.field(), f), Size::of(self.ring.field(), g));
        if f.term_count() > 1 && g.term_count() > 1 || left.words.min(right.words) > LONG_NUMBER {
            // Long numbers make each product dearer.
            let weight = 1 + (left.words * right.words) / 64;
            self.products =
                self.products.saturating_add(weight.saturating_mul((f.term_count() * g.term_count()) as u64));
        }
        let (what, limit) = if f.degree() + g.degree() > Expression::MAX_DEGREE.into() {
            ("the degree", Expression::MAX_DEGREE.into())
        } else if left.bits + right.bits > Expression::MAX_BITS {
            ("the number of bits in a coefficient", Expression::MAX_BITS)
        } else if self.products > Expression::MAX_PRODUCTS {
            ("the number of products needed to expand this", Expression::MAX_PRODUCTS)
        } else {
            return Ok(self.ring.mul(f, g));
        };
        Err(ParseError::new(&place.span, format!("{what} is above the limit of {limit}")))
    }
}

fn power_of_variable(expression: &Expression) -> Option<(usize, u32)> {
    match &expression.kind {
        Kind::Variable(j) => Some((*j, 1)),
        Kind::Power(base, e) => match base.kind {
            Kind::Variable(j) => Some((j, u32::try_from(*e).ok()?)),
            _ => None,
        },
        _ => None,
    }
}

/// The longest integer in a polynomial's coefficients, and the words in the longest coefficient.
struct Size {
    bits: u64,
    words: u64,
}

impl Size {
    fn of<F: Field>(field: &F, f: &Polynomial<F::Element>) -> Self {
        let exact = field.as_cyclotomic().map_or(&[][..], |view| view.slice(f.coefficients())).iter();
        exact.fold(Self { bits: 0, words: 1 }, |size, c| {
            let (bits, count) = c.size();
            Self { bits: size.bits.max(bits), words: size.words.max(bits.div_ceil(64) * count as u64) }
        })
    }
}

fn rational<F: Field>(field: &F, q: &BigRational) -> Option<F::Element> {
    let numerator = field.big_integer(q.numer());
    if q.is_integer() { Some(numerator) } else { field.div(&numerator, &field.big_integer(q.denom())) }
}

fn turn<F: Field>(field: &F, q: &BigRational) -> Option<F::Element> {
    Some(field.pow(&field.root_of_unity(q.denom().to_u64()?)?, q.numer().mod_floor(q.denom()).to_u64()?))
}

fn cosine<F: Field>(field: &F, q: &BigRational) -> Option<F::Element> {
    match constants::rational_cosine(q) {
        Some(value) => rational(field, &value),
        None => field.div(&field.add(&turn(field, q)?, &turn(field, &-q)?), &field.integer(2)),
    }
}

fn root<F: Field>(field: &F, outside: &BigRational, primes: &[u64], negative: bool) -> Option<F::Element> {
    let quarters = BigRational::new(constants::quarter_turns(primes, negative).into(), 4.into());
    let start = field.mul(&rational(field, outside)?, &turn(field, &quarters)?);
    primes.iter().try_fold(start, |product, &p| Some(field.mul(&product, &gauss_sum(field, p)?)))
}

fn period<F: Field>(field: &F, n: u64, d: u64) -> Option<F::Element> {
    let zeta = field.root_of_unity(n)?;
    let mut counts = vec![0; n as usize];
    (1..n).for_each(|j| counts[(0..d).fold(1, |power, _| power * j % n) as usize] += 1);
    let horner = |sum, &count: &i64| field.add(&field.mul(&zeta, &sum), &field.integer(count));
    field.div(&counts.iter().rev().fold(field.zero(), horner), &field.integer(d as i64))
}

/// Σ E(p)^(k²) for an odd prime, and √2 = E(8) + E(8)⁷ for 2.
fn gauss_sum<F: Field>(field: &F, p: u64) -> Option<F::Element> {
    let zeta = field.root_of_unity(if p == 2 { 8 } else { p })?;
    if p == 2 {
        return Some(field.add(&zeta, &field.pow(&zeta, 7)));
    }
    Some((0..p).fold(field.zero(), |sum, k| field.add(&sum, &field.pow(&zeta, k * k % p))))
}
