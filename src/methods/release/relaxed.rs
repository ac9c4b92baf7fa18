//! A relaxation's schedule as pieces of jobs, and the orders that it suggests.
//!
//! A job's α-point is the first time at which the share α of it is done. It lies in the first
//! piece that brings the job to α, so the order of the α-points is that of those pieces, and changes
//! only where α passes the share at the end of a piece: a breakpoint.

use std::cmp::Ordering;

use super::machine::{Machine, Mode};
use crate::methods::Fraction;
use crate::methods::shapes::Pieces;
use crate::model::{Instance, JobId};

/// It takes a job from `before` to `after` parts of `whole`. Lists of pieces are in order of
/// their ends.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub job: JobId,
    pub start: i64,
    pub end: i64,
    pub before: i64,
    pub after: i64,
    pub whole: i64,
}

impl Piece {
    /// All of a job of length zero.
    pub fn instant(job: JobId, time: i64) -> Piece {
        Piece { job, start: time, end: time, before: 0, after: 1, whole: 1 }
    }

    fn share(&self, parts: i64) -> Fraction {
        Fraction { numerator: parts as u64, denominator: self.whole as u64 }
    }

    fn holds(&self, alpha: Fraction) -> bool {
        let reaches = |parts| compare(self.share(parts), alpha).is_ge();
        reaches(self.after) && (self.before == 0 || !reaches(self.before))
    }
}

fn compare(a: Fraction, b: Fraction) -> Ordering {
    let times = |a: Fraction, b: Fraction| u128::from(a.numerator) * u128::from(b.denominator);
    times(a, b).cmp(&times(b, a))
}

/// The pieces that hold the α-points, in order.
pub fn holding(
    pieces: &[Piece],
    alpha: impl Fn(JobId) -> Fraction,
) -> impl Iterator<Item = &Piece> {
    pieces.iter().filter(move |piece| piece.holds(alpha(piece.job)))
}

/// In rising order and lowest terms; the last is 1.
pub fn breakpoints(pieces: &[Piece]) -> Vec<Fraction> {
    let inner = pieces.iter().filter(|piece| piece.after < piece.whole);
    let one = Fraction { numerator: 1, denominator: 1 };
    let mut shares: Vec<_> = inner.map(|piece| piece.share(piece.after)).chain([one]).collect();
    shares.sort_unstable_by(|&a, &b| compare(a, b));
    shares.dedup_by(|a, b| compare(*a, *b).is_eq());
    shares.into_iter().map(Fraction::reduced).collect()
}

/// Twice the completion time of each job that has ended, as its whole part and the rest. It is
/// the mean of the middles of the job's pieces, plus p/2.
fn doubled_ends(instance: &Instance, pieces: &[Piece]) -> Vec<(JobId, i64, f64)> {
    let (mut moments, mut ends) = (vec![0; instance.jobs().len()], Vec::new());
    for &Piece { job, start, end, before, after, whole } in pieces {
        if after - before == whole {
            ends.push((job, 2 * end, 0.0));
            continue;
        }
        moments[job] += i128::from(after - before) * i128::from(start + end);
        if after == whole {
            let (mean, rest) = (moments[job] / i128::from(whole), moments[job] % i128::from(whole));
            ends.push((job, mean as i64 + instance.jobs()[job].length, rest as f64 / whole as f64));
        }
    }
    ends
}

/// In the user's units; `None` for a job that has not ended.
pub fn completion_times(instance: &Instance, pieces: &[Piece]) -> Vec<Option<f64>> {
    let mut times = vec![None; instance.jobs().len()];
    for (job, whole, rest) in doubled_ends(instance, pieces) {
        times[job] = Some(instance.units().time_f64((whole as f64 + rest) / 2.0));
    }
    times
}

pub fn by_completion(instance: &Instance, pieces: &[Piece]) -> Vec<JobId> {
    let mut ends = doubled_ends(instance, pieces);
    ends.sort_by(|a, b| a.1.cmp(&b.1).then(a.2.total_cmp(&b.2)));
    ends.into_iter().map(|(job, ..)| job).collect()
}

/// A machine's pieces as a shape.
pub fn shown(instance: &Instance, machine: &Machine) -> Pieces {
    let title = match machine.mode {
        Mode::Whole => "The schedule so far",
        Mode::Preemptive => "Relaxation: the preemptive schedule",
        Mode::Split => "Relaxation: the split jobs",
    };
    let time = |time: i64| instance.units().time_f64(time as f64);
    let runs = machine.pieces.iter().map(|piece| (piece.job, time(piece.start)..time(piece.end)));
    let is_bound = machine.is_finished() && machine.mode != Mode::Whole;
    let weights = if is_bound { machine.weights(instance) } else { Vec::new() };
    Pieces { title, runs: runs.collect(), weights }
}
