//! Exponents and the arguments of functions, which are worked out while reading.

use muvak_field::CyclotomicField;
use muvak_field::number_theory::factor;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::expression::{Expression, Kind, ParseError};

type Function = fn(&Expression) -> Result<Kind, ParseError>;

pub(super) fn function(name: &str) -> Option<Function> {
    Some(match name {
        "E" => root_of_unity,
        "sqrt" | "Sqrt" | "ER" => square_root,
        "cos" | "Cos" => |angle| Ok(Kind::Cosine(turns(angle)?)),
        "sin" | "Sin" => |angle| Ok(Kind::Cosine(turns(angle)? - BigRational::new(1.into(), 4.into()))),
        _ => return None,
    })
}

/// The q and k for which the expression is q·πᵏ, if there are small ones.
fn multiple_of_pi(expression: &Expression) -> Option<(BigRational, i64)> {
    let is_small = |(q, k): &(BigRational, i64)| q.numer().bits() + q.denom().bits() < 1024 && k.abs() < 8;
    match &expression.kind {
        Kind::Rational(q) => Some((q.clone(), 0)),
        Kind::Pi => Some((BigRational::one(), 1)),
        Kind::Sum(parts) => parts.iter().try_fold((BigRational::zero(), 0), |(sum, k), (negated, part)| {
            let (q, l) = multiple_of_pi(part)?;
            let power = if q.is_zero() { k } else { Some(l).filter(|&l| sum.is_zero() || k == l)? };
            Some((if *negated { sum - q } else { sum + q }, power)).filter(is_small)
        }),
        Kind::Product(parts) => {
            parts.iter().try_fold((BigRational::one(), 0), |(product, k), (inverted, part)| {
                let (q, l) = multiple_of_pi(part).filter(|(q, _)| !(*inverted && q.is_zero()))?;
                Some(if *inverted { (product / q, k - l) } else { (product * q, k + l) }).filter(is_small)
            })
        }
        Kind::Power(base, exponent) => {
            let (q, k) = multiple_of_pi(base).filter(|(q, _)| !(*exponent < 0 && q.is_zero()))?;
            (exponent.abs() <= 64).then(|| (q.pow(*exponent as i32), k * exponent))
        }
        _ => None,
    }
    .filter(is_small)
}

fn rational(expression: &Expression) -> Option<BigRational> {
    multiple_of_pi(expression).filter(|(_, k)| *k == 0).map(|(q, _)| q)
}

pub(super) fn exponent(expression: &Expression) -> Result<i64, ParseError> {
    let integer = rational(expression).filter(BigRational::is_integer).and_then(|q| q.to_i64());
    integer.filter(|n| n.unsigned_abs() <= Expression::MAX_DEGREE.into()).ok_or_else(|| {
        let message =
            format!("an exponent must be an integer within the limit of {}", Expression::MAX_DEGREE);
        ParseError::new(&expression.span, message)
    })
}

fn root_of_unity(order: &Expression) -> Result<Kind, ParseError> {
    let n = rational(order).filter(|n| n.is_integer() && n.is_positive());
    Ok(Kind::Turn(
        n.ok_or_else(|| ParseError::new(&order.span, "`E(n)` needs a positive integer n"))?.recip(),
    ))
}

fn turns(angle: &Expression) -> Result<BigRational, ParseError> {
    let multiple = multiple_of_pi(angle).filter(|(q, k)| *k == 1 || q.is_zero());
    let error = || ParseError::new(&angle.span, "an angle must be a rational multiple of `pi`");
    Ok(multiple.ok_or_else(error)?.0 / BigInt::from(2))
}

/// √(a/b) = √(a·b)/b, with the square factors taken out.
fn square_root(radicand: &Expression) -> Result<Kind, ParseError> {
    let error = |message: &str| ParseError::new(&radicand.span, message);
    let q = rational(radicand).ok_or_else(|| error("`sqrt` needs a rational number"))?;
    let (mut outside, mut primes) =
        (BigRational::new(BigInt::from(u8::from(!q.is_zero())), q.denom().clone()), Vec::new());
    for part in [q.numer().abs(), q.denom().clone()] {
        let part =
            part.to_u64().filter(|&n| n < 1 << 44).ok_or_else(|| error("`sqrt` takes at most 13 digits"))?;
        for (p, exponent) in factor(part) {
            outside *= BigInt::from(p).pow(exponent / 2);
            primes.extend((exponent % 2 == 1).then_some(p));
        }
    }
    Ok(Kind::Root(outside, primes, q.is_negative()))
}

/// Gauss's sum is √p for p ≡ 1 and i·√p for p ≡ 3 modulo 4. This is the power of i that corrects a product of them.
pub(super) fn quarter_turns(primes: &[u64], negative: bool) -> u64 {
    (u64::from(negative) + 3 * primes.iter().filter(|&&p| p % 4 == 3).count() as u64) % 4
}

pub(super) fn conductor(expression: &Expression) -> u64 {
    let lcm = |a: u64, b: u64| if a == u64::MAX { a } else { (a / a.gcd(&b)).saturating_mul(b) };
    match &expression.kind {
        Kind::Rational(_) | Kind::Variable(_) | Kind::Pi => 1,
        Kind::Cosine(q) if rational_cosine(q).is_some() => 1,
        Kind::Turn(q) | Kind::Cosine(q) => q.denom().to_u64().unwrap_or(u64::MAX),
        Kind::Root(_, primes, negative) => {
            let start = if quarter_turns(primes, *negative) % 2 == 1 { 4 } else { 1 };
            primes.iter().map(|&p| if p == 2 { 8 } else { p }).fold(start, lcm)
        }
        Kind::Sum(parts) | Kind::Product(parts) => parts.iter().map(|(_, part)| conductor(part)).fold(1, lcm),
        Kind::Power(base, _) => conductor(base),
    }
}

/// cos(2π·q), in the five cases where it is rational.
pub(super) fn rational_cosine(q: &BigRational) -> Option<BigRational> {
    let doubled = match q.denom().to_u32().filter(|&n| n <= CyclotomicField::MAX_CONDUCTOR)? {
        1 => 2,
        2 => -2,
        3 => -1,
        4 => 0,
        6 => 1,
        _ => return None,
    };
    Some(BigRational::new(doubled.into(), 2.into()))
}
