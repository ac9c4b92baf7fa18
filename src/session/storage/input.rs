//! An instance by itself, for those who run no session on it.

use super::{files, format};
use crate::formats::{self, Loaded, ReadOptions};

/// The instance in a file, a session, an example or standard input.
pub fn read_instance(name: &str, options: &ReadOptions) -> Result<Loaded, String> {
    parse_instance(name, &files::read_input(name)?.0, options)
}

pub fn parse_instance(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Loaded, String> {
    if !formats::is_session(bytes) {
        return formats::read(name, bytes, options).map_err(|error| error.to_string());
    }
    let instance = format::load(name, bytes)?.instance.as_ref().clone();
    let mut loaded = formats::with_flags(instance, options).map_err(|error| error.to_string())?;
    loaded.notes = vec!["this is a session; only its instance is read".into()];
    Ok(loaded)
}
