//! The linear algebra of F4 over Q and Q(ζ), where a greatest common divisor costs a hundred products.
//!
//! Rows are reduced without fractions. Echelon forms, whose intermediate entries are far longer
//! than the final ones, are found modulo primes and lifted. Each matrix is proved by itself, so no
//! argument about the whole ideal is needed, and it need not be homogeneous: if every row reduces
//! exactly to 0 by the lifted ones, these span at least the rows' span; and they are as many as the
//! rank modulo a prime, which is at most the true rank.

use std::sync::Arc;

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Reduction, Setback, Subfield, lift};
use muvak_field::{BigInt, BigUint, Cyclotomic, CyclotomicField, Field, PrimeField};
use num_integer::Integer;
use num_traits::{One, Zero};
use rayon::prelude::*;

use super::matrix::{Macaulay, Row};

/// So many primes are tried as the guide, before elimination is done exactly.
const GUIDES: usize = 3;

/// Numbers as algebraic integers over one denominator.
struct Integral {
    numerators: Vec<Cyclotomic>,
    denominator: Cyclotomic,
    reciprocal: Cyclotomic,
}

impl Integral {
    fn of(field: &CyclotomicField, numbers: &[Cyclotomic]) -> Self {
        let lcm = |lcm: BigUint, d: BigUint| if (&lcm % &d).is_zero() { lcm } else { lcm.lcm(&d) };
        let denominator =
            field.big_integer(&numbers.iter().map(Cyclotomic::denominator).fold(BigUint::one(), lcm).into());
        let reciprocal = field.inverse(&denominator).expect("a denominator is not 0");
        Self {
            numerators: numbers.iter().map(|a| field.mul(a, &denominator)).collect(),
            denominator,
            reciprocal,
        }
    }
}

/// Multiples of one basis element share their coefficients, and with them this address.
fn address<E>(row: &Row<E>) -> usize {
    row.coefficients.as_ptr().addr()
}

/// One row for each distinct list of coefficients.
fn representatives<'a>(rows: impl Iterator<Item = &'a Row<Cyclotomic>>) -> Vec<&'a Row<Cyclotomic>> {
    let mut seen = hashbrown::HashSet::new();
    rows.filter(|row| seen.insert(address(row))).collect()
}

/// What is left of `rows` when every column that has a pivot is cleared.
pub(super) fn remainders(
    field: &CyclotomicField,
    pivots: &[Option<Row<Cyclotomic>>],
    rows: &[Row<Cyclotomic>],
    budget: &Budget,
) -> Result<Vec<Row<Cyclotomic>>, Stop> {
    let clear =
        |row: &Row<_>| budget.check().map(|()| (address(row), Integral::of(field, &row.coefficients)));
    let distinct = representatives(pivots.iter().flatten().chain(rows));
    let integral: HashMap<_, _> = distinct.into_iter().map(clear).collect::<Result<_, _>>()?;
    let reduce = |dense: &mut Vec<Cyclotomic>, row: &Row<Cyclotomic>| {
        let start = &integral[&address(row)];
        row.columns.iter().zip(&start.numerators).for_each(|(&column, a)| dense[column as usize] = a.clone());
        let (mut denominator, mut terms) = (start.denominator.clone(), Vec::new());
        for column in row.columns.first().map_or(0..0, |&first| first as usize..dense.len()) {
            if field.is_zero(&dense[column]) {
                continue;
            }
            budget.check()?;
            let entry = std::mem::replace(&mut dense[column], field.zero());
            match &pivots[column] {
                None => terms.extend(field.div(&entry, &denominator).map(|c| (column as u32, c))),
                Some(pivot) => {
                    subtract(field, dense, &mut denominator, &entry, pivot, &integral[&address(pivot)])
                }
            }
        }
        Ok(Row::from_terms(terms))
    };
    rows.par_iter().with_min_len(2).map_init(|| vec![field.zero(); pivots.len()], reduce).collect()
}

/// Subtracts `entry` times the pivot's tail. The row's denominator grows only if it must, which is soon rare.
fn subtract(
    field: &CyclotomicField,
    dense: &mut [Cyclotomic],
    denominator: &mut Cyclotomic,
    entry: &Cyclotomic,
    pivot: &Row<Cyclotomic>,
    integral: &Integral,
) {
    let mut factor = field.neg(&field.mul(entry, &integral.reciprocal));
    if !factor.denominator().is_one() {
        let scale = field.big_integer(&BigInt::from(factor.denominator()));
        let entries = dense[pivot.columns[0] as usize..].iter_mut().filter(|a| !field.is_zero(a));
        entries.chain([&mut factor, denominator]).for_each(|a| *a = field.mul(a, &scale));
    }
    for (&column, a) in pivot.columns.iter().zip(&integral.numerators).skip(1) {
        field.add_product(&mut dense[column as usize], &factor, a);
    }
}

