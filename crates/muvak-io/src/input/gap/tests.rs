//! Sessions, with the order of the group that they give or the words of their refusal.

use muvak_budget::Budget;

use crate::{GroupOptions, Source, read_group};

/// a has order 3 and b order 4. Together they generate a group of order 12.
const START: &str = "gap> a := [[E(3),0],[0,E(3)^2]];;\ngap> b := [[0,E(4)],[E(4),0]];;\n";
const GROUP: &str = "gap> G := Group(a, b);;\n";
const B: &str = "[ [ 0, E(4) ], [ E(4), 0 ] ]";
const CENTRE: &str = "Group([ [ [ -1, 0 ], [ 0, -1 ] ] ])";

/// A line that starts with `$` is typed at the prompt.
#[track_caller]
fn check(start: &str, lines: &[&str], expected: Result<usize, &str>) {
    let text = start.to_owned() + &lines.join("\n").replace('$', "gap> ") + "\n";
    let group = read_group(&Source::new("session", &text), &GroupOptions::default(), &Budget::unlimited());
    match (group.map(|group| group.order()).map_err(|error| error.to_string()), expected) {
        (Err(message), Err(words)) => assert!(message.contains(words), "{text}\n{message}"),
        (found, expected) => assert_eq!(found, expected.map_err(String::from), "{text}"),
    }
}

#[test]
fn questions_after_the_group_are_passed_over() {
    let both = format!("[ [ [ E(3), 0 ], [ 0, E(3)^2 ] ],\n  {B} ]");
    let questions: &[&[&str]] = &[
        &["$Display(b);", B],
        &["$b;", B],
        &["$Print(b, \";\\n\"); # again", B, "$"],
        &["$TransposedMat(b);", B],
        &["$a^3*b;", B],
        &["$c := a^3*b;", B],
        &["$Random(G);", B],
        &["$Size(G);", "12", "$n := Size(Centre(G));;", "$LogTo();"],
        &["$List([a, b], Order);", "[ 3, 4 ]"],
        &["$Orbit(G, [1, 0]);", "[ [ 1, 0 ], [ 0, 1 ] ]"],
        &["$G;", "<matrix group with 2 generators>"],
        &["$GeneratorsOfGroup(G);", &both, "$Display(b);", B],
        &["$gens := GeneratorsOfGroup(G);", &both, "$Print(gens);", &both, "$GeneratorsOfGroup(G);", &both],
        &["$H := G;;", "$quit;"],
        &["$a[1][1] := 1;;", "$Print(GeneratorsOfGroup(G));", &both],
    ];
    questions.iter().for_each(|lines| check(&[START, GROUP].concat(), lines, Ok(12)));
    check(START, &["$gens := [a, b];;", "$Display(b);", B], Ok(12));
    check(START, &["$gens := [a, b];;", "$G := Group(gens);;", "$gens;", &both], Ok(12));
    check(
        START,
        &["$G := Grup(a, b);", "Error, Variable: 'Grup' must have a value", "$Group(a, b);"],
        Err("may change"),
    );
}

