//! Hilbert series of monomial ideals, exactly.

mod ideal;
mod mass;
mod pivot;
mod series;

pub use ideal::MonomialIdeal;
pub(crate) use mass::Mass;
pub(crate) use pivot::{Numerators, numerator};
pub use series::HilbertSeries;
