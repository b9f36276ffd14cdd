//! `bench-table`: the paper's Table 1, measured again.

mod chart;
mod paper;

use clap::{Args, ValueEnum, value_parser};
use serde::Serialize;
use serde_json::json;

use crate::Result;
use crate::cases::{self, Case};
use crate::process::parse_seconds;
use crate::program::{Attempt, Choice, Muvak, Timing};
use crate::report::{self, Destination, Report, Target, cell, figure, megabytes};
use paper::{Algorithm, Figure};

const CAVEAT: &str = "The paper's figures are from another machine. Ours are for the whole process, and \
    include the invariants and the relations.";

#[derive(Debug, Args)]
#[group(id = "table")]
pub(crate) struct Options {
    /// Only these rows, such as G4, 'G(4,1,2)' or 'G(*,1,2)'
    rows: Vec<String>,
    /// The columns, separated by commas
    #[arg(long, value_delimiter = ',', default_value = "graded")]
    algorithm: Vec<Algorithm>,
    /// All four columns
    #[arg(long, conflicts_with = "algorithm")]
    all_algorithms: bool,
    /// The limit for each run
    #[arg(long, value_name = "SECONDS", default_value_t = 60.0, value_parser = parse_seconds)]
    time_limit: f64,
    /// Take the minimum of this many runs
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = value_parser!(u32).range(1..))]
    runs: u32,
    /// muvak's threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    threads: Option<u16>,
    #[command(flatten)]
    program: Choice,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Serialize)]
struct Row {
    group: String,
    /// One for each column that applies.
    entries: Vec<Entry>,
}

#[derive(Serialize)]
struct Entry {
    algorithm: Algorithm,
    paper: Figure,
    #[serde(flatten)]
    timing: Timing,
    speed_up: Option<f64>,
    target_seconds: f64,
    target: Target,
}

pub(crate) fn run(options: &Options) -> Result<bool> {
    let chosen = cases::select(paper::ROWS.to_vec(), &options.rows, |(name, _)| name)?;
    let mut columns = Algorithm::value_variants().to_vec();
    columns.retain(|column| options.all_algorithms || options.algorithm.contains(column));
    let muvak = options.program.open()?;
    let mut rows = Vec::new();
    for (name, figures) in chosen {
        let (case, mut entries) = (Case::open("table1", name)?, Vec::new());
        for &column in &columns {
            let paper = column.figure(figures);
            if paper != Figure::NotApplicable {
                let timing = measure(&muvak, &case, column, options)?;
                entries.push(Entry::new(column, name, paper, timing, options.time_limit));
            }
        }
        rows.push(Row { group: cases::label(name), entries });
    }
    options.destination.write("table.svg", &chart::draw(&rows, &columns))?;
    let figures = json!({
        "note": CAVEAT, "runs": options.runs, "time_limit": options.time_limit, "threads": options.threads, "rows": rows,
    });
    describe(&rows, &columns, options).publish("table", &muvak, figures, &options.destination)?;
    Ok(!rows.iter().flat_map(|row| &row.entries).any(|entry| entry.timing.verdict.is_fault()))
}

fn measure(muvak: &Muvak, case: &Case, column: Algorithm, options: &Options) -> Result<Timing> {
    let job = muvak.job("cox").args([&case.path]).args(["--algorithm", column.name()]);
    let job = job.option("--threads", options.threads);
    let timing = Timing::fastest_of(options.runs, || {
        Ok(Attempt::new(&job, options.time_limit, |answer| case.expected.check_cox_ring(answer))?.timing())
    })?;
    eprintln!("{:12} {:12} {}", cases::label(&case.name), column.name(), timing.cell(options.time_limit));
    Ok(timing)
}

impl Entry {
    fn new(algorithm: Algorithm, case: &str, paper: Figure, timing: Timing, time_limit: f64) -> Self {
        let published = paper.seconds().expect("only columns that apply are measured");
        let target_seconds = algorithm.allowed_seconds(case, published);
        let bytes = if algorithm == Algorithm::Graded { paper::PEAK_BYTES } else { u64::MAX };
        let target = timing.against(target_seconds, bytes, time_limit);
        let speed_up = timing.is_done().then(|| published / timing.seconds);
        Self { algorithm, paper, timing, speed_up, target_seconds, target }
    }

    fn cells(&self, group: &str, time_limit: f64) -> Vec<(String, String)> {
        let paper = if self.algorithm == Algorithm::Graded { "Paper's best, s" } else { "Paper, s" };
        let bound = if matches!(self.paper, Figure::Over(_)) { "> " } else { "" };
        vec![
            cell("Group", group),
            cell(paper, self.paper),
            cell("Ours, s", self.timing.cell(time_limit)),
            cell(
                "Speed-up",
                self.speed_up.map_or(String::new(), |ratio| format!("{bound}{}×", figure(ratio))),
            ),
            cell("Peak, MB", megabytes(self.timing.peak_bytes)),
            cell("Target", self.target),
        ]
    }
}

