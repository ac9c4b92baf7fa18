//! Methods from other crates. The public items here are a promise: they may grow, never change.

use std::sync::Arc;

use super::own_evidence::{Evidence, Node};
use super::shapes::Shapes;
use super::{Added, Bounds, Descriptor, Explanation, Setup, words};
use crate::model::{self, Environment, Feature, Objective, Schedule, Support, printable};
use crate::numeric::{Cancel, Cancelled};

/// An algorithm for one machine, as a state that can be stepped.
///
/// A clone is a checkpoint, and going back replays from one. So all that changes must be in the
/// state, and the same instance must always give the same steps.
pub trait Method: Clone + Send + 'static {
    /// The name on the command line: one word, with hyphens if need be.
    const NAME: &'static str;
    /// One line for lists of methods.
    const SUMMARY: &'static str;
    /// Raise it when the steps change. Stored runs of another revision then open from their record.
    const REVISION: u32 = 1;

    /// Why the method cannot take this instance, if it cannot.
    fn objection(instance: Instance<'_>) -> Option<String>;

    /// The state before the first step, for an instance without objection.
    fn start(instance: Instance<'_>) -> Self;

    /// Takes one step. Time limits and keys are answered between steps, so it should be short.
    fn step(&mut self, instance: Instance<'_>) -> Step;
}

/// The jobs of a problem, numbered from 0. The methods panic for a job that is not there.
///
/// Times and weights are the user's numbers scaled to integers from 0 to 10^12, and a cost is a
/// sum of their products.
#[derive(Clone, Copy, Debug)]
pub struct Instance<'a>(&'a model::Instance);

impl<'a> Instance<'a> {
    /// The objective's name, as for `--objective`.
    pub fn objective(self) -> &'a str {
        self.0.objective().name()
    }

    /// The number of jobs, which is at least 1.
    pub fn job_count(self) -> usize {
        self.0.jobs().len()
    }

    /// The user's name for a job.
    pub fn id(self, job: usize) -> &'a str {
        &self.0.jobs()[job].id
    }

    /// The processing time, p.
    pub fn length(self, job: usize) -> i64 {
        self.0.jobs()[job].length
    }

    /// The weight, w.
    pub fn weight(self, job: usize) -> i64 {
        self.0.jobs()[job].weight
    }

    /// The release date, r.
    pub fn release(self, job: usize) -> i64 {
        self.0.jobs()[job].release
    }

    /// The due date, d, if the job has one.
    pub fn due(self, job: usize) -> Option<i64> {
        self.0.jobs()[job].due
    }

    /// The weight of ending early, e.
    pub fn earliness_weight(self, job: usize) -> i64 {
        self.0.jobs()[job].earliness
    }

    /// The jobs with an arc to this one. The arcs have no cycle.
    pub fn predecessors(self, job: usize) -> impl Iterator<Item = usize> + 'a {
        self.0.precedence().predecessors(job)
    }
}

/// What one step has found.
#[derive(Clone, Debug)]
#[must_use]
pub struct Step {
    headline: String,
    lower: Option<i128>,
    sequence: Option<Vec<usize>>,
    is_last: bool,
    evidence: Evidence,
}

impl Step {
    /// A step that is described by one sentence.
    pub fn new(headline: impl Into<String>) -> Step {
        Step {
            headline: headline.into(),
            lower: None,
            sequence: None,
            is_last: false,
            evidence: Evidence::default(),
        }
    }

    /// Claims that no schedule costs less. It stands until the next claim. A run takes it on trust;
    /// `check`, `fuzz` and `:audit` hold it against the evidence of this step, and the optimum.
    pub fn lower_bound(self, cost: i128) -> Step {
        Step { lower: Some(cost), ..self }
    }

    /// Offers an order of all jobs. It is checked and timed, and kept if it is the best so far.
    pub fn sequence(self, jobs: Vec<usize>) -> Step {
        Step { sequence: Some(jobs), ..self }
    }

    /// Evidence for the bound: a multiplier for some arcs `(before, after)`, scaled as weights are.
    pub fn multipliers(mut self, multipliers: Vec<(usize, usize, f64)>) -> Step {
        self.evidence.multipliers = Some(multipliers);
        self
    }

    /// Evidence for the bound: a price for each job, scaled as costs are.
    pub fn prices(mut self, prices: Vec<f64>) -> Step {
        self.evidence.prices = Some(prices);
        self
    }

    /// Evidence for the bound: a price for each period of the user's unit of time, from the first.
    /// It is the price of one scaled unit of time in that period, so it is scaled as weights are.
    pub fn time_prices(mut self, prices: Vec<f64>) -> Step {
        self.evidence.time_prices = Some(prices);
        self
    }

