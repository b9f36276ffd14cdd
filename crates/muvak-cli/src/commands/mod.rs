//! One module for each command: what it reads, whom it calls, and how its result reads.

mod basis;
mod check;
pub(crate) mod cox;
mod groebner;
mod group;
mod invariants;
mod statement;
mod subduce;
pub(crate) mod verify;

use std::path::Path;

use muvak_cox::CoxError;
use muvak_field::Field;
use muvak_poly::{Polynomial, PolynomialRing};

use crate::arguments::Options;
use crate::failure::{Failure, Result};
use crate::output::Answer;

/// A command with its arguments.
pub(crate) trait Task: Sync {
    /// The name and the version of its JSON.
    fn format(&self) -> &'static str;

    /// What it reads, and must not overwrite.
    fn input(&self) -> &Path;

    fn run(&self, options: &Options) -> Result<Answer>;

    /// The saved result that it goes on from.
    fn resumed(&self) -> Option<&Path> {
        None
    }

    /// Whether its answer is yes or no, which makes no script.
    fn is_question(&self) -> bool {
        false
    }
}

fn printed<F: Field>(ring: &PolynomialRing<F>, polynomials: &[Polynomial<F::Element>]) -> Vec<String> {
    polynomials.iter().map(|f| ring.format(f)).collect()
}

impl From<CoxError> for Failure {
    fn from(error: CoxError) -> Self {
        match error {
            CoxError::Group(error) => error.into(),
            CoxError::Stopped(stop) => stop.into(),
            _ => Self::new(error),
        }
    }
}
