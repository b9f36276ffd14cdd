//! Each method by itself, against Lazard's, on the ideals of random singularities.

use muvak_field::{CyclotomicField, Matrix, PrimeField, Random};
use muvak_poly::PolynomialRing;

use super::closure::Staircase;
use super::*;
use crate::StandardBasis;

/// Enough for nearly all samples. Those that Lazard's method does not finish with it are passed over.
const WORK: u64 = 1 << 20;

/// A Jacobian or Tjurina ideal, and an ordering that is local or mixed.
fn sample<F: Field>(field: F, random: &mut Random) -> (Ideal<F>, MonomialOrder) {
    let n = 2 + random.below(2);
    let ring = PolynomialRing::numbered(field, 'x', n);
    let mut terms: Vec<Vec<u32>> = (0..3).map(|_| (0..n).map(|_| random.below(4) as u32).collect()).collect();
    terms.retain(|exponents| exponents.iter().sum::<u32>() > 1);
    for j in random.below(2)..n {
        terms.push((0..n).map(|k| if j == k { 3 + random.below(5) as u32 } else { 0 }).collect());
    }
    let f = ring.sum_of_terms(terms.iter().map(|e| (e, ring.field().integer(1 + random.below(3) as i64))));
    let mut generators: Vec<_> = (0..n).map(|j| ring.derivative(&f, j)).collect();
    generators.extend((random.below(2) == 0).then_some(f));
    let order = match random.below(5) {
        0 => MonomialOrder::negdegrevlex(n),
        1 => MonomialOrder::neglex(n),
        2 => MonomialOrder::weighted(&Matrix::from_fn(1, n, |_, _| -1 - random.below(3) as i64)),
        _ => MonomialOrder::weighted(&Matrix::from_fn(1, n, |_, j| {
            if j == 0 { -2 } else { random.below(4) as i64 - 1 }
        })),
    };
    (Ideal::new(&ring, generators), order)
}

/// Runs `check` on seeded samples with their bases. It says whether it came to a verdict, as most must.
fn for_samples<F: Field>(field: &F, check: impl Fn(&Ideal<F>, &StandardBasis<F>, &mut Random) -> bool) {
    let is_checked = |&seed: &u64| {
        let random = &mut Random::new(seed);
        let (ideal, order) = sample(field.clone(), random);
        let basis = Lazard::new(&ideal, &order).run(WORK, &Budget::unlimited()).unwrap();
        basis
            .is_some_and(|(basis, _)| check(&ideal, &StandardBasis::new(ideal.ring(), &order, basis), random))
    };
    assert!((0..150).filter(is_checked).count() >= 60);
}

fn assert_same<F: Field>(found: &Polynomials<F>, expected: &StandardBasis<F>) {
    let (ring, order) = (expected.ring(), expected.order());
    assert_eq!(
        StandardBasis::new(ring, order, found.clone()).leading_exponents(),
        expected.leading_exponents()
    );
    assert_within(found, expected);
}

/// An ideal that holds another and has its leading ideal is that one. This needs no division of Mora's.
fn assert_within<F: Field>(polynomials: &Polynomials<F>, expected: &StandardBasis<F>) {
    let (ring, order) = (expected.ring(), expected.order());
    let sum = Ideal::new(ring, [expected.elements(), polynomials].concat());
    if let Some((basis, _)) = Lazard::new(&sum, order).run(WORK, &Budget::unlimited()).unwrap() {
        assert_eq!(StandardBasis::new(ring, order, basis).leading_exponents(), expected.leading_exponents());
    }
}

fn unguided<F: Field>(ideal: &Ideal<F>, expected: &StandardBasis<F>, _: &mut Random) -> bool {
    let (mut mora, budget) = (Mora::new(ideal, expected.order()).unwrap(), Budget::unlimited());
    if !(0..WORK / 256).any(|_| matches!(mora.run(256, &budget).unwrap(), State::Complete(_))) {
        return false;
    }
    assert_same(&mora.division.minimal_basis(), expected);
    let Some(closed) = mora.division.closed_ideal(WORK / 16, &budget).unwrap() else { return false };
    let monomial = |e: &[u64]| ideal.ring().monomial(&e.iter().map(|&e| e as u32).collect::<Vec<_>>());
    assert_within(&closed.generators().map(monomial).collect(), expected);
    true
}

fn guided<F: Field>(ideal: &Ideal<F>, expected: &StandardBasis<F>, _: &mut Random) -> bool {
    let budget = Budget::unlimited();
    let mut guided = Guided::new(ideal, expected.order(), &budget).unwrap();
    let found = (0..16).find_map(|_| guided.run(WORK / 64, &budget).unwrap());
    found.inspect(|(basis, _)| assert_same(basis, expected)).is_some()
}

#[test]
fn mora_and_its_closed_ideals_agree_with_lazard() {
    for_samples(&PrimeField::new(7).unwrap(), unguided);
    for_samples(&CyclotomicField::rationals(), unguided);
}

#[test]
fn guesses_lead_to_the_same_ideal() {
    for_samples(&PrimeField::new(32003).unwrap(), guided);
    for_samples(&CyclotomicField::rationals(), guided);
}

#[test]
fn any_guess_is_refuted_or_harmless() {
    for_samples(&PrimeField::new(32003).unwrap(), |ideal, expected, random| {
        let (order, n) = (expected.order(), ideal.ring().variable_count());
        if !order.puts_local_variables_first() {
            return false;
        }
        let mut guess = Staircase::new(n);
        (0..2).for_each(|_| guess.insert(&(0..n).map(|_| random.below(6) as u64).collect::<Vec<_>>()));
        let mut mora = Mora::new(ideal, order).unwrap().guessing(&guess).unwrap();
        let state = mora.run(WORK, &Budget::unlimited()).unwrap();
        if let State::Complete(_) = state {
            assert_same(&mora.division.minimal_basis(), expected);
        }
        !matches!(state, State::Paused)
    });
}

#[test]
fn a_component_away_from_the_origin_is_not_guessed_away() {
    // Modulo each power of y this is (x, y). But 1 − x·y is no unit, so the hyperbola stays.
    let ring = PolynomialRing::rational(["x", "y"]).unwrap();
    let ideal = Ideal::new(&ring, ring.parse_all(["x - x^2*y", "y - x*y^2"]).unwrap());
    let order = MonomialOrder::weighted(&Matrix::from_rows(2, [[2, -1]]));
    let mut guided = Guided::new(&ideal, &order, &Budget::unlimited()).unwrap();
    assert!(guided.run(WORK, &Budget::unlimited()).unwrap().is_none());
}
