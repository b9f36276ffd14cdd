//! What can be done with a matrix over a field, short of echelon forms.

use crate::{Field, Matrix};

impl<E: Clone> Matrix<E> {
    /// The zero matrix.
    pub fn zero<F: Field<Element = E>>(field: &F, height: usize, width: usize) -> Self {
        Self { height, width, entries: vec![field.zero(); height * width] }
    }

    /// The identity matrix.
    pub fn identity<F: Field<Element = E>>(field: &F, size: usize) -> Self {
        Self::from_fn(size, size, |i, j| field.integer(i64::from(i == j)))
    }

    /// The product self · right.
    ///
    /// # Panics
    /// If the shapes do not fit.
    #[must_use]
    pub fn mul<F: Field<Element = E>>(&self, field: &F, right: &Self) -> Self {
        let mut product = Self::zero(field, self.height, right.width);
        field.sub_matrix_product(&mut product, &self.map(|a| field.neg(a)), right);
        product
    }

    /// The linear combination of the rows with these coefficients.
    ///
    /// # Panics
    /// Unless there is one coefficient for each row.
    pub fn combine_rows<F: Field<Element = E>>(&self, field: &F, coefficients: &[E]) -> Vec<E> {
        assert_eq!(coefficients.len(), self.height, "each row has one coefficient");
        let mut sum = vec![field.zero(); self.width];
        for (factor, row) in coefficients.iter().zip(self.rows()).filter(|(a, _)| !field.is_zero(a)) {
            field.add_multiple(&mut sum, factor, row);
        }
        sum
    }

    /// The determinant of a square matrix.
    ///
    /// # Panics
    /// If it is not square.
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
