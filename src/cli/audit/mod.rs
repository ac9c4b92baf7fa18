//! The commands that audit a solver without a screen: `check`, `fuzz`, `shrink` and `worst`.

pub mod check;
pub mod fuzz;
mod report;
pub mod worst;

pub use report::verdict;

use std::sync::Arc;
use std::time::Duration;

use super::flags::{Computing, Input};
use super::method_options::MethodOptions;
use super::output::{self, Failure};
use super::signals;
use super::solver_flags::SolverFlags;
use crate::audit::{Solver, Source, Trial, Trials};
use crate::formats::{ReadOptions, Target};
use crate::methods::{self, own};
use crate::model::{Instance, printable};
use crate::session::{Limit, Settings, expand_home, read_instance, write_atomically};

/// The flags that the four commands share.
#[derive(clap::Args)]
struct Shared {
    /// Print JSON: one object for each instance
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    computing: Computing,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    options: MethodOptions,
}

/// A solver or a method that is ready to be run.
struct Subject {
    trials: Trials,
    json: bool,
    read: ReadOptions,
    settings: Settings,
    /// Only its interrupt is set.
    limit: Limit,
}

impl Shared {
    fn subject(self, method: Option<&str>, time_limit: Duration) -> Result<Subject, String> {
        let method = method.filter(|&name| name != own::DESCRIPTOR.name);
        let choice = self.options.choose_if_named(method)?;
        let settings = self.computing.apply()?;
        let solver = match (self.solver.solver(false)?, choice) {
            (Some(solver), None) => solver,
            (None, Some(choice)) => {
                let source = Source::Method {
                    name: choice.name,
                    options: choice.options,
                    seed: settings.seed,
                };
                Arc::new(Solver { source, rules: self.solver.rules.rules() })
            }
            (Some(_), Some(choice)) => {
                return Err(format!(
                    "give either your solver or the method `{}`, not both",
                    choice.name
                ));
            }
            (None, None) => return Err("name your solver, as in --solver 'python3 mine.py'".into()),
        };
        let limit = Limit::default();
        signals::interrupt_on_signal(&limit.interrupt)?;
        let trials = Trials { solver, time_limit, keeps_lines: false };
        Ok(Subject { trials, json: self.json, read: self.input.options(), settings, limit })
    }
}

impl Subject {
    fn is_interrupted(&self) -> bool {
        self.limit.reached().is_some()
    }

    /// The instance after which others are made.
    fn example(&self, file: &str) -> Result<Instance, String> {
        if !self.trials.solver.takes_instances() {
            return Err("a log cannot be run on other instances; give --solver 'COMMAND'".into());
        }
        let loaded = signals::exiting_on_signal(|| read_instance(file, &self.read))?;
        output::notes(&loaded.notes);
        if let Source::Method { name, .. } = &self.trials.solver.source {
            methods::find_for(name, &loaded.instance)?.check_applies(&loaded.instance)?;
        }
        Ok(loaded.instance)
    }

    fn check_started(&self, trial: &Trial) -> Result<(), Failure> {
        let refusal =
            |why| Failure::Refused(format!("cannot start `{}`: {why}", self.trials.solver.name()));
        trial.obstacle.as_ref().map_or(Ok(()), |why| Err(refusal(why)))
    }
}

/// The form of `--output`, checked before any work is done.
fn output_form(name: &str, input: &str) -> Result<Target, String> {
    if super::paths::is_same_file(expand_home(name), super::paths::input_path(input)) {
        return Err(format!("{} is the input; choose another name", printable(name)));
    }
    let path = expand_home(name);
    Target::of(&path)
        .ok_or_else(|| format!("{} must end in .csv, .json, .ron or .dot", printable(name)))
}

fn write_instance(name: &str, form: Target, instance: &Instance) -> Result<(), String> {
    output::notes(&form.losses(instance));
    write_atomically(&expand_home(name), form.write(instance)?.as_bytes())?;
    output::note(&format!("wrote {}", printable(name)));
    Ok(())
}
