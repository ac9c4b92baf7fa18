//! What a run can stop at, and reading it from a method's state.

use crate::audit::Transcript;
use crate::methods::Method;
use crate::model::{ArcId, JobId, Units, Value};
use crate::session::result::status::gap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Lower,
    Upper,
    Gap,
}

/// A breakpoint in the terms of one instance.
#[derive(Clone, Copy, Debug)]
pub enum Condition {
    Bound(Quantity, &'static str, Value),
    Job(JobId),
    Arc(ArcId),
    Blocks,
    /// A node of a search is closed.
    Pruned,
    /// The audit has a finding at this step.
    Finding,
    /// The bounds rule out what is known.
    Contradicts(Known),
}

/// What the user knows from elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Known {
    pub cost: Value,
    /// Whether it is said to be the optimum, and not only the cost of a schedule.
    pub is_optimum: bool,
}

/// All that a condition needs to know of one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reading {
    Holds(bool),
    Touched(bool),
    Blocks(Vec<Vec<JobId>>),
}

impl Known {
    /// How the bounds contradict it, if they do.
    pub fn conflict(
        self,
        lower: Option<Value>,
        upper: Option<Value>,
        units: Units,
    ) -> Option<String> {
        let what = if self.is_optimum { "the known optimum" } else { "the known schedule's cost" };
        let known = units.cost(self.cost);
        let above = lower.filter(|&lower| lower > self.cost);
        let below = upper.filter(|&upper| self.is_optimum && upper < self.cost);
        above
            .map(|lower| format!("the lower bound {} is above {what} {known}", units.cost(lower)))
            .or(below.map(|upper| {
                format!("a schedule costs {}, below {what} {known}", units.cost(upper))
            }))
    }
}

impl Condition {
    /// Whether it can only turn once between two edits, as bounds only close.
    pub fn is_monotone(self) -> bool {
        matches!(self, Condition::Bound(..) | Condition::Contradicts(_))
    }

    /// `transcript` is that of a solver's run, in which the method stands at `position`.
    pub fn read(
        self,
        method: &dyn Method,
        transcript: Option<&Transcript>,
        position: u64,
    ) -> Reading {
        let claimed = || transcript.and_then(|own| own.standing(position).upper);
        match self {
            Condition::Finding => {
                Reading::Touched(transcript.is_some_and(|own| own.is_at_finding(position)))
            }
            Condition::Job(job) => Reading::Touched(method.touched().0.contains(&job)),
            Condition::Arc(arc) => Reading::Touched(method.touched().1.contains(&arc)),
            Condition::Pruned => Reading::Touched(method.shapes().has_pruned()),
            Condition::Blocks => {
                Reading::Blocks(method.shapes().blocks.into_iter().map(|b| b.jobs).collect())
            }
            Condition::Contradicts(known) => {
                let bounds = method.bounds();
                let conflict = known.conflict(bounds.lower, bounds.upper(), Units::default());
                Reading::Holds(conflict.is_some())
            }
            Condition::Bound(quantity, relation, limit) => {
                let bounds = method.bounds();
                let upper = bounds.upper().into_iter().chain(claimed()).min();
                let order = match quantity {
                    Quantity::Lower => bounds.lower.map(|lower| lower.cmp(&limit)),
                    Quantity::Upper => upper.map(|upper| upper.cmp(&limit)),
                    Quantity::Gap => {
                        gap(bounds.lower, upper).map(|gap| (100.0 * gap).total_cmp(&limit.to_f64()))
                    }
                };
                let sign = order.map(|order| ['<', '=', '>'][(order as i8 + 1) as usize]);
                Reading::Holds(sign.is_some_and(|sign| relation.contains(sign)))
            }
        }
    }
}

impl Reading {
    /// Whether the step from this reading to `next` is a hit.
    pub fn is_hit_by(&self, next: &Reading) -> bool {
        match next {
            Reading::Holds(holds) => *holds && self != next,
            Reading::Touched(touched) => *touched,
            Reading::Blocks(_) => self != next,
        }
    }
}
