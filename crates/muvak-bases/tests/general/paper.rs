//! Each worked example of the paper. New elements are scaled to be short, so its 4xy is xy here.

use muvak_bases::{Algorithm, Options, Stop};

use crate::support::*;

fn as_in_the_paper(problem: &Rational, algorithm: Algorithm) -> Vec<String> {
    texts(problem, &solve(problem, &by(algorithm).keeping_generators()))
}

/// For each valuation, the generators' values and initial forms.
fn table(problem: &Rational, valuation: usize) -> Vec<(i64, String)> {
    let graded = problem.valuations().nth(valuation).unwrap().associated_graded().ring();
    let forms = problem.generators().iter().map(|f| problem.initial_forms(f, &unlimited()).unwrap().unwrap());
    forms.map(|forms| (forms[valuation].value[0], graded.format(&forms[valuation].form))).collect()
}

fn rows(rows: &[(i64, &str)]) -> Vec<(i64, String)> {
    rows.iter().map(|&(value, form)| (value, form.into())).collect()
}

fn khovrun() -> Rational {
    problem("xy", &["x + y", "x - y"], &["x"]).with_grading(grading(&[2], &[&[0], &[1]]))
}

#[test]
fn khovrun1_misses_xy() {
    let problem = khovrun();
    assert_eq!(table(&problem, 0), rows(&[(0, "y"), (0, "-y")]));
    let degree = |text| problem.degree(&parse(&problem, text), &unlimited()).unwrap().unwrap().to_vec();
    assert_eq!([degree("x + y"), degree("x - y"), degree("x*y")], [[0], [1], [0]]);
    let witness = problem.check_khovanskii(&unlimited()).unwrap().unwrap();
    assert_eq!(problem.ambient().ring().normalize(&witness.element), parse(&problem, "x*y"));
}

#[test]
fn khovrun2_subduces_to_xy() {
    let problem = khovrun();
    let end = problem.subduce(&parse(&problem, "x*y + x + y"), &unlimited()).unwrap().complete().unwrap();
    assert_eq!(
        (problem.symbols().format(&end.expression), end.remainder),
        ("X1".into(), parse(&problem, "x*y"))
    );
}

#[test]
fn khovrun3_adds_xy() {
    let first = khovrun();
    assert!(first.homogenized_relations(&unlimited()).unwrap().is_empty());
    assert!(generate(&first.initial_relations(&unlimited()).unwrap()[0], &["X1^2 - X2^2"]));
    assert_eq!(as_in_the_paper(&first, Algorithm::Khovanskii), ["x + y", "x - y", "x*y"]);
    let then =
        problem("xy", &["x + y", "x - y", "4*x*y"], &["x"]).with_grading(grading(&[2], &[&[0], &[1], &[0]]));
    assert!(generate(&then.initial_relations(&unlimited()).unwrap()[0], &["X1^2 - X2^2"]));
    let relations = solve(&then, &Options::default().keeping_generators().with_relations()).relations;
    assert!(generate(&relations.unwrap(), &["X1^2 - X2^2 - X3"]));
    assert_eq!(then.check(&unlimited()), Ok(None));
}

const QUADRICS: [&str; 5] = ["x^2 + x*y", "x^2", "x*y + y^2", "y^2", "x*y"];

fn muvakrun(count: usize) -> Rational {
    problem("xy", &QUADRICS[..count], &["x", "y"])
}

#[test]
fn muvakrun1_is_a_basis_for_each_valuation_but_not_for_both() {
    let problem = muvakrun(4);
    assert_eq!(table(&problem, 0), rows(&[(1, "x*y"), (2, "x^2"), (0, "y^2"), (0, "y^2")]));
    assert_eq!(table(&problem, 1), rows(&[(0, "x^2"), (0, "x^2"), (1, "x*y"), (2, "y^2")]));
    assert_eq!(problem.check_khovanskii(&unlimited()), Ok(None));
    assert!(problem.check(&unlimited()).unwrap().is_some());
}

/// The paper lists only the first two generators of I^hom, which homogenize generators of I but do not suffice.
#[test]
fn muvakrun2_cannot_represent_xy() {
    let problem = muvakrun(4);
    let listed = ["X1*X5 - X2*X5^2 - X3*X6 + X4*X6^2", "X3^2 - X2*X4*X5^2 - 2*X3*X4*X6 + X4^2*X6^2"];
    let others = ["X1^2 - X2*X4*X6^2 - 2*X1*X2*X5 + X2^2*X5^2", "(X1 - X2*X5)*(X3 - X4*X6) - X2*X4*X5*X6"];
    let relations = problem.homogenized_relations(&unlimited()).unwrap();
    assert!(!generate(&relations, &listed) && generate(&relations, &[listed, others].concat()));
    let is_faithful =
        |problem: &Rational, text| problem.is_faithfully_representable(&parse(problem, text), &unlimited());
    assert_eq!([is_faithful(&problem, "x*y"), is_faithful(&muvakrun(5), "x*y")], [Ok(false), Ok(true)]);
    // The paper takes this for a second missing element, but it is 2·f₁·f₂ − f₂².
    assert_eq!(is_faithful(&problem, "x^4 + 2*x^3*y"), Ok(true));
}

