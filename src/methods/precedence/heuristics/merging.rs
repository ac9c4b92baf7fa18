//! The rule that is optimal on out-trees (Horn, 1972), applied to any order.
//!
//! Take the group of jobs with the highest ratio. If nothing must precede it, it runs next.
//! Otherwise it is appended to its direct predecessor of lowest ratio. A predecessor is direct if
//! no other path leads from it to the group; appending to any other would close a cycle. To tell,
//! the groups are kept in a feasible order, and only those between the two are searched.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crate::methods::precedence::order::{Part, Ratio};
use crate::numeric::{Cancel, Cancelled};

const NONE: usize = usize::MAX;

/// A run of jobs that stay together, named by its first job.
#[derive(Clone)]
struct Group {
    length: i64,
    weight: i64,
    last: usize,
    /// Jobs of other groups that precede one of its own; some may be gone or repeated.
    before: Vec<u32>,
    /// Its place in `Merger::slots`, or `NONE` once it has run or was appended.
    slot: usize,
    /// The last search that reached it.
    seen: usize,
}

#[derive(Clone)]
pub struct Merger {
    part: Arc<Part>,
    groups: Vec<Group>,
    /// Each job's group, or a job that leads to it.
    leaders: Vec<usize>,
    /// The job after each job in its group.
    next: Vec<usize>,
    /// The waiting groups in a feasible order, with holes.
    slots: Vec<usize>,
    /// Entries whose ratio is out of date are skipped.
    queue: BinaryHeap<(Ratio, Reverse<usize>)>,
    done: Vec<usize>,
    searches: usize,
}

/// One application of the rule.
#[derive(Clone, Copy, Debug)]
pub struct Merge {
    /// The first job of the group of highest ratio.
    pub group: usize,
    /// The first job of the group that it was appended to, or `None` if it runs next.
    pub into: Option<usize>,
}

impl Merger {
    pub fn new(part: Arc<Part>) -> Merger {
        let jobs = 0..part.len();
        let slots = part.greedy_order();
        let group = |job: usize| Group {
            length: part.lengths[job],
            weight: part.weights[job],
            last: job,
            before: part.dag.predecessors(job).map(|job| job as u32).collect(),
            slot: 0,
            seen: 0,
        };
        let mut groups: Vec<_> = jobs.clone().map(group).collect();
        slots.iter().enumerate().for_each(|(slot, &job)| groups[job].slot = slot);
        let mut merger = Merger {
            groups,
            leaders: jobs.clone().collect(),
            next: vec![NONE; part.len()],
            slots,
            queue: BinaryHeap::new(),
            done: Vec::new(),
            searches: 0,
            part,
        };
        merger.queue = jobs.map(|job| (merger.ratio(job), Reverse(job))).collect();
        merger
    }

    pub fn is_finished(&self) -> bool {
        self.done.len() == self.part.len()
    }

    /// A source without length and weight goes first, so that nothing is appended to it.
    fn ratio(&self, group: usize) -> Ratio {
        let Group { length, weight, .. } = self.groups[group];
        let is_source = length == 0 && self.part.dag.predecessors(group).len() == 0;
        if is_source { Ratio::INFINITE } else { Ratio::new(weight, length) }
    }

