//! Decides, before anything is allocated, whether there is to be a network.

use super::grid::Grid;
use super::timeline::{Scale, Symbol};
use crate::methods::minsum::problem::Problem;

/// Up to this many ticks, a network is quick however few the jobs are.
const SHORT_HORIZON: u128 = 10_000;

/// Why there is no network.
#[derive(Clone, Copy, Debug)]
pub enum NoNetwork {
    Asked,
    /// It would need this many bytes.
    Memory(u64),
    /// Its nodes could not be numbered, or its paths added up in 64 bits.
    Range,
    /// There are fewer sets of jobs than ticks.
    FewJobs,
    /// It outgrew the memory on the way.
    Growth,
}

pub fn plan_network(problem: &Problem, memory: u64) -> Result<Scale, NoNetwork> {
    let (scale, symbols) = (Scale::of(problem), problem.len() as u128 + 1);
    let bytes = (scale.ticks + 1) * (symbols * Grid::NODE_BYTES + Grid::TICK_BYTES);
    if bytes > u128::from(memory) {
        Err(NoNetwork::Memory(bytes.try_into().unwrap_or(u64::MAX)))
    } else if scale.parts == 0
        || symbols + 1 >= u128::from(Symbol::MAX)
        || scale.ticks * symbols >= 1 << 31
    {
        Err(NoNetwork::Range)
    } else if scale.ticks > SHORT_HORIZON.max(1 << problem.len().min(64)) {
        Err(NoNetwork::FewJobs)
    } else {
        Ok(scale)
    }
}
