//! `muvak cox` or `muvak models` for many groups, with one result for each in a folder.
//!
//! Each group gets a process of its own, so that its memory is measured alone and given back, and so
//! that nothing that befalls it ends the batch. The process is this program, with the same arguments
//! and `--batch-item`. It prints its row of the summary, stops as at Ctrl-C when a byte arrives on
//! its standard input, and exits when that closes, which means that the batch was killed.

use std::collections::HashMap;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use muvak_budget::{Budget, Stop};
use muvak_io::{Error, Format, Result, Saved, Source, write_atomically};

use crate::arguments::Options;
use crate::commands::{Answer, Batched};
use crate::destination::{check_not_the_input, print};
use crate::inputs::{self, GroupInput, modified, short_name};
use crate::keeper::Keeper;
use crate::status::Status;
use crate::{log, owner, watch};

const INTERVAL: Duration = Duration::from_millis(20);

/// How one group ended.
struct Row {
    status: Status,
    /// Those that [`Batched::summary`] names.
    counts: [Option<u64>; 4],
    outcome: String,
}

/// The output folder, if this is a batch.
pub(crate) fn folder<'a>(arguments: &dyn Batched, options: &'a Options) -> Result<Option<&'a Path>> {
    let is_many = arguments.inputs().len() > 1;
    let is_folder =
        |path: &&Path| is_many || path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
    match options.output.as_deref().filter(|&path| path != Path::new("-")).filter(is_folder) {
        None if is_many => Err(Error::new("several groups need a folder for their results")
            .advise("add `-o FOLDER`; or, if this was one name with spaces in it, put it in quotes")),
        Some(_) if arguments.resumed().is_some() => Err(Error::new(
            "`--resume` is not needed with a folder: each group goes on from its result there",
        )),
        folder => Ok(folder),
    }
}

pub(crate) fn run(arguments: &dyn Batched, folder: &Path) -> Result<Status> {
    let (names, budget) = (names(arguments.inputs())?, Budget::unlimited());
    fs::create_dir_all(folder)
        .map_err(|error| Error::new(format!("cannot make the folder `{}`: {error}", folder.display())))?;
    watch::watch_signals(budget.clone())?;
    let (mut statuses, mut rows) = (Vec::new(), Vec::new());
    for (index, name) in names.iter().enumerate() {
        let start = Instant::now();
        let row = match budget.check() {
            Ok(()) => supervise(index, &budget)
                .unwrap_or_else(|error| Row::bare(Status::Refused, format!("failed: {error}"))),
            Err(_) => Row::bare(Status::Stopped, "not started".into()),
        };
        log::say(&format!("[{}/{}] {name}: {}", index + 1, names.len(), row.outcome));
        let counts = row.printed_counts();
        let last = [format!("{:.2}", start.elapsed().as_secs_f64()), row.outcome];
        rows.push([name.clone()].into_iter().chain(counts).chain(last).collect());
        statuses.push(row.status);
    }
    let (title, counts) = arguments.summary();
    let columns = [&["result"], &counts[..], &["seconds", "outcome"]].concat();
    print(muvak_io::text_table(title, "Groups", &columns, rows).as_bytes())?;
    Ok([Status::Refused, Status::Stopped]
        .into_iter()
        .find(|worst| statuses.contains(worst))
        .unwrap_or(Status::Complete))
}

/// The name of each result. They differ in more than letter case, which some file systems ignore.
fn names(inputs: &[PathBuf]) -> Result<Vec<String>> {
    let mut owners = HashMap::new();
    let name = |input| {
        let name = name(input)?;
        match owners.insert(name.to_lowercase(), input) {
            Some(other) if other != input => {
                let (first, second) = (other.display(), input.display());
                Err(Error::new(format!("`{first}` and `{second}` would share the result `{name}.json`")))
            }
            _ => Ok(name),
        }
    };
    inputs.iter().map(PathBuf::as_path).map(name).collect()
}

fn name(input: &Path) -> Result<String> {
    short_name(input).ok_or_else(|| {
        Error::new(format!("`{}` gives its result no name", input.display()))
            .advise("with an output folder, each GROUP is a name or a file")
    })
}

/// Runs the process for one input, and passes an interruption on to it.
fn supervise(index: usize, budget: &Budget) -> io::Result<Row> {
    let mut command = Command::new(env::current_exe()?);
    command.arg(format!("--batch-item={index}")).args(env::args_os().skip(1));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut leash, (sender, receiver)) = (child.stdin.take().expect("it is piped"), mpsc::channel());
    thread::spawn(move || sender.send(child.wait_with_output()));
    let output = loop {
        match receiver.recv_timeout(INTERVAL) {
            Ok(output) => break output?,
            // The process may have ended just now, and then needs no telling.
            Err(RecvTimeoutError::Timeout) if budget.check().is_err() => drop(leash.write_all(b"!")),
            Err(RecvTimeoutError::Timeout) => {}
            Err(error) => return Err(io::Error::other(error)),
        }
    };
    let status =
        [Status::Complete, Status::Stopped].into_iter().find(|&s| Some(s as i32) == output.status.code());
    match Row::decode(status.unwrap_or(Status::Refused), &String::from_utf8_lossy(&output.stdout)) {
        Some(row) => Ok(row),
        None if budget.check().is_err() => Ok(Row::bare(Status::Stopped, Stop::Interrupted.to_string())),
        None => Err(io::Error::other(format!("its process ended with {}", output.status))),
    }
}