    /// The jobs from `first` to the end of its group.
    pub fn jobs(&self, first: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(first), |&job| Some(self.next[job]).filter(|&next| next != NONE))
    }

    /// The waiting groups, in a feasible order.
    pub fn waiting(&self) -> impl Iterator<Item = usize> {
        self.slots.iter().copied().filter(|&group| group != NONE)
    }

    /// A feasible sequence that agrees with all that has been decided.
    pub fn sequence(&self) -> Vec<usize> {
        self.done.iter().copied().chain(self.waiting().flat_map(|group| self.jobs(group))).collect()
    }

    pub fn step(&mut self) -> Option<Merge> {
        let group = loop {
            let (ratio, Reverse(group)) = self.queue.pop()?;
            if self.groups[group].slot != NONE && ratio == self.ratio(group) {
                break group;
            }
        };
        let into = self.direct_predecessor(group);
        match into {
            Some(into) => self.append(group, into),
            None => {
                let jobs: Vec<_> = self.jobs(group).collect();
                self.done.extend(jobs);
                self.slots[self.groups[group].slot] = NONE;
            }
        }
        self.groups[group].slot = NONE;
        Some(Merge { group, into })
    }

    fn leader(&mut self, mut job: usize) -> usize {
        while self.leaders[job] != job {
            self.leaders[job] = self.leaders[self.leaders[job]];
            job = self.leaders[job];
        }
        job
    }

    /// Finds the predecessor to append to, and marks the group's ancestors that stand after it.
    fn direct_predecessor(&mut self, group: usize) -> Option<usize> {
        let mut before = std::mem::take(&mut self.groups[group].before);
        before.iter_mut().for_each(|job| *job = self.leader(*job as usize) as u32);
        before.retain(|&other| other as usize != group && self.groups[other as usize].slot != NONE);
        before.sort_unstable_by_key(|&other| (self.ratio(other as usize), other));
        before.dedup();
        self.searches += 1;
        // Ancestors are expanded from the latest down, only as far as each candidate needs.
        let mut frontier: BinaryHeap<_> =
            before.iter().map(|&g| self.groups[g as usize].slot).collect();
        let mut expanded = NONE;
        let place = before.iter().position(|&candidate| {
            let floor = self.groups[candidate as usize].slot;
            while let Some(slot) = frontier.peek().copied().filter(|&slot| slot > floor) {
                frontier.pop();
                if std::mem::replace(&mut expanded, slot) != slot {
                    self.expand(self.slots[slot], &mut frontier);
                }
            }
            self.groups[candidate as usize].seen != self.searches
        })?;
        before.iter().for_each(|&other| self.groups[other as usize].seen = self.searches);
        self.groups[group].before = before.split_off(place + 1);
        Some(before[place] as usize)
    }

    fn expand(&mut self, group: usize, frontier: &mut BinaryHeap<usize>) {
        let mut before = std::mem::take(&mut self.groups[group].before);
        before.retain_mut(|job| {
            let leader = self.leader(*job as usize);
            let other = &mut self.groups[leader];
            *job = leader as u32;
            let waits = leader != group && other.slot != NONE;
            if waits && std::mem::replace(&mut other.seen, self.searches) != self.searches {
                frontier.push(other.slot);
            }
            waits
        });
        self.groups[group].before = before;
    }

    fn append(&mut self, group: usize, into: usize) {
        let window = self.groups[into].slot..self.groups[group].slot + 1;
        let between =
            self.slots[window.start + 1..window.end - 1].iter().copied().filter(|&g| g != NONE);
        let (ancestors, others): (Vec<_>, Vec<_>) =
            between.partition(|&g| self.groups[g].seen == self.searches);
        self.slots[window.clone()].fill(NONE);
        for (slot, other) in window.zip(ancestors.into_iter().chain([into]).chain(others)) {
            self.slots[slot] = other;
            self.groups[other].slot = slot;
        }
        let before = std::mem::take(&mut self.groups[group].before);
        let Group { length, weight, last, .. } = self.groups[group];
        let merged = &mut self.groups[into];
        self.next[std::mem::replace(&mut merged.last, last)] = group;
        merged.length += length;
        merged.weight += weight;
        merged.before.extend(before);
        self.leaders[group] = into;
        self.queue.push((self.ratio(into), Reverse(into)));
    }
}

/// The better of the rule's sequences on the order and on its mirror image.
pub fn tree_optimal(part: &Arc<Part>, cancel: Cancel) -> Result<Vec<usize>, Cancelled> {
    let pass = |part: Arc<Part>| {
        let mut merger = Merger::new(part);
        while merger.step().is_some() {
            cancel.check()?;
        }
        Ok(merger.done)
    };
    let forward = pass(part.clone())?;
    let mut backward = pass(Arc::new(part.mirrored()))?;
    backward.reverse();
    Ok(if part.cost(&backward) < part.cost(&forward) { backward } else { forward })
}
