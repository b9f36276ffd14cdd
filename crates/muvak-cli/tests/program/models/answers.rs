//! Each question, with its text and its JSON.

use serde_json::{Value, json};

use super::MIXED;
use crate::support::{ENDLESS, column, fixture, json, length, muvak};

fn text(arguments: &[&str]) -> String {
    muvak(&[&["models"], arguments].concat()).ended(0).replace('\n', " ")
}

#[test]
fn the_chambers_of_g4() {
    let result = json(&["models", "G4", "--list"]);
    let expected = json!({
        "format": "muvak-models/1",
        "complete": true,
        "assumes": [],
        "movable_cone": {"rays": [[1, 2], [2, 1]], "facets": [[-1, 2], [2, -1]]},
        "models": 2,
        "smooth_models": 2,
        "crepant_resolution": true,
        "namikawa": {"weyl_group": "A2", "hyperplanes": [[0, 1], [1, -2], [1, -1], [1, 0], [1, 1], [2, -1]]},
        "flops": 1,
        "chambers": [
            {"rays": [[1, 1], [1, 2]], "neighbours": [1], "smooth": true},
            {"rays": [[1, 1], [2, 1]], "neighbours": [0], "smooth": true},
        ],
    });
    expected.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&result[key], value, "{key}"));
    assert_eq!(result["valuations"], json(&["cox", "G4"])["valuations"]);
}

#[test]
fn the_text_starts_with_the_answer() {
    let terminal = fixture("groups/terminal_minus_one.toml");
    for (group, start) in [
        ("G5", "92 minimal models. None is smooth, so V/G has no projective crepant resolution."),
        ("G4", "2 minimal models. Both are smooth, so V/G has a projective crepant resolution."),
        ("D4", "1 minimal model. It is smooth, so"),
        (MIXED, "13 minimal models. 5 of them are smooth, so"),
        (&terminal, "1 minimal model: V/G itself, which is terminal. It is singular, so"),
    ] {
        assert!(text(&[group]).starts_with(start), "{group}");
    }
    assert!(
        text(&[&terminal])
            .contains("singular at the image of the origin: the local class group there is Z/2")
    );
    assert!(text(&["G6", "--at", "any"]).contains("are not 0: the local class group there is Z/"));
    assert_eq!(
        json(&["models", &terminal, "--list"])["chambers"],
        json!([{"rays": [], "neighbours": [], "smooth": false}])
    );
}

#[test]
fn without_a_count_the_rest_stays() {
    for group in ["G6", MIXED] {
        let mut expected = json(&["models", group]);
        (expected["models"], expected["smooth_models"]) = (Value::Null, Value::Null);
        assert_eq!(json(&["models", group, "--no-count"]), expected);
    }
    assert_eq!(json(&["models", MIXED]).get("namikawa"), Some(&Value::Null));
}

#[test]
fn a_class_inside_each_listed_chamber_gives_its_model() {
    for chamber in json(&["models", MIXED, "--list"])["chambers"].as_array().unwrap() {
        let rays: Vec<Vec<i64>> = serde_json::from_value(chamber["rays"].clone()).unwrap();
        let class: Vec<_> = (0..5).map(|i| rays.iter().map(|ray| ray[i]).sum::<i64>().to_string()).collect();
        let model = json(&["models", MIXED, "--at", &class.join(",")])["model"].take();
        assert_eq!([&model["rays"], &model["smooth"]], [&chamber["rays"], &chamber["smooth"]]);
        // A smooth model has one fixed point for each element of the group.
        let smooth_points = column(&model["fixed_points"], "smooth") == json!(vec![true; 12]);
        assert_eq!(chamber["smooth"], smooth_points);
        assert_eq!(length(&model["irrelevant_ideal"]), length(&model["fixed_points"]));
    }
}

#[test]
fn a_class_of_no_model_is_refused() {
    let at = |class| muvak(&["models", "G4", "--at", class]);
    at("1,1").refused(&["on the wall", "v1", "v2 = 0"]);
    at("2,1").refused(&["on the wall -v1 + 2*v2 = 0"]);
    at("-1,5").refused(&["outside the movable cone", "2*v1 - v2"]);
    at("1.5,2").refused(&["expected integers"]);
    at("9223372036854775807,9223372036854775806").ended(0);
    // This comes before the Cox ring, which would never end.
    muvak(&["models", ENDLESS, "--at", "1,2"]).refused(&["one coordinate for each valuation", "not 2"]);
}

#[test]
fn two_questions_at_once_are_refused() {
    muvak(&["models", "G4", "--list", "--no-count"]).refused(&["cannot be used with"]);
    muvak(&["models", "G4", "--at", "any", "--shard", "1/2"]).refused(&["cannot be used with"]);
    muvak(&["models", "G4", "--no-double"]).refused(&["--double"]);
}

#[test]
fn one_thread_and_two_give_the_same_bytes() {
    for question in [
        &["G5", "--list"][..],
        &[MIXED, "--list"],
        &["G6", "--at", "any"],
        &["G5", "--shard", "2/3"],
        &["G5", "--format", "svg"],
    ] {
        let on = |threads| muvak(&[&["models", "--threads", threads], question].concat());
        assert_eq!(on("1").ended(0), on("2").ended(0));
    }
}
