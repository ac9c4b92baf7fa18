//! Flow and LP engines. They know nodes, arcs and rows, and nothing about jobs.

pub mod banded;
pub mod bundle;
mod cancel;
pub mod closure;
mod cores;
pub mod cover;
mod forest;
pub mod lp;
mod network;
mod ratio;
pub mod simplex;
pub mod transport;
pub mod vector;

pub use cancel::{Cancel, Cancelled};
pub use cores::Cores;
pub use network::Network;
pub use ratio::Ratio;
