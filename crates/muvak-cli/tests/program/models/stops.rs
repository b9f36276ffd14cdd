//! Partial results, and going on from them.

use serde_json::Value;

use crate::support::{fixture, json, muvak_in, read};

#[test]
fn a_stop_in_the_cox_ring_keeps_its_generators() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| muvak_in(&folder, &[&["models", "-o", "m.json"], arguments].concat());
    let saved = || serde_json::from_str::<Value>(&read(folder.path().join("m.json"))).unwrap();
    run(&["G4", "--max-degree", "4"]).ended(3);
    let partial = saved();
    assert!(partial["models"].is_null() && partial["cox_ring"]["whole_to_degree"] == 4);
    run(&["G5", "--resume", "m.json"]).refused(&["another group"]);
    run(&["G4", "--resume", "m.json", "--time-limit", "0"]).ended(3);
    assert_eq!(saved(), partial);
    run(&["G4", "--resume", "m.json"]).ended(0);
    assert_eq!(saved(), json(&["models", "G4"]));
}

#[test]
fn results_of_earlier_versions_open() {
    let partial = fixture("saved/models-1-partial.json");
    assert_eq!(json(&["models", &partial, "--resume", &partial])["models"], 92);
    assert_eq!(json(&["verify", &fixture("saved/models-1.json")])["verified"], true);
    assert_eq!(json(&["verify", &fixture("saved/models-1-at.json")])["verified"], true);
    let shards = ["saved/models-1-shard-1.json", "saved/models-1-shard-2.json"].map(fixture);
    assert_eq!(json(&["models", "--sum", &shards[0], &shards[1]])["models"], 4);
}

/// The count for this group takes far longer than a test.
#[cfg(unix)]
#[test]
fn a_signal_leaves_a_lower_bound_that_a_resumed_run_raises() {
    use std::io::{BufRead, BufReader};

    let folder = tempfile::tempdir().unwrap();
    let group = "[[[E(6),0,0],[0,E(6)^5,0],[0,0,1]], [[1,0,0],[0,E(6),0],[0,0,E(6)^5]]]";
    let interrupted = |more: &[&str]| {
        let mut command = crate::support::command(&[&["models", group, "-v", "-o", "m.json"], more].concat());
        let mut child = command.current_dir(&folder).spawn().unwrap();
        let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
        log.find(|line| line.as_ref().unwrap().contains("models so far")).unwrap().unwrap();
        let kill = format!("kill -INT {}", child.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert!(log.any(|line| line.unwrap().starts_with("Not complete")));
        assert_eq!(child.wait().unwrap().code(), Some(3));
        serde_json::from_str::<Value>(&read(folder.path().join("m.json"))).unwrap()
    };
    let (first, second) = (interrupted(&[]), interrupted(&["--resume", "m.json"]));
    assert!(
        first["models"].is_null()
            && first["stopped"] == "interrupted"
            && first["movable_cone"]["facets"].is_array()
    );
    assert!(first["lower_bound"]["models"].as_u64() < second["lower_bound"]["models"].as_u64());
    assert_eq!(second["assumes"], serde_json::json!([]));
}
