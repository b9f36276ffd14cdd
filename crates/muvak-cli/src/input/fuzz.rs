//! Seeded fuzzing of every reader: a damaged sample is read or refused, and never makes one panic.

use std::path::Path;
use std::time::Duration;

use clap::Parser;
use muvak_budget::Budget;
use muvak_field::{Field, Random};
use quickcheck::{Gen, QuickCheck};

use super::algebra::{self, AnyField};
use super::group::{GroupInput, Purpose};
use super::problem::{self, Statement};
use super::saved::SavedCox;
use super::{Source, Table};
use crate::arguments::{Arguments, Command};
use crate::failure::Result;

const SPLINTERS: [&str; 40] = [
    "[",
    "]",
    "(",
    ")",
    "{",
    "}",
    ",",
    ";",
    ":",
    ":=",
    "=",
    "\"",
    "'",
    "#",
    "\\",
    "\\\n",
    "\n",
    "\r",
    " ",
    "-",
    "^",
    "/",
    ".",
    "0",
    "1",
    "99999999999999999999",
    "1e999",
    "E(",
    "I",
    "x",
    "é",
    "−",
    "\u{feff}",
    "\u{1F600}",
    "Group(",
    "true",
    "null",
    "[]",
    "[[]]",
    "\\u12",
];

fn damage(bytes: &mut Vec<u8>, random: &mut Random) {
    let start = random.below(bytes.len() + 1);
    let end = (start + random.below(12)).min(bytes.len());
    let digit = bytes[start..].iter().position(u8::is_ascii_digit);
    match (random.below(16), digit) {
        (0, _) => bytes.truncate(start),
        (1, _) => bytes.insert(start, random.word() as u8),
        (2 | 3, _) => drop(bytes.drain(start..end)),
        (4, _) => drop(bytes.splice(start..start, bytes[start..end].to_vec())),
        // The syntax survives this, so that the damage reaches whoever interprets the tree.
        (5..=10, Some(offset)) => bytes[start + offset] = b'0' + random.below(10) as u8,
        _ => drop(bytes.splice(start..start, SPLINTERS[random.below(SPLINTERS.len())].bytes())),
    }
}

/// Reads a damaged copy of one of the samples, and says whether any refusal can be shown.
fn survives(seed: u64, samples: &[&str], read: fn(Source, &Budget) -> Result<()>) -> bool {
    let mut random = Random::new(seed);
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../fixtures")
        .join(samples[random.below(samples.len())]);
    let mut bytes = std::fs::read(path).unwrap();
    if random.below(16) == 0 {
        bytes = str::from_utf8(&bytes).unwrap().encode_utf16().flat_map(u16::to_le_bytes).collect();
    }
    (0..=random.below(3)).for_each(|_| damage(&mut bytes, &mut random));
    let budget = Budget::unlimited().with_time_limit(Duration::from_millis(200));
    let outcome = Source::decode("sample".into(), &bytes).and_then(|source| read(source, &budget));
    outcome.err().is_none_or(|failure| !failure.message().is_empty() && !failure.render().is_empty())
}

/// `QUICKCHECK_TESTS` asks for a longer run.
fn check(property: fn(u64) -> bool) {
    let tests = std::env::var("QUICKCHECK_TESTS").ok().and_then(|count| count.parse().ok()).unwrap_or(600);
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 7)).tests(tests).max_tests(tests).quickcheck(property);
}

fn read_group(source: Source, budget: &Budget) -> Result<()> {
    let arguments =
        Arguments::parse_from(["muvak", "group", "-", "--max-order", "500", "--max-conductor", "100"]);
    let Command::Group(command) = arguments.command else { unreachable!() };
    GroupInput::Text(source).group(&command.group, Purpose::Cox, budget).map(drop)
}

fn read_ideal(source: Source, budget: &Budget) -> Result<()> {
    fn over<F: Field>(field: F, table: Table, budget: &Budget) -> Result<()> {
        algebra::ideal(field, table.with_keys(&algebra::IDEAL_KEYS)?, budget).map(drop)
    }
    let root = source.tree()?;
    let table = root.table("an ideal")?;
    match algebra::field(table)? {
        AnyField::Cyclotomic(field) => over(field, table, budget),
        AnyField::Prime(field) => over(field, table, budget),
    }
}

fn read_problem(source: Source, budget: &Budget) -> Result<()> {
    fn over<F: Field>(field: F, table: Table, budget: &Budget) -> Result<()> {
        Statement::read(algebra::ring(field, table)?, table, budget)?.problem(table, budget).map(drop)
    }
    let root = source.tree()?;
    let table = problem::open(&root)?;
    match algebra::field(table)? {
        AnyField::Cyclotomic(field) => over(field, table, budget),
        AnyField::Prime(field) => over(field, table, budget),
    }
}

fn read_result(source: Source, budget: &Budget) -> Result<()> {
    crate::commands::verify::first_defect(SavedCox::open(&source.tree()?)?, &Default::default(), budget)
        .map(drop)
}

#[test]
fn groups_in_toml() {
    check(|seed| {
        survives(
            seed,
            &["manual/quaternion.toml", "manual/s3.toml", "manual/rounded.toml", "table1/G4.toml"],
            read_group,
        )
    });
}

#[test]
fn groups_in_gap() {
    check(|seed| survives(seed, &["manual/tetrahedral.g", "manual/transcript.g"], read_group));
}

#[test]
fn ideals() {
    check(|seed| {
        survives(
            seed,
            &["manual/circle.toml", "exports/awkward.toml", "ideals/cyclic-6-mod-2.toml"],
            read_ideal,
        )
    });
}

#[test]
fn problems() {
    check(|seed| {
        survives(
            seed,
            &["saved/basis-1.toml", "exports/quotient.toml", "algebras/paper-inf-fine.toml"],
            read_problem,
        )
    });
}

#[test]
fn results_in_json() {
    check(|seed| survives(seed, &["saved/cox-1.json", "saved/cox-1-torsion.json"], read_result));
}
