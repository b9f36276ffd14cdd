//! The cases in `fixtures/algebras`.

use std::path::Path;

use muvak_bases::{
    AbelianGroup, Algorithm, Budget, CyclotomicField, Field, Grading, Matrix, MonomialOrder, Options,
    PolynomialRing, PrimeField, Problem, QuotientRing, StandardValuation,
};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::support::{Shape, shape};

fn read<T: DeserializeOwned>(table: &Value, key: &str) -> Option<T> {
    table.get(key).map(|value| serde_json::from_value(value.clone()).unwrap())
}

fn problem<F: Field>(field: F, case: &Value) -> Problem<F> {
    let (ring, budget) = (
        PolynomialRing::new(field, read::<Vec<String>>(case, "variables").unwrap()).unwrap(),
        Budget::unlimited(),
    );
    let polynomials =
        |table, key| read::<Vec<String>>(table, key).map(|texts| ring.parse_all(texts).unwrap());
    let matrix = |rows: Vec<Vec<i64>>| Matrix::from_rows(ring.variable_count(), rows);
    let ambient =
        QuotientRing::new(&ring, polynomials(case, "relations").unwrap_or_default(), &budget).unwrap();
    let mut problem = Problem::new(&ambient, polynomials(case, "generators").unwrap());
    if let Some(grading) = case.get("grading") {
        let group = AbelianGroup::new(read::<Vec<u64>>(grading, "moduli").unwrap()).unwrap();
        problem = problem
            .with_grading(Grading::new(group, read::<Vec<Vec<i64>>>(grading, "degrees").unwrap()).unwrap());
    }
    case["valuations"].as_array().unwrap().iter().fold(problem, |problem, table| {
        let valuation = if let Some(h) = read::<String>(table, "order_of") {
            StandardValuation::order_of(&ambient, &ring.parse(&h).unwrap(), &budget)
        } else if let Some(rows) = read(table, "ordering") {
            StandardValuation::leading_term(
                &ambient,
                &MonomialOrder::from_matrix(matrix(rows)).unwrap(),
                &budget,
            )
        } else {
            let weights = matrix(vec![read(table, "weights").unwrap()]);
            StandardValuation::weights_in(
                &ambient,
                &weights,
                polynomials(table, "coordinates").as_deref(),
                &budget,
            )
        };
        problem.with_valuation(valuation.unwrap())
    })
}

fn check<F: Field>(name: &str, problem: &Problem<F>, expected: &Value, algorithm: Option<Algorithm>) {
    let budget = read(expected, "max_degree")
        .map_or_else(Budget::unlimited, |top| Budget::unlimited().with_max_degree(top));
    let options =
        algorithm.map_or_else(Options::default, |algorithm| Options::default().with_algorithm(algorithm));
    let outcome = problem.basis(&options, &budget).unwrap();
    let mut found = shape(outcome.found());
    if let Some(complete) = read::<bool>(expected, "complete") {
        assert_eq!(outcome.is_complete(), complete, "{name} by {algorithm:?}");
    }
    if let Some(generators) = read::<Shape>(expected, "generators") {
        assert_eq!(found, generators, "{name} by {algorithm:?}");
    }
    if let Some(exponents) = read::<Vec<Vec<i64>>>(expected, "leading_exponents") {
        found.sort_by(|a, b| a.1.cmp(&b.1));
        assert!(found.iter().map(|(_, values)| values).eq(&exponents), "{name} by {algorithm:?}: {found:?}");
    }
}

/// Calls `run` with the name, the input and the answer of each case.
fn for_each_case(run: impl Fn(&str, &Value, &Value)) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/algebras");
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "toml")).collect();
    assert!(paths.len() >= 15);
    for path in paths {
        let case = toml::from_str(&std::fs::read_to_string(&path).unwrap()).unwrap();
        let expected =
            serde_json::from_str(&std::fs::read_to_string(path.with_extension("expected.json")).unwrap());
        run(path.file_stem().unwrap().to_str().unwrap(), &case, &expected.unwrap());
    }
}

fn check_as_stated(name: &str, case: &Value, expected: &Value, algorithm: Option<Algorithm>) {
    let number = |text: &str| text.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap_or(1);
    match case["field"].as_str().unwrap() {
        field if field.starts_with("GF") => {
            check(name, &problem(PrimeField::new(number(field)).unwrap(), case), expected, algorithm)
        }
        field => {
            check(name, &problem(CyclotomicField::new(number(field)).unwrap(), case), expected, algorithm)
        }
    }
}

#[test]
fn the_default_algorithm_gives_each_reference_answer() {
    for_each_case(|name, case, expected| check_as_stated(name, case, expected, None));
}

/// The paper's algorithms that apply to a case and end on it quickly.
fn applicable(name: &str, case: &Value) -> Vec<Algorithm> {
    if name.starts_with("weights") {
        return Vec::new();
    }
    let valuations = case["valuations"].as_array().unwrap();
    let subduces = valuations.len() == 1 && name != "paper-nosub";
    let others = [Algorithm::Muvak, Algorithm::Yamagishi]
        .into_iter()
        .filter(|_| valuations[0].get("ordering").is_none());
    others.chain(subduces.then_some(Algorithm::Khovanskii)).collect()
}

#[test]
fn the_algorithms_of_the_paper_give_them_too() {
    for_each_case(|name, case, expected| {
        applicable(name, case)
            .into_iter()
            .for_each(|algorithm| check_as_stated(name, case, expected, Some(algorithm)));
    });
}

#[test]
fn the_rational_cases_have_the_same_answers_modulo_a_large_prime() {
    for_each_case(|name, case, expected| {
        for algorithm in
            applicable(name, case).into_iter().map(Some).chain([None]).filter(|_| case["field"] == "QQ")
        {
            check(name, &problem(PrimeField::new(1_000_003).unwrap(), case), expected, algorithm);
        }
    });
}
