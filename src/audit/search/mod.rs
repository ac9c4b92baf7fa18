//! Looking for instances: random ones on which a solver fails, smaller ones with the same fault, and
//! those with the worst ratio. What is found depends on the seed, and not on the number of threads.

mod cases;
mod fuzz;
mod mutate;
mod parallel;
mod shrink;
mod simplify;
mod worst;

pub use cases::Cases;
pub use fuzz::{Tally, fuzz};
pub use parallel::first_result;
pub use shrink::Shrinker;
pub use worst::{Side, Worst, WorstSearch};
