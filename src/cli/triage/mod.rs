//! `tightset triage`: one row for each instance in some files and folders.

mod table;

use std::collections::BTreeMap;
use std::io::stdout;
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::atomic::Ordering;
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use signal_hook::consts::SIGINT;

use super::flags::{Computing, Input, seconds};
use super::output::{self, Failure, Outcome};
use crate::experiment::{Earlier, Line, Plan, Pool, Shard, Tally, Terms};
use crate::methods::{self, words};
use crate::model::printable;
use table::Progress;

#[derive(clap::Args)]
#[command(after_help = "\
A bad file is a row with its error; the rest go on, and the exit status is 2.

Examples:
  tightset triage instances/
  tightset triage wt40.txt wt50.txt --time-limit 10 --csv > results.csv
  tightset triage instances/ --json --resume results.jsonl >> results.jsonl
  parallel tightset triage instances/ --json --threads 1 --shard {}/8 ::: {1..8} > results.jsonl")]
pub struct Arguments {
    /// Files, folders with all that is under them, or - for standard input
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<String>,
    /// Print one JSON object a line
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print CSV
    #[arg(long)]
    csv: bool,
    /// For each instance [default: 1]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Run this method in place of `solve`, to see where its own gap is wide
    #[arg(long, value_name = "M")]
    method: Option<String>,
    /// Take every N-th instance, from the K-th on
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Skip the instances that have a result in this file of earlier --json or --csv lines
    #[arg(long, value_name = "RESULTS")]
    resume: Option<String>,
    #[command(flatten)]
    computing: Computing,
    #[command(flatten)]
    input: Input,
}

/// What has come of a triage so far.
#[derive(Default)]
struct Harvest {
    tally: Tally,
    /// The lines that are not printed yet, by the place of their task.
    waiting: BTreeMap<usize, Line>,
    /// Each note with the first task that had it, and how many did.
    notes: BTreeMap<String, (usize, usize)>,
}

impl Arguments {
    pub fn execute(self) -> Outcome {
        let started = Instant::now();
        let time_limit = self.time_limit.unwrap_or(Terms::TIME_LIMIT);
        self.method.as_deref().map(methods::find).transpose()?;
        let (read, settings) = (self.input.options(), self.computing.apply()?);
        let terms = Terms { read, settings, method: self.method, time_limit };
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let earlier = self.resume.as_deref().map(Earlier::read).transpose()?;
        let mut plan = Plan::new(&self.paths, &terms.read, shard, &is_standard_output);
        if plan.tasks.is_empty() && shard == Shard::WHOLE {
            let paths = printable(&self.paths.join(", "));
            return Err(format!("there are no instances in {paths}").into());
        }
        let planned = plan.tasks.len();
        plan.tasks.retain(|task| !earlier.as_ref().is_some_and(|earlier| earlier.has_done(task)));
        let appends = self.resume.is_some_and(|file| is_standard_output(Path::new(&file)));
        if appends && earlier.as_ref().is_some_and(|earlier| earlier.is_torn) {
            output::print("\n")?;
        }
        if self.csv && shard.index == 1 && earlier.as_ref().is_none_or(|earlier| earlier.is_blank) {
            output::print(&Line::csv_header())?;
        }
        let form: Option<fn(&Line) -> String> = match (self.json, self.csv) {
            (true, _) => Some(Line::to_json),
            (_, true) => Some(Line::to_csv),
            _ => None,
        };
        let emit = form.map(|form| {
            let earlier = earlier.unwrap_or_default();
            move |line: &Line| if earlier.has(line) { Ok(()) } else { output::print(&form(line)) }
        });
        let (pool, labels) = (Pool::start(plan.tasks.clone(), &terms, || ())?, plan.labels());
        signal_hook::flag::register(SIGINT, pool.stop.clone())
            .map_err(|error| format!("cannot listen for Ctrl-C: {error}"))?;
        let Harvest { tally, waiting, notes } = gather(&pool, labels.len(), emit)?;
        print_notes(&notes, &labels, &plan.skipped);
        let mut summary = words::count(tally.total(), "instance");
        summary += &format!(" in {:.1} s: {tally}", started.elapsed().as_secs_f64());
        for (count, why) in
            [(planned - labels.len(), "done before"), (labels.len() - tally.total(), "not done")]
        {
            if count > 0 {
                summary += &format!("; {count} {why}");
            }
        }
        match form {
            Some(_) => output::to_stderr(&format!("{summary}\n")),
            None => output::print(&format!("{}{summary}\n", table::aligned(&waiting, &labels)))?,
        }
        outcome(tally, labels.len())
    }
}

fn outcome(tally: Tally, planned: usize) -> Outcome {
    if tally.total() < planned {
        Err(Failure::Interrupted)
    } else if tally.errors > 0 {
        let instances = words::count(tally.errors, "instance");
        Err(format!("{instances} could not be read or started").into())
    } else if tally.contradictions > 0 {
        Err(Failure::CheckFailed("a lower bound is above the cost of a schedule".into()))
    } else {
        Ok(())
    }
}

/// Waits for the lines, until Ctrl-C. With `emit`, each is printed once all before it have been.
fn gather(
    pool: &Pool,
    total: usize,
    emit: Option<impl Fn(&Line) -> Outcome>,
) -> Result<Harvest, Failure> {
    let (mut harvest, mut progress, mut next) = (Harvest::default(), Progress::new(total), 0);
    loop {
        let stopped = pool.stop.load(Ordering::Relaxed);
        let received =
            pool.lines.recv_timeout(Duration::from_millis(if stopped { 0 } else { 100 }));
        let is_last =
            received.as_ref().is_err_and(|e| stopped || *e == RecvTimeoutError::Disconnected);
        if let Ok((place, line)) = received {
            harvest.tally.add(&line);
            for note in line.notes() {
                let (first, count) = harvest.notes.entry(note.clone()).or_insert((place, 0));
                (*first, *count) = (place.min(*first), *count + 1);
            }
            harvest.waiting.insert(place, line);
        }
        while let Some(emit) = &emit
            && let Some(line) =
                harvest.waiting.first_entry().filter(|e| is_last || *e.key() == next)
        {
            progress.clear();
            emit(&line.remove())?;
            next += 1;
        }
        if is_last {
            return Ok(harvest);
        }
        progress.show(harvest.tally);
    }
}

fn print_notes(notes: &BTreeMap<String, (usize, usize)>, labels: &[String], skipped: &[String]) {
    let and_more = |count| if count > 1 { format!(" and {} more", count - 1) } else { "".into() };
    let mut notes: Vec<_> = notes.iter().collect();
    notes.sort_by_key(|(_, (first, _))| *first);
    for (note, &(first, count)) in notes {
        output::note(&format!("{}{}: {note}", labels[first], and_more(count)));
    }
    if let Some(first) = skipped.first() {
        let files = printable(first) + &and_more(skipped.len());
        output::note(&format!("skipped as not instances: {files}"));
    }
}

/// Whether the shell has pointed standard output at this file.
fn is_standard_output(path: &Path) -> bool {
    let output = stdout().as_fd().try_clone_to_owned().map(std::fs::File::from);
    let both = output.and_then(|output| Ok((output.metadata()?, path.metadata()?)));
    both.is_ok_and(|(a, b)| (a.dev(), a.ino()) == (b.dev(), b.ino()))
}
