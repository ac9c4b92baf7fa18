//! Column generation: the LP as a mixture of paths through time, found one at a time.
//!
//! A path may run a job twice or not at all. The master LP mixes the paths so far so that each job
//! runs once on average; its duals are job prices, and the shortest path under them joins it. The
//! prices are not stabilised, so the bound rises in jumps and the last digits take most rounds:
//! the tailing-off for which Pan and Shi set this method aside.

use std::sync::Arc;

use super::engine::{Iterate, Progress, TOLERANCE};
use super::network::Network;
use super::prices::{Duals, Prices};
use super::scale::Scale;
use crate::numeric::lp::{Program, Suggestion};
use crate::numeric::{Cancel, Cancelled};

/// The master keeps about this many paths for each of its rows.
const PATHS_PER_ROW: usize = 4;
/// A safeguard against a master that is solved too roughly to make progress.
const MOST_ROUNDS_PER_ROW: usize = 500;

struct Path {
    /// As (lane, start).
    arcs: Vec<(usize, usize)>,
    cost: f64,
    /// How often it runs each job.
    runs: Vec<f64>,
}

#[derive(Clone, Default)]
pub struct Columns {
    paths: Vec<Arc<Path>>,
    /// The master's value when paths were last dropped.
    tidied_at: Option<f64>,
    rounds: usize,
}

impl Path {
    fn new(network: &Network, arcs: Vec<(usize, usize)>) -> Arc<Path> {
        let mut runs = vec![0.0; network.jobs.len()];
        arcs.iter().for_each(|&(lane, _)| runs[lane] += 1.0);
        let cost = arcs.iter().map(|&(lane, start)| network.lanes[lane].cost(start)).sum::<i128>();
        Arc::new(Path { arcs, cost: cost as f64, runs })
    }
}

impl Columns {
    /// Roughly the memory of the paths and of the master's solver.
    pub fn bytes(network: &Network) -> u64 {
        let rows = network.jobs.len() as u64 + 1;
        (PATHS_PER_ROW as u64 * rows).saturating_mul(300 * rows + 16 * network.horizon as u64)
    }

    /// Solves the master and adds a path. The first round begins with the schedule `known`.
    pub fn round(
        &self,
        network: &Network,
        scale: Scale,
        known: Vec<(usize, usize)>,
        cancel: Cancel,
    ) -> Result<Option<(Columns, Iterate)>, Cancelled> {
        let mut next = Columns { rounds: self.rounds + 1, ..self.clone() };
        if next.paths.is_empty() {
            next.paths.push(Path::new(network, known));
        }
        let Some(Suggestion { values: jobs, duals: shares }) =
            next.master(network, scale, cancel)?
        else {
            return Ok(None);
        };
        let priced = |path: &Path| {
            path.cost + path.runs.iter().zip(&jobs).map(|(r, u)| (1.0 - r) * u).sum::<f64>()
        };
        let master = next.paths.iter().map(|path| priced(path)).fold(f64::INFINITY, f64::min);
        let mut flows = vec![0.0; network.arc_count()];
        for (path, share) in next.paths.iter().zip(shares) {
            let arcs =
                path.arcs.iter().filter_map(|&(lane, start)| network.lanes[lane].arc_from(start));
            arcs.for_each(|arc| flows[arc] += share);
        }
        let shortest = Prices::new(network, &jobs, &[], cancel)?.shortest_path(network, cancel)?;
        let path = Path::new(network, shortest);
        let rows = network.jobs.len() + 1;
        let count =
            |wanted: fn(f64) -> bool| path.runs.iter().filter(|&&runs| wanted(runs)).count();
        let missed = count(|runs| runs == 0.0);
        let repeated = count(|runs| runs > 1.0);
        let progress = Progress::Round { paths: next.paths.len(), master, missed, repeated };
        let noise = TOLERANCE * master.max(1.0);
        let last = priced(&path) > master - noise || next.rounds == MOST_ROUNDS_PER_ROW * rows;
        // Paths are dropped only after real progress, so the rounds cannot cycle.
        if next.paths.len() > PATHS_PER_ROW * rows
            && next.tidied_at.is_none_or(|at| master < at - noise)
        {
            next.paths.sort_by(|a, b| priced(a).total_cmp(&priced(b)));
            next.paths.truncate((PATHS_PER_ROW - 1) * rows);
            next.tidied_at = Some(master);
        }
        next.paths.push(path);
        let duals = Duals { jobs, times: Vec::new() };
        Ok(Some((next, Iterate { flows: Arc::new(flows), duals, last, progress })))
    }

    /// The job prices, and each path's share. A job may run more than once, as leaving it out of a
    /// path costs nothing; so no price is negative.
    fn master(
        &self,
        network: &Network,
        scale: Scale,
        cancel: Cancel,
    ) -> Result<Option<Suggestion>, Cancelled> {
        let mut program = Program::default();
        let jobs = network.jobs.len();
        (0..jobs).for_each(|_| _ = program.variable(0.0));
        let value = program.variable(-1.0);
        for path in &self.paths {
            cancel.check()?;
            let terms =
                path.runs.iter().map(|runs| 1.0 - runs).enumerate().filter(|term| term.1 != 0.0);
            program.at_least(terms.chain([(value, -1.0)]), -path.cost / scale.unit);
        }
        // Without a ceiling, the first few paths would let the prices run away.
        let ceiling = 2.0 * network.horizon as f64;
        for job in 0..jobs {
            program.at_least([(job, 1.0)], 0.0);
            program.at_least([(job, -1.0 / ceiling)], -1.0);
        }
        Ok(program.solve(cancel)?.map(|Suggestion { values, duals }| Suggestion {
            values: values[..jobs].iter().map(|price| price * scale.unit).collect(),
            duals,
        }))
    }
}
