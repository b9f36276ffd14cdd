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

use arguments::{Arguments, Command};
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
    let status = run(&Arguments::parse()).unwrap_or_else(|failure| {
        log::hide_progress();
        log::say(&failure.render());
        if matches!(failure, Failure::Stopped(_)) { Status::Stopped } else { Status::Refused }
    });
    ExitCode::from(status as u8)
}

fn run(Arguments { command, options, batch_item }: &Arguments) -> Result<Status> {
    log::start(options.verbose)?;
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
    commands::check_format(command, options)?;
    let destination = Destination::new(options, &commands::inputs(command))?;
    let (format, answer) = match command {
        Command::Cox(cox) => (commands::cox::FORMAT, commands::cox::run(cox, options)),
        Command::Group(group) => (commands::group::FORMAT, commands::group::run(group, options)),
        Command::Invariants(ring) => (commands::invariants::FORMAT, commands::invariants::run(ring, options)),
        Command::Groebner(ideal) => (commands::groebner::FORMAT, commands::groebner::run(ideal, options)),
        Command::Verify(result) => (commands::verify::FORMAT, commands::verify::run(result, options)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "muvak", &mut script);
            return destination.write(&script).map(|()| Status::Complete);
        }
    };
    log::hide_progress();
    destination.deliver(format, &Answer::even_if_stopped(answer)?, commands::resumed(command))
}
