//! The same input, saved in other ways, gives the same result.

use crate::support::{fixture, muvak, piped, read};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn ways_to_save(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        format!("```toml\n{text}```\n").into(),
        text.replace("[ ", "\x1b[1;34m[\x1b[0m ").into(),
        text.replace(' ', "\u{a0}").into(),
        text.replace("-1", "−1").replace(" - ", " − ").into(),
        text.replace('^', "**").into(),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        [b"# Gr\xf6bner\n", text.as_bytes()].concat(),
    ]
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let samples = [
        ("cox", "manual/quaternion.toml"),
        ("cox", "manual/tetrahedral.g"),
        ("invariants", "manual/s3.toml"),
        ("basis", "manual/parity.toml"),
        ("groebner", "manual/circle.toml"),
    ];
    for (command, name) in samples {
        let clean = muvak(&[command, &fixture(name)]);
        for bytes in ways_to_save(&read(fixture(name))) {
            assert_eq!(piped(&bytes, &[command, "-"]).ended(0), clean.ended(0), "{}", bytes.escape_ascii());
        }
    }
}

#[test]
fn latin_1_names_are_read() {
    let run = piped(
        b"variables = [\"\xe9\"]\ngenerators = [\"2*\xe9\"]\nordering = \"lex\"",
        &["groebner", "-", "--format", "json"],
    );
    assert_eq!(run.json(0)["basis"][0]["polynomial"], "é");
}

#[test]
fn every_syntax_gives_the_same_group() {
    let clean = muvak(&["cox", &fixture("manual/quaternion.toml")]);
    for file in [
        r#"{"generators": [[["E(4)", 0], [0, "-E(4)"]], [[0, 1.0], [-1, 0]]], "symplectic_double": null}"#,
        "// Q8\n{\"generators\": [[[\"I\", 0], [0, \"-I\"]], # diagonal\n [[0, 1], [-1, 0]],]}",
        r#"[[["E(4)", 0], [0, "-E(4)"]], [[0, 1], [-1, 0]]]"#,
        "generators = [[[“I”, 0x0], ['0', '-sqrt(-1)']], [[0, +1], [-1, 0]]]",
        "[ [ [ E(4), 0 ], [ 0, -E(4) ] ], [ [ 0, 1 ], [ -1, 0 ] ] ]",
        "Group([ [ [ E(4), 0 ], [ 0, -E(4) ] ], \n  [ [ 0, 1 ], [ -1, 0 ] ] ])",
        "Group(\n[ [ [ E(4), 0 ], [ 0, -E(4) ] ], [ [ 0, 1 ], [ -1, 0 ] ] ] )",
        "# Q8\nG := Group( [[E(4),0],[0,E(4)^3]], # diagonal\n [[0,1],[-1,0]] );;\n",
        "gens:=[ [ [ E(\\\n4), 0 ], [ 0, -E(4)^10\\\n1 ] ],\\\n [ [ 0, 1 ], [ 1\n  -2, 0 ] ] ];",
        "gap> a := [[E(4),0],[0,-E(4)]];;\ngap> b := [[0,1],\n> [-1,0]];;\ngap> G := Group(a, b);",
        "return [ [ [ E(4), 0 ], [ 0, -E(4) ] ], [ [ 0, 1 ], [ -1, 0 ] ] ];",
    ] {
        assert_eq!(piped(file, &["cox", "-"]).ended(0), clean.ended(0), "{file}");
    }
    let clean = muvak(&["invariants", &fixture("manual/s3.toml")]);
    for file in ["Group([ (1,2,3), (1,2) ])", "Group( ( 1, 2, 3), (1,2) );", "[ (1,2,3), (1,2) ]"] {
        assert_eq!(piped(file, &["invariants", "-"]).ended(0), clean.ended(0), "{file}");
    }
}

#[test]
fn what_is_not_text_is_refused() {
    piped(b"PK\x03\x04\0\0\x08", &["cox", "-"]).refused(&["not text"]);
    piped(b"\xff\xfe[\0[", &["cox", "-"]).refused(&["not text"]);
}
