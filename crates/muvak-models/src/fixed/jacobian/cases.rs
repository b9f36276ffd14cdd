//! Elimination with pivots that may vanish.
//!
//! Such a pivot splits the work: off its zeros it is a unit, and its zeros are a smaller locus, which
//! is treated later.

use muvak_budget::Stop;

use super::rows::{Entry, Row, pivot, restrict};
use crate::locus::Locus;

/// A part of the stratum, with the rank so far and the rows that are left.
struct Case<'a> {
    locus: Locus<'a>,
    rank: usize,
    rows: Vec<Row>,
}

/// The least and the greatest rank on a locus that has a point.
pub(super) fn ranks_on(stratum: &Locus, rows: Vec<Row>) -> Result<(usize, usize), Stop> {
    let mut cases = vec![Case { locus: stratum.clone(), rank: 0, rows }];
    let mut ends: Vec<Case> = Vec::new();
    while let Some(mut case) = cases.pop() {
        while let Some((i, place)) = simplest_entry(&case.rows) {
            let Entry { value, is_unit, .. } = &case.rows[i][place];
            if !is_unit && !value.is_invertible() {
                if let Some(zeros) = case.locus.cut(vec![value.clone()])? {
                    cases.push(Case { rows: restrict(&zeros, &case.rows)?, locus: zeros, rank: case.rank });
                }
                case.locus.invert(value);
            }
            pivot(&case.locus, &mut case.rows, (i, place))?;
            case.rank += 1;
        }
        ends.push(case);
    }
    // A case may be empty. That costs a test, which only the extreme ones need.
    ends.sort_by_key(|case| case.rank);
    let (mut first, mut last) = (0, ends.len() - 1);
    while ends[first].rank < ends[last].rank && ends[first].locus.dimension()?.is_none() {
        first += 1;
    }
    while ends[first].rank < ends[last].rank && ends[last].locus.dimension()?.is_none() {
        last -= 1;
    }
    Ok((ends[first].rank, ends[last].rank))
}

/// The row and the place in it of the best pivot: a unit if possible, of low degree and in a short row.
fn simplest_entry(rows: &[Row]) -> Option<(usize, usize)> {
    let places = rows.iter().enumerate().flat_map(|(i, row)| (0..row.len()).map(move |place| (i, place)));
    places.min_by_key(|&(i, place)| {
        let Entry { value, is_unit, .. } = &rows[i][place];
        let row_degree = rows[i].iter().map(|entry| entry.value.degree()).max();
        (!is_unit && !value.is_invertible(), value.size(), row_degree, rows[i].len())
    })
}
