//! Writing files so that a crash or a full disk never leaves half of one.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::system;

const OPEN_ELSEWHERE: &str = "is open in another program, such as Excel";

/// Replaces `path` with `bytes` in one step, making its folder if need be. If another program holds it
/// open, they go into a new file beside it, which the error names.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let Err(error) = replace(path, bytes) else { return Ok(()) };
    if !system::is_open_elsewhere(path) {
        return Err(unwritable(path, &error));
    }
    let other = free_name_beside(path);
    replace(&other, bytes).map_err(|error| unwritable(&other, &error))?;
    let cause = format!("{OPEN_ELSEWHERE}, so the new one was written as {}", other.display());
    Err(Error::failure(cause).in_file(path))
}

/// For `loads.xlsx` that is `loads (2).xlsx`, or the first after it that does not exist.
fn free_name_beside(path: &Path) -> PathBuf {
    let numbered = |number: u32| with_suffix(path, &format!(" ({number})"));
    (2..u32::MAX).map(numbered).find(|other| !other.exists()).unwrap_or(path.to_owned())
}

/// With `suffix` before the ending of its name.
pub(crate) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(suffix);
    path.with_file_name(name).with_added_extension(path.extension().unwrap_or_default())
}

/// Warns of each of these files that could not be written now, so that there is time to mend that during the work.
pub(crate) fn warn_of_unwritable<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) {
    for path in paths {
        if system::is_open_elsewhere(path) {
            let name = path.display();
            tracing::warn!("{name} {OPEN_ELSEWHERE}; close it, or the new one gets another name");
        } else if let Err(error) = try_without_writing(path) {
            tracing::warn!("{}; it will be tried again at the end", unwritable(path, &error));
        }
    }
}

/// It leaves nothing behind, not even a folder.
fn try_without_writing(path: &Path) -> io::Result<()> {
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(found) if !found.is_file() => Ok(()),
        _ => {
            let target = resolve(path);
            let folder = target.ancestors().skip(1).find(|folder| folder.exists());
            partial_file_in(folder.unwrap_or(Path::new("."))).map(drop)
        }
    }
}

/// Goes through all the `attempts`, so that one output that fails costs no other. It returns the first error, and
/// logs the rest.
pub(crate) fn all(attempts: impl IntoIterator<Item = Result<()>>) -> Result<()> {
    let mut errors = attempts.into_iter().filter_map(Result::err);
    let first = errors.next();
    errors.for_each(|error| tracing::error!("{error}"));
    first.map_or(Ok(()), Err)
}

pub(crate) fn unwritable(path: &Path, error: &io::Error) -> Error {
    // Any other error would name the temporary file.
    let cause = error.raw_os_error().map_or(error.kind().to_string(), |_| error.to_string());
    Error::failure(format!("cannot be written: {cause}")).in_file(path)
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Renaming would replace a device or a pipe instead of writing to it.
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return fs::write(path, bytes);
    }
    let target = resolve(path);
    let folder = target.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut file = partial_file_in(folder)?;
    file.write_all(bytes)?;
    // A file system with one mode for all files may forbid setting even that one.
    if let Ok(old) = fs::metadata(&target)
        && old.permissions() != file.as_file().metadata()?.permissions()
    {
        system::if_supported(file.as_file().set_permissions(old.permissions()))?;
    }
    system::sync(file.as_file())?;
    file.persist(&target).map(drop).map_err(|error| error.error)
}

fn partial_file_in(folder: &Path) -> io::Result<tempfile::NamedTempFile> {
    let create = |temporary: &Path| fs::File::create_new(temporary);
    tempfile::Builder::new().prefix(".partial-").make_in(folder, create)
}

/// The absolute path, through any links, of a file that need not exist.
fn resolve(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or(path.to_owned());
    path.canonicalize().unwrap_or_else(|_| match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => resolve(folder).join(name),
        (Some(folder), None) => resolve(folder).parent().map_or(path.clone(), Path::to_owned),
        _ => path.clone(),
    })
}

/// Fails if an output would replace an input or another output.
pub(crate) fn check_distinct<'a>(
    inputs: impl IntoIterator<Item = &'a PathBuf>,
    outputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let inputs: Vec<PathBuf> = inputs.into_iter().map(|path| resolve(path)).collect();
    let mut taken = std::collections::HashSet::new();
    for output in outputs {
        let target = resolve(output);
        if inputs.contains(&target) {
            return Err(Error::input("is an input, and will not be overwritten").in_file(output));
        } else if !taken.insert(target) {
            return Err(Error::input("is named for two outputs").in_file(output));
        }
    }
    Ok(())
}

/// The entries of a folder that are not hidden, sorted by name.
pub(crate) fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let entries = entries
        .map_err(|error| Error::input(format!("cannot be read: {error}")).in_file(folder))?;
    let visible =
        entries.iter().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut paths: Vec<PathBuf> = visible.map(fs::DirEntry::path).collect();
    paths.sort();
    Ok(paths)
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula. A spreadsheet that expects another
/// `separator` also misses the quotes, so a cell may begin after any of those, or a line's end, within the text.
pub(crate) fn inert(text: &str, separator: u8) -> String {
    let may_end_a_cell = |it: char| it != char::from(separator) && ",;\t\r\n".contains(it);
    let guarded = |part: &str| {
        let start = part.trim_start_matches(|it: char| it.is_whitespace() || it == '"');
        if start.starts_with(['=', '+', '-', '@']) { format!("'{part}") } else { part.to_owned() }
    };
    let lead = if text.starts_with(['\t', '\r']) { "'" } else { "" };
    lead.to_owned() + &String::from_iter(text.split_inclusive(may_end_a_cell).map(guarded))
}

#[cfg(test)]
mod tests {
    use super::inert;

    #[test]
    fn no_way_to_split_a_text_gives_a_formula() {
        for (text, separator, expected) in [
            ("=1+1", b',', "'=1+1"),
            ("\ta", b',', "'\ta"),
            ("a;=1+1;b", b',', "a;'=1+1;b"),
            ("a,=1+1,b", b';', "a,'=1+1,b"),
            ("a; \"@x\"\t-1\r\n+1", b',', "a;' \"@x\"\t'-1\r\n'+1"),
            ("a,-1; b=2", b',', "a,-1; b=2"),
        ] {
            assert_eq!(inert(text, separator), expected);
        }
    }
}
