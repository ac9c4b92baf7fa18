//! `exact`: successive sublimation dynamic programming, one pass over the network a step.
//!
//! A schedule is a path through time with a node for each job and end (`timeline`). With prices on
//! the jobs, the cheapest path is a lower bound even if it repeats or misses some. A bundle method
//! raises that bound (`ascent`), and every node and arc that only paths as dear as the best schedule
//! pass is deleted. The `proof` then holds the paths to ever more rules: no job twice in a row
//! (`grid`), no short run that is better reordered, and at last chosen jobs exactly once (`network`),
//! until the cheapest is a schedule or none is left. The prices also lead to good schedules (`beam`).
//!
//! One optimal schedule obeys all the rules, so it stays in the network unless the best schedule
//! is optimal already. Bounds and deletions are in integers. A pass costs O(nT) at first, for the
//! horizon T, and far less as the network shrinks. If the network does not fit in memory
//! (`no_network`), bounds that need no horizon and branch-and-bound take over (`search`).
//!
//! Source: Tanaka, Fujikuma and Araki (2009); Tanaka and Fujikuma (2012) for idle time.

mod ascent;
mod beam;
mod explain;
mod grid;
mod network;
mod no_network;
mod proof;
mod search;
mod shapes;
mod timeline;

use self::no_network::{NoNetwork, plan_network};
use self::proof::agenda::USUAL_PATIENCE;
use self::proof::{Event, Proof, Settings};
use self::search::Search;
use self::search::coarse::Coarse;
use self::search::linear::Subgradient;
use self::timeline::Scale;
use super::context::Context;
use super::improve::Improve;
use crate::methods::shapes::{Rung, Shapes};
use crate::methods::{
    Bounds, Descriptor, Explanation, Method, OptionKind, OptionSpec, Setup, Step,
};
use crate::numeric::{Cancel, Cancelled};

const PATIENCE: OptionSpec = OptionSpec {
    name: "patience",
    help: "how long a stage goes on while its bound hardly rises",
    kind: OptionKind::Count(USUAL_PATIENCE),
};
const NO_LOCAL_SEARCH: OptionSpec = OptionSpec {
    name: "no-local-search",
    help: "take schedules only from one dispatch rule and from the proof itself",
    kind: OptionKind::Flag,
};
const NO_NETWORK: OptionSpec = OptionSpec {
    name: "no-network",
    help: "use branch-and-bound, as when the horizon is too long",
    kind: OptionKind::Flag,
};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "exact",
    family: super::FAMILY,
    summary: "proves the optimum by shortest paths through a shrinking network",
    source: "Tanaka, Fujikuma and Araki (2009)",
    step: "pass",
    unit: "stage",
    options: &[PATIENCE, NO_LOCAL_SEARCH, NO_NETWORK],
    open_ended: true,
    revision: 1,
    support: super::SUPPORT,
    start: |setup| Ok(Box::new(Exact::new(setup)?)),
};

/// The kicks of the local search. The network's paths lead to good schedules by themselves.
const KICKS_BEFORE_NETWORK: u64 = 1;
const KICKS_BEFORE_SEARCH: u64 = 200;
/// With many jobs there are fewer: the kicks times the jobs are at most this.
const KICKED_JOBS: u64 = 10_000;

#[derive(Clone)]
enum Phase {
    Start,
    Subgradient(Subgradient),
    /// With the shares if branch-and-bound is to follow.
    Improving(Improve, Option<Subgradient>),
    Proving(Proof),
    Coarsening(Coarse, Subgradient),
    Searching(Search),
}

#[derive(Clone)]
struct Exact {
    context: Context,
    settings: Settings,
    network: Result<Scale, NoNetwork>,
    phase: Phase,
    lower: i128,
    /// One for each stage so far; the last is the current one.
    rungs: Vec<Rung>,
}

impl Exact {
    fn new(setup: &Setup) -> Result<Exact, String> {
        let (context, options) = (Context::new(setup)?, &setup.options);
        let settings = Settings {
            patience: options.count(&PATIENCE),
            repairs: !options.flag(&NO_LOCAL_SEARCH),
            memory: setup.memory_limit,
            seed: setup.seed,
        };
        let network = match options.flag(&NO_NETWORK) {
            true => Err(NoNetwork::Asked),
            false => plan_network(&context.problem, settings.memory),
        };
        let lower = context.problem.least_cost();
        Ok(Exact { context, settings, network, phase: Phase::Start, lower, rungs: Vec::new() })
    }

