//! The three widths of integer in which every algorithm here can run.
//!
//! A number is *moderate* if it has less than half the bits of its type, so that a·x − b·y cannot
//! overflow. Algorithms store moderate numbers only, which frees their inner loops from checks.
//! Where a result is not moderate they give [`Stop::Overflow`], and [`exactly`] takes the next width.

use std::ops::Range;

use muvak_budget::Stop;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{CheckedAdd, Signed, ToPrimitive};

/// a·x + b·y, for two moderate numbers and two lists of them.
pub(crate) type Combination<'a, N> = [(N, &'a [N]); 2];

/// One entry of a combination.
#[inline]
pub(crate) fn entry<N: Number>([(a, x), (b, y)]: &Combination<N>, k: usize) -> N {
    a.clone() * x[k].clone() + b.clone() * y[k].clone()
}

pub(crate) trait Number:
    Clone + Integer + Signed + CheckedAdd + ToPrimitive + From<i64> + Into<BigInt>
{
    fn are_moderate(numbers: &[Self]) -> bool;

    /// Whether the numbers are so far from overflow that their common divisor is not worth finding.
    fn are_short(_: &[Self]) -> bool {
        false
    }

    /// Whether a·b = c·d, for any four numbers.
    fn products_agree(a: &Self, b: &Self, c: &Self, d: &Self) -> bool {
        let big = |n: &Self| -> BigInt { n.clone().into() };
        big(a) * big(b) == big(c) * big(d)
    }

    /// A bit for each of at most 64 places, which is set if the two combinations have opposite signs there.
    fn opposite_signs(first: &Combination<Self>, second: &Combination<Self>, places: Range<usize>) -> u64 {
        let differ = |k| (entry(first, k).signum() * entry(second, k).signum()).is_negative();
        places.rev().fold(0, |bits, k| bits << 1 | u64::from(differ(k)))
    }

    /// The first 64 binary places of a/(a + b), for any a ≥ 0 and b > 0.
    fn share(a: &Self, b: &Self) -> u64 {
        let (a, b): (BigInt, BigInt) = (a.clone().into(), b.clone().into());
        ((&a << 64u32) / (a + b)).to_u64().expect("the share is below 1")
    }
}

impl Number for i64 {
    #[inline]
    fn are_moderate(numbers: &[Self]) -> bool {
        numbers.iter().fold(0, |bits, n| bits | n.unsigned_abs()) < 1 << 31
    }

    #[inline]
    fn are_short(numbers: &[Self]) -> bool {
        numbers.iter().fold(0, |bits, n| bits | n.unsigned_abs()) < 1 << 20
    }

    #[inline]
    fn products_agree(a: &Self, b: &Self, c: &Self, d: &Self) -> bool {
        i128::from(*a) * i128::from(*b) == i128::from(*c) * i128::from(*d)
    }

    /// Moderate numbers fit half a word, for which there are vector products.
    #[inline]
    fn opposite_signs(first: &Combination<Self>, second: &Combination<Self>, places: Range<usize>) -> u64 {
        let product = |a: i64, x: i64| i64::from(a as i32) * i64::from(x as i32);
        let [(a, w), (b, x), (c, y), (d, z)] =
            [first[0], first[1], second[0], second[1]].map(|(a, x)| (a, &x[places.clone()]));
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                let mut bits = 0;
                for (k, ((&w, &x), (&y, &z))) in w.iter().zip(x).zip(y.iter().zip(z)).enumerate() {
                    let (p, q) = (product(a, w) + product(b, x), product(c, y) + product(d, z));
                    bits |= ((p & -q | -p & q).cast_unsigned() >> 63) << (k % 64);
                }
                bits
            },
        )
    }

    #[inline]
    fn share(a: &Self, b: &Self) -> u64 {
        let (a, b) = (a.unsigned_abs(), b.unsigned_abs());
        ((u128::from(a) << 64) / u128::from(a + b)) as u64
    }
}

impl Number for i128 {
    fn are_moderate(numbers: &[Self]) -> bool {
        numbers.iter().fold(0, |bits, n| bits | n.unsigned_abs()) < 1 << 63
    }
}

impl Number for BigInt {
    fn are_moderate(_: &[Self]) -> bool {
        true
    }
}

/// Evaluates an expression with the named type set to each width in turn, until none overflows.
macro_rules! exactly {
    ($number:ident => $attempt:expr) => {
        exactly!($number => $attempt; i64, i128, num_bigint::BigInt)
    };
    ($number:ident => $attempt:expr; $width:ty) => {{
        type $number = $width;
        $attempt
    }};
    ($number:ident => $attempt:expr; $width:ty, $($wider:ty),+) => {
        match exactly!($number => $attempt; $width) {
            Err(muvak_budget::Stop::Overflow) => exactly!($number => $attempt; $($wider),+),
            result => result,
        }
    };
}
pub(crate) use exactly;

#[inline]
pub(crate) fn require_moderate<N: Number>(numbers: &[N]) -> Result<(), Stop> {
    if N::are_moderate(numbers) { Ok(()) } else { Err(Stop::Overflow) }
}

pub(crate) fn widen<N: Number>(words: impl IntoIterator<Item = i64>) -> Result<Vec<N>, Stop> {
    let numbers: Vec<N> = words.into_iter().map(N::from).collect();
    require_moderate(&numbers).map(|()| numbers)
}

/// The primitive vector in this direction, in words.
pub(crate) fn narrow<N: Number>(mut vector: Vec<N>) -> Result<Vec<i64>, Stop> {
    remove_content(&mut vector);
    vector.iter().map(|n| n.to_i64().ok_or(Stop::Overflow)).collect()
}

/// The moderate sum of the products of moderate numbers.
#[inline]
pub(crate) fn sum_of_products<'a, N: Number + 'a>(
    mut pairs: impl Iterator<Item = (&'a N, &'a N)>,
) -> Result<N, Stop> {
    let sum = pairs.try_fold(N::zero(), |sum, (a, b)| sum.checked_add(&(a.clone() * b.clone())));
    sum.filter(|sum| N::are_moderate(std::slice::from_ref(sum))).ok_or(Stop::Overflow)
}

/// Divides by the greatest common divisor.
pub(crate) fn remove_content<N: Number>(vector: &mut [N]) {
    let mut content = N::zero();
    for n in vector.iter().filter(|n| !n.is_zero()) {
        if content.is_zero() || !n.is_multiple_of(&content) {
            content = content.gcd(n);
            if content.is_one() {
                return;
            }
        }
    }
    vector.iter_mut().filter(|n| !n.is_zero()).for_each(|n| *n = n.clone() / content.clone());
}

/// Replaces `target` by a positive multiple of a·target − b·source, for a positive a.
#[inline]
pub(crate) fn eliminate<N: Number>(target: &mut [N], a: &N, source: &[N], b: &N) -> Result<(), Stop> {
    debug_assert!(a.is_positive());
    for (x, y) in target.iter_mut().zip(source) {
        *x = a.clone() * x.clone() - b.clone() * y.clone();
    }
    if N::are_short(target) {
        return Ok(());
    }
    remove_content(target);
    require_moderate(target)
}

pub(crate) fn negate<N: Number>(vector: &mut [N]) {
    vector.iter_mut().for_each(|n| *n = -n.clone());
}
