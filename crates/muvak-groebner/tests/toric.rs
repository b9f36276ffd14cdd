//! Monomial algebras, against kernels by F4.

use muvak_budget::Budget;
use muvak_field::{PrimeField, Random};
use muvak_groebner::toric::MonomialAlgebra;
use muvak_groebner::{Ideal, MonomialOrder, kernel};
use muvak_poly::{Monomial, PolynomialRing, RingMap};
use quickcheck::{Gen, QuickCheck};

fn relations_are_minimal_generators_of_the_kernel(seed: u64) -> bool {
    let (field, mut random, budget) = (PrimeField::new(7).unwrap(), Random::new(seed), Budget::unlimited());
    let mut monomial = |degree: u64| {
        let mut exponents = vec![0; 3];
        (0..degree).for_each(|_| exponents[random.below(3)] += 1);
        exponents
    };
    let (ring, vanishing) =
        (PolynomialRing::numbered(field, 'x', 3), (0..seed % 3).map(|_| monomial(7)).collect::<Vec<_>>());
    let (mut algebra, mut relations, mut images) =
        (MonomialAlgebra::new(&[1; 3], &vanishing), Vec::new(), Vec::new());
    for degree in [2, 2, 3, 3, 3, 4, 5] {
        relations.extend(algebra.advance(degree, &budget).unwrap());
        let exponents = monomial(degree);
        if algebra.factor(&exponents, &budget).unwrap().is_none() {
            algebra.push(&exponents, &budget).unwrap();
            images.push(ring.monomial(&exponents));
        }
    }
    relations.extend(algebra.advance(u64::MAX, &budget).unwrap());
    let vanishing: Vec<_> = vanishing.iter().map(|exponents| ring.monomial(exponents)).collect();
    let expected = kernel(&RingMap::new(&ring, images), &vanishing, &budget).unwrap();
    let (source, k) = (expected.ring(), expected.ring().variable_count());
    let side = |side: Option<&Monomial>| {
        side.map_or_else(|| source.zero(), |side| source.monomial(&side.to_exponents(k)))
    };
    let found = Ideal::new(
        source,
        relations.iter().map(|r| source.sub(&side(Some(&r.left)), &side(r.right.as_ref()))).collect(),
    );
    let basis = |ideal: &Ideal<_>| {
        ideal.standard_basis(&MonomialOrder::degrevlex(k), &budget).complete().unwrap().into_elements()
    };
    basis(&found) == basis(&expected)
        && expected.minimal_generators(&budget).unwrap().unwrap().len() == relations.len()
}

#[test]
fn relations_agree_with_elimination() {
    let property: fn(u64) -> bool = relations_are_minimal_generators_of_the_kernel;
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 7)).quickcheck(property);
}
