//! Hilbert series of monomial ideals, exactly.

mod dense;
mod ideal;
mod pivot;
mod series;

pub(crate) use dense::{integer_grading, series_below, series_of_quotient};
pub use ideal::MonomialIdeal;
pub use series::HilbertSeries;

/// Numerators of Hilbert series in any ring, or only in low degrees. This API is not yet promised.
pub mod numerators {
    pub use super::dense::{MAX_LENGTH, series_below};
    pub use super::pivot::{Numerators, numerator};
}
