//! The jobs' costs in floating point, from which prices are only suggested.

use std::ops::Range;

use crate::certificate::{linear_pieces, narrow_windows};
use crate::model::{Instance, JobId};

/// No job counts as less steep, or as shorter, than these shares of the mean.
const LEAST_STEEPNESS: f64 = 0.1;
const LEAST_LENGTH: f64 = 0.25;

/// A stretch of a job's ends on which its cost is linear.
#[derive(Clone, Copy)]
pub struct Line {
    pub first: i64,
    pub last: i64,
    /// At `first`.
    cost: f64,
    slope: f64,
}

impl Line {
    #[inline]
    pub fn at(&self, end: i64) -> f64 {
        self.cost + self.slope * (end - self.first) as f64
    }
}

pub struct Costs {
    pub lengths: Vec<i64>,
    /// About what a unit of delay costs a job in the mean. It is positive.
    pub steepness: f64,
    /// By job, its own steepness times the root of its length over the mean. A long job feels a change
    /// of the prices most, so it needs the most smoothing.
    pub softness: Vec<f64>,
    pub machines: i64,
    pub horizon: i64,
    /// No schedule within the horizon costs more.
    pub ceiling: f64,
    lines: Vec<Line>,
    own_lines: Vec<Range<u32>>,
}

impl Costs {
    pub fn new(instance: &Instance) -> Costs {
        let (horizon, starts) = narrow_windows(instance);
        let lengths: Vec<_> = instance.jobs().iter().map(|job| job.length).collect();
        let work = lengths.iter().sum::<i64>() as f64 / instance.machines() as f64;
        let (mut lines, mut own_lines, mut steepness) = (Vec::new(), Vec::new(), Vec::new());
        let mut ceiling = 0.0;
        for (job, starts) in starts.into_iter().enumerate() {
            let cost = |end: i64| instance.job_cost(job).at(end) as f64;
            let earliest = starts.start() + lengths[job];
            // A job that has no end at all, in an instance with no schedule, gets its earliest.
            let deadline = instance.jobs()[job].deadline.unwrap_or(i64::MAX);
            let ends = earliest..=earliest.max(deadline.min(starts.end() + lengths[job]));
            let begin = lines.len();
            for (first, last) in linear_pieces(instance, job, ends).map(|ends| ends.into_inner()) {
                let slope = (cost(last) - cost(first)) / (last - first).max(1) as f64;
                lines.push(Line { first, last, cost: cost(first), slope });
            }
            let own = &lines[begin..];
            let slopes = own.iter().map(|line| line.slope.abs());
            let jumps = own.windows(2).map(|two| (two[1].cost - two[0].at(two[0].last)).abs());
            steepness
                .push(slopes.chain(jumps.map(|jump| jump / work.max(1.0))).fold(0.0, f64::max));
            ceiling += own
                .iter()
                .map(|line| line.cost.abs().max(line.at(line.last).abs()))
                .fold(0.0, f64::max);
            own_lines.push(begin as u32..lines.len() as u32);
        }
        let mean = steepness.iter().sum::<f64>() / lengths.len() as f64;
        let least = if mean > 0.0 { LEAST_STEEPNESS * mean } else { 1.0 };
        steepness.iter_mut().for_each(|own| *own = own.max(least));
        let mean_length = (lengths.iter().sum::<i64>() as f64 / lengths.len() as f64).max(1.0);
        let soften = |(own, &length): (&f64, &i64)| {
            own * (length as f64 / mean_length).max(LEAST_LENGTH).sqrt()
        };
        Costs {
            softness: steepness.iter().zip(&lengths).map(soften).collect(),
            steepness: steepness.iter().sum::<f64>() / lengths.len() as f64,
            lengths,
            machines: instance.machines() as i64,
            horizon,
            ceiling,
            lines,
            own_lines,
        }
    }

    pub fn len(&self) -> usize {
        self.lengths.len()
    }

    /// In order of time; there is at least one.
    pub fn lines(&self, job: JobId) -> &[Line] {
        let own = &self.own_lines[job];
        &self.lines[own.start as usize..own.end as usize]
    }

    pub fn first_end(&self, job: JobId) -> i64 {
        self.lines(job)[0].first
    }

    pub fn last_end(&self, job: JobId) -> i64 {
        self.lines(job).last().map_or(0, |line| line.last)
    }

    /// Outside the job's ends, its first or last line goes on.
    pub fn at(&self, job: JobId, end: i64) -> f64 {
        let lines = self.lines(job);
        lines[lines.partition_point(|line| line.last < end).min(lines.len() - 1)].at(end)
    }

    /// The earliest of the ends at which it costs least.
    pub fn best_end(&self, job: JobId) -> i64 {
        let corners = |line: &Line| [line.first, line.last].map(|end| (line.at(end), end));
        let corners = self.lines(job).iter().flat_map(corners);
        corners.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |corner| corner.1)
    }

    pub fn bytes(&self) -> usize {
        24 * self.len() + size_of::<Line>() * self.lines.len()
    }
}
