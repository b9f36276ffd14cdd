//! Listing a group that is finite, and proving that one is not.
//!
//! Reduction modulo an odd unramified prime is injective on a finite group (Minkowski). So the
//! group is first listed modulo a prime, where numbers cannot grow and a limit is reached soon.
//! It is finite exactly if the exact list is no longer.

use muvak_budget::{Budget, Stop};
use muvak_field::modular::Reduction;
use muvak_field::number_theory::{factor, is_prime, totient};
use muvak_field::{Cyclotomic, Field, Matrix, PrimeField, Random};
use num_integer::Integer;

use super::cayley::{Cayley, Elements, Orbits};
use crate::matrices::{is_identity, power};
use crate::{Generators, GroupError};

/// Listing this many elements costs about as much as looking for one of infinite order.
const SMALL_ORDER: usize = 2048;
const PAIRED_GENERATORS: usize = 8;
const RANDOM_WORDS: usize = 100;

/// A group that is proved finite.
#[derive(Clone, Debug)]
pub(super) struct Enumeration {
    pub(super) elements: Elements<Cyclotomic>,
    pub(super) cayley: Cayley,
    /// The generators that are not products of earlier ones. The Cayley graph uses only these.
    pub(super) essential: Vec<usize>,
}

pub(super) fn enumerate(
    generators: &Generators,
    limit: usize,
    budget: &Budget,
) -> Result<Enumeration, GroupError> {
    let (exact, limit) = (generators.matrices(), limit.min(1 << 30));
    let mut reductions = reductions(generators);
    let (field, images) = reductions.next().ok_or(Stop::Overflow)?;
    let (essential, order) = match essential_generators(&field, &images, limit.min(SMALL_ORDER), budget)? {
        Some(small) => small,
        None => {
            check_orders(&field, &images, generators.field().conductor(), budget)?;
            essential_generators(&field, &images, limit, budget)?.ok_or(GroupError::OrderLimit { limit })?
        }
    };
    match list(generators.field(), exact, &essential, order, budget)? {
        Some((elements, cayley)) if exact.iter().all(|s| elements.position(s).is_some()) => {
            Ok(Enumeration { elements, cayley, essential })
        }
        _ => {
            // The first prime made the group look finite, so a witness needs another.
            let (field, images) = reductions.next().ok_or(Stop::Overflow)?;
            check_orders(&field, &images, generators.field().conductor(), budget)?;
            Err(GroupError::Infinite { witness: Vec::new() })
        }
    }
}

/// The generators modulo each prime at which they and their inverses are integral.
fn reductions(generators: &Generators) -> impl Iterator<Item = (PrimeField, Vec<Matrix<u32>>)> {
    let at = |reduction: Reduction| {
        let field = *reduction.field();
        let image = |s| reduction.apply_to_matrix(s).filter(|image| image.determinant(&field) != 0);
        Some((field, generators.matrices().iter().map(image).collect::<Option<_>>()?))
    };
    Reduction::all(generators.field()).filter_map(at)
}

type Listed<E> = Option<(Elements<E>, Cayley)>;

fn list<F: Field>(
    field: &F,
    matrices: &[Matrix<F::Element>],
    chosen: &[usize],
    limit: usize,
    budget: &Budget,
) -> Result<Listed<F::Element>, Stop> {
    let generators: Vec<_> = chosen.iter().map(|&s| &matrices[s]).collect();
    match Orbits::new(field, matrices[0].height(), &generators, limit, budget)? {
        Some(orbits) => Elements::enumerate(orbits, limit, budget),
        None => Ok(None),
    }
}

/// The generators that enlarge the group of those before them, and the order, unless it is above `limit`.
fn essential_generators(
    field: &PrimeField,
    matrices: &[Matrix<u32>],
    limit: usize,
    budget: &Budget,
) -> Result<Option<(Vec<usize>, usize)>, Stop> {
    let mut essential = Vec::new();
    while let Some((elements, cayley)) = list(field, matrices, &essential, limit, budget)? {
        match matrices.iter().position(|s| elements.position(s).is_none()) {
            // A proper subgroup has at most half of the elements.
            Some(_) if 2 * cayley.order() > limit => break,
            Some(outside) => essential.push(outside),
            None => return Ok(Some((essential, cayley.order()))),
        }
    }
    Ok(None)
}

/// Fails if a generator, a product of two or a random word has an order that no finite group allows.
fn check_orders(
    field: &PrimeField,
    matrices: &[Matrix<u32>],
    conductor: u32,
    budget: &Budget,
) -> Result<(), GroupError> {
    let prime_powers = possible_orders(matrices[0].height() as u64, conductor.into());
    let check = |element: &Matrix<u32>, witness: &[usize]| {
        budget.check()?;
        let mut rest = element.clone();
        for &prime_power in &prime_powers {
            rest = power(field, &rest, prime_power);
            if is_identity(field, &rest) {
                return Ok(());
            }
        }
        Err(GroupError::Infinite { witness: witness.to_vec() })
    };
    matrices.iter().enumerate().try_for_each(|(i, s)| check(s, &[i]))?;
    for j in 0..matrices.len().min(PAIRED_GENERATORS) {
        (0..j).try_for_each(|i| check(&matrices[i].mul(field, &matrices[j]), &[i, j]))?;
    }
    let mut random = Random::new(0);
    let (mut word, mut product) = (Vec::new(), Matrix::identity(field, matrices[0].height()));
    for _ in 0..RANDOM_WORDS {
        let s = random.below(matrices.len());
        word.push(s);
        product = product.mul(field, &matrices[s]);
        check(&product, &word)?;
    }
    Ok(())
}

/// Prime powers whose product every finite order divides: an eigenvalue has degree at most n over the field.
fn possible_orders(n: u64, conductor: u64) -> Vec<u64> {
    let large = factor(conductor).into_iter().map(|(q, _)| q).filter(|&q| q > n + 1);
    let is_possible = |order: &u64| totient(order.lcm(&conductor)) <= n * totient(conductor);
    let largest_power =
        |q| std::iter::successors(Some(q), |power| Some(power * q)).take_while(is_possible).last();
    (2..=n + 1).filter(|&q| is_prime(q as u32)).chain(large).filter_map(largest_power).collect()
}
