//! The audit of one step, given the steps before it.
//!
//! Evidence is checked first, then the arcs and blocks that bounds may rest on, and then those. A
//! bound that follows from its evidence needs no search, so auditing a right solver costs little.

mod bounds;
mod search;

use std::sync::Arc;

use super::claims::Claims;
use super::dominance::Dominance;
use super::evidence::{self, Flaw, Offered, Order, Paths, Proof};
use super::finding::{Finding, Stop};
use super::nodes::Nodes;
use super::optimum::{Decisions, Oracle};
use super::solver::Rules;
use super::tolerance::{Earlier, Tolerance};
use crate::model::{Instance, Schedule, Value};
use crate::numeric::{Cancel, Cancelled};

/// Why most claims that go unchecked do.
const OUT_OF_TIME: &str = "tightset did not prove enough of the optimum in time";

pub struct Auditor {
    instance: Arc<Instance>,
    tolerance: Tolerance,
    paths: Paths,
    pub oracle: Oracle,
    pub dominance: Dominance,
    pub nodes: Nodes,
    order: Order,
    lowers: Earlier,
    /// Negated, so that the greatest is the strongest.
    uppers: Earlier,
    least_upper: Option<Value>,
    /// The best bound that dual values have proved, unless they may rest on an unchecked arc.
    proved: Option<Value>,
    has_unchecked_arcs: bool,
    /// The undecided lower bounds that were the highest so far, with their steps. A later schedule
    /// may yet refute them.
    open_lowers: Vec<(u64, Value)>,
}

/// What the audit makes of a step.
#[derive(Default)]
pub struct Outcome {
    /// It may be of an earlier step, which this one has refuted.
    pub finding: Option<Finding>,
    /// For each claim that was not decided, why not.
    pub unchecked: Vec<String>,
    /// The step's bound on the whole instance, without the noise of floating point.
    pub lower: Option<Value>,
    /// The cost that it claims, or else that of its schedule.
    pub upper: Option<Value>,
    pub schedule: Option<Arc<Schedule>>,
}

/// A step under audit.
struct Step<'a> {
    number: u64,
    claims: &'a Claims,
    /// Those of its node; none without a node, and `None` if they are not known.
    decisions: Option<Decisions>,
    proofs: Vec<Proof>,
    offered: Option<Offered>,
    outcome: Outcome,
    is_lower_open: bool,
    cancel: Cancel<'a>,
}

impl Step<'_> {
    /// Whether its bound and its evidence are about the whole instance.
    fn is_global(&self) -> bool {
        self.decisions.as_ref().is_some_and(Decisions::is_empty)
    }

    fn leave_unchecked(&mut self) {
        self.outcome.unchecked.push(OUT_OF_TIME.into());
    }
}

impl Auditor {
    pub fn new(instance: Arc<Instance>, rules: &Rules) -> Auditor {
        let tolerance = Tolerance::new(rules.tolerance, instance.units());
        Auditor {
            tolerance,
            paths: rules.paths,
            oracle: Oracle::new(instance.clone(), rules.patience),
            dominance: Dominance::new(instance.clone(), tolerance),
            nodes: Nodes::default(),
            order: Order::of(instance.clone()),
            lowers: Earlier::default(),
            uppers: Earlier::default(),
            least_upper: None,
            proved: None,
            has_unchecked_arcs: false,
            open_lowers: Vec::new(),
            instance,
        }
    }

    /// A cancelled step can be audited again.
    pub fn audit(
        &mut self,
        number: u64,
        claims: &Claims,
        cancel: Cancel,
    ) -> Result<Outcome, Cancelled> {
        let decisions = claims
            .node
            .as_ref()
            .map_or(Some(Decisions::default()), |node| self.nodes.decisions(node));
        let mut step = Step {
            number,
            claims,
            decisions,
            proofs: Vec::new(),
            offered: None,
            outcome: Outcome::default(),
            is_lower_open: false,
            cancel,
        };
        let own = match self.check(&mut step) {
            Ok(()) => None,
            Err(Stop::Found(finding)) => Some(Finding { step: number, ..*finding }),
            Err(Stop::Cancelled) => return Err(Cancelled),
        };
        step.outcome.finding = self.refuted_earlier().or(own);
        self.record(&mut step);
        Ok(step.outcome)
    }

