//! What can go wrong.

use muvak_bases::Algorithm;
use muvak_budget::Stop;
use muvak_field::CyclotomicField;
use muvak_invariants::GroupError;

/// Why there is no Cox ring to return.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CoxError {
    /// The group cannot be used, for instance because it is not in SL(V).
    #[error(transparent)]
    Group(GroupError),
    /// The budget ran out where there is no partial answer.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The algorithm takes exactly one valuation.
    #[error(
        "the {algorithm} algorithm needs exactly one valuation, but the group has {classes} junior classes"
    )]
    NotApplicable {
        /// The algorithm asked for.
        algorithm: Algorithm,
        /// The number of junior classes.
        classes: usize,
    },
    /// A claim has coefficients outside the field in which this group's claims are checked.
    #[error("only coefficients in {field}, the field of the group and its characters, can be verified")]
    Field {
        /// That field.
        field: CyclotomicField,
    },
    /// A polynomial to resume from does not belong to this group.
    #[error("generator {} of the earlier result is not a semi-invariant form of this group", generator + 1)]
    Resume {
        /// Its index.
        generator: usize,
    },
}

impl From<GroupError> for CoxError {
    /// A stop stays a stop, wherever it happened.
    fn from(error: GroupError) -> Self {
        match error {
            GroupError::Stopped(stop) => Self::Stopped(stop),
            other => Self::Group(other),
        }
    }
}
