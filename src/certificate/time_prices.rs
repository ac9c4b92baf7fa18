//! Prices on time, for any sum of costs (Fisher, 1973). The check does not depend on the horizon.
//!
//! Let V(t) be the price of all time up to t. A job that ends at C pays V(C) − V(C − p). No moment
//! is sold more often than there are machines, so all jobs together pay at most M·V(T), where T is
//! a time by which some optimal schedule has ended. Hence
//!
//! ```text
//! Σ_j min over C of [ f_j(C) + V(C) − V(C − p_j) ]  −  M·V(T)
//! ```
//!
//! is a lower bound. An arc from i to j may have prices of its own, with the sums G(t). Then i pays
//! G(C_i) and j is paid G(C_j − p_j), which in a schedule is no less.
//!
//! Prices are constant between knots. So a job's least cost is where it starts or ends at a knot, or
//! at a corner of f_j, and finding it takes O(knots) at most.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use ethnum::I256;
use serde::{Deserialize, Serialize};

use super::time_periods::PeriodIndex;
use super::time_windows::narrow_windows;
use super::witness::positive_scale;
use crate::model::{
    Environment, Feature, Instance, JobCost, JobId, MAX_VALUE, Objective, Support, Value,
};

/// No scaled cost and no sum of prices may be greater, so that a few of them add up in 128 bits.
const LARGEST: i128 = 1 << 124;
/// A range of ends that spans no more periods than this is scanned, and not halved again.
const SCANNED: usize = 12;
/// A time that nothing reaches, and to which a length can still be added.
const NEVER: i64 = i64::MAX - MAX_VALUE;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TimePrices {
    pub scale: i128,
    /// The end of each period, rising. The first period begins at 0, and later time is free.
    pub knots: Vec<i64>,
    /// For each period, the price of a unit of time, times the scale. It may be negative only if
    /// there is one machine, which never stands idle.
    pub prices: Vec<i128>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub arcs: Vec<PricedArc>,
}

/// The two jobs of an arc, and the periods in which it has a price, each with that price.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PricedArc(pub JobId, pub JobId, pub Vec<(usize, i128)>);

/// A piecewise linear function of time.
#[derive(Clone)]
struct Curve {
    /// For each period, the value at its beginning, and the slope.
    values: Vec<i128>,
    slopes: Vec<i128>,
}

impl Curve {
    fn new(times: &[i64], slopes: Vec<i128>) -> Curve {
        let mut values = Vec::with_capacity(slopes.len());
        let mut sum = 0;
        for (period, slope) in slopes.iter().enumerate() {
            values.push(sum);
            sum += slope * i128::from(times[period + 1] - times[period]);
        }
        Curve { values, slopes }
    }

    #[inline]
    fn at(&self, times: &[i64], period: usize, time: i64) -> i128 {
        self.values[period] + self.slopes[period] * i128::from(time - times[period])
    }
}

/// Prices that have been checked against an instance. All its costs are times the scale.
pub struct Pricing<'a> {
    instance: &'a Instance,
    prices: &'a TimePrices,
    horizon: i64,
    starts: Vec<RangeInclusive<i64>>,
    /// 0, the knots, and a time that nothing reaches.
    times: Vec<i64>,
    index: PeriodIndex,
    machine: Curve,
    /// A binary tree of least prices, with the periods as its second half.
    cheapest: Vec<i128>,
    /// By job, its priced arcs; empty if no job has any.
    arcs: Vec<Vec<&'a PricedArc>>,
}

/// What one job pays.
pub struct PricedJob<'a> {
    pricing: &'a Pricing<'a>,
    job: JobId,
    length: i64,
    cost: JobCost<'a>,
    /// It pays the first at its end, and is paid the second at its start.
    at_end: Cow<'a, Curve>,
    at_start: Cow<'a, Curve>,
}

impl TimePrices {
    pub const SUPPORT: Support = Support {
        environments: &[Environment::OneMachine, Environment::Machines],
        features: &[
            Feature::ReleaseDates,
            Feature::Arcs,
            Feature::DueDates,
            Feature::EarlinessWeights,
            Feature::Deadlines,
            Feature::CostPoints,
            Feature::NegativeDueDates,
        ],
        objectives: &[
            Objective::Completion,
            Objective::Flow,
            Objective::Tardiness,
            Objective::EarlinessTardiness,
            Objective::TardyJobs,
            Objective::Cost,
        ],
    };

    /// The prices of the unit periods from 0 on.
    pub fn of_unit_periods(scale: i128, prices: Vec<i128>) -> TimePrices {
        TimePrices { scale, knots: (1..=prices.len() as i64).collect(), prices, arcs: Vec::new() }
    }

    pub fn bound(&self, instance: &Instance) -> Result<Value, String> {
        let pricing = self.on(instance)?;
        Ok(pricing.bound((0..instance.jobs().len()).map(|job| pricing.job(job).least())))
    }

