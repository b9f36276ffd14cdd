//! Elimination by pivots that are monomials, with no regard to the stratum's equations.
//!
//! A pivot spoils the monomials in the other columns of its row. So a few columns are set aside as
//! *seeds*, and pivots are taken from rows whose other entries all lie in those. With good seeds, the
//! block is triangular.

use std::collections::BTreeSet;

use muvak_budget::Stop;

use super::rows::{Entry, Row, pivot, term_count};
use crate::locus::{Function, Locus};

/// Pivots until no entry is a monomial, and returns how often. In `space` all unknowns are units.
pub(super) fn eliminate(space: &Locus, rows: &mut Vec<Row>) -> Result<usize, Stop> {
    let (mut rank, mut seeds) = (0, BTreeSet::new());
    while rows.iter().flatten().any(is_monomial) {
        let candidates =
            rows.iter().enumerate().filter_map(|(i, row)| Some((i, sole_monomial(row, &seeds)?)));

        let Some(place) = candidates.min_by_key(|&(i, _)| term_count(&rows[i])) else {
            space.arithmetic.budget.check()?;
            match best_seed(rows, &seeds) {
                Some(column) => _ = seeds.insert(column),
                None => seeds = seeds_for_first_monomial(rows),
            }
            continue;
        };
        pivot(space, rows, place)?;
        for row in rows.iter_mut() {
            Function::remove_common_monomial(
                &mut row.iter_mut().map(|entry| &mut entry.value).collect::<Vec<_>>(),
            );
            row.iter_mut().for_each(|entry| entry.is_unit = is_monomial(entry));
        }
        rank += 1;
    }
    Ok(rank)
}

fn is_monomial(entry: &Entry) -> bool {
    entry.value.term_count() == 1
}

/// The place of the row's only entry outside the `settled` columns, if that is a monomial.
fn sole_monomial(row: &Row, settled: &BTreeSet<u32>) -> Option<usize> {
    let mut open = (0..row.len()).filter(|&place| !settled.contains(&row[place].column));
    open.next().filter(|&place| is_monomial(&row[place]) && open.next().is_none())
}

/// The further seed that leads to the most pivots, unless all monomials are in seeds already.
fn best_seed(rows: &[Row], seeds: &BTreeSet<u32>) -> Option<u32> {
    let open = || rows.iter().flatten().filter(|entry| !seeds.contains(&entry.column));
    open().find(|entry| is_monomial(entry))?;
    let reach = |&column: &u32| {
        let mut settled = seeds.clone();
        settled.insert(column);
        loop {
            let before = settled.len();
            for row in rows {
                settled.extend(sole_monomial(row, &settled).map(|place| row[place].column));
            }
            if settled.len() == before {
                return (before, std::cmp::Reverse(column));
            }
        }
    };
    open().map(|entry| entry.column).collect::<BTreeSet<_>>().into_iter().max_by_key(reach)
}

/// Seeds that make a pivot of a monomial in a shortest row that has one.
fn seeds_for_first_monomial(rows: &[Row]) -> BTreeSet<u32> {
    let with_monomial =
        rows.iter().filter_map(|row| Some((row, row.iter().find(|entry| is_monomial(entry))?.column)));
    let shortest = with_monomial.min_by_key(|(row, _)| row.len());
    shortest
        .into_iter()
        .flat_map(|(row, own)| row.iter().map(|entry| entry.column).filter(move |&c| c != own))
        .collect()
}
