//! The log and the progress line, both made from the libraries' spans and events.

use std::fmt::{Debug, Write as _};
use std::io::{IsTerminal, Write as _};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use muvak_io::{Error, Result};
use tracing::field::{Field, Visit};
use tracing::level_filters::LevelFilter;
use tracing::span::{Attributes, Id};
use tracing::{Event, Level, Metadata, Subscriber};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};
use tracing_subscriber::registry::LookupSpan;

/// Work that ends sooner shows no progress.
const PATIENCE: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);

/// There is one terminal, so there is one of these.
static PROGRESS: Mutex<Progress> =
    Mutex::new(Progress { phases: Vec::new(), news: String::new(), line: None, is_over: false });

struct Progress {
    /// The open spans, oldest first.
    phases: Vec<(Id, &'static str)>,
    /// The last event.
    news: String,
    line: Option<ProgressBar>,
    is_over: bool,
}

struct Journal {
    logged: Targets,
    shows_progress: bool,
}

/// What a span carries until it closes.
struct Opened(Instant);

/// The message and then the other fields, as `name=value`.
#[derive(Default)]
struct Fields {
    message: String,
    others: String,
}

/// Logs as `-v` or else `RUST_LOG` asks, and shows progress if standard error is a terminal.
///
/// At `-vv`, the steps of Gröbner bases would drown those of the algorithm that asked for them, so they
/// show only if such a basis is the goal.
pub(crate) fn start(verbosity: u8, wants_groebner_basis: bool) -> Result<()> {
    let level = |level| Targets::new().with_default(level);
    let logged = match (verbosity, std::env::var("RUST_LOG")) {
        (0, Ok(filter)) if !filter.trim().is_empty() => {
            filter.parse().map_err(|error| Error::new(format!("cannot read RUST_LOG: {error}")))?
        }
        (0, _) => level(LevelFilter::WARN),
        (1, _) => level(LevelFilter::INFO),
        (2, _) if wants_groebner_basis => level(LevelFilter::DEBUG),
        (2, _) => level(LevelFilter::DEBUG)
            .with_targets([("muvak_bases", Level::TRACE), ("muvak_groebner", Level::INFO)]),
        _ => level(LevelFilter::TRACE),
    };
    let shows_progress = std::io::stderr().is_terminal();
    let mut filter = logged.clone();
    if shows_progress {
        let raised = logged.iter().map(|(target, level)| (target, level.max(LevelFilter::INFO)));
        filter = level(logged.default_level().unwrap_or(LevelFilter::OFF).max(LevelFilter::INFO))
            .with_targets(raised);
        thread::spawn(show_progress);
    }
    let subscriber = tracing_subscriber::registry().with(Journal { logged, shows_progress }).with(filter);
    tracing::subscriber::set_global_default(subscriber).map_err(Error::new)
}

/// Clears the progress line for good, before a result or an error is printed.
pub(crate) fn hide_progress() {
    let mut progress = progress();
    progress.is_over = true;
    if let Some(line) = progress.line.take() {
        line.finish_and_clear();
    }
}

/// Writes a line to standard error, above the progress line. Nobody can be told if that fails.
pub(crate) fn say(text: &str) {
    let write = || drop(std::io::stderr().write_all(format!("{text}\n").as_bytes()));
    match &progress().line {
        Some(line) => line.suspend(write),
        None => write(),
    }
}

/// Shows an error, in colour on a terminal.
pub(crate) fn complain(error: &Error) {
    let is_coloured = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    say(&if is_coloured { error.in_colour() } else { error.to_string() });
}

fn progress() -> MutexGuard<'static, Progress> {
    PROGRESS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn show_progress() {
    thread::sleep(PATIENCE);
    let style =
        ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}").expect("the template is valid");
    while progress().draw(&style) {
        thread::sleep(REFRESH);
    }
}

impl Progress {
    /// Whether to draw again.
    fn draw(&mut self, style: &ProgressStyle) -> bool {
        // With no phase open, the program may be waiting for someone to type.
        if !self.is_over && (self.line.is_some() || !self.phases.is_empty()) {
            let mut names: Vec<&str> = self.phases.iter().map(|&(_, name)| name).collect();
            names.dedup();
            let news = if self.news.is_empty() { String::new() } else { format!("  (last: {})", self.news) };
            let new_line = || ProgressBar::new_spinner().with_style(style.clone()).with_elapsed(PATIENCE);
            let line = self.line.get_or_insert_with(new_line);
            line.set_message(names.join(" > ") + &news);
            line.tick();
        }
        !self.is_over
    }
}

impl Journal {
    fn logs(&self, metadata: &Metadata) -> bool {
        self.logged.would_enable(metadata.target(), metadata.level())
    }

    fn shows(&self, metadata: &Metadata) -> bool {
        self.shows_progress && *metadata.level() <= Level::INFO
    }
}

impl<S: Subscriber + for<'a> LookupSpan<'a>> Layer<S> for Journal {
    fn on_new_span(&self, attributes: &Attributes, id: &Id, context: Context<S>) {
        let (metadata, Some(span)) = (attributes.metadata(), context.span(id)) else { return };
        if self.shows(metadata) {
            progress().phases.push((id.clone(), metadata.name()));
        }
        if self.logs(metadata) {
            let mut fields = Fields { message: metadata.name().into(), ..Fields::default() };
            attributes.record(&mut fields);
            say(&indented(span.scope().count() - 1, &fields.into_line()));
            span.extensions_mut().insert(Opened(Instant::now()));
        }
    }

    fn on_event(&self, event: &Event, context: Context<S>) {
        let mut fields = Fields::default();
        event.record(&mut fields);
        let line = fields.into_line();
        if self.logs(event.metadata()) {
            say(&indented(context.event_scope(event).map_or(0, Iterator::count), &line));
        }
        if self.shows(event.metadata()) {
            progress().news = line;
        }
    }

    fn on_close(&self, id: Id, context: Context<S>) {
        progress().phases.retain(|(open, _)| *open != id);
        let Some(span) = context.span(&id) else { return };
        if let Some(Opened(start)) = span.extensions().get() {
            let line = format!("{} took {:.3} s", span.name(), start.elapsed().as_secs_f64());
            say(&indented(span.scope().count() - 1, &line));
        }
    }
}

fn indented(depth: usize, line: &str) -> String {
    "  ".repeat(depth) + line
}

impl Fields {
    fn into_line(self) -> String {
        (self.message + &self.others).trim_start().into()
    }
}

impl Visit for Fields {
    fn record_str(&mut self, field: &Field, value: &str) {
        self.record_debug(field, &format_args!("{value}"));
    }

    fn record_debug(&mut self, field: &Field, value: &dyn Debug) {
        let written = match field.name() {
            "message" => write!(self.message, "{value:?}"),
            name => write!(self.others, "  {name}={value:?}"),
        };
        written.expect("a string takes any text");
    }
}
