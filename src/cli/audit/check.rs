//! `tightset check`: audit every step of a solver on some files.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::report::{self, Line};
use super::{Shared, Subject};
use crate::audit::{Trial, first_result};
use crate::cli::flags::seconds;
use crate::cli::output::{self, Failure, Outcome};
use crate::cli::signals;
use crate::cli::status_line::StatusLine;
use crate::experiment::{Plan, Shard, Task};
use crate::methods::words::count;
use crate::numeric::Cancel;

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
        let labels = plan.labels();
        let log = Mutex::new(Log { progress: StatusLine::if_watched(), ..Log::default() });
        let check = |number: usize, cancel: Cancel| {
            let task = &plan.tasks[number];
            let checked = match task.load(&subject.read) {
                Ok(loaded) => {
                    Ok((subject.trials.run(Arc::new(loaded.instance), cancel)?, loaded.notes))
                }
                Err(why) => Err(why),
            };
            let mut log = log.lock().unwrap_or_else(PoisonError::into_inner);
            log.waiting.insert(number, checked);
            Ok(log.print_ready(&subject, &plan.tasks, &labels).err())
        };
        let failure = first_result(labels.len(), Cancel::new(&|| subject.is_interrupted()), check);
        if let Some((_, failure)) = failure.map_err(|_| Failure::Interrupted)? {
            return Err(failure);
        }
        log.into_inner().unwrap_or_else(PoisonError::into_inner).conclude(&subject)
    }
}

/// The results, which are printed in the order of the files.
#[derive(Default)]
struct Log {
    /// Each with the notes on its file, or why that cannot be read.
    waiting: BTreeMap<usize, Result<(Trial, Vec<String>), String>>,
    printed: usize,
    findings: usize,
    unusable: usize,
    remarks: BTreeSet<String>,
    progress: Option<StatusLine>,
}

impl Log {
    fn print_ready(&mut self, subject: &Subject, tasks: &[Task], labels: &[String]) -> Outcome {
        self.progress.iter_mut().for_each(StatusLine::clear);
        while let Some(checked) = self.waiting.remove(&self.printed) {
            let (task, label) = (&tasks[self.printed], &labels[self.printed]);
            self.printed += 1;
            let outcome = checked.map_err(Failure::Refused).and_then(|(trial, notes)| {
                notes.iter().for_each(|note| output::note(&format!("{label}: {note}")));
                subject.check_started(&trial)?;
                self.findings += usize::from(trial.finding.is_some());
                self.remarks.extend(trial.remarks.iter().cloned());
                print(task, label, &trial, subject.json)
            });
            match outcome {
                // The verdict must reach a CI job even if nobody reads on.
                Ok(()) | Err(Failure::ClosedPipe) => {}
                Err(Failure::Refused(why)) if tasks.len() > 1 => {
                    output::to_stderr(&format!(
                        "error: {label}: {why}
"
                    ));
                    self.unusable += 1;
                }
                failure => return failure,
            }
        }
        let done = format!("{} of {} checked", self.printed + self.waiting.len(), tasks.len());
        self.progress.iter_mut().for_each(|line| line.show(&done));
        Ok(())
    }

    fn conclude(self, subject: &Subject) -> Outcome {
        drop(self.progress);
        output::notes(&Vec::from_iter(self.remarks));
        let all = count(self.printed, "instance");
        if self.findings > 0 {
            let mut message = String::from("the audit has a finding");
            if self.printed > 1 {
                message += &format!(" on {} of {all}", self.findings);
            }
            if subject.trials.solver.takes_instances() {
                message += "; `tightset shrink` makes a small example of it";
            }
            Err(Failure::CheckFailed(message))
        } else if self.unusable > 0 {
            Err(format!("{} of {all} could not be checked", self.unusable).into())
        } else {
            Ok(())
        }
    }
}

fn print(task: &Task, label: &str, trial: &Trial, json: bool) -> Outcome {
    output::print(&match &trial.finding {
        _ if json => report::json(&Line { pick: task.pick, ..Line::of(&task.file, trial) })?,
        Some(finding) => format!("{label}: {}", report::finding(finding)),
        None => format!(
            "{label}: {}
",
            report::no_finding(trial.steps, trial.unchecked)
        ),
    })
}
