//! Whose result a file in a folder of results is. Inputs with one stem share its name, and none may destroy another's.

use std::path::{Component, Path, PathBuf};

use muvak_io::{Error, Format, Reading, Report, Result, Saved, Source, write_atomically};

use crate::arguments::Size;
use crate::inputs::{self, modified};

const ADVICE: &str = "rename one of the inputs, choose another folder, or remove that result";

/// The way from a folder to a file, which stays the same from any working directory, and when both are moved.
pub(crate) fn path_from(folder: &Path, file: &Path) -> Option<String> {
    let (folder, file) = (folder.canonicalize().ok()?, file.canonicalize().ok()?);
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    Some(up.chain(file.components().skip(shared)).collect::<PathBuf>().to_string_lossy().into())
}

/// Refuses to replace the `old` result at `path`, which is for another group, unless it came from the same file.
pub(crate) fn check_replaceable(old: &Saved, path: &Path, input: &Path, reading: &Reading) -> Result<()> {
    let earlier = old.reading()?;
    // A result of version 0.1.0 does not name its input, which can have changed only if it is newer.
    let is_same_input =
        earlier.as_ref().map_or_else(|| modified(input) > modified(path), |earlier| earlier == reading);
    if reading.file.is_some() && is_same_input {
        return Ok(());
    }
    let owner = match earlier.unwrap_or_default() {
        Reading { file, name, .. }
            if file == reading.file && (file.is_some() || name.is_some() && name == reading.name) =>
        {
            "this input with another choice of doubling or transposing".into()
        }
        Reading { file: Some(file), .. } => format!("`{}`", path.with_file_name(file).display()),
        Reading { name: Some(name), .. } => format!("the group {name}"),
        _ => "another group".into(),
    };
    Err(Error::new(format!("`{}` is the result for {owner}, and is left as it is", path.display()))
        .advise(ADVICE))
}

/// Refuses to write `report` to `path` if another process has put the result for another input there, since it held
/// `before`. The report then gets a name of its own.
pub(crate) fn check_untouched(
    path: &Path,
    before: Option<&Source>,
    report: &Report,
    limit: Size,
) -> Result<()> {
    let Some(now) = inputs::read(path, limit).ok().filter(|now| Some(now.text()) != before.map(Source::text))
    else {
        return Ok(());
    };
    let own = Source::new("the result", &report.render(Format::Json));
    let reading = |source| Saved::open(source, report.kind()).and_then(|saved| saved.reading()).ok();
    if reading(&now) == reading(&own) {
        return Ok(());
    }
    let aside = path.with_extension(format!("{}.json", std::process::id()));
    write_atomically(&aside, own.text().as_bytes())?;
    let (path, aside) = (path.display(), aside.display());
    Err(Error::new(format!("another run has written `{path}` meanwhile, so this result is in `{aside}`"))
        .advise(ADVICE))
}
