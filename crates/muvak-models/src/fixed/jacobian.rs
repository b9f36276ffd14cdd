//! The least and the greatest rank of the relations' Jacobian on a stratum.
//!
//! This is Gaussian elimination over the functions on the stratum. A pivot that vanishes somewhere
//! splits the work: its zeros are a smaller locus, which is treated first, and off them it is a unit.
//! The matrix falls into small blocks, because each entry has a weight under the torus.

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::{Cyclotomic, Field};

use super::locus::{Coordinates, Function, Locus};
use super::terms::TermIndex;
use crate::ring::GradedRing;

/// The non-zero entries, by increasing column.
type Row = Vec<(u32, Function)>;

#[derive(Clone, Copy, Default)]
pub(super) struct Ranks {
    pub(super) least: usize,
    pub(super) greatest: usize,
}

/// The ranks at the points with this support, if there are any.
pub(super) fn ranks(
    ring: &GradedRing,
    index: &TermIndex,
    support: &[u32],
    budget: &Budget,
) -> Result<Option<Ranks>, Stop> {
    let coordinates = Coordinates::new(ring, support, &[], budget)?;
    let Some(locus) = coordinates.locus(&index.within(support), budget)? else { return Ok(None) };
    let rows = jacobian(ring, &coordinates, support, &index.nearly_within(support));
    let elimination = Elimination { coordinates: &coordinates, budget };
    let (mut constant, mut varying) = (0, Vec::new());
    for block in blocks(rows, ring.variable_count()) {
        match elimination.ranks(&locus, Vec::new(), block.clone())?.unwrap_or_default() {
            Ranks { least, greatest } if least == greatest => constant += least,
            ranks => varying.push((ranks, block)),
        }
    }
    // Two blocks need not lose rank at the same points.
    let rest = match &varying[..] {
        [] => Ranks::default(),
        [(ranks, _)] => *ranks,
        _ => elimination
            .ranks(&locus, Vec::new(), varying.into_iter().flat_map(|x| x.1).collect())?
            .unwrap_or_default(),
    };
    Ok(Some(Ranks { least: constant + rest.least, greatest: constant + rest.greatest }))
}

/// The derivatives ∂/∂x for x outside the support, and x·∂/∂x for an unknown x. By Euler's identities
/// the columns of the variables that are set to 1 depend on the latter.
fn jacobian(ring: &GradedRing, coordinates: &Coordinates, support: &[u32], terms: &[usize]) -> Vec<Row> {
    let row = |terms: &[usize]| -> Row {
        let mut entries: Vec<(u32, Vec<u32>, Cyclotomic)> = Vec::new();
        for &term in terms {
            let (factors, coefficient) = (ring.factors(term), &ring.terms[term].coefficient);
            let outside = factors.iter().find(|x| !support.contains(&x.variable));
            for x in factors {
                let counts = match outside {
                    Some(outside) => outside.variable == x.variable && x.exponent == 1,
                    None => coordinates.unknowns.contains(&x.variable),
                };
                if counts {
                    let multiple = ring.field.mul(coefficient, &ring.field.integer(x.exponent.into()));
                    entries.push((x.variable, coordinates.exponents(term), multiple));
                }
            }
        }
        entries.sort_by_key(|entry| entry.0);
        let columns = entries.chunk_by(|a, b| a.0 == b.0);
        columns
            .map(|all| (all[0].0, coordinates.ring.sum_of_terms(all.iter().map(|(_, e, c)| (e, c.clone())))))
            .collect()
    };
    let relations = terms.chunk_by(|&a, &b| ring.terms[a].relation == ring.terms[b].relation);
    relations.map(row).filter(|row| !row.is_empty()).collect()
}

/// Groups the rows so that different groups share no column.
fn blocks(rows: Vec<Row>, columns: usize) -> Vec<Vec<Row>> {
    let mut labels: Vec<usize> = (0..columns).collect();
    for row in &rows {
        for (column, _) in &row[1..] {
            let (kept, merged) = (labels[row[0].0 as usize], labels[*column as usize]);
            if kept != merged {
                labels.iter_mut().filter(|label| **label == merged).for_each(|label| *label = kept);
            }
        }
    }
    let mut blocks: HashMap<usize, Vec<Row>> = HashMap::new();
    rows.into_iter().for_each(|row| blocks.entry(labels[row[0].0 as usize]).or_default().push(row));
    blocks.into_values().collect()
}

