//! The change between the user's coordinates x and the adapted ones y = L·x.

use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Height, Reduction, Subfield, first_lucky, lift};
use muvak_field::{BigUint, Cyclotomic, CyclotomicField, Matrix};

use crate::matrices::convert;

/// Elimination in a larger matrix meets numbers far longer than those of the inverse.
const SMALL_MATRIX: usize = 8;

/// An invertible matrix L that is not the identity.
#[derive(Clone, Debug)]
pub(super) struct Change {
    pub(super) forward: Matrix<Cyclotomic>,
    pub(super) backward: Matrix<Cyclotomic>,
}

impl Change {
    /// The change by `matrix`, moved from the field `source` to the larger `target`.
    pub(super) fn new(
        matrix: &Matrix<Cyclotomic>,
        source: &CyclotomicField,
        target: &CyclotomicField,
    ) -> Self {
        let lifted = (matrix.height() > SMALL_MATRIX).then(|| lifted_inverse(source, matrix).ok()).flatten();
        let inverse = lifted.or_else(|| matrix.inverse(source)).expect("the summands are independent");
        Self { forward: convert(matrix, source, target), backward: convert(&inverse, source, target) }
    }
}

/// The inverse of an invertible matrix, from enough primes to prove that the product is 1.
fn lifted_inverse(field: &CyclotomicField, matrix: &Matrix<Cyclotomic>) -> Result<Matrix<Cyclotomic>, Stop> {
    let (subfield, budget) = (Subfield::generated_by(field, matrix.entries()), Budget::unlimited());
    let solve = |reduction: &Reduction, _: &[usize]| {
        Some(vec![reduction.apply_to_matrix(matrix)?.inverse(reduction.field())?.entries().to_vec()])
    };
    let is_proved = |_, candidate: &[Cyclotomic], modulus: &BigUint| {
        Height::of(matrix.entries()).mul(&Height::of(candidate)).add(&Height::one()).is_below(modulus)
    };
    let lifted = first_lucky(Reduction::all(field), &budget, |first| {
        lift(&subfield, first.field(), 1, &budget, solve, is_proved)
    })?;
    Ok(Matrix::from_rows(matrix.width(), lifted[0].chunks(matrix.width())))
}
