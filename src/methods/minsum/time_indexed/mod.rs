//! `time-indexed`: the LP with a variable x_jt for "job j starts at time t".
//!
//! Each job starts once, and at most one runs at a time. In the sparse formulation that is a unit
//! flow through time (`network`). An engine solves it in floating point: the banded barrier,
//! good_lp, column generation or simplex. Nothing that it reports is trusted: the bound is
//! rebuilt from its job prices by a shortest path in integers (`prices`), and the schedules are
//! the jobs in the order of its fractional schedule, improved by dynasearch (`rounding`).
//!
//! With T the horizon and p the longest job, a barrier iteration costs T·(n + p)²/2 products, and
//! the bound O(nT). Source: Pan and Shi (2006), LP (TIS).

mod barrier;
mod columns;
mod engine;
mod explain;
mod general;
pub mod network;
pub mod prices;
mod rounding;
mod scale;
pub mod shapes;
mod simplex;

use std::sync::Arc;

use super::context::Context;
use crate::certificate::{JobPrices, Witness};
use crate::methods::shapes::Shapes;
use crate::methods::{
    Bounds, Descriptor, Explanation, Method, OptionKind, OptionSpec, Setup, Step,
};
use crate::model::Value;
use crate::numeric::{Cancel, Cancelled};
use engine::{Engine, Iterate, TOLERANCE};
use network::Network;
use prices::Prices;
use scale::Scale;

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "time-indexed",
    family: super::FAMILY,
    summary: "the LP over all start times, by a barrier without crossover",
    source: "Pan and Shi (2006), after Dyer and Wolsey (1990)",
    step: "iteration",
    unit: "iteration",
    options: &[ENGINE],
    open_ended: false,
    revision: 1,
    shows: &[],
    support: super::ANY_COST,
    start: |setup| Ok(Box::new(TimeIndexed::new(setup, &setup.options.choice(&ENGINE), |_, _| 0)?)),
};

pub const ENGINE: OptionSpec = OptionSpec {
    name: "engine",
    help: "the banded barrier, Clarabel's barrier through good_lp, column generation, or primal simplex",
    kind: OptionKind::Choice(Engine::NAMES),
};

/// Beyond this many pairs of a job and a time, exact prices could leave `i128`.
const MOST_ARCS: u64 = 1 << 32;

#[derive(Clone)]
pub struct TimeIndexed {
    pub context: Context,
    pub network: Arc<Network>,
    scale: Scale,
    engine: Engine,
    lower: Value,
    steps: usize,
    /// The last step that gave anything, and the last whose bound was as good as any.
    latest: Option<Arc<Point>>,
    best: Option<Arc<Point>>,
    /// Whether the last step found a better schedule.
    improved: bool,
    failed: bool,
}

/// An iterate with the exact prices that its job prices give.
struct Point {
    iterate: Iterate,
    prices: Prices,
}

impl TimeIndexed {
    /// `further` is the memory that the caller will need besides, from the number of jobs.
    pub fn new(
        setup: &Setup,
        engine: &str,
        further: fn(&Network, usize) -> u64,
    ) -> Result<TimeIndexed, String> {
        let context = Context::new(&setup.instance)?;
        let engine = Engine::named(engine);
        let problem = &context.problem;
        let too_long = |why: String| {
            format!(
                "the horizon has {} periods, so {why}. Coarser times shorten it",
                problem.horizon
            )
        };
        if problem.table_bytes(1) > MOST_ARCS {
            setup.afford(problem.table_bytes(40)).map_err(too_long)?;
            return Err(too_long(
                "the LP would have more than 2^32 variables, which is the limit".into(),
            ));
        }
        let network = Network::new(problem);
        setup
            .afford(engine.bytes(&network).saturating_add(further(&network, problem.len())))
            .map_err(too_long)?;
        Ok(TimeIndexed {
            scale: Scale::new(problem, &network, context.upper()),
            network: Arc::new(network),
            lower: problem.least_cost().into(),
            steps: 0,
            latest: None,
            best: None,
            improved: false,
            failed: false,
            context,
            engine,
        })
    }

    /// The bound. Costs are integers, so one that is the engine's tolerance short of a schedule's
    /// cost, and less than 1, proves that cost.
    pub fn lower(&self) -> Value {
        let upper = self.context.upper();
        let short = (Value::from(upper) - self.lower).to_f64();
        let meets = self.lower.ceil() == upper && short < 10.0 * TOLERANCE * upper.abs() as f64;
        if meets { upper.into() } else { self.lower }
    }

