//! What all results share, and the way into each format.

use std::fmt;
use std::path::Path;

use muvak_budget::Stop;
use serde_json::{Value, json};

use super::body::{Body, Shortfall};
use crate::error::{Error, Result};
use crate::output::{Drawing, Format, Page, json, latex, picture, script, text, write_atomically};
use crate::{ResultKind, Saved};

const ON_TRUST: &str = "This assumes:";

/// A result of any kind, complete or partial, that can be written in every [`Format`].
pub struct Report {
    kind: ResultKind,
    body: Option<Box<dyn Body>>,
    shortfall: Option<Shortfall>,
}

impl Report {
    pub(crate) fn new(kind: ResultKind, body: Box<dyn Body>, shortfall: Option<Shortfall>) -> Self {
        Self { kind, body: Some(body), shortfall }
    }

    /// The result of work that was stopped before it had found anything.
    pub fn empty(kind: ResultKind, stop: Stop) -> Self {
        Self { kind, body: None, shortfall: Some(Shortfall { stop, whole_to_degree: None }) }
    }

    /// Why the work was stopped, unless the result is complete.
    pub fn stop(&self) -> Option<Stop> {
        self.shortfall.map(|shortfall| shortfall.stop)
    }

    /// For a partial result, the sentences that say so, and what it still promises.
    pub fn warning(&self) -> Option<String> {
        self.shortfall.map(Shortfall::sentence)
    }

    /// What the result takes on trust, as sentences. Every format prints them.
    pub fn assumptions(&self) -> Vec<String> {
        self.body.as_ref().map(|body| body.assumptions()).unwrap_or_default()
    }

    /// Whether it answers a question with no.
    pub fn is_negative(&self) -> bool {
        self.body.as_ref().is_some_and(|body| body.is_negative())
    }

    /// Whether this result is partial and falls short of an earlier one, which should then be kept.
    pub fn is_behind(&self, earlier: &Saved) -> bool {
        let Some(body) = &self.body else { return true };
        let elements = earlier.count("generators").or(earlier.count("basis")).unwrap_or(0);
        self.shortfall.is_some_and(|shortfall| {
            matches!(earlier.is_complete(), Ok(true))
                || body.is_behind(earlier)
                || (body.elements(), shortfall.whole_to_degree) < (elements, earlier.whole_to_degree())
        })
    }

    /// The result in a format. Where there is nothing to define, a script holds only a comment, and so
    /// does a picture where there is nothing to draw.
    pub fn render(&self, format: Format) -> String {
        let system: &dyn script::System = match format {
            Format::Json => return json::render(&self.json()),
            Format::Text => return text::render(&self.page()),
            Format::Latex => return latex::render(&self.page()),
            Format::Svg => return picture::svg(&self.drawing(), &self.caveats()),
            Format::Tikz => return picture::tikz(&self.drawing(), &self.caveats()),
            Format::Dot => {
                return picture::dot(
                    &self.body.as_ref().and_then(|body| body.graph()).unwrap_or_default(),
                    &self.caveats(),
                );
            }
            Format::Singular => &script::Singular,
            Format::Macaulay2 => &script::Macaulay2,
            Format::Oscar => &script::Oscar,
            Format::Sage => &script::Sage,
            Format::Magma => &script::Magma,
        };
        let script = self.body.as_ref().and_then(|body| body.script());
        script::render(system, script.as_ref(), self.caveats())
    }

    /// Writes a file, in the format that its ending stands for.
    ///
    /// # Errors
    /// If no format has that ending, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let unknown = || Error::new(format!("no format has the ending of `{}`", path.display()));
        write_atomically(path, self.render(Format::of_file(path).ok_or_else(unknown)?).as_bytes())
    }

    pub(crate) fn json(&self) -> Value {
        let mut object = json!({"format": self.kind.format_name(), "complete": self.shortfall.is_none()});
        if let Some(shortfall) = self.shortfall {
            object["stopped"] = shortfall.reason().into();
            object["whole_to_degree"] = shortfall.whole_to_degree.into();
        }
        object["assumes"] = self.assumptions().into();
        json::merge(object, self.body.as_ref().map(|body| body.json()).unwrap_or_default())
    }

    fn caveats(&self) -> Vec<String> {
        let assumptions = self.assumptions().into_iter().map(|sentence| format!("{ON_TRUST} {sentence}"));
        self.warning().into_iter().chain(assumptions).collect()
    }

    fn drawing(&self) -> Drawing {
        let notice = || Drawing::notice(&self.warning().unwrap_or("This result has no picture.".into()));
        self.body.as_ref().and_then(|body| body.drawing()).unwrap_or_else(notice)
    }

    fn page(&self) -> Page {
        let mut page = self.body.as_ref().map_or_else(|| Page::new("No result"), |body| body.page());
        if let Some(warning) = self.warning() {
            page.paragraph(warning);
        }
        self.assumptions().iter().for_each(|sentence| page.remark(format!("{ON_TRUST} {sentence}")));
        page
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Report")
            .field("kind", &self.kind)
            .field("stop", &self.stop())
            .finish_non_exhaustive()
    }
}
