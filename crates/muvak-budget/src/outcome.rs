//! Whole and partial answers.

use std::fmt;

use crate::{Budget, Stop};

/// The word of an algorithm that its criterion for completeness has just been met.
///
/// An algorithm ends with a `Result<Proof, Stop>`, from which [`Outcome::new`] makes its outcome. So a
/// loop that runs out of work, or a stop that is swallowed, cannot pass for success.
#[derive(Debug)]
#[must_use]
pub struct Proof(&'static str);

impl Proof {
    /// To be called where `criterion` has been checked, and nowhere else.
    pub fn by(criterion: &'static str) -> Self {
        Self(criterion)
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.0)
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
    /// Complete if the computation ended with a proof, and otherwise whole to the given degree.
    pub fn new(found: T, end: Result<Proof, Stop>, whole_to_degree: Option<u32>) -> Self {
        match end {
            Ok(_) => Self::Complete(found),
            Err(stop) => Self::partial(found, stop, whole_to_degree),
        }
    }

    /// The arguments of [`new`](Self::new), for a further step that keeps the proof only if it ends too.
    pub fn into_parts(self) -> (T, Result<Proof, Stop>, Option<u32>) {
        match self {
            Self::Complete(found) => (found, Ok(Proof::by("an earlier step")), None),
            Self::Partial(part) => (part.found, Err(part.stop), part.whole_to_degree),
        }
    }

    /// A partial outcome.
    pub fn partial(found: T, stop: Stop, whole_to_degree: Option<u32>) -> Self {
        Self::Partial(Partial { found, stop, whole_to_degree })
    }

    /// Whether the answer is whole and proved.
    pub fn is_complete(&self) -> bool {
        matches!(self, Self::Complete(_))
    }

    /// The whole answer.
    ///
    /// # Errors
    /// The reason why there is none.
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

impl<T> Outcome<Vec<T>> {
    /// Leaves out the elements above the degree limit. If there are any, the outcome is partial.
    pub fn within(self, budget: &Budget, degree: impl Fn(&T) -> u64) -> Self {
        let Some(limit) = budget.max_degree() else { return self };
        let (mut found, end, whole) = self.into_parts();
        let count = found.len();
        found.retain(|element| degree(element) <= limit.into());
        match end {
            Ok(_) if found.len() < count => Self::partial(found, Stop::Degree, Some(limit)),
            end => Self::new(found, end, whole.map(|whole| whole.min(limit))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_at_the_limit_is_whole_no_further_than_before() {
        let cut =
            |outcome: Outcome<Vec<u64>>| outcome.within(&Budget::unlimited().with_max_degree(3), |&d| d);
        assert_eq!(cut(Outcome::Complete(vec![1, 3])), Outcome::Complete(vec![1, 3]));
        assert_eq!(cut(Outcome::Complete(vec![1, 4])), Outcome::partial(vec![1], Stop::Degree, Some(3)));
        for (before, after) in [(None, None), (Some(2), Some(2)), (Some(5), Some(3))] {
            let outcome = Outcome::partial(vec![1, 4], Stop::Time, before);
            assert_eq!(cut(outcome), Outcome::partial(vec![1], Stop::Time, after));
        }
    }
}
