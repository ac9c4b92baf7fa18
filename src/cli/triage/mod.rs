//! `tightset triage`: one row for each instance in some files and folders, each method and each seed.

mod harvest;
mod table;

use std::collections::HashSet;
use std::fs::{File, Metadata};
use std::io::stdout;
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::flags::{Computing, Input, seconds};
use super::output::{self, Outcome};
use super::signals;
use super::solver_flags::RuleFlags;
use crate::experiment::{
    Contender, Earlier, Key, Plan, Pool, Referee, Reference, Row, Seeds, Shard, Terms,
};
use crate::methods::own;
use crate::model::printable;
use harvest::{Harvest, Sink};

#[derive(clap::Args)]
#[command(after_help = "\
A bad file is a row with its error; the rest go on, and the exit status is 2. It is 1 if a bound
contradicts the reference or another run.

Examples:
  tightset triage instances/
  tightset triage wt40.txt --reference wtopt40.txt --time-limit 10 --csv > results.csv
  tightset triage grid/ --method solve --method 'improve --eras 0' --seeds 1..5 --json > results.jsonl
  tightset triage instances/ --json --resume results.jsonl >> results.jsonl")]
pub struct Arguments {
    /// Files, folders with all that is under them, or - for standard input
    #[arg(value_name = "PATH", required = true)]
    files: Vec<String>,
    /// Print one JSON object a line
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print CSV
    #[arg(long)]
    csv: bool,
    /// For each run [default: 1]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// A method with its options, such as 'alpha --rule best'; may be repeated [default: solve]
    #[arg(long, value_name = "M")]
    method: Vec<String>,
    /// Your own solver, as the method `own` or as NAME=COMMAND; may be repeated. In the command, {}
    /// becomes the name of a file with the instance, and {seed} the seed
    #[arg(long, value_name = "COMMAND")]
    solver: Vec<String>,
    /// Run each method with each of these seeds, such as 1..5 or 1,7,9
    #[arg(long, value_name = "LIST", conflicts_with = "seed")]
    seeds: Option<Seeds>,
    /// Known optima or bounds: a table, or a list of OR-Library or PSPLIB; may be repeated
    #[arg(long, value_name = "F")]
    reference: Vec<String>,
    /// Put each method's own figures into its rows
    #[arg(long)]
    figures: bool,
    /// Take every N-th instance, from the K-th on
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Skip the runs that have a result in this file of earlier --json or --csv lines
    #[arg(long, value_name = "RESULTS")]
    resume: Option<String>,
    #[command(flatten)]
    rules: RuleFlags,
    #[command(flatten)]
    computing: Computing,
    #[command(flatten)]
    input: Input,
}

impl Arguments {
    pub fn execute(self) -> Outcome {
        let contenders = self.contenders()?;
        let read = self.input.options();
        let settings = self.computing.apply()?;
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let output =
            stdout().as_fd().try_clone_to_owned().and_then(|fd| File::from(fd).metadata()).ok();
        let lists = self.reference.iter().filter_map(|name| Path::new(name).metadata().ok());
        let own_files: Vec<_> = lists.chain(output.clone()).collect();
        let is_own = |data: &Metadata| own_files.iter().any(|own| is_same(own, data));
        let plan = Plan::new(&self.files, &read, shard, &is_own);
        if plan.tasks.is_empty() && shard == Shard::WHOLE {
            let paths = printable(&self.files.join(", "));
            return Err(format!("there are no instances in {paths}").into());
        }
        let usual = Terms::usual(read, settings, plan.dealt);
        let terms = Terms {
            contenders,
            seeds: self.seeds.map_or(usual.seeds.clone(), |seeds| seeds.0),
            time_limit: self.time_limit.unwrap_or(usual.time_limit),
            figures: self.figures,
            ..usual
        };
        let reference =
            (!self.reference.is_empty()).then(|| Reference::read(&self.reference, &plan.files()));
        let referee = Referee::new(reference.transpose()?);
        let earlier = self.resume.as_ref().map(|name| Earlier::read(name, &plan.tasks, &terms));
        let earlier = earlier.transpose()?.unwrap_or_default();
        let resumed = self.resume.and_then(|name| Path::new(&name).metadata().ok());
        let appends =
            resumed.zip(output).is_some_and(|(resumed, output)| is_same(&resumed, &output));
        let sink = match (self.json, self.csv) {
            (true, _) => Sink::Json,
            (_, true) if appends => Sink::Csv(columns_to_append(&earlier, &terms)?),
            (_, true) => Sink::Csv(Key::COUNT),
            _ => Sink::Table(Vec::new()),
        };
        let mut runs = terms.runs(plan.tasks.len())?;
        if let Some(&run) = runs.first() {
            output::notes(&earlier.differences(&terms.blank_row(&plan.tasks[run.task], run)));
        }
        runs.retain(|&run| earlier.result(run, &terms).is_none());
        if appends && earlier.file.is_torn {
            output::print("\n")?;
        }
        if self.csv && shard.index == 1 && earlier.file.is_blank() {
            output::print(&Row::csv_header())?;
        }
        let stop = Arc::default();
        signals::interrupt_on_signal(&stop)?;
        let mut harvest = Harvest::new(&plan, &terms, &earlier, referee, sink);
        let waiting = std::thread::current();
        let mut pool =
            Pool::start(plan.tasks.clone(), runs.clone(), &terms, stop, move || waiting.unpark())?;
        let gathered = harvest.gather(&mut pool, &runs);
        pool.finish();
        gathered?;
        harvest.finish(runs.len())
    }

    /// The methods in their order, and then the solvers that were not named among them.
    fn contenders(&self) -> Result<Vec<Contender>, String> {
        let mut solvers: Vec<Contender> = Vec::new();
        for text in &self.solver {
            let solver = Contender::solver(text, &self.rules.rules())?;
            if solvers.iter().any(|other| other.name == solver.name) {
                return Err(format!(
                    "two solvers are called `{}`; name each, as in --solver NAME=COMMAND",
                    solver.name
                ));
            }
            solvers.push(solver);
        }
        let named = |text: &String| match solvers.iter().find(|solver| solver.name == *text) {
            Some(solver) => Ok(solver.clone()),
            None if text == own::DESCRIPTOR.name => {
                Err("the method `own` needs --solver COMMAND".into())
            }
            None => text.parse(),
        };
        let mut contenders: Vec<Contender> =
            self.method.iter().map(named).collect::<Result<_, String>>()?;
        contenders.extend(solvers);
        let mut seen = HashSet::new();
        contenders.retain(|contender| seen.insert(contender.label()));
        if contenders.is_empty() {
            contenders.push(Contender::strongest());
        }
        Ok(contenders)
    }
}

/// The lines of one CSV file must all have its columns, and those must tell its runs apart.
fn columns_to_append(earlier: &Earlier, terms: &Terms) -> Result<usize, String> {
    let is_plain = terms.seeds == [0] && terms.contenders.iter().all(Contender::is_plain);
    match earlier.file.csv_columns() {
        Some(Key::FIRST_COUNT) if is_plain => Ok(Key::FIRST_COUNT),
        Some(Key::COUNT) => Ok(Key::COUNT),
        _ => Err("the columns of this CSV file cannot hold these rows; write to a new file".into()),
    }
}

fn is_same(a: &Metadata, b: &Metadata) -> bool {
    (a.dev(), a.ino()) == (b.dev(), b.ino())
}
