//! The part of the page that the task writes: a table for each family, and what is out of reach.

use std::path::Path;

use super::LARGEST_ORDER;
use super::families::{self, FAMILIES, Family, Group};
use super::record::{Cache, Record, Step, is_done};
use crate::program::Verdict;
use crate::report::{self, cell, figure, grouped, megabytes, or_blank};
use crate::{Result, workspace};

const MARK: &str = "<!-- `cargo xtask open-groups` writes the rest of this page. -->\n";

pub(super) fn write(page: &Path, cache: &Cache) -> Result<()> {
    let old = workspace::read(page)?;
    let (introduction, _) =
        old.split_once(MARK).ok_or(format!("{} lacks the line {MARK}", page.display()))?;
    let mut rows: [Vec<(Group, Record)>; FAMILIES.len()] = Default::default();
    for group in families::groups(LARGEST_ORDER) {
        let record = cache.record(&group)?;
        rows[group.family].push((group, record));
    }
    let sections: Vec<String> =
        FAMILIES.iter().zip(&rows).map(|(family, rows)| section(family, rows)).collect();
    workspace::write(page, format!("{introduction}{MARK}\n{}\n", sections.join("\n\n")))
}

fn section(family: &Family, rows: &[(Group, Record)]) -> String {
    let last_tried = rows.iter().rposition(|(_, record)| record.ring_run.is_some());
    let (shown, later) =
        rows.split_at(if family.is_series() { last_tried.map_or(0, |last| last + 1) } else { rows.len() });
    let with_ring = shown.iter().filter(|(_, record)| record.ring.is_some());
    let table = report::table(&with_ring.map(|(group, record)| cells(group, record)).collect::<Vec<_>>());

    let mut notes: Vec<String> = Vec::new();
    for (group, record) in shown {
        let name = format!("`{}`, of order {}", group.name, grouped(group.order));
        notes.extend(shortfalls(record).into_iter().map(|shortfall| format!("- {name}: {shortfall}")));
    }
    notes.extend(
        later.first().map(|(next, _)| format!("- `{}` and the later groups were not tried.", next.name)),
    );
    let notes = (!notes.is_empty()).then(|| notes.join("\n"));
    [Some(format!("## {}", family.title)), table, notes]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join("\n\n")
}

fn cells(group: &Group, record: &Record) -> Vec<(String, String)> {
    let (ring, is_counted) = (record.ring.as_ref(), is_done(&record.count_run));
    let models =
        record.models.map(|count| format!("{}{}", if is_counted { "" } else { "≥ " }, grouped(count)));
    let runs = [&record.ring_run, &record.decision_run].into_iter().flatten().filter(|step| step.is_done());
    let command = match (record.is_decided(), is_counted) {
        (true, true) => format!("`muvak models '{}'`", group.name),
        (true, false) => format!("`muvak models '{}' --no-count`", group.name),
        (false, _) => format!("`muvak cox '{}'`", group.name),
    };
    let verified = match (is_done(&record.ring_check), is_done(&record.models_check)) {
        (true, true) => "both",
        (true, false) => "ring",
        (false, true) => "models",
        (false, false) => "",
    };
    vec![
        cell("Command", command),
        cell("Order", grouped(group.order)),
        cell("Divisors", or_blank(ring.map(|ring| ring.valuations))),
        cell("Generators", or_blank(ring.map(|ring| grouped(ring.generators as u64)))),
        cell("Relations", or_blank(ring.map(|ring| grouped(ring.relations as u64)))),
        cell("Minimal models", or_blank(models)),
        cell(
            "Crepant resolution",
            match record.crepant_resolution {
                Some(exists) => ["no", "yes"][usize::from(exists)],
                None if group.name.starts_with("SL3") => "yes, by the theorem",
                None => "open",
            },
        ),
        cell("Seconds", figure(runs.clone().map(|step| step.seconds).sum())),
        cell("Peak, MB", or_blank(runs.map(|step| step.peak_bytes).max().map(megabytes))),
        cell("Verified", verified),
    ]
}

/// A sentence for each thing that the row lacks or assumes.
fn shortfalls(record: &Record) -> Vec<String> {
    let steps = [
        ("the Cox ring", &record.ring_run),
        ("`models --no-count`", &record.decision_run),
        ("the count", &record.count_run),
    ];
    let first_lacking = steps.into_iter().find(|(_, step)| !is_done(step));
    let checks = [("verifying the ring", &record.ring_check), ("verifying the models", &record.models_check)];
    let unfinished_checks = checks.into_iter().filter(|(_, step)| step.is_some() && !is_done(step));
    let lacking = first_lacking
        .into_iter()
        .chain(unfinished_checks)
        .map(|(what, step)| format!("{what} {}.", ending(step)));
    let assumed =
        record.ring.iter().flat_map(|ring| &ring.assumes).map(|text| format!("the result assumes: {text}"));
    lacking.chain(assumed).collect()
}

fn ending(step: &Option<Step>) -> String {
    let Some(step) = step else { return "was not tried".into() };
    match &step.verdict {
        Verdict::OutOfTime => format!("is out of reach in {} s", step.limit),
        Verdict::Stopped(reason) if reason == "memory-limit" => {
            format!("is out of reach in {} of memory", step.memory_limit)
        }
        verdict => format!("ended as {verdict}"),
    }
}

#[cfg(test)]
mod tests {
    use super::super::record::Ring;
    use super::super::record::tests::step;
    use super::*;

    #[test]
    fn a_series_shows_what_was_found_and_the_limits_that_stopped_it() {
        let done = || Some(step(Verdict::Done, 600.0));
        let uncounted = Record {
            ring_run: done(),
            ring: Some(Ring { valuations: 4, generators: 30, relations: 1234, assumes: Vec::new() }),
            decision_run: done(),
            crepant_resolution: Some(false),
            count_run: Some(step(Verdict::OutOfTime, 20.0)),
            models: Some(7000),
            ..Record::default()
        };
        let late = Record { ring_run: Some(step(Verdict::OutOfTime, 90.0)), ..Record::default() };
        let groups = families::groups(600).into_iter().filter(|group| group.family == 1);
        let rows: Vec<_> = groups.zip([uncounted, late, Record::default(), Record::default()]).collect();
        let text = section(&FAMILIES[1], &rows);
        let lines: Vec<String> =
            text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
        assert_eq!(
            lines[4..],
            [
                "| `muvak models 'E(mu6T)' --no-count` | 144 | 4 | 30 | 1,234 | ≥ 7,000 | no | 4.00 | 0 | |",
                "",
                "- `E(mu6T)`, of order 144: the count is out of reach in 20 s.",
                "- `E(mu12T)`, of order 288: the Cox ring is out of reach in 90 s.",
                "- `E(mu18T)` and the later groups were not tried.",
            ]
        );
    }
}
