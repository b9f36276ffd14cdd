//! `bench-frontier` and `bench-growth`: one run each of groups that may be out of reach.

use clap::{Args, value_parser};
use serde::Serialize;
use serde_json::json;

use crate::Result;
use crate::cases::{self, Case};
use crate::phases::{self, Phase};
use crate::process::{Job, parse_seconds};
use crate::program::{self, Attempt, Choice, Muvak, Timing, Verdict};
use crate::report::{self, Destination, Report, cell, figure, megabytes};

/// The seconds that each case of `fixtures/frontier` is to take. The first pattern that matches counts.
const TARGETS: [(&str, f64); 6] =
    [("G16", 600.0), ("G20", 600.0), ("G22", 20.0), ("Z4_*", 60.0), ("klein_168", 60.0), ("G*", 5.0)];
const TARGET_BYTES: u64 = 4_000_000_000;

#[derive(Debug, Args)]
#[group(id = "frontier")]
pub(crate) struct Options {
    /// Only these cases of fixtures/frontier, such as G8, 'G(2,2,3)' or 'Z4_*'
    cases: Vec<String>,
    /// Also run the group of this name, such as G17 or 'G(3,3,3)'; may be repeated
    #[arg(long, value_name = "GROUP")]
    extra: Vec<String>,
    /// Run the extra groups alone
    #[arg(long, requires = "extra", conflicts_with = "cases")]
    only_extra: bool,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Debug, Args)]
pub(crate) struct GrowthOptions {
    /// Only this family: 'G(m,m,2)' or 'G(m,1,2)'
    families: Vec<String>,
    /// The values of m, separated by commas. A family is given up once two in a row have not ended
    #[arg(short, value_delimiter = ',', default_value = "3,4,5,6,7,8,10,12,15,20,25,30,40,50")]
    m: Vec<u32>,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Debug, Args)]
struct Settings {
    /// The limit for each run
    #[arg(long, value_name = "SECONDS", default_value_t = 600.0, value_parser = parse_seconds)]
    time_limit: f64,
    /// The limit for each run, as muvak reads it
    #[arg(long, value_name = "SIZE", default_value = "8G")]
    memory_limit: String,
    /// muvak's threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    threads: Option<u16>,
    /// Run `muvak verify` on each complete result, under the same limits
    #[arg(long)]
    verify: bool,
    #[command(flatten)]
    program: Choice,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Serialize)]
struct Row {
    group: String,
    order: Option<u64>,
    valuations: Option<usize>,
    #[serde(flatten)]
    timing: Timing,
    cpu_seconds: f64,
    /// In a result that is not complete, those found so far.
    generators: Option<usize>,
    relations: Option<usize>,
    whole_to_degree: Option<u64>,
    /// How far the answer was checked.
    reference: String,
    phases: Vec<Phase>,
    verification: Option<Timing>,
    target_seconds: Option<f64>,
}

pub(crate) fn run(options: &Options) -> Result<bool> {
    let settings = &options.settings;
    let fixtures = if options.only_extra { Vec::new() } else { Case::all("frontier")? };
    let fixtures = cases::select(fixtures, &options.cases, |case| &case.name)?;
    let (muvak, mut rows) = (settings.program.open()?, Vec::new());
    for case in &fixtures {
        let row = settings.measure(&muvak, &cases::label(&case.name), Some(case))?;
        let target = TARGETS.iter().find(|(pattern, _)| cases::matches(pattern, &case.name));
        rows.push(Row { target_seconds: target.map(|&(_, seconds)| seconds), ..row });
    }
    for group in &options.extra {
        rows.push(settings.measure(&muvak, group, Case::of_group(group)?.as_ref())?);
    }
    let mut report = settings.report("Beyond Table 1");
    report.paragraph("A target is met by a complete answer within its time, and within 4 GB.");
    report
        .table(rows.iter().map(|row| {
            [row.cells(settings), vec![cell("Target", row.target(settings.time_limit))]].concat()
        }));
    settings.publish("frontier", report, &muvak, &rows)
}

pub(crate) fn run_growth(options: &GrowthOptions) -> Result<bool> {
    let settings = &options.settings;
    let families = cases::select(vec!["G(m,m,2)", "G(m,1,2)"], &options.families, |family| family)?;
    let (muvak, mut rows) = (settings.program.open()?, Vec::<Row>::new());
    let mut report = settings.report("Growth along two families");
    for family in families {
        let first = rows.len();
        for m in &options.m {
            // Odd and even m differ so much that one miss says little about the next m.
            if rows[first..]
                .last_chunk::<2>()
                .is_some_and(|last| last.iter().all(|row| !row.timing.is_done()))
            {
                break;
            }
            let group = family.replace('m', &m.to_string());
            rows.push(settings.measure(&muvak, &group, Case::of_group(&group)?.as_ref())?);
        }
        report.heading(family);
        report.table(rows[first..].iter().map(|row| row.cells(settings)));
    }
    settings.publish("growth", report, &muvak, &rows)
}