    /// Claims that some optimal schedule obeys these arcs `(before, after)` and those claimed before.
    pub fn arcs(mut self, arcs: Vec<(usize, usize)>) -> Step {
        self.evidence.arcs = arcs;
        self
    }

    /// Claims that some optimal schedule runs these sets of jobs in this order.
    pub fn blocks(mut self, blocks: Vec<Vec<usize>>) -> Step {
        self.evidence.blocks = Some(blocks);
        self
    }

    /// Makes the step one on a node of a search, which fixes these jobs at the two ends, each list in
    /// the order in which they run. The step's lower bound is then the node's, and not the run's.
    pub fn node(
        mut self,
        id: u64,
        parent: Option<u64>,
        first: Vec<usize>,
        last: Vec<usize>,
    ) -> Step {
        self.evidence.node = Some(Node { id, parent, first, last });
        self
    }

    /// Claims that the best sequence so far is optimal.
    pub fn optimal(mut self) -> Step {
        self.evidence.is_optimal = true;
        self
    }

    /// Ends the method with this step.
    pub fn last(self) -> Step {
        Step { is_last: true, ..self }
    }
}

pub(crate) fn added<M: Method>() -> Added {
    let descriptor = Descriptor {
        name: M::NAME,
        family: "added",
        summary: M::SUMMARY,
        source: "this program",
        step: "step",
        unit: "step",
        options: &[],
        open_ended: true,
        revision: M::REVISION,
        shows: &[],
        support: SUPPORT,
        start: |setup| Ok(Box::new(Adapter::<M>::new(setup))),
    };
    Added { descriptor, objection: |instance| M::objection(Instance(instance)) }
}

/// What [`Instance`] can show. A method that was written against it cannot object to anything else.
const SUPPORT: Support = Support {
    environments: &[Environment::OneMachine],
    features: &[Feature::ReleaseDates, Feature::Arcs, Feature::DueDates, Feature::EarlinessWeights],
    objectives: &[
        Objective::Completion,
        Objective::Flow,
        Objective::Tardiness,
        Objective::EarlinessTardiness,
    ],
};

#[derive(Clone)]
struct Adapter<M> {
    method: M,
    instance: Arc<model::Instance>,
    bounds: Bounds,
    explanation: Explanation,
    last: Option<Step>,
}

impl<M: Method> Adapter<M> {
    fn new(setup: &Setup) -> Adapter<M> {
        let jobs = words::count(setup.instance.jobs().len(), "job");
        Adapter {
            method: M::start(Instance(&setup.instance)),
            instance: setup.instance.clone(),
            bounds: Bounds::default(),
            explanation: Explanation::new(format!("Start, with {jobs}."), M::SUMMARY),
            last: None,
        }
    }
}

impl<M: Method> super::Method for Adapter<M> {
    fn step(&mut self, _: Cancel) -> Result<super::Step, Cancelled> {
        let mut step = self.method.step(Instance(&self.instance));
        // No cost comes near this, and differences of bounds must not overflow.
        step.lower = step.lower.map(|lower| lower.clamp(i128::MIN / 4, i128::MAX / 4));
        let lower = step.lower.filter(|_| step.evidence.node.is_none());
        self.bounds.lower = lower.map(Into::into).or(self.bounds.lower);
        let detail =
            match step.sequence.clone().map(|jobs| Schedule::from_sequence(&self.instance, jobs)) {
                None => String::new(),
                Some(Err(violation)) => format!("Its sequence is refused: {violation}."),
                Some(Ok(schedule)) => {
                    let cost = schedule.cost();
                    if self.bounds.upper().is_none_or(|best| best > cost.into()) {
                        self.bounds.schedule = Some(Arc::new(schedule));
                    }
                    format!("Its sequence costs {}.", self.instance.units().cost_brief(cost))
                }
            };
        self.explanation = Explanation::new(printable(&step.headline), detail);
        self.last = Some(step);
        Ok(super::Step::EndsUnit)
    }

    fn is_finished(&self) -> bool {
        self.last.as_ref().is_some_and(|step| step.is_last)
    }

    fn claims(&self) -> Option<String> {
        let step = self.last.as_ref()?;
        Some(step.evidence.line(
            &self.instance,
            &step.headline,
            step.lower,
            step.sequence.as_deref(),
        ))
    }

    fn bounds(&self) -> Bounds {
        self.bounds.clone()
    }

    fn place(&self) -> String {
        String::new()
    }

    fn explain(&self) -> Explanation {
        self.explanation.clone()
    }

    fn shapes(&self) -> Shapes {
        Shapes::default()
    }

    /// The state's size is not known; this allows for a few numbers on each job and arc.
    fn footprint(&self) -> usize {
        64 * (self.instance.jobs().len() + self.instance.precedence().arc_count())
    }
}
