//! Good sequences for a set of jobs, without words or shapes.

mod merging;
mod ranked_list;
mod swaps;

pub use merging::{Merge, Merger, tree_optimal};
pub use swaps::{GROUP_SIZE, Swap, Swapper, improved, improved_within};