    fn check(&mut self, step: &mut Step) -> Result<(), Stop> {
        let offered = evidence::offered(&self.instance, step.claims, self.tolerance);
        let infeasible = offered.map(|offered| step.offered = offered).err();
        step.offered
            .iter()
            .flat_map(|offered| &offered.schedule)
            .for_each(|own| self.oracle.offer(own));
        self.check_duals(step)?;
        infeasible.map_or(Ok(()), |finding| Err(Stop::Found(finding)))?;
        let (claims, oracle) = (step.claims, &mut self.oracle);
        if !claims.arcs.is_empty() {
            let known = self.dominance.claimed.arcs.len();
            let is_proved = self.dominance.claim_arcs(&claims.arcs, oracle, step.cancel)?;
            self.order.add(&self.dominance.claimed.arcs[known..]);
            if !is_proved {
                self.has_unchecked_arcs = true;
                step.leave_unchecked();
            }
        }
        if let Some(blocks) = &claims.blocks
            && !self.dominance.claim_blocks(blocks, oracle, step.cancel)?
        {
            step.leave_unchecked();
        }
        match step.claims.node {
            Some(_) => self.check_node(step)?,
            None => self.check_lower(step)?,
        }
        self.check_upper(step)?;
        self.check_optimal(step)
    }

    fn check_duals(&mut self, step: &mut Step) -> Result<(), Stop> {
        // Below the root they belong to a subproblem that only the solver knows.
        if !step.is_global() {
            let negative = evidence::check_signs(&self.instance, step.claims, self.tolerance);
            return negative.map_or(Ok(()), |finding| Err(finding.into()));
        }
        // A line may price the arcs that it claims.
        if step.claims.multipliers.is_some() {
            self.order.add(&step.claims.arcs);
        }
        let mut is_evaluated = true;
        for proof in self.proofs(step.claims) {
            match proof {
                Ok(proof) => step.proofs.push(proof),
                Err(Flaw::Wrong(finding)) => return Err(Stop::Found(finding)),
                Err(Flaw::Unchecked(why)) => {
                    is_evaluated = false;
                    step.outcome.unchecked.extend(Some(why));
                }
            }
        }
        if is_evaluated { self.check_support(step) } else { Ok(()) }
    }

    /// Whether no schedule costs less, exactly and by what is known already.
    pub fn has_proved(&self, cost: i128) -> bool {
        self.proved.max(self.oracle.known().lower).is_some_and(|lower| lower.ceil() >= cost)
    }

    /// What the dual values of a line prove.
    pub fn proofs(&mut self, claims: &Claims) -> Vec<Result<Proof, Flaw>> {
        evidence::proofs(&self.instance, claims, &mut self.order, self.paths, self.tolerance)
    }

    /// Remembers the claims, also wrong ones, so that a fault is found once and not at each repeat.
    fn record(&mut self, step: &mut Step) {
        let claims = step.claims;
        let proved = step.proofs.iter().map(|proof| proof.bound).max();
        self.proved = self.proved.max(proved.filter(|_| !self.has_unchecked_arcs));
        if let Some(lower) =
            claims.lower.or(proved).filter(|lower| step.is_global() && lower.to_f64() < 1e37)
        {
            self.lowers.insert(lower.to_f64());
            let proved = proved.filter(|&proved| self.tolerance.agree(lower, proved));
            step.outcome.lower = Some(self.tolerance.snapped(proved.unwrap_or(lower)));
            if step.is_lower_open && self.open_lowers.last().is_none_or(|last| last.1 < lower) {
                self.open_lowers.push((step.number, lower));
            }
        }
        self.least_upper = self.least_upper_with(step);
        let cost = step.offered.as_ref().map(|offered| offered.cost);
        claims.upper.into_iter().chain(cost).for_each(|upper| self.uppers.insert(-upper.to_f64()));
        let is_other = |&upper: &Value| cost.is_none_or(|cost| !self.tolerance.agree(upper, cost));
        step.outcome.upper =
            claims.upper.filter(is_other).map(|upper| self.tolerance.snapped(upper)).or(cost);
        if claims.optimal {
            let optimum = self.least_upper.map(|upper| self.tolerance.snapped(upper));
            step.outcome.lower = step.outcome.lower.max(optimum);
        }
        if let Some(node) = &claims.node {
            self.nodes.record(step.number, node, step.decisions.as_ref());
        }
        step.outcome.schedule = step.offered.take().and_then(|offered| offered.schedule);
    }

    /// A schedule on a line without `upper` stands for its cost.
    fn least_upper_with(&self, step: &Step) -> Option<Value> {
        let own = step.claims.upper.or(step.offered.as_ref().map(|offered| offered.cost));
        own.into_iter().chain(self.least_upper).min()
    }
}
