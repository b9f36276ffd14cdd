//! What all attempts at one completion share.

use muvak_field::{PrimeField, Random};
use muvak_poly::Monomial;

use crate::interpolation::layout::Layout;
use crate::interpolation::order::PieceOrder;

const PATIENCE: u32 = 3;

/// The terms of a homogeneous polynomial in the Xⱼ and sᵢ.
pub(crate) type Terms = Vec<(Monomial, u32)>;

/// The elements that are set to 0.
#[derive(Clone, Hash)]
pub(crate) struct Cut {
    pub(crate) variables: Vec<usize>,
    pub(crate) form: Option<Terms>,
}

pub(super) struct CompletionSetting<'a> {
    pub(super) field: PrimeField,
    pub(super) layout: &'a Layout,
    pub(super) order: &'a PieceOrder,
    /// Whether whole relations are reduced, and none may be missed. Otherwise initial forms are, and a series has the last word.
    pub(super) is_whole: bool,
    /// The series is made finer once the pieces that had nothing have taken so many times as long as it has.
    pub(super) patience: u32,
    /// Those of the layout. For initial forms, the ordering's first weights are one more grading.
    pub(super) piece_hashes: Vec<u64>,
    /// The same without the values.
    pub(super) shelf_hashes: Vec<u64>,
    /// A word for each variable, whose sums tell the parts in the Xⱼ apart.
    pub(super) monomial_hashes: Vec<u64>,
}

impl<'a> CompletionSetting<'a> {
    pub(super) fn for_relations(field: PrimeField, layout: &'a Layout, order: &'a PieceOrder) -> Self {
        Self::new(field, layout, order, true)
    }

    pub(super) fn for_initial_forms(field: PrimeField, layout: &'a Layout, order: &'a PieceOrder) -> Self {
        Self::new(field, layout, order, false)
    }

    fn new(field: PrimeField, layout: &'a Layout, order: &'a PieceOrder, is_whole: bool) -> Self {
        let mut random = Random::new(1);
        let (count, word) = (layout.generator_count(), random.word());
        let monomial_hashes =
            (0..layout.variable_count()).map(|j| if j < count { random.word() } else { 0 }).collect();
        let with_first_weights = |mut hashes: Vec<u64>| {
            hashes.resize(layout.variable_count(), 0);
            for (hash, &weight) in
                hashes.iter_mut().zip(order.rows.first().filter(|_| !is_whole).into_iter().flatten())
            {
                *hash = hash.wrapping_add(word.wrapping_mul(weight as u64));
            }
            hashes
        };
        let piece_hashes = with_first_weights(layout.piece_hashes());
        let shelf_hashes = with_first_weights(Layout::new(layout.grading.clone(), Vec::new()).piece_hashes());
        Self {
            field,
            layout,
            order,
            is_whole,
            patience: PATIENCE,
            piece_hashes,
            shelf_hashes,
            monomial_hashes,
        }
    }
}
