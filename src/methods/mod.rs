//! Every algorithm, as something that can be stepped.
//!
//! To add one, write a file with a [`Method`] and its [`Descriptor`], and list the descriptor in
//! `registry.rs`.

mod conflict;
mod descriptor;
pub mod gap;
mod general;
mod incumbent;
pub mod inspect;
mod method;
mod minmax;
mod minsum;
mod options;
pub mod outside;
pub mod own;
mod own_evidence;
mod precedence;
mod project;
mod registry;
mod release;
mod search_log;
pub mod shapes;
mod timing;
mod witness;
pub mod words;

pub use descriptor::Descriptor;
pub use method::{Bounds, Edit, Explanation, Fraction, Method, Setup, Step};
pub use options::{OptionKind, OptionSpec, Options};
pub use registry::{ALL, Added, SOLVER, add, applicable, find, find_for, listed_for, solver};
pub use timing::schedule_of;
pub use witness::root_witness;

#[cfg(test)]
pub mod tests;
