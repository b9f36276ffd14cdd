//! The `muvak` program: input files, output formats and progress. The libraries do the mathematics.
//!
//! A command reads its [`input`], calls a library within a budget that [`watch`] guards, and hands a
//! report to [`output`].

mod arguments;
mod batch;
mod commands;
mod failure;
mod input;
mod log;
mod output;
mod watch;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::{Arguments, Command, Format, Options};
use commands::Task;
use failure::{Failure, Result};
use output::{Answer, Destination};

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Status {
    Complete = 0,
    No = 1,
    Refused = 2,
    Stopped = 3,
}

fn main() -> ExitCode {
    // The thread that does the work may outlive this function.
    let arguments = Box::leak(Box::new(Arguments::parse()));
    let status = run(arguments).unwrap_or_else(|failure| {
        log::hide_progress();
        log::say(&failure.render());
        if matches!(failure, Failure::Stopped(_)) { Status::Stopped } else { Status::Refused }
    });
    ExitCode::from(status as u8)
}

fn run(Arguments { command, options, batch_item }: &'static Arguments) -> Result<Status> {
    log::start(options.verbose, matches!(command, Command::Groebner(_)))?;
    if let Some(threads) = options.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global().map_err(Failure::new)?;
    }
    if let Command::Cox(cox) = command
        && let Some(folder) = batch::folder(cox, options)?
    {
        return match *batch_item {
            Some(index) => batch::run_item(cox, index, folder, options),
            None => batch::run(cox, folder),
        };
    }
    let task = match command {
        Command::Cox(cox) => cox as &dyn Task,
        Command::Group(group) => group,
        Command::Invariants(invariants) => invariants,
        Command::Basis(basis) => basis,
        Command::Subduce(subduce) => subduce,
        Command::Groebner(groebner) => groebner,
        Command::Verify(verify) => verify,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "muvak", &mut script);
            return Destination::new(options, None)?.write(&script).map(|()| Status::Complete);
        }
    };
    perform(task, options)
}

fn perform(task: &'static dyn Task, options: &'static Options) -> Result<Status> {
    if task.is_question() && !matches!(Format::chosen(options), Format::Text | Format::Json | Format::Latex) {
        return Err(Failure::new("this command answers yes or no, so its formats are text, json and latex"));
    }
    // A file that is resumed from is meant to be replaced, even if it is the input too.
    let destination =
        Destination::new(options, Some(task.input()).filter(|&input| task.resumed() != Some(input)))?;
    let answer = watch::enforce(move || task.run(options));
    log::hide_progress();
    destination.deliver(task.format(), &Answer::even_if_stopped(answer)?, task.resumed())
}
