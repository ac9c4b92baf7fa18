//! The files that an export must not replace.

use std::path::Path;

use crate::formats::is_session;
use crate::model::printable;
use crate::session::Workspace;
use crate::session::storage::files;

impl Workspace {
    pub(super) fn check_not_in_use(&self, path: &Path) -> Result<(), String> {
        let sessions = self.parents.iter().chain([&self.session]);
        let mut sources = sessions.filter_map(|session| session.source.as_deref());
        if sources.any(|name| files::is_same_file(&files::expand_home(name), path)) && path.exists()
        {
            let name = printable(&path.to_string_lossy());
            return Err(format!("{name} is this instance's own file; choose another name"));
        }
        Ok(())
    }

    /// Refuses a file that may be the user's own work, unless an export of this sitting wrote it.
    /// It is for the workbench: a script must be able to run twice.
    pub(super) fn check_replaceable(
        &self,
        name: &str,
        (extension, what): (&str, &str),
        text: &str,
    ) -> Result<(), String> {
        let path = files::expand_home(name);
        let head = String::from_utf8_lossy(&files::head(&path)).into_owned();
        let is_own = path.canonicalize().is_ok_and(|path| self.exported.contains(&path));
        let fault = match extension {
            // A session is refused in any case, and with its own words.
            _ if is_own || head.is_empty() || is_session(head.as_bytes()) => return Ok(()),
            "csv" if columns(&head, what) != columns(text, what) => "holds another table",
            "ron" | "json" | "dot" => "may hold another instance",
            _ => return Ok(()),
        };
        let name = printable(name);
        Err(format!("{name} {fault}; choose another name, or `:export {name} {what}` replaces it"))
    }
}

/// The first columns of a table. Those after them differ from method to method.
fn columns<'a>(table: &'a str, what: &str) -> Vec<&'a str> {
    let fixed = match what {
        "arcs" => 2,
        "schedule" | "plan" => 3,
        _ => 7,
    };
    table.lines().take(1).flat_map(|line| line.split(',')).take(fixed).collect()
}
