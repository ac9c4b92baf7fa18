//! `:export`: what is on the screen, as a file for another program.

mod chart;
mod choice;
mod gantt;
mod guard;
mod program;
mod programs;
mod support;
pub mod svg;
mod tables;

pub use chart::{Across, ChartAxes};
use choice::Choice;
pub use choice::EXPORTS;

use super::storage::files;
use super::workspace::Workspace;
use crate::formats::Target;
use crate::model::printable;

impl Workspace {
    /// Without `what`, the file's name decides, and then the view or the method.
    pub(super) fn export(&mut self, name: &str, what: Option<&str>) -> Result<String, String> {
        let path = files::expand_home(name);
        let choice = Choice::new(&path, what, self.settings.interactive)?;
        self.check_not_in_use(&path)?;
        self.session.stop();
        let snapshot = self.snapshot();
        let instance = &snapshot.instance;
        let (extension, is_explicit, what) =
            (choice.extension, what.is_some(), choice.kind(&snapshot));
        support::check(what, instance)?;
        let mut lines = vec![format!(
            "exported the {what} {} {}",
            if path.is_file() { "over" } else { "to" },
            printable(name)
        )];
        let hint = |kind| format!("for the {kind}, write `export {} {kind}`", printable(name));
        lines.extend(choice.likely.filter(|&kind| kind != what).map(hint));
        let text = match (extension, what) {
            (_, "chart") => chart::draw(&snapshot),
            (_, "gantt") => gantt::draw(&snapshot)?,
            (_, "gap") => tables::gap(instance, &self.session.gap()?),
            ("csv", what) if what != "instance" => tables::write(&snapshot, what)?,
            ("lp", _) => programs::write(&snapshot, what, &self.session.run().setup)?,
            _ => {
                let target: Target = extension.parse()?;
                lines.extend(target.losses(instance));
                target.write(instance)?
            }
        };
        if self.settings.interactive && !is_explicit {
            self.check_replaceable(name, (extension, what), &text)?;
        }
        files::write_atomically(&path, text.as_bytes())?;
        self.exported.extend(path.canonicalize());
        Ok(lines.join("\n"))
    }
}
