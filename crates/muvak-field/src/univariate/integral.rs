//! Factoring over Q, after Zassenhaus: the factors modulo p are lifted to a power of p, and recombined.
//!
//! Let f have integer coefficients, the degree d and the leading coefficient c. By Mignotte's bound, a
//! factor that is scaled to start with c has coefficients below |c|·2ᵈ·‖f‖. Modulo more than twice that,
//! it is c times the product of some of the lifted factors.

use muvak_budget::{Budget, Stop};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::factors::{Factors, subsets};
use super::modular::{Modular, Patterns};
use super::polynomial::Univariate;
use crate::{CyclotomicField, Field};

/// Recombination takes exponential time, and is given up after so many subsets.
const MOST_SUBSETS: usize = 1 << 19;

type Exact = Univariate<CyclotomicField>;

/// The factors of a monic rational polynomial that has no repeated one.
pub(super) fn factors(
    f: &Exact,
    patterns: &Patterns,
    budget: &Budget,
) -> Result<Factors<CyclotomicField>, Stop> {
    if patterns.prove_irreducible() {
        return Ok(Factors::irreducible(vec![f.clone()]));
    }
    let mut lifted = Lifted::new(f, &patterns.fewest, budget)?;
    let (mut rest, mut factors, mut size, mut tried) = (f.clone(), Vec::new(), 1, 0);
    'sizes: while 2 * size <= lifted.factors.len() && tried < MOST_SUBSETS {
        for chosen in subsets(lifted.factors.len(), size, |_| false) {
            budget.check()?;
            tried += 1;
            if tried >= MOST_SUBSETS {
                break 'sizes;
            }
            if patterns.is_possible[chosen.iter().map(|&j| lifted.factors[j].len() - 1).sum::<usize>()]
                && let Some(factor) = lifted.candidate(&chosen, f.field())
                && let Some(quotient) = rest.exact_quotient(&factor)
            {
                rest = quotient;
                factors.push(factor);
                chosen.iter().rev().for_each(|&j| drop(lifted.factors.remove(j)));
                continue 'sizes;
            }
        }
        size += 1;
    }
    factors.push(rest);
    Ok(Factors { factors, are_irreducible: tried < MOST_SUBSETS })
}

/// Monic factors modulo a power of p.
struct Lifted {
    factors: Vec<Vec<BigInt>>,
    modulus: BigInt,
    leading: BigInt,
    /// The product of the first and the last coefficient, which that of a scaled factor divides.
    ends: BigInt,
}

impl Lifted {
    /// Hensel's lemma, one digit at a time.
    fn new(f: &Exact, factors: &[Modular], budget: &Budget) -> Result<Self, Stop> {
        let (exact, field) = (f.field(), factors[0].field());
        let leading =
            f.coefficients().iter().fold(BigInt::from(1), |lcm, c| lcm.lcm(&c.denominator().into()));
        let scale = exact.big_integer(&leading);
        let integers: Vec<BigInt> = f
            .coefficients()
            .iter()
            .map(|c| exact.mul(c, &scale).numerator().pop().unwrap_or_default())
            .collect();
        let length = integers.len() as u64;
        let bits = leading.bits() + 2 * length + integers.iter().map(BigInt::bits).max().unwrap_or(0);
        let image = Modular::new(field, integers.iter().map(|a| field.big_integer(a)).collect());
        let inverse = |g| Ok(image.div_rem(g).0.inverse_modulo(g, budget)?.expect("the factors are coprime"));
        let inverses = factors.iter().map(inverse).collect::<Result<Vec<_>, Stop>>()?;
        let mut lifted = Self {
            factors: factors.iter().map(|g| g.coefficients().iter().map(|&c| c.into()).collect()).collect(),
            modulus: field.prime().into(),
            ends: &leading * &integers[0],
            leading,
        };
        while lifted.modulus.bits() <= bits {
            budget.check()?;
            let known = lifted.modulus.clone();
            lifted.modulus *= field.prime();
            let product = lifted.product(0..factors.len());
            let digits = integers.iter().zip(product).map(|(a, b)| field.big_integer(&((a - b) / &known)));
            let error = Modular::new(field, digits.collect());
            for ((factor, g), inverse) in lifted.factors.iter_mut().zip(factors).zip(&inverses) {
                let correction = error.mul(inverse).div_rem(g).1;
                factor.iter_mut().zip(correction.coefficients()).for_each(|(a, &digit)| *a += &known * digit);
            }
        }
        Ok(lifted)
    }

    /// The residue of least absolute value.
    fn residue(&self, a: &BigInt) -> BigInt {
        let rest = a.mod_floor(&self.modulus);
        if &rest * 2 > self.modulus { rest - &self.modulus } else { rest }
    }

    /// The leading coefficient times these factors.
    fn product(&self, chosen: impl Iterator<Item = usize>) -> Vec<BigInt> {
        chosen.fold(vec![self.leading.clone()], |f, j| {
            let mut product = vec![BigInt::zero(); f.len() + self.factors[j].len() - 1];
            for (shift, a) in f.iter().enumerate() {
                product[shift..].iter_mut().zip(&self.factors[j]).for_each(|(sum, b)| *sum += a * b);
            }
            product.iter().map(|a| self.residue(a)).collect()
        })
    }

    /// The monic polynomial that these factors stand for, unless its constant term rules it out.
    fn candidate(&self, chosen: &[usize], field: &CyclotomicField) -> Option<Exact> {
        let constant =
            chosen.iter().fold(self.leading.clone(), |c, &j| self.residue(&(c * &self.factors[j][0])));
        self.ends.is_multiple_of(&constant).then(|| {
            Exact::new(
                field,
                self.product(chosen.iter().copied()).iter().map(|a| field.big_integer(a)).collect(),
            )
            .monic()
        })
    }
}
