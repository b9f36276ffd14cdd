//! Hilbert series of monomial ideals, exactly.

mod dense;
mod ideal;
mod mass;
mod pivot;
mod series;

pub(crate) use dense::{MAX_LENGTH, series_below, series_of_quotient};
pub use ideal::MonomialIdeal;
pub(crate) use mass::Mass;
pub(crate) use pivot::{Numerators, numerator};
pub use series::HilbertSeries;
