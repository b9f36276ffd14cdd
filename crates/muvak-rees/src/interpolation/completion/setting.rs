//! What all attempts at one completion share.

use muvak_field::PrimeField;
use muvak_poly::Monomial;

use crate::interpolation::goal::Goal;
use crate::interpolation::layout::Layout;
use crate::interpolation::order::PieceOrder;

/// The degrees are spread by one more for every so many relations,
const RELATIONS_PER_SPREAD: usize = 200;
/// but by at most this, and not beyond this degree of a variable.
const MOST_SPREAD: usize = 16;
const HIGHEST_SPREAD_DEGREE: u64 = 1 << 10;

/// The terms of a homogeneous polynomial in the Xⱼ and sᵢ.
pub(crate) type Terms = Vec<(Monomial, u32)>;

/// The elements that are set to 0.
#[derive(Clone)]
pub(crate) struct Cut {
    pub(crate) variables: Vec<usize>,
    pub(crate) form: Option<Terms>,
}

pub(super) struct Setting<'a> {
    pub(super) field: PrimeField,
    pub(super) layout: &'a Layout,
    pub(super) order: &'a PieceOrder,
    pub(super) goal: Goal<'a>,
    /// The positive degrees of the variables, by which the work proceeds. The more they are spread, the
    /// better the series tells in which piece a leading monomial is missing, and the longer it is.
    pub(super) degrees: Vec<u64>,
    /// Those of the layout, with the ordering's first weights as one more grading.
    pub(super) piece_hashes: Vec<u64>,
}

impl<'a> Setting<'a> {
    pub(super) fn new(
        field: PrimeField,
        layout: &'a Layout,
        order: &'a PieceOrder,
        goal: Goal<'a>,
        relations: usize,
    ) -> Self {
        let highest = layout.positive_degrees(1).into_iter().max().unwrap_or(1);
        let spread = match goal {
            Goal::ByWeight(_) => 1,
            Goal::Like(_) => {
                (relations / RELATIONS_PER_SPREAD).min((HIGHEST_SPREAD_DEGREE / highest) as usize)
            }
        };
        let mut piece_hashes = layout.piece_hashes();
        let word = muvak_field::Random::new(1).word();
        for (hash, &weight) in piece_hashes.iter_mut().zip(order.rows.first().into_iter().flatten()) {
            *hash = hash.wrapping_add(word.wrapping_mul(weight as u64));
        }
        Self {
            field,
            layout,
            order,
            goal,
            degrees: layout.positive_degrees(spread.clamp(1, MOST_SPREAD)),
            piece_hashes,
        }
    }

    /// The highest degree of a variable.
    pub(super) fn highest_degree(&self) -> u64 {
        self.degrees.iter().copied().max().unwrap_or(1)
    }
}
