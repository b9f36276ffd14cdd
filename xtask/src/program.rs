//! The `muvak` program under test, and the verdict on one run of it.

use std::fmt;
use std::path::{Path, PathBuf};

use clap::Args;
use serde::{Deserialize, Serialize};

use crate::answer::Answer;
use crate::process::{Job, Run};
use crate::report::{Target, figure};
use crate::supervisor::Usage;
use crate::{Result, workspace};

/// How long after its own time limit muvak may take to write what it found.
const GRACE_SECONDS: f64 = 10.0;

#[derive(Clone, Debug, Args)]
pub(crate) struct Choice {
    /// Run this program, in place of a fresh release build
    #[arg(long, value_name = "PATH")]
    muvak: Option<PathBuf>,
}

pub(crate) struct Muvak {
    path: PathBuf,
    is_given: bool,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case", tag = "status", content = "reason")]
pub(crate) enum Verdict {
    /// It ended, and agrees with the reference if there is one.
    Done,
    OutOfTime,
    /// Another limit was reached.
    Stopped(String),
    Wrong(String),
    Failed(String),
}

pub(crate) struct Attempt {
    pub(crate) verdict: Verdict,
    pub(crate) answer: Option<Answer>,
    pub(crate) run: Run,
}

/// The fastest of several runs, or the first that was not [`Verdict::Done`].
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Timing {
    #[serde(flatten)]
    pub(crate) verdict: Verdict,
    pub(crate) seconds: f64,
    /// The highest of all the runs.
    pub(crate) peak_bytes: u64,
}

impl Choice {
    pub(crate) fn open(&self) -> Result<Muvak> {
        match &self.muvak {
            Some(path) => Muvak::given(path),
            None => Ok(Muvak { path: workspace::build_release("muvak-cli")?, is_given: false }),
        }
    }
}

impl Muvak {
    pub(crate) fn given(path: &Path) -> Result<Self> {
        let path = path.canonicalize().map_err(|error| format!("{}: {error}", path.display()))?;
        Ok(Self { path, is_given: true })
    }

    pub(crate) fn job(&self, command: &str) -> Job {
        Job::new(&self.path).args([command])
    }

    /// The program's path, unless the task built it.
    pub(crate) fn given_path(&self) -> Option<&Path> {
        self.is_given.then_some(&self.path)
    }

    pub(crate) fn description(&self) -> Result<String> {
        let version = self.job("--version").run(GRACE_SECONDS)?.stdout;
        Ok(format!(
            "{}, {}",
            version.trim(),
            if self.is_given { "as given by --muvak" } else { "release build" }
        ))
    }
}

/// Runs a job of muvak's under muvak's own time limit.
pub(crate) fn run_within(job: &Job, seconds: f64) -> Result<Run> {
    job.clone().option("--time-limit", Some(seconds)).run(seconds + GRACE_SECONDS)
}

/// Runs a job of `muvak verify`.
pub(crate) fn verification(job: &Job, time_limit: f64) -> Result<Timing> {
    let run = run_within(job, time_limit)?;
    let verdict = match run.usage.exit_status {
        Some(0) => Verdict::Done,
        Some(1) => Verdict::wrong(run.stdout.split_whitespace().collect::<Vec<_>>().join(" ")),
        Some(3) | None if run.usage.seconds >= time_limit => Verdict::OutOfTime,
        Some(3) if run.complaint().contains("memory limit") => Verdict::Stopped("memory-limit".into()),
        Some(3) => Verdict::Stopped(run.complaint()),
        _ => Verdict::Failed(run.complaint()),
    };
    Ok(Timing::new(verdict, run.usage))
}

impl Attempt {
    /// Runs a job of muvak's, and has `check` judge its answer.
    pub(crate) fn new(job: &Job, seconds: f64, check: impl Fn(&Answer) -> Result<()>) -> Result<Self> {
        let run = run_within(&job.clone().args(["--format", "json"]), seconds)?;
        let (verdict, answer) = match read_answer(&run) {
            Ok(answer) => {
                (check(&answer).map_or_else(Verdict::wrong, |()| Verdict::of(&answer)), Some(answer))
            }
            Err(verdict) => (verdict, None),
        };
        Ok(Self { verdict, answer, run })
    }

    /// The same under a degree limit, to reach which is all that is asked.
    pub(crate) fn up_to_degree(
        job: &Job,
        max_degree: Option<u64>,
        seconds: f64,
        check: impl Fn(&Answer) -> Result<()>,
    ) -> Result<Self> {
        let mut attempt = Self::new(&job.clone().option("--max-degree", max_degree), seconds, check)?;
        if !attempt.verdict.is_fault() && attempt.answer.as_ref().is_some_and(|it| it.is_whole(max_degree)) {
            attempt.verdict = Verdict::Done;
        }
        Ok(attempt)
    }