    /// The phase that follows the current one, if that has ended.
    fn next_phase(&self, cancel: Cancel) -> Result<Option<Phase>, Cancelled> {
        let Exact { context, settings, .. } = self;
        let search = |subgradient: &Subgradient, rest_bound| {
            let shares = subgradient.best.clone();
            Phase::Searching(Search::new(&context.problem, shares, rest_bound, settings.memory))
        };
        Ok(Some(match (&self.phase, self.network) {
            _ if !self.has_phase_ended() => return Ok(None),
            (Phase::Start, Ok(_)) if settings.repairs => {
                let improve = Improve::new(context.clone(), settings.seed, KICKS_BEFORE_NETWORK);
                Phase::Improving(improve.without_rules(), None)
            }
            (_, Ok(scale)) => Phase::Proving(Proof::new(context, scale, *settings, cancel)?),
            (Phase::Subgradient(subgradient), _) if settings.repairs => {
                let kicks = KICKS_BEFORE_SEARCH.min(KICKED_JOBS / context.problem.len() as u64);
                let improve = Improve::new(context.clone(), settings.seed, kicks);
                Phase::Improving(improve, Some(subgradient.clone()))
            }
            (Phase::Subgradient(subgradient) | Phase::Improving(_, Some(subgradient)), _) => {
                match Coarse::new(context, settings.memory / 4, cancel)? {
                    Some(coarse) => Phase::Coarsening(coarse, subgradient.clone()),
                    None => search(subgradient, None),
                }
            }
            (Phase::Coarsening(coarse, subgradient), _) => {
                search(subgradient, Some(coarse.rest_bound(cancel)?))
            }
            _ => Phase::Subgradient(Subgradient::new(&context.problem, context.best(), cancel)?),
        }))
    }

    fn has_phase_ended(&self) -> bool {
        match &self.phase {
            Phase::Start => true,
            Phase::Subgradient(subgradient) => subgradient.has_ended(),
            Phase::Improving(improve, _) => improve.is_finished(),
            Phase::Proving(proof) => matches!(proof.last, Event::OutOfMemory),
            Phase::Coarsening(coarse, _) => coarse.has_ended(),
            Phase::Searching(_) => false,
        }
    }

    /// Takes a step within a phase, and returns the phase's lower bound.
    fn advance(
        phase: &mut Phase,
        context: &mut Context,
        cancel: Cancel,
    ) -> Result<i128, Cancelled> {
        Ok(match phase {
            Phase::Start => 0,
            Phase::Subgradient(subgradient) => {
                subgradient.step(&context.problem, context.upper(), cancel)?;
                subgradient.lower
            }
            Phase::Improving(improve, _) => {
                improve.step(cancel)?;
                *context = improve.context.clone();
                0
            }
            Phase::Proving(proof) => {
                proof.step(context, cancel)?;
                proof.lower
            }
            Phase::Coarsening(coarse, _) => {
                coarse.step(context.upper(), cancel)?;
                coarse.lower
            }
            Phase::Searching(search) => {
                search.step(context, cancel)?;
                search.lower(context.upper())
            }
        })
    }
}

impl Method for Exact {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let lower = match self.next_phase(cancel)? {
            // Laying out the grid is a step of its own.
            Some(phase @ Phase::Proving(_)) => {
                self.phase = phase;
                0
            }
            Some(mut phase) => {
                let lower = Exact::advance(&mut phase, &mut self.context, cancel)?;
                self.phase = phase;
                lower
            }
            None => Exact::advance(&mut self.phase, &mut self.context, cancel)?,
        };
        self.lower = self.lower.max(lower);
        let ends_stage = match &self.phase {
            Phase::Proving(proof) if matches!(proof.last, Event::OutOfMemory) => {
                self.network = Err(NoNetwork::Growth);
                true
            }
            Phase::Proving(proof) => proof.is_about_to_refine(),
            _ => self.has_phase_ended(),
        };
        let name = self.stage_name();
        self.rungs.pop_if(|rung| rung.name == name);
        let (lower, upper) = (Some(self.lower.into()), Some(self.context.upper().into()));
        self.rungs.push(Rung { name: name.into(), lower, upper });
        Ok(Step::ending_unit_if(ends_stage || self.is_finished()))
    }

    fn is_finished(&self) -> bool {
        let stuck = matches!(&self.phase, Phase::Searching(search) if search.is_out_of_memory());
        stuck || self.lower >= self.context.upper()
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds(Some(self.lower.into()))
    }

    fn place(&self) -> String {
        self.stage_name().into()
    }

    fn explain(&self) -> Explanation {
        self.explanation()
    }

    fn shapes(&self) -> Shapes {
        self.current_shapes()
    }

    fn rungs(&self) -> Vec<Rung> {
        self.rungs.clone()
    }

    /// What is shared is counted in full, since a checkpoint may be the last to hold it.
    fn footprint(&self) -> usize {
        let large = match &self.phase {
            Phase::Proving(proof) => proof.bytes(),
            Phase::Coarsening(coarse, _) => coarse.bytes(),
            Phase::Searching(search) => search.memo.bytes() + search.frame_bytes(),
            _ => 0,
        };
        large + 700 * self.context.problem.len()
    }
}
