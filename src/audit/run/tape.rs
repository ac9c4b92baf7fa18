//! What is kept of a solver's steps: their text, a few bytes each to find it, and the findings.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use super::text::Text;
use super::{Standing, Transcript};
use crate::audit::checker::{Audited, Checker, Next};
use crate::audit::claims::Claims;
use crate::audit::evidence;
use crate::audit::finding::Finding;
use crate::audit::output::Ending;
use crate::audit::solver::Solver;
use crate::audit::tolerance::Tolerance;
use crate::methods::{Bounds, words};
use crate::model::{Instance, Schedule, Value, printable};
use crate::numeric::{Cancel, Cancelled};

const MOST_STEPS: u64 = 3_000_000;
const MOST_BYTES: u64 = 2 << 30;
/// Later findings are only marked.
const MOST_FINDINGS: usize = 10_000;
const MOST_OUTPUT_LINES: usize = 2000;
/// So many bytes of a step's own line are shown with the output.
const LONGEST_SHOWN: usize = 400;

/// What a step may have, so that the last step with it can be found without reading any.
#[derive(Clone, Copy)]
pub enum Part {
    Log,
    Duals,
    Columns,
    Blocks,
    Node,
    Finding,
    Improvement,
}

pub struct Record {
    /// Where its text ends: its log, and then its line.
    pub end: u64,
    /// The step of its node's parent, or 0.
    pub parent: u32,
    /// How many claims are unchecked up to it.
    pub unchecked: u32,
    parts: u8,
}

/// The steps at which something has changed, each with its new value.
pub struct Changes<T>(Vec<(u64, T)>);

impl<T: Copy> Changes<T> {
    pub fn at(&self, position: u64) -> Option<(u64, T)> {
        self.0[..self.0.partition_point(|change| change.0 <= position)].last().copied()
    }

    /// Returns whether the value is a change for the better.
    fn offer(&mut self, step: u64, value: Option<T>, is_better: fn(&T, &T) -> bool) -> bool {
        let value = value.filter(|new| self.0.last().is_none_or(|last| is_better(new, &last.1)));
        self.0.extend(value.map(|value| (step, value)));
        value.is_some()
    }
}

pub struct Tape {
    pub solver: Arc<Solver>,
    pub instance: Arc<Instance>,
    pub checker: Checker,
    pub text: Text,
    pub steps: Vec<Record>,
    pub lowers: Changes<Value>,
    uppers: Changes<Value>,
    /// The cost of the best schedule. The schedule is made again from its line.
    costs: Changes<i128>,
    last_schedule: Option<(u64, Arc<Schedule>)>,
    /// How many of the auditor's claimed arcs are there.
    pub arcs: Changes<usize>,
    pub findings: BTreeMap<u64, Arc<Finding>>,
    proved_at: Option<u64>,
    audit_seconds: f64,
    pub ending: Option<Ending>,
    /// What was printed after the last step, once that is known to be the last.
    pub last_log: Vec<String>,
    /// The run of the solver's version before, and the first step that differs from it.
    pub earlier: Option<Transcript>,
    pub first_difference: Option<u64>,
}

impl Record {
    pub fn has(&self, part: Part) -> bool {
        self.parts >> part as u8 & 1 == 1
    }
}

impl Tape {
    pub fn new(solver: Arc<Solver>, instance: Arc<Instance>, earlier: Option<Transcript>) -> Tape {
        Tape {
            checker: Checker::new(&solver, &instance),
            solver,
            instance,
            text: Text::default(),
            steps: Vec::new(),
            lowers: Changes(Vec::new()),
            uppers: Changes(Vec::new()),
            costs: Changes(Vec::new()),
            last_schedule: None,
            arcs: Changes(Vec::new()),
            findings: BTreeMap::new(),
            proved_at: None,
            audit_seconds: 0.0,
            ending: None,
            last_log: Vec::new(),
            earlier,
            first_difference: None,
        }
    }

    pub fn len(&self) -> u64 {
        self.steps.len() as u64
    }

    pub fn record(&self, step: u64) -> Option<&Record> {
        self.steps.get(step.checked_sub(1)? as usize)
    }

    pub fn end_of(&self, step: u64) -> u64 {
        self.record(step).map_or(0, |record| record.end)
    }

