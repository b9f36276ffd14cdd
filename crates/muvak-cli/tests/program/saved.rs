//! Saved results: they stay readable, and `verify` tells right ones from wrong ones.

use std::fs;

use serde_json::{Value, json};

use crate::support::{fixture, json, muvak, piped, read};

fn keys(result: &Value) -> Vec<&String> {
    result.as_object().unwrap().keys().collect()
}

/// The files in `fixtures/saved` are promises: they are added to, and never written again.
#[test]
fn results_of_earlier_versions_open() {
    muvak(&["verify", &fixture("saved/cox-1.json")]).ended(0);
    muvak(&["verify", &fixture("saved/cox-1-torsion.json")]).ended(0);
    let partial = fixture("saved/cox-1-partial.json");
    assert_eq!(json(&["cox", &partial, "--resume", &partial])["complete"], true);
    json(&["basis", &fixture("saved/basis-1.toml"), "--resume", &fixture("saved/basis-1.json")]);
    for (name, order) in [("cox-1", 8), ("cox-1-partial", 24), ("group-1", 12), ("invariants-1", 8)] {
        assert_eq!(json(&["group", &fixture(&format!("saved/{name}.json"))])["group"]["order"], order);
    }
}

#[test]
fn no_format_has_lost_a_key() {
    let (ideal, cox) = (fixture("manual/circle.toml"), fixture("saved/cox-1.json"));
    let (problem, endless) = (fixture("saved/basis-1.toml"), fixture("manual/endless.toml"));
    let cases: &[(&str, &[&str])] = &[
        ("basis-1", &["basis", &problem]),
        ("check-1", &["basis", &fixture("algebras/paper-inf-fine.toml"), "--check"]),
        ("subduce-1", &["subduce", &endless, "x"]),
        ("cox-1", &["cox", "D4"]),
        ("group-1", &["group", "D4"]),
        ("invariants-1", &["invariants", "D4"]),
        ("groebner-1", &["groebner", &ideal]),
        ("verify-1", &["verify", &cox]),
    ];
    for (name, arguments) in cases {
        let old: Value = serde_json::from_str(&read(fixture(&format!("saved/{name}.json")))).unwrap();
        let new = json(arguments);
        assert_eq!(old["format"], new["format"]);
        assert!(keys(&old).iter().all(|key| keys(&new).contains(key)), "{name}");
    }
}

#[test]
fn verify_accepts_every_result_of_table_1() {
    let files = fs::read_dir(fixture("table1")).unwrap().map(|entry| entry.unwrap().path());
    let groups: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|ending| ending == "toml")).collect();
    assert_eq!(groups.len(), 24);
    for group in groups {
        let result = muvak(&["cox", group.to_str().unwrap(), "--format", "json"]);
        assert_eq!(piped(result.ended(0), &["verify", "-", "--format", "json"]).json(0)["verified"], true);
    }
}

fn drop_last(list: &mut Value) {
    list.as_array_mut().unwrap().pop().unwrap();
}

fn enclose(text: &mut Value, before: &str, after: &str) {
    *text = format!("{before}{}{after}", text.as_str().unwrap()).into();
}

#[test]
fn verify_names_what_was_tampered_with() {
    type Change = fn(&mut Value);
    let cases: &[(Change, &str)] = &[
        (|result| drop_last(&mut result["generators"]), "generator"),
        (|result| enclose(&mut result["generators"][1]["polynomial"], "2*(", ")"), "does not vanish"),
        (
            |result| enclose(&mut result["generators"][0]["polynomial"], "x1^2 + 7*x1*x2 + ", ""),
            "generator 1",
        ),
        (
            |result| result["generators"][0]["degree"] = json!(3),
            "generator 1 does not have the stated degree",
        ),
        (
            |result| result["generators"][2]["values"][0] = json!(7),
            "generator 3 does not have its stated value",
        ),
        (|result| drop_last(&mut result["relations"]), "is missing"),
        (|result| enclose(&mut result["relations"][0], "X1*X2 + ", ""), "relation 1 does not vanish"),
        (|result| result["relations"][0] = json!("X1^20000"), "relation 1 does not vanish"),
        (|result| enclose(&mut result["relations"][0], "(1 + X1)*(", ")"), "relation 1 is not homogeneous"),
        (|result| enclose(&mut result["relations"][0], "X99 + ", ""), "relation 1 has a variable"),
        (|result| drop_last(&mut result["valuations"]), "a valuation is missing"),
        (|result| result["valuations"][1] = result["valuations"][0].clone(), "valuation 2 repeats"),
        (|result| result["valuations"][0]["element"] = json!([[1]]), "valuation 1"),
        (|result| drop_last(&mut result["exceptional"]), "exceptional variable"),
        (|result| result["group"]["order"] = json!(9), "order 8"),
        (|result| result["group"]["generators"][0][0][1] = json!("1/3"), "infinite"),
        (|result| result["class_group"]["degrees"][0][0] = json!(5), "class"),
        (|result| drop_last(&mut result["class_group"]["degrees"]), "class"),
        (|result| result["complete"] = json!(false), "not complete"),
    ];
    let right: Value = serde_json::from_str(&read(fixture("saved/cox-1.json"))).unwrap();
    for (change, expected) in cases {
        let mut wrong = right.clone();
        change(&mut wrong);
        let verdict = piped(wrong.to_string(), &["verify", "-", "--format", "json"]).json(1);
        assert!(verdict["defect"].as_str().unwrap().contains(expected), "{verdict} lacks `{expected}`");
    }
}

#[test]
fn verify_does_not_call_wrong_what_is_only_unusual() {
    let mut result: Value = serde_json::from_str(&read(fixture("saved/cox-1.json"))).unwrap();
    result["relations"].as_array_mut().unwrap().push(json!("0"));
    piped(result.to_string(), &["verify", "-"]).ended(0);
    result["field"] = json!("QQ(E(12))");
    enclose(&mut result["relations"][0], "E(3)*(", ")");
    piped(result.to_string(), &["verify", "-"]).refused(&["only coefficients in QQ,"]);
}

#[test]
fn what_is_not_a_cox_result_is_refused() {
    let right = read(fixture("saved/cox-1.json"));
    piped(right.replace("muvak-cox/1", "muvak-cox/2"), &["verify", "-"]).refused(&[":2:13", "muvak-cox/2"]);
    piped(&right[..right.len() / 2], &["verify", "-"]).refused(&["standard input:"]);
    muvak(&["verify", &fixture("manual/s3.toml")]).refused(&["not a saved result"]);
    piped(&right, &["verify", "-", "--format", "singular"]).refused(&["yes or no"]);
}
