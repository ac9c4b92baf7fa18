//! What every min-sum method carries: the instance, its numbers, and the best schedule so far.

use std::sync::Arc;

use super::dispatch::{Rule, dispatch};
use super::problem::Problem;
use crate::methods::Bounds;
use crate::model::{Instance, JobId, Schedule, Value};

#[derive(Clone)]
pub struct Context {
    pub instance: Arc<Instance>,
    pub problem: Arc<Problem>,
    best: Arc<Schedule>,
}

impl Context {
    /// Starts from the schedule of the first dispatch rule.
    pub fn new(instance: &Arc<Instance>) -> Result<Context, String> {
        let (instance, problem) = (instance.clone(), Problem::new(instance));
        let best = Schedule::from_sequence(&instance, dispatch(&problem, Rule::ALL[0]));
        let best = Arc::new(best.map_err(|violation| violation.to_string())?);
        Ok(Context { instance, problem: Arc::new(problem), best })
    }

    /// Keeps the sequence if the model accepts it and it is the best so far; says whether it is.
    pub fn offer(&mut self, sequence: Vec<JobId>) -> bool {
        let schedule = Schedule::from_sequence(&self.instance, sequence);
        assert!(schedule.is_ok(), "{schedule:?}");
        let better = schedule.ok().filter(|schedule| schedule.cost() < self.upper());
        better.map(|schedule| self.best = Arc::new(schedule)).is_some()
    }

    pub fn offer_schedule(&mut self, schedule: &Arc<Schedule>) {
        if schedule.cost() < self.upper() {
            self.best = schedule.clone();
        }
    }

    pub fn shared_best(&self) -> Arc<Schedule> {
        self.best.clone()
    }

    pub fn best(&self) -> &Schedule {
        &self.best
    }

    pub fn upper(&self) -> i128 {
        self.best.cost()
    }

    pub fn bounds(&self, lower: Option<Value>) -> Bounds {
        Bounds { lower, schedule: Some(self.best.clone()) }
    }

    pub fn cost_text(&self, cost: impl Into<Value>) -> String {
        self.instance.units().cost_brief(cost)
    }
}
