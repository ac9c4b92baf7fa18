//! `time-indexed` and `alpha`: the LP of `lp`, some iterations a step, and then its α-points.
//!
//! Under a greatest lateness or a makespan, the LP is asked whether a target can be reached, and the
//! targets halve the range that is left. An iteration costs O(nT + n²).
//! Source: Dyer and Wolsey (1990); Phillips, Stein and Wein (1998) for α-points.

use std::sync::Arc;

use super::context::Context;
use super::lp::Relaxation;
use super::lp::fractional::Fractional;
use super::root;
use crate::certificate::Witness;
use crate::methods::shapes::{Marks, Obstacle, Shapes, Sweep};
use crate::methods::{Bounds, Descriptor, Explanation, Method, Setup, Step};
use crate::model::Schedule;
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "time-indexed",
    family: super::FAMILY,
    summary: "the LP over all start times, through prices on the jobs",
    source: "Dyer and Wolsey (1990); Kiwiel (1990)",
    step: "round",
    unit: "LP",
    options: &[],
    open_ended: false,
    revision: 1,
    shows: &[],
    support: super::SUPPORT,
    start: |setup| TimeIndexed::start(setup, 0),
};

pub static ALPHA: Descriptor = Descriptor {
    name: "alpha",
    summary: "list schedules in the order of the α-points of that LP",
    source: "Phillips, Stein and Wein (1998)",
    start: |setup| TimeIndexed::start(setup, 20),
    ..DESCRIPTOR
};

const TOLERANCE: f64 = 1e-6;
/// A safeguard: the bundle method needs far fewer.
const MOST_ITERATIONS: usize = 20_000;

#[derive(Clone)]
struct TimeIndexed {
    context: Context,
    memory: u64,
    /// The LP that is being solved, or the last that was not refuted.
    lp: Option<Arc<Relaxation>>,
    is_solving: bool,
    /// Under a greatest lateness or a makespan, the LP can reach any later time.
    highest_open: i64,
    /// How many values of α are to be tried, and what those that have been tried cost.
    alphas: usize,
    costs: Vec<Option<i128>>,
    trial: Option<Arc<Schedule>>,
    explanation: Arc<Explanation>,
}

impl TimeIndexed {
    fn start(setup: &Setup, alphas: usize) -> Result<Box<dyn Method>, String> {
        if setup.instance.jobs().len() > root::MOST_JOBS {
            let most = root::MOST_JOBS;
            return Err(format!(
                "this LP takes at most {most} jobs; `exact` has a bound for any number"
            ));
        }
        let context = Context::new(&setup.instance);
        Ok(Box::new(TimeIndexed {
            memory: setup.memory_limit,
            lp: None,
            is_solving: false,
            highest_open: i64::MAX,
            alphas,
            costs: Vec::new(),
            trial: None,
            explanation: Arc::new(context.explain_start()),
            context,
        }))
    }

    fn highest_open(&self) -> i64 {
        self.highest_open.min(self.context.highest_target())
    }

    fn is_solved(&self) -> bool {
        match self.context.set {
            _ if self.is_solving => false,
            Some(_) => self.context.lower_time() > self.highest_open(),
            None => self.lp.is_some(),
        }
    }

    fn solve(&mut self, cancel: Cancel) -> Result<Explanation, Cancelled> {
        let mut lp = match self.lp.as_deref().filter(|_| self.is_solving) {
            Some(lp) => lp.clone(),
            None => {
                let problem = self.context.problem_up_to(self.highest_open());
                root::start(&self.context, &problem, None, self.memory, cancel)?
            }
        };
        let goal = self.context.goal(&lp, TOLERANCE, false);
        let words = root::round(&mut lp, &mut self.context, goal, cancel)?;
        let is_met = self.context.has_met(&lp.grid.problem);
        self.is_solving = !(lp.is_done(goal) || is_met || lp.iterations >= MOST_ITERATIONS);
        if let Some(target) =
            lp.grid.problem.target.filter(|_| !self.is_solving && lp.bound <= goal.cutoff)
        {
            self.highest_open = target - 1;
        }
        self.lp = Some(Arc::new(lp));
        Ok(words)
    }

    /// The middle of the `number`th of the equal stretches of α.
    fn alpha(&self, number: usize) -> f64 {
        (number as f64 + 0.5) / self.alphas as f64
    }

    fn try_alpha(&mut self, solution: &Fractional) -> Explanation {
        let alpha = self.alpha(self.costs.len());
        let schedule = solution.schedule(alpha);
        let words = Explanation::new(
            format!(
                "α = {alpha:.3}: the list schedule {}.",
                self.context.outcome(schedule.as_ref())
            ),
            "A job's α-point is the time by which the share α of it has ended in the LP. The jobs are \
             listed by the starts that belong to those ends, and each takes the machine that is free first.",
        );
        self.costs.push(schedule.as_ref().map(Schedule::cost));
        self.trial = schedule.clone().map(Arc::new);
        self.context.incumbent.offer(schedule);
        words
    }

    fn show_alphas(&self, solution: &Fractional, shapes: &mut Shapes) {
        let Some(last) = self.costs.len().checked_sub(1) else { return };
        let units = self.context.instance().units();
        let share = |number: usize| number as f64 / self.alphas as f64;
        let stretch = |(number, cost): (usize, &Option<i128>)| {
            Some((share(number)..share(number + 1), units.cost_f64((*cost)?)))
        };
        let costs = self.costs.iter().enumerate().filter_map(stretch).collect();
        shapes.sweep = Some(Sweep { name: "α", at: Some(self.alpha(last)), costs, horizon: 0.0 });
        let time =
            |end: Option<i64>| units.time_f64(end.unwrap_or(self.context.problem.horizon) as f64);
        let times = solution.alpha_points(self.alpha(last)).into_iter().map(time).collect();
        shapes.marks = Some(Marks { name: "α-point", times });
        shapes.trial = self.trial.clone();
    }
}

impl Method for TimeIndexed {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let before = self.bounds();
        let words = match self.lp.clone().filter(|_| self.is_solved()) {
            Some(lp) => self.try_alpha(&lp.fractional()),
            None => self.solve(cancel)?,
        };
        self.explanation = self.context.with_changes(&before, words);
        Ok(Step::ending_unit_if(!self.is_solving && self.costs.is_empty() || self.is_finished()))
    }

    fn is_finished(&self) -> bool {
        let has_ended = self.is_solved() && (self.costs.len() == self.alphas || self.lp.is_none());
        has_ended || self.context.is_proved() || self.context.is_refuted
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds()
    }

    fn place(&self) -> String {
        match (&self.lp, self.costs.len()) {
            (None, _) => "start".into(),
            (Some(lp), 0) => format!("iteration {}", lp.iterations),
            (_, tried) => format!("α {tried} of {}", self.alphas),
        }
    }

    fn explain(&self) -> Explanation {
        (*self.explanation).clone()
    }

    fn witness(&self) -> Option<Witness> {
        self.lp.as_ref()?.time_prices().map(Witness::Time)
    }

    fn shapes(&self) -> Shapes {
        let Some(lp) = &self.lp else { return self.context.shapes(Shapes::default()) };
        let solution = lp.fractional();
        let mut shapes = solution.shapes(&lp.prices);
        shapes.obstacle = (!lp.grid.is_exact()).then_some(Obstacle::CoarseTime);
        self.show_alphas(&solution, &mut shapes);
        self.context.shapes(shapes)
    }

    fn footprint(&self) -> usize {
        self.context.footprint() + self.lp.as_ref().map_or(0, |lp| lp.footprint())
    }
}
