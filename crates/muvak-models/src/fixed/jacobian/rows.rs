//! Sparse rows of functions on a locus.

use std::collections::BTreeMap;

use muvak_budget::Stop;
use muvak_field::Field;

use crate::locus::{Function, Locus, Sum};

#[derive(Clone)]
pub(super) struct Entry {
    pub(super) column: u32,
    pub(super) value: Function,
    /// Whether the value is known to vanish nowhere.
    pub(super) is_unit: bool,
}

/// The entries that are not 0, by increasing column.
pub(super) type Row = Vec<Entry>;

pub(super) fn term_count(row: &Row) -> usize {
    row.iter().map(|entry| entry.value.term_count()).sum()
}

pub(super) fn drop_zeros(rows: &mut Vec<Row>) {
    rows.iter_mut().for_each(|row| row.retain(|entry| !entry.value.is_zero()));
    rows.retain(|row| !row.is_empty());
}

/// The rows on a smaller locus.
pub(super) fn restrict(locus: &Locus, rows: &[Row]) -> Result<Vec<Row>, Stop> {
    let mut evaluator = locus.evaluator();
    let mut entry = |entry: &Entry| Ok(Entry { value: evaluator.normal_form(&entry.value)?, ..*entry });
    let mut rows =
        rows.iter().map(|row| row.iter().map(&mut entry).collect()).collect::<Result<_, Stop>>()?;
    drop_zeros(&mut rows);
    Ok(rows)
}

/// Removes row i, and clears the column of its entry at `place`, which is a unit.
pub(super) fn pivot(locus: &Locus, rows: &mut Vec<Row>, (i, place): (usize, usize)) -> Result<(), Stop> {
    let arithmetic = locus.arithmetic;
    arithmetic.budget.check()?;
    let mut source = rows.swap_remove(i);
    let Entry { column, value: mut pivot, .. } = source.remove(place);
    if !source.is_empty() {
        let scale = arithmetic.leading_inverse(&pivot);
        pivot = arithmetic.scaled(&pivot, &scale);
        source
            .iter_mut()
            .for_each(|entry| entry.value = arithmetic.scaled(&entry.value, &arithmetic.field.neg(&scale)));
    }
    for row in rows.iter_mut() {
        let Ok(at) = row.binary_search_by_key(&column, |entry| entry.column) else { continue };
        let excess = row.remove(at);
        if source.is_empty() {
            continue;
        }
        // The row becomes pivot·row + excess·source. A single product of units is a unit.
        let mut sums: BTreeMap<u32, (Sum, bool)> = BTreeMap::new();
        for (entries, factor, is_unit) in [(&*row, &pivot, true), (&source, &excess.value, excess.is_unit)] {
            for entry in entries {
                let sum = sums.entry(entry.column).and_modify(|sum| sum.1 = false);
                let (sum, _) = sum.or_insert_with(|| (Sum::default(), is_unit && entry.is_unit));
                arithmetic.add_product(sum, factor, &entry.value)?;
            }
        }
        let entry = |(column, (sum, is_unit))| Ok(Entry { column, value: locus.reduce(sum)?, is_unit });
        *row = sums.into_iter().map(entry).collect::<Result<_, Stop>>()?;
    }
    drop_zeros(rows);
    Ok(())
}
