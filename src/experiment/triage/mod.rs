//! Running instances × methods × seeds.
//!
//! Paths become a list of tasks (`plan`). The `terms` make runs of them, less those that are done
//! (`resume`). Each run is `examine`d on a thread of the `pool`, and gives a row with a `verdict`,
//! which the `referee` holds against the reference and the other runs.

mod examine;
mod own;
mod plan;
mod pool;
mod referee;
mod resume;
mod terms;
mod verdict;

pub use plan::{Plan, Shard, Task, shared_folder};
pub use pool::Pool;
pub use referee::Referee;
pub use resume::Earlier;
pub use terms::{Contender, Run, Seeds, Terms};
