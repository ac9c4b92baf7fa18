//! What a search node has fixed, or a dominance rule has claimed.

use crate::model::{Dag, Environment, Instance, JobId, Schedule, places};

/// More arcs than this are not added to an instance.
const MOST_ARCS: usize = 2_000_000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decisions {
    /// The jobs at either end of the sequence, in the order in which they run.
    pub first: Vec<JobId>,
    pub last: Vec<JobId>,
    pub arcs: Vec<(JobId, JobId)>,
    /// Sets that run one after the other.
    pub blocks: Vec<Vec<JobId>>,
}

/// The problem that decisions leave.
pub struct Remainder<'a> {
    pub first: &'a [JobId],
    pub last: &'a [JobId],
    pub free: Vec<JobId>,
    /// All arcs among the free jobs, by their places in `free`.
    pub order: Dag,
}

pub enum Dead {
    /// No order of the jobs obeys the decisions and the instance's arcs.
    Infeasible,
    /// The decisions cannot be put as a problem.
    Unclear,
}

/// Tells whether one job comes before another in a schedule.
pub fn precedes(instance: &Instance, schedule: &Schedule) -> impl Fn(JobId, JobId) -> bool {
    let places = places(schedule.sequence());
    move |a, b| match instance.problem().environment == Environment::OneMachine {
        true => places[a] < places[b],
        false => a != b && schedule.end(a) <= schedule.end(b) - instance.jobs()[b].length,
    }
}

impl Decisions {
    pub fn is_empty(&self) -> bool {
        *self == Decisions::default()
    }

    fn neighbouring_blocks(&self) -> impl Iterator<Item = (&Vec<JobId>, &Vec<JobId>)> {
        let blocks = self.blocks.iter().filter(|block| !block.is_empty());
        blocks.clone().zip(blocks.skip(1))
    }

    /// An arc, or two jobs of different blocks, that the schedule runs the other way.
    pub fn broken_pair(&self, instance: &Instance, schedule: &Schedule) -> Option<(JobId, JobId)> {
        let (precedes, places) = (precedes(instance, schedule), places(schedule.sequence()));
        let borders = self.neighbouring_blocks().filter_map(|(early, late)| {
            let last = early.iter().max_by_key(|&&job| (schedule.end(job), places[job]))?;
            Some((*last, *late.iter().min_by_key(|&&job| places[job])?))
        });
        self.arcs.iter().copied().chain(borders).find(|&(a, b)| !precedes(a, b))
    }

    pub fn are_obeyed_by(&self, instance: &Instance, schedule: &Schedule) -> bool {
        let sequence = schedule.sequence();
        sequence.starts_with(&self.first)
            && sequence.ends_with(&self.last)
            && self.broken_pair(instance, schedule).is_none()
    }

    pub fn remainder(&self, instance: &Instance) -> Result<Remainder<'_>, Dead> {
        let count = instance.jobs().len();
        let pairs: usize = self.neighbouring_blocks().map(|(a, b)| a.len() * b.len()).sum();
        let has_ends = !(self.first.is_empty() && self.last.is_empty());
        let is_sequenced = instance.problem().environment == Environment::OneMachine;
        if pairs > MOST_ARCS
            || self.first.len() + self.last.len() > count
            || has_ends && !is_sequenced
        {
            return Err(Dead::Unclear);
        }
        let mut is_free = vec![true; count];
        if self.first.iter().chain(&self.last).any(|&job| !std::mem::take(&mut is_free[job])) {
            return Err(Dead::Infeasible);
        }
        let free: Vec<_> = (0..count).filter(|&job| is_free[job]).collect();
        let places = places(&[&self.first[..], &free, &self.last].concat());
        let between = self.neighbouring_blocks().flat_map(|(early, late)| {
            early.iter().flat_map(|&a| late.iter().map(move |&b| (a, b)))
        });
        let mut inner = Vec::new();
        for (a, b) in instance.precedence().arcs().chain(self.arcs.iter().copied()).chain(between) {
            if is_free[a] && is_free[b] {
                inner.push((places[a] - self.first.len(), places[b] - self.first.len()));
            } else if places[a] >= places[b] {
                return Err(Dead::Infeasible);
            }
        }
        let order = Dag::new(free.len(), &inner).map_err(|_| Dead::Infeasible)?;
        Ok(Remainder { first: &self.first, last: &self.last, free, order })
    }
}

impl Remainder<'_> {
    /// The sequence of all jobs, from an order of places in `free`.
    pub fn sequence(&self, order: &[usize]) -> Vec<JobId> {
        let middle = order.iter().map(|&place| self.free[place]);
        self.first.iter().copied().chain(middle).chain(self.last.iter().copied()).collect()
    }

    /// Arcs that say all that the decisions do.
    pub fn arcs(&self) -> Vec<(JobId, JobId)> {
        let mut arcs: Vec<_> =
            self.order.arcs().map(|(a, b)| (self.free[a], self.free[b])).collect();
        let ends = self.first.array_windows().chain(self.last.array_windows());
        arcs.extend(ends.map(|&[a, b]| (a, b)));
        for &job in &self.free {
            arcs.extend(self.first.last().map(|&before| (before, job)));
            arcs.extend(self.last.first().map(|&after| (job, after)));
        }
        arcs
    }
}
