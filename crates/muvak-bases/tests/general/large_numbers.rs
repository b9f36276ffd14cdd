//! The work, counted in polls, does not follow the size of a weight, a degree or an exponent.

use muvak_bases::{Algorithm, Budget, MonomialOrder, Options, PrimeField, Problem, StandardValuation};

use crate::support::*;

const N: i64 = 100_000_000;

fn brief() -> Budget {
    unlimited().with_poll_limit(5000)
}

/// The total degrees of the basis, on which the default and these algorithms agree.
fn degrees(problem: &Rational, algorithms: &[Algorithm]) -> Vec<u64> {
    let run = |options| shape(&problem.basis(&options, &brief()).unwrap().complete().unwrap());
    let expected = run(Options::default());
    algorithms.iter().for_each(|&algorithm| assert_eq!(run(by(algorithm)), expected, "{algorithm}"));
    expected.into_iter().map(|(degree, _)| degree).collect()
}

const CLASSICAL: [Algorithm; 3] = [Algorithm::Muvak, Algorithm::Yamagishi, Algorithm::Khovanskii];

#[test]
fn weights() {
    let problem = problem("xy", &["x^2 + y^2", "x^2 - y^2", "x*y"], &[]);
    let valuation = StandardValuation::weights(problem.ambient(), &[N, 1], &brief()).unwrap();
    assert_eq!(degrees(&problem.with_valuation(valuation), &CLASSICAL), [2, 2, 2]);
}

#[test]
fn degrees_in_a_grading() {
    let problem = problem("xy", &["x + 1", "y + 1"], &["x - y"]);
    let alike = problem.clone().with_grading(grading(&[0], &[&[N], &[N]]));
    assert_eq!(degrees(&alike, &[&CLASSICAL[..], &[Algorithm::Graded]].concat()), [1, 1]);
    let lopsided = crate::support::problem("xy", &["x + 1", "y"], &["y"])
        .with_grading(grading(&[0], &[&[1], &[1 << 19]]));
    assert_eq!(degrees(&lopsided, &CLASSICAL), [1, 1]);
    assert_eq!(degrees(&problem.with_grading(grading(&[N as u64], &[&[1], &[1]])), &CLASSICAL), [1, 1]);
}

#[test]
fn exponents() {
    let generators = ["x", "x^100000 + y^100000"];
    let by_order = problem("xy", &generators, &["y"]);
    assert_eq!(degrees(&by_order, &CLASSICAL), [1, 100_000]);
    let end = by_order.subduce(&parse(&by_order, "x^99999"), &brief()).unwrap().complete().unwrap();
    assert_eq!(by_order.symbols().format(&end.expression), "X1^99999");
    let plain = problem("xy", &generators, &[]);
    let valuation =
        StandardValuation::leading_term(plain.ambient(), &MonomialOrder::lex(2), &brief()).unwrap();
    assert_eq!(degrees(&plain.with_valuation(valuation), &[Algorithm::Khovanskii]), [1, 100_000]);
}

#[test]
fn sparse_forms_of_high_degree() {
    let generators = ["x^50000 + y^50000", "x^50000 - y^50000"];
    assert_eq!(degrees(&problem("xy", &generators, &["x"]), &CLASSICAL), [50_000; 2]);
    let ring = ring("xy").over(PrimeField::new(32003).unwrap());
    let valuation = StandardValuation::weights(&ring, &[1, 0], &brief()).unwrap();
    let modular = Problem::new(&ring, ring.parse_all(generators).unwrap()).with_valuation(valuation);
    assert!(modular.basis(&Options::default(), &brief()).unwrap().is_complete());
}
