//! One module for each command: what it reads, whom it calls, and how its result reads.

pub(crate) mod cox;
pub(crate) mod groebner;
pub(crate) mod group;
pub(crate) mod invariants;
pub(crate) mod verify;

use std::path::Path;

use muvak_cox::CoxError;
use muvak_field::Field;
use muvak_poly::{Polynomial, PolynomialRing};

use crate::arguments::{Command, Format, Options};
use crate::failure::{Failure, Result};

/// The files that a command reads and must not overwrite. One that it resumes from is meant to be.
pub(crate) fn inputs(command: &Command) -> Vec<&Path> {
    match command {
        Command::Cox(cox) => {
            cox.inputs.iter().filter(|&path| cox.resume.as_ref() != Some(path)).map(AsRef::as_ref).collect()
        }
        Command::Group(group) => vec![&group.input],
        Command::Invariants(invariants) => vec![&invariants.input],
        Command::Groebner(groebner) => vec![&groebner.ideal],
        Command::Verify(verify) => vec![&verify.result],
        Command::Completions { .. } => Vec::new(),
    }
}

/// The saved result that a command goes on from.
pub(crate) fn resumed(command: &Command) -> Option<&Path> {
    match command {
        Command::Cox(cox) => cox.resume.as_deref(),
        _ => None,
    }
}

/// A yes or a no makes no script.
pub(crate) fn check_format(command: &Command, options: &Options) -> Result<()> {
    let is_question = matches!(command, Command::Verify(_));
    if is_question && !matches!(Format::chosen(options), Format::Text | Format::Json | Format::Latex) {
        return Err(Failure::new("this command answers yes or no, so its formats are text, json and latex"));
    }
    Ok(())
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
