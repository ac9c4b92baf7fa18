//! The parts of complementary slackness: multipliers times slacks, and reduced costs.

use ethnum::I256;

use super::{Place, Share, start};
use crate::certificate::{ArcPrices, JobPrices, PricedArc, TimePrices};
use crate::methods::words::{self, number};
use crate::model::{Instance, Job, JobId, Schedule, Value};

pub fn by_arc_prices(
    instance: &Instance,
    schedule: &Schedule,
    prices: &ArcPrices,
) -> Option<Vec<Share>> {
    let jobs = instance.jobs();
    let units = instance.units();
    let scale = prices.scale;
    let relaxed = prices.relax(instance, &Vec::from_iter(0..jobs.len()), Some).ok()?;
    let mut shares = Vec::new();
    for &(a, b, price) in &prices.arcs {
        let slack = start(instance, schedule, b) - schedule.end(a);
        if slack == 0 || price == 0 {
            continue;
        }
        let multiplier = number(units.weight_f64(price as f64 / scale as f64));
        shares.push(Share {
            place: Place::Arc(a, b),
            amount: Value::ratio(I256::from(price) * I256::from(slack), scale),
            why: format!("λ {multiplier} × slack {}", units.time(slack)),
        });
    }
    // Each pair that runs against the relaxation's order costs p_i·μ_j − p_j·μ_i, which is charged to
    // the later job j. A Fenwick tree over that order sums p and μ of the jobs that have run.
    let mut ranks = vec![0; jobs.len()];
    relaxed.order.iter().rev().zip(1..).for_each(|(&job, rank)| ranks[job] = rank);
    let mut tree = vec![(0usize, 0i64, I256::ZERO); jobs.len() + 1];
    for &job in schedule.sequence() {
        let length = jobs[job].length;
        let weight = relaxed.weights[job];
        let mut passed = (0, 0, I256::ZERO);
        let mut node = ranks[job] - 1usize;
        while node > 0 {
            passed = (passed.0 + tree[node].0, passed.1 + tree[node].1, passed.2 + tree[node].2);
            node &= node - 1;
        }
        node = ranks[job];
        while let Some(sums) = tree.get_mut(node) {
            *sums = (sums.0 + 1, sums.1 + length, sums.2 + weight);
            node += node & node.wrapping_neg();
        }
        shares.push(Share {
            place: Place::Job(job),
            amount: Value::ratio(
                weight * I256::from(passed.1) - passed.2 * I256::from(length),
                scale,
            ),
            why: format!("waits for {} of lower w′", words::count(passed.0, "job")),
        });
    }
    Some(shares)
}

pub fn by_job_prices(
    instance: &Instance,
    schedule: &Schedule,
    prices: &JobPrices,
) -> Option<Vec<Share>> {
    let jobs = instance.jobs();
    let rest = prices.relax(instance).ok()?.rest;
    let share = |job: JobId| {
        let start = start(instance, schedule, job);
        let end = schedule.end(job);
        let cost = Value::from(instance.job_cost(job).at(end));
        let detour = *rest.get(end as usize)? - rest[start as usize] - prices.prices[job];
        let amount = match jobs[job].length {
            0 => cost - instance.job_cost(job).least_from(jobs[job].release).into(),
            _ => cost + Value::ratio(detour, prices.scale),
        };
        let why = format!("the reduced cost of its start at {}", instance.units().time(start));
        Some(Share { place: Place::Job(job), amount, why })
    };
    let mut shares = (0..jobs.len()).map(share).collect::<Option<Vec<_>>>()?;
    // Waiting has a reduced cost too: the relaxation would fill that time, up to its horizon.
    let sequence = schedule.sequence();
    let mut free = 0;
    let starts = sequence.iter().map(|&job| (start(instance, schedule, job), job));
    for (until, job) in starts.chain([(rest.len() as i64 - 1, *sequence.last()?)]) {
        if free < until {
            shares.push(Share {
                place: Place::Idle(free, until, job),
                amount: Value::ratio(rest[until as usize] - rest[free as usize], prices.scale),
                why: "the price of time that the schedule does not use".into(),
            });
        }
        free = schedule.end(job);
    }
    Some(shares)
}

/// What each job pays beyond its cheapest time, the price of each arc's slack, and
/// the price of the time that nobody buys.
pub fn by_time_prices(
    instance: &Instance,
    schedule: &Schedule,
    prices: &TimePrices,
) -> Option<Vec<Share>> {
    let pricing = prices.on(instance).ok()?;
    let jobs = 0..instance.jobs().len();
    let least = Vec::from_iter(jobs.clone().map(|job| pricing.job(job).least()));
    let share = |job: JobId| {
        let end = schedule.end(job);
        let paid = pricing.job(job).least_within(end..=end)?;
        let why = format!(
            "at these prices, ending at {} is not its cheapest time",
            instance.units().time(end)
        );
        Some(Share {
            place: Place::Job(job),
            amount: Value::ratio(paid - least[job], prices.scale),
            why,
        })
    };
    let mut shares = jobs.clone().map(share).collect::<Option<Vec<_>>>()?;
    for PricedArc(before, after, periods) in &prices.arcs {
        let (from, until) = (schedule.end(*before), start(instance, schedule, *after));
        let between = |&(period, price): &(usize, i128)| {
            let begin = period.checked_sub(1).map_or(0, |earlier| prices.knots[earlier]);
            price * i128::from((until.min(prices.knots[period]) - from.max(begin)).max(0))
        };
        shares.push(Share {
            place: Place::Arc(*before, *after),
            amount: Value::ratio(periods.iter().map(between).sum::<i128>(), prices.scale),
            why: format!("the price of its slack of {}", instance.units().time(until - from)),
        });
    }
    let gap = Value::from(schedule.cost()) - pricing.bound(least.iter().copied());
    let last = jobs.max_by_key(|&job| schedule.end(job))?;
    shares.push(Share {
        place: Place::Idle(0, schedule.end(last), last),
        amount: gap - shares.iter().map(|share| share.amount).sum(),
        why: "the price of time that the schedule does not use".into(),
    });
    Some(shares)
}

/// What each job costs beyond what it would on a machine of its own.
pub fn by_own_costs(instance: &Instance, schedule: &Schedule) -> Vec<Share> {
    let units = instance.units();
    let share = |(place, job): (JobId, &Job)| {
        let cost = instance.job_cost(place);
        let end = schedule.end(place);
        let alone = Value::from(cost.least_from(job.release + job.length));
        Share {
            place: Place::Job(place),
            amount: Value::from(cost.at(end)) - alone,
            why: format!(
                "ends at {}; alone it would cost {}",
                units.time(end),
                units.cost_brief(alone)
            ),
        }
    };
    instance.jobs().iter().enumerate().map(share).collect()
}
