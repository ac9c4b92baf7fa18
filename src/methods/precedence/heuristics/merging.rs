//! The rule that is optimal on out-trees (Horn, 1972), applied to any order.
//!
//! Take the group of jobs with the highest ratio. If nothing must precede it, it runs next.
//! Otherwise it is appended to its direct predecessor of lowest ratio. A predecessor is direct if
//! no other path leads from it to the group; appending to any other would close a cycle. To tell,
//! the groups are kept in a feasible order, and only those between the two are searched.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::ranked_list::RankedList;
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
    /// The groups that have neither run nor been appended, in a feasible order.
    waiting: RankedList,
    /// Entries whose ratio is out of date are skipped.
    queue: BinaryHeap<(Ratio, Reverse<usize>)>,
    done: Vec<usize>,
    searches: usize,
    /// The ancestors that the last search expanded, the latest first.
    reached: Vec<usize>,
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
        let group = |job: usize| Group {
            length: part.lengths[job],
            weight: part.weights[job],
            last: job,
            before: part.dag.predecessors(job).map(|job| job as u32).collect(),
            seen: 0,
        };
        let mut merger = Merger {
            groups: jobs.clone().map(group).collect(),
            leaders: jobs.clone().collect(),
            next: vec![NONE; part.len()],
            waiting: RankedList::new(&part.greedy_order()),
            queue: BinaryHeap::new(),
            done: Vec::new(),
            searches: 0,
            reached: Vec::new(),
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
        self.waiting.iter()
    }

    /// A feasible sequence that agrees with all that has been decided.
    pub fn sequence(&self) -> Vec<usize> {
        self.done.iter().copied().chain(self.waiting().flat_map(|group| self.jobs(group))).collect()
    }

    pub fn step(&mut self) -> Option<Merge> {
        let group = loop {
            let (ratio, Reverse(group)) = self.queue.pop()?;
            if self.waiting.contains(group) && ratio == self.ratio(group) {
                break group;
            }
        };
        let into = self.direct_predecessor(group);
        match into {
            Some(into) => self.append(group, into),
            None => {
                let jobs: Vec<_> = self.jobs(group).collect();
                self.done.extend(jobs);
            }
        }
        self.waiting.remove(group);
        Some(Merge { group, into })
    }

    fn leader(&mut self, mut job: usize) -> usize {
        while self.leaders[job] != job {
            self.leaders[job] = self.leaders[self.leaders[job]];
            job = self.leaders[job];
        }
        job
    }

    /// Finds the predecessor to append to, and reaches the group's ancestors that stand after it.
    fn direct_predecessor(&mut self, group: usize) -> Option<usize> {
        let mut before = std::mem::take(&mut self.groups[group].before);
        before.iter_mut().for_each(|job| *job = self.leader(*job as usize) as u32);
        before.retain(|&other| other as usize != group && self.waiting.contains(other as usize));
        before.sort_unstable_by_key(|&other| (self.ratio(other as usize), other));
        before.dedup();
        self.searches += 1;
        self.reached.clear();
        // Ancestors are expanded from the latest down, only as far as each candidate needs.
        let mut frontier: BinaryHeap<_> = before
            .iter()
            .map(|&other| (self.waiting.rank(other as usize), other as usize))
            .collect();
        let mut expanded = NONE;
        let place = before.iter().position(|&candidate| {
            let floor = self.waiting.rank(candidate as usize);
            while let Some((_, other)) = frontier.peek().copied().filter(|top| top.0 > floor) {
                frontier.pop();
                if std::mem::replace(&mut expanded, other) != other {
                    self.reached.push(other);
                    self.expand(other, &mut frontier);
                }
            }
            self.groups[candidate as usize].seen != self.searches
        })?;
        self.groups[group].before = before.split_off(place + 1);
        Some(before[place] as usize)
    }

    fn expand(&mut self, group: usize, frontier: &mut BinaryHeap<(u64, usize)>) {
        let mut before = std::mem::take(&mut self.groups[group].before);
        before.retain_mut(|job| {
            let leader = self.leader(*job as usize);
            let other = &mut self.groups[leader];
            *job = leader as u32;
            let waits = leader != group && self.waiting.contains(leader);
            if waits && std::mem::replace(&mut other.seen, self.searches) != self.searches {
                frontier.push((self.waiting.rank(leader), leader));
            }
            waits
        });
        self.groups[group].before = before;
    }

    fn append(&mut self, group: usize, into: usize) {
        let floor = self.waiting.rank(into);
        self.reached.retain(|&other| self.waiting.rank(other) > floor);
        self.reached.reverse();
        self.waiting.move_before(&self.reached, into);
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
