//! Operations on ideals, each against another way to the same answer.

mod common;

use common::*;
use muvak_budget::Budget;
use muvak_field::{CyclotomicField, Field, Matrix, PrimeField, Random};
use muvak_groebner::*;
use muvak_poly::{Polynomial, PolynomialRing, RingMap};

fn ring(variables: usize) -> PolynomialRing<PrimeField> {
    PolynomialRing::numbered(PrimeField::new(101).unwrap(), 'x', variables)
}

fn canonical<F: Field>(ideal: &Ideal<F>) -> Polynomials<F> {
    basis(ideal, &MonomialOrder::degrevlex(ideal.ring().variable_count()))
}

fn ideal(ring: &PolynomialRing<CyclotomicField>, texts: &[&str]) -> Ideal<CyclotomicField> {
    Ideal::new(ring, ring.parse_all(texts).unwrap())
}

#[test]
fn elimination_agrees_with_lex() {
    check(|seed| {
        let ideal = sample_ideal(&ring(4), &mut Random::new(seed));
        let mut lex = basis(&ideal, &MonomialOrder::lex(4));
        lex.retain(|f| f.terms().all(|(exponents, _)| exponents[0] == 0));
        canonical(&ideal.eliminate(&[0], &Budget::unlimited()).unwrap())
            == canonical(&Ideal::new(ideal.ring(), lex))
    });
}

#[test]
fn intersection_commutes_with_a_common_factor_and_saturation_removes_it() {
    check(|seed| {
        let (ring, mut random, budget) = (ring(3), Random::new(seed), Budget::unlimited());
        let (a, b) = (sample_ideal(&ring, &mut random), sample_ideal(&ring, &mut random));
        let factor = ring.parse("x1 + 17*x2 + 40*x3").unwrap();
        let times = |ideal: &Ideal<_>| {
            Ideal::new(&ring, ideal.generators().iter().map(|f| ring.mul(f, &factor)).collect())
        };
        let saturated = |ideal: &Ideal<_>| {
            canonical(&ideal.saturate(&Ideal::new(&ring, vec![factor.clone()]), &budget).unwrap())
        };
        let both = a.intersect(&b, &budget).unwrap();
        canonical(&times(&a).intersect(&times(&b), &budget).unwrap()) == canonical(&times(&both))
            && saturated(&times(&a)) == saturated(&a)
    });
}

#[test]
fn intersection_and_saturation_by_example() {
    let (ring, budget) = (PolynomialRing::rational(["x", "y"]).unwrap(), Budget::unlimited());
    let embedded = ideal(&ring, &["x"]).intersect(&ideal(&ring, &["x^2", "y - 1"]), &budget).unwrap();
    assert_eq!(canonical(&embedded), ring.parse_all(["x*y - x", "x^2"]).unwrap());
    for (by, expected) in
        [(&["x", "y - 1"][..], &["x"][..]), (&["x"], &["1"]), (&[], &["1"]), (&["y"], &["x*y - x", "x^2"])]
    {
        assert_eq!(
            canonical(&embedded.saturate(&ideal(&ring, by), &budget).unwrap()),
            ring.parse_all(expected).unwrap()
        );
    }
}

#[test]
fn bayer_agrees_with_saturation() {
    check(|seed| {
        let mut random = Random::new(seed);
        let ideal = sample_ideal(&ring(3), &mut random);
        let weights = Matrix::from_fn(random.below(3), 3, |_, _| random.below(4) as i64 - 1);
        let by = |method| canonical(&ideal.homogenize(&weights, method, &Budget::unlimited()).unwrap());
        by(Homogenization::Bayer) == by(Homogenization::Saturation)
    });
}

#[test]
fn homogenization_keeps_what_a_local_unit_would_hide() {
    let ring = PolynomialRing::rational(["x", "t1"]).unwrap();
    let weights = Matrix::from_rows(2, [[1, 2]]);
    let found = ideal(&ring, &["1 + x", "t1 + x + 1"])
        .homogenize(&weights, Homogenization::Bayer, &Budget::unlimited())
        .unwrap();
    assert_eq!(canonical(&found), found.ring().parse_all(["t1", "x*t1_ + 1"]).unwrap());
}

#[test]
fn kernels_agree_with_plain_elimination() {
    check(|seed| {
        let (target, graph, mut random, budget) = (ring(2), ring(5), Random::new(seed), Budget::unlimited());
        let mut element = |k| {
            if seed % 7 == k {
                target.constant(seed as u32 % 2)
            } else {
                sample(&target, seed % 3 == 0, &mut random)
            }
        };
        let images: Vec<_> = (0..3).map(&mut element).collect();
        let relations: Vec<_> = (0..seed / 8 % 2).map(|_| element(3)).collect();
        let differences =
            images.iter().enumerate().map(|(j, f)| graph.sub(&f.pad(0, 3), &graph.variable(2 + j)));
        let plain = Ideal::new(&graph, differences.chain(relations.iter().map(|f| f.pad(0, 3))).collect());
        let found = kernel(&RingMap::new(&target, images), &relations, &budget).unwrap();
        let padded = Ideal::new(&graph, found.generators().iter().map(|f| f.pad(2, 0)).collect());
        canonical(&padded) == canonical(&plain.eliminate(&[0, 1], &budget).unwrap())
    });
}

#[test]
fn minimal_generators_generate_and_none_can_go() {
    check(|seed| {
        let (ring, mut random) = (ring(3), Random::new(seed));
        let ideal = Ideal::new(&ring, (0..7).map(|_| sample(&ring, true, &mut random)).collect());
        let minimal = ideal.minimal_generators(&Budget::unlimited()).unwrap().unwrap();
        let generates = |some: Vec<Polynomial<u32>>| canonical(&Ideal::new(&ring, some)) == canonical(&ideal);
        generates(minimal.clone())
            && (0..minimal.len()).all(|k| !generates([&minimal[..k], &minimal[k + 1..]].concat()))
    });
    let ring = PolynomialRing::rational(["x"]).unwrap();
    assert_eq!(ideal(&ring, &["x - 1"]).minimal_generators(&Budget::unlimited()), Ok(None));
}

/// Dense forms make matrices large enough to be lifted from primes.
#[test]
fn lifted_bases_reduce_to_modular_ones() {
    let field = CyclotomicField::new(5).unwrap();
    let ring = PolynomialRing::new(field.clone(), ["x", "y", "z", "w"]).unwrap();
    let texts = [
        "(x + E(5)*y + 2*z)^2 - w",
        "(x - y + w/3)^2 - z",
        "(y + z - E(5)^2*w)^2 - 7",
        "(x + z + 5*w)^2 - x*y + 1",
    ];
    let exact = ideal(&ring, &texts);
    let reduction =
        muvak_field::modular::Reduction::new(&field, PrimeField::new(1_000_151).unwrap()).unwrap();
    let reduce = |polynomials: &[Polynomial<_>]| {
        polynomials.iter().map(|f| f.reduce(&reduction).unwrap()).collect::<Vec<_>>()
    };
    let modular = Ideal::new(&ring.over(*reduction.field()), reduce(exact.generators()));
    assert_eq!(reduce(&canonical(&exact)), canonical(&modular));
}
