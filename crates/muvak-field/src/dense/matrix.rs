//! Dense matrices, stored by rows.

use std::ops::{Index, IndexMut};

use crate::Field;

/// A dense matrix. Operations take the field, and panic if the shapes do not fit.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix<E> {
    height: usize,
    width: usize,
    entries: Vec<E>,
}

impl<E: Clone> Matrix<E> {
    /// The matrix with `entry(i, j)` in row i and column j.
    pub fn from_fn(height: usize, width: usize, mut entry: impl FnMut(usize, usize) -> E) -> Self {
        let mut entries = Vec::with_capacity(height * width);
        for i in 0..height {
            entries.extend((0..width).map(|j| entry(i, j)));
        }
        Self { height, width, entries }
    }

    /// A matrix with no rows yet.
    pub fn with_width(width: usize) -> Self {
        Self { height: 0, width, entries: Vec::new() }
    }

    /// The matrix with these rows, each of length `width`.
    pub fn from_rows(width: usize, rows: impl IntoIterator<Item = impl AsRef<[E]>>) -> Self {
        let mut matrix = Self::with_width(width);
        rows.into_iter().for_each(|row| matrix.push_row(row.as_ref()));
        matrix
    }

    /// The zero matrix.
    pub fn zero<F: Field<Element = E>>(field: &F, height: usize, width: usize) -> Self {
        Self { height, width, entries: vec![field.zero(); height * width] }
    }

    /// The identity matrix.
    pub fn identity<F: Field<Element = E>>(field: &F, size: usize) -> Self {
        Self::from_fn(size, size, |i, j| field.integer(i64::from(i == j)))
    }

    /// Appends a row.
    pub fn push_row(&mut self, row: &[E]) {
        assert_eq!(row.len(), self.width, "a row has the matrix's width");
        self.entries.extend_from_slice(row);
        self.height += 1;
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// All entries, row after row.
    pub fn entries(&self) -> &[E] {
        &self.entries
    }

    pub(crate) fn entries_mut(&mut self) -> &mut [E] {
        &mut self.entries
    }

    /// Row `i`.
    #[inline]
    pub fn row(&self, i: usize) -> &[E] {
        &self.entries[i * self.width..][..self.width]
    }

    /// Row `i`, to change.
    #[inline]
    pub fn row_mut(&mut self, i: usize) -> &mut [E] {
        &mut self.entries[i * self.width..][..self.width]
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[E]> + DoubleEndedIterator + Clone {
        (0..self.height).map(|i| self.row(i))
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.width, self.height, |i, j| self[(j, i)].clone())
    }

    /// The matrix made of these columns.
    #[must_use]
    pub fn select_columns(&self, columns: &[usize]) -> Self {
        let mut entries = Vec::with_capacity(self.height * columns.len());
        self.rows().for_each(|row| entries.extend(columns.iter().map(|&j| row[j].clone())));
        Self { height: self.height, width: columns.len(), entries }
    }

    /// This matrix with `right` beside it.
    #[must_use]
    pub fn beside(&self, right: &Self) -> Self {
        assert_eq!(self.height, right.height, "matrices side by side have one height");
        let entries = self.rows().zip(right.rows()).flat_map(|(a, b)| a.iter().chain(b)).cloned().collect();
        Self { height: self.height, width: self.width + right.width, entries }
    }

    /// Converts each entry.
    pub fn map<T>(&self, convert: impl FnMut(&E) -> T) -> Matrix<T> {
        Matrix { height: self.height, width: self.width, entries: self.entries.iter().map(convert).collect() }
    }

    /// Converts each entry, unless one cannot be converted.
    pub fn try_map<T>(&self, convert: impl FnMut(&E) -> Option<T>) -> Option<Matrix<T>> {
        let entries = self.entries.iter().map(convert).collect::<Option<_>>()?;
        Some(Matrix { height: self.height, width: self.width, entries })
    }

    /// The product self · right.
    #[must_use]
    pub fn mul<F: Field<Element = E>>(&self, field: &F, right: &Self) -> Self {
        let mut product = Self::zero(field, self.height, right.width);
        field.sub_matrix_product(&mut product, &self.map(|a| field.neg(a)), right);
        product
    }

    /// The linear combination of the rows with these coefficients.
    pub fn combine_rows<F: Field<Element = E>>(&self, field: &F, coefficients: &[E]) -> Vec<E> {
        assert_eq!(coefficients.len(), self.height, "each row has one coefficient");
        let mut sum = vec![field.zero(); self.width];
        for (factor, row) in coefficients.iter().zip(self.rows()).filter(|(a, _)| !field.is_zero(a)) {
            field.add_multiple(&mut sum, factor, row);
        }
        sum
    }

    /// The determinant of a square matrix.
    pub fn determinant<F: Field<Element = E>>(&self, field: &F) -> E {
        assert_eq!(self.height, self.width, "only a square matrix has a determinant");
        let mut rows: Vec<Vec<E>> = self.rows().map(<[E]>::to_vec).collect();
        let mut determinant = field.one();
        for column in (0..self.width).rev() {
            let Some(i) = rows.iter().rposition(|row| !field.is_zero(&row[column])) else {
                return field.zero();
            };
            let pivot = rows.swap_remove(i);
            let entry = if i == column { pivot[column].clone() } else { field.neg(&pivot[column]) };
            determinant = field.mul(&determinant, &entry);
            let mut inverse = None;
            for row in rows.iter_mut().filter(|row| !field.is_zero(&row[column])) {
                let inverse =
                    inverse.get_or_insert_with(|| field.inverse(&pivot[column]).expect("a pivot is not 0"));
                let factor = field.neg(&field.mul(&row[column], inverse));
                field.add_multiple(row, &factor, &pivot);
            }
        }
        determinant
    }
}

/// target −= left · right, one row operation at a time: the plain twin of the SIMD kernel.
pub(crate) fn sub_product_by_rows<F: Field>(
    field: &F,
    target: &mut Matrix<F::Element>,
    left: &Matrix<F::Element>,
    right: &Matrix<F::Element>,
) {
    assert_eq!((target.height, target.width, left.width), (left.height, right.width, right.height));
    for (i, factors) in left.rows().enumerate() {
        for (factor, row) in factors.iter().zip(right.rows()).filter(|(a, _)| !field.is_zero(a)) {
            field.add_multiple(target.row_mut(i), &field.neg(factor), row);
        }
    }
}

impl<E> Index<(usize, usize)> for Matrix<E> {
    type Output = E;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &E {
        assert!(j < self.width, "the column is one of the matrix");
        &self.entries[i * self.width + j]
    }
}

impl<E> IndexMut<(usize, usize)> for Matrix<E> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut E {
        assert!(j < self.width, "the column is one of the matrix");
        &mut self.entries[i * self.width + j]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "the column is one of the matrix")]
    fn a_column_past_the_end_does_not_read_the_next_row() {
        _ = Matrix::from_fn(2, 2, |i, j| i + j)[(0, 2)];
    }
}
