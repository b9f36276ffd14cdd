//! Conjugacy classes, with their orders and eigenvalues.

use muvak_budget::{Budget, Stop};
use muvak_field::number_theory::factor;
use muvak_field::{BigRational, Matrix, PrimeField};
use num_integer::Integer;

use super::abelianization::Abelianization;
use super::finiteness::Enumeration;
use crate::Generators;
use crate::matrices::{block, blocks_of_zero_pattern, is_identity, power};
use crate::roots::Roots;

/// A conjugacy class. [`MatrixGroup::representative`](crate::MatrixGroup::representative) gives a matrix in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConjugacyClass {
    /// The elements, in increasing order.
    pub(crate) members: Vec<u32>,
    order: u32,
    /// The weights. The places of each block of the zero pattern hold those of that block.
    pub(crate) spectrum: Vec<u32>,
}

impl ConjugacyClass {
    /// The number of elements.
    pub fn size(&self) -> usize {
        self.members.len()
    }

    /// The order r of each element.
    pub fn order(&self) -> u32 {
        self.order
    }

    /// The 0 ≤ a < r for which E(r)ᵃ is an eigenvalue, in increasing order and with repeats.
    pub fn weights(&self) -> Vec<u32> {
        let mut weights = self.spectrum.clone();
        weights.sort_unstable();
        weights
    }

    /// The sum of the weights, divided by r. It is an integer exactly if the determinant is 1.
    pub fn age(&self) -> BigRational {
        BigRational::new(self.weight_sum().into(), self.order.into())
    }

    /// Whether the age is 1.
    pub fn is_junior(&self) -> bool {
        self.weight_sum() == u64::from(self.order)
    }

    /// Whether the elements fix exactly a hyperplane.
    pub fn is_reflection(&self) -> bool {
        self.spectrum.iter().filter(|&&a| a != 0).count() == 1
    }

    pub(super) fn weight_sum(&self) -> u64 {
        self.spectrum.iter().map(|&a| u64::from(a)).sum()
    }

    pub(crate) fn first(&self) -> usize {
        self.members[0] as usize
    }
}

/// The classes by increasing order, and then by their first elements.
pub(super) fn conjugacy_classes(
    generators: &Generators,
    group: &Enumeration,
    abelianization: &Abelianization,
    budget: &Budget,
) -> Result<Vec<ConjugacyClass>, Stop> {
    let mut classes = Vec::new();
    for (x, label) in (0..).zip(group.cayley.conjugacy_labels()) {
        if label as usize == classes.len() {
            classes.push(ConjugacyClass { members: Vec::new(), order: 1, spectrum: Vec::new() });
        }
        classes[label as usize].members.push(x);
    }
    let reduce = |roots: &Roots, class: &ConjugacyClass| {
        let matrix = roots.reduction().apply_to_matrix(&group.elements.matrix(class.first()));
        matrix.expect("products of integral matrices are integral")
    };
    let roots = roots_for(generators, 1)?;
    let derived_order = (group.cayley.order() / abelianization.order()) as u64;
    for class in &mut classes {
        budget.check()?;
        let outer = abelianization.order_of(class.first());
        let inner = || power(roots.field(), &reduce(&roots, class), outer);
        let inner = if derived_order == 1 { 1 } else { order_of(roots.field(), &inner(), derived_order) };
        class.order = (outer * inner) as u32;
    }
    let roots = roots_for(generators, exponent(&classes))?;
    let blocks = blocks_of_zero_pattern(generators.field(), generators.matrices());
    for class in &mut classes {
        budget.check()?;
        let matrix = reduce(&roots, class);
        class.spectrum = vec![0; matrix.height()];
        for places in &blocks {
            let weights = roots.eigenvalues(&block(&matrix, places), class.order);
            places.iter().zip(weights).for_each(|(&i, a)| class.spectrum[i] = a);
        }
    }
    classes.sort_by_key(ConjugacyClass::order);
    Ok(classes)
}

/// The least common multiple of the orders. It divides the order of the group.
pub(super) fn exponent(classes: &[ConjugacyClass]) -> u32 {
    classes.iter().fold(1, |exponent, class| exponent.lcm(&class.order))
}

/// Roots of unity modulo a prime that divides no denominator.
pub(super) fn roots_for(generators: &Generators, order: u32) -> Result<Roots, Stop> {
    let is_good =
        |roots: &Roots| generators.matrices().iter().all(|s| roots.reduction().apply_to_matrix(s).is_some());
    Roots::all(generators.field(), order).find(is_good).ok_or(Stop::Overflow)
}

/// The order of a matrix, given a multiple of it.
fn order_of(field: &PrimeField, matrix: &Matrix<u32>, multiple: u64) -> u64 {
    let part = |(q, e): (u64, u32)| {
        let (mut rest, mut order) = (power(field, matrix, multiple / q.pow(e)), 1);
        while !is_identity(field, &rest) {
            (rest, order) = (power(field, &rest, q), order * q);
        }
        order
    };
    factor(multiple).into_iter().map(part).product()
}
