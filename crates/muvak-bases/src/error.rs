//! What can go wrong.

use muvak_budget::Stop;
use muvak_poly::GradingError;

use crate::Algorithm;

/// Why there is no answer. Most variants name a hypothesis that the input fails. Indices count from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BasisError {
    /// The budget ran out where there is no partial answer.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// A list has the wrong length.
    #[error("expected {expected} {what}, but found {found}")]
    Count {
        /// What is counted.
        what: &'static str,
        /// The right number.
        expected: usize,
        /// The number given.
        found: usize,
    },
    /// A weight does not fit 31 bits.
    #[error("the weight {0} is above the limit of 2^31")]
    WeightTooLarge(i64),
    /// The relations generate the unit ideal.
    #[error("the relations generate the whole ring, so the quotient is 0")]
    ZeroRing,
    /// The coordinates are not an affine change of variables.
    #[error("these are no affine coordinates: {0}")]
    Coordinates(String),
    /// An axiom of valuations fails, for this reason.
    #[error("this is no valuation: {0}")]
    NotAValuation(String),
    /// A valuation was made for another ring than the problem's.
    #[error("valuation {} is defined on another ring", .0 + 1)]
    OtherRing(usize),
    /// The degrees of the generators do not grade the algebra.
    #[error("the degrees are no grading: the relation {relation} among the generators is not homogeneous")]
    NotAGrading {
        /// The relation, in which Xj stands for generator j.
        relation: String,
    },
    /// This polynomial is outside the algebra.
    #[error("{0} does not lie in the algebra")]
    NotInAlgebra(String),
    /// This polynomial is a sum of elements of different degrees.
    #[error("{0} is not homogeneous for the grading")]
    NotHomogeneous(String),
    /// The graded algorithm does not apply.
    #[error(
        "the graded algorithm needs graded pieces of finite dimension: either forms and valuations that \
         respect the total degree, or a grading with a functional that is positive on the generators"
    )]
    NotPositivelyGraded,
    /// The algorithm takes exactly one valuation.
    #[error("{task} needs exactly one valuation, but there are {count}")]
    NeedsOneValuation {
        /// What was asked for.
        task: &'static str,
        /// The number of valuations.
        count: usize,
    },
    /// The criterion for MUVAK bases, and all that rests on it, is for values in Z.
    #[error("{task} needs values in Z, but valuation {} has values in Z^{rank}", valuation + 1)]
    NeedsIntegerValues {
        /// What was asked for.
        task: &'static str,
        /// The first valuation with other values.
        valuation: usize,
        /// Its rank.
        rank: usize,
    },
    /// The criterion for Khovanskii bases is met, but its hypothesis is not known to hold.
    #[error(
        "every relation of the initial forms subduces to 0, but that proves a Khovanskii basis only if \
         subduction always ends: the algebra is not positively graded, and its values can rise for ever \
         below a bound"
    )]
    SubductionMayNotEnd,
    /// A leading monomial in a quotient ring is no valuation, and the algorithm needs one.
    #[error("the {0} algorithm needs a valuation, which an ordering on this quotient ring is not")]
    OrderingOnQuotient(Algorithm),
}

/// Degrees that the library builds have the right length, so they can only be too large.
pub(crate) fn overflow(_: GradingError) -> Stop {
    Stop::Overflow
}

pub(crate) fn expect_count(what: &'static str, expected: usize, found: usize) -> Result<(), BasisError> {
    if expected == found { Ok(()) } else { Err(BasisError::Count { what, expected, found }) }
}
