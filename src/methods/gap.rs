//! Where the gap is: upper minus lower, split into parts that add up to it exactly.
//!
//! With the method's own duals, the parts are those of complementary slackness: each multiplier
//! times the slack of its arc, and the reduced cost of each job and idle time. Without them, each job is measured
//! against the relaxation, or against what it would cost alone.

use std::cmp::Reverse;

use ethnum::I256;

use super::Method;
use super::shapes::Shapes;
use super::words::{self, number};
use crate::certificate::{ArcPrices, JobPrices, Witness};
use crate::model::{Instance, Job, JobId, Objective, Schedule, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Job(JobId),
    Arc(JobId, JobId),
    /// Its number from 0, and one of its jobs.
    Block(usize, JobId),
    /// A stretch of idle time, and the job that follows it or else the last.
    Idle(i64, i64, JobId),
    Elsewhere,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Share {
    pub place: Place,
    pub amount: Value,
    pub why: String,
}

/// Two splits of the same gap, each with its greatest part first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    pub total: Value,
    pub parts: Vec<Share>,
    /// Empty if the method has no blocks.
    pub blocks: Vec<Share>,
    /// Sentences on how to read it.
    pub remarks: Vec<String>,
}

impl Place {
    pub fn label(self, instance: &Instance) -> String {
        match self {
            Place::Job(job) => format!("job {}", instance.label(job)),
            Place::Arc(a, b) => format!("arc {}", words::arc(instance, (a, b))),
            Place::Block(index, _) => format!("block {}", index + 1),
            Place::Idle(from, to, _) => {
                format!("idle {} to {}", instance.units().time(from), instance.units().time(to))
            }
            Place::Elsewhere => "the rest".into(),
        }
    }
}

impl Gap {
    /// Between the method's lower bound and `schedule`.
    pub fn of(
        method: &dyn Method,
        instance: &Instance,
        schedule: Option<&Schedule>,
    ) -> Result<Gap, String> {
        let shapes = method.shapes();
        let (lower, schedule) = method.bounds().lower.zip(schedule).ok_or(
            "a gap needs both bounds, and this run has only one; step on, or pick another method",
        )?;
        let total = Value::from(schedule.cost()) - lower;
        let priced = match method.witness() {
            _ if total == Value::ZERO => Some(Vec::new()),
            Some(Witness::Arcs(prices)) => by_arc_prices(instance, schedule, &prices),
            Some(Witness::Jobs(prices)) => by_job_prices(instance, schedule, &prices),
            _ if instance.is_project() => Some(by_delays(instance, schedule)),
            _ => None,
        };
        let is_priced = priced.is_some();
        let parts = priced.unwrap_or_else(|| by_ends(instance, schedule, &shapes));
        let blocks = by_block(instance, &shapes, &parts, total);
        let blocks = if shapes.blocks.is_empty() { Vec::new() } else { closed(blocks, total) };
        let parts = closed(parts, total);
        let is_outweighed =
            |rest: &Share| rest.place == Place::Elsewhere && rest.amount < Value::ZERO;
        let remark = (!is_priced && parts.last().is_some_and(is_outweighed))
            .then(|| "This method has no prices to place its gap; the rows show who waits.".into());
        Ok(Gap { total, parts, blocks, remarks: Vec::from_iter(remark) })
    }

    /// Whether only the split by block explains all of it.
    pub fn is_clearer_by_block(&self) -> bool {
        let is_whole =
            |shares: &[Share]| shares.last().is_some_and(|last| last.place != Place::Elsewhere);
        is_whole(&self.blocks) && !is_whole(&self.parts)
    }
}

/// Sorts the parts, and adds what they lack of the total.
fn closed(mut shares: Vec<Share>, total: Value) -> Vec<Share> {
    let is_below =
        |amount: Value, share: f64, of: Value| amount.to_f64().abs() <= share * of.to_f64().abs();
    shares.sort_by_key(|share| Reverse(share.amount));
    // What an engine's tolerance leaves is not worth a row.
    let greatest = shares.first().map_or(Value::ZERO, |share| share.amount);
    shares.retain(|share| !is_below(share.amount, 1e-5, greatest));
    let amount = total - shares.iter().map(|share| share.amount).sum();
    // Rounding goes to the end at which it keeps the order.
    match if amount > Value::ZERO { shares.first_mut() } else { shares.last_mut() } {
        _ if amount == Value::ZERO => {}
        Some(share) if is_below(amount, 1e-4, total) || amount.to_f64().abs() < 1e-12 => {
            share.amount += amount
        }
        _ => {
            let why = match amount < Value::ZERO {
                true => "already in the bound",
                false => "not at any one job or arc",
            };
            shares.push(Share { place: Place::Elsewhere, amount, why: why.into() });
        }
    }
    shares
}

