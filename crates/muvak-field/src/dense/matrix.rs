//! Dense matrices, stored by rows.

use std::ops::{Index, IndexMut, Range};

/// A large matrix is transposed in squares of this side, which stay in the cache.
const TILE: usize = 32;

/// A dense matrix. Operations take the field, and panic if the shapes do not fit.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix<E> {
    pub(super) height: usize,
    pub(super) width: usize,
    pub(super) entries: Vec<E>,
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
    ///
    /// # Panics
    /// If a row has another length than the matrix's width.
    pub fn from_rows(width: usize, rows: impl IntoIterator<Item = impl AsRef<[E]>>) -> Self {
        let rows = rows.into_iter();
        let mut matrix = Self { height: 0, width, entries: Vec::with_capacity(rows.size_hint().0 * width) };
        rows.for_each(|row| matrix.push_row(row.as_ref()));
        matrix
    }

    /// Appends a row.
    ///
    /// # Panics
    /// If a row has another length than the matrix's width.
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
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row(&self, i: usize) -> &[E] {
        &self.entries[i * self.width..][..self.width]
    }

    /// Row `i`, to change.
    ///
    /// # Panics
    /// If there is no such row.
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
        let (height, width) = (self.width, self.height);
        if height.min(width) <= TILE {
            return Self::from_fn(height, width, |i, j| self[(j, i)].clone());
        }
        let mut entries = vec![self.entries[0].clone(); height * width];
        for (band, top) in entries.chunks_mut(TILE * width).zip((0..).step_by(TILE)) {
            for left in (0..width).step_by(TILE) {
                for (row, i) in band.chunks_mut(width).zip(top..) {
                    let column = self.entries[left * height + i..].iter().step_by(height).take(TILE);
                    row[left..].iter_mut().zip(column).for_each(|(entry, a)| entry.clone_from(a));
                }
            }
        }
        Self { height, width, entries }
    }

    /// The matrix made of these columns.
    ///
    /// # Panics
    /// If there is no such column.
    #[must_use]
    pub fn select_columns(&self, columns: &[usize]) -> Self {
        self.block(0..self.height, columns)
    }

    /// These columns of these rows. In an elimination they mostly stand in long runs, which are copied whole.
    pub(super) fn block(&self, rows: Range<usize>, columns: &[usize]) -> Self {
        let runs = || columns.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len());
        let (height, rows) = (rows.len(), rows.map(|i| self.row(i)));
        let mut entries = Vec::with_capacity(height * columns.len());
        if columns.len() > TILE && runs().count() * 8 <= columns.len() {
            let runs: Vec<_> = runs().collect();
            rows.for_each(|row| runs.iter().for_each(|run| entries.extend_from_slice(&row[run.clone()])));
        } else {
            rows.for_each(|row| entries.extend(columns.iter().map(|&j| row[j].clone())));
        }
        Self { height, width: columns.len(), entries }
    }

    /// This matrix with `right` beside it.
    ///
    /// # Panics
    /// If the heights differ.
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
    fn tiles_and_runs_put_each_entry_in_its_place() {
        for (height, width) in [(TILE + 1, 2 * TILE), (2 * TILE + 5, 3 * TILE + 7), (3, 100)] {
            let matrix = Matrix::from_fn(height, width, |i, j| (i, j));
            assert_eq!(matrix.transpose(), Matrix::from_fn(width, height, |i, j| (j, i)));
            for gap in [2, 20] {
                let columns: Vec<usize> = (0..width).filter(|j| j % gap != 1).chain([0]).collect();
                let plain = Matrix::from_fn(2, columns.len(), |i, j| (i + 1, columns[j]));
                assert_eq!(matrix.block(1..3, &columns), plain);
            }
        }
    }

    #[test]
    #[should_panic(expected = "the column is one of the matrix")]
    fn a_column_past_the_end_does_not_read_the_next_row() {
        _ = Matrix::from_fn(2, 2, |i, j| i + j)[(0, 2)];
    }
}
