//! The sizes that a group must keep to.

use muvak_field::CyclotomicField;

use crate::GroupError;

/// Sizes above which a group is refused rather than computed with.
///
/// ```
/// let mut limits = muvak_invariants::Limits::default();
/// limits.order = 5_000_000;
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The number of elements. The default is 500,000, and nothing above 2^30 has an effect.
    pub order: usize,
    /// The size of the matrices. The default is 64.
    pub dimension: usize,
    /// The least n for which the entries lie in Q(E(n)). The default is 2,000.
    pub conductor: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self { order: 500_000, dimension: 64, conductor: 2_000 }
    }
}

impl Limits {
    pub(crate) fn check_dimension(&self, dimension: u64) -> Result<usize, GroupError> {
        let fits = usize::try_from(dimension).ok().filter(|&n| n <= self.dimension);
        fits.ok_or(GroupError::DimensionLimit { dimension, limit: self.dimension })
    }

    /// The field of the roots of unity of this order.
    pub(crate) fn field(&self, order: u64) -> Result<CyclotomicField, GroupError> {
        let conductor = if order % 4 == 2 { order / 2 } else { order };
        if conductor > u64::from(self.conductor) {
            return Err(GroupError::ConductorLimit { conductor, limit: self.conductor });
        }
        cyclotomic_field(order)
    }
}

/// The field of the roots of unity of this order, whatever the user's limit.
pub(crate) fn cyclotomic_field(order: u64) -> Result<CyclotomicField, GroupError> {
    CyclotomicField::new(order)
        .map_err(|_| GroupError::ConductorLimit { conductor: order, limit: CyclotomicField::MAX_CONDUCTOR })
}
