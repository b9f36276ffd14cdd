//! The group in adapted coordinates.

use muvak_budget::Stop;
use muvak_field::modular::Reduction;
use muvak_field::{Cyclotomic, CyclotomicField, Field, Matrix, PrimeField};
use muvak_poly::{AbelianGroup, Degree, PolynomialRing};

use super::coordinates::Change;
use super::splitting::Splitting;
use crate::MatrixGroup;
use crate::matrices::{convert, is_monomial};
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
        Self::in_coordinates(group, splitting, field, characters, change)
    }

    /// The same action in coordinates y = `matrix`·x that have the same blocks.
    pub(super) fn with_coordinates(self, matrix: &Matrix<Cyclotomic>) -> Self {
        let (field, change) = (self.field().clone(), Change::new(matrix, self.field(), self.field()));
        Self::in_coordinates(self.group, self.splitting, field, self.characters, Some(change))
    }

    fn in_coordinates(
        group: &'a MatrixGroup,
        splitting: &'a Splitting,
        field: CyclotomicField,
        characters: AbelianGroup,
        change: Option<Change>,
    ) -> Self {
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

    /// L·g·L⁻¹, for an element g. It is block diagonal.
    pub(super) fn adapt(&self, element: &Matrix<Cyclotomic>) -> Matrix<Cyclotomic> {
        let (field, matrix) = (self.field(), convert(element, self.group.field(), self.field()));
        let Some(change) = &self.change else { return matrix };
        let (half, mut adapted) = (change.forward.mul(field, &matrix), matrix.map(|_| field.zero()));
        for block in self.blocks() {
            let columns = change.backward.select_columns(block);
            for &i in block {
                let entries = columns.combine_rows(field, half.row(i));
                block.iter().zip(entries).for_each(|(&j, entry)| adapted[(i, j)] = entry);
            }
        }
        adapted
    }

    /// An element in the user's coordinates, over the ring's field.
    pub(super) fn element(&self, element: usize) -> Matrix<Cyclotomic> {
        convert(&self.group.element(element), self.group.field(), self.field())
    }

    /// The elements that the [`matrices`](Self::matrices) stand for.
    pub(super) fn generators(&self) -> Vec<usize> {
        (0..self.matrices.len()).map(|s| self.group.cayley().times(0, s)).collect()
    }

    /// These adapted coordinates, as rows in the user's.
    pub(super) fn linear_forms(&self, indices: &[usize]) -> Matrix<Cyclotomic> {
        let identity = Matrix::identity(self.field(), self.group.dimension());
        let all = self.change.as_ref().map_or(&identity, |change| &change.forward);
        Matrix::from_rows(all.width(), indices.iter().map(|&i| all.row(i)))
    }

    pub(super) fn is_monomial(&self) -> bool {
        self.matrices.iter().all(|s| is_monomial(self.field(), s))
    }

    /// χ(g)⁻¹ for each of the `elements`.
    pub(super) fn inverse_values(&self, character: &Degree, elements: &[usize]) -> Vec<Cyclotomic> {
        let (abelianization, exponent) =
            (self.group.abelianization(), self.group.abelianization().exponent());
        let value =
            |&g: &usize| exact_root(self.field(), exponent, exponent - abelianization.value(character, g));
        elements.iter().map(value).collect()
    }

    /// The action under a reduction, unless its prime divides a denominator of the group or of the coordinates.
    pub(super) fn reduce(&self, reduction: &Reduction) -> Option<ReducedAction<'a>> {
        let of_entries = reduction.restricted_to(self.group.field());
        self.group.essential_generators().try_for_each(|s| of_entries.apply_to_matrix(s).map(drop))?;
        let both = |change: &Change| {
            Some([reduction.apply_to_matrix(&change.forward)?, reduction.apply_to_matrix(&change.backward)?])
        };
        let change = self.change.as_ref().map_or(Some(None), |change| both(change).map(Some))?;
        let matrices = self.matrices.iter().map(|s| reduction.apply_to_matrix(s)).collect::<Option<_>>()?;
        Some(ReducedAction { group: self.group, reduction: reduction.clone(), of_entries, change, matrices })
    }

    /// The action modulo the first prime that has one.
    pub(super) fn reduced(&self) -> Result<ReducedAction<'a>, Stop> {
        Reduction::all(self.field()).find_map(|reduction| self.reduce(&reduction)).ok_or(Stop::Overflow)
    }

    /// The degree of a monomial in each block.
    pub(super) fn block_degrees(&self, exponents: &[u32]) -> Vec<i64> {
        self.blocks().iter().map(|block| block.iter().map(|&i| i64::from(exponents[i])).sum()).collect()
    }
}

/// An [`Action`] modulo a prime.
pub(super) struct ReducedAction<'a> {
    group: &'a MatrixGroup,
    pub(super) reduction: Reduction,
    /// The same reduction, for numbers of the group's field.
    of_entries: Reduction,
    /// L and L⁻¹.
    change: Option<[Matrix<u32>; 2]>,
    pub(super) matrices: Vec<Matrix<u32>>,
}

impl ReducedAction<'_> {
    pub(super) fn field(&self) -> &PrimeField {
        self.reduction.field()
    }

    /// An element in adapted coordinates.
    pub(super) fn element(&self, element: usize) -> Matrix<u32> {
        let matrix = self.of_entries.apply_to_matrix(&self.group.element(element));
        let matrix = matrix.expect("products of integral matrices are integral");
        match &self.change {
            Some([forward, backward]) => forward.mul(self.field(), &matrix).mul(self.field(), backward),
            None => matrix,
        }
    }
}
