//! Running a program under a time limit, and measuring it.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::supervisor::Usage;
use crate::{Result, workspace};

/// A command that runs in an empty folder of its own.
#[derive(Clone)]
pub(crate) struct Job {
    command: Vec<OsString>,
    environment: Vec<(&'static str, OsString)>,
    input: Option<String>,
    address_space: Option<u64>,
}

pub(crate) struct Run {
    pub(crate) usage: Usage,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Job {
    pub(crate) fn new(program: &Path) -> Self {
        Self { command: vec![program.into()], environment: Vec::new(), input: None, address_space: None }
    }

    pub(crate) fn args(mut self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.command.extend(arguments.into_iter().map(|argument| argument.as_ref().into()));
        self
    }

    /// Adds `name value`, if there is a value.
    pub(crate) fn option(self, name: &str, value: Option<impl ToString>) -> Self {
        self.args(value.into_iter().flat_map(|value| [name.into(), value.to_string()]))
    }

    pub(crate) fn env(mut self, name: &'static str, value: impl Into<OsString>) -> Self {
        self.environment.push((name, value.into()));
        self
    }

    /// Makes the last argument a file with this text.
    pub(crate) fn input(self, text: impl Into<String>) -> Self {
        Self { input: Some(text.into()), ..self }
    }

    pub(crate) fn address_space(self, bytes: u64) -> Self {
        Self { address_space: Some(bytes), ..self }
    }

    /// The output goes to files, so that no reader competes with the program for a core.
    pub(crate) fn run(&self, kill_after_seconds: f64) -> Result<Run> {
        let scratch = tempfile::tempdir()?;
        let [report, stdout, stderr] = ["usage", "stdout", "stderr"].map(|name| scratch.path().join(name));
        let folder = tempfile::tempdir_in(&scratch)?;
        let mut command = Command::new(std::env::current_exe()?);
        command.arg("supervise").arg(&report).arg(kill_after_seconds.to_string());
        command.args(self.address_space.map(|bytes| format!("--address-space={bytes}")));
        command.arg("--").args(&self.command);
        if let Some(text) = &self.input {
            workspace::write(&folder.path().join("input"), text)?;
            command.arg("input");
        }
        command.current_dir(&folder).env_remove("RUST_LOG").envs(self.environment.iter().cloned());
        command.stdin(Stdio::null()).stdout(File::create(&stdout)?).stderr(File::create(&stderr)?);
        let is_measured = command.status()?.success();
        let text = |path| std::fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let (stdout, stderr) = (text(&stdout)?, text(&stderr)?);
        if !is_measured {
            return Err(stderr.trim().trim_start_matches("error: ").into());
        }
        Ok(Run { usage: serde_json::from_str(&workspace::read(&report)?)?, stdout, stderr })
    }
}

impl Run {
    pub(crate) fn succeeded(&self) -> bool {
        self.usage.exit_status == Some(0)
    }

    /// How the program ended, with the line that most likely says why.
    pub(crate) fn complaint(&self) -> String {
        let end = match self.usage.exit_status {
            _ if self.usage.was_killed => "killed at the time limit".into(),
            Some(status) => format!("exit status {status}"),
            None => "ended by a signal".into(),
        };
        let lines = self.stderr.lines().chain(self.stdout.lines()).map(str::trim);
        let is_error = |line: &&str| line.starts_with('?') || line.to_lowercase().contains("error");
        let last = [&self.stderr, &self.stdout].into_iter().find_map(|text| text.trim().lines().next_back());
        match { lines }.find(is_error).or(last) {
            Some(line) => format!("{end}: {}", line.chars().take(200).collect::<String>()),
            None => end,
        }
    }
}

/// Reads a time limit from the command line.
pub(crate) fn parse_seconds(text: &str) -> std::result::Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds > 0.0);
    seconds.ok_or("expected a positive number of seconds")
}