    pub fn is_over_at(&self, position: u64) -> bool {
        self.ending.is_some() && position == self.len()
    }

    /// Records the next step if it comes within a moment, and returns whether it has.
    pub fn extend(&mut self, cancel: Cancel) -> Result<bool, Cancelled> {
        match self.checker.poll() {
            Next::Waiting => return Ok(false),
            Next::Ended(ending) => {
                self.end(ending);
                return Ok(false);
            }
            Next::Ready => {}
        }
        let clock = Instant::now();
        let audited = self.checker.audit(cancel);
        self.audit_seconds += clock.elapsed().as_secs_f64();
        self.add(audited?);
        if let Err(error) = self.text.spill() {
            self.end(Ending::Flood(format!(
                "as much as the folder for temporary files takes ({})",
                error.kind()
            )));
        } else if self.len() >= MOST_STEPS {
            self.end(Ending::Flood(format!("{MOST_STEPS} steps")));
        } else if self.text.len() >= MOST_BYTES {
            self.end(Ending::Flood(words::bytes(MOST_BYTES)));
        } else {
            self.look_ahead();
        }
        Ok(true)
    }

    /// Finds out whether the last step is the last of all, if that can be told in a moment.
    pub fn look_ahead(&mut self) {
        loop {
            match self.checker.poll() {
                Next::Ended(ending) => return self.end(ending),
                Next::Waiting if self.solver.is_recording() => {}
                Next::Waiting | Next::Ready => return,
            }
        }
    }

    pub fn end(&mut self, ending: Ending) {
        if self.ending.is_none() {
            self.checker.feed.stop(ending.clone());
            self.last_log = self.checker.feed.take_log();
            self.findings
                .extend(ending.finding(self.len()).map(|found| (found.step, Arc::new(found))));
            self.ending = Some(ending);
        }
    }

    fn add(&mut self, Audited { line, claims, outcome, parent }: Audited) {
        let (step, log) = (self.len() + 1, self.checker.feed.take_log());
        log.iter().chain([&line]).for_each(|line| self.text.push_line(line));
        if let Some(earlier) = self.earlier.as_ref().filter(|_| self.first_difference.is_none()) {
            self.first_difference =
                earlier.tape().line(step).filter(|old| *old != line).map(|_| step);
        }
        let mut improves = self.lowers.offer(step, outcome.lower, Value::gt);
        improves |= self.uppers.offer(step, outcome.upper, Value::lt);
        if self.costs.offer(step, outcome.schedule.as_ref().map(|best| best.cost()), i128::lt) {
            self.last_schedule = outcome.schedule.map(|best| (step, best));
        }
        let auditor = &self.checker.auditor;
        self.arcs.offer(step, Some(auditor.dominance.claimed.arcs.len()), usize::gt);
        let is_proved = self.costs.at(step).is_some_and(|(_, cost)| auditor.has_proved(cost));
        self.proved_at = self.proved_at.or(is_proved.then_some(step));
        let parts = [
            (Part::Log, !log.is_empty()),
            (Part::Duals, claims.has_duals()),
            (Part::Columns, !claims.columns.is_empty()),
            (Part::Blocks, claims.blocks.is_some()),
            (Part::Node, claims.node.is_some()),
            (Part::Improvement, improves),
        ];
        self.steps.push(Record {
            end: self.text.len(),
            parent: parent.unwrap_or(0) as u32,
            unchecked: self.checker.unchecked as u32,
            parts: parts.into_iter().map(|(part, has)| u8::from(has) << part as u8).sum(),
        });
        if let Some(finding) = outcome.finding {
            self.steps[finding.step as usize - 1].parts |= 1 << Part::Finding as u8;
            if self.findings.len() < MOST_FINDINGS || finding.step < step {
                self.findings.insert(finding.step, Arc::new(finding));
            }
        }
    }

    fn text_of(&self, step: u64) -> Option<String> {
        let end = self.record(step)?.end;
        Some(self.text.read(self.end_of(step - 1)..end))
    }

    pub fn line(&self, step: u64) -> Option<String> {
        self.text_of(step)?.lines().next_back().map(String::from)
    }

    /// A broken line has none.
    pub fn claims(&self, step: u64) -> Claims {
        self.line(step).and_then(|line| self.checker.reader.read(&line).ok()).unwrap_or_default()
    }

