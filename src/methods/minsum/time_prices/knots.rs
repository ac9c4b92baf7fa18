//! Where the price of time may change: evenly over the stretches in which jobs compete for it.
//!
//! If every job started when it likes best, the work would queue up after those times, or before
//! them where a job can be early. Time outside these queues is hardly ever dear, however long it is.

use std::ops::Range;

use super::costs::Costs;

/// Disjoint stretches of time, in order.
pub struct BusyTime {
    stretches: Vec<Range<i64>>,
    horizon: i64,
}

/// The stretches in which work, which comes as (time, amount), keeps the machines busy.
fn queues(mut work: Vec<(i64, i64)>, machines: i64) -> Vec<Range<i64>> {
    work.sort_unstable();
    let mut stretches: Vec<Range<i64>> = Vec::new();
    let mut queued = 0;
    for (time, amount) in work {
        if stretches.last().is_none_or(|last| last.end < time) {
            stretches.push(time..time);
            queued = 0;
        }
        queued += amount;
        if let Some(last) = stretches.last_mut() {
            last.end = last.end.max(last.start + queued / machines).max(time + amount);
        }
    }
    stretches
}

impl BusyTime {
    pub fn new(costs: &Costs) -> BusyTime {
        let jobs = || (0..costs.len()).map(|job| (job, costs.best_end(job), costs.lengths[job]));
        let starts = jobs().map(|(_, end, length)| (end - length, length));
        let mut all = queues(starts.collect(), costs.machines);
        let can_be_early = jobs().filter(|&(job, end, _)| end > costs.first_end(job));
        let mirrored = can_be_early.map(|(_, end, length)| (-end, length));
        let before = queues(mirrored.collect(), costs.machines);
        all.extend(before.into_iter().map(|stretch| -stretch.end..-stretch.start));
        all.sort_unstable_by_key(|stretch| stretch.start);
        // A machine that waits for a job makes its queue longer.
        let margin = costs.lengths.iter().copied().max().unwrap_or(0);
        let mut stretches: Vec<Range<i64>> = Vec::new();
        for stretch in all {
            let end = stretch.end.saturating_add(margin).min(costs.horizon);
            match stretches.last_mut() {
                Some(last) if stretch.start <= last.end => last.end = last.end.max(end),
                _ => stretches.push(stretch.start.max(0)..end),
            }
        }
        BusyTime { stretches, horizon: costs.horizon }
    }

    pub fn length(&self) -> i64 {
        self.stretches.iter().map(|stretch| stretch.end - stretch.start).sum()
    }

    /// 0 and then the knots, about `width` apart in busy time. The last is the horizon.
    pub fn times(&self, width: i64) -> Vec<i64> {
        let mut times = vec![0];
        let mut add = |time: i64| {
            if times.last() < Some(&time) {
                times.push(time);
            }
        };
        let periods = self.length() / width;
        // So many gaps are given knots of their own as keeps the number of periods in proportion.
        let mut gaps: Vec<_> =
            self.stretches.windows(2).map(|two| two[1].start - two[0].end).collect();
        gaps.sort_unstable_by(|a, b| b.cmp(a));
        let short = gaps.get(periods as usize).map_or(0, |&gap| gap).max(width / 2);
        let mut to_next = 0;
        for (index, stretch) in self.stretches.iter().enumerate() {
            let mut time = stretch.start + to_next;
            while time < stretch.end {
                add(time);
                time += width;
            }
            to_next = time - stretch.end;
            if self.stretches.get(index + 1).is_none_or(|next| next.start - stretch.end > short) {
                add(stretch.end);
                to_next = 0;
            }
        }
        add(self.horizon.max(1));
        times
    }
}

/// The values of the periods between `old` times, read off at the middles of those between `new`.
pub fn interpolated(old: &[i64], values: &[f64], new: &[i64]) -> Vec<f64> {
    let middle =
        |times: &[i64], period: usize| (times[period] as f64 + times[period + 1] as f64) / 2.0;
    let mut period = 0;
    let value = |place: usize| {
        let time = middle(new, place);
        while period + 1 < values.len() && old[period + 1] as f64 <= time {
            period += 1;
        }
        // The gentler of the slopes to both sides leaves a jump as sharp as it is.
        let slope = |left: usize| {
            (values[left + 1] - values[left]) / (middle(old, left + 1) - middle(old, left))
        };
        if period == 0 || period + 1 == values.len() {
            return values[period];
        }
        let (before, after) = (slope(period - 1), slope(period));
        let gentler = if before * after <= 0.0 {
            0.0
        } else {
            before.signum() * before.abs().min(after.abs())
        };
        values[period] + gentler * (time - middle(old, period))
    };
    (0..new.len() - 1).map(value).collect()
}