fn start(instance: &Instance, schedule: &Schedule, job: JobId) -> i64 {
    schedule.end(job) - instance.jobs()[job].length
}

fn by_arc_prices(
    instance: &Instance,
    schedule: &Schedule,
    prices: &ArcPrices,
) -> Option<Vec<Share>> {
    let (jobs, units, scale) = (instance.jobs(), instance.units(), prices.scale);
    let relaxed = prices.relax(instance, &Vec::from_iter(0..jobs.len()), Some).ok()?;
    let mut shares = Vec::new();
    for &(a, b, price) in &prices.arcs {
        let slack = start(instance, schedule, b) - schedule.end(a);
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
        let (length, weight) = (jobs[job].length, relaxed.weights[job]);
        let (mut passed, mut node) = ((0, 0, I256::ZERO), ranks[job] - 1usize);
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

fn by_job_prices(
    instance: &Instance,
    schedule: &Schedule,
    prices: &JobPrices,
) -> Option<Vec<Share>> {
    let (jobs, rest) = (instance.jobs(), prices.relax(instance).ok()?.rest);
    let share = |job: JobId| {
        let (start, end) = (start(instance, schedule, job), schedule.end(job));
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
    let (sequence, mut free) = (schedule.sequence(), 0);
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

fn by_ends(instance: &Instance, schedule: &Schedule, shapes: &Shapes) -> Vec<Share> {
    let (objective, units) = (instance.objective(), instance.units());
    // Only a cost that is linear in time is that of a job's mean end.
    let linear = matches!(objective, Objective::Completion | Objective::Flow);
    let relaxation = shapes.relaxation.as_ref().filter(|_| linear);
    let share = |(place, job): (JobId, &Job)| {
        let cost = instance.job_cost(place);
        let end = schedule.end(place);
        let (base, why) = match relaxation.map(|relaxation| relaxation.ends[place]) {
            Some(relaxed) => {
                let fine = (relaxed / units.time_f64(1.0)).clamp(0.0, 4e18) * 1e15;
                let base = cost.at_fraction(Value::ratio(fine as i128, 10i128.pow(15)));
                (base, format!("at {} in the relaxation", number(relaxed)))
            }
            None => {
                let base = Value::from(cost.least_from(job.release + job.length));
                (base, format!("alone it would cost {}", units.cost_brief(base)))
            }
        };
        Share {
            place: Place::Job(place),
            amount: Value::from(cost.at(end)) - base,
            why: format!("ends at {}; {why}", units.time(end)),
        }
    };
    instance.jobs().iter().enumerate().map(share).collect()
}

/// The waits along the chain of arcs that leads to the end of a project.
fn by_delays(instance: &Instance, schedule: &Schedule) -> Vec<Share> {
    let (jobs, units) = (instance.jobs(), instance.units());
    let (mut shares, mut next) = (Vec::new(), (0..jobs.len()).max_by_key(|&j| schedule.end(j)));
    while let Some(job) = next {
        next = instance.precedence().predecessors(job).max_by_key(|&before| schedule.end(before));
        next = next.filter(|&before| schedule.end(before) >= jobs[job].release);
        let ready = next.map_or(jobs[job].release, |before| schedule.end(before));
        let start = start(instance, schedule, job);
        let [from, to] = [ready, start].map(|time| units.time(time));
        shares.push(Share {
            place: Place::Job(job),
            amount: units.makespan_cost(start - ready).into(),
            why: format!("held up from {from} to {to} by resources"),
        });
    }
    shares
}

/// The blocks' own gaps where these add up, and else the sums of their jobs' and arcs' parts.
fn by_block(instance: &Instance, shapes: &Shapes, parts: &[Share], total: Value) -> Vec<Share> {
    let own = shapes.blocks.iter().map(|block| Some(block.upper? - block.lower?));
    let own = own.collect::<Option<Vec<_>>>().filter(|own| {
        (own.iter().copied().sum::<Value>() - total).to_f64().abs() <= 1e-9 * total.to_f64()
    });
    let amounts = own.unwrap_or_else(|| {
        let mut owners = vec![None; instance.jobs().len()];
        for (index, block) in shapes.blocks.iter().enumerate() {
            block.jobs.iter().for_each(|&job| owners[job] = Some(index));
        }
        let mut sums = vec![Value::ZERO; shapes.blocks.len()];
        for share in parts {
            if let Place::Job(job) | Place::Arc(_, job) = share.place
                && let Some(index) = owners[job]
            {
                sums[index] += share.amount;
            }
        }
        sums
    });
    let blocks = shapes.blocks.iter().zip(amounts).enumerate();
    let shares = blocks.filter_map(|(index, (block, amount))| {
        let place = Place::Block(index, *block.jobs.first()?);
        Some(Share { place, amount, why: words::job_set(instance, &block.jobs) })
    });
    shares.collect()
}
