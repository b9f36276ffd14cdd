//! The choice of algorithm.

use std::fmt;

/// The ways to compute a basis. Once minimalised, their answers have the same degrees and values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Linear algebra in one graded piece after the other. It needs a positive grading.
    Graded,
    /// The paper's algorithm for MUVAK bases. It needs valuations with values in Z.
    Muvak,
    /// The paper's algorithm for homogeneous Khovanskii bases. It needs exactly one valuation.
    Khovanskii,
    /// Yamagishi's algorithm. It needs valuations with values in Z.
    Yamagishi,
}

impl fmt::Display for Algorithm {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Graded => "graded",
            Self::Muvak => "muvak",
            Self::Khovanskii => "khovanskii",
            Self::Yamagishi => "yamagishi",
        })
    }
}
