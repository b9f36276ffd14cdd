//! Gröbner bases.

mod hilbert;

pub use hilbert::{HilbertSeries, MonomialIdeal};