/// The reduced echelon form of the rows modulo the pivots, unless the guiding primes are all unlucky.
pub(super) fn echelon(
    field: &CyclotomicField,
    matrix: &Macaulay<Cyclotomic>,
    rank: usize,
    budget: &Budget,
) -> Result<Option<Vec<Row<Cyclotomic>>>, Stop> {
    let distinct = representatives(matrix.pivots.iter().flatten().chain(&matrix.rows));
    let subfield = Subfield::generated_by(field, distinct.iter().flat_map(|row| row.coefficients.iter()));
    let solve = |reduction: &Reduction| {
        let mut rows = image(matrix, &distinct, reduction)?.echelon(reduction.field(), rank, budget).ok()?;
        rows.sort_unstable_by_key(|row| row.columns[0]);
        Some(rows)
    };
    for guide in guides(field).take(GUIDES) {
        budget.check()?;
        let Some(shape) = solve(&guide) else { continue };
        let vectors = |reduction: &Reduction, wanted: &[usize]| {
            let rows = solve(reduction).filter(|rows| {
                rows.iter().map(|row| row.columns[0]).eq(shape.iter().map(|row| row.columns[0]))
            })?;
            wanted.iter().map(|&k| spread(&rows[k], &shape[k].columns)).collect()
        };
        let agrees = |k: usize, vector: &[Cyclotomic], _: &BigUint| {
            vector.iter().zip(shape[k].coefficients.iter()).all(|(a, &image)| guide.apply(a) == Some(image))
        };
        let lifted = match lift(&subfield, guide.field(), shape.len(), budget, vectors, agrees) {
            Ok(lifted) => lifted,
            Err(Setback::Stopped(stop)) => return Err(stop),
            Err(_) => continue,
        };
        let row = |(row, vector): (&Row<u32>, Vec<_>)| Row {
            columns: row.columns.clone(),
            coefficients: vector.into(),
        };
        let rows: Vec<_> = shape.iter().zip(lifted).map(row).collect();
        let mut pivots = matrix.pivots.clone();
        rows.iter().for_each(|row| pivots[row.columns[0] as usize] = Some(row.clone()));
        if remainders(field, &pivots, &matrix.rows, budget)?.iter().all(|row| row.columns.is_empty()) {
            return Ok(Some(rows));
        }
        tracing::debug!(prime = guide.field().prime(), "unlucky prime");
    }
    Ok(None)
}

/// Reductions modulo primes below 2^30. The lift takes larger ones, so these can test its guesses.
fn guides(field: &CyclotomicField) -> impl Iterator<Item = Reduction> {
    let step = 2 * u64::from(field.conductor());
    (1..(1 << 30) / step)
        .rev()
        .filter_map(move |k| Reduction::new(field, PrimeField::new(k * step + 1).ok()?))
}

/// The matrix modulo a prime that divides no denominator. Entries that become 0 stay in their rows.
fn image(
    matrix: &Macaulay<Cyclotomic>,
    distinct: &[&Row<Cyclotomic>],
    reduction: &Reduction,
) -> Option<Macaulay<u32>> {
    let reduce = |row: &&Row<_>| {
        Some((address(row), row.coefficients.iter().map(|a| reduction.apply(a)).collect::<Option<_>>()?))
    };
    let images: HashMap<usize, Arc<[u32]>> = distinct.iter().map(reduce).collect::<Option<_>>()?;
    let row =
        |row: &Row<_>| Row { columns: row.columns.clone(), coefficients: images[&address(row)].clone() };
    let pivots = matrix.pivots.iter().map(|pivot| pivot.as_ref().map(row)).collect();
    Some(Macaulay { pivots, rows: matrix.rows.iter().map(row).collect(), workspaces: Default::default() })
}

/// The entries of `row` in these columns, if it has no others.
fn spread(row: &Row<u32>, columns: &[u32]) -> Option<Vec<u32>> {
    let mut terms = row.terms().peekable();
    let entries = columns
        .iter()
        .map(|&column| terms.next_if(|term| term.0 == column).map_or(0, |term| *term.1))
        .collect();
    terms.next().is_none().then_some(entries)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unlucky_prime_is_found_out() {
        let (field, budget) = (CyclotomicField::rationals(), Budget::unlimited());
        let first_guides: Vec<i64> =
            guides(&field).take(2).map(|guide| guide.field().prime().into()).collect();
        let first_of_lift = Reduction::all(&field).next().unwrap().field().prime().into();
        // Modulo a prime that divides n, the first matrix loses rank and the second moves a pivot.
        for n in [first_guides[0], first_guides[0] * first_guides[1], first_of_lift] {
            for last in [[1, 1 + n, 1], [1, 1 + n, 2]] {
                let row = |entries: [i64; 3]| Row::from_terms((0..).zip(entries.map(|a| field.integer(a))));
                let rows = vec![row([1, 1, 1]), row(last)];
                let mut matrix = Macaulay { pivots: vec![None; 3], rows, workspaces: Default::default() };
                let lifted = echelon(&field, &matrix, usize::MAX, &budget).unwrap();
                assert_eq!(lifted, Some(matrix.echelon_in_batches(&field, usize::MAX, &budget).unwrap()));
            }
        }
    }
}
