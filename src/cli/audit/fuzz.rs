//! `tightset fuzz` and `tightset shrink`: a small instance on which a solver fails.

use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::ValueHint;
use clap::builder::RangedU64ValueParser;

use super::report::{self, Line};
use super::{Shared, Subject, output_form, write_instance};
use crate::audit::{self, Cases, Shrinker, Tally, Trial};
use crate::cli::flags::seconds;
use crate::cli::output::{self, Failure, Outcome};
use crate::cli::paths::file_name;
use crate::cli::status_line::StatusLine;
use crate::formats::Target;
use crate::methods::words::count;
use crate::model::Instance;
use crate::numeric::Cancel;
use crate::session::{Command, Limit, Reply, Workspace};

/// For bringing a session to the faulty step.
const REPLAY_TIME: Duration = Duration::from_secs(60);

const FUZZ_EXAMPLES: &str = "\
The exit status is 0 without a finding, 1 with one, and 2 if the solver cannot be started.

Examples:
  tightset fuzz potts10 --solver 'python3 mine.py' --output small.csv --save bug.ron
  tightset fuzz jobs.csv --solver ./mine --solver-input p,d,w --cases 10000 --extremes";

const SHRINK_EXAMPLES: &str = "\
The exit status is 0 without a finding, 1 with one, and 2 if the solver cannot be started.

Example:
  tightset shrink jobs.csv --solver 'python3 mine.py' --output small.csv --save bug.ron";

#[derive(clap::Args)]
#[command(after_help = FUZZ_EXAMPLES)]
pub struct Fuzz {
    /// An instance of the problem that the solver is for
    file: String,
    /// How many instances to try
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = RangedU64ValueParser::<usize>::new().range(1..1 << 48))]
    cases: usize,
    /// The most jobs in one [default: 7]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=200))]
    jobs: Option<usize>,
    #[command(flatten)]
    flags: Flags,
}

#[derive(clap::Args)]
#[command(after_help = SHRINK_EXAMPLES)]
pub struct Shrink {
    /// An instance on which the solver has a finding
    file: String,
    #[command(flatten)]
    flags: Flags,
}

#[derive(clap::Args)]
struct Flags {
    /// Use zeros, decimals and huge values even if FILE has none
    #[arg(long)]
    extremes: bool,
    /// Write the shrunk instance, as .csv, .json, .ron or .dot
    #[arg(long, short, value_name = "F", value_parser = file_name, value_hint = ValueHint::FilePath)]
    output: Option<String>,
    /// Save a session that stands at the faulty step
    #[arg(long, value_name = "F", value_parser = file_name, value_hint = ValueHint::FilePath)]
    save: Option<String>,
    /// Audit a method of this program, in place of a solver
    #[arg(long, value_name = "M")]
    method: Option<String>,
    /// For each run of the solver
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Duration,
    #[command(flatten)]
    shared: Shared,
}

/// One use of either command.
struct Job {
    subject: Subject,
    file: String,
    cases: Cases,
    output: Option<(String, Target)>,
    save: Option<String>,
}

impl Fuzz {
    pub fn execute(self) -> Outcome {
        let (mut job, example) = Job::new(self.file, self.flags)?;
        job.cases.most_jobs = self.jobs.unwrap_or(job.cases.most_jobs);
        let mut progress = StatusLine::if_watched();
        let show = move |tally: &Tally| {
            progress.iter_mut().for_each(|line| {
                line.show(&format!("{} of {} cases have no finding", tally.cases, self.cases))
            });
        };
        let is_interrupted = || job.subject.is_interrupted();
        let outcome = audit::fuzz(
            &job.subject.trials,
            &job.cases,
            self.cases,
            Cancel::new(&is_interrupted),
            show,
        );
        let (tally, failure) = outcome.map_err(|_| Failure::Interrupted)?;
        if let Some((number, trial)) = failure {
            return job.shrink(trial, Some(number + 1));
        }
        let (notes, Tally { cases, steps, unchecked, .. }) =
            (Vec::from_iter(tally.remarks.clone()), tally);
        output::notes(&notes);
        let (file, jobs) = (&job.file, job.cases.most_jobs);
        output::print(&match job.subject.json {
            true => report::json(&Line {
                schema: 1,
                file,
                jobs,
                steps,
                valid: true,
                unchecked,
                notes: &notes,
                cases: Some(cases),
                ..Line::default()
            })?,
            false => format!(
                "{} of {} with up to {}: {}\n",
                count(cases, "case"),
                example.problem(),
                count(jobs, "job"),
                report::no_finding(steps, unchecked)
            ),
        })
    }
}

