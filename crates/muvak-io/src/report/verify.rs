//! Whether a saved result is right.

use serde_json::{Value, json};

use super::Report;
use super::body::Body;
use crate::ResultKind;
use crate::output::{Page, Script};

/// The first thing that is wrong, if anything is.
struct Verdict(Option<String>);

impl Report {
    /// The answer of [`Saved::first_defect`](crate::Saved::first_defect).
    pub fn verdict(defect: Option<String>) -> Self {
        Self::new(ResultKind::Verdict, Box::new(Verdict(defect)), None)
    }
}

impl Body for Verdict {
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
                 hold and generate all others. No generator can be left out, and no relation is a linear \
                 combination of others.",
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
