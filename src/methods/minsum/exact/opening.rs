//! Decides, before anything is allocated, whether there is to be a network and on which ends.

use std::ops::RangeInclusive;

use super::grid::Grid;
use super::proof::Proof;
use super::timeline::{Scale, Symbol};
use crate::methods::minsum::context::Context;
use crate::methods::minsum::problem::Problem;
use crate::methods::minsum::time_prices::suggestion::Evaluated;
use crate::numeric::{Cancel, Cancelled};

/// A job's window is found to within one of this many parts of the horizon.
const WINDOW_PARTS: i64 = 256;

/// A network of up to this many nodes is laid out whole, and before there are prices on time.
const SMALL: u64 = 3_000_000;
/// The same without idle time and arcs, where the rules of `windows` rule out many nodes.
const SMALL_IF_PLAIN: u64 = 10_000_000;
/// The ticks for each job from which the jobs count as long.
const LONG_JOB: u128 = 300;
/// A pass takes as long for a tick as for this many nodes.
const NODES_PER_TICK: u128 = 20;

#[derive(Clone)]
pub enum NetworkState {
    /// It will be laid out whole. Its size counts nodes and ticks.
    Small {
        size: u64,
    },
    /// It waits until the other parts have had so much `work`, and the gap is below `gap`. At the
    /// last look, if there has been one, the prices left it so many `nodes`.
    Large {
        work: u64,
        gap: i128,
        nodes: Option<u128>,
    },
    Running(Box<Proof>),
    Absent(NoNetwork),
}

impl NetworkState {
    pub fn new(problem: &Problem, scale: Scale, memory: u64) -> NetworkState {
        let nodes = all_nodes(problem, scale);
        // So few jobs have fewer sets than there are ticks.
        let is_few = scale.ticks > 10_000.max(1 << problem.len().min(64));
        let most = if scale.is_plain(problem) { SMALL_IF_PLAIN } else { SMALL };
        let is_small = size(nodes, scale) <= most && !is_few && !has_long_jobs(problem, scale);
        match check_network(problem, scale, nodes, memory) {
            Ok(()) if is_small => NetworkState::Small { size: size(nodes, scale) },
            Err(why) if check_network(problem, scale, 0, memory).is_err() => {
                NetworkState::Absent(why)
            }
            _ => NetworkState::Large { work: size(0, scale), gap: i128::MAX, nodes: None },
        }
    }

    pub fn proof(&self) -> Option<&Proof> {
        match self {
            NetworkState::Running(proof) => Some(proof),
            _ => None,
        }
    }
}

/// Whether the jobs take so many ticks that the sets are the quicker proof. With earliness they are weak.
pub fn has_long_jobs(problem: &Problem, scale: Scale) -> bool {
    scale.ticks > 10_000.max(LONG_JOB * problem.len() as u128) && problem.is_regular()
}

/// About how many nanoseconds a pass takes over so many nodes.
pub fn size(nodes: u128, scale: Scale) -> u64 {
    (nodes + NODES_PER_TICK * scale.ticks).min(1 << 48) as u64
}

/// Why there is no network.
#[derive(Clone, Copy, Debug)]
pub enum NoNetwork {
    Asked,
    /// It would need this many bytes.
    Memory(u64),
    /// Its nodes could not be numbered, or its paths added up in 64 bits.
    Range,
    /// It outgrew the memory on the way.
    Growth,
}

/// What prices on time leave for the network. Where there are no prices yet, both lists are empty.
#[derive(Default)]
pub struct Opening {
    /// By job, the ends outside which no schedule beats the best.
    pub windows: Vec<RangeInclusive<i64>>,
    /// By job, a good first price.
    pub prices: Vec<f64>,
}

/// A node for each job and tick.
pub fn all_nodes(problem: &Problem, scale: Scale) -> u128 {
    (scale.ticks + 1) * (problem.len() as u128 + 1)
}

/// Whether a network can have this many of all its nodes.
pub fn check_network(
    problem: &Problem,
    scale: Scale,
    nodes: u128,
    memory: u64,
) -> Result<(), NoNetwork> {
    // A beam search has a byte for every job and tick.
    let bytes = nodes * Grid::NODE_BYTES
        + (scale.ticks + 1) * Grid::TICK_BYTES
        + all_nodes(problem, scale).saturating_sub(nodes);
    if bytes > u128::from(memory) {
        Err(NoNetwork::Memory(bytes.try_into().unwrap_or(u64::MAX)))
    } else if scale.parts == 0
        || problem.len() + 2 >= usize::from(Symbol::MAX)
        || all_nodes(problem, scale) >= 1 << 31
    {
        Err(NoNetwork::Range)
    } else {
        Ok(())
    }
}

impl Opening {
    /// A schedule costs at least the bound, plus what any one job pays above its least.
    pub fn new(context: &Context, best: &Evaluated, cancel: Cancel) -> Result<Opening, Cancelled> {
        let pricing = best.prices.on(&context.instance).expect("they have been evaluated");
        let gap = (context.upper() - best.bound.ceil() + 1).saturating_mul(best.prices.scale);
        let width = context.problem.horizon / WINDOW_PARTS + 1;
        let (mut windows, mut prices) = (Vec::new(), Vec::new());
        for (job, &least) in best.least_costs.iter().enumerate() {
            cancel.check()?;
            let priced = pricing.job(job);
            let part = |part: i64| part * width..=(part + 1) * width - 1;
            let is_open = |&index: &i64| {
                priced.least_within(part(index)).is_some_and(|cost| cost - least <= gap)
            };
            let first = (0..WINDOW_PARTS).find(is_open).unwrap_or(0);
            let last = (0..WINDOW_PARTS).rfind(is_open).unwrap_or(WINDOW_PARTS);
            windows.push(*part(first).start()..=context.problem.horizon.min(*part(last).end()));
            prices.push(least as f64 / best.prices.scale as f64);
        }
        // With prices on the arcs, a job's least cost is no price for a network that lacks them.
        prices.retain(|_| best.prices.arcs.is_empty());
        Ok(Opening { windows, prices })
    }

    pub fn nodes(&self, problem: &Problem, scale: Scale) -> u128 {
        let lengths = self.windows.iter().map(|ends| (ends.end() - ends.start() + 1) as u128);
        let time = problem.horizon as u128 + 1;
        ((lengths.sum::<u128>() + time) as f64 / time as f64 * (scale.ticks + 1) as f64) as u128
    }
}
