//! Unlucky primes, forced.

use muvak_field::{Field, Matrix};

use muvak_budget::Budget;
use muvak_field::{Cyclotomic, CyclotomicField};
use muvak_groebner::HilbertSeries;
use muvak_poly::{AbelianGroup, Degree, Grading, PolynomialRing};

use super::*;

/// The orders of vanishing along x = 0, y = 0 and x + c·y = 0 on K[x, y], where c depends on the first prime.
fn three_lines(slope: impl Fn(&CyclotomicField, i64) -> Cyclotomic) -> (ReesAlgebra, Vec<String>) {
    let ring = PolynomialRing::rational(["x", "y"]).unwrap();
    let field = ring.field();
    let grading = Grading::new(AbelianGroup::free(1), [[1], [1]]).unwrap();
    let series = HilbertSeries::univariate(vec![1.into()], vec![1, 1]);
    let dimension = |degree: &Degree| (degree[0] + 1).max(0) as usize;
    let algebra =
        KnownAlgebra::new(&ring, &[ring.variable(0), ring.variable(1)], &grading, &dimension, &series);
    let c = slope(field, algebra.primes().next().unwrap().field().prime().into());
    let skew = Matrix::from_rows(2, [[field.one(), field.neg(&c)], [field.zero(), field.one()]]);
    let straight = || Matrix::identity(field, 2);
    let valuations =
        [(straight(), [1, 0]), (straight(), [0, 1]), (skew, [1, 0])].map(|(m, w)| LinearValuation::new(m, w));
    let rees = algebra.rees_algebra(&valuations, &[], &Budget::unlimited()).complete().unwrap();
    assert_eq!(
        algebra.find_flaw(&valuations, &rees.generators, Some(&rees.relations), &Budget::unlimited()),
        Ok(None)
    );
    let mut lines: Vec<String> =
        rees.generators.iter().map(|generator| ring.format(&generator.polynomial)).collect();
    lines.sort();
    assert!(lines.contains(&"x".into()) && lines.contains(&"y".into()));
    (rees, lines)
}

#[test]
fn a_prime_modulo_which_two_lines_meet_is_passed_over() {
    let (rees, lines) = three_lines(|field, prime| field.integer(prime));
    assert_eq!((lines.len(), rees.relations.len()), (3, 1));
    assert!(rees.generators.iter().all(|generator| generator.values.iter().sum::<i64>() == 1));
}

#[test]
fn a_prime_that_divides_a_denominator_is_passed_over() {
    let (rees, lines) =
        three_lines(|field, prime| field.add(&field.one(), &field.inverse(&field.integer(prime)).unwrap()));
    assert_eq!((lines.len(), rees.relations.len()), (3, 1));
}
