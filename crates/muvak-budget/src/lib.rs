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

mod budget;
mod outcome;

pub use budget::{Budget, Stop};
pub use outcome::{Outcome, Partial, Proof};
