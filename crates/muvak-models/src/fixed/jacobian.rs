//! The least and the greatest rank of the relations' Jacobian on a stratum.
//!
//! This is Gaussian elimination over the functions on the stratum. A pivot that may vanish splits the
//! work: off its zeros it is a unit, and its zeros are a smaller locus, which is treated later. The
//! matrix falls into small blocks, because each entry has a weight under the torus.

use std::collections::BTreeMap;

use muvak_budget::{Budget, Stop};
use muvak_field::Field;

use super::chart::TorusChart;
use super::terms::TermIndex;
use crate::locus::{Function, Locus, Sum};
use crate::ring::GradedRing;

#[derive(Clone)]
struct Entry {
    column: u32,
    value: Function,
    /// Whether the value is known to vanish nowhere.
    is_unit: bool,
}

/// The entries that are not 0, by increasing column.
type Row = Vec<Entry>;

#[derive(Clone, Copy, Default)]
pub(super) struct Ranks {
    pub(super) least: usize,
    pub(super) greatest: usize,
}

/// The ranks at the points with this support, of which there are some.
pub(super) fn ranks(
    ring: &GradedRing,
    index: &TermIndex,
    support: &[u32],
    budget: &Budget,
) -> Result<Ranks, Stop> {
    let chart = TorusChart::new(ring, support, &[], budget)?;
    let Some(locus) = chart.locus(&index.within(support))? else { return Ok(Ranks::default()) };
    let terms = index.nearly_within(support);
    let rows = ring.by_relation(&terms).map(|terms| gradient(ring, &chart, &locus, support, terms));
    let (mut constant, mut varying) = (0, Vec::new());
    for block in blocks(rows.collect::<Result<_, _>>()?, ring.variable_count()) {
        match ranks_on(&locus, block.clone())? {
            Ranks { least, greatest } if least == greatest => constant += least,
            ranks => varying.push((ranks, block)),
        }
    }
    // Two blocks need not lose rank at the same points.
    let rest = match &varying[..] {
        [] => Ranks::default(),
        [(ranks, _)] => *ranks,
        _ => ranks_on(&locus, varying.into_iter().flat_map(|(_, block)| block).collect())?,
    };
    Ok(Ranks { least: constant + rest.least, greatest: constant + rest.greatest })
}

/// The derivatives of one relation: ∂/∂x for x outside the support, and x·∂/∂x for an unknown x. By
/// Euler's identities the columns of the variables that are set to 1 depend on the latter.
fn gradient(
    ring: &GradedRing,
    chart: &TorusChart,
    locus: &Locus,
    support: &[u32],
    terms: &[usize],
) -> Result<Row, Stop> {
    let mut derivatives: BTreeMap<u32, Vec<_>> = BTreeMap::new();
    for &term in terms {
        let outside = ring.factors(term).iter().find(|x| !support.contains(&x.variable));
        for x in ring.factors(term) {
            let survives = match outside {
                Some(outside) => outside.variable == x.variable && x.exponent == 1,
                None => chart.unknowns.contains(&x.variable),
            };
            if survives {
                let multiple =
                    ring.field.mul(&ring.terms[term].coefficient, &ring.field.integer(x.exponent.into()));
                derivatives.entry(x.variable).or_default().push((chart.monomial(term)?, multiple));
            }
        }
    }
    let mut row = Row::new();
    for (column, terms) in derivatives {
        row.push(Entry { column, value: locus.normal_form(&terms)?, is_unit: terms.len() == 1 });
    }
    row.retain(|entry| !entry.value.is_zero());
    Ok(row)
}

/// Groups the rows other than 0 so that different groups share no column.
fn blocks(mut rows: Vec<Row>, columns: usize) -> impl Iterator<Item = Vec<Row>> {
    rows.retain(|row| !row.is_empty());
    let mut labels: Vec<usize> = (0..columns).collect();
    for pair in rows.iter().flat_map(|row| row.windows(2)) {
        let (kept, merged) = (labels[pair[0].column as usize], labels[pair[1].column as usize]);
        if kept != merged {
            labels.iter_mut().filter(|label| **label == merged).for_each(|label| *label = kept);
        }
    }
    let mut blocks: BTreeMap<usize, Vec<Row>> = BTreeMap::new();
    rows.into_iter().for_each(|row| blocks.entry(labels[row[0].column as usize]).or_default().push(row));
    blocks.into_values()
}

