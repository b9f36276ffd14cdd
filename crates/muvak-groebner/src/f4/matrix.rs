//! The linear algebra of F4.
//!
//! The columns are monomials, from the largest down. Each column that a leading monomial divides
//! has a pivot: a monic multiple of a basis element that starts there.
//!
//! ```text
//!  1 * . * . *    pivots
//!    1 * . * .
//!        1 * *
//!  -----------
//!  * * . * . *    rows to reduce
//!    * * * . *
//! ```
//!
//! The rows are reduced in batches. What is left of a batch is brought to echelon form as a small
//! dense matrix, and joins the pivots. The reduced echelon form is unique, so neither the size of
//! the batches nor the number of threads shows in the result.

use std::ops::Range;
use std::sync::Arc;

use muvak_budget::{Budget, Stop};
use muvak_field::{Family, Field, Matrix, View};
use muvak_poly::{Polynomial, PolynomialRing};
use rayon::prelude::*;

use super::table::Table;
use super::{kernel, rational};
use crate::packing::Packing;

/// Eliminating among so few rows, or rows so short, lengthens their entries too little for primes to pay.
const FEW: usize = 4;

/// A polynomial, from its largest term down. Multiples share their coefficients.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Row<E> {
    pub(super) columns: Vec<u32>,
    pub(super) coefficients: Arc<[E]>,
}

impl<E: Clone + Send + Sync> Row<E> {
    pub(super) fn from_terms(terms: impl IntoIterator<Item = (u32, E)>) -> Self {
        let (columns, coefficients): (_, Vec<E>) = terms.into_iter().unzip();
        Self { columns, coefficients: coefficients.into() }
    }

    /// The row of `f`, whose monomials are entered into `table`.
    pub(super) fn of(f: &Polynomial<E>, packing: &Packing, table: &mut Table) -> Result<Self, Stop> {
        assert_eq!(f.variable_count(), packing.order().variable_count(), "the polynomial is of the ring");
        let term = |(exponents, c): (&[u32], &E)| Ok((table.insert(&packing.pack(exponents)?)?, c.clone()));
        let mut terms = f.terms().map(term).collect::<Result<Vec<_>, Stop>>()?;
        terms.sort_unstable_by(|a, b| packing.compare(table.get(b.0), table.get(a.0)));
        Ok(Self::from_terms(terms))
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = (u32, &E)> {
        self.columns.iter().copied().zip(self.coefficients.iter())
    }

    /// The polynomials of these rows. Each monomial is unpacked and ranked once, for all rows.
    pub(super) fn polynomials<'a, F: Field<Element = E>>(
        rows: &[Self],
        ring: &PolynomialRing<F>,
        packing: &Packing,
        monomial: impl Fn(u32) -> &'a [u64],
    ) -> Vec<Polynomial<E>> {
        let (support, mut places) = support(rows);
        let unpack = |&column: &u32| {
            let exponents = packing.unpack(monomial(column));
            (crate::weights::total_degree(&exponents), exponents, column)
        };
        let mut monomials: Vec<_> = support.iter().map(unpack).collect();
        monomials.sort_unstable_by(|a, b| b.cmp(a));
        monomials.iter().zip(0..).for_each(|(&(.., column), rank)| places[column as usize] = rank);
        let polynomial = |row: &Self| {
            let mut terms: Vec<_> = row.terms().map(|(column, c)| (places[column as usize], c)).collect();
            terms.sort_unstable_by_key(|&(rank, _)| rank);
            ring.sum_of_terms(terms.into_iter().map(|(rank, c)| (&monomials[rank as usize].1, c.clone())))
        };
        if monomials.len() < 256 {
            rows.iter().map(polynomial).collect()
        } else {
            rows.par_iter().map(polynomial).collect()
        }
    }
}

/// The columns that occur in `rows`, in increasing order, and each one's place among them.
pub(super) fn support<E>(rows: &[Row<E>]) -> (Vec<u32>, Vec<u32>) {
    let columns = || rows.iter().flat_map(|row| &row.columns);
    let mut places = vec![0; columns().max().map_or(0, |&last| last as usize + 1)];
    columns().for_each(|&column| places[column as usize] = 1);
    let support: Vec<u32> = (0..places.len() as u32).filter(|&column| places[column as usize] == 1).collect();
    support.iter().zip(0..).for_each(|(&column, place)| places[column as usize] = place);
    (support, places)
}

