//! `exact` for machines, deadlines and any cost: schedules first, then ever stronger bounds.
//!
//! Local search gives a schedule, and the time-indexed LP a bound. Together they delete most starts.
//! What is left becomes the arc-time network, whose LP is stronger, and a search for paths in it
//! (`beams`) or else a tree closes the gap. Local search goes on in between. Few jobs, or a horizon too long for a network, get a search
//! over lists or sequences instead. `steps` has that order.
//!
//! Under a greatest lateness or a makespan, the LP and the tree decide one target after another.
//! Source: Pessoa, Uchoa, Poggi and Rodrigues (2010), with a bundle method and no cuts.

mod beams;
mod branching;
mod lists;
mod on_time;
mod sequences;
mod stage;
mod steps;
mod tree;

use std::sync::Arc;

use self::lists::ListSearch;
use self::stage::Stage;
use super::context::Context;
use super::local_search::LocalSearch;
use super::problem::Problem;
use crate::certificate::Witness;
use crate::methods::incumbent::Incumbent;
use crate::methods::minmax::deadlines::{self, find_conflict, is_overloaded};
use crate::methods::shapes::{Figure, Obstacle, Quantity, Rung, Shapes};
use crate::methods::{Bounds, Descriptor, Explanation, Method, Options, Setup, Step};
use crate::model::{Conflict, Instance, JobId, Objective};
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "exact",
    family: super::FAMILY,
    summary: "local search, the time-indexed and arc-time LPs, and branch-and-bound",
    source: "Pessoa, Uchoa, Poggi and Rodrigues (2010)",
    step: "round or node",
    unit: "stage",
    options: &[],
    open_ended: true,
    revision: 1,
    shows: &[],
    support: super::SUPPORT,
    start: |setup| Ok(Box::new(Exact::new(setup))),
};

/// The nodes that may be spent on telling whether a part of a conflict is one too.
const NODES_PER_TEST: usize = 5000;

#[derive(Clone)]
struct Exact {
    setup: Setup,
    context: Context,
    search: LocalSearch,
    stage: Stage,
    /// What the bounds and local search have had so far, in the units of `Relaxation::size`.
    proof_work: usize,
    search_work: usize,
    rungs: Vec<Rung>,
    witness: Option<Arc<Witness>>,
    conflict: Option<Conflict>,
    is_horizon_too_long: bool,
    explanation: Arc<Explanation>,
}

impl Exact {
    fn new(setup: &Setup) -> Exact {
        let mut context = Context::new(&setup.instance);
        let before = context.bounds();
        let mut words = context.explain_start();
        let search = LocalSearch::new(&mut context, setup.seed);
        if context.bounds() != before {
            words.detail += " Other rules are tried too.";
        }
        let all = Vec::from_iter(0..context.problem.len());
        context.is_refuted =
            context.incumbent.best.is_none() && is_overloaded(&setup.instance, &all);
        let mut exact = Exact {
            setup: Setup { options: Options::default(), ..setup.clone() },
            stage: Stage::OnTime,
            proof_work: 0,
            search_work: 0,
            rungs: Vec::new(),
            witness: context.set.as_ref().map(|set| Arc::new(Witness::Set(set.jobs.clone()))),
            conflict: None,
            is_horizon_too_long: false,
            explanation: context.with_changes(&before, words),
            context,
            search,
        };
        exact.stage = exact.first_stage();
        exact
    }

    /// Local search gets as much work as the bounds, and less the longer it has been in vain.
    fn is_turn_of_search(&self) -> bool {
        self.proof_work > self.search_work + self.search.work(&self.context)
    }

    fn search_once(&mut self, cancel: Cancel) -> Result<Explanation, Cancelled> {
        let work = self.search.work(&self.context);
        let words = self.search.round(&mut self.context, cancel)?;
        self.search_work += work * (1 + self.search.in_vain / 2).min(10);
        Ok(words)
    }

    fn record_rung(&mut self) {
        let name = self.stage.name();
        let lower = match self.stage {
            Stage::Deadlines(_) => return,
            Stage::Schedules(_) => None,
            _ => Some(self.context.lower()),
        };
        let upper = self.context.bounds().upper().filter(|_| lower.is_none());
        self.rungs.retain(|rung| rung.name != name);
        self.rungs.push(Rung { name: name.into(), lower, upper });
    }

