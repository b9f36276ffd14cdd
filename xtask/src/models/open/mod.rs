//! `open-groups`: the page on Cohen's symplectic reflection groups and the exceptional subgroups of SL3.
//!
//! A group takes up to three runs: its Cox ring, `models --no-count`, and the count. The outcome of each is kept
//! in a folder, so the task can be stopped at any time and started again.

mod families;
mod page;
mod record;

use std::path::{Path, PathBuf};

use clap::{Args, value_parser};
use serde_json::Value;

use super::run::{self, reference};
use crate::process::{Job, parse_seconds};
use crate::program::{self, Choice, Muvak};
use crate::{Result, cases, workspace};
use families::Group;
use record::{Cache, Record, Ring, Step};

/// No series is followed further. muvak's own limit on the order is near.
const LARGEST_ORDER: u64 = 100_000;

#[derive(Debug, Args)]
#[group(id = "open")]
pub(crate) struct Options {
    /// Only these groups, such as 'Cohen(O2)', 'SL3(*)' or 'E(mu*T)'. A name without * is run even if an easier group was out of reach
    groups: Vec<String>,
    /// Only groups up to this order
    #[arg(long, value_name = "N", default_value_t = LARGEST_ORDER)]
    max_order: u64,
    /// The limit for a group's Cox ring and `models --no-count` together
    #[arg(long, value_name = "SECONDS", default_value_t = 600.0, value_parser = parse_seconds)]
    time_limit: f64,
    /// The limit for counting a group's models
    #[arg(long, value_name = "SECONDS", default_value_t = 600.0, value_parser = parse_seconds)]
    count_time_limit: f64,
    /// Start no count
    #[arg(long, conflicts_with = "count_time_limit")]
    no_count: bool,
    /// The limit for each run, as muvak reads it
    #[arg(long, value_name = "SIZE", default_value = "4G")]
    memory_limit: String,
    /// muvak's threads
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = value_parser!(u16).range(1..))]
    threads: u16,
    /// Run `muvak verify` on each Cox ring, within --time-limit
    #[arg(long)]
    verify: bool,
    /// Run it on each result of `models`, which computes the ring and the count again
    #[arg(long)]
    verify_models: bool,
    /// Repeat every unfinished run. Otherwise one is repeated only if it had less time than now
    #[arg(long)]
    retry: bool,
    /// Forget what is kept for the chosen groups
    #[arg(long)]
    fresh: bool,
    /// Run nothing, and write the page from what is kept
    #[arg(long, conflicts_with_all = ["groups", "retry", "fresh"])]
    page_only: bool,
    /// Keep the results and outcomes here [default: target/open-groups]
    #[arg(long, value_name = "FOLDER")]
    cache: Option<PathBuf>,
    /// The page with the tables [default: docs/open-groups.md]
    #[arg(long, value_name = "FILE")]
    page: Option<PathBuf>,
    #[command(flatten)]
    program: Choice,
}

struct Survey<'a> {
    options: &'a Options,
    muvak: Muvak,
    cache: &'a Cache,
    page: &'a Path,
}

pub(crate) fn run(options: &Options) -> Result<bool> {
    let or_default =
        |path: &Option<PathBuf>, default| path.clone().unwrap_or_else(|| workspace::root().join(default));
    let cache = Cache::new(&or_default(&options.cache, "target/open-groups"))?;
    let page = or_default(&options.page, "docs/open-groups.md");
    let chosen = options.chosen()?;
    page::write(&page, &cache)?;
    if options.page_only {
        return Ok(true);
    }
    let survey = Survey { options, muvak: options.program.open()?, cache: &cache, page: &page };
    let (mut is_right, mut misses) = (true, Vec::new());
    for group in chosen {
        if misses.iter().any(|miss| group.seems_harder_than(miss)) && !options.groups.contains(&group.name) {
            continue;
        }
        let record = survey.complete(&group)?;
        is_right &= !record.has_fault();
        misses.extend((!record.is_decided()).then_some(group));
    }
    Ok(is_right)
}

impl Options {
    /// The smallest come first, whatever their family, so that a short run gets far in all of them.
    fn chosen(&self) -> Result<Vec<Group>> {
        let all = families::groups(self.max_order.min(LARGEST_ORDER));
        let fits = |pattern: &String, group: &Group| cases::matches(pattern, &group.name);
        if let Some(idle) = self.groups.iter().find(|pattern| !all.iter().any(|group| fits(pattern, group))) {
            return Err(format!(
                "`{idle}` matches no group; they are named as Cohen(O1), E(mu6T), E(OT2), SL3(E)"
            )
            .into());
        }
        let is_chosen =
            |group: &Group| self.groups.is_empty() || self.groups.iter().any(|it| fits(it, group));
        let mut chosen: Vec<Group> = all.into_iter().filter(is_chosen).collect();
        chosen.sort_by_key(|group| group.order);
        Ok(chosen)
    }
}

