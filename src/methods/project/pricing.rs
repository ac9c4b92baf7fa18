//! The cheapest schedule that ignores capacity, when each resource has a price in each period.
//!
//! A node says that a job starts at some time or later. It implies the node of the time before, and
//! through each arc a node of the successor, so the schedules within a deadline are the closed sets.
//! Source: Möhring, Schulz, Stork and Uetz (2003).

use std::sync::Arc;

use super::problem::Problem;
use crate::certificate::Refutation;
use crate::model::JobId;
use crate::numeric::closure::Closure;
use crate::numeric::{Cancel, Cancelled, Network};

/// With capacities up to 2^16 and loads times periods up to 2^22, all gains add up in 64 bits.
const TOP_PRICE: f32 = (1 << 20) as f32;
pub const MOST_CAPACITY: i64 = 1 << 16;
pub const MOST_SIZE: u64 = 1 << 22;

/// Whole prices, summed over the periods before each time, by time and then by resource.
pub struct Prices {
    sums: Vec<i64>,
    resources: usize,
}

impl Prices {
    /// Prices in proportion to overloads, which are shares of capacity by period and resource.
    pub fn new(problem: &Problem, overloads: &[f32], deadline: i64) -> Prices {
        let resources = problem.capacities.len();
        let raw = |place: usize| {
            overloads.get(place).map_or(0.0, |o| o / problem.capacities[place % resources] as f32)
        };
        let top = (0..overloads.len()).map(raw).fold(f32::MIN_POSITIVE, f32::max);
        let mut sums = vec![0; resources];
        for place in 0..deadline as usize * resources {
            sums.push(sums[place] + (raw(place) / top * TOP_PRICE) as i64);
        }
        Prices { sums, resources }
    }

    fn of_job(&self, problem: &Problem, job: JobId, start: i64) -> i64 {
        let sum = |k: usize, time: i64| self.sums[(start + time) as usize * self.resources + k];
        let loads = problem.loads[job].iter();
        loads.map(|l| l.amount * (sum(l.resource, l.to) - sum(l.resource, l.from))).sum()
    }

    /// What a schedule pays.
    pub fn bill(&self, problem: &Problem, starts: &[i64]) -> i64 {
        starts.iter().enumerate().map(|(job, &start)| self.of_job(problem, job, start)).sum()
    }

    /// What all capacity is worth. No feasible schedule pays more.
    pub fn worth(&self, problem: &Problem) -> i64 {
        let totals = &self.sums[self.sums.len() - self.resources..];
        totals.iter().zip(&problem.capacities).map(|(total, capacity)| total * capacity).sum()
    }
}

/// The network of one deadline. Its flow is kept from one set of prices to the next.
#[derive(Clone)]
pub struct Pricing {
    pub deadline: i64,
    /// Each job's first node, for the period after its head, and then the count of nodes.
    firsts: Arc<[u32]>,
    network: Arc<Network>,
    closure: Closure<i64>,
}

impl Pricing {
    /// The deadline is at least the critical path, and the earliest starts meet the jobs' own.
    pub fn new(problem: &Problem, deadline: i64) -> Pricing {
        let Problem { heads, lengths, order, .. } = problem;
        let mut firsts = vec![0];
        for job in 0..problem.len() {
            firsts.push(firsts[job] + (problem.latest_start(job, deadline) - heads[job]) as u32);
        }
        let node = |job: JobId, time: i64| {
            (time > heads[job]).then(|| firsts[job] + (time - heads[job] - 1) as u32)
        };
        let nodes = firsts[problem.len()] as usize;
        let mut network = Network::with_capacity(nodes, 2 * nodes);
        for job in 0..problem.len() {
            for time in heads[job] + 1..=problem.latest_start(job, deadline) {
                let next = order.successors(job).filter_map(|next| node(next, time + lengths[job]));
                network.push(node(job, time - 1).into_iter().chain(next));
            }
        }
        Pricing {
            deadline,
            firsts: firsts.into(),
            network: Arc::new(network),
            closure: Closure::new(nodes),
        }
    }

    /// The earliest of the cheapest schedules. It does not depend on the flow that was kept.
    pub fn cheapest(
        &mut self,
        problem: &Problem,
        prices: &Prices,
        cancel: Cancel,
    ) -> Result<Vec<i64>, Cancelled> {
        let mut gains = Vec::with_capacity(self.network.node_count());
        for job in 0..problem.len() {
            let mut before = prices.of_job(problem, job, problem.heads[job]);
            for time in problem.heads[job] + 1..=problem.latest_start(job, self.deadline) {
                let now = prices.of_job(problem, job, time);
                gains.push(std::mem::replace(&mut before, now) - now);
            }
        }
        let members: Vec<_> = (0..gains.len() as u32).collect();
        let set =
            self.closure.solve(&self.network, &members, |node| gains[node as usize], cancel)?;
        let mut chosen = vec![false; gains.len()];
        set.into_iter().for_each(|node| chosen[node as usize] = true);
        let start = |(nodes, head): (&[u32], &i64)| {
            head + chosen[nodes[0] as usize..nodes[1] as usize].partition_point(|&c| c) as i64
        };
        Ok(self.firsts.windows(2).zip(&problem.heads).map(start).collect())
    }

    /// The prices and the flow of the last cut, as a certificate has them.
    pub fn refutation(&self, problem: &Problem, prices: &Prices) -> Refutation {
        let place = |node: u32| {
            let job = self.firsts.partition_point(|&first| first <= node) - 1;
            (job, (problem.heads[job] + 1) as u32 + node - self.firsts[job])
        };
        let flows = (0..self.node_count() as u32).filter_map(|node| self.closure.flow(node));
        let flows = flows.map(|(tail, head, flow)| (place(tail), place(head).0, flow as u64));
        let implications =
            flows.filter(|((a, _), b, _)| a != b).map(|((a, time), b, y)| (a, b, time, y));
        let of_resource = |resource: usize| {
            let sums = prices.sums[resource..].iter().step_by(prices.resources);
            sums.clone().skip(1).zip(sums).map(|(after, before)| (after - before) as u64).collect()
        };
        Refutation {
            deadline: self.deadline as u32,
            prices: (0..prices.resources).map(of_resource).collect(),
            implications: implications.collect(),
        }
    }

    pub fn node_count(&self) -> usize {
        self.network.node_count()
    }

    pub fn footprint(&self) -> usize {
        Closure::<i64>::NODE_BYTES * self.node_count()
    }
}
