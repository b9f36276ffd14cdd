//! Running the program.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_muvak");
/// A group whose Cox ring is far out of reach, for the tests that stop a computation.
pub(crate) const ENDLESS: &str = "G(6,1,4)";

#[derive(Debug, PartialEq)]
pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub(crate) fn fixture(name: &str) -> String {
    root().join("fixtures").join(name).display().to_string()
}

pub(crate) fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

/// The program, with all three streams piped.
pub(crate) fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(PROGRAM);
    command
        .args(arguments)
        .env_remove("RUST_LOG")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

pub(crate) fn muvak(arguments: &[&str]) -> Run {
    finish(&mut command(arguments), b"")
}

pub(crate) fn muvak_in(folder: impl AsRef<Path>, arguments: &[&str]) -> Run {
    finish(command(arguments).current_dir(folder), b"")
}

/// A run with this on standard input.
pub(crate) fn piped(input: impl AsRef<[u8]>, arguments: &[&str]) -> Run {
    finish(&mut command(arguments), input.as_ref())
}

pub(crate) fn finish(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    // A program that refuses its input need not read all of it.
    drop(child.stdin.take().unwrap().write_all(input));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// The JSON of a run that must be complete.
#[track_caller]
pub(crate) fn json(arguments: &[&str]) -> Value {
    muvak(&[arguments, &["--format", "json"]].concat()).json(0)
}

/// One key of each table in a list.
pub(crate) fn column(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

pub(crate) fn length(list: &Value) -> usize {
    list.as_array().unwrap().len()
}

impl Run {
    #[track_caller]
    pub(crate) fn json(&self, status: i32) -> Value {
        serde_json::from_str(self.ended(status)).unwrap()
    }

    /// Standard output.
    #[track_caller]
    pub(crate) fn ended(&self, status: i32) -> &str {
        assert_eq!(self.status, status, "{self:#?}");
        &self.stdout
    }

    /// Checks the exit status 2, and that the message has all these parts.
    #[track_caller]
    pub(crate) fn refused(&self, parts: &[&str]) {
        assert_eq!(self.ended(2), "");
        for part in parts {
            assert!(self.stderr.contains(part), "`{part}` is not in:\n{}", self.stderr);
        }
    }
}
