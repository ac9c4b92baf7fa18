//! One whole run of a solver, up to its first finding. It keeps nothing for each step.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::checker::{Checker, Next};
use super::finding::Finding;
use super::output::Ending;
use super::solver::{LONGEST_RECORDING, Recording, Solver};
use crate::model::{Instance, Value};
use crate::numeric::{Cancel, Cancelled};

/// So much of the audit of a step counts fully against the solver's time, so that a flood of
/// trivial lines ends on time.
const READING: Duration = Duration::from_micros(20);

/// How a solver is run.
#[derive(Clone)]
pub struct Trials {
    pub solver: Arc<Solver>,
    pub time_limit: Duration,
    pub keeps_lines: bool,
}

#[derive(Clone)]
pub struct Trial {
    pub instance: Arc<Instance>,
    pub steps: u64,
    pub finding: Option<Finding>,
    pub unchecked: u64,
    pub remarks: Vec<String>,
    /// The best bounds that it has claimed.
    pub lower: Option<Value>,
    pub upper: Option<Value>,
    /// Why the solver could not be started, if so.
    pub obstacle: Option<String>,
    /// Its lines, if they were to be kept and are not too many.
    pub recording: Option<Recording>,
}

impl Trials {
    pub fn run(&self, instance: Arc<Instance>, cancel: Cancel) -> Result<Trial, Cancelled> {
        let mut checker = Checker::new(&self.solver, &instance);
        let mut text = self.keeps_lines.then(String::new);
        let mut keep = |log: Vec<String>, line: Option<String>| {
            text.take_if(|text| text.len() > LONGEST_RECORDING);
            if let Some(text) = &mut text {
                log.iter().chain(&line).for_each(|line| text.extend([line, "\n"]));
            }
        };
        let (mut lower, mut upper, mut finding) = (None, None, None);
        let started = Instant::now();
        // While tightset audits, the solver may be waiting at its pipe.
        let mut excused = Duration::ZERO;
        let ending = loop {
            cancel.check()?;
            match checker.poll() {
                Next::Ended(ending) => break ending,
                Next::Waiting => {}
                Next::Ready => {
                    let (clock, searched) = (Instant::now(), checker.auditor.oracle.time_spent());
                    let step = checker.audit(cancel)?;
                    let search = checker.auditor.oracle.time_spent() - searched;
                    excused += search + clock.elapsed().saturating_sub(search + READING) * 7 / 8;
                    let outcome = step.outcome;
                    lower = lower.max(outcome.lower);
                    upper = upper.into_iter().chain(outcome.upper).min();
                    finding = outcome.finding;
                    if self.keeps_lines {
                        keep(checker.feed.take_log(), Some(step.line));
                    }
                }
            }
            if finding.is_some() {
                break Ending::Stopped;
            }
            if checker.feed.is_running()
                && started.elapsed().saturating_sub(excused) > self.time_limit
            {
                let (seconds, was_silent) =
                    (self.time_limit.as_secs_f64(), checker.feed.is_silent());
                break Ending::TimedOut { seconds, was_silent };
            }
        };
        keep(checker.feed.take_log(), None);
        Ok(Trial {
            instance,
            steps: checker.steps,
            finding: finding.or_else(|| ending.finding(checker.steps)),
            unchecked: checker.unchecked,
            remarks: checker.remarks.into_iter().collect(),
            lower,
            upper,
            obstacle: if let Ending::NotStarted(why) = &ending { Some(why.clone()) } else { None },
            recording: text.map(|text| Recording {
                origin: self.solver.name(),
                text: text.into(),
                ending,
            }),
        })
    }
}
