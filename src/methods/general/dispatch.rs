//! List schedules: whenever a machine is free, it starts the first job by a rule that is ready.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::problem::{Problem, Window};
use crate::methods::minmax::tasks::propagated;
use crate::model::{Feature, Instance, JobId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Ratio,
    Due,
    Deadline,
    Backward,
    LongestTail,
    LongestPath,
}

impl Rule {
    /// Those that make sense for an instance.
    pub fn all(instance: &Instance) -> Vec<Rule> {
        let mut rules = match instance.objective().is_sum() {
            true => vec![Rule::Ratio, Rule::Due],
            false => vec![Rule::LongestPath, Rule::LongestTail],
        };
        if instance.problem().has(Feature::Deadlines) {
            rules.extend(instance.objective().is_sum().then_some(Rule::Backward));
            rules.push(Rule::Deadline);
        }
        rules
    }

    /// It completes "the job with ...".
    pub fn describe(self) -> &'static str {
        match self {
            Rule::Ratio => "the steepest cost for its length",
            Rule::Due => "the earliest time from which its cost rises",
            Rule::Deadline => "the earliest deadline",
            Rule::Backward => {
                "the first place when the cheapest job that may be last is put last, over and over"
            }
            Rule::LongestTail => "the most time that must follow its end",
            Rule::LongestPath => "the most time that must follow its start",
        }
    }

    /// The least comes first.
    fn keys(self, problem: &Problem) -> Vec<f64> {
        if self == Rule::Backward {
            return backward(problem);
        }
        let instance = &problem.instance;
        let tasks = propagated(instance).0;
        let key = |job: JobId| {
            let Window { first, last } = problem.windows[job];
            let cost = instance.job_cost(job);
            let due = || {
                let least = cost.least_from(first);
                cost.corners().filter(|&time| cost.at(time) <= least).fold(first, i64::max)
            };
            match self {
                Rule::Ratio => {
                    let end = due().max(problem.horizon) + 1;
                    let slope = (cost.at(end) - cost.at(due())) as f64 / (end - due()) as f64;
                    -slope / (problem.length(job) as f64).max(0.5)
                }
                Rule::Due => due().min(last.max(first)) as f64,
                Rule::Deadline | Rule::Backward => last as f64,
                Rule::LongestTail => -tasks[job].tail as f64,
                Rule::LongestPath => -(tasks[job].tail + tasks[job].length) as f64,
            }
        };
        (0..problem.len()).map(key).collect()
    }
}

/// Smith's rule for deadlines (1956), with the machines as one faster machine. From the end of the
/// work back, it takes the flattest cost among the jobs that may end then. Returns each job's place.
fn backward(problem: &Problem) -> Vec<f64> {
    let ratios = Rule::Ratio.keys(problem);
    let mut ranked = Vec::from_iter(0..problem.len());
    ranked.sort_by(|&a, &b| ratios[a].total_cmp(&ratios[b]));
    let mut closed = Vec::from_iter(ranked.iter().map(|&job| problem.windows[job].last).zip(0..));
    closed.sort_unstable();
    let mut work: i64 = (0..problem.len()).map(|job| problem.length(job)).sum();
    let mut open: BinaryHeap<usize> = BinaryHeap::new();
    let mut places = vec![0.0; problem.len()];
    for place in (0..problem.len()).rev() {
        let end = work / problem.machines as i64;
        while let Some((_, rank)) = closed.pop_if(|latest| latest.0 >= end || open.is_empty()) {
            open.push(rank);
        }
        let Some(job) = open.pop().map(|rank| ranked[rank]) else { break };
        places[job] = place as f64;
        work -= problem.length(job);
    }
    places
}

/// The jobs in the order in which the rule starts them, in O(n log n).
pub fn dispatch(problem: &Problem, rule: Rule) -> Vec<JobId> {
    let jobs = problem.instance.jobs();
    let dag = problem.instance.precedence();
    let keys = rule.keys(problem);
    let mut ranked = Vec::from_iter(0..jobs.len());
    ranked.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
    let ranks = crate::model::places(&ranked);
    let mut ready = Vec::from_iter(jobs.iter().map(|job| job.release));
    let mut missing = Vec::from_iter((0..jobs.len()).map(|job| dag.predecessors(job).len()));
    let sources = (0..jobs.len()).filter(|&job| missing[job] == 0);
    let mut coming = BinaryHeap::from_iter(sources.map(|job| Reverse((ready[job], job))));
    let mut free = BinaryHeap::from(vec![Reverse(0); problem.machines]);
    let mut waiting = BinaryHeap::new();
    let mut list = Vec::with_capacity(jobs.len());
    while let Some(Reverse(mut clock)) = free.pop() {
        if waiting.is_empty() {
            let Some(Reverse((next, _))) = coming.peek() else { break };
            clock = clock.max(*next);
        }
        while let Some(&Reverse((_, job))) = coming.peek().filter(|next| next.0.0 <= clock) {
            coming.pop();
            waiting.push(Reverse(ranks[job]));
        }
        let Some(Reverse(rank)) = waiting.pop() else { break };
        let job = ranked[rank];
        let end = clock.max(ready[job]) + jobs[job].length;
        for after in dag.successors(job) {
            ready[after] = ready[after].max(end);
            missing[after] -= 1;
            coming.extend((missing[after] == 0).then_some(Reverse((ready[after], after))));
        }
        free.push(Reverse(end));
        list.push(job);
    }
    list
}
