//! Roots of unity, conjugates, and moving numbers between cyclotomic fields.

use num_integer::Integer as _;
use smallvec::smallvec;

use super::minimal::CyclotomicField;
use super::number::{Coefficients, Cyclotomic};
use crate::Field;
use crate::integer::Integer;
use crate::number_theory::factor;

impl CyclotomicField {
    /// E(`order`)^`exponent`, if E(`order`) lies in this field.
    pub fn power_of_root(&self, order: u64, exponent: u64) -> Option<Cyclotomic> {
        let n = u64::from(self.conductor);
        let all = n.lcm(&2);
        if order == 0 || all % order != 0 {
            return None;
        }
        let k = exponent % order * (all / order);
        // For odd n, E(2n) = −ζ^((n + 1)/2).
        let (sign, k) = if all == n { (1, k) } else { (1 - 2 * (k % 2) as i64, k * n.div_ceil(2) % n) };
        let mut numerator: Coefficients = smallvec![Integer::ZERO; k as usize];
        numerator.push(Integer::Small(sign));
        Some(self.reduced(numerator, Integer::ONE))
    }

    /// The k for which ζ ↦ ζᵏ is an automorphism, in increasing order.
    pub(crate) fn units(&self) -> impl Iterator<Item = u32> {
        let n = self.conductor;
        (1..=n).filter(move |k| k.gcd(&n) == 1)
    }

    /// The image of `a` under ζ ↦ ζᵏ, for k prime to the conductor.
    pub fn conjugate(&self, a: &Cyclotomic, k: u32) -> Cyclotomic {
        if a.is_rational() {
            return a.clone();
        }
        self.sum_of_powers(a.numerator.iter().enumerate().map(|(i, x)| (i as u64 * u64::from(k), x)), a)
    }

    /// Σ x·ζᵏ over the `terms` (k, x), divided by the denominator of `like`.
    fn sum_of_powers<'a>(
        &self,
        terms: impl Iterator<Item = (u64, &'a Integer)>,
        like: &Cyclotomic,
    ) -> Cyclotomic {
        let mut numerator: Coefficients = smallvec![Integer::ZERO; self.conductor as usize];
        for (k, x) in terms {
            numerator[(k % u64::from(self.conductor)) as usize].add_product(x, &Integer::ONE);
        }
        self.reduced(numerator, like.denominator.clone())
    }

    /// A cofactor c, and c·a, which is rational. Takes relative norms, one automorphism at a time.
    pub(super) fn rationalize(&self, a: &Cyclotomic) -> (Cyclotomic, Cyclotomic) {
        let (mut cofactor, mut norm) = (self.one(), a.clone());
        // Complex conjugation goes first, since it alone settles the roots of unity.
        for k in std::iter::once(self.conductor - 1).chain(self.units()) {
            if norm.is_rational() {
                break;
            }
            let others =
                std::iter::successors(Some(self.conjugate(&norm, k)), |x| Some(self.conjugate(x, k)))
                    .take_while(|x| *x != norm)
                    .fold(self.one(), |product, x| self.mul(&product, &x));
            cofactor = self.mul(&cofactor, &others);
            norm = self.mul(&norm, &others);
        }
        (cofactor, norm)
    }

    /// The number `a` of the field `source` as an element of this field, if it lies here.
    pub fn convert(&self, a: &Cyclotomic, source: &Self) -> Option<Cyclotomic> {
        if a.is_rational() || self == source {
            return Some(a.clone());
        }
        let common = self.conductor.gcd(&source.conductor);
        let (mut a, mut field) = (a.clone(), source.clone());
        while field.conductor != common {
            let (p, _) = factor(u64::from(field.conductor / common))[0];
            (a, field) = field.descend(&a, p as u32)?;
        }
        let stretch = u64::from(self.conductor / common);
        Some(self.sum_of_powers(a.numerator.iter().enumerate().map(|(i, x)| (i as u64 * stretch, x)), &a))
    }

    /// `a` in the field of the (n/p)-th roots of unity, if it lies there.
    fn descend(&self, a: &Cyclotomic, p: u32) -> Option<(Cyclotomic, Self)> {
        let smaller = Self::with_conductor(self.conductor / p);
        let (p, m) = (u64::from(p), u64::from(smaller.conductor));
        let terms =
            || a.numerator.iter().enumerate().map(|(i, x)| (i as u64, x)).filter(|(_, x)| !x.is_zero());
        if m % p == 0 {
            let lies_there = terms().all(|(i, _)| i % p == 0);
            return lies_there.then(|| (smaller.sum_of_powers(terms().map(|(i, x)| (i / p, x)), a), smaller));
        }
        // ζ = ξᵘ·η for ξ = E(m) and η of order p. The only relation among the powers of η is their sum.
        let u = (1..=m).find(|u| u * p % m == 1 % m)?;
        let part = |j| smaller.sum_of_powers(terms().filter(|(i, _)| i % p == j).map(|(i, x)| (i * u, x)), a);
        let shared = part(1);
        (2..p).all(|j| part(j) == shared).then(|| (smaller.sub(&part(0), &shared), smaller.clone()))
    }

    /// The smallest cyclotomic field that holds all these elements of this one.
    pub fn smallest_holding<'a>(&self, numbers: impl IntoIterator<Item = &'a Cyclotomic>) -> Self {
        let mut smallest = Self::rationals();
        for a in numbers {
            if smallest == *self {
                break;
            }
            if smallest.convert(a, self).is_none() {
                smallest = Self::with_conductor(smallest.conductor.lcm(&self.conductor_of(a)));
            }
        }
        smallest
    }

    fn conductor_of(&self, a: &Cyclotomic) -> u32 {
        let primes = factor(u64::from(self.conductor));
        match primes.into_iter().find_map(|(p, _)| self.descend(a, p as u32)) {
            Some((a, smaller)) => smaller.conductor_of(&a),
            None => self.conductor,
        }
    }
}
