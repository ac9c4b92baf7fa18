//! `:export` on results: the table or the plot that is on the screen.

use super::{Content, ResultsScreen, Tab};
use crate::experiment::report::{Column, Form, SHIFT, Selection};
use crate::experiment::{Key, Row};
use crate::methods::words::count;
use crate::model::printable;
use crate::session::{expand_home, write_atomically};

impl ResultsScreen {
    pub fn export(&mut self, name: &str) -> Result<String, String> {
        let path = expand_home(name);
        let shown = printable(name);
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let form = match extension.as_str() {
            "csv" => Some(Form::Csv),
            "json" | "jsonl" => Some(Form::Json),
            "md" => Some(Form::Markdown),
            "tex" => Some(Form::Latex),
            "txt" => Some(Form::Text),
            "svg" => None,
            _ => return Err("a table goes into a .csv, .jsonl, .md, .tex or .txt file, and a plot into an .svg file".into()),
        };
        // It may be the results themselves, or one of their instances.
        let is_own = path.canonicalize().is_ok_and(|path| self.exported.contains(&path));
        if form.is_some() && !is_own && path.metadata().is_ok_and(|data| data.len() > 0) {
            return Err(format!("{shown} exists; choose another name"));
        }
        let notes = [&self.alarms[..], &self.caveats].concat();
        let (what, text) = match (form, &self.content) {
            (None, Content::Plot(plot)) => {
                ("the plot".into(), plot.as_ref()?.to_svg(&self.results, &notes))
            }
            (None, _) => {
                return Err(
                    "an .svg file takes a plot; show Profile, Gap over time or Versus first".into(),
                );
            }
            (Some(form), _) if self.tab == Tab::Runs => self.runs_as(form, notes),
            (Some(form), _) => {
                let mut sheet = Selection::new(&self.results, &self.question).summary(&[], SHIFT);
                sheet.notes.splice(0..0, notes);
                ("the summary".into(), sheet.write(form))
            }
        };
        write_atomically(&path, text.as_bytes())?;
        self.exported.extend(path.canonicalize());
        Ok(format!("exported {what} to {shown}"))
    }

    /// The finished runs that meet the filter, in the order of the screen. CSV and JSON have whole rows.
    fn runs_as(&self, form: Form, notes: Vec<String>) -> (String, String) {
        let is_finished = |row: &Row| row.has(Key::Status) || row.has(Key::Error);
        let places: Vec<_> = self
            .order
            .iter()
            .copied()
            .filter(|&run| is_finished(self.results.run(run).row))
            .collect();
        let rows = places.iter().map(|&run| self.results.run(run).row);
        let text = match form {
            Form::Json => rows.map(Row::to_json).collect(),
            Form::Csv => [Row::csv_header()]
                .into_iter()
                .chain(rows.map(|row| row.to_csv(Key::COUNT)))
                .collect(),
            _ => {
                let mut sheet = Column::sheet(&Column::of(&self.results), &self.results, &places);
                sheet.notes = notes;
                sheet.write(form)
            }
        };
        (count(places.len(), "run"), text)
    }
}
