//! The rows of a triage on their way out: in order, judged, printed and counted.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use super::table::{self, Progress};
use crate::cli::output::{self, Failure, Outcome};
use crate::experiment::{self, Earlier, Key, Plan, Pool, Referee, Row, Run, Tally, Terms};
use crate::methods::words::count;
use crate::model::printable;

/// Rows are printed so often. Waking for each would cost more than a tiny instance does.
const PERIOD: Duration = Duration::from_millis(25);
/// So many contradictions are spelled out on standard error.
const MOST_ALARMS: usize = 20;

pub enum Sink {
    Json,
    /// With so many columns.
    Csv(usize),
    /// The rows wait for the end, when the widths are known.
    Table(Vec<Row>),
}

pub struct Harvest<'a> {
    plan: &'a Plan,
    labels: Vec<String>,
    terms: &'a Terms,
    earlier: &'a Earlier,
    referee: Referee,
    sink: Sink,
    started: Instant,
    tally: Tally,
    /// The first task whose earlier rows the referee has not seen.
    recalled: usize,
    /// Among new and earlier rows.
    contradictions: usize,
    /// Each note with the first task that had it, the last, and how many did.
    notes: BTreeMap<String, (usize, usize, usize)>,
}

impl<'a> Harvest<'a> {
    pub fn new(
        plan: &'a Plan,
        terms: &'a Terms,
        earlier: &'a Earlier,
        referee: Referee,
        sink: Sink,
    ) -> Harvest<'a> {
        Harvest {
            plan,
            labels: plan.labels(),
            terms,
            earlier,
            referee,
            sink,
            started: Instant::now(),
            tally: Tally::default(),
            recalled: 0,
            contradictions: 0,
            notes: BTreeMap::new(),
        }
    }

    /// Waits for the rows, until a signal. Each is passed on once all before it have been.
    pub fn gather(&mut self, pool: &mut Pool, runs: &[Run]) -> Outcome {
        let mut progress = Progress::new(runs.len());
        let mut arrived = Tally::default();
        let mut waiting = BTreeMap::new();
        let mut next = 0;
        loop {
            let is_stopped = pool.is_stopped();
            for (place, row) in pool.take_rows()? {
                arrived.add(row.outcome());
                waiting.insert(place, row);
            }
            let mut lines = String::new();
            let mut alarms = String::new();
            while let Some(entry) =
                waiting.first_entry().filter(|entry| is_stopped || *entry.key() == next)
            {
                let (place, row) = entry.remove_entry();
                self.recall(runs[place].task + 1, &mut alarms);
                self.take(runs[place].task, row, &mut lines, &mut alarms);
                next = place + 1;
            }
            let is_last = is_stopped || next == runs.len();
            if is_last {
                self.recall(self.plan.tasks.len(), &mut alarms);
            }
            if !lines.is_empty() || !alarms.is_empty() {
                progress.clear();
                output::print(&lines)?;
                output::to_stderr(&alarms);
            }
            if is_last {
                return Ok(());
            }
            progress.show(arrived);
            std::thread::park_timeout(PERIOD);
        }
    }

    /// Shows the referee the earlier results of the tasks before `end`.
    fn recall(&mut self, end: usize, alarms: &mut String) {
        for task in self.recalled..end {
            for mut row in self.earlier.results_on(task) {
                // The reference knows a file by the name that it has in this triage.
                row.set(Key::File, &self.plan.tasks[task].file);
                self.judge(task, &mut row, alarms);
            }
        }
        self.recalled = self.recalled.max(end);
    }

    fn judge(&mut self, task: usize, row: &mut Row, alarms: &mut String) {
        self.referee.judge(task, row);
        if row.outcome() == experiment::Outcome::Contradiction {
            self.contradictions += 1;
            if self.contradictions <= MOST_ALARMS {
                *alarms += &format!("{}\n", row.alarm(&self.labels[task], row.get(Key::Verdict)));
            }
        }
    }

    fn take(&mut self, task: usize, mut row: Row, lines: &mut String, alarms: &mut String) {
        self.judge(task, &mut row, alarms);
        self.tally.add(row.outcome());
        for note in row.notes() {
            let (_, last, tasks) = self.notes.entry(note).or_insert((task, task, 1));
            *tasks += usize::from(*last != task);
            *last = task;
        }
        match &mut self.sink {
            Sink::Table(rows) => rows.push(row),
            _ if self.earlier.has(task, &row) => {}
            Sink::Json => *lines += &row.to_json(),
            Sink::Csv(columns) => *lines += &row.to_csv(*columns),
        }
    }

    /// Prints the notes and the summary. `wanted` is how many runs were to be done.
    pub fn finish(self, wanted: usize) -> Outcome {
        self.print_notes();
        let each = self.terms.runs_per_instance();
        let noun = if each == 1 { "instance" } else { "run" };
        let Harvest { tally, contradictions, .. } = self;
        let seconds = self.started.elapsed().as_secs_f64();
        let mut summary = format!("{} in {seconds:.1} s: {tally}", count(tally.total(), noun));
        let others = [
            (
                self.referee.records,
                if self.referee.records == 1 { "NEW RECORD" } else { "NEW RECORDS" },
            ),
            (self.plan.tasks.len() * each - wanted, "done before"),
            (wanted - tally.total(), "not done"),
        ];
        for (number, what) in others.into_iter().filter(|other| other.0 > 0) {
            summary += &format!("; {number} {what}");
        }
        match self.sink {
            Sink::Table(rows) => output::print(&format!("{}{summary}\n", table::aligned(rows)))?,
            _ => output::to_stderr(&format!("{summary}\n")),
        }
        if tally.total() < wanted {
            Err(Failure::Interrupted)
        } else if contradictions > 0 {
            Err(Failure::CheckFailed(format!(
                "there is a contradiction in {}",
                count(contradictions, "row")
            )))
        } else if tally.errors > 0 {
            Err(format!("{} could not be read, started or finished", count(tally.errors, noun))
                .into())
        } else {
            Ok(())
        }
    }

    fn print_notes(&self) {
        let and_more =
            |count| if count > 1 { format!(" and {} more", count - 1) } else { "".into() };
        let mut notes: Vec<_> = self.notes.iter().collect();
        notes.sort_by_key(|(_, (first, ..))| *first);
        for (note, &(first, _, tasks)) in notes {
            output::note(&format!("{}{}: {note}", self.labels[first], and_more(tasks)));
        }
        if let Some(first) = self.plan.skipped.first() {
            let files = printable(first) + &and_more(self.plan.skipped.len());
            output::note(&format!("skipped as not instances: {files}"));
        }
        if let Some(&first) = self.referee.without_reference.first() {
            let instances = self.referee.without_reference.len();
            output::note(&format!(
                "the reference has no value for {}{}",
                self.labels[first],
                and_more(instances)
            ));
        }
    }
}
