//! The flags that name the user's solver, and the rules of its audit.

use std::sync::Arc;

use clap::{Args, ValueHint};

use super::flags::Computing;
use crate::audit::{InputForm, Paths, Rules, Solver, Source};
use crate::methods::own;
use crate::model::printable;
use crate::session::expand_home;

#[derive(Args)]
#[command(next_help_heading = "Your own solver")]
pub struct SolverFlags {
    /// A program that reads the instance and prints a JSON object for each step: the method `own`.
    /// A word {} becomes the name of a file with the instance
    #[arg(long, value_name = "COMMAND", value_hint = ValueHint::CommandString)]
    solver: Option<String>,
    /// Its recorded lines, in place of the program
    #[arg(long, value_name = "F", conflicts_with = "solver", value_hint = ValueHint::FilePath)]
    log: Option<String>,
    #[command(flatten)]
    pub rules: RuleFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Your own solver")]
pub struct RuleFlags {
    /// How it gets the instance: json, csv, dot, ron, or the job count and columns such as p,d,w
    /// [default: json]
    #[arg(long, value_name = "FORM")]
    solver_input: Option<InputForm>,
    /// How far a claim may be off: relative, and absolute below 1 [default: 1e-6]
    #[arg(long, value_name = "SHARE", value_parser = tolerance, allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// The paths through time over which `prices` are evaluated: plain or no-repeats [default: plain]
    #[arg(long, value_name = "KIND")]
    paths: Option<Paths>,
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|share| (0.0..1.0).contains(share))
        .ok_or("give a number from 0 to below 1, such as 1e-4")
}

impl RuleFlags {
    pub fn rules(&self) -> Rules {
        let usual = Rules::default();
        Rules {
            input: self.solver_input.clone().unwrap_or(usual.input),
            tolerance: self.tolerance.unwrap_or(usual.tolerance),
            paths: self.paths.unwrap_or(usual.paths),
            ..usual
        }
    }
}

impl SolverFlags {
    pub fn is_given(&self) -> bool {
        self.solver.is_some() || self.log.is_some()
    }

    /// `follows` is whether a log is read on as it grows.
    pub fn solver(&self, follows: bool) -> Result<Option<Arc<Solver>>, String> {
        let source = match (&self.solver, &self.log) {
            (Some(command), _) => Solver::command(command)?.source,
            (None, Some(name)) if name == "-" => Source::Log { name: name.clone(), follows },
            (None, Some(name)) => {
                let path = expand_home(name);
                match path.metadata() {
                    Err(error) => {
                        return Err(format!("cannot read {}: {}", printable(name), error.kind()));
                    }
                    Ok(data) if data.is_dir() => {
                        return Err(format!("{} is a folder, not a log", printable(name)));
                    }
                    Ok(_) => Source::Log { name: path.to_string_lossy().into(), follows },
                }
            }
            (None, None) => return Ok(None),
        };
        Ok(Some(Arc::new(Solver { source, rules: self.rules.rules() })))
    }

    /// Hands the solver to the settings, and returns the method to begin with.
    pub fn apply(
        &self,
        computing: &mut Computing,
        method: Option<String>,
        follows: bool,
    ) -> Result<Option<String>, String> {
        computing.defaults.solver = self.solver(follows)?;
        computing.defaults.rules = self.rules.rules();
        Ok(method.or_else(|| self.is_given().then(|| own::DESCRIPTOR.name.into())))
    }
}
