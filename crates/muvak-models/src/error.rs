//! What can go wrong.

use std::fmt::Write;

use muvak_budget::Stop;
use muvak_cox::CoxError;

/// Why a question about the minimal models has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelsError {
    /// The budget ran out where there is no partial answer.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The group has no Cox ring to start from.
    #[error(transparent)]
    Cox(CoxError),
    /// The ring lacks a property that every Cox ring of a minimal model has, which the text names.
    #[error("this is not the Cox ring of a minimal model: {0}")]
    Damaged(String),
    /// A vector has the wrong length.
    #[error("a class needs one coordinate for each valuation: that is {expected}, and not {found}")]
    Length {
        /// The number of valuations.
        expected: usize,
        /// The vector's length.
        found: usize,
    },
    /// No minimal model has this class as an ample one.
    #[error("the class is outside the movable cone, on which {} >= 0", linear_form(.facet))]
    NotMovable {
        /// A facet of the movable cone that is negative on the class.
        facet: Vec<i64>,
    },
    /// The class is nef on some model, and ample on none.
    #[error("the class lies on the wall {} = 0, and so inside no chamber", linear_form(.wall))]
    OnWall {
        /// The wall's normal.
        wall: Vec<i64>,
    },
    /// There are more chambers than the caller allowed.
    #[error("there are more than {limit} chambers")]
    TooManyChambers {
        /// The number allowed.
        limit: usize,
    },
    /// The vectors that should span a slice do not.
    #[error(
        "the vectors of a slice must be independent, and their span must meet the inside of the movable cone"
    )]
    EmptySlice,
    /// A shard's number is not between 1 and the number of shards.
    #[error("there is no shard {index} of {total}: they are numbered from 1")]
    NoSuchShard {
        /// The number asked for.
        index: u64,
        /// The number of shards.
        total: u64,
    },
    /// A count cannot be resumed, or counts cannot be added up.
    #[error(transparent)]
    Parts(#[from] PartsError),
}

/// Why earlier counts are refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PartsError {
    /// A count is of another ring, or of a version that divides the work differently.
    #[error("a count belongs to another problem")]
    OtherProblem,
    /// A count says what no run could have written.
    #[error("the state of a count is damaged")]
    Damaged,
    /// The counts divide the work into different numbers of shards.
    #[error("one count is a shard of {0}, and another a shard of {1}")]
    OtherDivision(u64, u64),
    /// The shard with this number is missing.
    #[error("shard {0} is missing")]
    Missing(u64),
    /// The shard with this number is there twice.
    #[error("shard {0} is given twice")]
    Doubled(u64),
    /// The shard with this number was stopped.
    #[error("shard {0} is not finished")]
    Unfinished(u64),
}

impl From<CoxError> for ModelsError {
    fn from(error: CoxError) -> Self {
        match error {
            CoxError::Stopped(stop) => Self::Stopped(stop),
            error => Self::Cox(error),
        }
    }
}

pub(crate) type Result<T, E = ModelsError> = std::result::Result<T, E>;

/// Fails unless a property of Cox rings holds.
pub(crate) fn require(holds: bool, otherwise: impl std::fmt::Display) -> Result<()> {
    if holds { Ok(()) } else { Err(damaged(otherwise)) }
}

pub(crate) fn damaged(fault: impl std::fmt::Display) -> ModelsError {
    ModelsError::Damaged(fault.to_string())
}

/// Such as `2*v1 - v3`.
fn linear_form(normal: &[i64]) -> String {
    let mut text = String::new();
    for (i, &a) in normal.iter().enumerate().filter(|(_, a)| **a != 0) {
        text += match (text.is_empty(), a < 0) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let _ = match a.unsigned_abs() {
            1 => write!(text, "v{}", i + 1),
            size => write!(text, "{size}*v{}", i + 1),
        };
    }
    text
}
