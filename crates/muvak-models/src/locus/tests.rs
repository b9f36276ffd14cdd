//! Loci against the plain method: one Gröbner basis, with the inverse of the product of the units.

use muvak_budget::Budget;
use muvak_field::{Cyclotomic, CyclotomicField, Random};
use muvak_groebner::{Ideal, MonomialOrder};
use muvak_poly::{Polynomial, PolynomialRing};

use super::{Arithmetic, Function, Locus, Monomial};
use crate::ring::Factor;

const UNKNOWNS: usize = 3;

type Ring = PolynomialRing<CyclotomicField>;

fn plain_dimension(
    ring: &Ring,
    equations: &[Polynomial<Cyclotomic>],
    units: &[Polynomial<Cyclotomic>],
) -> Option<usize> {
    let product = units.iter().fold(ring.variable(UNKNOWNS), |product, unit| ring.mul(&product, unit));
    let ideal = Ideal::new(ring, [equations, &[ring.sub(&product, &ring.one())]].concat());
    let basis = ideal
        .standard_basis(&MonomialOrder::degrevlex(UNKNOWNS + 1), &Budget::unlimited())
        .complete()
        .unwrap();
    let leaves = |set: u32, e: &Vec<u32>| (0..=UNKNOWNS).any(|j| e[j] > 0 && set >> j & 1 == 0);
    let free = (0..2 << UNKNOWNS).filter(|&set| basis.leading_exponents().iter().all(|e| leaves(set, e)));
    free.map(|set| set.count_ones() as usize).max()
}

fn on(locus: &Locus, f: &Polynomial<Cyclotomic>) -> Function {
    let monomial =
        |e: &[u32]| Monomial::new((0..).zip(e).map(|(variable, &exponent)| Factor { variable, exponent }));
    let f = locus.arithmetic.sum(f.terms().map(|(e, c)| (monomial(e).unwrap(), c.clone()))).unwrap();
    locus.evaluator().normal_form(&f).unwrap()
}

#[test]
fn dimensions_agree_with_one_groebner_basis() {
    let (field, budget) = (CyclotomicField::new(3).unwrap(), Budget::unlimited());
    let ring = PolynomialRing::new(field.clone(), ["x", "y", "z", "w"]).unwrap();
    let pool = [
        "x",
        "y",
        "z",
        "x - y",
        "x*y - z",
        "y^2 + y + 1",
        "y - E(3)",
        "x^2 - z^2",
        "x*z - 1",
        "x + y + z - 1",
    ];
    let (pool, mut random, mut seen) = (ring.parse_all(pool).unwrap(), Random::new(5), Vec::new());
    for _ in 0..400 {
        let mut product = |most| {
            (0..=random.below(most)).fold(ring.one(), |f, _| ring.mul(&f, &pool[random.below(pool.len())]))
        };
        let units: Vec<_> = (0..3).map(|_| product(1)).collect();
        let equations: Vec<_> = (0..1 + seen.len() % 4).map(|_| product(3)).collect();
        let mut locus = Locus::space(Arithmetic { field: &field, budget: &budget }, vec![0, 1, 2]);
        units.iter().for_each(|unit| locus.invert(&on(&locus, unit)));
        let mut cuts = equations.chunks(2);
        let locus = cuts
            .try_fold(locus, |locus, some| locus.cut(some.iter().map(|f| on(&locus, f)).collect()).unwrap());
        let dimension = locus.and_then(|locus| locus.dimension().unwrap());
        assert_eq!(dimension, plain_dimension(&ring, &equations, &units), "{equations:?} {units:?}");
        seen.push(dimension);
    }
    assert!([None, Some(0), Some(1), Some(2)].iter().all(|dimension| seen.contains(dimension)));
}

/// Solving for z makes the others wait. The first of those then holds already, and each later one cuts.
#[test]
fn no_waiting_equation_is_forgotten() {
    let (field, budget) = (CyclotomicField::rationals(), Budget::unlimited());
    let ring = PolynomialRing::new(field.clone(), ["x", "y", "z", "w"]).unwrap();
    let equations =
        ring.parse_all(["z - x*y", "z^3 - x*y*z^2", "z^4 - 1", "z^5*x^2 - 1", "z^7 - 2"]).unwrap();
    let space = Locus::space(Arithmetic { field: &field, budget: &budget }, vec![0, 1, 2]);
    let dimensions = [2, 3, 4, 5].map(|count| {
        let locus = space.cut(equations[..count].iter().map(|f| on(&space, f)).collect()).unwrap();
        locus.and_then(|locus| locus.dimension().unwrap())
    });
    assert_eq!(dimensions, [Some(2), Some(1), Some(0), None]);
}
