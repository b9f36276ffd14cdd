//! Limits, and the reasons to stop.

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
    outer: Option<Arc<Budget>>,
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

    /// A budget that ends when this one does, with a switch of its own for giving up one part of the work.
    #[doc(hidden)]
    #[must_use]
    pub fn nested(&self) -> Self {
        Self { max_degree: self.max_degree, outer: Some(Arc::new(self.clone())), ..Self::default() }
    }

    /// The degree limit, if there is one.
    pub fn max_degree(&self) -> Option<u32> {
        self.max_degree
    }

    /// Stops every computation that holds a clone of this budget. The first reason given stays.
    pub fn interrupt(&self, reason: Stop) {
        self.interruption.get_or_init(|| reason);
    }

    /// Polls the budget, which costs one reading of the clock.
    ///
    /// # Errors
    /// From the moment that it is interrupted or the time is up.
    pub fn check(&self) -> Result<(), Stop> {
        if self.polls_left.as_ref().is_some_and(|left| left.fetch_sub(1, Relaxed) == 0) {
            self.interrupt(Stop::Interrupted);
        }
        match (self.interruption.get(), self.deadline) {
            (Some(&reason), _) => Err(reason),
            (None, Some(deadline)) if Instant::now() >= deadline => Err(Stop::Time),
            _ => self.outer.as_ref().map_or(Ok(()), |outer| outer.check()),
        }
    }

    /// Polls the budget before work in this degree.
    ///
    /// # Errors
    /// As [`check`](Self::check), and if `degree` is above the limit.
    pub fn check_degree(&self, degree: u64) -> Result<(), Stop> {
        self.check()?;
        match self.max_degree {
            Some(limit) if degree > u64::from(limit) => Err(Stop::Degree),
            _ => Ok(()),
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
    fn a_stop_reaches_a_nested_budget_and_does_not_leave_it() {
        let outer = Budget::unlimited();
        let [first, second] = [outer.nested(), outer.nested()];
        first.interrupt(Stop::Interrupted);
        assert_eq!([first.check(), second.check(), outer.check()], [Err(Stop::Interrupted), Ok(()), Ok(())]);
        outer.interrupt(Stop::Memory);
        assert_eq!(second.check(), Err(Stop::Memory));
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
