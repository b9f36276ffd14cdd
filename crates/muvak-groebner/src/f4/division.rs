//! Division by a basis, of many polynomials in one matrix.

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_poly::Polynomial;

use super::basis::PackedBasis;
use super::matrix::Row;
use super::symbolic::Preprocessing;
use crate::pairs::LeadingMonomials;

impl<F: Field> PackedBasis<F> {
    /// The elements that are not retired, with no term divisible by another element's leading monomial.
    pub(crate) fn reduced_polynomials(
        &mut self,
        budget: &Budget,
    ) -> Result<Vec<Polynomial<F::Element>>, Stop> {
        self.widening(|basis| {
            let mut preprocessing = Preprocessing::new(basis);
            let leading: Vec<&[u64]> = basis.minimal().map(|k| basis.leading(k)).collect();
            leading.iter().try_for_each(|monomial| preprocessing.add_monomial(monomial))?;
            let (mut matrix, columns) = preprocessing.finish(budget)?;
            let pivots: Vec<u32> = matrix.rows.iter().map(|row| row.columns[0]).collect();
            let rows = matrix.reduced_pivots(basis.ring.field(), &pivots, budget)?;
            Ok(Row::polynomials(&rows, &basis.ring, &basis.packing, &|column| columns.monomial(column)))
        })
    }

    /// The remainders of division, from one matrix.
    pub(crate) fn remainders(
        &self,
        polynomials: &[Polynomial<F::Element>],
        budget: &Budget,
    ) -> Result<Vec<Polynomial<F::Element>>, Stop> {
        let divide = |basis: &Self| {
            basis.packing.fits()?;
            let mut preprocessing = Preprocessing::new(basis);
            polynomials.iter().try_for_each(|f| preprocessing.add_polynomial(f, budget))?;
            let (matrix, columns) = preprocessing.finish(budget)?;
            let rows = matrix.remainders(basis.ring.field(), 0..polynomials.len(), budget)?;
            Ok(Row::polynomials(&rows, &basis.ring, &basis.packing, &|column| columns.monomial(column)))
        };
        match divide(self) {
            Err(Stop::Overflow) => self.clone().widening(|basis| divide(basis)),
            result => result,
        }
    }
}
