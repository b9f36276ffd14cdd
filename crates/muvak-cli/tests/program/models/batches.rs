//! Many groups at once.

use crate::support::{muvak_in, read};

#[test]
fn a_batch_does_only_what_is_left_and_keeps_its_counts() {
    let folder = tempfile::tempdir().unwrap();
    let run =
        |options: &[&str]| muvak_in(&folder, &[&["models", "G4", "G(4,1,2)", "-o", "out"], options].concat());
    let saved = |name: &str| read(folder.path().join("out").join(name));
    run(&["--max-degree", "2"]).ended(3);
    let summary = run(&[]).ended(0).split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        summary.contains("divisors models smooth") && summary.contains("G_4_1_2 32 4 14 14"),
        "{summary}"
    );
    assert_eq!(run(&[]).ended(0).matches("already complete").count(), 2);
    let counted = saved("G_4_1_2.json");
    run(&["--format", "svg"]).ended(0);
    run(&["--no-count"]).ended(0);
    assert!(run(&["--at", "any"]).ended(2).contains("holds a count"));
    assert!(saved("G_4_1_2.svg").starts_with("<svg") && saved("G_4_1_2.json") == counted);
    run(&["--list"]).ended(0);
    assert!(saved("G4.json").contains("\"flops\": 1"));
}
