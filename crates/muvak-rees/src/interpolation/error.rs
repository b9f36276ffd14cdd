//! How an interpolation can fail.

use muvak_budget::Stop;

/// Why an interpolation ended without a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InterpolationError {
    /// The budget ran out. Its degree limit is not looked at.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The products do not fill a piece of this weight, or the field has too few points to show it.
    #[error("the products do not fill a piece of weight {0}")]
    Deficient(i64),
    /// The variable that was to be regular kills an element of this weight.
    #[error("a variable that should be regular kills an element of weight {0}")]
    ZeroDivisor(i64),
    /// A piece of this weight did not pass the caller's inspection.
    #[error("a piece of weight {0} was rejected")]
    Rejected(i64),
}
