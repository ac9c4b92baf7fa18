//! Reading input by its name, and `writing` files safely.

mod staged;
mod writing;

use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::walkthroughs::built_in;
use crate::formats::MAX_FILE_BYTES;
use crate::model::printable;
pub use writing::{is_stream, replace_if, write_atomically};

/// The bytes of a file, of standard input (`-`) or of a built-in example, with the path if it was
/// a file. A file wins over an example of the same name.
pub fn read_input(name: &str) -> Result<(Vec<u8>, Option<PathBuf>), String> {
    let fail = |error: io::Error| format!("cannot read {}: {}", printable(name), describe(&error));
    if name == "-" {
        return Ok((read_limited(io::stdin().lock(), 0).map_err(fail)?, None));
    }
    let path = expand_home(name);
    if let Some(example) = built_in().find(|example| example.name == name && !path.is_file()) {
        return Ok((example.text.into(), None));
    }
    let file = File::open(&path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => {
            let names: Vec<_> = built_in().map(|e| e.name).collect();
            format!("{}. The built-in examples are {}", fail(error), names.join(", "))
        }
        _ => fail(error),
    })?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > MAX_FILE_BYTES) {
        return Err(fail(too_large()));
    }
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    Ok((read_limited(file, size).map_err(fail)?, Some(path)))
}

/// The bytes of a file that is named on the `:` line, where standard input is the keyboard.
pub fn read_file(name: &str) -> Result<Vec<u8>, String> {
    match name {
        "-" => Err("standard input can be read only at the start".into()),
        _ if !expand_home(name).is_file() => Err(format!("there is no file {}", printable(name))),
        _ => read_input(name).map(|input| input.0),
    }
}

fn read_limited(source: impl Read, expected: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected as usize)?;
    source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

fn too_large() -> io::Error {
    io::Error::other("it is larger than 1 GiB, which is the limit")
}

/// The system's words for an error, without its number.
fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    let text = printable(text.split(" (os error").next().unwrap_or(&text));
    let (first, rest) = text.split_at(text.ceil_char_boundary(1));
    first.to_lowercase() + rest
}

/// The first bytes of a plain file; none of any other, or of one that cannot be read.
pub fn head(path: &Path) -> Vec<u8> {
    let mut head = Vec::new();
    if path.is_file() {
        let _ = File::open(path).and_then(|file| file.take(4096).read_to_end(&mut head));
    }
    head
}

/// Whether two names lead to one file. Only equal names do if there is none.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    a == b || matches!((a.metadata(), b.metadata()), (Ok(a), Ok(b)) if staged::is_same(&a, &b))
}

/// Tells whether a file still has the contents that were read or written. Its time cannot: that is
/// coarse on some file systems, and changes when the file is copied back.
pub fn digest(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

/// An instance's name as part of a file's.
pub fn stem(instance: &str) -> String {
    let plain = |c: char| if c.is_alphanumeric() || "-_.".contains(c) { c } else { '_' };
    let stem: String =
        instance.trim_start_matches(['.', '-']).chars().map(plain).take(50).collect();
    if stem.is_empty() { "instance".into() } else { stem }
}

/// The `:` line has no shell to expand a leading `~/`.
pub fn expand_home(path: &str) -> PathBuf {
    match (path.strip_prefix("~/"), etcetera::home_dir()) {
        (Some(rest), Ok(home)) => home.join(rest),
        _ => path.into(),
    }
}
