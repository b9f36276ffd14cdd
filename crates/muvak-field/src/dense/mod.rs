//! Dense linear algebra over any field. Only [`kernels`] knows about GF(p).

mod echelon;
pub(crate) mod kernels;
mod matrix;
mod span;

pub use echelon::Echelon;
pub use matrix::Matrix;
pub(crate) use matrix::sub_product_by_rows;
pub use span::Span;
