//! `muvak basis` and `muvak subduce`.

use serde_json::{Value, json};

use crate::support::{column, fixture, json, length, muvak, muvak_in, piped, read};

fn degrees_and_values(result: &Value) -> Value {
    let pair = |element: &Value| json!([element["degree"], element["values"]]);
    let mut pairs: Vec<Value> = result["basis"].as_array().unwrap().iter().map(pair).collect();
    pairs.sort_by_key(Value::to_string);
    pairs.into()
}

fn basis_of(problem: &str, more: &[&str]) -> Value {
    piped(problem, &[&["basis", "-", "--format", "json"], more].concat()).json(0)
}

#[test]
fn degrees_and_values_are_those_of_the_reference_by_each_algorithm() {
    let cases: &[(&str, &[&str])] = &[
        ("paper-gradC2", &["graded", "muvak", "khovanskii", "yamagishi"]),
        ("paper-muvakrun", &["graded", "muvak", "yamagishi"]),
        ("quotient-cone", &["muvak"]),
        ("three-lines-cyclotomic", &["graded"]),
        ("three-lines-mod-2", &["graded"]),
    ];
    for (name, algorithms) in cases {
        let expected: Value =
            serde_json::from_str(&read(fixture(&format!("algebras/{name}.expected.json")))).unwrap();
        for algorithm in *algorithms {
            let result =
                json(&["basis", &fixture(&format!("algebras/{name}.toml")), "--algorithm", algorithm]);
            assert_eq!(degrees_and_values(&result), expected["generators"], "{name} by {algorithm}");
        }
    }
}

#[test]
fn a_value_is_an_integer_or_a_list_and_an_ordering_gives_exponents() {
    let element = |valuation: &str| {
        basis_of(
            &format!("variables = ['x', 'y']\ngenerators = ['x^2 + x*y']\n[[valuations]]\n{valuation}"),
            &[],
        )["basis"][0]
            .clone()
    };
    assert_eq!(element("weights = [1, 0]")["values"], json!([1]));
    assert_eq!(element("weights = [[1, 0], [0, 3]]")["values"], json!([[1, 3]]));
    assert_eq!(element("ordering = 'lex'")["leading_exponents"], json!([2, 0]));
}

#[test]
fn a_constant_a_zero_or_a_repeated_generator_changes_nothing() {
    for name in ["manual/two-lines.toml", "sagbi/power-sums-4.toml"] {
        let (clean, ring) = (read(fixture(name)), json(&["basis", &fixture(name)]));
        for extra in [&json!("7"), &json!(0), &ring["problem"]["generators"][0]] {
            assert_eq!(
                basis_of(&clean.replace("generators = [", &format!("generators = [{extra}, ")), &[]),
                ring
            );
        }
    }
}

#[test]
fn check_says_no_with_a_witness_and_yes_to_the_basis() {
    let problem = fixture("manual/two-lines.toml");
    let no = muvak(&["basis", &problem, "--check", "--format", "json"]).json(1);
    assert_eq!((&no["is_basis"], no["witness"]["element"].is_string()), (&json!(false), true));
    let found = json(&["basis", &problem, "--keep-generators"]);
    let polynomials = column(&found["basis"], "polynomial");
    assert_eq!(polynomials.as_array().unwrap()[..4], found["problem"]["generators"].as_array().unwrap()[..]);
    let again = json!({"variables": ["x", "y"], "generators": polynomials, "valuations": found["problem"]["valuations"]});
    assert_eq!(basis_of(&again.to_string(), &["--check"])["is_basis"], true);
}

#[test]
fn relations_use_names_that_are_not_the_users() {
    let problem =
        "variables = ['X1', 'X2']\ngenerators = ['X1^2', 'X1*X2', 'X2^2']\n[valuations]\nordering = 'lex'";
    let result = basis_of(problem, &["--relations"]);
    assert_eq!(
        (column(&result["basis"], "name"), length(&result["relations"])),
        (json!(["Y1", "Y2", "Y3"]), 1)
    );
    assert_eq!(basis_of(problem, &[])["relations"], Value::Null);
}

#[test]
fn an_infinite_basis_obeys_the_limits_and_is_resumed() {
    let (folder, endless) = (tempfile::tempdir().unwrap(), fixture("manual/endless.toml"));
    let run = |more: &[&str]| muvak_in(&folder, &[&["basis", &endless, "--format", "json"], more].concat());
    assert_eq!(run(&["--time-limit", "0.1"]).json(3)["stopped"], "time-limit");
    run(&["--max-degree", "5", "-o", "part.json"]).ended(3);
    let resumed = run(&["--max-degree", "8", "--resume", "part.json"]).json(3);
    assert_eq!(
        (column(&resumed["basis"], "degree"), &resumed["whole_to_degree"]),
        (json!([1, 2, 3, 4, 5, 6, 7, 8]), &json!(8))
    );
    muvak_in(&folder, &["basis", &fixture("manual/two-lines.toml"), "--resume", "part.json"])
        .refused(&["another problem"]);
    run(&["--resume", &fixture("saved/cox-1.json")]).refused(&["muvak-basis/1"]);
}

