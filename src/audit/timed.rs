//! A run of a solver against the clock. Its lines are only noted while it works, and audited
//! afterwards, so that the audit takes none of its time and none of its cores.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::checker::{Checker, Next};
use super::finding::Finding;
use super::output::{Ending, Event, Feed};
use super::solver::{Recording, Solver, Source};
use crate::methods::words;
use crate::model::{Instance, Value};
use crate::numeric::{Cancel, Cancelled};

const MOST_BYTES: usize = 256 << 20;

/// The best bounds that a solver has claimed by some time.
#[derive(Clone, Copy, Default)]
pub struct Milestone {
    pub time: Duration,
    pub lower: Option<Value>,
    pub upper: Option<Value>,
}

pub struct TimedTrial {
    pub time: Duration,
    pub steps: u64,
    /// One for each step that has improved a bound, up to the first finding.
    pub milestones: Vec<Milestone>,
    /// The first claim that fails, or else the program's own fault. Running out of time is none.
    pub finding: Option<Finding>,
    pub is_cut_off: bool,
    /// Whether its bounds meet, and tightset has confirmed them.
    pub is_proved: bool,
    /// On claims that are unchecked, and on what the solver was not given.
    pub remarks: Vec<String>,
}

impl TimedTrial {
    pub fn run(
        solver: &Arc<Solver>,
        instance: &Arc<Instance>,
        limit: Duration,
        cancel: Cancel,
    ) -> Result<TimedTrial, Cancelled> {
        let mut feed = Feed::new(solver.clone(), instance.clone());
        let mut text = String::new();
        let mut times = Vec::new();
        let started = Instant::now();
        let ending = loop {
            cancel.check()?;
            match feed.next() {
                Event::Ended(ending) => break ending,
                _ if started.elapsed() > limit => break Ending::Stopped,
                _ if text.len() > MOST_BYTES => {
                    break Ending::Flood(words::bytes(MOST_BYTES as u64));
                }
                Event::Waiting => {}
                Event::Step(line) => {
                    text.extend([&line, "\n"]);
                    times.push(started.elapsed());
                }
            }
        };
        let mut trial = TimedTrial {
            time: started.elapsed(),
            steps: times.len() as u64,
            milestones: Vec::new(),
            finding: None,
            is_cut_off: ending == Ending::Stopped,
            is_proved: false,
            remarks: solver.rules.input.losses(instance),
        };
        drop(feed);
        let recording =
            Recording { origin: solver.name(), text: text.into(), ending: Ending::Stopped };
        let recorded = Solver { source: Source::Recording(recording), rules: solver.rules.clone() };
        trial.audit(Checker::new(&Arc::new(recorded), instance), &times, cancel)?;
        trial.finding = trial.finding.or_else(|| ending.finding(trial.steps));
        Ok(trial)
    }

    fn audit(
        &mut self,
        mut checker: Checker,
        times: &[Duration],
        cancel: Cancel,
    ) -> Result<(), Cancelled> {
        let mut best = Milestone::default();
        while self.finding.is_none() {
            cancel.check()?;
            match checker.poll() {
                Next::Ended(_) => break,
                Next::Waiting => continue,
                Next::Ready => {}
            }
            let outcome = checker.audit(cancel)?.outcome;
            let lower = best.lower.max(outcome.lower);
            let upper = best.upper.into_iter().chain(outcome.upper).min();
            if (lower, upper) != (best.lower, best.upper) {
                let time = times.get(checker.steps as usize - 1).copied().unwrap_or(self.time);
                best = Milestone { time, lower, upper };
                self.milestones.push(best);
            }
            self.finding = outcome.finding;
        }
        // Costs are whole, so a bound may be rounded up.
        if let Some((lower, upper)) = best.lower.zip(best.upper).filter(|_| self.finding.is_none())
        {
            let is_closed = upper.is_integer() && lower.ceil() >= upper.ceil();
            self.is_proved =
                is_closed && checker.unchecked == 0 && checker.auditor.has_proved(upper.ceil());
        }
        self.remarks.extend(checker.remarks);
        Ok(())
    }
}
