//! 1|prec|ΣwC: one machine, precedence constraints, total weighted completion time.
//!
//! For a set J of jobs, p(J) and w(J) are sums, and ρ(J) = w(J)/p(J) is its ratio. Each method has
//! a file here; `toolkit` holds the algorithms that they share, without words or shapes.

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

mod board;
mod context;
mod orderings;
mod phrases;
mod relaxed;
mod toolkit;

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