impl Survey<'_> {
    /// Makes the runs that the group still lacks.
    fn complete(&self, group: &Group) -> Result<Record> {
        let options = self.options;
        let mut record = if options.fresh { Record::default() } else { self.cache.record(group)? };
        let (limit, count_limit) = (options.time_limit, options.count_time_limit);
        if self.is_due(&record.ring_run, limit) {
            let (step, ring) = self.ring(group)?;
            record = Record { ring_run: Some(step.or_longer(record.ring_run)), ring, ..Record::default() };
            self.keep(group, &record, "Cox ring", &record.ring_run)?;
        }
        let Some(ring_seconds) =
            record.ring_run.as_ref().filter(|step| step.is_done()).map(|step| step.seconds)
        else {
            return Ok(record);
        };
        if self.is_due(&record.decision_run, limit) && ring_seconds < limit {
            let (step, result) = self.models(group, &["--no-count"], limit - ring_seconds)?;
            record.crepant_resolution = result["crepant_resolution"].as_bool().filter(|_| step.is_done());
            record.decision_run = Some(Step { limit, ..step }.or_longer(record.decision_run));
            self.keep(group, &record, "resolution", &record.decision_run)?;
        }
        if record.is_decided() && !options.no_count && self.is_due(&record.count_run, count_limit) {
            let (step, result) = self.models(group, &[], count_limit)?;
            record.note_count(step, &result);
            self.keep(group, &record, "count", &record.count_run)?;
        }
        if options.verify && self.is_due(&record.ring_check, limit) {
            record.ring_check = Some(self.verify(&self.cache.ring(group), limit)?);
            self.keep(group, &record, "verify ring", &record.ring_check)?;
        }
        if options.verify_models
            && record.is_decided()
            && self.is_due(&record.models_check, limit + count_limit)
        {
            record.models_check = Some(self.verify(&self.cache.models(group), limit + count_limit)?);
            self.keep(group, &record, "verify models", &record.models_check)?;
        }
        Ok(record)
    }

    fn is_due(&self, step: &Option<Step>, limit: f64) -> bool {
        step.as_ref()
            .is_none_or(|step| step.is_worth_repeating(limit) || self.options.retry && !step.is_done())
    }

    fn keep(&self, group: &Group, record: &Record, what: &str, step: &Option<Step>) -> Result<()> {
        if let Some(step) = step {
            println!("{:12} {what:14} {} after {:.1} s", group.name, step.verdict, step.seconds);
        }
        self.cache.keep(group, record)?;
        page::write(self.page, self.cache)
    }

    fn job(&self, command: &str) -> Job {
        let Options { threads, memory_limit, .. } = self.options;
        let job = self.muvak.job(command).option("--threads", Some(threads));
        job.args(["--memory-limit", memory_limit, "--max-file-size", memory_limit])
    }

    fn step(&self, timing: program::Timing, limit: f64) -> Step {
        Step::new(timing, limit, &self.options.memory_limit)
    }

    fn ring(&self, group: &Group) -> Result<(Step, Option<Ring>)> {
        let (job, limit) = (self.job("cox").args([&group.name]), self.options.time_limit);
        let attempt = program::Attempt::new(&job, limit, |answer| answer.check_order(group.order))?;
        let step = self.step(attempt.timing(), limit);
        let answer = attempt.answer.as_ref().filter(|_| step.is_done());
        if answer.is_some() {
            workspace::write(&self.cache.ring(group), &attempt.run.stdout)?;
        }
        Ok((step, answer.map(Ring::of)))
    }

    /// The ring is trusted, since the run that saved it has proved it.
    fn models(&self, group: &Group, question: &[&str], limit: f64) -> Result<(Step, Value)> {
        let job = self.job("models").args([self.cache.ring(group)]).args(["--trust"]).args(question);
        let attempt = run::Attempt::new(&job, limit, reference(&group.fixture())?.as_ref())?;
        let step = self.step(attempt.timing(), limit);
        if step.is_done() {
            workspace::write(&self.cache.models(group), &attempt.run.stdout)?;
        }
        Ok((step, attempt.result))
    }

    fn verify(&self, result: &Path, limit: f64) -> Result<Step> {
        Ok(self.step(program::verification(&self.job("verify").args([result]), limit)?, limit))
    }
}