    pub fn on<'a>(&'a self, instance: &'a Instance) -> Result<Pricing<'a>, String> {
        TimePrices::SUPPORT
            .check(instance)
            .map_err(|why| format!("prices on time do not apply: {why}"))?;
        let (horizon, starts) = narrow_windows(instance);
        let times: Vec<_> = [0].iter().chain(&self.knots).chain(&[NEVER]).copied().collect();
        self.check(instance, &times, horizon)?;
        let slopes: Vec<_> = self.prices.iter().copied().chain([0]).collect();
        let mut cheapest = [slopes.as_slice(); 2].concat();
        for node in (1..slopes.len()).rev() {
            cheapest[node] = cheapest[2 * node].min(cheapest[2 * node + 1]);
        }
        let mut arcs = vec![Vec::new(); if self.arcs.is_empty() { 0 } else { starts.len() }];
        for arc in &self.arcs {
            arcs[arc.0].push(arc);
            arcs[arc.1].push(arc);
        }
        let machine = Curve::new(&times, slopes);
        let index = PeriodIndex::new(&self.knots);
        Ok(Pricing {
            instance,
            prices: self,
            horizon,
            starts,
            times,
            index,
            machine,
            cheapest,
            arcs,
        })
    }

    fn check(&self, instance: &Instance, times: &[i64], horizon: i64) -> Result<(), String> {
        let (jobs, scale) = (instance.jobs(), positive_scale(self.scale)?);
        if self.prices.len() != self.knots.len() || !times.is_sorted_by(|a, b| a < b) {
            return Err("the witness needs rising knots above 0, and one price for each".into());
        }
        let work: i64 = jobs.iter().map(|job| job.length).sum();
        let is_never_idle = instance.machines() == 1 && horizon == work;
        if !is_never_idle && self.prices.iter().any(|&price| price < 0) {
            return Err("a price of time is negative, though a machine may stand idle".into());
        }
        let spent = |(period, price): (usize, i128)| {
            I256::from(price).abs() * I256::from(times[period + 1] - times[period])
        };
        let mut total: I256 = self.prices.iter().copied().enumerate().map(spent).sum();
        for PricedArc(before, after, prices) in &self.arcs {
            let are_jobs = *before.max(after) < jobs.len();
            if !are_jobs || instance.precedence().find_arc(*before, *after).is_none() {
                return Err(format!("the instance has no arc from place {before} to {after}"));
            }
            if prices.iter().any(|&(period, price)| period >= self.knots.len() || price < 0) {
                return Err("a price of an arc is negative, or lies in no period".into());
            }
            total += prices.iter().copied().map(spent).sum::<I256>();
        }
        let corners = |job| linear_pieces(instance, job, 0..=horizon).flat_map(both_ends);
        let dearest = |job| corners(job).map(|end| instance.job_cost(job).at(end).abs()).max();
        let roundings = (0..jobs.len()).map(|job| instance.job_cost(job).rounding());
        let dearest = (0..jobs.len()).filter_map(dearest).chain(roundings).max().unwrap_or(0);
        if total.max(scale * I256::from(dearest)) > LARGEST {
            return Err("the prices of time, or their scale, are too large to add up".into());
        }
        Ok(())
    }
}

/// The stretches of a job's ends on each of which its cost is linear, in order.
pub fn linear_pieces(
    instance: &Instance,
    job: JobId,
    ends: RangeInclusive<i64>,
) -> impl Iterator<Item = RangeInclusive<i64>> + use<> {
    let (first, last) = ends.into_inner();
    let inside = instance.job_cost(job).corners().filter(|corner| (first..last).contains(corner));
    let mut lasts: Vec<_> = inside.chain((first <= last).then_some(last)).collect();
    lasts.sort_unstable();
    lasts.dedup();
    lasts.into_iter().scan(first, |next, last| Some(std::mem::replace(next, last + 1)..=last))
}

fn both_ends(range: RangeInclusive<i64>) -> [i64; 2] {
    range.into_inner().into()
}

