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
    /// Under deadlines it is for [`Problem::ending_by`] the `target`.
    pub serial: Arc<Serial>,
    unit: i64,
    pub memory_limit: u64,
    pub critical_path: i64,
    /// With the resource that gives it.
    work_bound: Option<(i64, usize)>,
    pub lower: i64,
    /// Until a schedule meets the deadlines, this is above the optimum if there is one.
    pub upper: i64,
    /// Those of the best schedule, or else of one that misses a deadline.
    pub starts: Arc<[i64]>,
    best: Option<Arc<Schedule>>,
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
        let critical_path = problem.critical_path();
        let (starts, work_bound) = rayon::join(
            || first_starts(&serial),
            || problem.work_bound(&problem.heads, &problem.tails),
        );
        let mut context = Context {
            serial,
            lower: critical_path.max(work_bound.map_or(0, |bound| bound.0)),
            upper: i64::MAX,
            starts: starts.as_slice().into(),
            memory_limit: setup.memory_limit,
            instance,
            problem,
            unit,
            critical_path,
            work_bound,
            best: None,
        };
        if !context.offer(&starts) {
            context.set_upper(context.horizon() + 1);
            context.offer(&first_starts(&context.serial));
        }
        Ok(context)
    }

    /// If some schedule meets the deadlines, one ends by this time: first the urgent jobs, then the
    /// others as in the schedule that misses a deadline.
    fn horizon(&self) -> i64 {
        let problem = &self.problem;
        let has_others = problem.urgent_jobs().len() < problem.len();
        let others = if has_others { problem.makespan(&self.starts) } else { 0 };
        self.critical_path.max(problem.urgent_horizon() + others)
    }

    fn set_upper(&mut self, upper: i64) {
        self.upper = upper;
        if let Some(target) = self.target() {
            self.serial = Arc::new(Serial::new(&Arc::new(self.problem.ending_by(target))));
        }
    }

    /// Under deadlines, the time by which the next schedule is to end.
    pub fn target(&self) -> Option<i64> {
        self.problem.has_deadlines().then_some(self.upper - 1)
    }

    pub fn has_schedule(&self) -> bool {
        self.best.is_some()
    }

    /// Whether it is proved that no schedule meets the deadlines.
    pub fn is_infeasible(&self) -> bool {
        self.is_closed() && !self.has_schedule()
    }

    /// The model's own schedule for these starts, if it accepts them.
    pub fn schedule(&self, starts: &[i64]) -> Option<Arc<Schedule>> {
        let schedule = checked(&self.instance, self.unit, starts);
        assert!(schedule.is_ok(), "{schedule:?}");
        schedule.ok()
    }

    /// Keeps the starts if they meet the deadlines and are the best so far; says whether so.
    pub fn offer(&mut self, starts: &[i64]) -> bool {
        let makespan = self.problem.makespan(starts);
        let is_better = makespan < self.upper && self.problem.meets_deadlines(starts);
        let Some(best) = is_better.then(|| self.schedule(starts)).flatten() else { return false };
        self.best = Some(best);
        self.starts = starts.into();
        self.set_upper(makespan);
        true
    }

    /// The same for starts that may be later than they need be, which a reader would not expect.
    pub fn offer_early(&mut self, starts: &[i64]) -> bool {
        let makespan = self.problem.makespan(starts);
        makespan < self.upper && {
            let early = quick_pass(&self.serial, |job| starts[job]);
            let early = early.filter(|early| {
                self.problem.makespan(early) <= makespan && self.problem.meets_deadlines(early)
            });
            self.offer(early.as_deref().unwrap_or(starts))
        }
    }

    pub fn is_closed(&self) -> bool {
        self.lower >= self.upper
    }

    pub fn bounds(&self) -> Bounds {
        let lower = (!self.is_infeasible()).then(|| self.cost(self.lower));
        Bounds { lower, schedule: self.best.clone() }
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
        if !self.has_schedule() {
            return Explanation::new(
                format!("No schedule is known yet; none ends before {lower}."),
                detail + " Starting the jobs in turn, the most urgent first, misses a deadline.",
            );
        }
        detail += &match self.problem.has_deadlines() {
            true => format!(" Starting the jobs in turn meets the deadlines, and ends at {upper}."),
            false => format!(
                " Starting the jobs in turn, longest remaining path first, ends at {upper}."
            ),
        };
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

/// A schedule with the longest remaining path first.
fn first_starts(serial: &Serial) -> Vec<i64> {
    let problem = serial.problem(Direction::Forward);
    quick_pass(serial, |job| -problem.tails[job]).unwrap_or_else(|| parallel::starts(problem))
}

/// The serial scheduler's starts for the jobs in the order of a key, unless the project is huge.
fn quick_pass(serial: &Serial, key: impl Fn(JobId) -> i64) -> Option<Vec<i64>> {
    let order = &serial.problem(Direction::Forward).order;
    let list = (serial.pass_cost() <= QUICK_PASS).then(|| order.order_by(key))?;
    Some(serial.scheduler(Cancel::NEVER).pass(Direction::Forward, list).ok()?.starts)
}
