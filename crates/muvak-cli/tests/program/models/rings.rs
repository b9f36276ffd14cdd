//! Saved Cox rings: a damaged one never gives an answer that is called proved.

use serde_json::{Value, json};

use super::add;
use crate::support::{Run, fixture, json, length, muvak, piped};

fn models(ring: &Value, options: &[&str]) -> Run {
    piped(ring.to_string(), &[&["models", "-"], options].concat())
}

#[test]
fn a_small_saved_ring_is_proved_again_and_gives_what_its_group_gives() {
    assert_eq!(models(&json(&["cox", "G6"]), &["--list"]), muvak(&["models", "G6", "--list"]));
    assert_eq!(json(&["models", &fixture("saved/cox-1-symplectic.json")])["assumes"], json!([]));
}

#[test]
fn a_ring_on_trust_is_named_in_every_format() {
    let ring = json(&["cox", "G4"]);
    for format in ["text", "latex", "singular", "macaulay2", "oscar", "sage", "magma", "svg", "tikz", "dot"] {
        let run = models(&ring, &["--trust", "--format", format]);
        assert!(
            run.ended(0).contains("This assumes: The saved Cox ring") && !run.stdout.contains("Proved"),
            "{format}"
        );
    }
}

#[test]
fn a_large_ring_is_trusted_unless_a_proof_is_asked_for() {
    let ring = json(&["cox", "G10"]);
    assert!(length(&ring["relations"]) > 500);
    let assumptions = |options: &[&str]| {
        length(&models(&ring, &[options, &["--format", "json"]].concat()).json(0)["assumes"])
    };
    assert_eq!([assumptions(&[]), assumptions(&["--prove"])], [1, 0]);
}

#[test]
fn damage_is_refused_with_or_without_a_proof() {
    let right = json(&["cox", "G4"]);
    let changes: [fn(&mut Value); 10] = [
        |ring| ring["relations"][0] = format!("2*{}", ring["relations"][0].as_str().unwrap()).into(),
        |ring| ring["relations"][7] = ring["relations"][8].clone(),
        |ring| ring["relations"] = json!([]),
        |ring| add(ring, "/generators/1/values/0", 3),
        |ring| add(ring, "/generators/1/degree", 1),
        |ring| ring["generators"][2]["polynomial"] = "x1^4".into(),
        |ring| drop(ring["generators"].as_array_mut().unwrap().pop()),
        |ring| ring["valuations"][0] = ring["valuations"][1].clone(),
        |ring| add(ring, "/class_group/degrees/3/0", 1),
        |ring| add(ring, "/group/order", 1),
    ];
    for change in changes {
        let mut wrong = right.clone();
        change(&mut wrong);
        models(&wrong, &[]).refused(&["this Cox ring is damaged"]);
        models(&wrong, &["--trust"]).refused(&["this Cox ring is damaged"]);
    }
}

#[test]
fn a_lost_relation_is_refused_or_else_assumed() {
    let right = json(&["cox", "G4"]);
    for index in [0, 50, 104] {
        let mut wrong = right.clone();
        wrong["relations"].as_array_mut().unwrap().remove(index);
        models(&wrong, &[]).refused(&["this Cox ring is damaged", "relation"]);
        let trusted = models(&wrong, &["--trust"]);
        assert!(trusted.status == 2 || trusted.ended(0).contains("This assumes"));
    }
}

#[test]
fn a_partial_ring_and_a_changed_group_are_refused() {
    for name in ["saved/cox-1-partial.json", "saved/cox-1-empty.json"] {
        muvak(&["models", &fixture(name)]).refused(&["not complete", "--resume"]);
    }
    muvak(&["models", &fixture("saved/cox-1.json"), "--double"]).refused(&["would change the group"]);
}