impl Shrink {
    pub fn execute(self) -> Outcome {
        let (job, example) = Job::new(self.file, self.flags)?;
        let trial = job
            .subject
            .trials
            .run(Arc::new(example), Cancel::new(&|| job.subject.is_interrupted()));
        let trial = trial.map_err(|_| Failure::Interrupted)?;
        if trial.finding.is_some() {
            return job.shrink(trial, None);
        }
        output::notes(&trial.remarks);
        output::print(&match job.subject.json {
            true => report::json(&Line::of(&job.file, &trial))?,
            false => format!(
                "{}\nThere is nothing to shrink; `tightset fuzz` tries other instances.\n",
                report::no_finding(trial.steps, trial.unchecked)
            ),
        })
    }
}

impl Job {
    fn new(file: String, flags: Flags) -> Result<(Job, Instance), String> {
        let output = flags
            .output
            .map(|name| output_form(&name, &file).map(|form| (name, form)))
            .transpose()?;
        let mut subject = flags.shared.subject(flags.method.as_deref(), flags.time_limit)?;
        subject.trials.keeps_lines = flags.save.is_some();
        let example = subject.example(&file)?;
        let mut cases = Cases::like(&example, subject.settings.seed);
        cases.has_extremes = flags.extremes;
        Ok((Job { subject, file, cases, output, save: flags.save }, example))
    }

    /// Shrinks a failure, and reports it. After an interrupt, the smallest so far is reported.
    fn shrink(&self, failure: Trial, case: Option<usize>) -> Outcome {
        let subject = &self.subject;
        subject.check_started(&failure)?;
        let jobs = count(failure.instance.jobs().len(), "job");
        let Some(mut shrinker) = Shrinker::new(subject.trials.clone(), failure, self.cases.clone())
        else {
            return Ok(());
        };
        let mut progress = StatusLine::if_watched();
        while !shrinker.is_finished()
            && shrinker.step(Cancel::new(&|| subject.is_interrupted())).is_ok()
        {
            let size = count(shrinker.best.instance.jobs().len(), "job");
            progress.iter_mut().for_each(|line| {
                line.show(&format!("shrinking: {size} after {}", count(shrinker.runs, "run")))
            });
        }
        drop(progress);
        let trial = &shrinker.best;
        output::notes(&trial.remarks);
        if !shrinker.is_finished() {
            output::note("the shrinking was interrupted; this is the smallest instance so far");
        }
        let printed = output::print(&if subject.json {
            report::json(&Line {
                cases: case,
                instance: report::instance_json(&trial.instance),
                ..Line::of(&self.file, trial)
            })?
        } else {
            let origin = case.map_or("The instance".into(), |case| {
                format!("Case {case} of seed {}", self.cases.seed)
            });
            let finding = trial.finding.as_ref().map(report::finding).unwrap_or_default();
            let (name, runs, table) = (
                subject.trials.solver.name(),
                count(shrinker.runs, "run"),
                report::table(&trial.instance)?,
            );
            format!(
                "{origin}, with {jobs}, has a finding.\nShrunk in {runs} of `{name}` to {table}\n{finding}"
            )
        });
        let written =
            self.output.as_ref().map(|(name, form)| write_instance(name, *form, &trial.instance));
        let errors =
            Vec::from_iter(written.into_iter().chain([self.save(trial)]).filter_map(Result::err));
        match printed {
            _ if !errors.is_empty() => Err(errors.join("\nerror: ").into()),
            _ if subject.is_interrupted() => Err(Failure::Interrupted),
            Ok(()) | Err(Failure::ClosedPipe) => {
                Err(Failure::CheckFailed("the audit has a finding".into()))
            }
            failure => failure,
        }
    }

    fn save(&self, trial: &Trial) -> Result<(), String> {
        if self.save.is_none() {
            return Ok(());
        }
        let mut workspace = Workspace::at_finding(
            trial,
            &self.subject.trials.solver,
            self.subject.settings.clone(),
        )?;
        // An interrupt has only ended the shrinking; its result is still saved whole.
        workspace.settle(
            &Limit { deadline: Some(Instant::now() + REPLAY_TIME), ..Limit::default() },
            None,
        );
        if let Reply::Message(message) = workspace.apply(Command::Save(self.save.clone()))? {
            output::note(&message);
        }
        Ok(())
    }
}
