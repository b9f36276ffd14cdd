//! Limits for computations that may take very long, or never end.
//!
//! Every loop in muvak polls a [`Budget`]. When it runs out, the loop returns a [`Stop`], and the
//! algorithm hands back what it has found as an [`Outcome::Partial`].
//!
//! ```
//! use muvak_budget::{Budget, Stop};
//!
//! let budget = Budget::unlimited().with_max_degree(8);
//! assert_eq!(budget.check_degree(9), Err(Stop::Degree));
//! budget.clone().interrupt(Stop::Interrupted);
//! assert_eq!(budget.check(), Err(Stop::Interrupted));
//! ```

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// Why a computation ended before it had its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// Going on would need a degree above the limit.
    #[error("the degree limit was reached")]
    Degree,
    /// The time ran out.
    #[error("the time limit was reached")]
    Time,
    /// Whoever watches the memory called [`Budget::interrupt`].
    #[error("the memory limit was reached")]
    Memory,
    /// The user asked to stop.
    #[error("the computation was interrupted")]
    Interrupted,
    /// An exponent, a degree or a count no longer fits its machine word.
    #[error("an exponent or a degree grew too large to represent")]
    Overflow,
}

/// A degree limit, a deadline and a switch that another thread can throw.
///
/// Clones share the switch.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    max_degree: Option<u32>,
    deadline: Option<Instant>,
    interruption: Arc<OnceLock<Stop>>,
    polls_left: Option<Arc<AtomicU64>>,
}

impl Budget {
    /// A budget that ends only when it is interrupted.
    pub fn unlimited() -> Self {
        Self::default()
    }

    /// Looks for no element above this total degree.
    #[must_use]
    pub fn with_max_degree(self, degree: u32) -> Self {
        Self { max_degree: Some(degree), ..self }
    }

    /// Lifts the degree limit, for a step whose degrees are not those that the user limited.
    #[must_use]
    pub fn without_max_degree(&self) -> Self {
        Self { max_degree: None, ..self.clone() }
    }

    /// Ends `limit` from now.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(limit), ..self }
    }

    /// Lets this many [polls](Self::check) pass, among all clones, and is interrupted at the next.
    ///
    /// On one thread that stops a computation at the same place each time, whatever the clock says.
    #[must_use]
    pub fn with_poll_limit(self, polls: u64) -> Self {
        Self { polls_left: Some(Arc::new(AtomicU64::new(polls))), ..self }
    }

    /// The degree limit, if there is one.
    pub fn max_degree(&self) -> Option<u32> {
        self.max_degree
    }

    /// Stops every computation that holds a clone of this budget. The first reason given stays.
    pub fn interrupt(&self, reason: Stop) {
        self.interruption.get_or_init(|| reason);
    }

    /// Fails once the budget is interrupted or the time is up. Costs one reading of the clock.
    pub fn check(&self) -> Result<(), Stop> {
        if self.polls_left.as_ref().is_some_and(|left| left.fetch_sub(1, Relaxed) == 0) {
            self.interrupt(Stop::Interrupted);
        }
        match (self.interruption.get(), self.deadline) {
            (Some(&reason), _) => Err(reason),
            (None, Some(deadline)) if Instant::now() >= deadline => Err(Stop::Time),
            _ => Ok(()),
        }
    }

    /// Like [`check`](Self::check), and also fails if `degree` is above the limit.
    pub fn check_degree(&self, degree: u64) -> Result<(), Stop> {
        self.check()?;
        match self.max_degree {
            Some(limit) if degree > u64::from(limit) => Err(Stop::Degree),
            _ => Ok(()),
        }
    }
}

/// The end of a computation that keeps what it found when it is stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome<T> {
    /// The whole answer, proved.
    Complete(T),
    /// A part of the answer.
    Partial(Partial<T>),
}

/// What a stopped computation had found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Partial<T> {
    /// The elements found. Each is right; others may be missing.
    pub found: T,
    /// Why the computation ended.
    pub stop: Stop,
    /// Nothing is missing up to this total degree. `None` promises nothing.
    pub whole_to_degree: Option<u32>,
}

impl<T> Outcome<T> {
    /// A partial outcome.
    pub fn partial(found: T, stop: Stop, whole_to_degree: Option<u32>) -> Self {
        Self::Partial(Partial { found, stop, whole_to_degree })
    }

    /// Whether the answer is whole and proved.
    pub fn is_complete(&self) -> bool {
        matches!(self, Self::Complete(_))
    }

    /// The whole answer, or the reason why there is none.
    pub fn complete(self) -> Result<T, Stop> {
        match self {
            Self::Complete(answer) => Ok(answer),
            Self::Partial(partial) => Err(partial.stop),
        }
    }

    /// What was found, whole or not.
    pub fn found(&self) -> &T {
        match self {
            Self::Complete(found) | Self::Partial(Partial { found, .. }) => found,
        }
    }

    /// Converts what was found, and keeps the rest.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Outcome<U> {
        match self {
            Self::Complete(answer) => Outcome::Complete(convert(answer)),
            Self::Partial(part) => Outcome::partial(convert(part.found), part.stop, part.whole_to_degree),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deadline_in_the_past_stops_and_one_beyond_the_clock_does_not() {
        assert_eq!(Budget::unlimited().with_time_limit(Duration::ZERO).check(), Err(Stop::Time));
        assert_eq!(Budget::unlimited().with_time_limit(Duration::MAX).check(), Ok(()));
    }

    #[test]
    fn clones_share_the_polls_and_stay_stopped() {
        let budget = Budget::unlimited().with_poll_limit(2);
        let polls = [(); 4].map(|()| budget.without_max_degree().check());
        assert_eq!(polls, [Ok(()), Ok(()), Err(Stop::Interrupted), Err(Stop::Interrupted)]);
    }

    #[test]
    fn lifting_the_degree_limit_keeps_the_switch() {
        let budget = Budget::unlimited().with_max_degree(2);
        let lifted = budget.without_max_degree();
        assert_eq!(lifted.check_degree(3), Ok(()));
        budget.interrupt(Stop::Memory);
        budget.interrupt(Stop::Interrupted);
        assert_eq!(lifted.check(), Err(Stop::Memory));
    }
}
