//! The exit status.

use muvak_io::Report;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Status {
    Complete = 0,
    No = 1,
    Refused = 2,
    Stopped = 3,
}

impl Status {
    pub(crate) fn of(report: &Report) -> Self {
        match (report.stop(), report.is_negative()) {
            (Some(_), _) => Self::Stopped,
            (_, true) => Self::No,
            _ => Self::Complete,
        }
    }
}
