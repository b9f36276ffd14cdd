//! Dense linear algebra over any field. Only [`kernels`] and [`entrywise`] know about GF(p).

mod arithmetic;
mod echelon;
mod entrywise;
mod independent;
pub(crate) mod kernels;
mod matrix;
mod span;

pub use echelon::Echelon;
pub use independent::first_independent;
pub use matrix::Matrix;
pub use span::Span;
