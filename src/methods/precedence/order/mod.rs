//! The precedence order of a set of jobs: its closure, its unrelated pairs and its decompositions.

mod dimension;
mod pairs;
mod part;
mod ratio;
mod reach;
mod series;
mod sidney;

pub use dimension::{Structure, realiser};
pub use pairs::Pairs;
pub use part::Part;
pub use ratio::Ratio;
pub use reach::Reach;
pub use series::{prime_pieces, series_sets};
pub use sidney::{Decomposer, Outcome, Piece, decompose, finest_pieces};
