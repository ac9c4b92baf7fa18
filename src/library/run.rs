//! A method on a problem, and what it has found so far.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::methods::Method;
use crate::model::{Instance, JobId, Units, Value};
use crate::numeric::Cancel;

/// A method at some step. A clone is a checkpoint.
#[derive(Clone)]
pub struct Run {
    method: Box<dyn Method>,
    instance: Arc<Instance>,
}

/// A bound or a cost. It prints as in the program's results, and a whole one digit for digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cost {
    value: Value,
    units: Units,
}

/// When and where a job runs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slot<'a> {
    /// The job's name.
    pub job: &'a str,
    /// When it starts.
    pub start: f64,
    /// When it ends.
    pub end: f64,
    /// Its machine, from 1, if there are several.
    pub machine: Option<usize>,
}

impl Run {
    pub(super) fn new(method: Box<dyn Method>, instance: Arc<Instance>) -> Run {
        Run { method, instance }
    }

    /// Takes one step. It returns false, and does nothing, if the method has ended.
    pub fn step(&mut self) -> bool {
        !self.method.is_finished() && self.method.step(Cancel::NEVER).is_ok()
    }

    /// Steps until the method ends or the time is up. It returns whether the method has ended.
    pub fn finish(&mut self, time_limit: Duration) -> bool {
        let began = Instant::now();
        let is_up = || began.elapsed() >= time_limit;
        while !self.method.is_finished() && !is_up() {
            // A step that is cancelled counts as not taken.
            let _ = self.method.steps(256, Cancel::new(&is_up));
        }
        self.method.is_finished()
    }

    /// The last step in words.
    pub fn explanation(&self) -> String {
        let words = self.method.explain();
        format!("{} {}", words.headline, words.detail).trim_end().into()
    }

    fn cost(&self, value: Option<Value>) -> Option<Cost> {
        Some(Cost { value: value?, units: self.instance.units() })
    }

    /// No schedule costs less.
    pub fn lower(&self) -> Option<Cost> {
        self.cost(self.method.bounds().lower)
    }

    /// The cost of the best schedule so far.
    pub fn upper(&self) -> Option<Cost> {
        self.cost(self.method.bounds().upper())
    }

    /// Whether the bounds meet.
    pub fn is_optimal(&self) -> bool {
        self.upper().is_some_and(|upper| self.lower() == Some(upper))
    }

    /// Jobs that cannot all meet their deadlines, once it is proved that there is no schedule.
    pub fn conflict(&self) -> Option<Vec<&str>> {
        Some(self.names(&self.method.conflict()?.jobs))
    }

    /// The method's blocks, in the order in which they run. Not every method has any.
    pub fn blocks(&self) -> Vec<Vec<&str>> {
        self.method.shapes().blocks.iter().map(|block| self.names(&block.jobs)).collect()
    }

    /// The best schedule so far, in the order of the starts.
    pub fn schedule(&self) -> Option<Vec<Slot<'_>>> {
        let schedule = self.method.bounds().schedule?;
        let time = |time: i64| self.instance.units().time_f64(time as f64);
        let slot = |&place: &JobId| {
            let job = &self.instance.jobs()[place];
            let end = schedule.end(place);
            let machine = schedule.machine(place).map(|machine| machine + 1);
            Slot { job: &job.id, start: time(end - job.length), end: time(end), machine }
        };
        Some(schedule.sequence().iter().map(slot).collect())
    }

    fn names(&self, jobs: &[JobId]) -> Vec<&str> {
        jobs.iter().map(|&job| self.instance.jobs()[job].id.as_str()).collect()
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Run").field("lower", &self.lower()).field("upper", &self.upper()).finish()
    }
}

impl Cost {
    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        self.units.cost_f64(self.value)
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.units.cost(self.value))
    }
}
