//! The best schedule so far, of a method that may not have one yet.

use std::sync::Arc;

use super::Bounds;
use crate::model::{Instance, JobId, Schedule, Value};

#[derive(Clone)]
pub struct Incumbent {
    pub instance: Arc<Instance>,
    pub best: Option<Arc<Schedule>>,
}

impl Incumbent {
    pub fn new(instance: &Arc<Instance>) -> Incumbent {
        Incumbent { instance: instance.clone(), best: None }
    }

    pub fn upper(&self) -> Option<i128> {
        self.best.as_ref().map(|schedule| schedule.cost())
    }

    /// Keeps the schedule if it is the best so far, and says whether it is.
    pub fn offer(&mut self, schedule: Option<Schedule>) -> bool {
        let is_better = |new: &Schedule| self.upper().is_none_or(|upper| new.cost() < upper);
        let Some(better) = schedule.filter(is_better) else { return false };
        self.best = Some(Arc::new(better));
        true
    }

    /// The same for the schedule of a sequence, which may miss a deadline.
    pub fn offer_sequence(&mut self, sequence: Vec<JobId>) -> bool {
        self.offer(Schedule::from_sequence(&self.instance, sequence).ok())
    }

    pub fn bounds(&self, lower: Option<Value>) -> Bounds {
        Bounds { lower, schedule: self.best.clone() }
    }

    pub fn cost_text(&self, cost: impl Into<Value>) -> String {
        self.instance.units().cost_brief(cost)
    }

    pub fn time_text(&self, time: i64) -> String {
        self.instance.units().time(time)
    }
}
