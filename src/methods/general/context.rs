//! What every method of this family keeps: the problem, the best schedule and the best bound.

use std::sync::Arc;

use super::dispatch::{Rule, dispatch};
use super::lp::{Goal, Relaxation};
use super::problem::Problem;
use crate::methods::incumbent::Incumbent;
use crate::methods::minmax::explain::{set_bound, set_shape};
use crate::methods::minmax::rules::{JobSet, critical_set_on};
use crate::methods::minmax::tasks::propagated;
use crate::methods::shapes::Shapes;
use crate::methods::{Bounds, Explanation, words};
use crate::model::{Instance, JobId, Schedule, Value};

#[derive(Clone)]
pub struct Context {
    pub problem: Arc<Problem>,
    pub incumbent: Incumbent,
    lower: Value,
    /// If there is a schedule, one costs no more than this.
    ceiling: i128,
    /// Whether there is known to be no schedule.
    pub is_refuted: bool,
    /// The set behind the first bound of a greatest lateness or a makespan.
    pub set: Option<Arc<JobSet>>,
}

impl Context {
    /// With the first rule's schedule, unless that misses a deadline.
    pub fn new(instance: &Arc<Instance>) -> Context {
        let problem = Arc::new(Problem::new(instance, None));
        let set = (!instance.objective().is_sum()).then(|| {
            let (tasks, arcs) = propagated(instance);
            Arc::new(critical_set_on(instance.machines(), &tasks, &arcs.ranks).1)
        });
        let alone = |job: JobId| {
            let first = problem.windows[job].first;
            problem.least(job).unwrap_or_else(|| instance.job_cost(job).least_from(first))
        };
        let lower = match &set {
            Some(set) => instance.units().makespan_cost(set.bound_on(instance.machines())),
            None => (0..problem.len()).map(alone).sum(),
        };
        let mut context = Context {
            incumbent: Incumbent::new(instance),
            lower: lower.into(),
            ceiling: problem.ceiling(),
            is_refuted: false,
            set,
            problem,
        };
        context.incumbent.offer_sequence(dispatch(&context.problem, Rule::all(instance)[0]));
        context
    }

    pub fn instance(&self) -> &Arc<Instance> {
        &self.problem.instance
    }

    /// Costs are whole, so a bound that is less than 1 below a schedule proves it.
    pub fn lower(&self) -> Value {
        let met = self.incumbent.upper().filter(|&upper| upper <= self.lower.ceil());
        let whole = Value::from(self.lower.ceil());
        // The LP's prices are rounded, which leaves a whole bound a hair short.
        let is_whole = (whole - self.lower).to_f64() < 1e-5;
        met.map_or(if is_whole { whole } else { self.lower }, Value::from)
    }

    /// Only a schedule that costs less than this is of interest.
    pub fn limit(&self) -> i128 {
        self.incumbent.upper().unwrap_or(self.ceiling + 1)
    }

    pub fn is_proved(&self) -> bool {
        self.incumbent.upper().is_some_and(|upper| self.lower() == upper.into())
    }

    /// Takes a bound on the schedules that cost less than [`Context::limit`].
    pub fn raise(&mut self, bound: Value) {
        match self.incumbent.upper() {
            Some(upper) => self.lower = self.lower.max(bound.min(upper.into())),
            None if bound.ceil() > self.ceiling => self.is_refuted = true,
            None => self.lower = self.lower.max(bound),
        }
    }

    /// Takes what a search has left open: `None` if nothing.
    pub fn raise_to_open(&mut self, bound: Option<Value>) {
        self.raise(bound.unwrap_or(self.limit().into()));
    }

    /// A greatest lateness or a makespan as a time.
    pub fn time_of(&self, cost: i128) -> i64 {
        cost.div_euclid(self.instance().units().makespan_cost(1)) as i64
    }

    pub fn lower_time(&self) -> i64 {
        self.time_of(self.lower.ceil())
    }

    /// The time that a better schedule does not pass.
    pub fn highest_target(&self) -> i64 {
        self.time_of(self.limit() - 1)
    }

