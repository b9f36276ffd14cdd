//! The grammar, by recursive descent.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed }
//! signed  = ("+" | "-") signed | atom [ "^" signed ]
//! atom    = number | name | name "(" sum ")" | "(" sum ")"
//! ```

use std::ops::Range;

use num_rational::BigRational;

use super::constants;
use super::expression::{Expression, Kind, ParseError};
use super::tokens::{self, Token};

type Parsed = Result<Expression, ParseError>;

struct Parser<'a> {
    text: &'a str,
    variables: &'a [String],
    token: Token<'a>,
    span: Range<usize>,
    /// Where the last token taken ends.
    end: usize,
    depth: usize,
}

pub(super) fn parse(text: &str, variables: &[String]) -> Parsed {
    let (token, span) = tokens::next(text, 0)?;
    let mut parser = Parser { text, variables, token, span, end: 0, depth: 0 };
    let expression = parser.sum()?;
    match parser.token {
        Token::End => Ok(expression),
        Token::Symbol(')') => Err(ParseError::new(&parser.span, "this `)` closes nothing")),
        _ => Err(parser.missing_operator()),
    }
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Result<Token<'a>, ParseError> {
        let (next, span) = tokens::next(self.text, self.span.end)?;
        self.end = std::mem::replace(&mut self.span, span).end;
        Ok(std::mem::replace(&mut self.token, next))
    }

    fn node(&self, start: usize, kind: Kind) -> Expression {
        Expression { span: start..self.end, kind }
    }

    fn missing_operator(&self) -> ParseError {
        ParseError::new(&self.span, "expected an operator before this; a product needs `*`, as in `2*x`")
    }

    fn sum(&mut self) -> Parsed {
        self.chain(['+', '-'], Self::product, Kind::Sum)
    }

    fn product(&mut self) -> Parsed {
        self.chain(['*', '/'], Self::signed, Kind::Product)
    }

    fn chain(
        &mut self,
        symbols: [char; 2],
        part: fn(&mut Self) -> Parsed,
        kind: fn(Vec<(bool, Expression)>) -> Kind,
    ) -> Parsed {
        let start = self.span.start;
        let mut parts = vec![(false, part(self)?)];
        while matches!(self.token, Token::Symbol(symbol) if symbols.contains(&symbol)) {
            let inverted = self.advance()? == Token::Symbol(symbols[1]);
            parts.push((inverted, part(self)?));
        }
        Ok(if parts.len() == 1 { parts.remove(0).1 } else { self.node(start, kind(parts)) })
    }

    fn signed(&mut self) -> Parsed {
        self.depth += 1;
        if self.depth > Expression::MAX_NESTING {
            let message = format!("the nesting is above the limit of {} levels", Expression::MAX_NESTING);
            return Err(ParseError::new(&self.span, message));
        }
        let start = self.span.start;
        let expression = if let Token::Symbol('+' | '-') = self.token {
            let negated = self.advance()? == Token::Symbol('-');
            let operand = self.signed()?;
            self.node(start, Kind::Sum(vec![(negated, operand)]))
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(expression)
    }

    fn power(&mut self) -> Parsed {
        let start = self.span.start;
        let base = self.atom()?;
        if self.token != Token::Symbol('^') {
            return Ok(base);
        }
        self.advance()?;
        let exponent = constants::exponent(&self.signed()?)?;
        Ok(self.node(start, Kind::Power(Box::new(base), exponent)))
    }

    fn atom(&mut self) -> Parsed {
        let span = self.span.clone();
        let kind = match self.token {
            Token::Symbol('(') => return self.parenthesized(),
            Token::Symbol(symbol) => {
                return Err(ParseError::new(
                    &span,
                    format!("expected a number, a name or `(`, but found `{symbol}`"),
                ));
            }
            _ => match self.advance()? {
                Token::Number(value) => self.check_power_of_ten(&span).map(|()| Kind::Rational(value))?,
                Token::Name(name) => self.named(name, &span)?,
                _ => {
                    return Err(ParseError::new(
                        &span,
                        "expected a number, a name or `(`, but the text ends",
                    ));
                }
            },
        };
        Ok(self.node(span.start, kind))
    }

    /// Refuses `2e+1` if `e` is a variable, and `2e1` if `e` or `e1` is: a `*` may have been left out.
    fn check_power_of_ten(&self, span: &Range<usize>) -> Result<(), ParseError> {
        let number = &self.text[span.clone()];
        let Some((mantissa, power)) = number.find(['e', 'E']).map(|place| number.split_at(place)) else {
            return Ok(());
        };
        match self.variables.iter().find(|name| *name == power || *name == &power[..1]) {
            None => Ok(()),
            Some(name) => Err(ParseError::new(
                span,
                format!(
                    "`{number}` is ambiguous, since `{name}` is a variable: write `{mantissa}*{name}` for a product, \
                 or `{mantissa}*10^({})` for the number",
                    &power[1..]
                ),
            )),
        }
    }

    fn parenthesized(&mut self) -> Parsed {
        let open = self.span.clone();
        self.advance()?;
        let inner = self.sum()?;
        match self.token {
            Token::Symbol(')') => self.advance().map(|_| self.node(open.start, inner.kind)),
            Token::End => Err(ParseError::new(&open, "this `(` is never closed")),
            _ => Err(self.missing_operator()),
        }
    }

    fn named(&mut self, name: &str, span: &Range<usize>) -> Result<Kind, ParseError> {
        if let (Token::Symbol('('), Some(function)) = (&self.token, constants::function(name)) {
            return function(&self.parenthesized()?);
        }
        if let Some(index) = self.variables.iter().position(|variable| variable == name) {
            return Ok(Kind::Variable(index));
        }
        let hint = match name {
            "I" => return Ok(Kind::Turn(BigRational::new(1.into(), 4.into()))),
            "pi" | "Pi" | "π" => return Ok(Kind::Pi),
            "i" => "the imaginary unit is `I` or `E(4)`".into(),
            _ if self.token == Token::Symbol('(') => "the functions are E, sqrt, cos and sin".into(),
            _ if self.variables.is_empty() => {
                "a number is expected here, and roots of unity are written `E(n)`".into()
            }
            _ => format!("the variables are {}", self.variables.join(", ")),
        };
        Err(ParseError::new(span, format!("unknown name `{name}`: {hint}")))
    }
}
