//! Limits, resuming, and inputs off the beaten path.

use std::time::Duration;

use muvak_bases::{
    Algorithm, Budget, Matrix, MonomialOrder, Options, Outcome, Problem, QuotientRing, StandardValuation,
    Stop,
};

use crate::support::*;

const ALL: [Algorithm; 4] =
    [Algorithm::Graded, Algorithm::Muvak, Algorithm::Khovanskii, Algorithm::Yamagishi];

/// It has the generators x·yᵈ for all d.
fn endless() -> Rational {
    problem("xy", &["x + y", "x*y", "x*y^2"], &["y"])
}

#[test]
fn an_infinite_basis_is_whole_up_to_the_degree_limit_and_can_be_resumed() {
    let problem = endless();
    for algorithm in ALL {
        let run = |options: &Options<_>, top| match problem
            .basis(options, &unlimited().with_max_degree(top))
            .unwrap()
        {
            Outcome::Partial(part) if (part.stop, part.whole_to_degree) == (Stop::Degree, Some(top)) => {
                part.found
            }
            other => panic!("{algorithm}: {other:?}"),
        };
        let start = run(&by(algorithm), 5).elements.into_iter().map(|element| element.polynomial).collect();
        let expected: Shape = (1..=8).map(|degree| (degree, vec![degree as i64 - 1])).collect();
        assert_eq!(shape(&run(&by(algorithm).resuming_from(start), 8)), expected, "{algorithm}");
        assert_eq!(shape(&run(&by(algorithm), 2)), expected[..2], "{algorithm}");
    }
}

#[test]
fn the_clock_ends_what_would_never_end() {
    let brief = || Budget::unlimited().with_time_limit(Duration::from_millis(40));
    for algorithm in ALL {
        assert_eq!(
            endless().basis(&by(algorithm), &brief()).unwrap().complete(),
            Err(Stop::Time),
            "{algorithm}"
        );
    }
    let looping = problem("xy", &["x", "x + y", "y + y^2"], &["y"]);
    assert_eq!(looping.subduce(&parse(&looping, "y"), &brief()).unwrap().complete(), Err(Stop::Time));
    assert_eq!(looping.basis(&by(Algorithm::Khovanskii), &brief()).unwrap().complete(), Err(Stop::Time));
}

#[test]
fn a_finite_basis_is_complete_under_any_limit_that_holds_it() {
    let problem = problem("xy", &["x + y", "x - y"], &["x"]).with_grading(grading(&[2], &[&[0], &[1]]));
    for (algorithm, top) in ALL.into_iter().flat_map(|algorithm| [1, 2, 3, 1000].map(|top| (algorithm, top)))
    {
        let outcome = problem.basis(&by(algorithm), &unlimited().with_max_degree(top)).unwrap();
        assert_eq!(
            (outcome.is_complete(), outcome.found().elements.len()),
            (top > 1, if top > 1 { 3 } else { 2 })
        );
    }
}

#[test]
fn zero_constant_and_repeated_generators_change_nothing() {
    let plain = problem("xy", &["x^2 + y^2", "x^2 - y^2", "x*y"], &["x"]);
    let padded = problem("xy", &["0", "x^2 + y^2", "7", "x^2 - y^2", "x^2 + y^2", "x*y"], &["x"]);
    for options in ALL.into_iter().flat_map(|algorithm| [by(algorithm), by(algorithm).keeping_generators()]) {
        assert_eq!(solve(&padded, &options), solve(&plain, &options));
        for generators in [&[][..], &["0", "1"]] {
            assert_eq!(solve(&problem("xy", generators, &["x"]), &options).elements, []);
        }
    }
    let witness = padded.check(&unlimited()).unwrap().unwrap();
    assert_eq!(padded.symbols().format(&witness.relation), "X2 + X4");
    assert_eq!(problem("xy", &["1"], &["x"]).check(&unlimited()), Ok(None));
}

#[test]
fn with_no_valuation_a_basis_is_a_minimal_set_of_generators() {
    for generators in [["x^2", "x^2*y", "y"], ["x^2", "x^2*y + 1", "y"]] {
        let problem = problem("xy", &generators, &[]);
        assert_eq!(texts(&problem, &solve(&problem, &Options::default())), ["y", "x^2"]);
    }
}

#[test]
fn a_positive_functional_is_enough_for_the_graded_algorithm() {
    // The parabola is a form for the weights (1, 2), and the second grading does not come from the ambient ring.
    let weighted = problem("xy", &["x", "y"], &["y - x^2"]).with_grading(grading(&[0], &[&[-1], &[-2]]));
    let abstractly =
        problem("xy", &["x + 1", "y + 1"], &["x - y"]).with_grading(grading(&[0], &[&[1], &[1]]));
    for (problem, expected) in
        [(weighted, [(1, vec![0]), (2, vec![1])]), (abstractly, [(1, vec![0]), (1, vec![1])])]
    {
        assert_eq!(solve(&problem, &Options::default()).algorithm, Algorithm::Graded);
        for algorithm in ALL {
            assert_eq!(shape(&solve(&problem, &by(algorithm))), expected, "{algorithm}");
        }
    }
}

