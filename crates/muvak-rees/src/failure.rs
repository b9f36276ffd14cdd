//! How work modulo one prime can end without a proof.

use muvak_budget::Stop;
use muvak_field::modular::Setback;

use crate::interpolation::InterpolationError;

/// The first thing found wrong with a claimed basis. Indices count from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// A generator's value is not the stated one.
    #[error("generator {} does not have its stated value under valuation {}", generator + 1, valuation + 1)]
    Value {
        /// The generator.
        generator: usize,
        /// The valuation.
        valuation: usize,
    },
    /// The elements do not generate the algebra.
    #[error("the generators do not span the algebra in degree {degree}")]
    NotGenerating {
        /// A degree that they do not span.
        degree: i64,
    },
    /// The elements are not a Khovanskii basis for one of the valuations.
    #[error("the initial forms under valuation {} miss a generator of degree at most {degree}", valuation + 1)]
    InitialForms {
        /// The valuation.
        valuation: usize,
        /// A bound for the degree of a missing generator.
        degree: i64,
    },
    /// Some element cannot be written faithfully for two valuations at once.
    #[error("valuations {} and {} together miss a generator of degree at most {degree}", earlier + 1, later + 1)]
    ValuationsTogether {
        /// The first of the two.
        earlier: usize,
        /// The second.
        later: usize,
        /// A bound for the degree of a missing generator.
        degree: i64,
    },
    /// A relation is not homogeneous, so the others cannot be checked beside it.
    #[error("relation {} is not homogeneous for the degree and the values", relation + 1)]
    InhomogeneousRelation {
        /// The relation.
        relation: usize,
    },
    /// A relation does not vanish on the generators.
    #[error("relation {} does not vanish on the generators", relation + 1)]
    FalseRelation {
        /// The relation.
        relation: usize,
    },
    /// The relations do not generate the ideal of all relations.
    #[error("a relation of degree {degree} is missing")]
    MissingRelation {
        /// Its degree.
        degree: i64,
    },
}

/// Why work modulo one prime ended.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Failure {
    Stopped(Stop),
    Flawed(Flaw),
    /// The prime or the points are special, and another prime will do.
    Unlucky,
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<Setback> for Failure {
    fn from(setback: Setback) -> Self {
        if let Setback::Stopped(stop) = setback { Self::Stopped(stop) } else { Self::Unlucky }
    }
}

/// What was found modulo a prime has no flaw, unless the prime is unlucky.
impl From<Failure> for Setback {
    fn from(failure: Failure) -> Self {
        if let Failure::Stopped(stop) = failure {
            return Self::Stopped(stop);
        }
        tracing::info!(?failure, "unlucky prime");
        Self::Unlucky
    }
}

impl Failure {
    /// A zero divisor or a rejected piece is the flaw that `flaw` makes of its weight. The generators span, so a lack of rank is bad luck.
    pub(crate) fn of(error: InterpolationError, flaw: impl FnOnce(i64) -> Flaw) -> Self {
        match error {
            InterpolationError::Stopped(stop) => Self::Stopped(stop),
            InterpolationError::ZeroDivisor(weight) | InterpolationError::Rejected(weight) => {
                Self::Flawed(flaw(weight))
            }
            _ => Self::Unlucky,
        }
    }

    /// Tells a stop, after which there is a partial result, from a failure of the prime.
    pub(crate) fn keep_stop<T>(result: Result<T, Self>) -> Result<Result<T, Stop>, Self> {
        match result {
            Err(Self::Stopped(stop)) => Ok(Err(stop)),
            other => other.map(Ok),
        }
    }

    /// The weight to search up to, if this says that a generator is missing.
    pub(crate) fn missing_weight(&self) -> Option<i64> {
        match self {
            Self::Flawed(
                Flaw::NotGenerating { degree }
                | Flaw::InitialForms { degree, .. }
                | Flaw::ValuationsTogether { degree, .. },
            ) => Some(*degree),
            _ => None,
        }
    }
}