/// Pivots, and rows to reduce by them.
#[derive(Debug)]
pub(super) struct Macaulay<E> {
    /// For each column, the monic row that starts there, if any.
    pub(super) pivots: Vec<Option<Row<E>>>,
    pub(super) rows: Vec<Row<E>>,
    pub(super) workspaces: kernel::Workspaces,
}

impl<E: Clone + Send + Sync + 'static> Macaulay<E> {
    /// The reduced echelon form of the rows modulo the pivots, which is known to have at most `rank` rows.
    pub(super) fn echelon<F: Field<Element = E>>(
        &mut self,
        field: &F,
        rank: usize,
        budget: &Budget,
    ) -> Result<Vec<Row<E>>, Stop> {
        if self.rows.len() > FEW
            && self.rows.iter().any(|row| row.columns.len() > FEW)
            && let Some(exact) = field.as_cyclotomic()
            && let Some(rows) =
                rational::echelon(exact.field(), exact.cast_ref::<Matrices>(self), rank, budget)?
        {
            return Ok(exact.cast_back::<Rows>(rows));
        }
        self.echelon_in_batches(field, rank, budget)
    }

    pub(super) fn echelon_in_batches<F: Field<Element = E>>(
        &mut self,
        field: &F,
        rank: usize,
        budget: &Budget,
    ) -> Result<Vec<Row<E>>, Stop> {
        // Rows that start close together need much the same pivots.
        self.rows.sort_by_key(|row| std::cmp::Reverse((row.columns.first().copied(), row.columns.len())));
        // Threads wait for each other after a batch, and a known rank can end the work only there.
        let threads = rayon::current_num_threads();
        let batch = kernel::LANES * threads * if rank < self.rows.len() { 2 } else { 4 * threads.min(2) };
        let (mut found, mut fruitful_batches) = (Vec::new(), 0);
        let mut start = 0;
        while start < self.rows.len() && found.len() < rank {
            let end = self.rows.len().min(start + batch);
            let mut remainders = self.remainders(field, start..end, budget)?;
            remainders.retain(|row| !row.columns.is_empty());
            fruitful_batches += usize::from(!remainders.is_empty());
            for row in dense_echelon(field, &remainders, budget)? {
                let column = row.columns[0];
                found.push(column);
                self.pivots[column as usize] = Some(row);
            }
            start = end;
        }
        if fruitful_batches > 1 {
            return self.reduced_pivots(field, &found, budget);
        }
        Ok(found.iter().filter_map(|&column| self.pivots[column as usize].take()).collect())
    }

    /// The pivots of these columns, with their other terms reduced. Overwrites the rows.
    pub(super) fn reduced_pivots<F: Field<Element = E>>(
        &mut self,
        field: &F,
        columns: &[u32],
        budget: &Budget,
    ) -> Result<Vec<Row<E>>, Stop> {
        let pivots = columns.iter().flat_map(|&column| &self.pivots[column as usize]);
        let tail = |row: &Row<E>| Row {
            columns: row.columns[1..].into(),
            coefficients: row.coefficients[1..].into(),
        };
        self.rows = pivots.map(tail).collect();
        let tails = self.remainders(field, 0..self.rows.len(), budget)?;
        let join = |(&column, tail): (&u32, Row<E>)| Row {
            columns: [&[column], &tail.columns[..]].concat(),
            coefficients: std::iter::once(field.one()).chain(tail.coefficients.iter().cloned()).collect(),
        };
        Ok(columns.iter().zip(tails).map(join).collect())
    }

    /// What is left of these rows when every column that has a pivot is cleared.
    pub(super) fn remainders<F: Field<Element = E>>(
        &self,
        field: &F,
        range: Range<usize>,
        budget: &Budget,
    ) -> Result<Vec<Row<E>>, Stop> {
        if let Some(modular) = field.as_prime().filter(|_| range.len() > 1) {
            let rows =
                kernel::remainders(modular.field(), modular.cast_ref::<Matrices>(self), range, budget)?;
            return Ok(modular.cast_back::<Rows>(rows));
        }
        if let Some(exact) = field.as_cyclotomic() {
            let matrix = exact.cast_ref::<Matrices>(self);
            let rows = rational::remainders(exact.field(), &matrix.pivots, &matrix.rows[range], budget)?;
            return Ok(exact.cast_back::<Rows>(rows));
        }
        let dense = || vec![field.zero(); self.pivots.len()];
        let reduce = |dense: &mut Vec<E>, row| self.remainder(field, row, dense, budget);
        match &self.rows[range] {
            [row] => Ok(vec![reduce(&mut dense(), row)?]),
            rows => rows.par_iter().map_init(dense, reduce).collect(),
        }
    }

    /// The plain kernel, for any field. It finds `dense` zero, and leaves it so.
    pub(super) fn remainder<F: Field<Element = E>>(
        &self,
        field: &F,
        row: &Row<E>,
        dense: &mut [E],
        budget: &Budget,
    ) -> Result<Row<E>, Stop> {
        row.terms().for_each(|(column, c)| dense[column as usize] = c.clone());
        let (mut terms, mut work) = (Vec::new(), 0);
        for column in row.columns.first().map_or(0..0, |&first| first as usize..dense.len()) {
            if field.is_zero(&dense[column]) {
                continue;
            }
            let entry = std::mem::replace(&mut dense[column], field.zero());
            let Some(pivot) = &self.pivots[column] else {
                terms.push((column as u32, entry));
                continue;
            };
            let factor = field.neg(&entry);
            pivot
                .terms()
                .skip(1)
                .for_each(|(other, c)| field.add_product(&mut dense[other as usize], &factor, c));
            work += pivot.columns.len();
            if work > 256 {
                work = 0;
                budget.check()?;
            }
        }
        Ok(Row::from_terms(terms))
    }
}

