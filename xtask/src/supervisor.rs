//! A process that runs one other, and says what it used.
//!
//! The kernel keeps the exact peak memory of a process's children, but only as one maximum over all
//! of them. So each measured program gets a parent of its own: this program, called again.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use serde::{Deserialize, Serialize};

use crate::Result;

#[derive(Debug, Args)]
pub(crate) struct Options {
    /// Where to write the usage, as JSON.
    report: PathBuf,
    kill_after_seconds: f64,
    #[arg(long)]
    address_space: Option<u64>,
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize)]
pub(crate) struct Usage {
    /// By the wall clock.
    pub(crate) seconds: f64,
    /// In the program and in the kernel, on all threads.
    pub(crate) cpu_seconds: f64,
    /// The largest resident set.
    pub(crate) peak_bytes: u64,
    /// `None` if a signal ended the program.
    pub(crate) exit_status: Option<i32>,
    pub(crate) was_killed: bool,
}

#[cfg(not(unix))]
pub(crate) fn run(_: &Options) -> Result<()> {
    Err("measuring a program needs a Unix system".into())
}

#[cfg(unix)]
pub(crate) fn run(options: &Options) -> Result<()> {
    use std::os::unix::process::CommandExt;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::sync::{Arc, mpsc};
    use std::time::{Duration, Instant};

    use nix::sys::resource::{Resource, UsageWho, getrusage, setrlimit};
    use nix::sys::signal::{Signal, killpg};
    use nix::sys::time::TimeValLike;
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    // Peers start programs of their own, which must end with them. So the child leads a process group,
    // and since the terminal's signals do not reach that group, they are passed on from here.
    let is_interrupted = Arc::new(AtomicBool::new(false));
    for signal in [SIGHUP, SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, is_interrupted.clone())?;
    }
    if let Some(bytes) = options.address_space {
        // This only shields the machine, and not every system allows it.
        setrlimit(Resource::RLIMIT_AS, bytes as _, bytes as _).ok();
    }
    let mut command = std::process::Command::new(&options.command[0]);
    command.args(&options.command[1..]).process_group(0);

    let start = Instant::now();
    let mut child = command.spawn().map_err(|error| format!("{}: {error}", options.command[0].display()))?;
    let group = nix::unistd::Pid::from_raw(child.id().try_into()?);
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send((child.wait(), start.elapsed())));
    let mut was_killed = false;
    let (status, elapsed) = loop {
        if let Ok(end) = receiver.recv_timeout(Duration::from_millis(100)) {
            break end;
        }
        if is_interrupted.load(Ordering::Relaxed)
            || start.elapsed().as_secs_f64() > options.kill_after_seconds
        {
            was_killed |= killpg(group, Signal::SIGKILL).is_ok();
        }
    };

    let used = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    let usage = Usage {
        seconds: elapsed.as_secs_f64(),
        cpu_seconds: (used.user_time() + used.system_time()).num_microseconds() as f64 / 1e6,
        peak_bytes: u64::try_from(used.max_rss())? * if cfg!(target_vendor = "apple") { 1 } else { 1024 },
        exit_status: status?.code(),
        was_killed,
    };
    crate::workspace::write(&options.report, serde_json::to_string(&usage)?)
}
