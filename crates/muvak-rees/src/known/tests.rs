//! Unlucky primes, forced.

use muvak_field::modular::Reduction;
use muvak_field::{Field, Matrix};

use muvak_budget::Budget;
use muvak_field::{Cyclotomic, CyclotomicField};
use muvak_groebner::HilbertSeries;
use muvak_poly::{AbelianGroup, Degree, Grading, Points, PolynomialRing};

use super::*;
use crate::LinearValuation;

/// The orders of vanishing along x = 0, y = 0 and x + c·y = 0 on K[x, y], where c depends on the first prime.
fn three_lines(slope: impl Fn(&CyclotomicField, i64) -> Cyclotomic) -> (ReesAlgebra, Vec<String>) {
    let ring = PolynomialRing::rational(["x", "y"]).unwrap();
    let field = ring.field();
    let grading = Grading::new(AbelianGroup::free(1), [[1], [1]]).unwrap();
    let series = HilbertSeries::univariate(vec![1.into()], vec![1, 1]);
    let dimension = |degree: &Degree| (degree[0] + 1).max(0) as usize;
    let algebra =
        KnownAlgebra::new(&ring, &[ring.variable(0), ring.variable(1)], &grading, &dimension, &series);
    let c = slope(field, Reduction::all(field).next().unwrap().field().prime().into());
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

#[test]
fn a_slope_that_hundreds_of_primes_divide_is_no_obstacle() {
    let product = |field: &CyclotomicField, skipped| {
        let primes = Reduction::all(field).skip(skipped).take(200);
        primes.fold(field.one(), |product, p| field.mul(&product, &field.integer(p.field().prime().into())))
    };
    for skipped in [0, 1] {
        let (rees, _) = three_lines(|field, _| product(field, skipped));
        assert_eq!((rees.generators.len(), rees.relations.len()), (3, 1));
        let (rees, _) = three_lines(|field, _| field.inverse(&product(field, skipped)).unwrap());
        assert_eq!((rees.generators.len(), rees.relations.len()), (3, 1));
    }
}

/// K[x, (y − c·x)²], with c such that the Jacobian loses rank at the very point that test (a) takes first.
#[test]
fn a_special_point_does_not_make_the_proof_search_for_ever() {
    let ring = PolynomialRing::rational(["x", "y"]).unwrap();
    let field = *Reduction::all(ring.field()).next().unwrap().field();
    let points = Points::new(field, field.prime().into());
    let c = field.div(&points.coordinate(0, 1), &points.coordinate(0, 0)).unwrap();
    let generators = ring.parse_all(["x".into(), format!("(y - {c}*x)^2")]).unwrap();
    let grading = Grading::new(AbelianGroup::free(1), [[1], [2]]).unwrap();
    let series = HilbertSeries::univariate(vec![1.into()], vec![1, 2]);
    let dimension = |degree: &Degree| (degree[0] / 2 + 1).max(0) as usize;
    let algebra = KnownAlgebra::new(&ring, &generators, &grading, &dimension, &series);
    let trivial = [LinearValuation::new(Matrix::identity(ring.field(), 2), [0, 0])];
    let rees = algebra.rees_algebra(&trivial, &[], &Budget::unlimited()).complete().unwrap();
    assert_eq!((rees.generators.len(), rees.relations.len()), (2, 0));
}

#[test]
fn a_generator_that_is_needed_only_modulo_the_first_prime_is_not_called_needed() {
    let ring = PolynomialRing::rational(["x", "y"]).unwrap();
    let prime = Reduction::all(ring.field()).next().unwrap().field().prime();
    let series = HilbertSeries::univariate(vec![1.into()], vec![1, 1]);
    let dimension = |degree: &Degree| (degree[0] + 1).max(0) as usize;
    let is_minimal = |texts: &[String]| {
        let generators = ring.parse_all(texts).unwrap();
        let grading =
            Grading::new(AbelianGroup::free(1), generators.iter().map(|f| [f.degree() as i64])).unwrap();
        KnownAlgebra::new(&ring, &generators, &grading, &dimension, &series)
            .has_minimal_generators(&Budget::unlimited())
    };
    let lines = ["x".to_string(), format!("x + {prime}*y")];
    assert_eq!(is_minimal(&lines), Ok(true));
    assert_eq!(is_minimal(&[&lines[..], &["y^2".into()]].concat()), Ok(false));
}