struct Elimination<'a> {
    coordinates: &'a Coordinates<'a>,
    budget: &'a Budget,
}

impl Elimination<'_> {
    /// The ranks at the points of `locus` where none of `pivots` is 0, if there are any.
    fn ranks(
        &self,
        locus: &Locus,
        mut pivots: Vec<Function>,
        mut rows: Vec<Row>,
    ) -> Result<Option<Ranks>, Stop> {
        let mut found: Option<Ranks> = None;
        let mut record = |rank: usize, more: Ranks| {
            let (least, greatest) = (rank + more.least, rank + more.greatest);
            let old = found.unwrap_or(Ranks { least, greatest });
            found = Some(Ranks { least: least.min(old.least), greatest: greatest.max(old.greatest) });
        };
        for rank in 0.. {
            self.budget.check()?;
            self.reduce(locus, &mut rows)?;
            let Some((i, place)) = simplest_entry(&rows) else {
                if self.coordinates.has_point_off(locus, &pivots, self.budget)? {
                    record(rank, Ranks::default());
                }
                break;
            };
            let pivot = &rows[i][place].1;
            // On a stratum every variable is a unit.
            if pivot.term_count() > 1
                && let Some(zeros) = self.coordinates.cut(locus, pivot, self.budget)?
            {
                if self.coordinates.has_point_off(&zeros, &pivots, self.budget)? {
                    self.ranks(&zeros, pivots.clone(), rows.clone())?
                        .into_iter()
                        .for_each(|more| record(rank, more));
                }
                pivots.push(pivot.clone());
            }
            let source = rows.swap_remove(i);
            rows.iter_mut().try_for_each(|row| self.eliminate(row, &source, place))?;
        }
        Ok(found)
    }

    /// Takes normal forms, and drops what is 0.
    fn reduce(&self, locus: &Locus, rows: &mut Vec<Row>) -> Result<(), Stop> {
        let mut entries: Vec<&mut Function> =
            rows.iter_mut().flatten().map(|x| &mut x.1).filter(|f| f.term_count() > 1).collect();
        if !entries.is_empty() {
            let reduced = locus
                .normal_forms(&entries.iter().map(|f| (**f).clone()).collect::<Vec<_>>(), self.budget)?;
            entries.iter_mut().zip(reduced).for_each(|(entry, reduced)| **entry = reduced);
        }
        rows.iter_mut().for_each(|row| row.retain(|(_, f)| !f.is_zero()));
        rows.retain(|row| !row.is_empty());
        Ok(())
    }

    /// Clears the column of the entry at `place` in `source`.
    fn eliminate(&self, row: &mut Row, source: &Row, place: usize) -> Result<(), Stop> {
        let (ring, (column, pivot)) = (&self.coordinates.ring, &source[place]);
        let Ok(at) = row.binary_search_by_key(column, |entry| entry.0) else { return Ok(()) };
        let excess = row.remove(at).1;
        for (_, f) in row.iter_mut() {
            *f = ring.mul_within(f, pivot, self.budget)?;
        }
        for (other, f) in source.iter().filter(|entry| entry.0 != *column) {
            let at = row.binary_search_by_key(other, |entry| entry.0).unwrap_or_else(|at| {
                row.insert(at, (*other, ring.zero()));
                at
            });
            row[at].1 = ring.sub(&row[at].1, &ring.mul_within(f, &excess, self.budget)?);
        }
        let coefficients: Vec<_> = row.iter().flat_map(|(_, f)| f.coefficients()).cloned().collect();
        if !coefficients.is_empty() {
            let scale = ring.field().normalizer(&coefficients);
            row.iter_mut().for_each(|(_, f)| *f = ring.scale(f, &scale));
        }
        Ok(())
    }
}

/// The row and the place in it of the best pivot.
fn simplest_entry(rows: &[Row]) -> Option<(usize, usize)> {
    let places = rows.iter().enumerate().flat_map(|(i, row)| (0..row.len()).map(move |place| (i, place)));
    places.min_by_key(|&(i, place)| (rows[i][place].1.term_count(), rows[i].len(), rows[i][place].1.degree()))
}