    /// The steps up to a position that have a part, the latest first.
    pub fn steps_with(&self, part: Part, position: u64) -> impl Iterator<Item = u64> + '_ {
        let records = self.steps[..position as usize].iter().enumerate().rev();
        records.filter(move |(_, record)| record.has(part)).map(|(place, _)| place as u64 + 1)
    }

    pub fn tolerance(&self) -> Tolerance {
        Tolerance::new(self.solver.rules.tolerance, self.instance.units())
    }

    pub fn schedule_of(&self, claims: &Claims) -> Option<Arc<Schedule>> {
        evidence::offered(&self.instance, claims, self.tolerance()).ok()??.schedule
    }

    pub fn bounds(&mut self, position: u64) -> Bounds {
        let step = self.costs.at(position).map(|change| change.0);
        if step != self.last_schedule.as_ref().map(|last| last.0) {
            self.last_schedule =
                step.and_then(|step| Some((step, self.schedule_of(&self.claims(step))?)));
        }
        let schedule = self.last_schedule.as_ref().map(|last| last.1.clone());
        let mut lower = self.lowers.at(position).map(|change| change.1);
        // Rounding must not pass for a contradiction.
        if let Some((claimed, cost)) =
            lower.zip(schedule.as_ref().map(|best| Value::from(best.cost())))
            && !self.tolerance().exceeds(claimed, cost)
        {
            lower = Some(claimed.min(cost));
        }
        Bounds { lower, schedule }
    }

    /// A crash or a hang shows at the last step before it.
    pub fn findings_at(&self, position: u64) -> impl Iterator<Item = &Arc<Finding>> {
        let last = position + u64::from(self.is_over_at(position));
        self.findings.range(position..=last).map(|entry| entry.1)
    }

    pub fn is_at_finding(&self, position: u64) -> bool {
        self.record(position).is_some_and(|record| record.has(Part::Finding))
            || self.findings_at(position).next().is_some()
    }

    pub fn standing(&self, position: u64) -> Standing {
        let last = position + u64::from(self.is_over_at(position));
        let finding = self.findings.range(..=last).next().map(|entry| entry.1.clone());
        let unchecked = self.record(position).map_or(0, |record| record.unchecked.into());
        Standing {
            is_proved: finding.is_none() && self.proved_at.is_some_and(|step| step <= position),
            finding,
            is_at_finding: self.is_at_finding(position),
            unchecked,
            audit_seconds: self.audit_seconds,
            upper: self.uppers.at(position).map(|change| change.1),
            is_cut_short: self.is_over_at(position) && self.ending == Some(Ending::Stopped),
            remarks: self
                .checker
                .remarks
                .iter()
                .cloned()
                .chain(self.checker.feed.silence())
                .collect(),
        }
    }

    pub fn output(&self, position: u64) -> Vec<String> {
        let (mut parts, mut after) = (Vec::new(), None);
        if position == self.len() {
            let log = if self.ending.is_some() {
                self.last_log.clone()
            } else {
                self.checker.feed.peek_log()
            };
            let heading = if position == 0 {
                "from the start".into()
            } else {
                format!("after step {position}")
            };
            after = (!log.is_empty()).then_some((heading, log));
        }
        let mut count = 0;
        for step in self.steps_with(Part::Log, position) {
            let mut log =
                Vec::from_iter(self.text_of(step).unwrap_or_default().lines().map(String::from));
            log.pop();
            count += log.len();
            parts.push((format!("by step {step}"), log));
            if count >= MOST_OUTPUT_LINES {
                break;
            }
        }
        parts.reverse();
        if let Some(line) = self.line(position) {
            let end = line.floor_char_boundary(LONGEST_SHOWN);
            parts.push((
                format!("step {position}"),
                vec![printable(&line[..end]) + if end < line.len() { "…" } else { "" }],
            ));
        }
        parts.extend(after);
        // A stack trace is in the log already.
        let findings = self.findings_at(position);
        parts.extend(findings.map(|found| {
            (
                format!("finding at {}", found.title()),
                Vec::from_iter(found.message.lines().next().map(String::from)),
            )
        }));
        if parts.is_empty() {
            return vec!["Nothing yet.".into()];
        }
        let lines = |(heading, log)| [vec![format!("── {heading}")], log].concat();
        parts.into_iter().flat_map(lines).collect()
    }
}
