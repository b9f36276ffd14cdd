//! `bench-peers`: muvak and other systems on the same input, one after the other, on one thread.

mod installed;
mod problem;
mod rank;
mod scripts;
mod tables;

use std::path::PathBuf;

use clap::{Args, ValueEnum, value_parser};
use serde::Serialize;
use serde_json::json;

use crate::answer::Answer;
use crate::cases::{self, Case};
use crate::process::parse_seconds;
use crate::program::{Attempt, Choice, Muvak, Timing, Verdict};
use crate::report::Destination;
use crate::{Result, workspace};
pub(crate) use installed::Search;
use installed::{Installed, Peer};
use problem::Problem;
use tables::{Entry, Row};

#[derive(Debug, Args)]
#[group(id = "peers")]
pub(crate) struct Options {
    /// Only these cases of fixtures/sagbi and fixtures/ideals, such as screws-3 or 'cyclic-*', or rank
    cases: Vec<String>,
    /// Only these kinds of work, separated by commas
    #[arg(long, value_delimiter = ',', default_value = "sagbi,groebner,rank")]
    kind: Vec<Kind>,
    /// The peers, separated by commas
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "macaulay2,macaulay2-engine,normaliz,msolve,singular,flint"
    )]
    peer: Vec<Peer>,
    /// The limit for each run
    #[arg(long, value_name = "SECONDS", default_value_t = 120.0, value_parser = parse_seconds)]
    time_limit: f64,
    /// Take the minimum of this many runs, on every side
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..))]
    runs: u32,
    /// The number of rows and of columns, for the rank
    #[arg(long, value_name = "N", default_value_t = 2000, value_parser = value_parser!(u16).range(2..))]
    size: u16,
    /// The Python that has python-flint and the passagemath wheels
    #[arg(long, value_name = "PATH", default_value = "python3")]
    python: PathBuf,
    #[command(flatten)]
    program: Choice,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Sagbi,
    Groebner,
    Rank,
}

impl Peer {
    fn kind(self) -> Kind {
        match self {
            Self::Macaulay2 | Self::Macaulay2Engine | Self::Normaliz => Kind::Sagbi,
            Self::Msolve | Self::Singular => Kind::Groebner,
            Self::Flint => Kind::Rank,
        }
    }
}

struct Contest<'a> {
    options: &'a Options,
    muvak: Muvak,
    peers: Vec<(Peer, Option<Installed>)>,
}

pub(crate) fn run(options: &Options) -> Result<bool> {
    let mut work: Vec<(Kind, Option<Case>)> = Vec::new();
    for (kind, folder) in [(Kind::Sagbi, "sagbi"), (Kind::Groebner, "ideals")] {
        work.extend(Case::all(folder)?.into_iter().map(|case| (kind, Some(case))));
    }
    work.push((Kind::Rank, None));
    work.retain(|(kind, _)| options.kind.contains(kind));
    let work =
        cases::select(work, &options.cases, |(_, case)| case.as_ref().map_or("rank", |case| &case.name))?;

    let search = Search::with_wheels(&options.python);
    let is_needed =
        |peer: &&Peer| options.peer.contains(peer) && work.iter().any(|(kind, _)| *kind == peer.kind());
    let peers = Peer::value_variants()
        .iter()
        .filter(is_needed)
        .map(|&peer| (peer, peer.find(&search, &options.python)))
        .collect();
    let contest = Contest { options, muvak: options.program.open()?, peers };
    let rows = work
        .iter()
        .map(|(kind, case)| case.as_ref().map_or_else(|| contest.rank(), |case| contest.basis(*kind, case)));
    let rows = rows.collect::<Result<Vec<Row>>>()?;

    let versions = contest
        .peers
        .iter()
        .map(|(peer, found)| (peer.title().into(), json!(found.as_ref().map(|found| &found.version))));
    let figures = json!({
        "time_limit": options.time_limit, "runs": options.runs,
        "peers": versions.collect::<serde_json::Map<_, _>>(), "rows": rows, "means": tables::means(&rows),
    });
    let report = tables::describe(&rows, &contest.peers, options);
    report.publish("peers", &contest.muvak, figures, &options.destination)?;
    Ok(!rows.iter().any(Row::has_fault))
}

impl Contest<'_> {
    fn basis(&self, kind: Kind, case: &Case) -> Result<Row> {
        let (expected, limit) = (&case.expected, self.options.time_limit);
        let problem = Problem::parse(&workspace::read(&case.path)?, expected.max_degree)?;
        let job = self.muvak.job(if kind == Kind::Sagbi { "basis" } else { "groebner" }).args([&case.path]);
        let job = job.args(["--threads", "1"]).option("--max-degree", expected.max_degree);
        let ours = self.fastest(&case.name, "muvak", || {
            // A basis that was stopped at the case's degree limit is all that was asked for.
            let is_whole = |answer: &Answer| {
                answer.complete
                    || expected.max_degree.is_some() && answer.stopped.as_deref() == Some("degree-limit")
            };
            let mut attempt = Attempt::new(&job, limit, |answer| {
                if is_whole(answer) { expected.check_basis(answer) } else { Ok(()) }
            })?;
            if !attempt.verdict.is_fault() && attempt.answer.as_ref().is_some_and(is_whole) {
                attempt.verdict = Verdict::Done;
            }
            Ok(attempt.timing())
        })?;
        let peers = self.entries(kind, |peer, installed| {
            let Some(job) = peer.job(installed, &problem) else { return Ok(None) };
            self.fastest(&case.name, peer.title(), || Ok(peer.judge(&job.run(limit)?, &problem, expected)))
                .map(Some)
        })?;
        Ok(Row::new(kind, &case.name, ours, peers))
    }

    fn rank(&self) -> Result<Row> {
        let (size, limit) = (self.options.size, self.options.time_limit);
        let (name, matrix) = (format!("{size} × {size}"), rank::DenseMatrix::new(size.into())?);
        let job = rank::our_job(&self.muvak)?;
        let ours = self.fastest(&name, "muvak", || matrix.time(&job, limit))?;
        let peers = self.entries(Kind::Rank, |peer, python| {
            self.fastest(&name, peer.title(), || matrix.time(&rank::flint_job(&python.job), limit)).map(Some)
        })?;
        Ok(Row::new(Kind::Rank, &name, ours, peers))
    }

    /// `measure` gives `None` if the peer does not offer the computation.
    fn entries(
        &self,
        kind: Kind,
        measure: impl Fn(Peer, &Installed) -> Result<Option<Timing>>,
    ) -> Result<Vec<(Peer, Entry)>> {
        let entry = |(peer, installed): &(Peer, Option<Installed>)| match installed {
            Some(installed) => Ok((*peer, measure(*peer, installed)?.map_or(Entry::NotOffered, Entry::Ran))),
            None => Ok((*peer, Entry::Missing)),
        };
        self.peers.iter().filter(|(peer, _)| peer.kind() == kind).map(entry).collect()
    }

    fn fastest(&self, case: &str, side: &str, run: impl FnMut() -> Result<Timing>) -> Result<Timing> {
        let timing = Timing::fastest_of(self.options.runs, run)?;
        eprintln!("{case:24} {side:18} {}", timing.cell(self.options.time_limit));
        Ok(timing)
    }
}
