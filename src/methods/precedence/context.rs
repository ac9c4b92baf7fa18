//! What every precedence method carries: the instance, its numbers, and the best schedule so far.

use std::sync::Arc;

use super::order::{Part, Ratio};
use crate::methods::shapes::{Block, Column};
use crate::methods::{Bounds, Setup, words};
use crate::model::{Instance, JobId, Schedule, Value, places};

#[derive(Clone)]
pub struct Context {
    pub instance: Arc<Instance>,
    /// The whole instance as a part; its jobs and arcs keep their numbers.
    pub whole: Arc<Part>,
    best: Option<Arc<Schedule>>,
}

/// The bounds before the last step, so that its words can say what it has changed.
#[derive(Clone, Copy, Default)]
pub struct Before {
    pub lower: Value,
    pub upper: i128,
}

/// A block as a method knows it.
pub struct Group<'a> {
    pub jobs: &'a [JobId],
    pub settled: bool,
    /// A bound on the block alone, started at time 0.
    pub lower: Option<Value>,
}

impl Context {
    /// Starts from the schedule that always takes the available job of highest ratio.
    pub fn new(setup: &Setup) -> Context {
        let whole = Arc::new(Part::whole(&setup.instance));
        let mut context = Context { instance: setup.instance.clone(), whole, best: None };
        context.offer(context.whole.greedy_order());
        context
    }

    /// Keeps the sequence if the model accepts it and it is the best so far; says whether it is.
    pub fn offer(&mut self, sequence: Vec<JobId>) -> bool {
        if self.best.as_ref().is_some_and(|best| best.cost() <= self.whole.cost(&sequence)) {
            return false;
        }
        let schedule = Schedule::from_sequence(&self.instance, sequence);
        assert!(schedule.is_ok(), "{schedule:?}");
        schedule.map(|schedule| self.best = Some(Arc::new(schedule))).is_ok()
    }

    pub fn sequence(&self) -> &[JobId] {
        self.best.as_ref().map_or(&[], |best| best.sequence())
    }

    pub fn upper(&self) -> i128 {
        self.best.as_ref().map_or(0, |best| best.cost())
    }

    pub fn bounds(&self, lower: Option<Value>) -> Bounds {
        Bounds { lower, schedule: self.best.clone() }
    }

    /// The size of the instance, which most work and memory are proportional to.
    pub fn size(&self) -> usize {
        self.whole.len() + self.whole.dag.arc_count()
    }

    /// The value of sets that run in this order, from that of each alone.
    pub fn paste<'a>(&self, sets: impl Iterator<Item = (&'a [JobId], Value)>) -> Value {
        let mut clock = 0;
        let values = sets.map(|(jobs, value)| {
            let (length, weight) = self.whole.totals(jobs);
            clock += length;
            value + (i128::from(clock - length) * i128::from(weight)).into()
        });
        values.sum()
    }

    /// Blocks for display. A block's upper bound is its cost in the best schedule's order.
    pub fn blocks<'a>(&self, groups: impl IntoIterator<Item = Group<'a>>) -> Vec<Block> {
        let places = places(self.sequence());
        let mut clock = 0;
        let describe = |group: Group| {
            let mut jobs = group.jobs.to_vec();
            let (length, weight) = self.whole.totals(&jobs);
            let waiting = i128::from(clock) * i128::from(weight);
            clock += length;
            jobs.sort_unstable_by_key(|&job| places[job]);
            let upper = group.settled.then(|| Value::from(self.whole.cost(&jobs) + waiting));
            jobs.sort_unstable();
            let ratio = self.ratio(Ratio::new(weight, length));
            let lower = group.lower.map(|lower| lower + waiting.into());
            Block { jobs, ratio, settled: group.settled, lower, upper }
        };
        self.as_scheduled(groups.into_iter().collect(), &places).into_iter().map(describe).collect()
    }

    /// Blocks of equal ratio may run in any order that the arcs allow. Where the best schedule runs
    /// them one after another, they are put in its order.
    fn as_scheduled<'a>(&self, mut groups: Vec<Group<'a>>, places: &[usize]) -> Vec<Group<'a>> {
        let ratio = |group: &Group| {
            let (length, weight) = self.whole.totals(group.jobs);
            Ratio::new(weight, length)
        };
        let span = |group: &Group| {
            let places = group.jobs.iter().map(|&job| places[job]);
            (places.clone().min(), places.max())
        };
        for tied in groups.chunk_by_mut(|a, b| a.settled && b.settled && ratio(a) == ratio(b)) {
            if tied.len() > 1 {
                let mut spans: Vec<_> = tied.iter().map(span).collect();
                spans.sort_unstable();
                if spans.is_sorted_by(|a, b| a.1 < b.0) {
                    tied.sort_by_cached_key(span);
                }
            }
        }
        groups
    }

    /// A ratio in the user's units.
    pub fn ratio(&self, ratio: Ratio) -> f64 {
        self.instance.units().ratio_f64(ratio.to_f64())
    }

    /// "11/12 = 0.917".
    pub fn ratio_text(&self, jobs: &[JobId]) -> String {
        let (length, weight) = self.whole.totals(jobs);
        let units = self.instance.units();
        let value = words::number(self.ratio(Ratio::new(weight, length)));
        format!("{}/{} = {value}", units.weight(weight), units.time(length))
    }

    pub fn cost_text(&self, cost: impl Into<Value>) -> String {
        self.instance.units().cost_brief(cost)
    }

    /// What a step has done to the bound, as a sentence with a space before it, or nothing.
    pub fn rise_text(&self, before: Value, after: Value) -> String {
        words::rise(self.instance.units(), before, after)
    }

    /// The same for the best schedule, which cost `before`.
    pub fn saving_text(&self, before: i128) -> String {
        match before - self.upper() {
            saving @ 1.. => format!(
                " The best schedule falls by {} to {}.",
                self.cost_text(saving),
                self.cost_text(self.upper())
            ),
            _ => String::new(),
        }
    }

    pub fn set_text(&self, jobs: &[JobId]) -> String {
        words::job_set(&self.instance, jobs)
    }

    /// The column that gives each job the ratio of its block.
    pub fn ratio_column(&self, blocks: &[Block]) -> Column {
        let mut values = vec![None; self.whole.len()];
        for block in blocks {
            block.jobs.iter().for_each(|&job| values[job] = Some(block.ratio));
        }
        Column { name: "ρ", meaning: "ratio of the job's block", values }
    }
}
