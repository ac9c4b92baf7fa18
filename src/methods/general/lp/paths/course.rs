//! The network as a search sees it, forwards or backwards in time, at the LP's prices.

use super::jobs::Jobs;
use crate::methods::general::lp::Relaxation;
use crate::methods::general::lp::network::DEAD;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forwards,
    Backwards,
}

/// A vertex of the network.
#[derive(Clone)]
pub struct Stop {
    /// The number of jobs stands for no job.
    pub job: u32,
    /// How far through time a machine is that has passed it. It rises along every arc.
    pub progress: u32,
    /// Its cost less its job's price, and the cheapest way on with that.
    pub own: i64,
    pub onward: i64,
    /// The jobs on any way on from it.
    pub ahead: Jobs,
    /// The vertices that may follow, by their `onward`.
    pub next: Vec<u32>,
}

pub struct Course {
    pub stops: Vec<Stop>,
    pub first: u32,
    pub last: u32,
    pub prices: Vec<i64>,
    /// For each job, those that the search must have met before it.
    pub needs: Vec<Jobs>,
}

impl Course {
    pub fn new(lp: &Relaxation, direction: Direction) -> Course {
        let prices = lp.rounded(lp.bundle.centre());
        let distances = lp.network.both_ways(&prices);
        let graph = &lp.network.graph;
        let sink = graph.vertices.len() - 1;
        let periods = lp.grid.periods as u32;
        let is_forwards = direction == Direction::Forwards;
        let stop = |place: usize| {
            let vertex = graph.vertices[place];
            let job = vertex.job as usize;
            let length = if job < lp.jobs() { lp.grid.length(job) as u32 } else { 1 };
            Stop {
                job: vertex.job,
                progress: if is_forwards { vertex.end } else { periods + length - vertex.end },
                own: lp.network.costs[place] - prices[job],
                onward: if is_forwards { distances.from[place] } else { distances.to[place] },
                ahead: Jobs::default(),
                next: Vec::new(),
            }
        };
        let mut stops = Vec::from_iter((0..=sink).map(stop));
        let [first, last] = if is_forwards { [0, sink] } else { [sink, 0] };
        stops[first].progress = 0;
        stops[last].progress = periods + 1;
        for head in 0..=sink {
            for tail in graph.tails(head).iter().map(|&tail| tail as usize) {
                let [from, to] = if is_forwards { [tail, head] } else { [head, tail] };
                if stops[to].onward < DEAD {
                    stops[from].next.push(to as u32);
                }
            }
        }
        for place in (0..=sink).map(|step| last.abs_diff(step)) {
            let mut next = std::mem::take(&mut stops[place].next);
            next.sort_by_key(|&to| stops[to as usize].onward);
            for to in next.iter().map(|&to| to as usize) {
                let Stop { job, ahead, .. } = stops[to];
                stops[place].ahead.add(&if (job as usize) < lp.jobs() {
                    ahead.with(job as usize)
                } else {
                    ahead
                });
            }
            stops[place].next = next;
        }
        let dag = lp.grid.problem.instance.precedence();
        let needs = |job| match direction {
            Direction::Forwards => dag.predecessors(job).fold(Jobs::default(), Jobs::with),
            Direction::Backwards => dag.successors(job).fold(Jobs::default(), Jobs::with),
        };
        let needs = (0..lp.jobs()).map(needs).collect();
        Course { stops, first: first as u32, last: last as u32, prices, needs }
    }

    pub fn stop(&self, vertex: u32) -> &Stop {
        &self.stops[vertex as usize]
    }
}
