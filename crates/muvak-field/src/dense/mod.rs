//! Dense linear algebra over any field. Only [`kernels`] and [`entrywise`] know about GF(p).

mod arithmetic;
mod echelon;
mod entrywise;
pub(crate) mod kernels;
mod matrix;
mod span;

pub use echelon::Echelon;
pub use matrix::Matrix;
pub use span::Span;
