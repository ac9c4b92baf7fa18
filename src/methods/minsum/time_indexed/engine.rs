//! What the engines have in common.

use std::sync::Arc;

use super::barrier::Barrier;
use super::columns::Columns;
use super::general;
use super::network::Network;
use super::prices::Duals;
use super::scale::Scale;
use super::simplex::Simplex;
use crate::numeric::{Cancel, Cancelled};

/// The relative gap at which an engine stops, which is Clarabel's default.
pub const TOLERANCE: f64 = 1e-8;

/// An engine between two steps.
#[derive(Clone)]
pub enum Engine {
    /// `None` before the first iteration.
    Banded(Option<Arc<Barrier>>),
    General,
    Columns(Columns),
    /// `None` before the first pivot.
    Simplex(Option<Arc<Simplex>>),
}

/// What a step of an engine suggests.
pub struct Iterate {
    /// The flow on each arc of the network.
    pub flows: Arc<Vec<f64>>,
    pub duals: Duals,
    /// Whether the engine has nothing more to gain.
    pub last: bool,
    pub progress: Progress,
}

/// The numbers of a step, for its explanation. Costs are in the instance's scaled units.
#[derive(Clone, Copy, Debug)]
pub enum Progress {
    Newton { primal: f64, dual: f64, gap: f64 },
    Solved,
    Round { paths: usize, master: f64, missed: usize, repeated: usize },
    Pivots { pivots: usize, stalls: usize, cost: f64 },
}

impl Engine {
    pub const NAMES: &[&str] = &["banded", "good-lp", "columns", "simplex"];

    pub fn named(name: &str) -> Engine {
        match name {
            "good-lp" => Engine::General,
            "columns" => Engine::Columns(Columns::default()),
            "simplex" => Engine::Simplex(None),
            _ => Engine::Banded(None),
        }
    }

    /// Roughly the most memory that a step takes, with the state before it.
    pub fn bytes(&self, network: &Network) -> u64 {
        let sizes = network.sizes();
        let arcs = network.arc_count() as u64;
        let (per_arc, factors) = match self {
            Engine::Banded(_) => (40, sizes.bytes()),
            Engine::General => (900, sizes.bytes().saturating_mul(3)),
            Engine::Columns(_) => (16, Columns::bytes(network)),
            Engine::Simplex(_) => (32, Simplex::bytes(network)),
        };
        let times = 128 * network.horizon as u64;
        arcs.saturating_mul(per_arc).saturating_add(factors).saturating_add(times)
    }

    /// The engine after one more step, or `None` if floating point has given out. `known` is a
    /// schedule as (lane, start).
    pub fn advance(
        &self,
        (network, scale): (&Network, Scale),
        known: Vec<(usize, usize)>,
        cancel: Cancel,
    ) -> Result<Option<(Engine, Iterate)>, Cancelled> {
        Ok(match self {
            Engine::Banded(barrier) => {
                let next = match barrier {
                    Some(barrier) => barrier.iterate(network, cancel)?,
                    None => Barrier::new(network, scale, cancel)?.iterate(network, cancel)?,
                };
                next.map(|(next, iterate)| (Engine::Banded(Some(Arc::new(next))), iterate))
            }
            Engine::General => {
                general::solve(network, scale, cancel)?.map(|all| (Engine::General, all))
            }
            Engine::Columns(columns) => {
                let next = columns.round(network, scale, known, cancel)?;
                next.map(|(next, iterate)| (Engine::Columns(next), iterate))
            }
            Engine::Simplex(simplex) => {
                let start = || Simplex::new(network, &known);
                let next = simplex.as_deref().map_or_else(start, Simplex::clone);
                let next = next.step(network, scale, cancel)?;
                next.map(|(next, iterate)| (Engine::Simplex(Some(Arc::new(next))), iterate))
            }
        })
    }
}
