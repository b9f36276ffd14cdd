//! The `muvak` program: arguments, progress, signals and batches.
//!
//! A command has `muvak_io` read its [`inputs`], calls a library within a budget that [`watch`] guards,
//! and sends the report of the answer to its [`destination`].

mod arguments;
mod batch;
mod commands;
mod destination;
mod inputs;
mod log;
mod status;
mod watch;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use muvak_io::{Error, Result};

use arguments::{Arguments, Command, Options};
use commands::{Answer, Task};
use destination::Destination;
use status::Status;

fn main() -> ExitCode {
    // The thread that does the work may outlive this function.
    let arguments = Box::leak(Box::new(Arguments::parse()));
    let status = run(arguments).unwrap_or_else(|error| {
        log::hide_progress();
        log::complain(&error);
        if error.stop().is_some() { Status::Stopped } else { Status::Refused }
    });
    ExitCode::from(status as u8)
}

fn run(Arguments { command, options, batch_item }: &'static Arguments) -> Result<Status> {
    log::start(options.verbose, matches!(command, Command::Groebner(_)))?;
    if let Some(threads) = options.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global().map_err(Error::new)?;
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
    if task.kind().is_question() && options.chosen_format().is_script() {
        return Err(Error::new("this command answers yes or no, so its formats are text, json and latex"));
    }
    // A file that is resumed from is meant to be replaced, even if it is the input too.
    let destination =
        Destination::new(options, Some(task.input()).filter(|&input| task.resumed() != Some(input)))?;
    let answer = watch::enforce(move || task.run(options));
    log::hide_progress();
    destination.deliver(&Answer::even_if_stopped(task.kind(), answer)?, task.resumed())
}
