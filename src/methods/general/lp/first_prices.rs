//! The first prices, which only need to be near the best.

use super::grid::Grid;
use crate::certificate::TimePrices;
use crate::methods::general::problem::Window;
use crate::model::Schedule;

/// What each job costs in a schedule, plus what it costs later jobs.
pub fn from_schedule(grid: &Grid, schedule: &Schedule) -> Vec<f64> {
    let problem = &grid.problem;
    let mut prices = vec![0.0; problem.len()];
    // What one more unit of work would cost the jobs that run later without a break.
    let mut time_price: f64 = 0.0;
    let mut next_start = i64::MAX;
    for &job in schedule.sequence().iter().rev() {
        let end = schedule.end(job);
        let length = problem.length(job);
        if end > problem.windows[job].last {
            prices[job] = problem.postponed[job].map_or(0.0, |cost| grid.fine(job, cost) as f64);
            continue;
        } else if end < next_start && problem.machines == 1 {
            time_price = 0.0;
        }
        let rise = grid.scaled(problem.cost(job, end + 1) - problem.cost(job, end)) as f64;
        prices[job] = grid.fine(job, problem.cost(job, end)) as f64 + time_price * length as f64;
        let is_at_limit = end == problem.windows[job].last && end < problem.horizon;
        time_price += if is_at_limit { 0.0 } else { rise / problem.machines as f64 };
        time_price = time_price.max(0.0);
        next_start = end - length;
    }
    prices
}

/// The same from prices on time: the least that each job costs with the time that it buys.
pub fn from_time_prices(grid: &Grid, prices: &TimePrices) -> Option<Vec<f64>> {
    let pricing = prices.on(&grid.problem.instance).ok()?;
    let price = |job| {
        let Window { first, last } = grid.problem.windows[job];
        let timed = pricing.job(job).least_within(first..=last);
        let timed = timed.map(|least| grid.fine_ratio(job, least as f64 / prices.scale as f64));
        let postponed = grid.problem.postponed[job].map(|cost| grid.fine(job, cost) as f64);
        timed.into_iter().chain(postponed).reduce(f64::min).unwrap_or(0.0)
    };
    Some((0..grid.problem.len()).map(price).collect())
}
