//! Pictures. `SNAPSHOTS=overwrite` writes those in `fixtures/exports` and in the manual anew.

use super::MIXED;
use crate::support::{fixture, json, muvak, muvak_in, read, root};

fn picture(group: &str, format: &str) -> String {
    muvak(&["models", group, "--format", format]).ended(0).into()
}

#[test]
fn pictures_are_those_that_were_looked_at() {
    let tetrahedral = fixture("groups/tetrahedral.toml");
    for (group, format, file) in [
        ("G6", "svg", "docs/chambers-G6.svg"),
        ("G4", "svg", "docs/chambers-G4.svg"),
        ("G4", "tikz", "fixtures/exports/sectors.tikz"),
        (&tetrahedral, "tikz", "fixtures/exports/section.tikz"),
        (&tetrahedral, "dot", "fixtures/exports/flops.dot"),
    ] {
        let expected = snapbox::Data::read_from(&root().join(file), None);
        snapbox::Assert::new().action_env("SNAPSHOTS").eq(picture(group, format), expected.raw());
    }
}

#[test]
fn the_graph_has_each_model_and_each_flop() {
    let (graph, listed) = (picture(MIXED, "dot"), json(&["models", MIXED, "--list"]));
    let counts = ["smooth=", "smooth=true", " -- "].map(|part| graph.matches(part).count());
    assert_eq!(
        ["models", "smooth_models", "flops"].map(|key| listed[key].as_u64().unwrap() as usize),
        counts
    );
}

#[test]
fn every_rank_has_a_picture() {
    assert!(picture(&fixture("groups/terminal_minus_one.toml"), "svg").contains("V/G is terminal"));
    assert!(picture("A1", "tikz").contains("$(1)$"));
    assert!(picture("G(4,1,2)", "tikz").contains("in the span of $a$, $b$, $c$, in rank 4"));
    let whole = muvak(&["models", "G6", "--slice", "1,0,0;0,1,0;0,0,1", "--format", "svg"]);
    assert!(whole.ended(0).contains("through 12 chambers"));
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    for format in ["svg", "dot"] {
        muvak(&["models", "G6", "--format", format, "--max-chambers", "11"])
            .refused(&["more than 11 chambers", "--max-chambers"]);
    }
    muvak(&["models", "G7", "--format", "dot"]).refused(&["more than 1000 chambers"]);
    muvak(&["models", "G6", "--format", "svg", "--slice", "1,1,1;1,0,0"]).refused(&["3 classes"]);
    muvak(&["models", "G6", "--format", "svg", "--slice", "1,1,1;1,0,0;2,1,1"]).refused(&["independent"]);
    muvak(&["models", "G6", "--slice", "1,0,0;0,1,0;0,0,1"]).refused(&["svg or tikz"]);
    muvak(&["models", "G6", "--format", "svg", "--at", "any"]).refused(&["--at"]);
    muvak(&["cox", "A1", "--format", "svg"]).refused(&["only `muvak models`"]);
}

#[test]
fn the_ending_of_a_picture_means_nothing_to_other_commands() {
    let folder = tempfile::tempdir().unwrap();
    muvak_in(&folder, &["cox", "A1", "-o", "ring.dot"]).ended(0);
    assert_eq!(read(folder.path().join("ring.dot")), muvak(&["cox", "A1"]).stdout);
}
