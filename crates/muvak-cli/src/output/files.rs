//! Where a result goes.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::Answer;
use crate::arguments::{Format, Options};
use crate::failure::{Failure, Result};
use crate::{Status, log};

/// A file or standard output, and the format to write there.
pub(crate) struct Destination {
    file: Option<PathBuf>,
    format: Format,
}

impl Format {
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Text => "txt",
            Self::Json => "json",
            Self::Singular => "sing",
            Self::Macaulay2 => "m2",
            Self::Oscar => "jl",
            Self::Sage => "sage",
            Self::Magma => "magma",
            Self::Latex => "tex",
        }
    }

    /// The format that was asked for, by name or by the ending of the output file.
    pub(crate) fn chosen(options: &Options) -> Self {
        let ending = options.output.as_deref().and_then(Path::extension).unwrap_or_default();
        let implied =
            Self::value_variants().iter().find(|format| ending.eq_ignore_ascii_case(format.extension()));
        options.format.or(implied.copied()).unwrap_or(Self::Text)
    }
}

impl Destination {
    /// Fails now if the file cannot be written, rather than after hours of work.
    pub(crate) fn new(options: &Options, input: Option<&Path>) -> Result<Self> {
        let file = options.output.clone().filter(|path| path != Path::new("-"));
        if let Some(path) = file.as_ref().filter(|path| !is_stream(path)) {
            let target = resolve(path);
            input.map_or(Ok(()), |input| check_not_the_input(path, input))?;
            let probe = if target.is_dir() {
                Err(io::ErrorKind::IsADirectory.into())
            } else {
                File::create(draft(&target))
            };
            probe
                .map(drop)
                .and_then(|()| fs::remove_file(draft(&target)))
                .map_err(|error| cannot_write(path, &error))?;
        }
        Ok(Self { file, format: Format::chosen(options) })
    }

    /// Writes the answer, and warns if it is partial and the user may not see that.
    pub(crate) fn deliver(&self, name: &str, answer: &Answer, resumed: Option<&Path>) -> Result<Status> {
        if answer.is_setback()
            && self.file.as_ref().zip(resumed).is_some_and(|(file, old)| is_same_file(old, file))
        {
            log::say(&format!("Nothing new: {}. The earlier result stays.", answer.outcome()));
            return Ok(answer.status());
        }
        self.write(answer.render(name, self.format).as_bytes())?;
        if let Some(shortfall) =
            answer.shortfall.filter(|_| self.file.is_some() || self.format != Format::Text)
        {
            log::say(&shortfall.sentence());
        }
        Ok(answer.status())
    }

    pub(crate) fn write(&self, bytes: &[u8]) -> Result<()> {
        match &self.file {
            Some(path) => write_atomically(path, bytes),
            None => print(bytes),
        }
    }
}

pub(crate) fn check_not_the_input(path: &Path, input: &Path) -> Result<()> {
    if is_same_file(input, path) {
        return Err(Failure::new(format!("the result would overwrite the input `{}`", path.display())));
    }
    Ok(())
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    first.canonicalize().is_ok_and(|first| first == resolve(second))
}

/// A reader that has seen enough, such as `head`, is no fault.
pub(crate) fn print(bytes: &[u8]) -> Result<()> {
    let mut output = io::stdout().lock();
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Whenever the program dies, `path` holds either what it held before or all of `bytes`.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let replace = |target: &Path| {
        let mut file = File::create(draft(target))?;
        let written = file.write_all(bytes).and_then(|()| file.sync_data());
        drop(file);
        written
            .and_then(|()| fs::rename(draft(target), target))
            .inspect_err(|_| drop(fs::remove_file(draft(target))))
    };
    let written = if is_stream(path) { fs::write(path, bytes) } else { replace(&resolve(path)) };
    written.map_err(|error| cannot_write(path, &error))
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::new(format!("cannot write `{}`: {error}", path.display()))
}

/// Devices and pipes must be written to, not replaced.
fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

/// Follows links, so that they survive.
fn resolve(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

/// The name is always the same, so that the next run takes over what a killed one left.
fn draft(path: &Path) -> PathBuf {
    let mut name = OsString::from(".");
    name.extend([path.file_name().unwrap_or_default(), ".part".as_ref()]);
    path.with_file_name(name)
}
