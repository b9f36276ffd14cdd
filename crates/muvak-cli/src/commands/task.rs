//! What the commands have in common.

use std::path::Path;

use muvak_io::{Report, Result, ResultKind, Saved};

use crate::arguments::Options;

/// A command with its arguments.
pub(crate) trait Task: Sync {
    fn kind(&self) -> ResultKind;

    /// What it reads, and must not overwrite.
    fn input(&self) -> &Path;

    fn run(&self, options: &Options) -> Result<Answer>;

    /// The saved result that it goes on from.
    fn resumed(&self) -> Option<&Path> {
        None
    }
}

/// What a command has to say.
pub(crate) struct Answer {
    pub(crate) report: Report,
    /// Whether to keep the result that the run resumed from, since this one has not caught up with it.
    pub(crate) is_setback: bool,
}

impl Answer {
    pub(super) fn after(earlier: Option<&Saved>, report: Report) -> Self {
        Self { is_setback: earlier.is_some_and(|earlier| report.is_behind(earlier)), report }
    }

    /// A command that was stopped before it found anything still writes a result, which says so.
    pub(crate) fn even_if_stopped(kind: ResultKind, answer: Result<Self>) -> Result<Self> {
        answer.or_else(|error| {
            Ok(Self { report: Report::empty(kind, error.stop().ok_or(error)?), is_setback: true })
        })
    }

    /// How the run ended, in a few words.
    pub(crate) fn outcome(&self) -> String {
        self.report.stop().map_or("complete".into(), |stop| stop.to_string())
    }
}

impl From<Report> for Answer {
    fn from(report: Report) -> Self {
        Self::after(None, report)
    }
}
