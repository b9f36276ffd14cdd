//! The tasks as whole programs, with shell scripts in the place of muvak.
#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Command, Output};
use std::sync::Mutex;

use serde_json::{Value, json};

/// A file cannot be run while a process forked by another thread still holds it open for writing.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

/// Runs a task in `folder`, with `script` for its muvak.
fn run_in(folder: &Path, arguments: &[&str], script: &str) -> Output {
    let _turn = ONE_AT_A_TIME.lock();
    let program = folder.join("muvak");
    std::fs::write(&program, format!("#!/bin/sh\n{script}\n")).unwrap();
    std::fs::set_permissions(&program, PermissionsExt::from_mode(0o755)).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    command.args(arguments).arg("--muvak").arg(&program).current_dir(folder);
    // No peer is to be found there.
    command.env("PATH", folder).output().unwrap()
}

/// The exit status of a task whose muvak is `script`, and the figures that it wrote to `file`.
fn task(arguments: &[&str], script: &str, file: &str) -> (Option<i32>, Value) {
    let folder = tempfile::tempdir().unwrap();
    let output = run_in(folder.path(), &[arguments, &["--output", "."]].concat(), script);
    let figures = std::fs::read(folder.path().join(file)).unwrap_or_else(|_| panic!("{output:?}"));
    (output.status.code(), serde_json::from_slice(&figures).unwrap())
}

fn reference(case: &str) -> Value {
    let path = format!("{}/../fixtures/{case}.expected.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

#[test]
fn a_wrong_answer_fails_the_task_and_has_no_speed_up() {
    let script = r#"echo '{"complete": true, "group": {"order": 23}}'"#;
    let (status, figures) = task(&["bench-table", "G4"], script, "table.json");
    let entry = &figures["rows"][0]["entries"][0];
    assert_eq!((status, &entry["status"], &entry["speed_up"]), (Some(1), &json!("wrong"), &Value::Null));
    assert!(entry["peak_bytes"].as_u64().unwrap() > 100_000);
}

#[test]
fn a_result_that_verify_rejects_fails_the_task() {
    let script =
        r#"[ "$1" = verify ] && { echo no; exit 1; }; echo '{"complete": true, "group": {"order": 1}}'"#;
    let (status, figures) = task(
        &["bench-frontier", "--only-extra", "--extra", "G17", "--verify", "--alone"],
        script,
        "frontier.json",
    );
    let row = &figures["extra"][0]["ours"];
    assert_eq!(
        (status, &row["status"], &row["verification"]["status"]),
        (Some(1), &json!("done"), &json!("wrong"))
    );
}

#[test]
fn a_family_is_given_up_after_two_misses() {
    let script = r#"echo '{"complete": false, "stopped": "time-limit"}'; exit 3"#;
    let (status, figures) = task(&["bench-growth"], script, "growth.json");
    let groups: Vec<_> = figures["rows"].as_array().unwrap().iter().map(|row| &row["ours"]["case"]).collect();
    assert_eq!(status, Some(0));
    assert_eq!(groups, ["G(3,3,2)", "G(4,4,2)", "G(3,1,2)", "G(4,1,2)"]);
}

#[test]
fn a_series_stops_after_a_miss_and_is_taken_up_there() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.md");
    std::fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/open-groups.md"), &page).unwrap();
    let script = r#"case "$*" in
        cox*mu6T*) echo '{"complete": true, "group": {"order": 144}}';;
        models*) echo '{"complete": true, "models": 140, "crepant_resolution": false}';;
        *) echo '{"complete": false, "stopped": "time-limit"}'; exit 3;;
    esac"#;
    let groups_run = |more: &[&str]| {
        let arguments = ["open-groups", "E(mu*T)", "--cache", "cache", "--page", "page.md", "--time-limit"];
        let output = run_in(folder.path(), &[&arguments, more].concat(), script);
        assert!(output.status.success(), "{output:?}");
        let text = String::from_utf8(output.stdout).unwrap();
        text.lines().filter_map(|line| line.split(' ').next()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(groups_run(&["20"]), "E(mu6T) E(mu6T) E(mu6T) E(mu12T)");
    assert_eq!(groups_run(&["20"]), "");
    assert_eq!(groups_run(&["30"]), "E(mu12T)");
    assert_eq!(groups_run(&["10", "--retry", "E(mu30T)"]), "E(mu12T) E(mu30T)");
    let text = std::fs::read_to_string(page).unwrap();
    assert!(text.contains("`E(mu12T)`, of order 288: the Cox ring is out of reach in 30 s."), "{text}");
    assert!(text.contains("`E(mu24T)`, of order 576: the Cox ring was not tried."), "{text}");
}

#[test]
fn missing_peers_are_reported_and_are_no_fault() {
    let leading = reference("ideals/mixed")["leading_exponents"].take();
    let basis: Value = leading.as_array().unwrap().iter().map(|e| json!({"leading_exponents": e})).collect();
    let script = format!("echo '{}'", json!({"complete": true, "basis": basis}));
    let (status, figures) = task(&["bench-peers", "mixed"], &script, "peers.json");
    let row = &figures["rows"][0];
    assert_eq!((status, &row["ours"]["status"]), (Some(0), &json!("done")));
    assert_eq!(row["peers"], json!([["singular", "missing"]]));
}

#[test]
fn a_wrong_number_of_models_fails_the_task() {
    let script = |count| format!(r#"echo '{{"complete": true, "models": {count}}}'"#);
    let (status, figures) = task(&["bench-models", "topcom"], &script(7422), "models.json");
    assert_eq!((status, &figures["rows"][0]["target"][1]), (Some(0), &json!("undecided")));
    assert_eq!(task(&["bench-models", "topcom"], &script(7421), "models.json").0, Some(1));
}

/// An inner program that outlived the outer one would keep the output open, and write to it.
#[test]
fn a_program_past_its_limit_is_killed_with_its_children() {
    let _turn = ONE_AT_A_TIME.lock();
    let report = tempfile::NamedTempFile::new().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    command.arg("supervise").arg(report.path()).args([
        "0.05",
        "--",
        "sh",
        "-c",
        "(sleep 60; echo alive); true",
    ]);
    assert_eq!(command.output().unwrap().stdout, b"");
    let usage: Value = serde_json::from_reader(report).unwrap();
    assert_eq!((&usage["was_killed"], &usage["exit_status"]), (&json!(true), &Value::Null));
}
