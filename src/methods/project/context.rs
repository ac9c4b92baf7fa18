//! What every project method carries: the instance, its numbers, and the best bounds so far.

use std::sync::Arc;

use super::parallel;
use super::problem::Problem;
use super::serial::{Direction, Serial};
use crate::methods::shapes::{Column, Figure, Quantity, Rung};
use crate::methods::{Bounds, Explanation, Setup};
use crate::model::{Instance, JobId, Schedule, Value};
use crate::numeric::Cancel;

/// A pass of at most so many nanoseconds needs no cancelling.
const QUICK_PASS: u64 = 20_000_000;

/// Times here are counted in `unit`s of the instance's time.
#[derive(Clone)]
pub struct Context {
    pub instance: Arc<Instance>,
    pub problem: Arc<Problem>,
    pub serial: Arc<Serial>,
    unit: i64,
    pub memory_limit: u64,
    pub critical_path: i64,
    /// With the resource that gives it.
    work_bound: Option<(i64, usize)>,
    pub lower: i64,
    pub upper: i64,
    /// Those of the best schedule.
    pub starts: Arc<[i64]>,
    best: Arc<Schedule>,
}

impl Context {
    /// Starts from the critical path, the work on each resource, and a quick schedule.
    pub fn new(setup: &Setup) -> Result<Context, String> {
        let instance = setup.instance.clone();
        let demands = instance.resources().iter().flat_map(|resource| &resource.demands);
        let stages: usize = demands.map(|demand| 1 + demand.changes.len()).sum();
        let (jobs, arcs) = (instance.jobs().len(), instance.precedence().arc_count());
        setup.afford(500 * jobs as u64 + 80 * arcs as u64 + 160 * stages as u64)?;
        let (problem, unit) = Problem::new(&instance);
        let problem = Arc::new(problem);
        let serial = Arc::new(Serial::new(&problem));
        let starts = quick_pass(&serial, |job| -problem.tails[job]);
        let starts = starts.unwrap_or_else(|| parallel::starts(&problem));
        let best = checked(&instance, unit, &starts)?;
        let (critical_path, work_bound) =
            (problem.critical_path(), problem.work_bound(&problem.heads, &problem.tails));
        Ok(Context {
            serial,
            lower: critical_path.max(work_bound.map_or(0, |bound| bound.0)),
            upper: problem.makespan(&starts),
            starts: starts.into(),
            memory_limit: setup.memory_limit,
            instance,
            problem,
            unit,
            critical_path,
            work_bound,
            best,
        })
    }

    /// The model's own schedule for these starts, if it accepts them.
    pub fn schedule(&self, starts: &[i64]) -> Option<Arc<Schedule>> {
        let schedule = checked(&self.instance, self.unit, starts);
        assert!(schedule.is_ok(), "{schedule:?}");
        schedule.ok()
    }

    /// Keeps the starts if they are the best so far and the model accepts them; says whether so.
    pub fn offer(&mut self, starts: &[i64]) -> bool {
        let makespan = self.problem.makespan(starts);
        let better = if makespan < self.upper { self.schedule(starts) } else { None };
        let Some(best) = better else { return false };
        (self.best, self.upper, self.starts) = (best, makespan, starts.into());
        true
    }

    /// The same for starts that may be later than they need be, which a reader would not expect.
    pub fn offer_early(&mut self, starts: &[i64]) -> bool {
        let makespan = self.problem.makespan(starts);
        makespan < self.upper && {
            let early = quick_pass(&self.serial, |job| starts[job]);
            let early = early.filter(|early| self.problem.makespan(early) <= makespan);
            self.offer(early.as_deref().unwrap_or(starts))
        }
    }

    pub fn is_closed(&self) -> bool {
        self.lower >= self.upper
    }

    pub fn bounds(&self) -> Bounds {
        Bounds { lower: Some(self.cost(self.lower)), schedule: Some(self.best.clone()) }
    }

    pub fn cost(&self, makespan: i64) -> Value {
        self.instance.units().makespan_cost(makespan * self.unit).into()
    }

    /// A time as the user would write it.
    pub fn text(&self, time: i64) -> String {
        self.instance.units().time(time * self.unit)
    }

    /// A time in the user's units, for drawing.
    pub fn drawn(&self, time: f64) -> f64 {
        self.instance.units().time_f64(time * self.unit as f64)
    }

    pub fn column(
        &self,
        name: &'static str,
        meaning: &'static str,
        times: impl Iterator<Item = i64>,
    ) -> Column {
        Column { name, meaning, values: times.map(|time| Some(self.drawn(time as f64))).collect() }
    }

    pub fn rung(&self, name: &str, lower: Option<i64>, upper: Option<i64>) -> Rung {
        let cost = |time| self.cost(time);
        Rung { name: name.into(), lower: lower.map(cost), upper: upper.map(cost) }
    }

    pub fn figures(&self) -> Vec<Figure> {
        let path = ("critical_path", "the makespan if resources were plenty", self.critical_path);
        let work = self
            .work_bound
            .map(|b| ("work_bound", "the time that the busiest resource needs", b.0));
        let figure =
            |(name, meaning, time)| Figure::new(name, meaning, Quantity::Cost(self.cost(time)));
        [path].into_iter().chain(work).map(figure).collect()
    }

    /// Step 0 of every method.
    pub fn opening(&self) -> Explanation {
        let (lower, upper) = (self.text(self.lower), self.text(self.upper));
        let mut detail =
            format!("The longest path through the arcs takes {}.", self.text(self.critical_path));
        if let Some((time, resource)) = self.work_bound {
            let (resource, time) = (resource + 1, self.text(time));
            detail += &format!(
                " Even at full capacity, the work on resource {resource} lasts until {time}."
            );
        }
        detail +=
            &format!(" Starting the jobs in turn, longest remaining path first, ends at {upper}.");
        if self.is_closed() {
            return Explanation::new(
                format!("The makespan {upper} is optimal: the first bounds meet."),
                detail,
            );
        }
        Explanation::new(format!("The makespan lies between {lower} and {upper}."), detail)
    }

    pub fn footprint(&self) -> usize {
        24 * self.problem.len()
    }
}

/// The serial schedule of a list in which every job comes after its predecessors.
pub fn schedule_list(instance: &Instance, list: Vec<JobId>) -> Result<Schedule, String> {
    let (problem, unit) = Problem::new(instance);
    let serial = Serial::new(&Arc::new(problem));
    let plan = serial.scheduler(Cancel::NEVER).pass(Direction::Forward, list);
    let starts = plan.map(|plan| plan.starts).unwrap_or_default();
    checked(instance, unit, &starts).map(Arc::unwrap_or_clone)
}

fn checked(instance: &Instance, unit: i64, starts: &[i64]) -> Result<Arc<Schedule>, String> {
    let starts: Vec<_> = starts.iter().map(|start| start * unit).collect();
    Schedule::from_starts(instance, &starts)
        .map(Arc::new)
        .map_err(|violation| violation.to_string())
}

/// The serial scheduler's starts for the jobs in the order of a key, unless the project is huge.
fn quick_pass(serial: &Serial, key: impl Fn(JobId) -> i64) -> Option<Vec<i64>> {
    let order = &serial.problem(Direction::Forward).order;
    let list = (serial.pass_cost() <= QUICK_PASS).then(|| order.order_by(key))?;
    Some(serial.scheduler(Cancel::NEVER).pass(Direction::Forward, list).ok()?.starts)
}
