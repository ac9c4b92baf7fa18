//! The ways of one machine through time: a graph whose vertices are jobs with their ends.
//!
//! A path may run a job twice or not at all. At first any job may follow any other, through a hub
//! for each time. `pairs` then spells out which job may follow which.

use std::ops::Range;
use std::sync::Arc;

use super::grid::Grid;
use crate::numeric::{Cancel, Cancelled};

/// The cost of a vertex that is ruled out, and the distance of one that cannot be reached.
pub const DEAD: i64 = 1 << 61;

/// A job, and the period at whose start it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vertex {
    /// The number of jobs stands for no job.
    pub job: u32,
    pub end: u32,
}

/// The vertices are in order of time. The first is the source, and the last the sink.
#[derive(Default)]
pub struct Graph {
    pub vertices: Vec<Vertex>,
    /// Where the arcs into each vertex end among `tails`.
    arcs_end: Vec<u32>,
    tails: Vec<u32>,
}

#[derive(Clone)]
pub struct Network {
    pub graph: Arc<Graph>,
    pub costs: Arc<Vec<i64>>,
}

#[derive(Default)]
pub struct Builder {
    graph: Graph,
    costs: Vec<i64>,
}

impl Builder {
    /// Returns the vertex's number.
    pub fn add(&mut self, vertex: Vertex, cost: i64, tails: impl IntoIterator<Item = u32>) -> u32 {
        self.graph.tails.extend(tails);
        self.graph.arcs_end.push(self.graph.tails.len() as u32);
        self.graph.vertices.push(vertex);
        self.costs.push(cost);
        self.costs.len() as u32 - 1
    }

    pub fn arcs(&self) -> usize {
        self.graph.tails.len()
    }

    pub fn finish(self) -> Network {
        Network { graph: Arc::new(self.graph), costs: Arc::new(self.costs) }
    }
}

impl Graph {
    fn arcs(&self, vertex: usize) -> Range<usize> {
        vertex.checked_sub(1).map_or(0, |before| self.arcs_end[before] as usize)
            ..self.arcs_end[vertex] as usize
    }

    pub fn tails(&self, vertex: usize) -> &[u32] {
        &self.tails[self.arcs(vertex)]
    }
}

/// The cheapest ways from the source and to the sink, each with the vertex's own cost.
pub struct Distances {
    pub to: Vec<i64>,
    pub from: Vec<i64>,
}

impl Distances {
    /// What the cheapest path over an arc costs more than the cheapest of all.
    pub fn detour(&self, tail: usize, head: usize) -> i64 {
        self.to[tail] + self.from[head] - self.from[0]
    }
}

fn add(distance: i64, cost: i64) -> i64 {
    if distance + cost > DEAD / 2 { DEAD } else { distance + cost }
}

impl Network {
    /// The network of the time-indexed LP.
    pub fn plain(grid: &Grid, cancel: Cancel) -> Result<Network, Cancelled> {
        let problem = &grid.problem;
        let none = problem.len() as u32;
        let mut builder = Builder::default();
        let mut hubs = vec![builder.add(Vertex { job: none, end: 0 }, 0, [])];
        for end in 1..=grid.periods {
            cancel.check_at(end)?;
            let first = hubs[end - 1];
            let mut last = first;
            for job in (0..problem.len()).filter(|&job| (1..=end).contains(&grid.length(job))) {
                let start = end - grid.length(job);
                let Some((cost, _)) = problem.cheapest(job, grid.ends(job, start)) else {
                    continue;
                };
                let vertex = Vertex { job: job as u32, end: end as u32 };
                last = builder.add(vertex, grid.fine(job, cost), [hubs[start]]);
            }
            hubs.push(builder.add(Vertex { job: none, end: end as u32 }, 0, first..=last));
        }
        Ok(builder.finish())
    }

    /// Roughly the work of one shortest path.
    pub fn size(&self) -> usize {
        3 * self.costs.len() + self.arc_count()
    }

    pub fn arc_count(&self) -> usize {
        self.graph.tails.len()
    }

    /// The distances from the source, where each job is paid its price. The last price is 0.
    pub fn distances(&self, prices: &[i64], distances: &mut Vec<i64>) {
        let graph = &*self.graph;
        distances.resize(self.costs.len(), 0);
        distances[0] = 0;
        let mut first = 0;
        let vertices = graph.vertices.iter().zip(&graph.arcs_end).zip(self.costs.iter());
        for (place, ((vertex, &end), &cost)) in vertices.enumerate().skip(1) {
            let tails = &graph.tails[first..end as usize];
            let least = tails.iter().map(|&tail| distances[tail as usize]).fold(DEAD, i64::min);
            distances[place] = add(least, cost - prices[vertex.job as usize]);
            first = end as usize;
        }
    }

    /// The jobs on a shortest path, from its end. The sink must have been reached.
    pub fn shortest_path(&self, distances: &[i64], jobs: usize) -> Vec<Vertex> {
        let mut path = Vec::new();
        let mut vertex = distances.len() - 1;
        while let Some(&tail) =
            self.graph.tails(vertex).iter().min_by_key(|&&tail| distances[tail as usize])
        {
            vertex = tail as usize;
            path.extend(
                Some(self.graph.vertices[vertex]).filter(|vertex| (vertex.job as usize) < jobs),
            );
        }
        path
    }

    pub fn both_ways(&self, prices: &[i64]) -> Distances {
        let mut to = Vec::new();
        self.distances(prices, &mut to);
        let mut from = vec![DEAD; to.len()];
        from[to.len() - 1] = 0;
        for vertex in (0..to.len()).rev() {
            let own = self.costs[vertex] - prices[self.graph.vertices[vertex].job as usize];
            let distance = add(from[vertex], own);
            from[vertex] = distance;
            for &tail in self.graph.tails(vertex) {
                from[tail as usize] = from[tail as usize].min(distance);
            }
        }
        Distances { to, from }
    }

    /// Without the arcs whose detour is above `slack`, which is not negative.
    pub fn pruned(&self, distances: &Distances, slack: i64) -> Network {
        let mut builder = Builder::default();
        let mut numbers = vec![0; self.costs.len()];
        for (place, &vertex) in self.graph.vertices.iter().enumerate() {
            let tails = self.graph.tails(place).iter().map(|&tail| tail as usize);
            let mut kept = tails.filter(|&tail| distances.detour(tail, place) <= slack).peekable();
            if place == 0 || kept.peek().is_some() {
                numbers[place] =
                    builder.add(vertex, self.costs[place], kept.map(|tail| numbers[tail]));
            }
        }
        builder.finish()
    }

    /// The jobs' vertices that are not ruled out, each with its number.
    pub fn alive(&self, jobs: usize) -> impl Iterator<Item = (usize, Vertex)> + '_ {
        let vertices = self.graph.vertices.iter().copied().enumerate();
        vertices.filter(move |&(place, vertex)| {
            (vertex.job as usize) < jobs && self.costs[place] < DEAD
        })
    }

    pub fn rule_out(&mut self, is_out: impl Fn(Vertex) -> bool) {
        let costs = Arc::make_mut(&mut self.costs).iter_mut().zip(&self.graph.vertices);
        costs.filter(|(_, vertex)| is_out(**vertex)).for_each(|(cost, _)| *cost = DEAD);
    }
}
