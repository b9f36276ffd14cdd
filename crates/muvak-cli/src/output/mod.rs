//! From results to bytes.
//!
//! Each command's [`Report`] describes itself three times: as JSON, as a [`Page`] for people, which
//! becomes text or LaTeX, and as a [`Script`] for other systems. Polynomials arrive here as strings
//! in the input syntax.

mod files;
pub(crate) mod json;
mod latex;
mod page;
mod printed;
mod script;
mod text;

use muvak_budget::{Outcome, Stop};
use muvak_groebner::MonomialOrder;
use serde_json::{Value, json};

pub(crate) use files::{Destination, check_not_the_input, print, write_atomically};
pub(crate) use page::{Cell, Page};
pub(crate) use script::{Presentation, Script};

use crate::Status;
use crate::arguments::Format;
use crate::failure::{Failure, Result};

pub(crate) trait Report: Send {
    /// The keys that follow `format` and `complete`.
    fn json(&self) -> Value;

    fn page(&self) -> Page;

    /// `None` if there is nothing to define in another system.
    fn script(&self) -> Option<Script>;

    /// Whether the command asked a question, and the answer is no.
    fn is_negative(&self) -> bool {
        false
    }
}

/// Why a result is partial, and what it still promises.
#[derive(Clone, Copy)]
pub(crate) struct Shortfall {
    pub(crate) stop: Stop,
    pub(crate) whole_to_degree: Option<u32>,
}

/// What a command has to say.
pub(crate) struct Answer {
    report: Option<Box<dyn Report>>,
    shortfall: Option<Shortfall>,
    /// Whether the run resumed from a result, and was stopped before it had caught up with it.
    is_setback: bool,
}

/// The name of an ordering, if it was given by one or has the same matrix.
fn ordering_name(order: &MonomialOrder) -> Option<&'static str> {
    let has_name = |name: &&str| {
        MonomialOrder::named(name, order.variable_count()).is_ok_and(|named| named.matrix() == order.matrix())
    };
    MonomialOrder::NAMES.iter().copied().find(has_name)
}

impl Shortfall {
    /// What was found, and what it lacks.
    pub(crate) fn split<T>(outcome: Outcome<T>) -> (T, Option<Self>) {
        match outcome {
            Outcome::Complete(answer) => (answer, None),
            Outcome::Partial(part) => {
                (part.found, Some(Self { stop: part.stop, whole_to_degree: part.whole_to_degree }))
            }
        }
    }

    fn reason(self) -> &'static str {
        match self.stop {
            Stop::Degree => "degree-limit",
            Stop::Time => "time-limit",
            Stop::Memory => "memory-limit",
            Stop::Overflow => "overflow",
            _ => "interrupted",
        }
    }

    fn sentence(self) -> String {
        let promise =
            self.whole_to_degree.map(|degree| format!(" No element of degree up to {degree} is missing."));
        format!("Not complete: {}.{}", self.stop, promise.unwrap_or_default())
    }
}

impl Answer {
    pub(crate) fn new(report: impl Report + 'static, shortfall: Option<Shortfall>) -> Self {
        Self { report: Some(Box::new(report)), shortfall, is_setback: false }
    }

    pub(crate) fn setback(self, is_setback: bool) -> Self {
        Self { is_setback, ..self }
    }

    /// Whether to keep the result that the run resumed from, rather than put this one in its place.
    pub(crate) fn is_setback(&self) -> bool {
        self.is_setback || self.report.is_none()
    }

    /// How the run ended, in a few words.
    pub(crate) fn outcome(&self) -> String {
        self.shortfall.map_or("complete".into(), |shortfall| shortfall.stop.to_string())
    }

    /// A command that was stopped before it found anything still writes a result, which says so.
    pub(crate) fn even_if_stopped(answer: Result<Self>) -> Result<Self> {
        match answer {
            Err(Failure::Stopped(stop)) => Ok(Self {
                report: None,
                shortfall: Some(Shortfall { stop, whole_to_degree: None }),
                is_setback: false,
            }),
            _ => answer,
        }
    }

    pub(crate) fn status(&self) -> Status {
        match (&self.report, self.shortfall) {
            (_, Some(_)) => Status::Stopped,
            (Some(report), _) if report.is_negative() => Status::No,
            _ => Status::Complete,
        }
    }

    /// `name` is that of the command's JSON format.
    pub(crate) fn render(&self, name: &str, format: Format) -> String {
        let system: &dyn script::System = match format {
            Format::Json => return json::render(&self.json(name)),
            Format::Text => return self.page().to_text(),
            Format::Latex => return latex::render(&self.page()),
            Format::Singular => &script::Singular,
            Format::Macaulay2 => &script::Macaulay2,
            Format::Oscar => &script::Oscar,
            Format::Sage => &script::Sage,
            Format::Magma => &script::Magma,
        };
        let script = self.report.as_ref().and_then(|report| report.script());
        script::render(system, script.as_ref(), self.shortfall.map(Shortfall::sentence))
    }

    fn json(&self, name: &str) -> Value {
        let mut object = json!({"format": name, "complete": self.shortfall.is_none()});
        if let Some(shortfall) = self.shortfall {
            object["stopped"] = shortfall.reason().into();
            object["whole_to_degree"] = shortfall.whole_to_degree.into();
        }
        json::merge(object, self.report.as_ref().map(|report| report.json()).unwrap_or_default())
    }

    fn page(&self) -> Page {
        let mut page = self.report.as_ref().map_or_else(|| Page::new("No result"), |report| report.page());
        if let Some(shortfall) = self.shortfall {
            page.paragraph(shortfall.sentence());
        }
        page
    }
}
