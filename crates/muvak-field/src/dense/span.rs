//! A subspace that grows one vector at a time.

use crate::{Field, Matrix};

/// The span of the vectors inserted so far.
#[derive(Clone, Debug)]
pub struct Span<E> {
    /// Each row is 0 before its pivot and at the pivots of earlier rows, and −1 at its own.
    rows: Matrix<E>,
    pivots: Vec<usize>,
}

impl<E: Clone> Span<E> {
    /// The zero subspace, of vectors of this length.
    pub fn new(length: usize) -> Self {
        Self { rows: Matrix::with_width(length), pivots: Vec::new() }
    }

    /// The dimension.
    pub fn dimension(&self) -> usize {
        self.pivots.len()
    }

    /// Whether `vector` lies in the span.
    pub fn contains<F: Field<Element = E>>(&self, field: &F, vector: &[E]) -> bool {
        self.remainder(field, vector).iter().all(|a| field.is_zero(a))
    }

    /// Adds `vector`, and says whether that enlarged the span.
    ///
    /// # Panics
    /// If it has another length than the span's vectors.
    pub fn insert<F: Field<Element = E>>(&mut self, field: &F, vector: &[E]) -> bool {
        let mut row = self.remainder(field, vector);
        let Some(pivot) = row.iter().position(|a| !field.is_zero(a)) else { return false };
        let factor = field.neg(&field.inverse(&row[pivot]).expect("a pivot is not 0"));
        row[pivot..].iter_mut().for_each(|a| *a = field.mul(a, &factor));
        self.rows.push_row(&row);
        self.pivots.push(pivot);
        true
    }

    fn remainder<F: Field<Element = E>>(&self, field: &F, vector: &[E]) -> Vec<E> {
        let mut remainder = vector.to_vec();
        for (&pivot, row) in self.pivots.iter().zip(self.rows.rows()) {
            if !field.is_zero(&remainder[pivot]) {
                let factor = remainder[pivot].clone();
                field.add_multiple(&mut remainder[pivot..], &factor, &row[pivot..]);
            }
        }
        remainder
    }
}
