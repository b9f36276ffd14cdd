//! Seeded properties of random small graded algebras.

use muvak_bases::{
    Algorithm, CyclotomicField, Field, Matrix, Options, Polynomial, PolynomialRing, PrimeField, Problem,
    StandardValuation,
};
use muvak_field::Random;
use muvak_poly::RingMap;
use quickcheck::{Gen, QuickCheck};

use crate::support::*;

const TOP: u32 = 4;

/// Runs a property over a small field, over a large one and over Q, which take different paths.
macro_rules! over_each_field {
    ($property:ident, $tests:expr) => {{
        let property: fn(u64) -> bool = |seed| {
            [3, 1_000_003].iter().all(|&prime| $property(Case::new(PrimeField::new(prime).unwrap(), seed)))
                && $property(Case::new(CyclotomicField::rationals(), seed))
        };
        QuickCheck::new().rng(Gen::from_size_and_seed(100, 11)).tests($tests).quickcheck(property);
    }};
}

type Polynomials<F> = Vec<Polynomial<<F as Field>::Element>>;

/// Binary forms, and one to three weightings, each in coordinates of its own.
struct Case<F: Field> {
    ring: PolynomialRing<F>,
    generators: Polynomials<F>,
    valuations: Vec<([i64; 2], Polynomials<F>)>,
    random: Random,
}

fn form<F: Field>(ring: &PolynomialRing<F>, degree: u32, random: &mut Random) -> Polynomial<F::Element> {
    ring.sum_of_terms(
        (0..=degree).map(|k| ([k, degree - k], ring.field().integer(random.below(5) as i64 - 2))),
    )
}

fn coordinates<F: Field>(ring: &PolynomialRing<F>, random: &mut Random) -> Polynomials<F> {
    let mut shear = |f: &_, g: &_| ring.add_multiple(f, &ring.field().integer(random.below(4) as i64 - 1), g);
    let first = shear(&ring.variable(0), &ring.variable(1));
    vec![shear(&ring.variable(1), &first), first]
}

impl<F: Field> Case<F> {
    fn new(field: F, seed: u64) -> Self {
        let (ring, mut random) = (PolynomialRing::new(field, ["x", "y"]).unwrap(), Random::new(seed));
        let generators =
            (0..2 + random.below(2)).map(|_| form(&ring, 1 + random.below(2) as u32, &mut random)).collect();
        let count = 1 + random.below(3);
        let valuation =
            |_| ([1 + random.below(2) as i64, random.below(2) as i64 - 1], coordinates(&ring, &mut random));
        Self { valuations: (0..count).map(valuation).collect(), ring, generators, random }
    }

    fn problem(&self) -> Problem<F> {
        let valuation = |(weights, coordinates): &([i64; 2], Polynomials<F>)| {
            StandardValuation::weights_in(
                &self.ring,
                &Matrix::from_rows(2, [weights]),
                Some(coordinates),
                &unlimited(),
            )
            .unwrap()
        };
        self.valuations
            .iter()
            .map(valuation)
            .fold(Problem::new(&self.ring, self.generators.clone()), Problem::with_valuation)
    }

    fn shape(&self, options: &Options<F>) -> Shape {
        shape(self.problem().basis(options, &unlimited().with_max_degree(TOP)).unwrap().found())
    }
}

#[test]
fn the_algorithms_agree() {
    fn agree<F: Field>(case: Case<F>) -> bool {
        let expected = case.shape(&by(Algorithm::Graded));
        let others = [Algorithm::Muvak, Algorithm::Yamagishi].into_iter();
        others
            .chain((case.valuations.len() == 1).then_some(Algorithm::Khovanskii))
            .all(|other| case.shape(&by(other)) == expected)
    }
    over_each_field!(agree, 20);
}

#[test]
fn coordinates_and_the_order_of_generators_do_not_matter() {
    fn is_invariant<F: Field>(mut case: Case<F>) -> bool {
        let before = case.shape(&Options::default());
        let change = RingMap::new(&case.ring, coordinates(&case.ring, &mut case.random));
        let all = case
            .generators
            .iter_mut()
            .chain(case.valuations.iter_mut().flat_map(|(_, coordinates)| coordinates));
        all.for_each(|f| *f = change.apply(f, &unlimited()).unwrap());
        case.generators.reverse();
        case.shape(&Options::default()) == before
    }
    over_each_field!(is_invariant, 20);
}

#[test]
fn a_witness_is_not_faithfully_representable_and_a_complete_basis_has_none() {
    fn holds<F: Field>(mut case: Case<F>) -> bool {
        let (problem, budget) = (case.problem(), unlimited());
        let witness = problem.check(&budget).unwrap();
        let outcome = problem.basis(&Options::default(), &unlimited().with_max_degree(TOP)).unwrap();
        case.generators = outcome.found().elements.iter().map(|element| element.polynomial.clone()).collect();
        witness
            .is_none_or(|witness| problem.is_faithfully_representable(&witness.element, &budget) == Ok(false))
            && (!outcome.is_complete() || case.problem().check(&budget) == Ok(None))
    }
    over_each_field!(holds, 20);
}

#[test]
fn subduction_meets_its_specification() {
    fn holds<F: Field>(mut case: Case<F>) -> bool {
        case.valuations.truncate(1);
        // Every other case has no positive grading. Its values are negative, so that subduction ends.
        if case.random.below(2) == 0 {
            case.generators[0] = case.ring.add(&case.generators[0], &case.ring.one());
            case.valuations[0].0 = [-1, -2];
        }
        let (problem, budget, symbols) = (case.problem(), unlimited(), case.problem().symbols());
        let evaluate = |h: &_| RingMap::new(&case.ring, case.generators.clone()).apply(h, &budget).unwrap();
        let mut term = || {
            (
                (0..symbols.variable_count()).map(|_| case.random.below(3) as u32).collect::<Vec<_>>(),
                symbols.field().one(),
            )
        };
        let f = evaluate(&symbols.sum_of_terms([term(), term(), term()]));
        let end = problem.subduce(&f, &budget).unwrap().complete().unwrap();
        let value =
            |f: &_| problem.initial_forms(f, &budget).unwrap().map_or(i64::MAX, |forms| forms[0].value[0]);
        let is_stuck = || match end.remainder.is_zero() {
            true => true,
            false => problem.is_faithfully_representable(&end.remainder, &budget) == Ok(false),
        };
        f == case.ring.add(&evaluate(&end.expression), &end.remainder)
            && end
                .expression
                .terms()
                .all(|(exponents, _)| value(&evaluate(&symbols.monomial(exponents))) >= value(&f))
            && (end.expression.is_zero() || value(&end.remainder) > value(&f))
            && is_stuck()
    }
    over_each_field!(holds, 40);
}
