//! Cox rings held against reference answers and against the literature.

#[path = "../../../testing/groups.rs"]
mod support;

use std::collections::BTreeMap;
use std::path::Path;

use muvak_cox::{Budget, Claim, CoxRing, MatrixGroup, Options, Outcome, Stop, invariant_relations, verify};
use serde_json::{Value, from_value};
use support::{fixture, group};

type Table = Vec<(u64, Vec<i64>)>;

/// Whether the tables have the same rows once the columns after the `chosen` ones are put in some order.
fn agree(found: &Table, expected: &Table, chosen: &[usize]) -> bool {
    let project = |table: &Table, columns: &[usize]| {
        let mut rows: Table =
            table.iter().map(|(d, values)| (*d, columns.iter().map(|&i| values[i]).collect())).collect();
        rows.sort();
        rows
    };
    let mut rest = (0..found[0].1.len()).filter(|i| !chosen.contains(i)).peekable();
    project(found, chosen) == project(expected, &(0..chosen.len()).collect::<Vec<_>>())
        && (rest.peek().is_none() || rest.any(|i| agree(found, expected, &[chosen, &[i]].concat())))
}

fn table(cox: &CoxRing) -> Table {
    cox.generators().iter().map(|generator| (generator.degree, generator.values.clone())).collect()
}

fn expected(path: &Path) -> Value {
    serde_json::from_str(&std::fs::read_to_string(path.with_extension("expected.json")).unwrap()).unwrap()
}

fn check(path: &Path) {
    let (expected, group) = (expected(path), group(path));
    let cox = CoxRing::of(&group).unwrap();
    assert!(agree(&table(&cox), &from_value(expected["generators"].clone()).unwrap(), &[]), "{path:?}");
    let mut counts = BTreeMap::new();
    for relation in cox.relations() {
        let degree = relation
            .exponents(0)
            .iter()
            .zip(cox.generators())
            .map(|(&e, f)| u64::from(e) * f.degree)
            .sum::<u64>();
        *counts.entry(degree).or_insert(0) += 1;
        assert!(cox.grading().degree_of(relation).is_some(), "{path:?}");
    }
    assert_eq!(
        Vec::from_iter(counts),
        from_value::<Vec<(u64, usize)>>(expected["relations_by_degree"].clone()).unwrap(),
        "{path:?}"
    );
    let torsion: u64 = cox.grading().group().moduli().iter().filter(|&&m| m > 0).product();
    assert_eq!(torsion, group.minimal_model_torsion().moduli().iter().product::<u64>(), "{path:?}");
    assert_eq!(verify(&group, &Claim::of(&group, &cox), &Budget::unlimited()), Ok(None), "{path:?}");
}

fn check_folder(name: &str) {
    let paths = std::fs::read_dir(fixture(name)).unwrap().map(|entry| entry.unwrap().path());
    let cases: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "toml")).collect();
    assert!(cases.len() >= 24);
    cases.iter().for_each(|path| check(path));
}

#[test]
fn the_papers_table() {
    check_folder("table1");
}

#[test]
fn other_groups() {
    check_folder("groups");
}

/// These need minimal equations, and S-polynomials to finish.
#[test]
fn groups_beyond_the_table() {
    ["Z4_31_03", "G8"].iter().for_each(|name| check(&fixture(&format!("frontier/{name}.toml"))));
}

/// Here a minimal equation splits at every point, since its roots differ by a character alone.
#[test]
fn an_equation_that_only_the_grading_makes_irreducible() {
    let path = fixture("frontier/Z4_33_11.toml");
    let (expected, cox) = (expected(&path), CoxRing::of(&group(&path)).unwrap());
    let mut found = table(&cox);
    found.retain(|(degree, _)| Some(*degree) <= expected["searched_to_degree"].as_u64());
    assert!(agree(&found, &from_value(expected["generators"].clone()).unwrap(), &[]));
    assert_eq!((cox.generators().len(), cox.relations().len()), (25, 188));
}

