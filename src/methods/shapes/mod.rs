//! The forms in which a method shows its state. Views draw these and know no method.
//!
//! Floating-point numbers here are in the user's units and only for display. A [`Value`] is in
//! scaled units: print it through `Units`. What a method does not have stays empty.

mod blocks;
mod cover;
mod kinds;
mod pairs;
mod search;
mod times;

use std::ops::Range;
use std::sync::Arc;

pub use self::blocks::{Block, Breakpoint, block_costs, breakpoints};
pub use self::cover::{CoverGraph, Node as CoverNode};
pub use self::kinds::Kind;
pub use self::pairs::{Pair, PairMatrix};
pub use self::search::{SearchHistory, SearchNode};
pub use self::times::{Deletion, Deletions, HeatMap, PeriodNetwork};
use crate::model::{ArcId, JobId, Schedule, Value};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shapes {
    /// The method's own columns of the job table.
    pub columns: Vec<Column>,
    /// The jobs that the last step was about.
    pub changed_jobs: Vec<JobId>,
    /// The arcs that the last step was about.
    pub changed_arcs: Vec<ArcId>,
    /// A number on each arc of the instance: a multiplier or a flow.
    pub arc_values: Option<Column>,
    /// Arcs, beyond the instance's, that the method has proved may be added.
    pub implied_arcs: Vec<(JobId, JobId)>,
    /// The last cut.
    pub cut: Option<Cut>,
    /// A partition of the jobs, in the order in which the parts run.
    pub blocks: Vec<Block>,
    /// Whether the blocks are known to be Sidney's, or parts of those.
    pub blocks_refine_sidney: bool,
    pub relaxation: Option<Relaxation>,
    /// A schedule in which jobs may be interrupted.
    pub pieces: Option<Pieces>,
    /// A time in the relaxation for each job.
    pub marks: Option<Marks>,
    /// The schedule that the last step tried, which need not be the best.
    pub trial: Option<Arc<Schedule>>,
    pub sweep: Option<Sweep>,
    /// A relaxation in which jobs run in part.
    pub spread: Option<Spread>,
    /// A number that varies over time, such as its price.
    pub time_curve: Option<TimeCurve>,
    /// A number for each job and time, such as a cost.
    pub heat_map: Option<HeatMap>,
    /// The network in which the last step found one job's row of the heat map.
    pub period_network: Option<PeriodNetwork>,
    /// When `network` lost its nodes, and why.
    pub deletions: Option<Deletions>,
    pub usage: Option<Usage>,
    /// The times at which each job can still end.
    pub network: Option<TimeNetwork>,
    /// A chain of sets whose parallel inequality holds with equality.
    pub tight_sets: Vec<TightSet>,
    pub critical_set: Option<CriticalSet>,
    /// The order of pairs of jobs, in groups. Jobs of different groups run in the groups' order.
    pub pairs: Vec<Arc<PairMatrix>>,
    /// A forest in depth-first order.
    pub search: Vec<SearchNode>,
    pub search_history: Option<SearchHistory>,
    /// Whether the last step dropped nodes that `search` does not list.
    pub has_dropped_nodes: bool,
    /// Named results of the method, in the order in which to show them.
    pub figures: Vec<Figure>,
    pub obstacle: Option<Obstacle>,
    /// The special kind of order that the method has found the arcs to be, if any.
    pub kind_of_order: Option<&'static str>,
}

/// What keeps a method from its strongest bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// There is no network over time, as the horizon is too long. With the figures, in words.
    LongHorizon(String),
    /// There is none, for another reason.
    NoNetwork(String),
    /// The horizon is too long to be taken tick by tick.
    CoarseTime,
    /// Some pieces of the order are too large for their ordering LP.
    LargePieces,
}

impl Shapes {
    /// Whether the last step closed a node of a search.
    pub fn has_pruned(&self) -> bool {
        self.has_dropped_nodes || self.search.iter().any(|node| node.current && node.closed)
    }
}

/// One number for each job, or for each arc.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    /// A short heading: "w′".
    pub name: &'static str,
    /// What the heading means: "relative weight".
    pub meaning: &'static str,
    /// May be infinite, as the ratio of a job of length zero is.
    pub values: Vec<Option<f64>>,
}

