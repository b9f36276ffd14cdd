//! Reduced row echelon forms, by halving, so that nearly all work is in matrix products.
//!
//! ```text
//!            pivots  free
//!   upper  [   1   |  U  ]     1. reduce the upper half
//!   lower  [   L   |  M  ]     2. reduce M − L·U
//!                              3. clear the new pivots' columns in U
//! ```
//!
//! Pivot columns are never stored, which keeps the cost at n³/3 multiplications.

use std::ops::Range;

use muvak_budget::{Budget, Stop};

use crate::{Field, Matrix};

/// Halving stops at this many rows.
const FEW_ROWS: usize = 12;

/// The reduced row echelon form of a matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Echelon<E> {
    pivots: Vec<usize>,
    free: Vec<usize>,
    rest: Matrix<E>,
}

impl<E: Clone> Echelon<E> {
    /// The columns that are independent of those before them, in increasing order.
    pub fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    /// The other columns, in increasing order.
    pub fn free_columns(&self) -> &[usize] {
        &self.free
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The entries in the free columns: column k says how to combine the pivot columns of the
    /// original matrix to get its k-th free column.
    pub fn dependencies(&self) -> &Matrix<E> {
        &self.rest
    }

    /// The non-zero rows.
    pub fn to_matrix<F: Field<Element = E>>(&self, field: &F) -> Matrix<E> {
        let mut matrix = Matrix::zero(field, self.rank(), self.rank() + self.free.len());
        for (i, &pivot) in self.pivots.iter().enumerate() {
            matrix[(i, pivot)] = field.one();
            self.free.iter().zip(self.rest.row(i)).for_each(|(&j, a)| matrix[(i, j)] = a.clone());
        }
        matrix
    }

    /// A basis, as rows, of the x with A·x = 0: one for each free column, where it ends with a 1.
    pub fn kernel<F: Field<Element = E>>(&self, field: &F) -> Matrix<E> {
        let mut kernel = Matrix::zero(field, self.free.len(), self.rank() + self.free.len());
        for (k, &column) in self.free.iter().enumerate() {
            kernel[(k, column)] = field.one();
            self.pivots.iter().enumerate().for_each(|(i, &j)| kernel[(k, j)] = field.neg(&self.rest[(i, k)]));
        }
        kernel
    }

    /// The form of a matrix with no rows.
    pub(super) fn empty(width: usize) -> Self {
        Self { pivots: Vec::new(), free: (0..width).collect(), rest: Matrix::with_width(width) }
    }

    fn of<F: Field<Element = E>>(
        field: &F,
        matrix: &Matrix<E>,
        rows: Range<usize>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        if rows.len() <= FEW_ROWS || matrix.width() <= FEW_ROWS {
            return Self::by_rows(
                field,
                Matrix::from_rows(matrix.width(), rows.map(|i| matrix.row(i))),
                budget,
            );
        }
        let middle = rows.start + rows.len() / 2;
        let upper = Self::of(field, matrix, rows.start..middle, budget)?;
        let lower =
            upper.remainders(field, matrix, middle..rows.end, budget)?.echelon_within(field, budget)?;
        upper.above(field, &lower, budget)
    }

    /// The form of this one's rows and some more, given that of their [`remainders`](Self::remainders).
    pub(super) fn above<F: Field<Element = E>>(
        &self,
        field: &F,
        lower: &Self,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let cleared = lower.remainders(field, &self.rest, 0..self.rank(), budget)?;
        let pivots = self.pivots.iter().copied().chain(lower.pivots.iter().map(|&k| self.free[k]));
        let free = lower.free.iter().map(|&k| self.free[k]).collect();
        Ok(Self::sorted(pivots.zip(cleared.rows().chain(lower.rest.rows())).collect(), free))
    }

    /// What is left of some `rows` of a matrix in the free columns, after subtracting this form's rows.
    pub(super) fn remainders<F: Field<Element = E>>(
        &self,
        field: &F,
        matrix: &Matrix<E>,
        rows: Range<usize>,
        budget: &Budget,
    ) -> Result<Matrix<E>, Stop> {
        // Slices of about 2^30 multiplications keep the budget polled.
        let slice = ((1 << 30) / self.rest.entries().len().max(1)).max(64);
        if rows.len() > slice {
            let mut all = Matrix::with_width(self.free.len());
            for start in rows.clone().step_by(slice) {
                let part = self.remainders(field, matrix, start..rows.end.min(start + slice), budget)?;
                part.rows().for_each(|row| all.push_row(row));
            }
            return Ok(all);
        }
        budget.check()?;
        let mut remainders = matrix.block(rows.clone(), &self.free);
        field.sub_matrix_product(&mut remainders, &matrix.block(rows, &self.pivots), &self.rest);
        Ok(remainders)
    }

    /// Gauss–Jordan elimination.
    fn by_rows<F: Field<Element = E>>(field: &F, mut work: Matrix<E>, budget: &Budget) -> Result<Self, Stop> {
        budget.check()?;
        let width = work.width();
        let mut pivots = Vec::new();
        let mut row = Vec::with_capacity(width);
        for i in 0..work.height() {
            let Some(pivot) = work.row(i).iter().position(|a| !field.is_zero(a)) else { continue };
            // Exact entries can be of any length.
            if field.characteristic() == 0 {
                budget.check()?;
            }
            let inverse = field.inverse(&work[(i, pivot)]).expect("a pivot is not 0");
            row.clear();
            row.resize(width - pivot, field.zero());
            field.add_multiple(&mut row, &inverse, &work.row(i)[pivot..]);
            for other in (0..work.height()).filter(|&other| other != i) {
                if !field.is_zero(&work[(other, pivot)]) {
                    let factor = field.neg(&work[(other, pivot)]);
                    field.add_multiple(&mut work.row_mut(other)[pivot..], &factor, &row);
                }
            }
            work.row_mut(i)[pivot..].swap_with_slice(&mut row);
            pivots.push((pivot, i));
        }
        let free: Vec<usize> = (0..width).filter(|&j| pivots.iter().all(|&(pivot, _)| pivot != j)).collect();
        let rest = work.select_columns(&free);
        Ok(Self::sorted(pivots.into_iter().map(|(pivot, i)| (pivot, rest.row(i))).collect(), free))
    }

    fn sorted(rows: Vec<(usize, &[E])>, free: Vec<usize>) -> Self {
        let mut order: Vec<(usize, usize)> = rows.iter().map(|&(pivot, _)| pivot).zip(0..).collect();
        order.sort_unstable();
        let rest = Matrix::from_rows(free.len(), order.iter().map(|&(_, i)| rows[i].1));
        Self { pivots: order.into_iter().map(|(pivot, _)| pivot).collect(), free, rest }
    }
}

impl<E: Clone> Matrix<E> {
    /// The reduced row echelon form, unless `budget` runs out.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn echelon_within<F: Field<Element = E>>(
        &self,
        field: &F,
        budget: &Budget,
    ) -> Result<Echelon<E>, Stop> {
        Echelon::of(field, self, 0..self.height(), budget)
    }

    /// The reduced row echelon form.
    ///
    /// # Panics
    /// Only if the field breaks its axioms.
    pub fn echelon<F: Field<Element = E>>(&self, field: &F) -> Echelon<E> {
        self.echelon_within(field, &Budget::unlimited()).expect("an unlimited budget does not run out")
    }

    /// The rank.
    pub fn rank<F: Field<Element = E>>(&self, field: &F) -> usize {
        self.echelon(field).rank()
    }

    /// The X with self · X = `right`, if there is exactly one.
    ///
    /// # Panics
    /// If the heights differ.
    pub fn solve<F: Field<Element = E>>(&self, field: &F, right: &Self) -> Option<Self> {
        let echelon = self.beside(right).echelon(field);
        echelon.pivots.iter().copied().eq(0..self.width()).then_some(echelon.rest)
    }

    /// The inverse, if this is an invertible square matrix.
    pub fn inverse<F: Field<Element = E>>(&self, field: &F) -> Option<Self> {
        self.solve(field, &Self::identity(field, self.height()))
    }
}
