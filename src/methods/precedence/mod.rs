//! 1|prec|ΣwC: one machine, precedence constraints, total weighted completion time.
//!
//! For a set J of jobs, p(J) and w(J) are sums, and ρ(J) = w(J)/p(J) is its ratio. Each method has
//! a file or a folder here. They share `order`, `relaxations`, `heuristics` and `coordinate_ascent`,
//! which have no words or shapes. In a folder, `mod.rs` has the steps, `explain.rs` their words, and
//! `shapes.rs` what the views draw.

pub mod approximations;
pub mod ascent;
pub mod completion_lp;
pub mod cuts;
pub mod dual_decomposition;
pub mod exact;
pub mod improve;
pub mod ordering_lp;
pub mod pieces;
pub mod sidney;
pub mod tree_optimal;
pub mod witness;

mod context;
mod coordinate_ascent;
mod decomposition;
mod explain;
mod heuristics;
mod large;
mod order;
mod relaxations;
mod shapes;

pub use large::is_limited;

use crate::methods::{OptionKind, OptionSpec};
use crate::model::{Environment, Feature, Objective, Support};

const FAMILY: &str = "precedence";

const ORDERS: OptionSpec = OptionSpec {
    name: "orders",
    help: "how many orders with random α to try",
    kind: OptionKind::Count(10),
};

/// Without release dates, flow time is completion time.
const SUPPORT: Support = Support {
    environments: &[Environment::OneMachine],
    features: &[Feature::Arcs],
    objectives: &[Objective::Completion, Objective::Flow],
};
