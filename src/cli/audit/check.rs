//! `tightset check`: audit every step of a solver on some files.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use super::report::{self, Line};
use super::{Shared, Subject};
use crate::audit::Trial;
use crate::cli::flags::seconds;
use crate::cli::output::{self, Failure, Outcome};
use crate::cli::signals;
use crate::cli::status_line::StatusLine;
use crate::experiment::{Plan, Shard};
use crate::formats::ReadOptions;
use crate::methods::words::count;
use crate::model::printable;
use crate::numeric::Cancel;
use crate::session::read_instance;

const EXAMPLES: &str = "\
The exit status is 0 without a finding, 1 with one, and 2 if a file or the solver cannot be used.

Examples:
  tightset check potts10 --solver 'python3 mine.py'
  tightset check instances/ --solver ./mine --solver-input p,d,w --json
  tightset check jobs.csv --log steps.jsonl";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Instances, folders of them, or built-in examples
    #[arg(value_name = "PATH", required = true)]
    files: Vec<String>,
    /// Audit a method of this program, in place of a solver
    #[arg(long, value_name = "M")]
    method: Option<String>,
    /// For each run of the solver
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Duration,
    #[command(flatten)]
    shared: Shared,
}

impl Arguments {
    pub fn execute(self) -> Outcome {
        let subject = self.shared.subject(self.method.as_deref(), self.time_limit)?;
        let plan = signals::exiting_on_signal(|| {
            Ok(Plan::new(&self.files, &subject.read, Shard::WHOLE, &|_| false))
        })?;
        match plan.tasks.len() {
            0 => return Err("there is no instance in these folders".into()),
            2.. if !subject.trials.solver.takes_instances() => {
                return Err(
                    "a log is of one instance; name one file, with --pick K if it holds several"
                        .into(),
                );
            }
            _ => {}
        }
        let (mut findings, mut unusable, mut remarks) = (0, 0, BTreeSet::new());
        let (labels, mut progress) = (plan.labels(), StatusLine::if_watched());
        for (number, (task, label)) in plan.tasks.iter().zip(&labels).enumerate() {
            progress.iter_mut().for_each(|line| {
                line.show(&format!("checking {label}, {} of {}", number + 1, labels.len()))
            });
            let outcome = subject.check(&task.file, task.pick);
            progress.iter_mut().for_each(StatusLine::clear);
            match outcome {
                Ok(trial) => {
                    findings += usize::from(trial.finding.is_some());
                    // The verdict must reach a CI job even if nobody reads on.
                    match subject.print(&task.file, task.pick, label, &trial) {
                        Ok(()) | Err(Failure::ClosedPipe) => remarks.extend(trial.remarks),
                        failure => return failure,
                    }
                }
                Err(Failure::Refused(why)) if labels.len() > 1 => {
                    output::to_stderr(&format!("error: {label}: {why}\n"));
                    unusable += 1;
                }
                Err(failure) => return Err(failure),
            }
        }
        output::notes(&Vec::from_iter(remarks));
        let all = count(labels.len(), "instance");
        if findings > 0 {
            let advice = if subject.trials.solver.takes_instances() {
                "; `tightset shrink` makes a small example of it"
            } else {
                ""
            };
            let place =
                if labels.len() > 1 { format!(" on {findings} of {all}") } else { String::new() };
            Err(Failure::CheckFailed(format!("the audit has a finding{place}{advice}")))
        } else if unusable > 0 {
            Err(format!("{unusable} of {all} could not be checked").into())
        } else {
            Ok(())
        }
    }
}

impl Subject {
    fn check(&self, file: &str, pick: Option<usize>) -> Result<Trial, Failure> {
        let loaded = read_instance(file, &ReadOptions { pick, ..self.read.clone() })?;
        loaded.notes.iter().for_each(|note| output::note(&format!("{}: {note}", printable(file))));
        let trial =
            self.trials.run(Arc::new(loaded.instance), Cancel::new(&|| self.is_interrupted()));
        let trial = trial.map_err(|_| Failure::Interrupted)?;
        self.check_started(&trial).map(|()| trial)
    }

    fn print(&self, file: &str, pick: Option<usize>, label: &str, trial: &Trial) -> Outcome {
        output::print(&match &trial.finding {
            _ if self.json => report::json(&Line { pick, ..Line::of(file, trial) })?,
            Some(finding) => format!("{label}: {}", report::finding(finding)),
            None => format!("{label}: {}\n", report::no_finding(trial.steps, trial.unchecked)),
        })
    }
}
