//! The loop over primes.
//!
//! A computation modulo a prime can fail where the exact one would not: the prime divides a
//! denominator or a minor, or the points that are drawn from it are special. Any input has finitely
//! many such primes, so the loop has no count of its own. Only the budget ends it.

use muvak_budget::{Budget, Stop};

/// Why an attempt modulo one prime has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Setback {
    /// The budget ran out, so no other prime is tried.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The prime is special, and another will do.
    #[error("the prime is unlucky")]
    Unlucky,
}

/// The answer of `attempt` at the first of `primes`, such as [`Reduction::all`](super::Reduction::all), that is lucky.
///
/// ```
/// use muvak_field::modular::{Reduction, Setback, first_lucky};
/// use muvak_field::{Budget, CyclotomicField, Field};
///
/// let field = CyclotomicField::rationals();
/// let fraction = field.inverse(&field.integer((1 << 31) - 1)).unwrap();
/// let prime = first_lucky(Reduction::all(&field), &Budget::unlimited(), |reduction| {
///     reduction.apply(&fraction).map(|_| reduction.field().prime()).ok_or(Setback::Unlucky)
/// });
/// assert_eq!(prime, Ok((1 << 31) - 19));
/// ```
///
/// # Errors
/// If the budget runs out or `attempt` is stopped, and [`Stop::Overflow`] if no prime that fits a word is lucky.
pub fn first_lucky<P, T>(
    primes: impl IntoIterator<Item = P>,
    budget: &Budget,
    mut attempt: impl FnMut(P) -> Result<T, Setback>,
) -> Result<T, Stop> {
    for prime in primes {
        match attempt(prime) {
            Ok(answer) => return Ok(answer),
            Err(Setback::Stopped(stop)) => return Err(stop),
            Err(Setback::Unlucky) => budget.check()?,
        }
    }
    Err(Stop::Overflow)
}
