//! The ends among which a job chooses: those at which it costs nearly least at given prices.

use crate::certificate::PeriodIndex;
use crate::methods::minsum::time_prices::costs::{Costs, Line};
use crate::model::JobId;

/// A range of ends that spans no more periods than this is scanned, and not halved again.
const SCANNED: usize = 16;

/// A job's run from a start to an end, each as a period and the time since that began.
#[derive(Clone, Copy)]
pub struct Choice {
    pub cost: f64,
    pub periods: [u32; 2],
    pub offsets: [f32; 2],
}

/// Prices, laid out for finding choices.
pub struct PriceTable<'a> {
    costs: &'a Costs,
    times: &'a [i64],
    index: PeriodIndex,
    prices: &'a [f64],
    /// V at the beginning of each period.
    sums: Vec<f64>,
    /// For each power of two, the least price of so many periods from each on.
    cheapest: Vec<Vec<f64>>,
}

/// The search for one job's choices.
struct Search<'a> {
    table: &'a PriceTable<'a>,
    length: i64,
    margin: f64,
    least: f64,
    found: &'a mut Vec<Choice>,
}

impl<'a> PriceTable<'a> {
    pub fn new(costs: &'a Costs, times: &'a [i64], prices: &'a [f64]) -> PriceTable<'a> {
        let mut sums = vec![0.0; prices.len()];
        for period in 1..prices.len() {
            let width = (times[period] - times[period - 1]) as f64;
            sums[period] = sums[period - 1] + prices[period - 1] * width;
        }
        let mut cheapest = vec![prices.to_vec()];
        for level in 0..prices.len().ilog2() as usize {
            let pairs = cheapest[level].iter().zip(&cheapest[level][1 << level..]);
            cheapest.push(pairs.map(|(a, b)| a.min(*b)).collect());
        }
        let index = PeriodIndex::new(&times[1..prices.len()]);
        PriceTable { costs, times, index, prices, sums, cheapest }
    }

    /// The last period also holds the horizon.
    fn period(&self, time: i64) -> usize {
        self.index.period(time)
    }

    fn least_price(&self, first: usize, last: usize) -> f64 {
        let level = (last - first + 1).ilog2() as usize;
        self.cheapest[level][first].min(self.cheapest[level][last + 1 - (1 << level)])
    }

    #[inline]
    fn up_to(&self, period: usize, time: i64) -> f64 {
        self.sums[period] + self.prices[period] * (time - self.times[period]) as f64
    }

    /// The price of all time.
    pub fn total(&self) -> f64 {
        self.up_to(self.prices.len() - 1, self.times[self.prices.len()])
    }

    /// When a choice ends.
    pub fn end(&self, choice: &Choice) -> f64 {
        self.times[choice.periods[1] as usize] as f64 + f64::from(choice.offsets[1])
    }

    /// Fills `found` with the job's choices within `margin` of its least cost, in order of time,
    /// each with what it costs more. Returns that least cost.
    pub fn choices(&self, job: JobId, margin: f64, found: &mut Vec<Choice>) -> f64 {
        found.clear();
        let length = self.costs.lengths[job];
        let mut search = Search { table: self, length, margin, least: f64::MAX, found };
        for line in self.costs.lines(job) {
            search.probe(line);
        }
        for line in self.costs.lines(job) {
            search.halve(line, line.first, line.last);
        }
        let least = found.iter().map(|choice| choice.cost).fold(f64::MAX, f64::min);
        found.retain_mut(|choice| {
            choice.cost -= least;
            choice.cost <= margin
        });
        least
    }
}

impl Search<'_> {
    /// Finds a low cost on a line as if the cost were convex there, so that `halve` skips more.
    fn probe(&mut self, line: &Line) {
        let table = self.table;
        let up_to = |time: i64| table.up_to(table.period(time), time);
        let cost = |end: i64| line.at(end) + up_to(end) - up_to(end - self.length);
        let mut best = (cost(line.first), line.first);
        let mut stride = line.last - line.first;
        for _ in 0..table.cheapest.len().saturating_sub(2) {
            let tries = [best.1 - stride, best.1 + stride].into_iter();
            for end in tries.filter(|end| (line.first..=line.last).contains(end)) {
                let cost = cost(end);
                if cost < best.0 {
                    best = (cost, end);
                }
            }
            stride /= 2;
        }
        // Rounding must not let `halve` skip this end.
        self.least = self.least.min(best.0 + 1e-9 * (best.0.abs() + up_to(best.1)));
    }

    fn halve(&mut self, line: &Line, first: i64, last: i64) {
        let (early, late) = (self.table.period(first - self.length), self.table.period(last));
        let lowest = self.table.least_price(early, late) * self.length as f64;
        if lowest + line.at(first).min(line.at(last)) > self.least + self.margin {
            return;
        }
        if late - early <= SCANNED || last - first <= self.length {
            return self.scan(line, first, last, early);
        }
        let middle = first + (last - first) / 2;
        self.halve(line, first, middle);
        self.halve(line, middle + 1, last);
    }

    /// Takes the ends of the line itself, and those at which the job starts or ends at a knot.
    fn scan(&mut self, line: &Line, first: i64, last: i64, mut start_period: usize) {
        let (table, length) = (self.table, self.length);
        let (times, periods) = (table.times, table.prices.len());
        let (mut end, mut end_period) = (first, table.period(first));
        let at_knot = end == times[end_period] || end - length == times[start_period];
        let mut is_corner = at_knot || end == line.first;
        while end <= last {
            let start = end - length;
            let cost =
                line.at(end) + table.up_to(end_period, end) - table.up_to(start_period, start);
            if is_corner && cost <= self.least + self.margin {
                self.least = self.least.min(cost);
                let offsets = [start - times[start_period], end - times[end_period]];
                self.found.push(Choice {
                    cost,
                    periods: [start_period as u32, end_period as u32],
                    offsets: offsets.map(|offset| offset as f32),
                });
            }
            if end == line.last {
                return;
            }
            is_corner = true;
            end = line.last.min(times[end_period + 1]).min(times[start_period + 1] + length);
            end_period += usize::from(end == times[end_period + 1] && end_period + 1 < periods);
            start_period +=
                usize::from(end - length == times[start_period + 1] && start_period + 1 < periods);
        }
    }
}