#[test]
fn a_second_group_is_never_taken_for_the_first() {
    let list = format!("[ {B} ]");
    let cases: &[(&[&str], &str)] = &[
        (&["$Centre(G);", CENTRE], "`Centre`"),
        (&["$Centre(G);", CENTRE, "$Size(last);", "2"], "`Centre`"),
        (&["$Centre(G);", "<group of 2x2 matrices over Cyclotomics>"], "`Centre`"),
        (&["$Z1 := Centre(G);", CENTRE], "line 3"),
        (&["$H := Subgroup(G, [b]);;"], "`Subgroup`"),
        (&["$H := Subgroup(G, [b]);;", "$GeneratorsOfGroup(H);", &list], "line 3"),
        (&["$GeneratorsOfGroup(SylowSubgroup(G, 2));", &list], "`SylowSubgroup`"),
        (&["$H := Group(b);", CENTRE], "line 3"),
        (&["$Filtered([a, b], g -> Order(g) = 4);", &list], "line 3"),
        (&["$G := DerivedSubgroup(G);;"], "`DerivedSubgroup`"),
        (&["$G := G^a;;"], "not understood"),
        (&["$c := [[-1, 0], [0, 1]];;"], "never used"),
    ];
    cases.iter().for_each(|(lines, words)| check(&[START, GROUP].concat(), lines, Err(words)));
    check(START, &["$G := Group(a*b, b);;", "$Z1 := Centre(G);", CENTRE], Err("line 3"));
    check(START, &["$Display(b);", B], Err("never used"));
    check("", &["$GeneratorsOfGroup(G);", &list, "$H := Group((1,2));;"], Err("line 1"));
    check(START, &["$c := a^3*b;", B], Err("not understood"));
    check("", &["$G := SL(2, 3);;", "$Centre(G);", CENTRE], Err("`Centre`"));
    check("", &["$G := SL(2, 3);;", "$Random(G);", B], Err("not understood"));
}

#[test]
fn what_may_change_a_value_is_refused() {
    let changes: &[&[&str]] = &[
        &["$gens := [a];;", "$Add(gens, b);"],
        &["$gens := [a, b];;", "$Remove(gens);", B],
        &["$gens := [a, b];;", "$same := gens;;", "$Remove(same, 1);;", "$Group(gens);"],
        &["$gens := [a, b];;", "$a[1][1] := 1;;", "$Group(gens);"],
        &["$Group(a, b);;", "$Read(\"more.g\");"],
        &["$G := Group(a, b);;", "$if false then", "> x := 1; G := Group(a);", "> fi;"],
        &["$for k in [1, 2] do a := a^2; od;", "$Group(a, b);"],
        &[
            "$G := Group(a, b);;",
            "$Size(H);",
            "Error, no H",
            "brk> G := Group(a);;",
            "brk> quit;",
            "$Size(G);",
            "3",
        ],
    ];
    changes.iter().for_each(|lines| check(START, lines, Err("not understood")));
    check(START, &["$a := a^3;;", "$Group(a, b);"], Err("only numbers"));
    check(
        START,
        &["$b := [[0, 1], [1]];", "Syntax error: ] expected", "b := ;", "$Group(a, b);"],
        Err("an error"),
    );
}

#[test]
fn the_only_group_that_is_printed_is_read() {
    let list = format!("[ {B} ]");
    check(
        "",
        &["$G := SmallGroup(4, 1);", "Group([ f1, f2 ])", "$reps := Foo(G);;", "$Image(reps[2]);", CENTRE],
        Ok(2),
    );
    check("", &["$G := Group((1,2,3,4));;", "$List(GeneratorsOfGroup(G), g -> g^rep);", &list], Ok(4));
    check("", &["$for k in l do", "> Print(k);", "> od;", "$Print(GeneratorsOfGroup(G));", &list], Ok(4));
    check("", &["$m := Foo(2);;", "$Display(m);", B], Ok(4));
    check(START, &["$G := Group(a^3*b);;", "$Print(GeneratorsOfGroup(G));", &list], Ok(4));
    check(START, &["$G := Group(a, b);;", "$G := Centre(G);", CENTRE], Ok(2));
    check(START, &["$Group(a, b);;", "$GeneratorsOfGroup(last);", &list], Ok(4));
    check(START, &["$c := a^3*b;", B, "$Group(c);;"], Ok(4));
}

#[test]
fn a_name_hides_a_constant_wherever_it_stands() {
    check("", &["I := E(3); Group([[I, 0], [0, I^2]]);"], Ok(3));
    check("", &["w := 1 + E(3); [[-w]]"], Ok(3));
    check("", &["I := [[1]]; Group(I, [[-I]]);"], Err("only numbers"));
    check("", &["local a; a := [[I]]; return a;"], Ok(4));
}
