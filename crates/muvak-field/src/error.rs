//! Fields that do not exist, or are out of reach.

/// See [`CyclotomicField::MAX_CONDUCTOR`](crate::CyclotomicField::MAX_CONDUCTOR).
pub(crate) const MAX_CONDUCTOR: u32 = 100_000;

/// A field that could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FieldError {
    /// The order of a prime field is not a prime.
    #[error("{0} is not a prime, and the only finite fields are the prime fields")]
    NotPrime(u64),
    /// The prime does not fit the word arithmetic.
    #[error("the characteristic {0} is above the limit of 2^31")]
    PrimeTooLarge(u64),
    /// The order of the root of unity is zero or too large.
    #[error("the conductor {0} is not between 1 and the limit of {max}", max = MAX_CONDUCTOR)]
    Conductor(u64),
}