fn describe(rows: &[Row], columns: &[Algorithm], options: &Options) -> Report {
    let mut report = Report::new("Table 1");
    report.paragraph(format!(
        "{CAVEAT} Each is the least wall-clock time of {}, on {}, and each answer is checked against the reference.",
        if options.runs == 1 { "one run".into() } else { format!("{} runs", options.runs) },
        report::threads(options.threads),
    ));
    report.paragraph(format!("Targets: {}", paper::TARGETS));
    if columns.len() > 1 {
        report.heading("Seconds, ours and (the paper's)");
        report.table(rows.iter().map(|row| overview(row, columns, options.time_limit)));
    }
    for &column in columns {
        let entries: Vec<_> = rows.iter().filter_map(|row| Some((&row.group, row.entry(column)?))).collect();
        report.heading(&format!("`{}`", column.name()));
        report.table(entries.iter().map(|(group, entry)| entry.cells(group, options.time_limit)));
        report.paragraph(summary(&entries.iter().map(|&(_, entry)| entry).collect::<Vec<_>>()));
    }
    report
}

impl Row {
    fn entry(&self, column: Algorithm) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.algorithm == column)
    }
}

fn overview(row: &Row, columns: &[Algorithm], time_limit: f64) -> Vec<(String, String)> {
    let both = |entry: &Entry| format!("{} ({})", entry.timing.cell(time_limit), entry.paper);
    let times =
        columns.iter().map(|&column| cell(column.name(), row.entry(column).map_or("n/a".into(), both)));
    [cell("Group", &row.group)].into_iter().chain(times).collect()
}

/// Sums up one column. Only rows that ended count towards the totals, on both sides.
fn summary(entries: &[&Entry]) -> String {
    let done: Vec<_> = entries.iter().filter(|entry| entry.timing.is_done()).collect();
    let meeting = entries.iter().filter(|entry| entry.target == Target::Met).count();
    let mut text =
        format!("Rows: {}. Ended and right: {}. Target met: {meeting}.", entries.len(), done.len());
    if done.is_empty() {
        return text;
    }
    let ours: f64 = done.iter().map(|entry| entry.timing.seconds).sum();
    let theirs: f64 = done.iter().filter_map(|entry| entry.paper.seconds()).sum();
    let bound = if done.iter().any(|entry| matches!(entry.paper, Figure::Over(_))) { "over " } else { "" };
    let [total, published, ratio] = [ours, theirs, theirs / ours].map(figure);
    text += &format!(
        " Those that ended take {total} s in all, against {bound}{published} s: a speed-up of {bound}{ratio}."
    );
    if entries.len() == paper::ROWS.len() && entries[0].algorithm == Algorithm::Graded {
        for target in paper::TOTAL_SECONDS {
            text += &format!(
                " The target of {target} s is {}.",
                Target::met_if(done.len() == entries.len() && ours <= target)
            );
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::Verdict;

    pub(super) fn entry(algorithm: Algorithm, paper: Figure, verdict: Verdict, seconds: f64) -> Entry {
        let timing = Timing { verdict, seconds, peak_bytes: 5_000_000 };
        Entry::new(algorithm, "G4", paper, timing, seconds)
    }

    fn texts(entry: &Entry, time_limit: f64) -> Vec<String> {
        entry.cells("G4", time_limit).into_iter().map(|(_, text)| text).collect()
    }

    #[test]
    fn only_a_right_answer_in_time_meets_the_target() {
        let graded = |verdict, seconds| entry(Algorithm::Graded, Figure::Seconds(12.5), verdict, seconds);
        assert_eq!(texts(&graded(Verdict::Done, 0.5), 60.0), ["G4", "12.5", "0.500", "25.0×", "5", "met"]);
        assert_eq!(texts(&graded(Verdict::Done, 2.5), 60.0)[3..], ["5.00×", "5", "missed"]);
        assert_eq!(texts(&graded(Verdict::wrong("x"), 0.5), 60.0)[2..], ["WRONG (x)", "", "5", "missed"]);
        assert_eq!(texts(&graded(Verdict::OutOfTime, 2.0), 2.0)[2..], ["> 2", "", "5", "missed"]);
        assert_eq!(texts(&graded(Verdict::OutOfTime, 1.0), 1.0)[5], "undecided");

        let heavy = Timing { verdict: Verdict::Done, seconds: 0.5, peak_bytes: paper::PEAK_BYTES };
        assert_eq!(
            Entry::new(Algorithm::Graded, "G4", Figure::Seconds(12.5), heavy, 60.0).target,
            Target::Missed
        );
    }

    #[test]
    fn totals_leave_out_what_did_not_end_and_keep_bounds() {
        let ended = entry(Algorithm::Muvak, Figure::Over(1000.0), Verdict::Done, 2.0);
        let late = entry(Algorithm::Muvak, Figure::Seconds(50.0), Verdict::OutOfTime, 60.0);
        assert_eq!(
            summary(&[&ended, &late]),
            "Rows: 2. Ended and right: 1. Target met: 1. \
             Those that ended take 2.00 s in all, against over 1000 s: a speed-up of over 500."
        );
    }
}