#[test]
fn subduction_gives_h_and_the_remainder() {
    let endless = fixture("manual/endless.toml");
    let parts = |f: &str| ["h", "remainder"].map(|key| json(&["subduce", &endless, f])[key].clone());
    assert_eq!(parts("x^2 + y^2"), ["X1^2 - 2*X2", "0"]);
    assert_eq!(parts("-x"), ["-X1", "y"]);
    muvak(&["subduce", &endless, "x + z"]).refused(&["POLYNOMIAL:1:5", "unknown name `z`"]);
    muvak(&["subduce", &fixture("manual/parity.toml"), "x"]).refused(&["POLYNOMIAL:1:1", "not homogeneous"]);
    muvak(&["subduce", &fixture("manual/two-lines.toml"), "x^2"]).refused(&["exactly one valuation"]);
}

#[test]
fn a_subduction_that_never_ends_is_stopped() {
    let problem = "variables = ['y']\ngenerators = ['y + y^2']\n[[valuations]]\norder_of = 'y'";
    let run = |flag, limit| piped(problem, &["subduce", "-", "y", "--format", "json", flag, limit]).json(3);
    assert!(run("--max-degree", "10")["h"].as_str().unwrap().ends_with(" + 2*X1^3 - X1^2 + X1"));
    assert_eq!(run("--time-limit", "0.1")["stopped"], "time-limit");
}

#[test]
fn each_fault_has_its_place_and_its_cause() {
    let cases: &[(&str, &str, &[&str])] = &[
        ("x - y", "2*x + 2*y", &[":7:11", "no grading", "X1"]),
        ("[[0], [1]]", "[[0]]", &[":7:11", "one entry for each generator"]),
        ("[[0], [1]]", "[[0], [1, 1]]", &[":7:17", "one entry for each modulus"]),
        ("[2]", "[-2]", &[":6:11", "not negative"]),
        ("moduli", "modulus", &[":6:1", "did you mean `moduli`?"]),
        ("[[valuations]]", "[[valuation]]", &[":9:3", "did you mean `valuations`?"]),
        ("order_of = \"x\"", "order_of = \"x^2\"", &[":10:12", "no valuation"]),
        ("order_of = \"x\"", "order_of = \"0\"", &[":10:12"]),
        ("order_of = \"x\"", "weight = [1, 0]", &[":10:1", "did you mean `weights`?"]),
        ("order_of = \"x\"", "weights = [1, 0.5]", &[":10:15", "expected an integer"]),
        (
            "order_of = \"x\"",
            "weights = [1, 0]\ncoordinates = ['x', '2*x']",
            &[":11:15", "no affine coordinates"],
        ),
        ("order_of = \"x\"", "order_of = 'x'\nweights = [1, 0]", &[":9:1", "exactly one of"]),
        ("order_of = \"x\"", "order_of = 'x'\nrelations = []", &[":11:1", "before its first table"]),
        ("generators", "relations = ['x', 'x + 1']\ngenerators", &[":3:13", "whole ring"]),
    ];
    for (right, wrong, parts) in cases {
        piped(read(fixture("manual/parity.toml")).replace(right, wrong), &["basis", "-"]).refused(parts);
    }
}

#[test]
fn minimality_is_claimed_only_where_it_is_proved() {
    let cases = [
        ("'x + y^3', 'y', 'x^2'", "ordering = 'lex'", 2, true),
        ("'x + y^3', 'y', 'x^2'", "ordering = 'negdegrevlex'", 2, true),
        ("'x + x^2', 'y', 'x*y'", "ordering = 'neglex'", 3, false),
    ];
    for (generators, valuation, count, is_minimal) in cases {
        let problem =
            format!("variables = ['x', 'y']\ngenerators = [{generators}]\n[[valuations]]\n{valuation}");
        let result = basis_of(&problem, &["--algorithm", "khovanskii"]);
        assert_eq!((length(&result["basis"]), &result["minimal"]), (count, &json!(is_minimal)), "{problem}");
    }
}

#[test]
fn a_generator_that_a_relation_gives_outright_is_dropped() {
    let problem = "variables = ['x', 'y']\ngenerators = ['x', 'y', 'x^2*y + y^3']\n\
                   [[valuations]]\nweights = [2, 3]\ncoordinates = ['x', 'y - 1']\n[[valuations]]\nweights = [3, 1]";
    assert_eq!(degrees_and_values(&basis_of(problem, &[])), json!([[1, [0, 1]], [1, [2, 3]], [1, [3, 0]]]));
}

/// The initial forms alone have fewer independent elements than they have with their degrees.
#[test]
fn a_grading_that_the_initial_forms_hide() {
    let problem = "variables = ['x', 'y', 'z']\ngenerators = ['(y - z)*z', '(y - z)^2', 'z', '(x - z)*z']\n\
                   [grading]\nmoduli = [0]\ndegrees = [[3], [4], [1], [0]]\n[[valuations]]\nweights = [1, 0, 0]";
    let by = |algorithm| degrees_and_values(&basis_of(problem, &["--algorithm", algorithm]));
    assert_eq!(by("graded"), by("muvak"));
}