/// The last relations of the first come from a walk, and a denominator of the second is regular by its base. The
/// numbers are those that listing and a completion with that denominator give.
#[test]
fn the_shortcuts_of_both_tests_give_the_plain_answer() {
    for (name, numbers) in [("SL3(K)", (36, 508)), ("G(3,3,3)", (32, 343))] {
        let group = MatrixGroup::named(name).unwrap();
        let cox = CoxRing::of(&group).unwrap();
        assert_eq!((cox.generators().len(), cox.relations().len()), numbers, "{name}");
        assert_eq!(verify(&group, &Claim::of(&group, &cox), &Budget::unlimited()), Ok(None), "{name}");
    }
}

/// Facchini, González-Alonso and Lasoń; Donten-Bury: a trinomial, with a term X^p·S^(p−1)⋯S for each arm of the diagram.
#[test]
fn kleinian_groups_give_their_trinomials() {
    let dihedral = (4..12).map(|n| (format!("D{n}"), [2, 2, n - 2]));
    for (name, arms) in dihedral.chain((6..9).map(|n| (format!("E{n}"), [2, 3, n - 3]))) {
        let cox = CoxRing::of(&MatrixGroup::named(&name).unwrap()).unwrap();
        let [relation] = cox.relations() else { panic!("{name} is a hypersurface") };
        let sorted = |(exponents, _): (&[u32], _)| {
            let mut used: Vec<u32> = exponents.iter().copied().filter(|&e| e > 0).collect();
            used.sort_unstable();
            assert_eq!(exponents[..3].iter().max(), used.last(), "{name}");
            used
        };
        let mut terms: Vec<_> = relation.terms().map(sorted).collect();
        terms.sort();
        assert_eq!(terms, arms.map(|p| (1..=p).collect::<Vec<u32>>()), "{name}");
    }
}

#[test]
fn abelian_groups_give_polynomial_rings() {
    for name in
        ["A1", "A12", "1/1(0)", "1/1(0,0,0)", "1/11(1,2,8)", "1/12(1,5,6,0)", "1/5(1,2,3,4)", "1/30(2,3,25)"]
    {
        let group = MatrixGroup::named(name).unwrap();
        let cox = CoxRing::of(&group).unwrap();
        assert!(
            cox.relations().is_empty() && cox.generators().iter().all(|generator| generator.degree == 1),
            "{name}"
        );
        assert_eq!(cox.generators().len(), group.dimension(), "{name}");
    }
}

#[test]
fn a_degree_limit_keeps_the_first_generators_and_resuming_finds_the_rest() {
    let group = group(&fixture("groups/octahedral_skew.toml"));
    let whole = CoxRing::of(&group).unwrap();
    for limit in 0..8 {
        let budget = Budget::unlimited().with_max_degree(limit);
        let Ok(Outcome::Partial(part)) = CoxRing::compute(&group, &Options::default(), &budget) else {
            panic!("{limit} is too low")
        };
        assert_eq!((part.stop, part.whole_to_degree), (Stop::Degree, Some(limit)));
        assert_eq!(
            part.found.generators(),
            &whole.generators()[..whole.generators().partition_point(|f| f.degree <= limit.into())]
        );
        let found = part.found.generators().iter().map(|generator| generator.polynomial.clone()).collect();
        let options = Options::default().resuming_from(part.found.field(), found);
        let resumed = CoxRing::compute(&group, &options, &Budget::unlimited()).unwrap().complete().unwrap();
        assert_eq!((resumed.generators(), resumed.relations()), (whole.generators(), whole.relations()));
    }
}

#[test]
fn the_invariants_of_e8_satisfy_kleins_equation() {
    let invariants = MatrixGroup::named("E8").unwrap().invariants(&Budget::unlimited()).unwrap();
    let relations = invariant_relations(&invariants, &Budget::unlimited()).unwrap();
    let monomials: Vec<&[u32]> =
        relations.iter().flat_map(|relation| relation.terms().map(|(exponents, _)| exponents)).collect();
    assert_eq!(monomials, [[5, 0, 0], [0, 3, 0], [0, 0, 2]]);
}
