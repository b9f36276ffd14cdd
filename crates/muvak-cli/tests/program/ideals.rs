//! `muvak groebner`.

use serde_json::{Value, json};

use crate::support::{column, fixture, json, piped, read};

#[test]
fn leading_exponents_are_those_of_the_reference() {
    for name in ["lex-1", "mixed", "local-unit", "cyclic-6-mod-2"] {
        let expected: Value =
            serde_json::from_str(&read(fixture(&format!("ideals/{name}.expected.json")))).unwrap();
        let basis = &json(&["groebner", &fixture(&format!("ideals/{name}.toml"))])["basis"];
        let mut leading: Vec<Vec<u32>> = serde_json::from_value(column(basis, "leading_exponents")).unwrap();
        leading.sort();
        assert_eq!(json!(leading), expected["leading_exponents"], "{name}");
    }
}

#[test]
fn each_fault_has_its_place_and_its_cause() {
    let cases: &[(&str, &str, &[&str])] = &[
        ("\"QQ\"", "\"RR\"", &[":1:9", "unknown field"]),
        ("\"QQ\"", "\"GF(4)\"", &[":1:9", "4 is not a prime"]),
        ("\"y\"]", "\"x\"]", &[":2:19", "listed twice"]),
        ("\"y\"]", "\"y'\"]", &[":2:19", "cannot name a variable"]),
        ("x - y", "x - z", &[":3:37", "unknown name `z`"]),
        ("x - y", "x - E(3)", &[":3:37", "does not lie in QQ"]),
        ("x - y", "x^99999999999", &[":3:", "limit"]),
        ("\"lex\"", "\"degrevlx\"", &[":4:12", "did you mean `degrevlex`?"]),
        ("\"lex\"", "[[1, 1], [2, 2]]", &[":4:12", "rank 1"]),
        ("\"lex\"", "[[1, 1, 1], [2, 2]]", &[":4:13", "one entry for each variable"]),
        ("\"lex\"", "[[1, 0], [0, 9999999999]]", &[":4:25", "limit of 2^31"]),
        ("ordering", "order", &[":4:1", "did you mean `ordering`?"]),
        ("ordering", "# ordering", &["`ordering` is missing"]),
    ];
    for (right, wrong, parts) in cases {
        piped(read(fixture("manual/circle.toml")).replace(right, wrong), &["groebner", "-"]).refused(parts);
    }
}

/// The answers are Singular's.
#[test]
fn rational_coefficients_that_could_swell() {
    let cases = [
        (
            "'x^4*y*z - x*y^3', '3*x*y + x*y^2 + x*y^4*z', 'x*y*z^4 + 2*x*y^2*z^2 + x*y^2*z'",
            "negdegrevlex",
            json!([[1, 1, 0, 0]]),
        ),
        (
            "'x^2 - 3*w*y', 'w^2 + w^2*y + 2*x^2', 'w*x + 2*x*y*z', '2 - 3*y - 3*w^2*x'",
            "negdegrevlex",
            json!([[0, 0, 0, 0]]),
        ),
        (
            "'w*x*y - y^2*z + 1', 'w^2*x + y^2 + 3', '3*z^2 + 3*w + 3*y^3 - 2', '2*x^3*y + z^2 - 3'",
            "lex",
            json!([[0, 0, 0, 46], [0, 0, 1, 0], [0, 1, 0, 0], [1, 0, 0, 0]]),
        ),
    ];
    for (generators, ordering, leading) in cases {
        let ideal =
            format!("variables = ['x', 'y', 'z', 'w']\ngenerators = [{generators}]\nordering = '{ordering}'");
        let basis = &piped(ideal, &["groebner", "-", "--format", "json"]).json(0)["basis"];
        assert_eq!(column(basis, "leading_exponents"), leading);
    }
}

#[test]
fn a_space_in_a_field_only_groups_thousands() {
    let run = |field: &str| {
        let ideal = format!("field = '{field}'\nvariables = ['x']\ngenerators = ['x']\nordering = 'lex'");
        piped(ideal, &["groebner", "-", "--format", "json"])
    };
    assert_eq!(run("GF( 32 003 )").json(0)["field"], "GF(32003)");
    run("GF(3 1)").refused(&["one number or two"]);
    run("QQ(E(1 2))").refused(&["one number or two"]);
}
