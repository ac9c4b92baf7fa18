//! `:save`: under which name, and what becomes of a session that has that name already.

use std::fs;
use std::path::{Path, PathBuf};

use super::files::{digest, stem};
use super::{files, format, recent};
use crate::model::printable;
use crate::session::reply::Reply;
use crate::session::workspace::Workspace;

impl Workspace {
    pub(in crate::session) fn save(&mut self, path: Option<String>) -> Result<Reply, String> {
        let text = self.session.text_to_save()?;
        let bytes = text.as_bytes();
        let wanted = path.map(|path| files::expand_home(&path)).or(self.session.file.clone());
        let (path, remark) = match wanted {
            Some(path) => self.save_as(path, bytes)?,
            None => {
                let stem = stem(self.session.instance.name());
                (save_as_new(Path::new(""), &stem, "session.ron", bytes)?, String::new())
            }
        };
        recent::remember(self.settings.state_folder.as_deref(), &path);
        let message = format!("saved {}{remark}", shown(&path));
        self.session.file = Some(path);
        self.session.file_digest = digest(bytes);
        self.session.unsaved = false;
        self.session.is_tour = false;
        Ok(Reply::Message(message))
    }

    /// Returns where the session went, and what the user must know of the file that was there.
    fn save_as(&self, path: PathBuf, bytes: &[u8]) -> Result<(PathBuf, String), String> {
        let is_own = self.session.file.as_ref().is_some_and(|own| files::is_same_file(own, &path));
        if self.settings.interactive && !is_own {
            check_extension(&path)?;
        }
        loop {
            let old = contents(&path);
            format::check_replaceable(&shown(&path), &old)?;
            if is_own && !old.is_empty() && digest(&old) != self.session.file_digest {
                let (stem, ending) = split_name(&path);
                let copy = save_as_new(path.parent().unwrap_or(&path), &stem, &ending, bytes)?;
                let name = shown(&path);
                let remark = format!(
                    ", because another window or program has changed {name}. That file is left as it is"
                );
                return Ok((copy, remark));
            }
            let is_another = !is_own && !old.is_empty();
            let kept = (is_another && self.settings.interactive).then(|| self.keep(&path, &old));
            let kept = kept.transpose()?;
            let outcome = files::replace_if(&path, bytes, || contents(&path) == old);
            if let (Err(_), Some(copy)) = (&outcome, &kept) {
                let _ = fs::remove_file(copy); // the original is still there
            }
            if outcome? {
                let remark = match kept {
                    Some(copy) => format!(", over an earlier session, kept as {}", shown(&copy)),
                    None if is_another => ", over an earlier session".into(),
                    None => String::new(),
                };
                return Ok((path, remark));
            }
        }
    }

    /// Copies a session that is about to be replaced to the folder for state, or else beside itself.
    fn keep(&self, path: &Path, bytes: &[u8]) -> Result<PathBuf, String> {
        let state = self.settings.state_folder.as_deref();
        let copy_to =
            |folder: &Path| save_as_new(folder, &split_name(path).0, "replaced.ron", bytes);
        let usable = state.filter(|folder| fs::create_dir_all(folder).is_ok());
        let copy = match usable.map(copy_to) {
            Some(Ok(copy)) => copy,
            _ => copy_to(path.parent().unwrap_or(path))?,
        };
        recent::remember(state, &copy);
        Ok(copy)
    }
}

/// Writes `STEM.ENDING` in a folder, with a number after the stem if that name is taken.
pub(super) fn save_as_new(
    folder: &Path,
    stem: &str,
    ending: &str,
    bytes: &[u8],
) -> Result<PathBuf, String> {
    let dot = if ending.is_empty() { "" } else { "." };
    let mut path = folder.join(format!("{stem}{dot}{ending}"));
    for number in 2_u64.. {
        let is_free = || path.symlink_metadata().is_err();
        if is_free() && files::replace_if(&path, bytes, is_free)? {
            break;
        }
        path = folder.join(format!("{stem}-{number}{dot}{ending}"));
    }
    Ok(path)
}

/// A file's name as its stem and its ending, which may be `session.ron` or `autosave.ron`.
fn split_name(path: &Path) -> (String, String) {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let double = [".session.ron", ".autosave.ron"].into_iter().find(|end| name.ends_with(end));
    let dot = double.map(|ending| name.len() - ending.len()).or(name.rfind('.'));
    match dot {
        Some(dot) => (name[..dot].into(), name[dot + 1..].into()),
        None => (name.into(), String::new()),
    }
}

/// What saving under this name would replace.
fn contents(path: &Path) -> Vec<u8> {
    if files::is_stream(path) { Vec::new() } else { fs::read(path).unwrap_or_default() }
}

fn check_extension(path: &Path) -> Result<(), String> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if ["csv", "tsv", "xlsx", "ods", "svg", "lp", "dot"].contains(&&*extension) {
        return Err(format!(
            "a session is no .{extension} file: end its name in .ron, or write the schedule with \
             `:export plan.csv`"
        ));
    }
    Ok(())
}

fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}
