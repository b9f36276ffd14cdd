//! `muvak verify`.

use std::path::Path;

use muvak_budget::Budget;
use muvak_cox::Flaw;
use muvak_cox::{CoxError, Defect};
use muvak_invariants::{GroupError, Limits, MatrixGroup};
use serde_json::{Value, json};

use super::Task;
use crate::arguments::{Options, Verify};
use crate::failure::Result;
use crate::input::Source;
use crate::input::saved::{SavedClaim, SavedCox};
use crate::output::{Answer, Page, Report, Script};
use crate::watch;

/// The first thing that is wrong, if anything is.
struct Verdict(Option<String>);

impl Task for Verify {
    fn format(&self) -> &'static str {
        "muvak-verify/1"
    }

    fn input(&self) -> &Path {
        &self.result
    }

    fn is_question(&self) -> bool {
        true
    }

    fn run(&self, options: &Options) -> Result<Answer> {
        let source = Source::read(&self.result, options.max_file_size)?;
        let budget = watch::start(options)?.without_max_degree();
        let defect = first_defect(SavedCox::open(&source.tree()?)?, &self.limits.to_limits(), &budget)?;
        Ok(Answer::new(Verdict(defect), None))
    }
}

pub(crate) fn first_defect(saved: SavedCox, limits: &Limits, budget: &Budget) -> Result<Option<String>> {
    if !saved.is_complete()? {
        return Ok(Some("the result says that it is not complete".into()));
    }
    let generators = saved.group_generators(limits, budget)?;
    let SavedClaim { claim, misfit } = saved.claim(budget)?;
    let group = MatrixGroup::with_limits(generators.field(), generators.matrices().to_vec(), limits, budget);
    match group.map_err(CoxError::from).and_then(|group| muvak_cox::verify(&group, &claim, budget)) {
        // A misfit may have cost the claim some relations, and is then the true cause.
        Ok(Some(defect @ Defect::Basis(Flaw::MissingRelation { .. }))) => {
            Ok(misfit.or(Some(defect.to_string())))
        }
        Ok(defect) => Ok(defect.map(|defect| defect.to_string()).or(misfit)),
        Err(CoxError::Group(error @ (GroupError::Infinite { .. } | GroupError::NotSpecialLinear { .. }))) => {
            Ok(Some(error.to_string()))
        }
        Err(error) => Err(error.into()),
    }
}

impl Report for Verdict {
    fn json(&self) -> Value {
        json!({"verified": self.0.is_none(), "defect": self.0})
    }

    fn page(&self) -> Page {
        let mut page = Page::new(if self.0.is_none() { "Verified" } else { "Not verified" });
        match &self.0 {
            Some(defect) => page.remark(format!("The first fault: {defect}.")),
            None => page.paragraph(
                "Proved again, from the saved polynomials alone: the valuations are those of the junior classes, \
                 the generators have the stated degrees and values and generate the Cox ring, and the relations \
                 hold and generate all others. Minimality was not checked.",
            ),
        }
        page
    }

    fn script(&self) -> Option<Script> {
        None
    }

    fn is_negative(&self) -> bool {
        self.0.is_some()
    }
}