/// A part of the stratum, with the rank so far and the rows that are left.
struct Case<'a> {
    locus: Locus<'a>,
    rank: usize,
    rows: Vec<Row>,
}

fn ranks_on(stratum: &Locus, rows: Vec<Row>) -> Result<Ranks, Stop> {
    let mut cases = vec![Case { locus: stratum.clone(), rank: 0, rows }];
    let mut ends = Vec::new();
    while let Some(mut case) = cases.pop() {
        while let Some((i, place)) = simplest_entry(&case.rows) {
            let pivot = &case.rows[i][place];
            if !pivot.is_unit && !pivot.value.is_invertible() {
                cases.extend(case.where_zero(&pivot.value)?);
                case.locus.invert(&pivot.value);
            }
            case.eliminate(i, place)?;
        }
        ends.push(case);
    }
    // A case may be empty. That costs a test, which only the extreme ones need.
    ends.sort_by_key(|case| case.rank);
    let mut ends = &ends[..];
    let differ = |ends: &[Case]| ends.first().map(|case| case.rank) != ends.last().map(|case| case.rank);
    while differ(ends) && ends[0].locus.dimension()?.is_none() {
        ends = &ends[1..];
    }
    while differ(ends) && ends[ends.len() - 1].locus.dimension()?.is_none() {
        ends = &ends[..ends.len() - 1];
    }
    Ok(Ranks { least: ends[0].rank, greatest: ends[ends.len() - 1].rank })
}

impl Case<'_> {
    fn where_zero(&self, f: &Function) -> Result<Option<Self>, Stop> {
        let Some(locus) = self.locus.cut(vec![f.clone()])? else { return Ok(None) };
        let mut rows = self.rows.clone();
        for entry in rows.iter_mut().flatten() {
            entry.value = locus.restrict(&entry.value)?;
        }
        drop_zeros(&mut rows);
        Ok(Some(Self { locus, rank: self.rank, rows }))
    }

    /// Removes a row, and clears the column of its entry at `place`, which is a unit.
    fn eliminate(&mut self, i: usize, place: usize) -> Result<(), Stop> {
        let arithmetic = self.locus.arithmetic;
        arithmetic.budget.check()?;
        let mut source = self.rows.swap_remove(i);
        let Entry { column, value: pivot, .. } = source.remove(place);
        let scale = arithmetic.leading_inverse(&pivot);
        let pivot = arithmetic.scaled(&pivot, &scale);
        source
            .iter_mut()
            .for_each(|entry| entry.value = arithmetic.scaled(&entry.value, &arithmetic.field.neg(&scale)));
        for row in &mut self.rows {
            let Ok(at) = row.binary_search_by_key(&column, |entry| entry.column) else { continue };
            let excess = row.remove(at);
            if source.is_empty() {
                continue;
            }
            // The row becomes pivot·row + excess·source. A single product of units is a unit.
            let mut sums: BTreeMap<u32, (Sum, bool)> = BTreeMap::new();
            for (entries, factor, is_unit) in
                [(&*row, &pivot, true), (&source, &excess.value, excess.is_unit)]
            {
                for entry in entries {
                    let sum = sums.entry(entry.column).and_modify(|sum| sum.1 = false);
                    let (sum, _) = sum.or_insert_with(|| (Sum::default(), is_unit && entry.is_unit));
                    arithmetic.add_product(sum, factor, &entry.value)?;
                }
            }
            let entry =
                |(column, (sum, is_unit))| Ok(Entry { column, value: self.locus.reduce(sum)?, is_unit });
            *row = sums.into_iter().map(entry).collect::<Result<_, Stop>>()?;
        }
        drop_zeros(&mut self.rows);
        self.rank += 1;
        Ok(())
    }
}

fn drop_zeros(rows: &mut Vec<Row>) {
    rows.iter_mut().for_each(|row| row.retain(|entry| !entry.value.is_zero()));
    rows.retain(|row| !row.is_empty());
}

/// The row and the place in it of the best pivot: a constant, or else a unit, of low degree and in a short row.
fn simplest_entry(rows: &[Row]) -> Option<(usize, usize)> {
    let places = rows.iter().enumerate().flat_map(|(i, row)| (0..row.len()).map(move |place| (i, place)));
    places.min_by_key(|&(i, place)| {
        let Entry { value, is_unit, .. } = &rows[i][place];
        let row_degree = rows[i].iter().map(|entry| entry.value.degree()).max();
        (!is_unit && !value.is_invertible(), value.size(), row_degree, rows[i].len())
    })
}
