//! A bound on the jobs that a partial schedule has left, from prices on time.
//!
//! If the open jobs run after the time t, they cost at least the sum of their least priced costs from
//! t on, less the price of the time after t. An arc from a job that has run to an open one adds its
//! price up to t. The least costs are tabled for some of the knots, and t is rounded to these.
//!
//! A schedule that is built backwards has its open jobs before t, and all is mirrored. Time is then
//! counted from the end, so that the rest of the search is the same in both directions.

use multiversion::multiversion;

use super::prefix::Prefix;
use crate::certificate::{PeriodIndex, Pricing, TimePrices};
use crate::methods::minsum::problem::Problem;
use crate::model::JobId;
use crate::numeric::{Cancel, Cancelled, Cores};

/// An entry of the table has at most this many bits, and a job that no longer fits has a few more.
/// The sum over all jobs stays within 64 bits.
const ENTRY_BITS: u32 = 46;
const NO_ROOM: i64 = 1 << 51;
pub const MOST_JOBS: usize = 2000;
const MOST_ENTRIES: usize = 1 << 19;
const ROWS_PER_JOB: usize = 2;

pub struct RestBound {
    pub scale: i128,
    jobs: usize,
    /// The beginning of each period, the price of all time before it less that of all time, and
    /// its own price. The last period has no end.
    periods: Vec<(i64, i128, i128)>,
    index: PeriodIndex,
    /// A row of the table serves this many periods.
    periods_per_row: usize,
    /// Row by row, each job's least cost from the beginning of the row on, rounded down to a
    /// multiple of 2^`grain`.
    table: Vec<i64>,
    grain: u32,
}

/// The sums of the rows over one set of open jobs, as far as they have been needed.
#[derive(Default)]
pub struct RowSums {
    first_row: usize,
    sums: Vec<Option<i64>>,
    /// By job, all bits if it is open, and else none.
    masks: Vec<i64>,
    /// The entries that have been added up, over all sets.
    pub added: usize,
}

