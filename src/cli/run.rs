//! `tightset run`: one method, to its end or step by step.

use serde::Serialize;
use serde_json::value::RawValue;

use super::flags::Work;
use super::headless::Headless;
use super::method_options::MethodOptions;
use super::output::{self, Failure, Outcome};
use super::solver_flags::SolverFlags;
use super::text::wrapped;
use super::{methods, summary};
use crate::methods::own;
use crate::session::{Command, Workspace};

const EXAMPLES: &str = "\
Examples:
  tightset run ascent potts10 --steps 5 --trace
  tightset run sidney jobs.csv --finest --json
  tightset run improve jobs.csv --time-limit 10 --save jobs.session.ron
  tightset run own potts10 --solver 'python3 mine.py' --trace";

#[derive(clap::Args)]
#[command(after_help = format!("{}\n\n{EXAMPLES}", methods::overview()))]
pub struct Arguments {
    /// One of the methods below, or `own`, which may be left out beside --solver
    method: String,
    /// An instance, a session, a built-in example, or - for standard input
    #[arg(required_unless_present_any = ["solver", "log"])]
    file: Option<String>,
    /// Stop at step N
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// Print each step with its explanation; under --json as JSON Lines, the result last
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    work: Work,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    options: MethodOptions,
}

#[derive(Serialize)]
struct TraceLine {
    step: u64,
    seconds: f64,
    lower: Option<Box<RawValue>>,
    upper: Option<Box<RawValue>>,
    headline: String,
    explanation: String,
}

impl Arguments {
    pub fn execute(mut self) -> Outcome {
        let (method, file) = match &self.file {
            Some(file) => (self.method.as_str(), file),
            None => (own::DESCRIPTOR.name, &self.method),
        };
        self.solver.apply(&mut self.work.batch.computing, None, false)?;
        let method = self.options.choose(method)?;
        let mut job = Headless::open(file, Some(&method), self.work)?;
        job.limit_by_default(job.workspace.method().open_ended);
        if self.trace {
            match trace(&mut job, self.steps.unwrap_or(u64::MAX)) {
                // The steps that were taken are still saved.
                Ok(()) | Err(Failure::ClosedPipe) => {}
                failure => return failure,
            }
        } else {
            job.perform(self.steps.map_or(Command::Run, Command::Goto))?;
        }
        let saved = job.save();
        let finding = job.workspace.brief_report().audit.and_then(|audit| audit.finding);
        let outcome = job.finish([saved]);
        match (outcome, finding) {
            (Ok(()), Some(finding)) => {
                Err(Failure::CheckFailed(format!("the audit has a finding at {}", finding.title())))
            }
            (outcome, _) => outcome,
        }
    }
}

fn trace(job: &mut Headless, last: u64) -> Outcome {
    job.perform(Command::Goto(0))?;
    if !job.json {
        output::print(&in_words(&job.workspace))?;
    }
    for step in 1..=last {
        job.perform(Command::Step(1))?;
        if job.workspace.brief_report().steps != step {
            break;
        }
        output::print(&if job.json { in_json(&job.workspace)? } else { in_words(&job.workspace) })?;
    }
    Ok(())
}

fn in_words(workspace: &Workspace) -> String {
    let (report, explanation) = (workspace.brief_report(), workspace.explanation());
    let [headline, detail] =
        [explanation.headline, explanation.detail].map(|text| wrapped(&text, 2));
    format!("step {}  {}\n{headline}{detail}\n", report.steps, summary::bounds(&report))
}

fn in_json(workspace: &Workspace) -> Result<String, String> {
    let (report, explanation) = (workspace.brief_report(), workspace.explanation());
    let cost = |cost| output::json_cost(report.instance.units(), cost);
    let line = TraceLine {
        step: report.steps,
        seconds: (report.seconds * 1e6).round() / 1e6,
        lower: cost(report.lower),
        upper: cost(report.upper),
        headline: explanation.headline,
        explanation: explanation.detail,
    };
    serde_json::to_string(&line).map(|line| line + "\n").map_err(|error| error.to_string())
}