    /// The problem of a relaxation: under a greatest lateness or a makespan, that of reaching the time
    /// halfway from the bound to `highest`.
    pub fn problem_up_to(&self, highest: i64) -> Arc<Problem> {
        if self.set.is_none() {
            return self.problem.clone();
        }
        let halfway = self.lower_time() + (highest - self.lower_time()) / 2;
        let target = if self.incumbent.best.is_some() { halfway } else { highest };
        Arc::new(Problem::new(self.instance(), Some(target)))
    }

    /// What a schedule of that problem must cost less than. Under a target, jobs cost nothing.
    pub fn limit_in(&self, problem: &Problem) -> i128 {
        if problem.target.is_some() { 1 } else { self.limit() }
    }

    /// Whether a schedule has reached the problem's target.
    pub fn has_met(&self, problem: &Problem) -> bool {
        problem.target.is_some_and(|target| target > self.highest_target())
    }

    pub fn goal(&self, lp: &Relaxation, tolerance: f64, prunes: bool) -> Goal {
        Goal { cutoff: lp.grid.cutoff(self.limit_in(&lp.grid.problem)), tolerance, prunes }
    }

    /// What a relaxation proves of the schedules that it stands for.
    pub fn bound_of(&self, lp: &Relaxation) -> Value {
        self.bound_at(lp, lp.bound)
    }

    /// The same for another bound in the relaxation's units.
    pub fn bound_at(&self, lp: &Relaxation, bound: i64) -> Value {
        let is_closed = bound > self.goal(lp, 0.0, false).cutoff;
        match lp.grid.problem.target {
            _ if is_closed => self.bound_beyond(&lp.grid.problem),
            Some(_) => self.lower,
            None => lp.grid.bound(bound),
        }
    }

    /// The bound once a problem has no schedule left that is of interest.
    pub fn bound_beyond(&self, problem: &Problem) -> Value {
        let beyond = |target: i64| self.instance().units().makespan_cost(target + 1);
        problem.target.map_or(self.limit(), beyond).into()
    }

    pub fn bounds(&self) -> Bounds {
        self.incumbent.bounds(Some(self.lower()))
    }

    pub fn cost_text(&self, cost: impl Into<Value>) -> String {
        self.incumbent.cost_text(cost)
    }

    /// "It costs 12." for a schedule that was tried.
    pub fn outcome(&self, schedule: Option<&Schedule>) -> String {
        let cost = |schedule: &Schedule| format!("costs {}", self.cost_text(schedule.cost()));
        schedule.map_or("misses a deadline".into(), cost)
    }

    pub fn explain_start(&self) -> Explanation {
        let rule = Rule::all(self.instance())[0].describe();
        let outcome = self.outcome(self.incumbent.best.as_deref());
        let bound = match &self.set {
            Some(set) => set_bound(self.instance(), set),
            None => "The bound gives each job a machine of its own.".into(),
        };
        Explanation::new(
            format!(
                "Start: the bound is {}, and a list schedule {outcome}.",
                self.cost_text(self.lower)
            ),
            format!("A machine that is free starts the ready job with {rule}. {bound}"),
        )
    }

    /// Adds to the words of a step what it has done to the bounds.
    pub fn with_changes(&self, before: &Bounds, mut words: Explanation) -> Arc<Explanation> {
        let upper = self.bounds().upper();
        match (before.upper(), upper) {
            (Some(old), Some(new)) if new < old => {
                let fall = self.cost_text(old - new);
                let new = self.cost_text(new);
                words.detail += &format!(" The best schedule falls by {fall} to {new}.");
            }
            (None, Some(new)) => {
                let new = self.cost_text(new);
                words.detail +=
                    &format!(" The first schedule that meets all deadlines costs {new}.");
            }
            (None, None) if !self.is_refuted => {
                words.detail +=
                    " No schedule has been found yet, which does not mean that there is none.";
            }
            _ => {}
        }
        let units = self.instance().units();
        words.detail += &words::rise(units, before.lower.unwrap_or(self.lower), self.lower());
        if self.is_proved() {
            words.detail += " The bounds meet, so the best schedule is optimal.";
        }
        Arc::new(words)
    }

    /// With the critical set, if there is one.
    pub fn shapes(&self, others: Shapes) -> Shapes {
        let critical_set = self.set.as_ref().map(|set| set_shape(self.instance(), set));
        Shapes { critical_set, ..others }
    }

    pub fn footprint(&self) -> usize {
        24 * self.problem.len()
    }
}
