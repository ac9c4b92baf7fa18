//! `tightset worst`: the instance on which a method is furthest from the optimum.

use std::time::{Duration, Instant};

use clap::ValueHint;
use clap::builder::RangedU64ValueParser;
use serde::Serialize;
use serde_json::value::RawValue;

use super::report::{self, Line};
use super::{Shared, output_form, write_instance};
use crate::audit::{Cases, Side, Trial, Worst, WorstSearch};
use crate::cli::flags::seconds;
use crate::cli::output::{self, Failure, Outcome};
use crate::cli::paths::file_name;
use crate::cli::status_line::StatusLine;
use crate::methods::words::count;
use crate::numeric::Cancel;

/// For one run of a solver.
const RUN_LIMIT: Duration = Duration::from_secs(5);

const EXAMPLES: &str = "\
Examples:
  tightset worst swpt lab --jobs 3 --of upper
  tightset worst own potts10 --solver 'python3 mine.py' --of lower --output weak.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A method, or `own` with --solver
    method: String,
    /// An instance of the problem to search
    file: String,
    /// The number of jobs
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = RangedU64ValueParser::<usize>::new().range(1..=200))]
    jobs: usize,
    /// lower: the optimum over the bound; upper: the schedule over the optimum [default: the worse]
    #[arg(long, value_name = "SIDE", value_parser = ["lower", "upper"])]
    of: Option<String>,
    /// The greatest length or weight to try
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(i64).range(1..=1_000_000_000))]
    largest: i64,
    /// Use zeros even if FILE has none
    #[arg(long)]
    extremes: bool,
    /// Stop after this many instances
    #[arg(long, value_name = "N", default_value_t = 100_000, value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    cases: usize,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Duration,
    /// Write the instance, as .csv, .json, .ron or .dot
    #[arg(long, short, value_name = "F", value_parser = file_name, value_hint = ValueHint::FilePath)]
    output: Option<String>,
    #[command(flatten)]
    shared: Shared,
}

#[derive(Serialize)]
struct Json<'a> {
    schema: u32,
    file: &'a str,
    method: &'a str,
    of: &'static str,
    jobs: usize,
    cases: usize,
    ratio: f64,
    value: Option<Box<RawValue>>,
    optimum: Option<Box<RawValue>>,
    instance: Option<Box<RawValue>>,
}

impl Arguments {
    pub fn execute(self) -> Outcome {
        let form = self.output.as_ref().map(|name| output_form(name, &self.file)).transpose()?;
        let subject = self.shared.subject(Some(&self.method), RUN_LIMIT)?;
        let mut cases = Cases::like(&subject.example(&self.file)?, subject.settings.seed);
        cases.has_extremes = self.extremes;
        let side =
            self.of.as_ref().map(|side| if side == "lower" { Side::Lower } else { Side::Upper });
        let search = WorstSearch::new(subject.trials.clone(), cases, self.jobs, self.largest, side);
        let (started, mut progress) = (Instant::now(), StatusLine::if_watched());
        let should_stop = || subject.is_interrupted() || started.elapsed() >= self.time_limit;
        let write = |instance| {
            self.output
                .as_ref()
                .zip(form)
                .map_or(Ok(()), |(name, form)| write_instance(name, form, instance))
        };
        while search.tried() < self.cases
            && let Ok(failure) =
                search.round(self.cases - search.tried(), Cancel::new(&should_stop))
        {
            if let Some(trial) = failure {
                drop(progress);
                subject.check_started(&trial)?;
                output::print(&failure_text(&self.file, &trial, subject.json)?)?;
                self.output
                    .as_ref()
                    .zip(form)
                    .map_or(Ok(()), |(name, form)| write_instance(name, form, &trial.instance))?;
                return Err(Failure::CheckFailed(
                    "the audit has a finding, so no ratio can be trusted".into(),
                ));
            }
            let ratio = search.worst().map_or("none".into(), |worst| format!("{:.4}", worst.ratio));
            progress.iter_mut().for_each(|line| {
                line.show(&format!(
                    "worst ratio {ratio} after {}",
                    count(search.tried(), "instance")
                ))
            });
        }
        drop(progress);
        let tried = count(search.tried(), "instance");
        let Some(worst) = search.worst() else {
            let what = side.map_or("lower bound or schedule", |side| {
                if side == Side::Lower { "lower bound" } else { "schedule" }
            });
            let why = format!(
                "there is no ratio: in {tried}, `{}` gave no {what} where it and a proved optimum were above 0",
                self.method
            );
            return Err(if subject.is_interrupted() { Failure::Interrupted } else { why.into() });
        };
        let (instance, units) = (&*worst.instance, worst.instance.units());
        let printed = output::print(&match subject.json {
            true => report::json(&Json {
                schema: 1,
                file: &self.file,
                method: &self.method,
                of: if worst.side == Side::Lower { "lower" } else { "upper" },
                jobs: instance.jobs().len(),
                cases: search.tried(),
                ratio: worst.ratio,
                value: output::json_cost(units, Some(worst.value)),
                optimum: output::json_cost(units, Some(worst.optimum)),
                instance: report::instance_json(instance),
            })?,
            false => format!(
                "The worst ratio in {tried} is {:.4}.\n{}\n{}",
                worst.ratio,
                in_words(&worst),
                report::table(instance)?
            ),
        });
        write(instance)?;
        if subject.is_interrupted() { Err(Failure::Interrupted) } else { printed }
    }
}

fn in_words(worst: &Worst) -> String {
    let [value, optimum] =
        [worst.value, worst.optimum].map(|cost| worst.instance.units().cost_brief(cost));
    match worst.side {
        Side::Lower => format!("The optimum is {optimum}, and the lower bound is {value}, on"),
        Side::Upper => format!("The schedule costs {value}, and the optimum is {optimum}, on"),
    }
}

fn failure_text(file: &str, trial: &Trial, json: bool) -> Result<String, String> {
    if json {
        return report::json(&Line {
            instance: report::instance_json(&trial.instance),
            ..Line::of(file, trial)
        });
    }
    let finding = trial.finding.as_ref().map(report::finding).unwrap_or_default();
    Ok(format!("The solver has a finding on {}\n{finding}", report::table(&trial.instance)?))
}