impl Pricing<'_> {
    /// The bound, from each job's [`PricedJob::least`].
    pub fn bound(&self, least_costs: impl Iterator<Item = i128>) -> Value {
        let income =
            I256::from(self.up_to(self.horizon)) * I256::from(self.instance.machines() as u64);
        Value::ratio(least_costs.map(I256::from).sum::<I256>() - income, self.prices.scale)
    }

    /// V(time), for a time that is not negative.
    pub fn up_to(&self, time: i64) -> i128 {
        self.machine.at(&self.times, self.period(time), time)
    }

    fn period(&self, time: i64) -> usize {
        self.index.period(time)
    }

    fn least_price(&self, first: usize, last: usize) -> i128 {
        let leaves = self.machine.slopes.len();
        let (mut low, mut high, mut least) = (leaves + first, leaves + last, i128::MAX);
        while low <= high {
            least = least.min(self.cheapest[low]).min(self.cheapest[high]);
            low = low.div_ceil(2);
            high = (high - 1) / 2;
        }
        least
    }

    pub fn job(&self, job: JobId) -> PricedJob<'_> {
        let arcs = self.arcs.get(job).map_or(&[][..], Vec::as_slice);
        let curve = |end_of: fn(&PricedArc) -> JobId| {
            let mut own = arcs.iter().filter(|arc| end_of(arc) == job).peekable();
            if own.peek().is_none() {
                return Cow::Borrowed(&self.machine);
            }
            let mut slopes = self.machine.slopes.clone();
            own.flat_map(|arc| &arc.2).for_each(|&(period, price)| slopes[period] += price);
            Cow::Owned(Curve::new(&self.times, slopes))
        };
        let length = self.instance.jobs()[job].length;
        let (at_end, at_start) = (curve(|arc| arc.0), curve(|arc| arc.1));
        PricedJob {
            pricing: self,
            job,
            length,
            cost: self.instance.job_cost(job),
            at_end,
            at_start,
        }
    }
}

impl PricedJob<'_> {
    /// The ends that it may have. In an instance with no schedule there may be none.
    pub fn ends(&self) -> RangeInclusive<i64> {
        let starts = &self.pricing.starts[self.job];
        let deadline = self.pricing.instance.jobs()[self.job].deadline.unwrap_or(i64::MAX);
        starts.start() + self.length..=deadline.min(starts.end() + self.length)
    }

    /// Its least cost, with what it pays.
    pub fn least(&self) -> i128 {
        self.least_within(self.ends()).unwrap_or(0)
    }

    /// The same among some ends; `None` if it may have none of them.
    pub fn least_within(&self, ends: RangeInclusive<i64>) -> Option<i128> {
        let own = self.ends();
        let ends = *ends.start().max(own.start())..=*ends.end().min(own.end());
        let has_arcs =
            matches!(self.at_end, Cow::Owned(_)) | matches!(self.at_start, Cow::Owned(_));
        let mut least = i128::MAX;
        for [first, last] in linear_pieces(self.pricing.instance, self.job, ends).map(both_ends) {
            least = if has_arcs {
                least.min(self.scan(first, last))
            } else {
                self.halve(first, last, least)
            };
        }
        let rounding = self.cost.rounding();
        (least < i128::MAX).then(|| least - rounding * self.pricing.prices.scale)
    }

    /// G(time) over its arcs in, less that over its arcs out.
    pub fn arc_balance(&self, time: i64) -> i128 {
        let (times, period) = (&self.pricing.times, self.pricing.period(time));
        self.at_start.at(times, period, time) - self.at_end.at(times, period, time)
    }

    #[inline]
    fn own_cost(&self, end: i64) -> i128 {
        self.cost.at(end) * self.pricing.prices.scale
    }

    /// The least cost of the ends on one linear piece, knot by knot.
    fn scan(&self, first: i64, last: i64) -> i128 {
        let (times, length) = (&self.pricing.times, self.length);
        let mut end_period = self.pricing.period(first);
        let mut start_period = self.pricing.period(first - length);
        let (mut end, mut least) = (first, i128::MAX);
        loop {
            let pays = self.at_end.at(times, end_period, end);
            let is_paid = self.at_start.at(times, start_period, end - length);
            least = least.min(self.own_cost(end) + pays - is_paid);
            if end == last {
                return least;
            }
            end = last.min(times[end_period + 1]).min(times[start_period + 1] + length);
            end_period += usize::from(end == times[end_period + 1]);
            start_period += usize::from(end - length == times[start_period + 1]);
        }
    }

    /// The least of `least` and those costs. It passes over ends that cost too much even at the
    /// lowest price among them.
    fn halve(&self, first: i64, last: i64, least: i128) -> i128 {
        let [early, late] = [first - self.length, last].map(|time| self.pricing.period(time));
        let lowest = self.pricing.least_price(early, late).saturating_mul(self.length.into());
        if lowest.saturating_add(self.own_cost(first).min(self.own_cost(last))) >= least {
            return least;
        }
        if late - early <= SCANNED || last - first <= self.length {
            return least.min(self.scan(first, last));
        }
        let middle = first + (last - first) / 2;
        let cost = |end| {
            self.own_cost(end) + self.pricing.up_to(end) - self.pricing.up_to(end - self.length)
        };
        // A good first guess lets it pass over more.
        if least < i128::MAX
            || cost(middle - (last - first) / 4) <= cost(middle + (last - first) / 4)
        {
            self.halve(middle + 1, last, self.halve(first, middle, least))
        } else {
            self.halve(first, middle, self.halve(middle + 1, last, least))
        }
    }
}