/// A set of jobs that was split in two. No arc leads from `back` to `front`.
#[derive(Clone, Debug, PartialEq)]
pub struct Cut {
    pub front: Vec<JobId>,
    pub back: Vec<JobId>,
}

/// The solution of a relaxation: jobs may overlap, or break arcs.
#[derive(Clone, Debug, PartialEq)]
pub struct Relaxation {
    /// What it is, for a title: "Smith's order on w′".
    pub name: &'static str,
    /// Each job's completion time.
    pub ends: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pieces {
    pub title: &'static str,
    /// One after the other.
    pub runs: Vec<(JobId, Range<f64>)>,
    /// The weight of each run, if no schedule has ever done more weight than these have. Else empty.
    pub weights: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Marks {
    /// What one is: "α-point".
    pub name: &'static str,
    pub times: Vec<f64>,
}

/// How the cost of a schedule depends on a share from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    /// "α".
    pub name: &'static str,
    /// The share that the last step tried.
    pub at: Option<f64>,
    /// The stretches whose cost is known. Where two meet, the first holds.
    pub costs: Vec<(Range<f64>, f64)>,
    /// A time by which their schedules end, so that a chart can keep its axis; else 0.
    pub horizon: f64,
}

/// A fractional schedule, over equal slices of the time from 0 to `horizon`.
#[derive(Clone, Debug, PartialEq)]
pub struct Spread {
    /// What it is, for a title: "the LP's fractional schedule".
    pub name: &'static str,
    pub horizon: f64,
    /// For each job, its share of the machine in each slice; empty if it takes no time. A method
    /// makes the slices so coarse that this stays small.
    pub shares: Vec<Vec<f32>>,
}

/// A number for each of some equal slices of the time from 0 to `horizon`.
#[derive(Clone, Debug, PartialEq)]
pub struct TimeCurve {
    /// What it is, for a title: "the price of a unit of time".
    pub name: &'static str,
    pub horizon: f64,
    pub values: Vec<f64>,
}

/// A network with a node for a job and a time at which it can end.
#[derive(Clone, Debug, PartialEq)]
pub struct TimeNetwork {
    pub nodes: usize,
    /// Positive.
    pub horizon: f64,
    /// For each job, whether it has a node in each of some equal slices of the time up to `horizon`.
    pub open: Vec<Vec<bool>>,
    /// The jobs of a path through it, in order, each with its end.
    pub path: Vec<(JobId, f64)>,
}

/// The inequality Σ p·C ≥ g(J) for one set J of a chain. g(J) is that sum if J runs alone and in
/// the order of release; without release dates, (p(J)² + Σ p²)/2.
#[derive(Clone, Debug, PartialEq)]
pub struct TightSet {
    /// The jobs that J has beyond the set before it.
    pub added: Vec<JobId>,
    /// Σ p·C over J.
    pub left: f64,
    /// g(J).
    pub right: f64,
    pub dual: f64,
}

/// Jobs whose work fills a window of time, or does not fit into it.
#[derive(Clone, Debug, PartialEq)]
pub struct CriticalSet {
    /// What it is, for a title: "Conflict".
    pub name: &'static str,
    /// What it proves, in sentences.
    pub statement: String,
    pub window: Range<f64>,
    pub jobs: Vec<JobId>,
}

/// What the relaxation of a project uses of its resources.
#[derive(Clone, Debug, PartialEq)]
pub struct Usage {
    /// The length of a period.
    pub period: f64,
    /// For each resource, its use in each period as a share of its capacity.
    pub shares: Vec<Vec<f32>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    /// The key in the JSON result.
    pub name: &'static str,
    pub meaning: &'static str,
    pub value: Quantity,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Quantity {
    Cost(Value),
    Count(usize),
    Number(f64),
    Text(String),
}

impl Figure {
    pub fn new(name: &'static str, meaning: &'static str, value: Quantity) -> Figure {
        Figure { name, meaning, value }
    }
}

/// A bound that a stage of a method has reached, for the ladder.
#[derive(Clone, Debug, PartialEq)]
pub struct Rung {
    pub name: String,
    pub lower: Option<Value>,
    pub upper: Option<Value>,
}
