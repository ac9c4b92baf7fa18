//! The lower bounds that several methods share, without words or shapes.

mod flow_lp;
mod formulations;
mod lagrangian;
mod ordering;
mod orderings;
mod stars;

pub use flow_lp::{FlowLp, LpSolution, twice_g};
pub use formulations::{Formulation, Solved};
pub use lagrangian::Multipliers;
pub use ordering::Ordering;
pub use orderings::Orderings;
pub use stars::strengthened;
