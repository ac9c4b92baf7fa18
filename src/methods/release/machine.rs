//! A machine that always runs the released job of highest ratio w/p, one piece at a time.
//!
//! Its cost is what the jobs would cost on a machine each, plus every wait times the weight that
//! the job has left while it waits. A job of length zero has an infinite ratio.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use ethnum::I256;

use super::ratio::{PARTS, Ratio};
use super::relaxed::Piece;
use super::split::Shifter;
use crate::model::{Instance, JobId, Value};
use crate::numeric::{Cancel, Cancelled};

/// What happens when a job of higher ratio is released.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// It waits.
    Whole,
    /// It interrupts the running job.
    Preemptive,
    /// It interrupts, and the running job moves weight to the part that is left.
    Split,
}

/// A job that has not ended. The greatest runs first: of equal ratios, the one that came first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    /// That of the work that is left.
    ratio: Ratio,
    release: Reverse<i64>,
    job: Reverse<JobId>,
    /// Its release date, or the end of its last piece.
    since: i64,
    left: i64,
    length: i64,
}

impl Waiting {
    /// Its wait until `time`, times the weight that it has left, rounded down.
    fn charge(&self, time: i64) -> Value {
        let (wait, Ratio { weight, length }) = (i128::from(time - self.since), self.ratio);
        if self.left == self.length {
            return (wait * i128::from(weight / PARTS)).into();
        }
        let work = I256::from(i128::from(weight) * i128::from(self.left));
        Value::ratio(work * wait, i128::from(length) * i128::from(PARTS))
    }
}

/// What came with a piece.
#[derive(Clone, Copy, Debug)]
pub struct Event {
    pub piece: Piece,
    pub ratio: Ratio,
    /// The job that interrupted it.
    pub rival: Option<(JobId, Ratio)>,
    /// If weight was moved, the ratios of the piece and of the rest of the job.
    pub shifted: Option<[Ratio; 2]>,
}

#[derive(Clone)]
pub struct Machine {
    pub mode: Mode,
    /// By release date, and then the highest ratio first.
    arrivals: Arc<Vec<Waiting>>,
    released: usize,
    waiting: BinaryHeap<Waiting>,
    shifter: Option<Shifter>,
    clock: i64,
    /// Without the waits that are still going on.
    cost: Value,
    pub pieces: Vec<Piece>,
    /// The ratio of each piece, if weight is moved.
    ratios: Vec<Ratio>,
}

impl Machine {
    pub fn new(instance: &Instance, mode: Mode) -> Machine {
        let arrivals = instance.jobs().iter().enumerate().map(|(id, job)| Waiting {
            ratio: Ratio::of(job.weight, job.length),
            release: Reverse(job.release),
            since: job.release,
            job: Reverse(id),
            left: job.length,
            length: job.length,
        });
        let mut arrivals: Vec<_> = arrivals.collect();
        arrivals.sort_unstable_by(|a, b| a.since.cmp(&b.since).then_with(|| b.cmp(a)));
        Machine {
            mode,
            shifter: (mode == Mode::Split).then(Shifter::default),
            arrivals: Arc::new(arrivals),
            released: 0,
            waiting: BinaryHeap::new(),
            clock: 0,
            cost: super::least_cost(instance).into(),
            pieces: Vec::new(),
            ratios: Vec::new(),
        }
    }

    pub fn order_of_release(&self) -> Vec<JobId> {
        self.arrivals.iter().map(|arrival| arrival.job.0).collect()
    }

    /// The released jobs that have not ended.
    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    pub fn is_finished(&self) -> bool {
        self.waiting.is_empty() && self.released == self.arrivals.len()
    }

    /// The cost if every job ran to its end from now on. It only rises, and unless jobs run whole
    /// it ends at a lower bound.
    pub fn cost(&self) -> Value {
        self.cost + self.waiting.iter().map(|job| job.charge(self.clock)).sum()
    }

    /// The jobs that have waited since `start`, each with how long and what that has cost.
    pub fn waits_since(&self, start: i64) -> Vec<(JobId, i64, Value)> {
        let waits = self.waiting.iter().map(|job| {
            let from = start.max(job.since);
            (job.job.0, self.clock - from, job.charge(self.clock) - job.charge(from))
        });
        let mut waits: Vec<_> = waits.filter(|wait| wait.2 > Value::ZERO).collect();
        waits.sort_unstable_by_key(|&(job, _, charge)| (Reverse(charge), job));
        waits
    }

    /// The weight of each piece so far, in the user's units.
    pub fn weights(&self, instance: &Instance) -> Vec<f64> {
        let weight = |(place, piece): (usize, &Piece)| {
            let job = &instance.jobs()[piece.job];
            let work = (piece.end - piece.start) as f64;
            match self.ratios.get(place) {
                _ if job.length == 0 => job.weight as f64,
                Some(ratio) => work * ratio.weight as f64 / ratio.length as f64 / PARTS as f64,
                None => work * job.weight as f64 / job.length as f64,
            }
        };
        self.pieces.iter().enumerate().map(weight).map(|w| instance.units().weight_f64(w)).collect()
    }

    /// Runs the next piece; `None` if all jobs have ended.
    pub fn advance(&mut self) -> Option<Event> {
        if self.waiting.is_empty() {
            self.clock = self.clock.max(self.arrivals.get(self.released)?.since);
        }
        let start = self.clock;
        self.release_while(|job| job.since <= start);
        let own = self.waiting.pop()?;
        let (finish, whole) = (start + own.left, self.mode == Mode::Whole);
        self.release_while(|job| job.since < finish && (whole || job.ratio <= own.ratio));
        let rival = self.arrivals.get(self.released).filter(|job| job.since < finish);
        let end = rival.map_or(finish, |rival| rival.since);
        let (job, done, charge) = (own.job.0, own.length - own.left, own.charge(start));
        let piece = match own.length {
            0 => Piece::instant(job, start),
            whole => Piece { job, start, end, before: done, after: done + end - start, whole },
        };
        let others = self.waiting.peek().map_or(Ratio::ZERO, |next| next.ratio);
        let shifted = self.shifter.as_mut().and_then(|shifter| {
            shifter.run(piece, own.since, own.ratio, rival.map(|rival| [others, rival.ratio]))
        });
        if end < finish {
            let ratio = shifted.map_or(own.ratio, |[_, rest]| rest);
            self.waiting.push(Waiting { ratio, since: end, left: finish - end, ..own });
        }
        (self.clock, self.cost) = (end, self.cost + charge);
        self.pieces.push(piece);
        if self.mode == Mode::Split {
            self.ratios.push(shifted.map_or(own.ratio, |[piece, _]| piece));
        }
        let rival = rival.map(|rival| (rival.job.0, rival.ratio));
        Some(Event { piece, ratio: own.ratio, rival, shifted })
    }

    /// Runs all the pieces that are left.
    pub fn finish(mut self, cancel: Cancel) -> Result<Machine, Cancelled> {
        while self.advance().is_some() {
            cancel.check_at(self.pieces.len())?;
        }
        Ok(self)
    }

    fn release_while(&mut self, wanted: impl Fn(&Waiting) -> bool) {
        while let Some(&job) = self.arrivals.get(self.released).filter(|job| wanted(job)) {
            self.waiting.push(job);
            self.released += 1;
        }
    }

    pub fn footprint(&self) -> usize {
        let pieces = size_of::<Piece>() + self.shifter.as_ref().map_or(0, |_| 48);
        size_of::<Waiting>() * self.waiting.len() + pieces * self.pieces.len()
    }
}
