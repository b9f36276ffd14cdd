//! Why a command has no result, and how that is shown.

use std::io::IsTerminal;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use muvak_budget::Stop;

/// A line that is longer than this is not quoted, since laying it out would take long.
const LONGEST_QUOTED_LINE: usize = 20_000;

pub(crate) type Result<T, E = Failure> = std::result::Result<T, E>;

#[derive(Debug)]
pub(crate) enum Failure {
    /// The input or the usage is bad.
    Refused(Box<Diagnostic>),
    /// A limit was reached before anything was found.
    Stopped(Stop),
}

#[derive(Debug)]
pub(crate) struct Diagnostic {
    message: String,
    place: Option<Place>,
    hints: Vec<String>,
}

/// A part of one line of a file.
#[derive(Debug)]
pub(crate) struct Place {
    pub(crate) file: String,
    /// Counted from 1.
    pub(crate) line: usize,
    pub(crate) text: String,
    pub(crate) bytes: Range<usize>,
}

impl Failure {
    pub(crate) fn new(message: impl ToString) -> Self {
        Self::at(None, message)
    }

    pub(crate) fn at(place: Option<Place>, message: impl ToString) -> Self {
        Self::Refused(Box::new(Diagnostic { message: message.to_string(), place, hints: Vec::new() }))
    }

    /// Adds advice on what to do.
    pub(crate) fn hint(mut self, hint: impl Into<Option<String>>) -> Self {
        if let Self::Refused(diagnostic) = &mut self {
            diagnostic.hints.extend(hint.into());
        }
        self
    }

    /// Adds advice that is always the same.
    pub(crate) fn advise(self, advice: &str) -> Self {
        self.hint(advice.to_owned())
    }

    /// The cause, in one line.
    pub(crate) fn message(&self) -> String {
        match self {
            Self::Refused(diagnostic) => diagnostic.message.clone(),
            Self::Stopped(stop) => stop.to_string(),
        }
    }

    /// The cause, the place and the advice, for standard error.
    pub(crate) fn render(&self) -> String {
        let mut group = Group::with_title(Level::ERROR.primary_title(self.message()));
        if let Self::Refused(diagnostic) = self {
            if let Some(place) = &diagnostic.place {
                group = place.quote(group);
            }
            group = group.elements(diagnostic.hints.iter().map(|hint| Level::HELP.message(hint)));
        }
        let colored = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        if colored { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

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

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}
