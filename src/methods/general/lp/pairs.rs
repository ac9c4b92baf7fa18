//! The arc-time network: an arc for each job that may directly follow another at some time.
//!
//! It leaves out a job that follows itself, needless idle time, and two neighbours that are better
//! swapped. Of two that are as good swapped, a fixed order of the jobs decides. Some optimal schedule
//! survives, because every such change lowers the cost, or moves work earlier, or sorts a pair.
//! Source: Pessoa, Uchoa, Poggi and Rodrigues (2010), after Tanaka, Fujikuma and Araki (2009).

use super::grid::Grid;
use super::network::{Builder, Distances, Network, Vertex};
use crate::methods::general::problem::{Idling, Problem};
use crate::model::{JobId, places};
use crate::numeric::{Cancel, Cancelled};

/// From the plain network of an exact grid, with only the arcs whose detour there is at most `slack`.
/// `None` if there would be more than `most_arcs`.
pub fn network(
    grid: &Grid,
    plain: &Network,
    distances: &Distances,
    slack: i64,
    most_arcs: usize,
    cancel: Cancel,
) -> Result<Option<Network>, Cancelled> {
    let problem = &*grid.problem;
    let swaps = Swaps::new(problem);
    let none = problem.len() as u32;
    let mut builder = Builder::default();
    let source = builder.add(Vertex { job: none, end: 0 }, 0, []);
    // By time: each job that can end then, with its vertex in the plain network and in this one.
    let mut ending: Vec<Vec<(JobId, usize, u32)>> = vec![Vec::new(); grid.periods + 1];
    let mut idle = vec![source];
    let mut alive = plain.alive(problem.len()).peekable();
    for end in 1..=grid.periods {
        cancel.check()?;
        while let Some((old, vertex)) = alive.next_if(|(_, vertex)| vertex.end as usize == end) {
            let job = vertex.job as usize;
            let start = end - grid.length(job);
            let time = start as i64 * grid.period;
            let may_wait = match problem.idling {
                Idling::Never => start == 0,
                Idling::UntilRelease => time == problem.instance.jobs()[job].release,
                Idling::Always => true,
            };
            let before = ending[start].iter().filter(|&&(other, tail, _)| {
                other != job
                    && distances.detour(tail, old) <= slack
                    && !swaps.is_better(other, job, time)
            });
            let tails = before.map(|before| before.2).chain(may_wait.then(|| idle[start]));
            let new = builder.add(vertex, plain.costs[old], tails);
            ending[end].push((job, old, new));
        }
        if problem.idling != Idling::Never {
            let tails = ending[end - 1].iter().map(|before| before.2).chain([idle[end - 1]]);
            idle.push(builder.add(Vertex { job: none, end: end as u32 }, 0, tails));
        }
        if builder.arcs() > most_arcs {
            return Ok(None);
        }
    }
    let last_jobs =
        ending.iter().skip((problem.least_load.max(0) / grid.period) as usize).flatten();
    let tails = last_jobs.map(|last| last.2).chain((problem.least_load <= 0).then_some(source));
    builder.add(Vertex { job: none, end: grid.periods as u32 }, 0, tails);
    Ok(Some(builder.finish()))
}

/// Of two neighbours that are as good swapped, that of the higher rank runs later.
pub fn ranks(problem: &Problem) -> Vec<usize> {
    let mut order = Vec::from_iter(0..problem.len());
    let last_corner = |job| problem.instance.job_cost(job).corners().max();
    order.sort_by_key(|&job| (problem.windows[job].last, last_corner(job), problem.length(job)));
    places(&order)
}

struct Swaps<'a> {
    problem: &'a Problem,
    ranks: Vec<usize>,
    /// A swap could take away the moment at which a job of length zero runs.
    is_safe: bool,
}

impl<'a> Swaps<'a> {
    fn new(problem: &'a Problem) -> Swaps<'a> {
        let is_safe = (0..problem.len()).all(|job| problem.length(job) > 0);
        Swaps { problem, ranks: ranks(problem), is_safe }
    }

    /// Whether `second` should rather run before `first`, which ends at `time`.
    fn is_better(&self, first: JobId, second: JobId, time: i64) -> bool {
        let problem = self.problem;
        let dag = problem.instance.precedence();
        let end = time + problem.length(second);
        let middle = end - problem.length(first);
        let is_free = dag.successors(first).len() + dag.predecessors(second).len() == 0;
        let fits = problem.windows[second].holds(middle) && problem.windows[first].holds(end);
        if !(self.is_safe && is_free && fits) {
            return false;
        }
        let now = problem.cost(first, time) + problem.cost(second, end);
        let swapped = problem.cost(second, middle) + problem.cost(first, end);
        (swapped, self.ranks[second]) < (now, self.ranks[first])
    }
}
