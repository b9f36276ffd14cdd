//! Whether a saved result is right.

use serde_json::{Value, json};

use super::Report;
use super::body::Body;
use crate::ResultKind;
use crate::output::{Page, Script};

const COX_RING: &str = "Proved again, from the saved polynomials alone: the valuations are those of the junior classes, \
    the generators have the stated degrees and values and generate the Cox ring, and the relations \
    hold and generate all others. No generator can be left out, and no relation is a linear \
    combination of others.";
const MODELS: &str = "Proved again: the valuations are those of the junior classes, and a proved Cox ring gives \
    every count, cone and model that the result states.";

struct Verdict {
    /// The first thing that is wrong, if anything is.
    defect: Option<String>,
    otherwise: &'static str,
}

impl Report {
    /// The answer of [`Saved::first_defect`](crate::Saved::first_defect).
    pub fn verdict(defect: Option<String>) -> Self {
        Self::new(ResultKind::Verdict, Box::new(Verdict { defect, otherwise: COX_RING }), None)
    }

    /// The answer of [`Saved::first_defect_of_models`](crate::Saved::first_defect_of_models).
    pub fn verdict_on_models(defect: Option<String>) -> Self {
        Self::new(ResultKind::Verdict, Box::new(Verdict { defect, otherwise: MODELS }), None)
    }
}

impl Body for Verdict {
    fn json(&self) -> Value {
        json!({"verified": self.defect.is_none(), "defect": self.defect})
    }

    fn page(&self) -> Page {
        let mut page = Page::new(if self.defect.is_none() { "Verified" } else { "Not verified" });
        match &self.defect {
            Some(defect) => page.remark(format!("The first fault: {defect}.")),
            None => page.paragraph(self.otherwise),
        }
        page
    }

    fn script(&self) -> Option<Script> {
        None
    }

    fn is_negative(&self) -> bool {
        self.defect.is_some()
    }
}
