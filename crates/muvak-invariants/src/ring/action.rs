//! The group in adapted coordinates.

use muvak_field::{Cyclotomic, CyclotomicField, Matrix};
use muvak_poly::{AbelianGroup, Degree, PolynomialRing};

use super::coordinates::Change;
use super::splitting::Splitting;
use crate::MatrixGroup;
use crate::matrices::convert;
use crate::roots::exact_root;

/// A graded piece of K\[V\].
#[derive(Clone, Debug)]
pub(super) struct Piece {
    /// The degree in each block.
    pub(super) degrees: Vec<i64>,
    /// Empty for invariants.
    pub(super) character: Degree,
}

pub(super) struct Action<'a> {
    pub(super) group: &'a MatrixGroup,
    pub(super) ring: PolynomialRing<CyclotomicField>,
    pub(super) splitting: &'a Splitting,
    pub(super) change: Option<Change>,
    /// The characters that the ring is graded by.
    pub(super) characters: AbelianGroup,
    /// The generators of the Cayley graph.
    pub(super) matrices: Vec<Matrix<Cyclotomic>>,
}

impl<'a> Action<'a> {
    /// `field` must hold that of the splitting, and the values of the `characters`.
    pub(super) fn new(
        group: &'a MatrixGroup,
        splitting: &'a Splitting,
        field: CyclotomicField,
        characters: AbelianGroup,
    ) -> Self {
        let change = splitting.change.as_ref().map(|matrix| Change::new(matrix, &splitting.field, &field));
        let ring =
            PolynomialRing::numbered(field, if change.is_some() { 'y' } else { 'x' }, group.dimension());
        let mut action = Self { group, ring, splitting, change, characters, matrices: Vec::new() };
        action.matrices = group.essential_generators().map(|s| action.adapt(s)).collect();
        action
    }

    pub(super) fn field(&self) -> &CyclotomicField {
        self.ring.field()
    }

    pub(super) fn blocks(&self) -> &[Vec<usize>] {
        &self.splitting.blocks
    }

    /// L·g·L⁻¹, for a matrix g over the group's field.
    pub(super) fn adapt(&self, element: &Matrix<Cyclotomic>) -> Matrix<Cyclotomic> {
        let (field, matrix) = (self.field(), convert(element, self.group.field(), self.field()));
        match &self.change {
            Some(change) => change.forward.mul(field, &matrix).mul(field, &change.backward),
            None => matrix,
        }
    }

    /// χ(s)⁻¹ for each of the [`matrices`](Self::matrices).
    pub(super) fn inverse_values(&self, character: &Degree) -> Vec<Cyclotomic> {
        let (abelianization, cayley) = (self.group.abelianization(), self.group.cayley());
        let exponent = abelianization.exponent();
        let value = |s| abelianization.value(character, cayley.times(0, s));
        (0..self.matrices.len()).map(|s| exact_root(self.field(), exponent, exponent - value(s))).collect()
    }

    /// The degree of a monomial in each block.
    pub(super) fn block_degrees(&self, exponents: &[u32]) -> Vec<i64> {
        self.blocks().iter().map(|block| block.iter().map(|&i| i64::from(exponents[i])).sum()).collect()
    }
}
