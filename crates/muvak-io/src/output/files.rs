//! Files that appear whole or not at all.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// Tries whether [`write_atomically`] would work, so that a caller can fail now and not after hours of work.
///
/// # Errors
/// If `path` is a folder, or no file can be made beside it.
pub fn check_writable(path: &Path) -> Result<()> {
    if is_stream(path) {
        return Ok(());
    }
    let target = resolve(path);
    let probe =
        if target.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::create(draft(&target)) };
    probe.map(drop).and_then(|()| fs::remove_file(draft(&target))).map_err(|error| cannot_write(path, &error))
}

/// Writes a file. Whenever the process dies, `path` holds either what it held before or all of `bytes`.
///
/// # Errors
/// If the file cannot be written.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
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

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::new(format!("cannot write `{}`: {error}", path.display()))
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
