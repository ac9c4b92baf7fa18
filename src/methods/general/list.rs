//! `list`: list schedules by simple rules, one rule a step.
//!
//! Whenever a machine is free, it starts the first ready job by the rule. For the makespan that is
//! within 2 − 1/M of the optimum, with any rule, release dates and arcs. A rule costs O(n log n).
//! Source: Graham (1966).

use std::sync::Arc;

use super::context::Context;
use super::dispatch::{Rule, dispatch};
use crate::methods::shapes::Shapes;
use crate::methods::{Bounds, Descriptor, Explanation, Method, Step};
use crate::model::Schedule;
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "list",
    family: super::FAMILY,
    summary: "list schedules: a free machine starts the first ready job by a rule",
    source: "Graham (1966)",
    step: "rule",
    unit: "rule",
    options: &[],
    open_ended: false,
    revision: 1,
    shows: &[],
    support: super::SUPPORT,
    start: |setup| {
        let context = Context::new(&setup.instance);
        let explanation = Arc::new(context.explain_start());
        Ok(Box::new(List { trial: context.incumbent.best.clone(), context, tried: 1, explanation }))
    },
};

#[derive(Clone)]
struct List {
    context: Context,
    /// How many rules.
    tried: usize,
    trial: Option<Arc<Schedule>>,
    explanation: Arc<Explanation>,
}

impl List {
    fn rules(&self) -> Vec<Rule> {
        Rule::all(self.context.instance())
    }
}

impl Method for List {
    fn step(&mut self, _: Cancel) -> Result<Step, Cancelled> {
        let before = self.bounds();
        let rule = self.rules()[self.tried];
        let list = dispatch(&self.context.problem, rule);
        let schedule = Schedule::from_sequence(self.context.instance(), list).ok();
        let words = Explanation::new(
            format!(
                "By {}, the schedule {}.",
                rule.describe(),
                self.context.outcome(schedule.as_ref())
            ),
            format!("A machine that is free starts the ready job with {}.", rule.describe()),
        );
        self.trial = schedule.clone().map(Arc::new);
        self.context.incumbent.offer(schedule);
        self.explanation = self.context.with_changes(&before, words);
        self.tried += 1;
        Ok(Step::EndsUnit)
    }

    fn is_finished(&self) -> bool {
        self.tried == self.rules().len() || self.context.is_proved()
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds()
    }

    fn place(&self) -> String {
        format!("rule {} of {}", self.tried, self.rules().len())
    }

    fn explain(&self) -> Explanation {
        (*self.explanation).clone()
    }

    fn shapes(&self) -> Shapes {
        self.context.shapes(Shapes { trial: self.trial.clone(), ..Shapes::default() })
    }

    fn footprint(&self) -> usize {
        self.context.footprint()
    }
}