#[test]
fn a_grading_of_mixed_signs_keeps_generators_apart() {
    let plain = problem("xy", &["x + 1", "y + 1"], &["x - y"]);
    assert_eq!(plain.check(&unlimited()).unwrap().unwrap().element.term_count(), 2);
    let signed = plain.clone().with_grading(grading(&[0], &[&[1], &[-1]]));
    let twisted = plain.with_grading(grading(&[3], &[&[1], &[0]]));
    for algorithm in &ALL[1..] {
        assert_eq!(shape(&solve(&signed, &by(*algorithm))), [(1, vec![0]), (1, vec![0])]);
        assert_eq!(shape(&solve(&twisted, &by(*algorithm))), [(1, vec![0]), (1, vec![0]), (3, vec![1])]);
    }
}

#[test]
fn orders_at_a_point_of_an_elliptic_curve() {
    let ring = ring("xy");
    let curve = QuotientRing::new(&ring, ring.parse_all(["y^2 - x^3 - x"]).unwrap(), &unlimited()).unwrap();
    let problem = Problem::new(&curve, ring.parse_all(["x + y", "y + 1"]).unwrap());
    let at_infinity =
        problem.clone().with_valuation(StandardValuation::weights(&curve, &[-2, -3], &unlimited()).unwrap());
    assert_eq!(shape(&solve(&at_infinity, &Options::default())), [(1, vec![-3]), (1, vec![-2])]);
    let at_origin =
        problem.with_valuation(StandardValuation::weights(&curve, &[2, 1], &unlimited()).unwrap());
    let forms = at_origin.initial_forms(&parse(&at_origin, "x - y^2 + y^6"), &unlimited()).unwrap().unwrap();
    assert_eq!(forms[0].value, [10]);
    let basis = solve(&at_origin, &Options::default());
    let again = Problem::new(&curve, basis.elements.into_iter().map(|element| element.polynomial).collect());
    let again = again.with_valuation(StandardValuation::weights(&curve, &[2, 1], &unlimited()).unwrap());
    assert_eq!(again.is_faithfully_representable(&parse(&again, "x - y^2"), &unlimited()), Ok(true));
}

#[test]
fn the_path_for_sagbi_bases_agrees_with_the_general_ones() {
    let ring = ring("xyz");
    let cone = QuotientRing::new(&ring, ring.parse_all(["x*z - y^2"]).unwrap(), &unlimited()).unwrap();
    let sums = ["x + y + z", "x^2 + y^2 + z^2", "x^3 + y^3 + z^3"];
    let free = ordered(problem("xyz", &sums, &[]), &[&[1, 0, 0], &[0, 1, 0], &[0, 0, 1]]);
    let expected = [(1, vec![1, 0, 0]), (2, vec![1, 1, 0]), (3, vec![1, 1, 1])];
    for options in [Options::default(), by(Algorithm::Graded), by(Algorithm::Khovanskii)] {
        assert_eq!(shape(&solve(&free, &options)), expected);
        assert_eq!(texts(&free, &solve(&free, &options.keeping_generators()))[..3], sums);
    }
    let valuation =
        StandardValuation::leading_term(&cone, &MonomialOrder::degrevlex(3), &unlimited()).unwrap();
    let quotient = Problem::new(&cone, ring.parse_all(["y + z", "z"]).unwrap()).with_valuation(valuation);
    assert_eq!(
        shape(&solve(&quotient, &Options::default())),
        shape(&solve(&quotient, &by(Algorithm::Khovanskii)))
    );
    assert_eq!(shape(&solve(&quotient, &Options::default())).len(), 3);
}

#[test]
fn several_valuations_of_higher_rank_are_searched_up_to_the_limit() {
    let (ring, mut problem) = (ring("xy"), problem("xy", &["x + y", "x - y"], &[]));
    for rows in [[[1, 0], [0, 1]], [[0, 1], [1, 0]]] {
        let valuation = StandardValuation::weights_in(&ring, &Matrix::from_rows(2, rows), None, &unlimited());
        problem = problem.with_valuation(valuation.unwrap());
    }
    let outcome = problem.basis(&Options::default(), &unlimited().with_max_degree(4)).unwrap();
    assert_eq!(
        (shape(outcome.found()), outcome.is_complete()),
        (vec![(1, vec![0, 1, 1, 0]), (1, vec![1, 0, 0, 1])], false)
    );
    let is_faithful =
        |text| problem.is_faithfully_representable(&parse(&problem, text), &unlimited()).unwrap();
    assert!(is_faithful("x + 2*y") && !is_faithful("x"));
}
