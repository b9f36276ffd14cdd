//! Interpolation, held against elimination.

use std::collections::BTreeSet;

use muvak_budget::Budget;
use muvak_field::{Matrix, PrimeField, Random};
use muvak_poly::{AbelianGroup, Degree, Grading, Points, Polynomial, PolynomialRing, RingMap, Samples};
use quickcheck::{Gen, QuickCheck};

use super::completion::{Cut, InitialIdeal};
use super::engine::Engine;
use super::goal::Goal;
use super::layout::Layout;
use super::target::Target;
use super::*;
use crate::checkpoint::Journal;
use muvak_groebner::{Homogenization, Ideal, MonomialOrder, kernel};

fn check(property: fn(u64) -> bool) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 2)).tests(40).quickcheck(property);
}

/// A few sparse binary forms, graded by their degree and by Z/2 × Z in a way that K[x] knows nothing of.
fn sample(random: &mut Random, hidden: bool) -> (PolynomialRing<PrimeField>, Parametrization) {
    let field = PrimeField::new(1_073_741_827).unwrap();
    let ring = PolynomialRing::numbered(field, 'x', 2);
    let form = |random: &mut Random| {
        let degree = 1 + random.below(3) as u32;
        let term = |_| random.below(degree as usize + 1) as u32;
        ring.sum_of_terms((0..2).map(term).map(|e| ([e, degree - e], 1 + e)))
    };
    let forms: Vec<_> = (0..3 + random.below(3)).map(|_| form(random)).collect();
    let spread = [1 + usize::from(hidden), 1 + usize::from(hidden) * random.below(2)];
    let degrees = forms
        .iter()
        .map(|f| [f.degree() as i64, random.below(spread[0]) as i64, random.below(spread[1]) as i64]);
    let grading = Grading::new(AbelianGroup::new([0, 2, 0]).unwrap(), degrees).unwrap();
    (ring, Parametrization::new(Samples::new(Points::new(field, 0), forms), grading))
}

/// The kernel of Xⱼ ↦ fⱼ·zᵃ·wᵇ modulo z² − 1.
fn eliminated(map: &Parametrization) -> Ideal<PrimeField> {
    let ring = PolynomialRing::numbered(*map.samples().field(), 'x', 4);
    let twist = |(f, d): (&Polynomial<u32>, &Degree)| {
        ring.mul(&f.pad(0, 2), &ring.monomial(&[0, 0, d[1] as u32, d[2] as u32]))
    };
    let images = map.samples().polynomials().iter().zip(map.grading().degrees()).map(twist).collect();
    kernel(&RingMap::new(&ring, images), &[ring.parse("x3^2 - 1").unwrap()], &Budget::unlimited()).unwrap()
}

fn is_same(basis: &InterpolatedBasis, plain: &Ideal<PrimeField>) -> bool {
    let reduced = |ideal: &Ideal<PrimeField>| {
        let order = MonomialOrder::degrevlex(ideal.ring().variable_count());
        ideal.standard_basis(&order, &Budget::unlimited()).complete().unwrap().into_elements()
    };
    reduced(&Ideal::new(plain.ring(), basis.polynomials(plain.ring()))) == reduced(plain)
}

#[test]
fn kernels_agree_with_elimination() {
    check(|seed| {
        let (_, map) = sample(&mut Random::new(seed), true);
        is_same(&map.kernel(&Budget::unlimited()).unwrap(), &eliminated(&map))
    });
}

#[test]
fn homogenizations_and_their_minimal_generators_agree_with_saturation() {
    check(|seed| {
        let (mut random, budget) = (Random::new(seed), Budget::unlimited());
        let (ring, map) = sample(&mut random, false);
        let weights = Matrix::from_fn(2, map.grading().degrees().len(), |_, _| random.below(4) as i64 - 1);
        let (mut listed, mut hurried) = (map.kernel(&budget).unwrap(), map.kernel(&budget).unwrap());
        let (mut chosen, mut loose) = (map.kernel(&budget).unwrap(), map.kernel(&budget).unwrap());
        let mut walked = map.kernel(&budget).unwrap();
        for row in weights.rows() {
            let order = PieceOrder::default().then_lowest(row.to_vec());
            let next = |earlier: &InterpolatedBasis, order: &PieceOrder, completion_after, walks| {
                let layout = Layout::new(map.grading().clone(), earlier.layout.values.clone());
                let engine = Engine::new(
                    map.samples(),
                    layout,
                    order,
                    Target::Earlier(earlier),
                    completion_after,
                    &budget,
                );
                (if walks { engine.walking() } else { engine }).run().unwrap().homogenize()
            };
            hurried = next(&hurried, &order, Some(0), false);
            loose = next(&loose, &order.clone().for_series_only(), Some(0), false);
            chosen = map.reorder(&chosen, &order, &budget).unwrap().homogenize();
            listed = next(&listed, &order, None, false);
            walked = next(&walked, &order, Some(0), true);
        }
        let plain = eliminated(&map).homogenize(&weights, Homogenization::Saturation, &budget).unwrap();
        let sorted = |basis: &InterpolatedBasis| basis.leading_monomials().collect::<BTreeSet<_>>();
        let minimal = plain.minimal_generators(&budget).unwrap().unwrap().len();
        let ambient = plain.ring();
        let common = |a: Vec<_>, b: Vec<_>| a.into_iter().zip(b).all(|(f, g)| f == g);
        common(walked.polynomials(ambient), listed.polynomials(ambient))
            && [&hurried, &chosen, &walked].iter().all(|basis| sorted(basis) == sorted(&listed))
            && [&listed, &hurried, &chosen, &loose, &walked].iter().all(|basis| {
                is_same(basis, &plain)
                    && basis.minimal_relations(ring.field(), &budget).unwrap().len() == minimal
            })
    });
}

#[test]
fn marks_and_wider_spreads_give_the_leading_monomials_of_the_listing() {
    check(|seed| {
        let (mut random, budget) = (Random::new(seed), Budget::unlimited());
        let (ring, map) = sample(&mut random, false);
        let mut order = || {
            let row = map.grading().degrees().iter().map(|_| random.below(4) as i64);
            PieceOrder::default().then_lowest(row.collect())
        };
        let earlier = map.reorder(&map.kernel(&budget).unwrap(), &order(), &budget).unwrap().homogenize();
        let (layout, order) = (earlier.layout.clone(), order());
        let engine = Engine::new(map.samples(), layout, &order, Target::Earlier(&earlier), None, &budget);
        let listed = engine.run().unwrap();
        let top = |indices: Vec<usize>| indices.into_iter().max().map_or(0, |last| last + 1);
        let goal = Goal::Like(earlier.standard(&budget).unwrap());
        // The shortest start of the basis that can be completed must give all of it.
        (top(listed.minimal_relations(ring.field(), &budget).unwrap())..=listed.relations.len())
            .find_map(|count| {
                let ideal =
                    InitialIdeal::new(ring.field(), &listed.layout, &order, &listed.relations[..count], goal);
                let cut = Cut { variables: Vec::new(), form: None };
                ideal.impatient().leading_monomials(cut, &Journal::default(), &budget).unwrap()
            })
            .is_some_and(|found| BTreeSet::from_iter(found) == listed.leading_monomials().collect())
    });
}
