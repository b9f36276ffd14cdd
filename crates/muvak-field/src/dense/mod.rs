//! Dense linear algebra over any field. Only [`kernels`] knows about GF(p).

mod arithmetic;
mod echelon;
pub(crate) mod kernels;
mod matrix;
mod span;

pub use echelon::Echelon;
pub use matrix::Matrix;
pub use span::Span;
