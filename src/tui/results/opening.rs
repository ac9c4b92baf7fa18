//! From runs in the results to their instance in the workbench, with those runs done again.

use std::path::Path;

use super::{ResultsScreen, Source};
use crate::experiment::report::Selection;
use crate::experiment::{Key, Row};
use crate::formats::ReadOptions;
use crate::session::{Command, MethodChoice};

pub struct Opening {
    /// Each is to be sent when the one before has taken its steps.
    pub commands: Vec<Command>,
    /// A line for the `:` prompt. A file never starts a program, so a user's solver waits for Enter.
    pub offer: Option<String>,
}

impl ResultsScreen {
    /// A run, beside that of the baseline or else of the next method.
    pub(super) fn open_run(&self, place: usize) -> Opening {
        let run = self.results.run(place);
        let selection = Selection::new(&self.results, &self.question);
        let others = self.results.runs().filter(|other| other.instance == run.instance);
        let mut rivals = selection.baseline_of(run).into_iter().chain(others);
        match rivals.find(|other| other.method != run.method && other.row.has(Key::Status)) {
            Some(rival) => self.open_runs(&[rival.place, place]),
            None => self.open_runs(&[place]),
        }
    }

    /// The last of them is the current run in the end.
    pub(super) fn open_runs(&self, places: &[usize]) -> Opening {
        let rows: Vec<_> = places.iter().map(|&place| self.results.run(place).row).collect();
        let mut opening = Opening { commands: Vec::new(), offer: None };
        let Some(last) = rows.last() else { return opening };
        let terms_of = |row: &Row| Command::Terms {
            seed: row.seed(),
            memory_limit: row.get(Key::MemoryLimit).parse().unwrap_or(self.settings.memory_limit),
        };
        opening.commands.push(terms_of(rows[0]));
        opening.commands.push(self.open_command(places[places.len() - 1]));
        // The triage of a folder only says where to look.
        let are_repeated = matches!(self.source, Source::File(..));
        for row in rows.iter().filter(|row| are_repeated && row.has(Key::Jobs)) {
            if row.has(Key::Solver) {
                opening.offer = Some(format!("solver {}", row.command()));
            } else if row.has(Key::Status) {
                let method =
                    MethodChoice { name: row.get(Key::Method).into(), options: row.options() };
                let steps = row.get(Key::Steps).parse().unwrap_or(0);
                opening.commands.extend([
                    terms_of(row),
                    Command::Method(method),
                    Command::Goto(steps),
                ]);
            }
        }
        opening.commands.push(terms_of(last));
        opening
    }

    fn open_command(&self, place: usize) -> Command {
        let run = self.results.run(place);
        let mut file = run.row.get(Key::File).to_string();
        let mut options = ReadOptions::default();
        for (name, value) in run.row.input() {
            // The flags are tightset's own, unless the row was edited; the header shows what was read.
            let _ = options.set(&name, &value);
        }
        if !run.row.has(Key::Version) {
            options.objective = run.row.get(Key::Objective).parse().ok();
        }
        options.pick = run.is_picked().then(|| run.row.pick());
        // Results often lie beside the folder that they are about, and are opened from elsewhere.
        if let Source::File(results, _) = &self.source
            && let beside = results.with_file_name(&file)
            && !Path::new(&file).exists()
            && beside.exists()
        {
            file = beside.to_string_lossy().into();
        }
        Command::Open(if file == "-" { "./-".into() } else { file }, options)
    }
}
