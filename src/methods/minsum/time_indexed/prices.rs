//! From an engine's floating-point suggestion to a bound in integers.
//!
//! Pay each job a price u_j whenever it runs, and drop the rule that it runs once. Every schedule
//! is a path through time that collects Σu, so Σu plus the shortest path under the costs f_j − u_j
//! is a lower bound, whatever the prices. The best prices give the value of the LP.

use super::network::Network;
use crate::model::Value;
use crate::numeric::{Cancel, Cancelled};

/// What an engine believes, in the instance's scaled units.
#[derive(Clone, Debug, Default)]
pub struct Duals {
    /// u, by lane.
    pub jobs: Vec<f64>,
    /// π, the cost of the rest of the path from each time. Empty if the engine has none.
    pub times: Vec<f64>,
}

/// A feasible dual solution: π_t ≤ f_j(t + p_j) − u_j + π_(t+p_j) on every arc, and π_T = 0.
#[derive(Clone, Debug)]
pub struct Prices {
    /// u by lane, and 0 for idle time.
    pub jobs: Vec<i128>,
    /// π. It never falls, and its rise over a period is that period's price.
    pub times: Vec<i128>,
}

impl Prices {
    /// Rounds the suggested job prices. Each π is as high as they allow, but not above `times`.
    pub fn new(
        network: &Network,
        jobs: &[f64],
        times: &[f64],
        cancel: Cancel,
    ) -> Result<Prices, Cancelled> {
        let one = (1i64 << network.shift) as f64;
        let round = |price: f64, reach: f64| (price * one).clamp(-reach, reach) as i128;
        let jobs = jobs.iter().map(|&price| round(price, network.reach)).chain([0]).collect();
        let mut prices = Prices { jobs, times: vec![0; network.horizon + 1] };
        let far = network.reach * network.horizon as f64;
        for time in (0..network.horizon).rev() {
            cancel.check_at(time)?;
            let mut least = times.get(time).map_or(i128::MAX, |&price| round(price, far));
            for (lane, price) in network.lanes.iter().zip(&prices.jobs) {
                if lane.starts.contains(&time) {
                    let cost = (lane.cost(time) << network.shift) - price;
                    least = least.min(cost + prices.times[time + lane.length]);
                }
            }
            prices.times[time] = least;
        }
        Ok(prices)
    }

    /// A job's whole price, with its floor.
    pub fn of_job(&self, network: &Network, lane: usize) -> i128 {
        self.jobs[lane] + (network.lanes[lane].floor << network.shift)
    }

    /// By how much an arc costs more than the prices say; never negative.
    pub fn reduced_cost(&self, network: &Network, lane: usize, start: usize) -> i128 {
        let price = self.jobs[lane];
        let lane = &network.lanes[lane];
        (lane.cost(start) << network.shift) - price + self.times[start + lane.length]
            - self.times[start]
    }

    /// The bound, in the network's fine units.
    pub fn total(&self, network: &Network) -> i128 {
        (network.constant << network.shift) + self.jobs.iter().sum::<i128>() + self.times[0]
    }

    pub fn bound(&self, network: &Network) -> Value {
        value(network, self.total(network))
    }

    /// The arcs of a shortest path as (lane, start), idle time left out. No π may have been capped.
    pub fn shortest_path(
        &self,
        network: &Network,
        cancel: Cancel,
    ) -> Result<Vec<(usize, usize)>, Cancelled> {
        let mut path = Vec::new();
        let mut time = 0;
        let idle = network.jobs.len();
        for round in 0.. {
            cancel.check_at(round)?;
            if time == network.horizon {
                break;
            }
            let tight = |&lane: &usize| {
                network.lanes[lane].starts.contains(&time)
                    && self.reduced_cost(network, lane, time) == 0
            };
            let lane = (0..idle).find(tight).unwrap_or(idle);
            path.extend((lane != idle).then_some((lane, time)));
            time += network.lanes[lane].length;
        }
        Ok(path)
    }
}

/// A cost in the network's fine units, as a bound.
pub fn value(network: &Network, fine: i128) -> Value {
    Value::ratio(fine, 1 << network.shift)
}