    /// Whether the target of the LP at hand has been reached or refuted.
    fn is_target_settled(&self) -> bool {
        let Some(lp) = self.stage.relaxation() else { return false };
        let is_refuted =
            lp.grid.problem.target.is_some_and(|target| target < self.context.lower_time());
        is_refuted || self.context.has_met(&lp.grid.problem)
    }
}

/// It begins at the LP and has no local search, so that small instances reach the tree.
#[cfg(test)]
pub fn without_shortcuts(setup: &Setup) -> Box<dyn Method> {
    let context = Context::new(&setup.instance);
    Box::new(Exact {
        context,
        stage: Stage::Plain(None),
        search_work: usize::MAX / 2,
        ..Exact::new(setup)
    })
}

/// Whether a short search shows that some jobs cannot meet their deadlines.
fn cannot_fit(instance: &Instance, jobs: &[JobId]) -> bool {
    let part = (jobs.len() <= lists::MOST_JOBS).then(|| instance.restricted(String::new(), jobs));
    let Some(Ok(part)) = part else { return false };
    let part = Arc::new(part.with_objective(Objective::Completion));
    let mut incumbent = Incumbent::new(&part);
    let mut search = ListSearch::new(&Arc::new(Problem::new(&part, None)), None, 0.into(), 1 << 24);
    while search.bound().is_some() && search.nodes < NODES_PER_TEST && incumbent.best.is_none() {
        search.advance(jobs.len(), &mut incumbent);
    }
    search.bound().is_none() && incumbent.best.is_none()
}

impl Method for Exact {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let instance = self.setup.instance.clone();
        if self.context.is_refuted {
            let conflict = find_conflict(&instance, |jobs| cannot_fit(&instance, jobs), cancel)?;
            self.explanation = Arc::new(deadlines::explain(&instance, &conflict));
            self.conflict = Some(conflict);
            return Ok(Step::EndsUnit);
        }
        let before = self.bounds();
        let (words, mut next) = match self.is_turn_of_search() {
            true => (self.search_once(cancel)?, None),
            false => self.advance(cancel)?,
        };
        self.explanation = self.context.with_changes(&before, words);
        self.record_rung();
        if self.is_target_settled() {
            next = Some(Stage::Plain(None));
        }
        let has_ended = self.context.is_proved() || self.context.is_refuted;
        let Some(next) = next.filter(|_| !has_ended) else {
            return Ok(Step::ending_unit_if(has_ended));
        };
        self.stage = next;
        Ok(Step::EndsUnit)
    }

    fn is_finished(&self) -> bool {
        self.conflict.is_some() || self.context.is_proved()
    }

    fn bounds(&self) -> Bounds {
        if self.conflict.is_some() { Bounds::default() } else { self.context.bounds() }
    }

    fn conflict(&self) -> Option<Conflict> {
        self.conflict.clone()
    }

    fn place(&self) -> String {
        match self.stage.nodes() {
            Some(nodes @ 1..) => format!("{}, node {nodes}", self.stage.name()),
            _ => self.stage.name().into(),
        }
    }

    fn explain(&self) -> Explanation {
        (*self.explanation).clone()
    }

    fn rungs(&self) -> Vec<Rung> {
        self.rungs.clone()
    }

    fn witness(&self) -> Option<Witness> {
        self.witness.as_deref().cloned()
    }

    fn shapes(&self) -> Shapes {
        let mut shapes = self.context.shapes(match (&self.stage, self.stage.relaxation()) {
            (Stage::TimePrices(method, _), _) => method.shapes(),
            (_, Some(lp)) => lp.fractional().shapes(&lp.prices),
            _ => Shapes::default(),
        });
        if let Stage::Tree(tree) = &self.stage {
            shapes.search = tree.log.shape(self.is_finished());
            shapes.changed_jobs.extend(tree.branched_on);
        }
        if let Some(conflict) = &self.conflict {
            shapes.critical_set = Some(deadlines::shape(&self.setup.instance, conflict));
        }
        let nodes = self.stage.nodes().filter(|&nodes| nodes > 0).map(Quantity::Count);
        shapes
            .figures
            .extend(nodes.map(|nodes| Figure::new("nodes", "the nodes of the search", nodes)));
        Shapes { obstacle: self.is_horizon_too_long.then_some(Obstacle::CoarseTime), ..shapes }
    }

    fn footprint(&self) -> usize {
        self.context.footprint() + self.search.footprint() + self.stage.footprint()
    }
}
