//! Traces on symmetric powers, modulo a prime.

use muvak_field::{Field, Matrix, PrimeField};

/// The complete symmetric polynomial h_d in several lists of eigenvalues, for d = 0, 1, 2, …
#[derive(Debug)]
pub(crate) struct SymmetricSums {
    /// A column for each list.
    eigenvalues: Matrix<u32>,
    /// Row k holds h_d in the eigenvalues up to the k-th.
    partial: Matrix<u32>,
}

impl SymmetricSums {
    pub(crate) fn new(eigenvalues: Matrix<u32>) -> Self {
        Self { partial: eigenvalues.map(|_| 1), eigenvalues }
    }

    /// h_d of each list.
    pub(crate) fn values(&self) -> &[u32] {
        self.partial.row(self.partial.height() - 1)
    }

    /// Raises d, by h_d(x₁, …, xₖ) = h_d(x₁, …, xₖ₋₁) + xₖ · h_(d−1)(x₁, …, xₖ).
    pub(crate) fn advance(&mut self, field: &PrimeField) {
        let mut sums = vec![0; self.partial.width()];
        for (k, eigenvalues) in self.eigenvalues.rows().enumerate() {
            for ((sum, lower), x) in sums.iter_mut().zip(self.partial.row_mut(k)).zip(eigenvalues) {
                field.add_product(sum, x, lower);
                *lower = *sum;
            }
        }
    }
}
