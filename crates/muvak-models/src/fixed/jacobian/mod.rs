//! The least rank of the relations' Jacobian on a stratum.
//!
//! The matrix falls into small blocks, because each entry has a weight under the torus. Most of a
//! block goes by pivots that are [`monomials`], and so vanish nowhere on the stratum. What is left, if
//! it matters, is eliminated modulo the stratum's equations, by [`cases`].

mod cases;
mod monomials;
mod rows;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use muvak_budget::{Budget, Stop};
use muvak_field::Field;

use super::chart::TorusChart;
use super::terms::TermIndex;
use crate::locus::Locus;
use crate::ring::GradedRing;
use cases::ranks_on;
use rows::{Entry, Row};

/// The rows that are left of a block are many, and have a rank of 1 or 2. So many of the shortest mostly
/// show that a stratum is smooth.
const FEW_ROWS: usize = 6;

/// The least rank at a point with this support, of which there are some. It is taken for granted that
/// the rank never exceeds the codimension, but if it is seen to, the answer exceeds it too.
pub(super) fn least_rank(
    ring: &GradedRing,
    index: &TermIndex,
    support: &[u32],
    budget: &Budget,
) -> Result<usize, Stop> {
    if ring.codimension() == 0 {
        return Ok(0);
    }
    let chart = TorusChart::new(ring, support, &[], budget)?;
    let terms = index.nearly_within(support);
    let rows = ring.by_relation(&terms).map(|terms| gradient(ring, &chart, support, terms));
    let blocks = blocks(rows.collect::<Result<_, _>>()?, ring.variable_count());
    least_rank_of_blocks(&chart.space, blocks, ring.codimension(), || chart.locus(&index.within(support)))
}

/// The least rank on a stratum of `space`, which is worked out only if it is needed. The search ends
/// as soon as the rank is known to be `enough`.
fn least_rank_of_blocks<'a>(
    space: &Locus<'a>,
    mut blocks: Vec<Vec<Row>>,
    enough: usize,
    stratum: impl FnOnce() -> Result<Option<Locus<'a>>, Stop>,
) -> Result<usize, Stop> {
    let mut rank = blocks.iter_mut().map(|block| monomials::eliminate(space, block)).sum::<Result<_, _>>()?;
    blocks.retain(|block| !block.is_empty());
    if rank >= enough || blocks.is_empty() {
        return Ok(rank);
    }
    let Some(stratum) = stratum()? else { return Ok(rank) };
    if blocks.iter().any(|block| block.len() > FEW_ROWS) {
        let mut lower_bound = rank;
        for block in &mut blocks {
            block.sort_by_key(rows::term_count);
            lower_bound +=
                ranks_on(&stratum, rows::restrict(&stratum, &block[..block.len().min(FEW_ROWS)])?)?.0;
        }
        if lower_bound >= enough {
            return Ok(lower_bound);
        }
    }
    let mut varying = Vec::new();
    for block in blocks {
        let block = rows::restrict(&stratum, &block)?;
        match ranks_on(&stratum, block.clone())? {
            (least, greatest) if least == greatest => rank += least,
            (least, _) => varying.push((least, block)),
        }
    }
    // Two blocks need not lose rank at the same points.
    Ok(rank
        + match &varying[..] {
            [] => 0,
            [(least, _)] => *least,
            _ => ranks_on(&stratum, varying.into_iter().flat_map(|(_, block)| block).collect())?.0,
        })
}

/// The derivatives of one relation: ∂/∂x for x outside the support, and x·∂/∂x for an unknown x. By
/// Euler's identities the columns of the variables that are set to 1 depend on the latter.
fn gradient(ring: &GradedRing, chart: &TorusChart, support: &[u32], terms: &[usize]) -> Result<Row, Stop> {
    let mut derivatives: BTreeMap<u32, Vec<_>> = BTreeMap::new();
    for &term in terms {
        let outside = ring.factors(term).iter().find(|x| !support.contains(&x.variable));
        for x in ring.factors(term) {
            let survives = match outside {
                Some(outside) => outside.variable == x.variable && x.exponent == 1,
                None => chart.unknowns.contains(&x.variable),
            };
            if survives {
                let multiple = ring.field.mul(ring.coefficient(term), &ring.field.integer(x.exponent.into()));
                derivatives.entry(x.variable).or_default().push((chart.monomial(term)?, multiple));
            }
        }
    }
    let entry = |(column, terms): (u32, Vec<_>)| {
        Ok(Entry { column, is_unit: terms.len() == 1, value: chart.space.arithmetic.sum(terms)? })
    };
    derivatives.into_iter().map(entry).collect()
}

/// Groups the rows other than 0 so that different groups share no column.
fn blocks(mut rows: Vec<Row>, columns: usize) -> Vec<Vec<Row>> {
    rows::drop_zeros(&mut rows);
    let mut labels: Vec<usize> = (0..columns).collect();
    for pair in rows.iter().flat_map(|row| row.windows(2)) {
        let (kept, merged) = (labels[pair[0].column as usize], labels[pair[1].column as usize]);
        if kept != merged {
            labels.iter_mut().filter(|label| **label == merged).for_each(|label| *label = kept);
        }
    }
    let mut blocks: BTreeMap<usize, Vec<Row>> = BTreeMap::new();
    rows.into_iter().for_each(|row| blocks.entry(labels[row[0].column as usize]).or_default().push(row));
    blocks.into_values().collect()
}
