//! `tree-optimal`: a heuristic that is exact on trees, one merge a step.
//!
//! It merges groups of jobs by Horn's rule (`heuristics/merging.rs`), once forwards, which is exact on
//! out-trees, and once with time running backwards, which is exact on in-trees. It has no lower
//! bound, and costs O(n·m) at most.
//!
//! Van de Velde (1995) credits the heuristic to Morton and Dharan (1978) without stating it, so
//! its choices on other orders than trees may differ from theirs.

use std::sync::Arc;

use super::context::Context;
use super::heuristics::{Merge, Merger};
use super::order::Ratio;
use crate::methods::shapes::{Column, Shapes};
use crate::methods::{Bounds, Descriptor, Explanation, Method, Setup, Step};
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "tree-optimal",
    family: super::FAMILY,
    summary: "a schedule by merging groups of jobs; exact on trees",
    source: "Morton and Dharan (1978)",
    step: "merge",
    unit: "pass",
    options: &[],
    open_ended: false,
    revision: 1,
    shows: &[],
    support: super::SUPPORT,
    start: |setup| super::large::start(setup, TreeOptimal::new),
};

#[derive(Clone)]
struct TreeOptimal {
    context: Context,
    merger: Merger,
    backwards: bool,
    /// Of this pass, which has one for each job.
    steps: usize,
    last: Option<Merge>,
    upper_before: i128,
}

impl TreeOptimal {
    fn new(setup: &Setup) -> TreeOptimal {
        let context = Context::new(setup);
        TreeOptimal {
            merger: Merger::new(context.whole.clone()),
            context,
            backwards: false,
            steps: 0,
            last: None,
            upper_before: 0,
        }
    }

    fn sequence(&self) -> Vec<usize> {
        let mut sequence = self.merger.sequence();
        if self.backwards {
            sequence.reverse();
        }
        sequence
    }
}

impl Method for TreeOptimal {
    fn step(&mut self, _: Cancel) -> Result<Step, Cancelled> {
        if self.merger.is_finished() {
            self.merger = Merger::new(Arc::new(self.context.whole.mirrored()));
            self.backwards = true;
            self.steps = 0;
        }
        self.last = self.merger.step();
        self.steps += 1;
        self.upper_before = self.context.upper();
        if self.merger.is_finished()
            || self.steps.is_multiple_of(self.context.whole.len().div_ceil(32))
        {
            self.context.offer(self.sequence());
        }
        Ok(Step::ending_unit_if(self.merger.is_finished()))
    }

    fn is_finished(&self) -> bool {
        self.backwards && self.merger.is_finished()
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds(None)
    }

    fn place(&self) -> String {
        if self.backwards { "backward pass" } else { "forward pass" }.into()
    }

    fn explain(&self) -> Explanation {
        let context = &self.context;
        let Some(Merge { group, into }) = self.last else {
            return Explanation::new(
                "Start: every job is a group of its own.",
                "Each step takes the group of highest ratio w/p. It runs next if it can, and is \
                 otherwise tied to the end of a predecessor. A second pass works back from the end.",
            );
        };
        let (extreme, other, place, side, neighbour) = match self.backwards {
            false => ("highest", "lowest", "next", "right after", "predecessor"),
            true => ("lowest", "highest", "last", "right before", "successor"),
        };
        let jobs: Vec<_> = self.merger.jobs(group).collect();
        let set = context.set_text(&jobs);
        let ratio = context.ratio_text(&jobs);
        let Some(into) = into else {
            let mut detail =
                format!("It has the {extreme} ratio, {ratio}, and no {neighbour} is left.");
            if self.merger.is_finished() {
                detail += &format!(
                    " This pass's sequence costs {}.",
                    context.cost_text(context.whole.cost(&self.sequence()))
                );
            }
            return Explanation::new(
                format!("Run {set} {place}."),
                detail + &context.saving_text(self.upper_before),
            );
        };
        let merged: Vec<_> = self.merger.jobs(into).collect();
        let host = &merged[..merged.len() - jobs.len()];
        Explanation::new(
            format!("Tie {set} {side} {}.", context.set_text(host)),
            format!(
                "It has the {extreme} ratio, {ratio}, but cannot run {place}. Of its direct {neighbour}s \
                 this one has the {other} ratio, {}. Together they have {}.{}",
                context.ratio_text(host),
                context.ratio_text(&merged),
                context.saving_text(self.upper_before)
            ),
        )
    }

    fn shapes(&self) -> Shapes {
        let whole = &self.context.whole;
        let mut values = vec![None; whole.len()];
        for group in self.merger.waiting() {
            let jobs: Vec<_> = self.merger.jobs(group).collect();
            let (length, weight) = whole.totals(&jobs);
            let ratio = self.context.ratio(Ratio::new(weight, length));
            jobs.iter().for_each(|&job| values[job] = Some(ratio));
        }
        let changed = self
            .last
            .into_iter()
            .flat_map(|merge| self.merger.jobs(merge.into.unwrap_or(merge.group)));
        Shapes {
            columns: vec![Column {
                name: "ρ",
                meaning: "ratio of the job's group, until it is placed",
                values,
            }],
            changed_jobs: changed.collect(),
            ..Shapes::default()
        }
    }

    fn footprint(&self) -> usize {
        160 * self.context.whole.len() + 4 * self.context.size()
    }
}
