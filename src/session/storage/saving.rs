//! Saving and autosaving: when, and under which name.

use std::path::{Path, PathBuf};

use super::{files, format, recent};
use crate::model::printable;
use crate::session::reply::Reply;
use crate::session::session::Session;
use crate::session::settings::Settings;
use crate::session::workspace::Workspace;

impl Workspace {
    pub(in crate::session) fn save(&mut self, path: Option<String>) -> Result<Reply, String> {
        let session = &mut self.session;
        let path = match (path, &session.file) {
            (Some(path), _) => files::expand_home(&path),
            (None, Some(file)) => file.clone(),
            (None, None) => unused_name(Path::new(""), session.instance.name(), "session.ron"),
        };
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_for_others =
            ["csv", "tsv", "xlsx", "ods", "svg", "lp", "dot"].contains(&&*extension);
        if is_for_others && self.settings.interactive && session.file.as_ref() != Some(&path) {
            return Err(format!(
                "a session is no .{extension} file: end its name in .ron, or write the schedule \
                 with `:export plan.csv`"
            ));
        }
        format::check_replaceable(&path)?;
        let is_another = path.is_file() && session.file.as_ref() != Some(&path);
        format::save(session, &path)?;
        recent::remember(self.settings.state_folder.as_deref(), &path);
        let message = format!(
            "saved {}{}",
            printable(&path.to_string_lossy()),
            if is_another { ", over an earlier session" } else { "" }
        );
        (session.file, session.unsaved, session.is_tour) = (Some(path), false, false);
        Ok(Reply::Message(message))
    }

    /// Autosaves every session with unsaved work, and says how to get each back.
    pub(in crate::session) fn autosave(&mut self) -> Result<Vec<String>, String> {
        let mut lines = Vec::new();
        for session in self.parents.iter_mut().chain([&mut self.session]) {
            lines.extend(session.autosave(&self.settings)?);
        }
        Ok(lines)
    }
}

impl Session {
    /// Saves unsaved work under a new name, and returns a line on how to get it back. If the folder
    /// for state cannot be written, the working folder and the temporary one are tried.
    pub(in crate::session) fn autosave(
        &mut self,
        settings: &Settings,
    ) -> Result<Option<String>, String> {
        if !self.unsaved || !settings.interactive {
            return Ok(None);
        }
        let state = settings.state_folder.as_deref();
        let mut failure = None;
        for folder in state.into_iter().chain([Path::new("."), &std::env::temp_dir()]) {
            let _ = std::fs::create_dir_all(folder); // a failure shows when writing
            let path = unused_name(folder, self.instance.name(), "autosave.ron");
            match format::save(self, &path) {
                Ok(()) => {
                    recent::remember(state, &path);
                    self.unsaved = false;
                    let path = printable(&path.to_string_lossy());
                    let quote = if path.contains(' ') { "\"" } else { "" };
                    return Ok(Some(format!(
                        "autosaved; continue with: tightset {quote}{path}{quote}"
                    )));
                }
                Err(error) => failure = failure.or(Some(error)),
            }
        }
        Err(format!("unsaved work could not be autosaved: {}", failure.unwrap_or_default()))
    }
}

/// An instance's name as part of a file's.
fn stem(instance: &str) -> String {
    let plain = |c: char| if c.is_alphanumeric() || "-_.".contains(c) { c } else { '_' };
    let stem: String =
        instance.trim_start_matches(['.', '-']).chars().map(plain).take(50).collect();
    if stem.is_empty() { "instance".into() } else { stem }
}

/// The newest of the recent sessions, if it is an autosave of an instance of this name.
pub(in crate::session) fn last_autosave(
    state_folder: Option<&Path>,
    instance: &str,
) -> Option<PathBuf> {
    let path = recent::recent_sessions(state_folder).into_iter().next()?;
    let rest =
        path.file_name()?.to_str()?.strip_suffix(".autosave.ron")?.strip_prefix(&stem(instance))?;
    let number = rest.strip_prefix('-').is_some_and(|number| number.parse::<u32>().is_ok());
    (rest.is_empty() || number).then(|| path.clone())
}

/// `NAME.ENDING` in a folder, numbered if that is taken.
fn unused_name(folder: &Path, instance: &str, ending: &str) -> PathBuf {
    let stem = stem(instance);
    let mut path = folder.join(format!("{stem}.{ending}"));
    for number in 2.. {
        if !path.exists() {
            break;
        }
        path = folder.join(format!("{stem}-{number}.{ending}"));
    }
    path
}
