//! Writing a file so that a failure loses nothing, and all but its contents stays as it was.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};

use super::staged::{Staged, folder_of, is_same, sync};
use super::{describe, head};
use crate::formats::is_session;
use crate::model::printable;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Writes a result, which never takes the place of a session.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), String> {
    if !is_stream(path) && is_session(String::from_utf8_lossy(&head(path)).as_bytes()) {
        let name = printable(&path.to_string_lossy());
        return Err(format!("{name} is a session; choose another name"));
    }
    replace_if(path, bytes, || true).map(drop)
}

/// Gives `path` these contents if `may_replace` agrees, and returns whether it did. No other
/// tightset writes the file between that question and the change. A stream is just written to.
pub fn replace_if(
    path: &Path,
    bytes: &[u8],
    may_replace: impl FnOnce() -> bool,
) -> Result<bool, String> {
    let written = match is_stream(path) {
        true => open_stream(path).and_then(|mut stream| stream.write_all(bytes)).map(|()| true),
        false => replace_file(path, bytes, may_replace),
    };
    written.map_err(|error| {
        format!("cannot write {}: {}", printable(&path.to_string_lossy()), describe(&error))
    })
}

/// Whether writing to `path` replaces nothing: it is a pipe or a device, or an open descriptor such
/// as `/dev/stdout`, wherever that leads.
pub fn is_stream(path: &Path) -> bool {
    let is_descriptor = |name: PathBuf| {
        let folder = folder_of(&name).canonicalize().unwrap_or_default();
        folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
    };
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) || links(path).any(is_descriptor)
}

/// `path`, and each name that its symbolic links lead to. The last need not exist.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS + 1)
}

/// Standard output and error are shared and not opened anew, so that what is printed follows on.
fn open_stream(path: &Path) -> io::Result<File> {
    let wanted = fs::metadata(path)?;
    for stream in [io::stdout().as_fd(), io::stderr().as_fd()] {
        let stream = File::from(stream.try_clone_to_owned()?);
        if is_same(&stream.metadata()?, &wanted) {
            return Ok(stream);
        }
    }
    File::options().append(true).open(path)
}

fn replace_file(path: &Path, bytes: &[u8], may_replace: impl FnOnce() -> bool) -> io::Result<bool> {
    let target = links(path).last().unwrap_or_default();
    let old = open_old(&target)?;
    let staged = Staged::write(&target, old.as_ref(), bytes)?;
    if !may_replace() {
        return Ok(false);
    }
    // A new file would lose the other names or the owner. The staged copy stays until this is done.
    let is_linked = fs::metadata(&target).is_ok_and(|metadata| metadata.nlink() > 1);
    if is_linked || !staged.matches_old {
        return overwrite(&target, bytes).map(|()| true);
    }
    match staged.rename_to(&target) {
        // The file is a mount point, as when it is passed into a container.
        Err(error) if error.kind() == io::ErrorKind::ResourceBusy => overwrite(&target, bytes),
        outcome => outcome,
    }
    .map(|()| true)
}

/// The file that is to be replaced, if any. A rename would not ask whether it may be written.
fn open_old(target: &Path) -> io::Result<Option<File>> {
    match fs::metadata(target) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
        Ok(metadata) if metadata.permissions().readonly() => {
            Err(io::Error::other("it is read-only"))
        }
        Ok(_) => File::options().write(true).open(target).map(Some),
    }
}

/// Writes into the file itself, and puts the old contents back after a failure.
fn overwrite(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = File::options().read(true).write(true).open(target)?;
    let mut before = Vec::new();
    file.read_to_end(&mut before)?;
    let write = |contents: &[u8]| {
        file.write_all_at(contents, 0)?;
        file.set_len(contents.len() as u64)?;
        sync(&file)
    };
    write(bytes).inspect_err(|_| drop(write(&before)))
}
