//! Hilbert series of monomial ideals, exactly.

mod dense;
mod ideal;
mod pivot;
mod series;

pub(crate) use dense::{integer_grading, series_of_quotient};
pub use ideal::MonomialIdeal;
pub use series::HilbertSeries;