#[multiversion(targets("x86_64+avx2"))]
fn spread(done: &[u64], masks: &mut [i64]) {
    for (masks, word) in masks.chunks_mut(64).zip(done) {
        masks.iter_mut().enumerate().for_each(|(bit, mask)| *mask = (word >> bit & 1) as i64 - 1);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn masked_sum(entries: &[i64], masks: &[i64]) -> i64 {
    entries.iter().zip(masks).map(|(entry, mask)| entry & mask).sum()
}

impl RestBound {
    /// It takes no more than `memory` bytes, or else one row.
    pub fn new(
        problem: &Problem,
        (prices, pricing): (&TimePrices, &Pricing),
        memory: u64,
        cancel: Cancel,
    ) -> Result<RestBound, Cancelled> {
        let (jobs, horizon, is_backward) =
            (problem.len(), problem.horizon, super::is_backward(problem));
        let real = |time: i64| if is_backward { horizon - time } else { time };
        let inner = prices.knots.iter().filter(|&&knot| knot < horizon).map(|&knot| real(knot));
        let mut times: Vec<_> = inner.chain([0, horizon]).collect();
        times.sort_unstable();
        times.dedup();
        let unsold = |time: i64| match is_backward {
            true => -pricing.up_to(real(time)),
            false => pricing.up_to(time) - pricing.up_to(horizon),
        };
        let period = |two: &[i64]| {
            (
                two[0],
                unsold(two[0]),
                (unsold(two[1]) - unsold(two[0])) / i128::from(two[1] - two[0]),
            )
        };
        let periods: Vec<_> = times.windows(2).map(period).chain([(horizon, 0, 0)]).collect();
        let most_rows =
            (MOST_ENTRIES.min(memory as usize / 40) / jobs).clamp(1, ROWS_PER_JOB * jobs);
        let periods_per_row = periods.len().div_ceil(most_rows);
        let rows: Vec<_> = times.iter().copied().step_by(periods_per_row).collect();
        let columns = Cores::all_if(jobs * rows.len() > 10_000).try_map(0..jobs, |job| {
            cancel.check()?;
            let (priced, length) = (pricing.job(job), problem.tasks[job].length);
            let (mut column, mut least, mut until) = (vec![None; rows.len()], None, horizon);
            for (entry, &time) in column.iter_mut().zip(&rows).rev() {
                let ends = if is_backward {
                    real(until)..=real(time)
                } else {
                    time + length..=until + length
                };
                least = least.into_iter().chain(priced.least_within(ends)).min();
                *entry = least.map(|least| least + priced.arc_balance(real(time)));
                until = time;
            }
            Ok(column)
        })?;
        let largest = columns.iter().flatten().flatten().map(|entry| entry.abs()).max();
        let grain = (largest.unwrap_or(0).max(1).ilog2() + 1).saturating_sub(ENTRY_BITS);
        let table = (0..rows.len()).flat_map(|row| columns.iter().map(move |column| column[row]));
        let table = table.map(|entry| entry.map_or(NO_ROOM, |entry| (entry >> grain) as i64));
        Ok(RestBound {
            scale: prices.scale,
            jobs,
            periods,
            index: PeriodIndex::new(&times[1..]),
            periods_per_row,
            table: table.collect(),
            grain,
        })
    }

    pub fn entries(&self) -> usize {
        self.table.len()
    }

    pub fn bytes(&self) -> usize {
        8 * self.table.len() + 88 * self.periods.len()
    }

    /// The least whole cost that is not below a scaled one.
    pub fn whole(&self, cost: i128) -> i128 {
        -(-cost).div_euclid(self.scale)
    }

    #[inline]
    fn unsold(&self, period: usize, time: i64) -> i128 {
        let (start, before, price) = self.periods[period];
        before + price * i128::from(time - start)
    }

    /// Forgets the sums, for the jobs outside `done`, which are open from `time` on.
    pub fn begin(&self, sums: &mut RowSums, done: &[u64], time: i64) {
        sums.masks.resize(self.jobs, 0);
        spread(done, &mut sums.masks);
        sums.first_row = self.index.period(time) / self.periods_per_row;
        sums.sums.clear();
    }

    /// The sum of a row over the open jobs but one.
    #[inline]
    fn row_sum(&self, sums: &mut RowSums, row: usize, but: JobId) -> i128 {
        let (entries, place) = (&self.table[row * self.jobs..][..self.jobs], row - sums.first_row);
        if sums.sums.len() <= place {
            sums.sums.resize(place + 1, None);
        }
        let sum = sums.sums[place].get_or_insert_with(|| {
            sums.added += 10 + self.jobs / 4;
            masked_sum(entries, &sums.masks)
        });
        i128::from(*sum - entries[but]) << self.grain
    }

    /// Scaled, a bound on the schedules that begin with `prefix`, whose last job is `last`, and go on
    /// with the other open jobs. It is only exact below `cutoff`.
    #[inline]
    pub fn bound(&self, prefix: &Prefix, last: JobId, sums: &mut RowSums, cutoff: i128) -> i128 {
        let (mut time, own) = (prefix.earliest, prefix.least * self.scale);
        let mut period = self.index.period(time);
        let rough = own + self.unsold(period, time) + self.row_sum(sums, sums.first_row, last);
        if rough >= cutoff {
            return rough;
        }
        // The prefix's cost falls with its end. Between its bends and the knots, all is linear.
        let (mut bends, mut least) = (prefix.bends(), i128::MAX);
        let mut extra = prefix.at(time) - prefix.least;
        let mut slope: i128 = bends.iter().map(|bend| i128::from(bend.1)).sum();
        loop {
            let jobs = self.row_sum(sums, period / self.periods_per_row, last);
            let rest = own + self.unsold(period, time) + jobs;
            least = least.min(rest + extra * self.scale);
            let Some(bend) = bends.first().filter(|_| rest < least.min(cutoff)) else {
                return least.min(rest.max(cutoff));
            };
            let knot = self.periods.get(period + 1).map_or(i64::MAX, |next| next.0);
            let next = knot.min(bend.0);
            extra -= slope * i128::from(next - time);
            time = next;
            sums.added += 4;
            // The end of a period counts with its own row, which the next one's may exceed.
            least = least.min(own + self.unsold(period, time) + jobs + extra * self.scale);
            if next == bend.0 {
                slope -= i128::from(bend.1);
                bends = &bends[1..];
            }
            period += usize::from(next == knot);
        }
    }
}
