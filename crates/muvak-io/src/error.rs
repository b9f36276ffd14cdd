//! Why there is no result, and how that is shown.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use muvak_budget::Stop;
use muvak_models::ModelsError;

/// A line that is longer than this is not quoted, since laying it out would take long.
const LONGEST_QUOTED_LINE: usize = 20_000;

/// A value, or an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Bad input, with its place, its cause and advice; or a budget that ran out before anything was found.
///
/// `Display` quotes the line at fault. Advice speaks of settings by the names that the program has for them.
#[derive(Clone, Debug)]
pub struct Error(Box<Diagnostic>);

#[derive(Clone, Debug)]
struct Diagnostic {
    message: String,
    place: Option<Place>,
    hints: Vec<String>,
    stop: Option<Stop>,
}

/// A part of one line of a file.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub(crate) file: String,
    /// Counted from 1.
    pub(crate) line: usize,
    pub(crate) text: String,
    pub(crate) bytes: Range<usize>,
}

impl Error {
    /// A refusal that has no place in a file.
    pub fn new(message: impl ToString) -> Self {
        Self::at(None, message.to_string())
    }

    pub(crate) fn at(place: Option<Place>, message: String) -> Self {
        Self(Box::new(Diagnostic { message, place, hints: Vec::new(), stop: None }))
    }

    /// Adds advice, if there is any.
    pub(crate) fn hint(mut self, hint: impl Into<Option<String>>) -> Self {
        self.0.hints.extend(hint.into());
        self
    }

    /// Adds advice on what to do.
    #[must_use]
    pub fn advise(self, advice: &str) -> Self {
        self.hint(advice.to_owned())
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The limit that was reached, if the input is not at fault.
    pub fn stop(&self) -> Option<Stop> {
        self.0.stop
    }

    /// What `Display` gives, with ANSI codes for colour.
    pub fn in_colour(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let mut group = Group::with_title(Level::ERROR.primary_title(self.message()));
        if let Some(place) = &self.0.place {
            group = place.quote(group);
        }
        let hints = self.0.hints.iter().filter(|_| self.0.stop.is_none());
        renderer.render(&[group.elements(hints.map(|hint| Level::HELP.message(hint)))])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(&Renderer::plain()))
    }
}

impl std::error::Error for Error {}

impl Place {
    fn quote<'a>(&'a self, group: Group<'a>) -> Group<'a> {
        if self.text.len() > LONGEST_QUOTED_LINE || self.text.is_empty() {
            let column = self.text[..self.bytes.start].chars().count() + 1;
            return group.element(Origin::path(&self.file).line(self.line).char_column(column));
        }
        let snippet = Snippet::source(&self.text).path(&self.file).line_start(self.line);
        group.element(snippet.annotation(AnnotationKind::Primary.span(self.bytes.clone())))
    }
}

impl From<ModelsError> for Error {
    fn from(error: ModelsError) -> Self {
        match error {
            ModelsError::Stopped(stop) => stop.into(),
            _ => Self::new(error),
        }
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        let mut error = Self::new(stop);
        error.0.stop = Some(stop);
        error
    }
}