/// The process for one input.
pub(crate) fn run_item(
    arguments: &'static dyn Batched,
    index: usize,
    folder: &'static Path,
    options: &'static Options,
) -> Result<Status> {
    let input = arguments.inputs().get(index).ok_or_else(|| Error::new("there is no such input"))?;
    let budget = watch::start(options)?;
    let shared = budget.clone();
    thread::spawn(move || {
        while io::stdin().read_exact(&mut [0]).is_ok() {
            shared.interrupt(Stop::Interrupted);
        }
        std::process::exit(Status::Stopped as i32);
    });
    let row = watch::enforce(move || Item { input, folder, arguments, options }.run(&budget));
    log::hide_progress();
    let row = row.unwrap_or_else(|error| match error.stop() {
        Some(stop) => Row::bare(Status::Stopped, stop.to_string()),
        None => {
            log::complain(&error);
            Row::bare(Status::Refused, format!("failed: {}", error.message()))
        }
    });
    print(row.encode().as_bytes())?;
    Ok(row.status)
}

struct Item<'a> {
    input: &'a Path,
    folder: &'a Path,
    arguments: &'a dyn Batched,
    options: &'a Options,
}

impl Item<'_> {
    fn path(&self, format: Format) -> Result<PathBuf> {
        Ok(self.folder.join(format!("{}.{}", name(self.input)?, format.extension())))
    }

    fn run(&self, budget: &Budget) -> Result<Row> {
        let (limit, kind) = (self.options.max_file_size, self.arguments.kind());
        let (json, format) = (self.path(Format::Json)?, self.options.format.unwrap_or(Format::Json));
        let input = GroupInput::open(self.input, limit)?;
        let (job, mut reading) = self.arguments.open(&input, &[format, Format::Json], budget)?;
        if let GroupInput::Text(_) = input {
            reading.file = owner::path_from(self.folder, self.input);
        }
        let source = json.exists().then(|| inputs::read(&json, limit)).transpose()?;
        let mut saved =
            source.as_ref().map(|source| Saved::open(source, kind)).transpose().map_err(in_the_way)?;
        if let Some(old) = &saved {
            if old.is_empty() {
                saved = None;
            } else if !job.owns(old, budget)? {
                owner::check_replaceable(old, &json, self.input, &reading)?;
                saved = None;
            } else if old.is_complete()? && job.is_done_by(old) && is_up_to_date(&self.path(format)?, &json) {
                return Ok(self.row(old, Status::Complete, "already complete".into()));
            }
        }
        let keeper = Keeper::new(json.clone());
        let is_spared = saved.as_ref().map_or(Ok(false), |old| job.spares(old))?;
        let answer = job.run(saved.as_ref(), keeper.start(&reading), budget);
        let answer = Answer::even_if_stopped(kind, answer)?.with_reading(reading);
        if keeper.finish(answer.report.stop().filter(|_| answer.is_setback))?.is_some() {
            let kept = Saved::open(&inputs::read(&json, limit)?, kind)?;
            return Ok(self.row(&kept, Status::Stopped, answer.outcome()));
        }
        owner::check_untouched(&json, source.as_ref(), &answer.report, limit)?;
        match &saved {
            Some(old) if answer.is_setback => {
                Ok(self.row(old, Status::Stopped, format!("{}; the earlier result stays", answer.outcome())))
            }
            Some(old) if is_spared && format == Format::Json => {
                Ok(self.row(old, Status::Complete, "already complete".into()))
            }
            Some(old) if is_spared => {
                self.export(&answer, format)?;
                Ok(self.row(old, Status::of(&answer.report), answer.outcome()))
            }
            _ => self.save(&answer, format),
        }
    }

    fn save(&self, answer: &Answer, format: Format) -> Result<Row> {
        let (source, status) =
            (Source::new("the result", &answer.report.render(Format::Json)), Status::of(&answer.report));
        write_atomically(&self.path(Format::Json)?, source.text().as_bytes())?;
        if format != Format::Json {
            self.export(answer, format)?;
        }
        Ok(self.row(&Saved::open(&source, self.arguments.kind())?, status, answer.outcome()))
    }

    fn export(&self, answer: &Answer, format: Format) -> Result<()> {
        let path = self.path(format)?;
        check_not_the_input(&path, self.input)?;
        if answer.report.stop().is_none() {
            write_atomically(&path, answer.report.render(format).as_bytes())?;
        } else if path.is_file() {
            // It belongs to the result that was just replaced.
            fs::remove_file(&path)
                .map_err(|error| Error::new(format!("cannot remove `{}`: {error}", path.display())))?;
        }
        Ok(())
    }

    fn row(&self, result: &Saved, status: Status, outcome: String) -> Row {
        Row { status, counts: self.arguments.counts(result), outcome }
    }
}

/// The file in another format is written after the JSON result, so one that is older belongs to another.
fn is_up_to_date(file: &Path, json: &Path) -> bool {
    modified(file).is_some() && modified(file) >= modified(json)
}

fn in_the_way(error: Error) -> Error {
    error.advise("this file has the name of a result, and is left as it is: move it away")
}

impl Row {
    fn printed_counts(&self) -> [String; 4] {
        self.counts.map(|count| count.map_or("-".into(), |count| count.to_string()))
    }

    /// The counts and the outcome, between tabs. The status travels as that of the process.
    fn encode(&self) -> String {
        format!("{}\t{}", self.printed_counts().join("\t"), self.outcome)
    }

    fn decode(status: Status, text: &str) -> Option<Self> {
        let mut parts = text.splitn(5, '\t');
        let counts = [(); 4].map(|()| parts.next()?.parse().ok());
        Some(Self { status, counts, outcome: parts.next()?.into() })
    }

    fn bare(status: Status, outcome: String) -> Self {
        Self { status, counts: [None; 4], outcome }
    }
}