impl Settings {
    /// Runs the case if there is one, and otherwise the group of this name.
    fn measure(&self, muvak: &Muvak, group: &str, case: Option<&Case>) -> Result<Row> {
        let limited = |command| {
            muvak
                .job(command)
                .option("--threads", self.threads)
                .option("--memory-limit", Some(&self.memory_limit))
        };
        let job =
            limited("cox").args([case.map_or(group.as_ref(), |case| case.path.as_os_str())]).args(["-v"]);
        let check = |answer: &_| case.map_or(Ok(()), |case| case.expected.check_cox_ring(answer));
        let Attempt { verdict, answer, run } = Attempt::new(&job, self.time_limit, check)?;
        let timing = Timing::new(verdict, run.usage);
        eprintln!("{group:12} {}", timing.cell(self.time_limit));
        let file = group.replace(|c: char| !c.is_alphanumeric(), "_");
        self.destination.write(&format!("results/{}.json", file.trim_matches('_')), &run.stdout)?;
        self.destination.write(&format!("results/{}.log", file.trim_matches('_')), &run.stderr)?;

        let answer = answer.as_ref().filter(|answer| answer.group.is_some());
        let complete = answer.filter(|answer| answer.complete);
        let verify = || verification(&limited("verify").input(&run.stdout), self.time_limit);
        Ok(Row {
            group: group.into(),
            order: answer.and_then(|answer| Some(answer.group.as_ref()?.order)),
            valuations: answer.map(|answer| answer.valuations.len()),
            cpu_seconds: run.usage.cpu_seconds,
            generators: answer.map(|answer| answer.generators.len()),
            relations: complete.map(|answer| answer.relations().len()),
            whole_to_degree: answer.and_then(|answer| answer.whole_to_degree),
            reference: match (case, answer.filter(|_| !timing.verdict.is_fault())) {
                (Some(case), Some(answer)) => agreement(case.expected.common_degree(answer)),
                (Some(_), None) => String::new(),
                (None, _) => "none".into(),
            },
            phases: phases::read(&run.stderr),
            verification: (self.verify && complete.is_some()).then(verify).transpose()?,
            target_seconds: None,
            timing,
        })
    }

    fn report(&self, title: &'static str) -> Report {
        let mut report = Report::new(title);
        report.paragraph(format!(
            "One run of `muvak cox -v` for each group, on {}, limited to {} s and {}. Times are by the wall \
             clock, for the whole process, with exact relations.",
            report::threads(self.threads),
            self.time_limit,
            self.memory_limit,
        ));
        report
    }

    fn publish(&self, name: &str, report: Report, muvak: &Muvak, rows: &[Row]) -> Result<bool> {
        let figures = json!({
            "time_limit": self.time_limit, "memory_limit": self.memory_limit, "threads": self.threads, "rows": rows,
        });
        report.publish(name, muvak, figures, &self.destination)?;
        let mut timings = rows.iter().flat_map(|row| row.verification.iter().chain([&row.timing]));
        Ok(!timings.any(|timing| timing.verdict.is_fault()))
    }
}

fn agreement(common_degree: Option<u64>) -> String {
    match common_degree {
        Some(u64::MAX) => "agrees".into(),
        Some(degree) => format!("agrees to degree {degree}"),
        None => "not compared".into(),
    }
}

fn verification(job: &Job, time_limit: f64) -> Result<Timing> {
    let run = program::run_within(job, time_limit)?;
    let verdict = match run.usage.exit_status {
        Some(0) => Verdict::Done,
        Some(1) => Verdict::wrong(run.stdout.split_whitespace().collect::<Vec<_>>().join(" ")),
        Some(3) if run.usage.seconds >= time_limit => Verdict::OutOfTime,
        Some(3) => Verdict::Stopped(run.complaint()),
        _ => Verdict::Failed(run.complaint()),
    };
    Ok(Timing::new(verdict, run.usage))
}

impl Row {
    fn cells(&self, settings: &Settings) -> Vec<(String, String)> {
        let generators = match (self.generators, self.relations, self.whole_to_degree) {
            (Some(count), None, Some(degree)) => format!("{count}, whole to degree {degree}"),
            (Some(count), None, None) => format!("{count} so far"),
            (count, ..) => or_blank(count),
        };
        let slowest =
            self.phases.first().map(|phase| format!("{} ({} s)", phase.name, figure(phase.seconds)));
        let mut cells = vec![
            cell("Group", &self.group),
            cell("Order", or_blank(self.order)),
            cell("Valuations", or_blank(self.valuations)),
            cell("Time, s", self.timing.cell(settings.time_limit)),
            cell("Peak, MB", megabytes(self.timing.peak_bytes)),
            cell("Generators", generators),
            cell("Relations", or_blank(self.relations)),
            cell("Slowest phase", or_blank(slowest)),
            cell("Reference", &self.reference),
        ];
        let verified = self.verification.as_ref().map(|timing| timing.cell(settings.time_limit));
        cells.extend(settings.verify.then(|| cell("Verified in, s", or_blank(verified))));
        cells
    }

    fn target(&self, time_limit: f64) -> String {
        or_blank(
            self.target_seconds.map(|target| {
                format!("{target} s: {}", self.timing.against(target, TARGET_BYTES, time_limit))
            }),
        )
    }
}

fn or_blank(value: Option<impl ToString>) -> String {
    value.map_or(String::new(), |value| value.to_string())
}
