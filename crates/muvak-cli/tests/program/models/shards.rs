//! Shards, and their sum.

use std::fs;

use serde_json::Value;

use super::{MIXED, add};
use crate::support::{muvak, muvak_in, read};

#[test]
fn shards_add_up_to_the_whole_count() {
    for group in ["G5", MIXED] {
        let folder = tempfile::tempdir().unwrap();
        for index in 1..=3 {
            muvak_in(
                &folder,
                &["models", group, "--shard", &format!("{index}/3"), "-o", &format!("{index}.json")],
            )
            .ended(0);
        }
        let whole = muvak(&["models", group, "--format", "json"]);
        assert_eq!(
            muvak_in(&folder, &["models", "--sum", "3.json", "1.json", "2.json", "--format", "json"]),
            whole
        );
        assert_eq!(muvak_in(&folder, &["models", "--sum", ".", "--format", "json"]), whole);
        muvak_in(&folder, &["verify", "2.json"]).ended(0);
        let shard: Value = serde_json::from_str(&read(folder.path().join("2.json"))).unwrap();
        assert!(shard["models"].is_null() && shard["part"]["models"].is_u64());
    }
}

#[test]
fn a_sum_refuses_what_would_make_it_wrong() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| muvak_in(&folder, &line.split(' ').collect::<Vec<_>>());
    for line in [
        "G6 --shard 1/2 -o a.json",
        "G6 --shard 2/2 -o b.json",
        "G6 --shard 2/3 -o c.json",
        "G4 --shard 2/2 -o d.json",
        "G6 -o e.json",
    ] {
        run(&format!("models {line}")).ended(0);
    }
    run("models G6 --shard 2/2 --max-degree 2 -o f.json").ended(3);
    let mut changed: Value = serde_json::from_str(&read(folder.path().join("b.json"))).unwrap();
    add(&mut changed, "/part/models", 1);
    fs::write(folder.path().join("g.json"), changed.to_string()).unwrap();
    assert!(run("models --sum a.json b.json").ended(0).starts_with("12 minimal models. None"));
    run("models --sum a.json").refused(&["shard 2 of 2 is missing"]);
    run("models --sum a.json b.json b.json").refused(&["shard 2 is given twice", "b.json"]);
    run("models --sum a.json c.json").refused(&["a shard of 2", "a shard of 3", "c.json"]);
    run("models --sum a.json d.json").refused(&["another group", "d.json"]);
    run("models --sum a.json e.json").refused(&["not a shard", "e.json"]);
    run("models --sum a.json f.json").refused(&["not finished", "f.json"]);
    run("models --sum a.json g.json").refused(&["checksum", "g.json"]);
    run("models --sum a.json b.json -o b.json").refused(&["would overwrite"]);
    run("models a.json").refused(&["--sum"]);
    run("models G6 --shard 2/2 --resume a.json").refused(&["holds shard 1/2"]);
    run("models G6 --shard 0/2").refused(&["numbered from 1"]);
    run("models G6 --shard 1/2 --format svg").refused(&["no chambers"]);
}
