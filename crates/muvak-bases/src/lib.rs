//! Valuations, subduction, and SAGBI, Khovanskii and MUVAK bases of algebras.

mod algorithm;
mod graded;

pub use algorithm::Algorithm;
pub use graded::{Flaw, Generator, KnownAlgebra, LinearValuation, ReesAlgebra};
