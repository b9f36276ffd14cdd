//! Short ways to state a problem and to compare bases.

use muvak_bases::{
    AbelianGroup, Algorithm, Basis, Budget, CyclotomicField, Field, Grading, Matrix, MonomialOrder, Options,
    Polynomial, PolynomialRing, Problem, StandardValuation,
};
use muvak_groebner::Ideal;

pub(crate) type Shape = Vec<(u64, Vec<i64>)>;
pub(crate) type Rational = Problem<CyclotomicField>;
pub(crate) type Exact = Polynomial<muvak_field::Cyclotomic>;

pub(crate) fn unlimited() -> Budget {
    Budget::unlimited()
}

/// The total degrees and values, sorted.
pub(crate) fn shape<F: Field>(basis: &Basis<F>) -> Shape {
    let mut shape: Shape =
        basis.elements.iter().map(|e| (e.polynomial.degree(), e.values.concat())).collect();
    shape.sort();
    shape
}

/// Each letter of `variables` is one.
pub(crate) fn ring(variables: &str) -> PolynomialRing<CyclotomicField> {
    PolynomialRing::rational(variables.chars()).unwrap()
}

/// A problem whose valuations are the orders of divisibility by `primes`.
pub(crate) fn problem(variables: &str, generators: &[&str], primes: &[&str]) -> Rational {
    let ring = ring(variables);
    let order_of =
        |h: &&str| StandardValuation::order_of(&ring, &ring.parse(h).unwrap(), &unlimited()).unwrap();
    primes
        .iter()
        .map(order_of)
        .fold(Problem::new(&ring, ring.parse_all(generators).unwrap()), Problem::with_valuation)
}

pub(crate) fn ordered(problem: Rational, rows: &[&[i64]]) -> Rational {
    let order = MonomialOrder::from_matrix(Matrix::from_rows(rows[0].len(), rows)).unwrap();
    let valuation = StandardValuation::leading_term(problem.ambient(), &order, &unlimited()).unwrap();
    problem.with_valuation(valuation)
}

pub(crate) fn grading(moduli: &[u64], degrees: &[&[i64]]) -> Grading {
    Grading::new(AbelianGroup::new(moduli.iter().copied()).unwrap(), degrees).unwrap()
}

pub(crate) fn parse(problem: &Rational, text: &str) -> Exact {
    problem.ambient().ring().parse(text).unwrap()
}

pub(crate) fn by<F: Field>(algorithm: Algorithm) -> Options<F> {
    Options::default().with_algorithm(algorithm)
}

pub(crate) fn solve<F: Field>(problem: &Problem<F>, options: &Options<F>) -> Basis<F> {
    problem.basis(options, &unlimited()).unwrap().complete().unwrap()
}

pub(crate) fn texts(problem: &Rational, basis: &Basis<CyclotomicField>) -> Vec<String> {
    basis.elements.iter().map(|element| problem.ambient().ring().format(&element.polynomial)).collect()
}

/// Whether `found` generate the same ideal as `expected`, which are written in X1, X2, ….
pub(crate) fn generate(found: &[Exact], expected: &[&str]) -> bool {
    let count = found[0].variable_count();
    let ring = PolynomialRing::numbered(CyclotomicField::rationals(), 'X', count);
    let basis = |generators| {
        let outcome =
            Ideal::new(&ring, generators).standard_basis(&MonomialOrder::degrevlex(count), &unlimited());
        outcome.complete().unwrap().into_elements()
    };
    basis(found.to_vec()) == basis(ring.parse_all(expected).unwrap())
}
