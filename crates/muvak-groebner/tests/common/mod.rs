//! Random ideals, and the plain algorithms that the fast ones are held against.

use muvak_budget::Budget;
use muvak_field::{Field, Random};
use muvak_groebner::{Ideal, MonomialOrder};
use muvak_poly::{Polynomial, PolynomialRing};
use quickcheck::{Gen, QuickCheck};

pub(crate) type Polynomials<F> = Vec<Polynomial<<F as Field>::Element>>;

pub(crate) fn check(property: fn(u64) -> bool) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 7)).quickcheck(property);
}

/// A few terms of degree at most 3, or all of one degree, in the first and last two variables.
pub(crate) fn sample<F: Field>(
    ring: &PolynomialRing<F>,
    is_form: bool,
    random: &mut Random,
) -> Polynomial<F::Element> {
    let (field, n) = (ring.field(), ring.variable_count());
    let root = field.root_of_unity(3).unwrap_or_else(|| field.integer(3));
    let top = 2 + random.below(2);
    ring.sum_of_terms((0..2 + random.below(2)).map(|_| {
        let mut exponents = vec![0; n];
        let degree = if is_form { top } else { random.below(top + 1).max(random.below(top + 1)) };
        (0..degree).for_each(|_| exponents[(n - 2 + random.below(4.min(n))) % n] += 1);
        (
            exponents,
            field.add(&field.pow(&root, random.below(2) as u64), &field.integer(random.below(7) as i64 - 4)),
        )
    }))
}

pub(crate) fn sample_ideal<F: Field>(ring: &PolynomialRing<F>, random: &mut Random) -> Ideal<F> {
    let is_graded = random.below(2) == 0;
    Ideal::new(ring, (0..2 + random.below(2)).map(|_| sample(ring, is_graded, random)).collect())
}

pub(crate) fn basis<F: Field>(ideal: &Ideal<F>, order: &MonomialOrder) -> Polynomials<F> {
    ideal.standard_basis(order, &Budget::unlimited()).complete().unwrap().into_elements()
}