/// The non-zero entries of a row, by increasing column.
type Entries<F> = Vec<(u32, <F as Field>::Element)>;

/// The reduced echelon form of any rows, from the top down.
pub(crate) fn echelon_of<F: Field>(
    field: &F,
    rows: Vec<Entries<F>>,
    width: usize,
    budget: &Budget,
) -> Result<Vec<Entries<F>>, Stop> {
    let rows = rows.into_iter().map(Row::from_terms).collect();
    let mut matrix = Macaulay { pivots: vec![None; width], rows, workspaces: Default::default() };
    let mut rows = matrix.echelon(field, usize::MAX, budget)?;
    rows.sort_unstable_by_key(|row| row.columns[0]);
    Ok(rows.iter().map(|row| row.terms().map(|(column, c)| (column, c.clone())).collect()).collect())
}

struct Matrices;

impl Family for Matrices {
    type Over<F: Field> = Macaulay<F::Element>;
}

struct Rows;

impl Family for Rows {
    type Over<F: Field> = Vec<Row<F::Element>>;
}

fn dense_echelon<F: Field>(
    field: &F,
    rows: &[Row<F::Element>],
    budget: &Budget,
) -> Result<Vec<Row<F::Element>>, Stop> {
    if rows.is_empty() {
        return Ok(Vec::new());
    }
    let (support, places) = support(rows);
    let mut dense = Matrix::zero(field, rows.len(), support.len());
    for (i, row) in rows.iter().enumerate() {
        let target = dense.row_mut(i);
        row.terms().for_each(|(column, c)| target[places[column as usize] as usize] = c.clone());
    }
    let echelon = dense.echelon_within(field, budget)?;
    let sparse = |(&pivot, rest): (&usize, &[F::Element])| {
        let rest = echelon.free_columns().iter().zip(rest).filter(|(_, c)| !field.is_zero(c));
        Row::from_terms(
            [(support[pivot], field.one())].into_iter().chain(rest.map(|(&k, c)| (support[k], c.clone()))),
        )
    };
    Ok(echelon.pivots().iter().zip(echelon.dependencies().rows()).map(sparse).collect())
}
