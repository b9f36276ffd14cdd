//! Valuations, subduction, and SAGBI, Khovanskii and MUVAK bases of algebras.

mod graded;

pub use graded::{Flaw, Generator, KnownAlgebra, LinearValuation, ReesAlgebra};
