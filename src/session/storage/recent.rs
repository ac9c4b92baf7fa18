//! The folder for state, and the list of recent sessions in it.

use std::fs;
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

use super::files::{replace_if, stem};
use crate::model::printable;

const MOST_RECENT: usize = 20;

pub fn state_folder() -> Option<PathBuf> {
    let base = etcetera::choose_base_strategy().ok()?;
    Some(base.state_dir().unwrap_or_else(|| base.data_dir()).join("tightset"))
}

/// The sessions that were last opened, saved or autosaved and still exist, newest first.
pub fn recent_sessions(state_folder: Option<&Path>) -> Vec<PathBuf> {
    let list = state_folder.and_then(|folder| fs::read_to_string(folder.join("recent")).ok());
    list.iter().flat_map(|list| list.lines()).map(PathBuf::from).filter(|p| p.is_file()).collect()
}

/// Puts a session first among the recent ones. The list is a convenience, so failing is no error.
pub fn remember(state_folder: Option<&Path>, path: &Path) {
    let (Some(folder), Ok(path)) = (state_folder, fs::canonicalize(path)) else { return };
    let list_file = folder.join("recent");
    let _ = fs::create_dir_all(folder);
    // Another window may change the list meanwhile.
    loop {
        let before = fs::read(&list_file).ok();
        let older = recent_sessions(state_folder).into_iter().filter(|other| *other != path);
        let paths = std::iter::once(path.clone()).chain(older).take(MOST_RECENT);
        let list: String = paths.map(|path| format!("{}\n", path.display())).collect();
        let is_unchanged = || fs::read(&list_file).ok() == before;
        if replace_if(&list_file, list.as_bytes(), is_unchanged) != Ok(false) {
            return;
        }
    }
}

/// A note on the autosaves of an instance of this name, unless a session was used after them.
/// Windows that were closed together leave several.
pub fn autosave_note(state_folder: Option<&Path>, instance: &str) -> Option<String> {
    let stem = stem(instance);
    let is_own = |name: &str| match name.strip_prefix(&stem) {
        Some("") => true,
        Some(rest) => rest.strip_prefix('-').is_some_and(|number| number.parse::<u32>().is_ok()),
        None => false,
    };
    let recent = recent_sessions(state_folder);
    let autosaves = recent.iter().map_while(|path: &PathBuf| {
        Some((path, path.file_name()?.to_str()?.strip_suffix(".autosave.ron")?))
    });
    let mut own = autosaves.filter(|(_, name)| is_own(name));
    let newest = printable(&own.next()?.0.to_string_lossy());
    let others = match own.count() {
        0 => String::new(),
        1 => ". One more autosave of it is among the recent sessions".into(),
        count => format!(". {count} more autosaves of it are among the recent sessions"),
    };
    Some(format!("work on this instance was autosaved; `:open {newest}` continues it{others}"))
}