    pub(crate) fn timing(&self) -> Timing {
        Timing::new(self.verdict.clone(), self.run.usage)
    }
}

fn read_answer(run: &Run) -> std::result::Result<Answer, Verdict> {
    if run.usage.was_killed {
        // muvak may wait for a step that cannot be stopped, and a large partial result takes long to write.
        return Err(Verdict::OutOfTime);
    }
    let Some(status @ (0 | 3)) = run.usage.exit_status else { return Err(Verdict::Failed(run.complaint())) };
    match serde_json::from_str::<Answer>(&run.stdout) {
        Ok(answer) if answer.complete == (status == 0) => Ok(answer),
        Ok(_) => Err(Verdict::wrong("the exit status and `complete` disagree")),
        Err(error) => Err(Verdict::Failed(format!("the output is not a result: {error}"))),
    }
}

impl Verdict {
    pub(crate) fn wrong(reason: impl ToString) -> Self {
        Self::Wrong(reason.to_string())
    }

    fn of(answer: &Answer) -> Self {
        match answer.stopped.as_deref() {
            _ if answer.complete => Self::Done,
            Some("time-limit") => Self::OutOfTime,
            reason => Self::Stopped(reason.unwrap_or("no reason given").into()),
        }
    }

    pub(crate) fn is_fault(&self) -> bool {
        matches!(self, Self::Wrong(_) | Self::Failed(_))
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Done => write!(formatter, "done"),
            Self::OutOfTime => write!(formatter, "out of time"),
            Self::Stopped(reason) => write!(formatter, "stopped ({reason})"),
            Self::Wrong(reason) => write!(formatter, "WRONG ({reason})"),
            Self::Failed(reason) => write!(formatter, "FAILED ({reason})"),
        }
    }
}

impl Timing {
    pub(crate) fn new(verdict: Verdict, usage: Usage) -> Self {
        Self { verdict, seconds: usage.seconds, peak_bytes: usage.peak_bytes }
    }

    pub(crate) fn fastest_of(runs: u32, mut run: impl FnMut() -> Result<Self>) -> Result<Self> {
        let mut best = run()?;
        for _ in 1..runs {
            if !best.is_done() {
                break;
            }
            let next = run()?;
            let peak_bytes = best.peak_bytes.max(next.peak_bytes);
            if next.replaces(&best) {
                best = next;
            }
            best.peak_bytes = peak_bytes;
        }
        Ok(best)
    }

    /// A later run that misses the time limit is only slower, but a fault must show.
    pub(crate) fn replaces(&self, best: &Self) -> bool {
        self.verdict.is_fault() || self.is_done() && self.seconds < best.seconds
    }

    pub(crate) fn is_done(&self) -> bool {
        self.verdict == Verdict::Done
    }

    /// A run that the time limit cut short before its target has not missed it yet.
    pub(crate) fn against(&self, seconds: f64, bytes: u64, time_limit: f64) -> Target {
        match self.verdict {
            _ if self.peak_bytes >= bytes => Target::Missed,
            Verdict::OutOfTime if time_limit < seconds => Target::Undecided,
            _ => Target::met_if(self.is_done() && self.seconds <= seconds),
        }
    }

    /// The seconds, or why there are none.
    pub(crate) fn cell(&self, time_limit: f64) -> String {
        match &self.verdict {
            Verdict::Done => figure(self.seconds),
            Verdict::OutOfTime => format!("> {time_limit}"),
            verdict => verdict.to_string(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fastest_run_counts_but_hides_no_fault() {
        let best = |runs: &[(Verdict, f64, u64)]| {
            let mut runs = runs.iter().cloned();
            let next = || {
                Ok(runs
                    .next()
                    .map(|(verdict, seconds, peak_bytes)| Timing { verdict, seconds, peak_bytes })
                    .unwrap())
            };
            Timing::fastest_of(3, next).map(|best| (best.verdict, best.seconds, best.peak_bytes)).unwrap()
        };
        let (done, late, wrong) = (Verdict::Done, Verdict::OutOfTime, Verdict::wrong("x"));
        assert_eq!(
            best(&[(done.clone(), 2.0, 9), (done.clone(), 1.0, 5), (late.clone(), 3.0, 5)]),
            (done.clone(), 1.0, 9)
        );
        assert_eq!(best(&[(done, 1.0, 5), (wrong.clone(), 2.0, 5)]), (wrong, 2.0, 5));
        assert_eq!(best(&[(late.clone(), 3.0, 5)]), (late, 3.0, 5));
    }

    #[test]
    fn the_exit_status_must_fit_the_result() {
        let verdict = |status, stdout: &str| {
            let usage = Usage { exit_status: Some(status), ..Usage::default() };
            let run = Run { usage, stdout: stdout.into(), stderr: "error: no such group\n".into() };
            read_answer(&run).map_or_else(|verdict| verdict, |answer| Verdict::of(&answer))
        };
        assert_eq!(verdict(0, r#"{"complete": true}"#), Verdict::Done);
        assert_eq!(verdict(3, r#"{"complete": false, "stopped": "time-limit"}"#), Verdict::OutOfTime);
        assert!(matches!(verdict(0, r#"{"complete": false}"#), Verdict::Wrong(_)));
        assert!(matches!(verdict(0, "text"), Verdict::Failed(_)));
        assert_eq!(verdict(2, ""), Verdict::Failed("exit status 2: error: no such group".into()));
    }
}
