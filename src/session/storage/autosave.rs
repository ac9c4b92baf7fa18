//! Keeping work that the user has not saved, under a name that nothing else has.

use std::path::Path;

use super::files::stem;
use super::saving::save_as_new;
use super::{format, recent};
use crate::model::printable;
use crate::session::session::Session;
use crate::session::settings::Settings;
use crate::session::workspace::Workspace;

impl Workspace {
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
        let not_saved = |why: String| format!("unsaved work could not be autosaved: {why}");
        let text = self.text_to_save().map_err(not_saved)?;
        let state = settings.state_folder.as_deref();
        let mut failure = None;
        for folder in state.into_iter().chain([Path::new("."), &std::env::temp_dir()]) {
            let _ = std::fs::create_dir_all(folder); // a failure shows when writing
            match save_as_new(folder, &stem(self.instance.name()), "autosave.ron", text.as_bytes())
            {
                Ok(path) => {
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
        Err(not_saved(failure.unwrap_or_default()))
    }

    /// The session with its run where it is at this moment.
    pub(super) fn text_to_save(&mut self) -> Result<String, String> {
        if self.goal.is_some() {
            self.run_mut().observe();
        }
        format::to_text(self)
    }
}
