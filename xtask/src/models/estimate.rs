//! The size and the cost of a count that is too long to run, from some of its shards.

use serde::Serialize;

use super::run::Attempt;
use crate::process::Job;
use crate::program::Verdict;
use crate::report::figure;
use crate::{Result, phases};

#[derive(Serialize)]
pub(super) struct Sample {
    shard: u64,
    pub(super) verdict: Verdict,
    models: u64,
    /// For the count, and for what each shard repeats before it.
    counting_seconds: f64,
    other_seconds: f64,
}

/// Spread evenly, and without the first shard, which also counts the top of the tree.
pub(super) fn samples(job: &Job, shards: u64, count: u64, time_limit: f64) -> Result<Vec<Sample>> {
    let sample = |k: u64| {
        let shard = 2 + (2 * k + 1) * (shards - 1) / (2 * count);
        let attempt = Attempt::new(
            &job.clone().args(["-v", "--shard", &format!("{shard}/{shards}")]),
            time_limit,
            None,
        )?;
        let phases = phases::read(&attempt.run.stderr);
        let counting_seconds =
            phases.iter().filter(|phase| phase.name == "count the models").map(|phase| phase.seconds).sum();
        let models = attempt.result["part"]["models"].as_u64().unwrap_or(0);
        Ok(Sample {
            shard,
            verdict: attempt.verdict,
            models,
            counting_seconds,
            other_seconds: attempt.run.usage.seconds - counting_seconds,
        })
    };
    (0..count).map(sample).collect()
}

pub(super) fn sentences(group: &str, samples: &[Sample], shards: u64) -> String {
    let mean = |figure: fn(&Sample) -> f64| samples.iter().map(figure).sum::<f64>() / samples.len() as f64;
    let each = samples.iter().map(|sample| {
        format!(
            "shard {} has {} models after {} s ({})",
            sample.shard,
            sample.models,
            figure(sample.counting_seconds),
            sample.verdict
        )
    });
    let about =
        if samples.iter().all(|sample| sample.verdict == Verdict::Done) { "about" } else { "more than" };
    format!(
        "{group} in {shards} shards: {}. In proportion, that is {about} {:.1e} models, in {about} {} hours. Those hours count the top \
         of the tree once for each shard, and leave out the {} s that each run takes before it counts.",
        each.collect::<Vec<_>>().join("; "),
        mean(|sample| sample.models as f64) * shards as f64,
        figure(mean(|sample| sample.counting_seconds) * shards as f64 / 3600.0),
        figure(mean(|sample| sample.other_seconds)),
    )
}
