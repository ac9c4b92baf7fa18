//! `transport`: Pan and Shi's max-min transportation bound, and branch-and-bound on it.
//!
//! Cut each job into unit pieces and assign those to periods. With the right costs this
//! transportation problem is as strong as the time-indexed LP, and far cheaper to solve again once
//! some jobs are fixed. Phase I solves the LP by any of its engines. Phase II turns its prices
//! into costs, one job a step (`costs`). The search then fixes jobs from one end (`node`), and
//! bounds the others by the root's costs on the periods left. No job pays more for a run of periods
//! than it costs there, so no schedule is cheaper than the transportation plan.
//!
//! Only the LP is in floating point. Its prices are rounded and made feasible, and all that
//! follows is in integers. A node costs O(nT), plus O(n²) for each period that changes hands.
//! Source: Pan and Shi (2006), sections II to IV; they leave the branching open.

mod costs;
mod dominance;
mod exchange;
mod explain;
mod node;
mod search;
mod shapes;

use std::sync::Arc;

use super::time_indexed::network::Network;
use super::time_indexed::prices::value;
use super::time_indexed::{ENGINE, TimeIndexed};
use crate::certificate::Witness;
use crate::methods::shapes::{Kind, Rung, Shapes};
use crate::methods::{
    Bounds, Descriptor, Explanation, Method, OptionKind, OptionSpec, Setup, Step,
};
use crate::model::Value;
use crate::numeric::{Cancel, Cancelled};
use costs::{LpSolution, PeriodCosts};
use dominance::DominanceTable;
use node::Relaxation;
use search::Search;

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "transport",
    family: super::FAMILY,
    summary: "branch-and-bound on a transportation bound as strong as that LP",
    source: "Pan and Shi (2006)",
    step: "node",
    unit: "phase",
    options: &[ENGINE, ROOT],
    open_ended: true,
    revision: 1,
    shows: &[Kind::Search, Kind::Times],
    support: super::ANY_COST,
    start: |setup| Ok(Box::new(Transport::new(setup)?)),
};

const ROOT: OptionSpec = OptionSpec {
    name: "root",
    help: "stop at the root's bound, without branching",
    kind: OptionKind::Flag,
};

#[derive(Clone)]
struct Transport {
    /// Phase I, which also keeps the best schedule.
    lp: TimeIndexed,
    /// Its bound when it ended; a later schedule must not round it.
    lp_bound: Value,
    phase: Phase,
    root_only: bool,
}

#[derive(Clone)]
enum Phase {
    Lp,
    /// With the extra costs of the first lanes.
    Costs(Arc<LpSolution>, Vec<Arc<PeriodCosts>>),
    Search(Search),
}

impl Transport {
    fn new(setup: &Setup) -> Result<Transport, String> {
        let further = |network: &Network, jobs: usize| {
            let path = jobs as u64 * Search::frame_bytes(jobs, network.horizon) as u64;
            let offers = 16 * (network.lanes.len() as u64).pow(2);
            16 * (network.lanes.len() as u64 + 16) * network.horizon as u64
                + path
                + offers
                + DominanceTable::most_bytes(jobs) as u64
        };
        let lp = TimeIndexed::new(setup, &setup.options.choice(&ENGINE), further)?;
        Ok(Transport {
            lp_bound: lp.lower(),
            lp,
            phase: Phase::Lp,
            root_only: setup.options.flag(&ROOT),
        })
    }

    fn lower(&self) -> Value {
        let upper = self.lp.context.upper();
        let Phase::Search(search) = &self.phase else { return self.lp_bound };
        search
            .bound(upper)
            .map_or(upper.into(), |bound| self.lp_bound.max(value(&self.lp.network, bound)))
    }

    /// The next job's costs, or with all of them the root's bound.
    fn price(
        &mut self,
        solution: Arc<LpSolution>,
        mut done: Vec<Arc<PeriodCosts>>,
        cancel: Cancel,
    ) -> Result<Step, Cancelled> {
        let problem = self.lp.context.problem.clone();
        let network = self.lp.network.clone();
        if done.len() < network.jobs.len() {
            done.push(Arc::new(solution.period_costs(&network, done.len(), cancel)?));
            self.phase = Phase::Costs(solution, done);
            return Ok(Step::Inside);
        }
        let jobs: Vec<_> = done.iter().map(|job| &job.by_period[..]).collect();
        let table = solution.table(&network, &jobs, cancel)?;
        self.phase =
            Phase::Search(Search::new(Relaxation { problem, network, solution, table }, cancel)?);
        Ok(Step::EndsUnit)
    }
}

impl Method for Transport {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        match &mut self.phase {
            Phase::Lp if !self.lp.is_finished() => {
                self.lp.step(cancel)?;
                self.lp_bound = self.lp.lower();
                Ok(Step::ending_unit_if(self.lp.is_finished()))
            }
            Phase::Lp => {
                let solution = LpSolution::new(
                    &self.lp.network,
                    self.lp.solution(cancel)?,
                    self.lp.context.problem.ceiling,
                );
                self.price(Arc::new(solution), Vec::new(), cancel)
            }
            Phase::Costs(solution, done) => {
                let solution = solution.clone();
                let done = done.clone();
                self.price(solution, done, cancel)
            }
            Phase::Search(search) => {
                search.visit(&mut self.lp.context, cancel)?;
                Ok(Step::ending_unit_if(self.is_finished()))
            }
        }
    }

    fn is_finished(&self) -> bool {
        let upper = self.lp.context.upper();
        match &self.phase {
            Phase::Search(search) => self.root_only || search.bound(upper).is_none(),
            _ => self.lp_bound == upper.into(),
        }
    }

    fn bounds(&self) -> Bounds {
        self.lp.context.bounds(Some(self.lower()))
    }

    fn place(&self) -> String {
        match &self.phase {
            Phase::Lp => "phase I".into(),
            Phase::Costs(..) => "phase II".into(),
            Phase::Search(search) if search.nodes == 0 => "root".into(),
            Phase::Search(search) => format!("node {}", search.nodes),
        }
    }

    fn explain(&self) -> Explanation {
        match &self.phase {
            Phase::Lp => self.lp.explain(),
            Phase::Costs(_, done) => explain::costs(&self.lp, done),
            Phase::Search(search) => explain::node(&self.lp, search, self.lower()),
        }
    }

    fn shapes(&self) -> Shapes {
        match &self.phase {
            Phase::Lp => self.lp.shapes(),
            Phase::Costs(solution, done) => shapes::costs(&self.lp, solution, done),
            Phase::Search(search) => shapes::shapes(&self.lp, search),
        }
    }

    fn witness(&self) -> Option<Witness> {
        self.lp.witness()
    }

    fn rungs(&self) -> Vec<Rung> {
        let rung = |name: &str, lower| Rung { name: name.into(), lower: Some(lower), upper: None };
        let mut rungs = vec![rung("time-indexed", self.lp_bound)];
        if let Phase::Search(search) = &self.phase {
            rungs.push(rung("root", value(&self.lp.network, search.root.bound)));
        }
        rungs
    }

    /// After Phase I, all checkpoints share the LP's solution and the costs.
    fn footprint(&self) -> usize {
        match &self.phase {
            Phase::Lp => self.lp.footprint(),
            Phase::Costs(_, done) => 8 * (self.lp.network.horizon + done.len()),
            Phase::Search(search) => search.footprint(),
        }
    }
}