    pub fn steps_taken(&self) -> usize {
        self.steps
    }

    pub fn is_proved(&self) -> bool {
        self.lower() == self.context.upper().into()
    }

    /// Whether the flows behind the bound are the engine's last word. It stops sooner once a schedule
    /// meets the bound.
    pub fn has_converged(&self) -> bool {
        self.best.as_ref().is_some_and(|point| point.iterate.last)
    }

    /// The flow on each arc behind the bound; `None` before the first step.
    pub fn flows(&self) -> Option<&[f64]> {
        self.best.as_ref().map(|point| &point.iterate.flows[..])
    }

    /// The flows, and a dual solution that is as near to the engine's as feasibility allows. A
    /// barrier's lies in the middle of the optimal ones, where the shortest path's lies on the edge.
    pub fn solution(&self, cancel: Cancel) -> Result<(Arc<Vec<f64>>, Prices), Cancelled> {
        let network = &self.network;
        let Some(Point { iterate, prices }) = self.best.as_deref() else {
            let free = Prices::new(network, &vec![0.0; network.jobs.len()], &[], cancel)?;
            return Ok((Arc::default(), free));
        };
        let central = Prices::new(network, &iterate.duals.jobs, &iterate.duals.times, cancel)?;
        let good = as_good(central.bound(network), prices.bound(network));
        Ok((iterate.flows.clone(), if good { central } else { prices.clone() }))
    }

    /// The best schedule as (lane, start).
    fn known_path(&self) -> Vec<(usize, usize)> {
        let lanes = self.network.jobs.iter().zip(&self.network.lanes).enumerate();
        lanes
            .map(|(index, (&job, lane))| {
                (index, self.context.best().end(job) as usize - lane.length)
            })
            .collect()
    }
}

fn as_good(bound: Value, best: Value) -> bool {
    (best - bound).to_f64() <= TOLERANCE * best.to_f64().abs().max(1.0)
}

impl Method for TimeIndexed {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let network = self.network.clone();
        let next = self.engine.advance((&network, self.scale), self.known_path(), cancel)?;
        let Some((engine, iterate)) = next else {
            self.steps += 1;
            self.failed = true;
            return Ok(Step::EndsUnit);
        };
        let prices = Prices::new(&network, &iterate.duals.jobs, &[], cancel)?;
        // Each step takes another α-point, as they lead to different local optima.
        let alpha = [0.5, 0.3, 0.7, 0.1, 0.9][self.steps % 5];
        let sequence = rounding::sequence(&self.context, &network, &iterate.flows, alpha, cancel)?;
        self.improved = sequence.is_some_and(|sequence| self.context.offer(sequence));
        let bound = prices.bound(&network);
        let point = Arc::new(Point { iterate, prices });
        if self.best.as_ref().is_none_or(|best| as_good(bound, best.prices.bound(&network))) {
            self.best = Some(point.clone());
        }
        self.engine = engine;
        self.latest = Some(point);
        self.lower = self.lower.max(bound);
        self.steps += 1;
        Ok(Step::EndsUnit)
    }

    fn is_finished(&self) -> bool {
        let ended = self.failed || self.latest.as_ref().is_some_and(|point| point.iterate.last);
        ended || self.network.jobs.is_empty() || self.is_proved()
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds(Some(self.lower()))
    }

    fn place(&self) -> String {
        let unit = match self.engine {
            Engine::Columns(_) | Engine::Simplex(_) => "round",
            Engine::Banded(_) | Engine::General => "iteration",
        };
        format!("{unit} {}", self.steps.max(1))
    }

    fn explain(&self) -> Explanation {
        explain::explain(self)
    }

    fn witness(&self) -> Option<Witness> {
        let mut prices = vec![0; self.context.problem.len()];
        let best = &self.best.as_ref()?.prices;
        let lanes = self.network.jobs.iter().enumerate();
        lanes.for_each(|(lane, &job)| prices[job] = best.of_job(&self.network, lane));
        Some(Witness::Jobs(JobPrices { scale: 1 << self.network.shift, prices }))
    }

    fn shapes(&self) -> Shapes {
        shapes::shapes(self)
    }

    /// A checkpoint shares the iterate, but keeps it alive after the next step.
    fn footprint(&self) -> usize {
        let iterate = 16 * self.network.arc_count() + 64 * self.network.horizon;
        self.latest.as_ref().map_or(0, |_| iterate) + 64 * self.context.problem.len()
    }
}
