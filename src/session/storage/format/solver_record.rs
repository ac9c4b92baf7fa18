//! The run of a user's solver as it is stored. The command is only text: no file starts a program.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::audit::{Ending, Recording, Rules, Solver, Source, Transcript};
use crate::model::{Instance, printable};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SolverRecord {
    title: String,
    command: String,
    input: String,
    tolerance: f64,
    paths: String,
    ending: Ending,
}

impl SolverRecord {
    /// With the solver's lines, unless those up to `position` are too many.
    pub fn of(transcript: &Transcript, position: u64) -> Option<(SolverRecord, Vec<String>)> {
        let Recording { origin, text, ending } = transcript.recording(position)?;
        let rules = &transcript.solver.rules;
        let record = SolverRecord {
            title: transcript.title.clone(),
            command: origin,
            input: rules.input.to_string(),
            tolerance: rules.tolerance,
            paths: rules.paths.name().into(),
            ending,
        };
        Some((record, text.lines().map(String::from).collect()))
    }

    pub fn build(self, lines: &[String], instance: &Arc<Instance>) -> Result<Transcript, String> {
        if !(0.0..1.0).contains(&self.tolerance) {
            return Err("the tolerance of a solver is not from 0 to below 1".into());
        }
        let rules = Rules {
            input: self.input.parse().map_err(|why| format!("the input of a solver: {why}"))?,
            tolerance: self.tolerance,
            paths: self.paths.parse().map_err(|why| format!("the paths of a solver: {why}"))?,
            ..Rules::default()
        };
        let text = String::from_iter(lines.iter().flat_map(|line| [line, "\n"]));
        let recording = Recording { origin: self.command, text: text.into(), ending: self.ending };
        let solver = Arc::new(Solver { source: Source::Recording(recording), rules });
        Ok(Transcript::new(printable(&self.title), solver, instance, None))
    }
}