#[test]
fn muvakrun3_has_these_initial_relations() {
    let relations = muvakrun(4).initial_relations(&unlimited()).unwrap();
    assert!(generate(&relations[0], &["X3 - X4", "X1^2 - X2*X4"]));
    assert!(generate(&relations[1], &["X1 - X2", "X3^2 - X2*X4"]));
}

#[test]
fn muvakrun4_adds_xy() {
    for algorithm in [Algorithm::Muvak, Algorithm::Yamagishi, Algorithm::Graded] {
        assert_eq!(as_in_the_paper(&muvakrun(4), algorithm), QUADRICS);
    }
    let relations = muvakrun(5).homogenized_relations(&unlimited()).unwrap();
    assert!(generate(&relations, &["X3 - X4*X7 - X5*X6", "X1 - X2*X6 - X5*X7", "X2*X4 - X5^2"]));
    assert_eq!(muvakrun(5).check(&unlimited()), Ok(None));
}

#[test]
fn nosub_defeats_subduction_but_not_the_muvak_algorithm() {
    let (first, limited) =
        (problem("xy", &["x", "x + y", "y + y^2"], &["y"]), unlimited().with_max_degree(9));
    assert_eq!(table(&first, 0), rows(&[(0, "x"), (0, "x"), (1, "y")]));
    assert_eq!(first.subduce(&parse(&first, "-y"), &limited).unwrap().complete(), Err(Stop::Degree));
    assert_eq!(first.basis(&by(Algorithm::Khovanskii), &limited).unwrap().complete(), Err(Stop::Degree));
    let relations = first.homogenized_relations(&unlimited()).unwrap();
    assert!(generate(&relations, &["X1^2 - 2*X1*X2 - X1 + X2^2 + X2 - X3*X4"]));
    assert_eq!(as_in_the_paper(&first, Algorithm::Muvak), ["x", "x + y", "y^2 + y", "y"]);
    assert_eq!(texts(&first, &solve(&first, &Options::default())), ["x", "y"]);
    let then = problem("xy", &["x", "x + y", "y + y^2", "-y"], &["y"]);
    assert!(generate(
        &then.homogenized_relations(&unlimited()).unwrap(),
        &["X1 - X2 - X4*X5", "X3 + X4 - X4^2*X5"]
    ));
    assert!(generate(&then.initial_relations(&unlimited()).unwrap()[0], &["X1 - X2", "X3 + X4"]));
}

const CONICS: [&str; 4] = ["x^2 + y^2", "x^2 - y^2", "x*y", "x^2"];

#[test]
fn grad_c2_needs_nothing_more() {
    let degrees = grading(&[2, 2, 0], &[&[0, 0, 2], &[1, 0, 2], &[0, 1, 2]]);
    let problem = problem("xy", &CONICS[..3], &["x"]).with_grading(degrees);
    assert!(generate(&problem.initial_relations(&unlimited()).unwrap()[0], &["X1^2 - X2^2"]));
    let end = problem.subduce(&parse(&problem, "4*x^2*y^2"), &unlimited()).unwrap().complete().unwrap();
    assert_eq!((problem.symbols().format(&end.expression), end.remainder.is_zero()), ("4*X3^2".into(), true));
    assert_eq!(as_in_the_paper(&problem, Algorithm::Khovanskii), CONICS[..3]);
}

#[test]
fn grad_z_adds_x_squared() {
    let first = problem("xy", &CONICS[..3], &["x"]).with_grading(grading(&[0], &[&[2], &[2], &[2]]));
    assert!(generate(&first.initial_relations(&unlimited()).unwrap()[0], &["X1 + X2"]));
    assert_eq!(as_in_the_paper(&first, Algorithm::Khovanskii), CONICS);
    let then = problem("xy", &["x^2 + y^2", "x^2 - y^2", "x*y", "2*x^2"], &["x"]);
    assert!(generate(&then.initial_relations(&unlimited()).unwrap()[0], &["X1 + X2", "X2*X4 + 2*X3^2"]));
    let end = then.subduce(&parse(&then, "2*x^4"), &unlimited()).unwrap().complete().unwrap();
    assert_eq!(then.symbols().format(&end.expression), "1/2*X4^2");
}

#[test]
fn inf_has_a_finite_basis_only_for_the_fine_grading() {
    let generators = ["x + y + z", "x*y", "x*y^2"];
    let coarse = ordered(problem("xyz", &generators, &[]), &[&[0, 0, -1], &[1, 0, 0], &[0, 1, 0]]);
    let fine = coarse.clone().with_grading(grading(&[0, 0, 0], &[&[1, 0, 0], &[0, 1, 0], &[0, 0, 1]]));
    assert!(fine.initial_relations(&unlimited()).unwrap()[0].is_empty());
    assert_eq!(as_in_the_paper(&fine, Algorithm::Khovanskii), generators);
    let outcome = coarse.basis(&by(Algorithm::Khovanskii), &unlimited().with_max_degree(7)).unwrap();
    assert!((0..7).all(|d| shape(outcome.found()).contains(&(d as u64 + 1, vec![1, d, 0]))));
    assert_eq!(outcome.complete(), Err(Stop::Degree));
}
