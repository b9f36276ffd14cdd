//! Each failed hypothesis is named.

use muvak_bases::{
    Algorithm, BasisError, CyclotomicField, Field, Matrix, Options, PolynomialRing, PrimeField, Problem,
    QuotientRing, StandardValuation,
};

use crate::support::*;

fn refusal_of<F: Field>(field: F, h: &str) -> Option<String> {
    let ring = PolynomialRing::new(field, ["x", "y", "z"]).unwrap();
    StandardValuation::order_of(&ring, &ring.parse(h).unwrap(), &unlimited())
        .err()
        .map(|error| error.to_string())
}

#[test]
fn divisibility_needs_a_prime() {
    let over = |conductor, h| refusal_of(CyclotomicField::new(conductor).unwrap(), h);
    let modulo = |prime, h| refusal_of(PrimeField::new(prime).unwrap(), h);
    assert!(["0", "3"].iter().all(|h| over(1, h).unwrap().contains("is constant")));
    for h in [
        "x*y",
        "x^2",
        "x^2 - y^2",
        "(x + y + 1)^2",
        "(5*x - 3*y*z + 1)*(x^2 + 5*z)",
        "x^4 + 4*y^4",
        "(x^2 + y*z)*(y^2 - 7*x*z)",
    ] {
        assert!(
            [over(1, h), over(3, h), modulo(2, h), modulo(32003, h)]
                .iter()
                .all(|r| r.as_ref().unwrap().contains("factor")),
            "{h}"
        );
    }
    assert!(
        over(4, "x^2 + y^2").is_some()
            && over(3, "x^2 + x*y + y^2").is_some()
            && modulo(5, "x^2 + y^2").is_some()
    );
    for h in ["x^2 + y^2", "x^2 - 2", "y^2 - x^3 - x", "x^3 + y^3 + z^3", "x*z - y^2"] {
        assert_eq!([over(1, h), modulo(11, h)], [None, None], "{h}");
    }
}

#[test]
fn weights_need_coordinates_and_a_domain() {
    let (ring, budget) = (ring("xy"), unlimited());
    let in_coordinates = |coordinates: &[&str]| {
        let coordinates = ring.parse_all(coordinates).unwrap();
        StandardValuation::weights_in(&ring, &Matrix::from_rows(2, [[1, 0]]), Some(&coordinates), &budget)
            .unwrap_err()
    };
    assert!(in_coordinates(&["x + y", "2*x + 2*y + 1"]).to_string().contains("linearly dependent"));
    assert!(in_coordinates(&["x^2", "y"]).to_string().contains("x^2 does not have degree 1"));
    assert_eq!(in_coordinates(&["x"]), BasisError::Count { what: "coordinates", expected: 2, found: 1 });
    assert_eq!(
        StandardValuation::weights(&ring, &[1 << 40, 0], &budget).unwrap_err(),
        BasisError::WeightTooLarge(1 << 40)
    );
    let quotient = |relation| QuotientRing::new(&ring, ring.parse_all([relation]).unwrap(), &budget);
    let on = |relation| {
        StandardValuation::weights(quotient(relation).unwrap(), &[1, 1], &budget).unwrap_err().to_string()
    };
    assert!(on("y^2 - x^2 - x^3").contains("zero divisor in the associated graded ring"));
    assert!(on("x*y").contains("zero divisor in the ambient ring"));
    assert!(on("x*y - 1").contains("arbitrarily high"));
    assert_eq!(quotient("3").unwrap_err(), BasisError::ZeroRing);
}

#[test]
fn a_zero_divisor_is_refused_when_it_is_met() {
    // The degree is too high for the factors to be sought.
    let problem = problem("xy", &["x^300 - y^300", "x^300 + y^300"], &["x^600 - y^600"]);
    assert!(
        problem
            .basis(&Options::default(), &unlimited())
            .unwrap_err()
            .to_string()
            .contains("have the product 0")
    );
}

#[test]
fn degrees_must_be_a_grading() {
    let refusal = |generators: &[&str], degrees: &[&[i64]]| {
        problem("xy", generators, &["x"]).with_grading(grading(&[0], degrees)).check(&unlimited()).err()
    };
    let shown = |relation: &str| Some(BasisError::NotAGrading { relation: relation.into() });
    assert_eq!(refusal(&["x^2", "x*y", "y^2"], &[&[1], &[1], &[2]]), shown("X1*X3 - X2^2"));
    assert_eq!(refusal(&["x", "x"], &[&[1], &[2]]), shown("X1 - X2"));
    assert_eq!(refusal(&["x", "2"], &[&[1], &[1]]), shown("X2 - 2"));
    assert_eq!(refusal(&["x + 1", "0", "x + y"], &[&[1], &[5], &[2]]), None);
    assert!(matches!(refusal(&["x", "y"], &[&[1]]), Some(BasisError::Count { .. })));
}

#[test]
fn elements_must_be_homogeneous_and_in_the_algebra() {
    for generators in [["x^2 + y^2", "x^2 - y^2"], ["x^2 + y^2 + 1", "x^2 - y^2"]] {
        let problem = problem("xy", &generators, &["x"]).with_grading(grading(&[2], &[&[0], &[1]]));
        let subduce = |text| problem.subduce(&parse(&problem, text), &unlimited()).unwrap_err();
        assert_eq!(subduce("x*y"), BasisError::NotInAlgebra("x*y".into()));
        assert_eq!(subduce("x^2"), BasisError::NotHomogeneous("x^2".into()));
        let resuming = Options::default().resuming_from(vec![parse(&problem, "x")]);
        assert_eq!(problem.basis(&resuming, &unlimited()).unwrap_err(), BasisError::NotInAlgebra("x".into()));
    }
}

#[test]
fn each_algorithm_names_what_it_needs() {
    let refusal = |problem: &Rational, algorithm| problem.basis(&by(algorithm), &unlimited()).unwrap_err();
    let affine = problem("xy", &["x + 1", "y"], &["x", "y"]);
    assert_eq!(refusal(&affine, Algorithm::Graded), BasisError::NotPositivelyGraded);
    assert!(matches!(
        refusal(&affine, Algorithm::Khovanskii),
        BasisError::NeedsOneValuation { count: 2, .. }
    ));
    let local = ordered(problem("xy", &["x + x^2", "y^2", "x*y + x^2*y"], &[]), &[&[-1, 0], &[0, -1]]);
    assert!(matches!(
        refusal(&local, Algorithm::Muvak),
        BasisError::NeedsIntegerValues { valuation: 0, rank: 2, .. }
    ));
    assert_eq!(refusal(&local, Algorithm::Khovanskii), BasisError::SubductionMayNotEnd);
    let elsewhere = StandardValuation::weights(&ring("ab"), &[1, 0], &unlimited()).unwrap();
    assert_eq!(
        refusal(&Problem::new(&ring("xy"), vec![]).with_valuation(elsewhere), Algorithm::Graded),
        BasisError::OtherRing(0)
    );
}
