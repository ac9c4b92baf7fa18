//! On one machine: the paths through the network that run each job once, time by time.
//!
//! A label is the start of such a path. Its bound adds the cheapest way on from its vertex, at the
//! LP's prices. A job that is on no way on from there must have been run or be postponed, and is then
//! forgotten. Of two labels with the same time and the same jobs, one is dropped.
//!
//! Only the best labels of each time are kept. That is a beam search, and a proof if none is lost.

use std::cmp::Reverse;
use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::Relaxation;
use super::network::{DEAD, Distances};
use crate::model::JobId;
use crate::numeric::{Cancel, Cancelled};

pub const MOST_JOBS: usize = 256;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Jobs([u64; MOST_JOBS / 64]);

impl Jobs {
    fn has(&self, job: JobId) -> bool {
        self.0[job / 64] >> (job % 64) & 1 == 1
    }

    fn with(mut self, job: JobId) -> Jobs {
        self.0[job / 64] |= 1 << (job % 64);
        self
    }

    fn add(&mut self, other: &Jobs) {
        self.0.iter_mut().zip(other.0).for_each(|(own, other)| *own |= other);
    }

    fn without(&self, other: &Jobs) -> Jobs {
        Jobs(std::array::from_fn(|word| self.0[word] & !other.0[word]))
    }

    fn iter(mut self) -> impl Iterator<Item = JobId> {
        std::iter::from_fn(move || {
            let word = self.0.iter().position(|&bits| bits != 0)?;
            let bit = self.0[word].trailing_zeros() as usize;
            self.0[word] &= self.0[word] - 1;
            Some(64 * word + bit)
        })
    }

    fn holds(&self, other: &Jobs) -> bool {
        self.0.iter().zip(other.0).all(|(own, other)| other & !own == 0)
    }
}

#[derive(Clone, Copy)]
struct Label {
    /// Those that have run, and those that are past.
    jobs: Jobs,
    /// What they cost beyond their prices.
    cost: i64,
    bound: i64,
    vertex: u32,
    /// Its parent's place among the labels that were kept.
    parent: u32,
}

/// What a pass has found.
pub struct Outcome {
    /// The ends of the best schedule within the cutoff. A job without one is postponed.
    pub ends: Option<Vec<Option<i64>>>,
    /// The least bound of a label that was lost, if one was.
    pub lost: Option<i64>,
    pub labels: usize,
    /// How many labels were extended along an arc.
    pub work: usize,
}

struct Pass<'a> {
    lp: &'a Relaxation,
    prices: Vec<i64>,
    distances: Distances,
    /// A label's bound is this, its cost and the way on.
    base: i64,
    cutoff: i64,
    width: usize,
    /// By vertex, the heads of its arcs, by the cost of the way on from them.
    heads: Vec<Vec<u32>>,
    /// By vertex, the jobs that are on no way on from it.
    past: Vec<Jobs>,
    predecessors: Vec<Jobs>,
    ranks: Vec<usize>,
    /// By period, the labels that wait, and the bound from which they are known to be lost.
    waiting: Vec<Vec<Label>>,
    limits: Vec<i64>,
    /// The vertex and the parent of each label that was kept.
    kept: Vec<(u32, u32)>,
    best: Option<Label>,
    lost: Option<i64>,
    work: usize,
}

impl Relaxation {
    /// Whether [`Relaxation::search_paths`] applies. It compares costs, so they must not be rounded.
    pub fn has_one_path(&self) -> bool {
        let has_length = |job| self.grid.length(job) > 0;
        let is_plain = self.grid.problem.machines == 1 && !self.grid.rounds_costs();
        is_plain && self.jobs() <= MOST_JOBS && (0..self.jobs()).all(has_length)
    }

    /// The network must be that of pairs.
    pub fn search_paths(
        &self,
        width: usize,
        cutoff: i64,
        cancel: Cancel,
    ) -> Result<Outcome, Cancelled> {
        let mut pass = Pass::new(self, width, cutoff);
        pass.waiting[0].push(Label {
            jobs: Jobs::default(),
            cost: 0,
            bound: 0,
            vertex: 0,
            parent: 0,
        });
        for period in 0..pass.waiting.len() {
            cancel.check()?;
            pass.select(period);
            std::mem::take(&mut pass.waiting[period])
                .into_iter()
                .for_each(|label| pass.extend(label));
        }
        let ends = pass.best.map(|best| pass.ends(best.parent));
        let lost = pass.lost.filter(|&lost| lost <= pass.cutoff);
        Ok(Outcome { ends, lost, labels: pass.kept.len(), work: pass.work })
    }
}

impl<'a> Pass<'a> {
    fn new(lp: &'a Relaxation, width: usize, cutoff: i64) -> Pass<'a> {
        let prices = lp.rounded(lp.bundle.centre());
        let distances = lp.network.both_ways(&prices);
        let graph = &lp.network.graph;
        let mut heads = vec![Vec::new(); graph.vertices.len()];
        for head in 0..heads.len() {
            graph.tails(head).iter().for_each(|&tail| heads[tail as usize].push(head as u32));
        }
        heads.iter_mut().for_each(|own| own.sort_by_key(|&head| distances.from[head as usize]));
        let mut ahead = vec![Jobs::default(); heads.len()];
        for head in (0..heads.len())
            .rev()
            .filter(|&head| distances.to[head] < DEAD && distances.from[head] < DEAD)
        {
            let job = graph.vertices[head].job as usize;
            let jobs = if job < lp.jobs() { ahead[head].with(job) } else { ahead[head] };
            graph.tails(head).iter().for_each(|&tail| ahead[tail as usize].add(&jobs));
        }
        let all = (0..lp.jobs()).fold(Jobs::default(), Jobs::with);
        let past = ahead.iter().map(|ahead| all.without(ahead)).collect();
        let dag = lp.grid.problem.instance.precedence();
        let predecessors =
            (0..lp.jobs()).map(|job| dag.predecessors(job).fold(Jobs::default(), Jobs::with));
        let periods = lp.grid.periods + 1;
        Pass {
            base: prices.iter().sum(),
            predecessors: predecessors.collect(),
            waiting: vec![Vec::new(); periods],
            limits: vec![i64::MAX; periods],
            ranks: super::pairs::ranks(&lp.grid.problem),
            kept: Vec::new(),
            best: None,
            lost: None,
            work: 0,
            lp,
            prices,
            distances,
            cutoff,
            width,
            heads,
            past,
        }
    }

    fn lose(&mut self, bound: i64) {
        self.lost = Some(self.lost.map_or(bound, |lost| lost.min(bound)));
    }

    /// Leaves a period its best labels. A tie in cost goes to the label that has ended sooner, and
    /// then by the ranks that `pairs` uses, so both rules spare the same optimal schedule.
    fn select(&mut self, period: usize) {
        let mut labels = std::mem::take(&mut self.waiting[period]);
        let vertices = &self.lp.network.graph.vertices;
        let rank = |label: &Label| self.ranks.get(vertices[label.vertex as usize].job as usize);
        let key = |label: &Label| (label.cost, rank(label).map(Reverse));
        let mut places = HashMap::with_capacity_and_hasher(labels.len(), FixedState::default());
        let mut distinct = 0;
        for index in 0..labels.len() {
            let label = labels[index];
            let place = *places.entry(label.jobs).or_insert(distinct);
            if place == distinct || key(&label) < key(&labels[place]) {
                labels[place] = label;
            }
            distinct += usize::from(place == distinct);
        }
        labels.truncate(distinct);
        labels.retain(|label| label.bound <= self.cutoff);
        if labels.len() > self.width {
            labels.select_nth_unstable_by_key(self.width, |label| (label.bound, label.jobs.0));
        }
        if let Some(first_lost) = labels.get(self.width) {
            self.limits[period] = first_lost.bound;
            self.lose(first_lost.bound);
            labels.truncate(self.width);
        }
        self.waiting[period] = labels;
    }

    fn extend(&mut self, label: Label) {
        let vertices = &self.lp.network.graph.vertices;
        let parent = self.kept.len() as u32;
        self.kept.push((label.vertex, label.parent));
        for place in 0..self.heads[label.vertex as usize].len() {
            let head = self.heads[label.vertex as usize][place];
            let bound = self.base + label.cost + self.distances.from[head as usize];
            if bound > self.cutoff {
                break;
            }
            self.work += 1;
            let period = vertices[head as usize].end as usize;
            let Some(next) = self.follow(Label { vertex: head, parent, bound, ..label }) else {
                continue;
            };
            if head as usize == vertices.len() - 1 {
                self.cutoff = next.bound - 1;
                self.best = Some(next);
            } else if next.bound < self.limits[period] {
                self.waiting[period].push(next);
                if self.waiting[period].len() >= 4 * self.width {
                    self.select(period);
                }
            }
        }
    }

    /// Runs the job of the label's new vertex, and postpones the jobs that can then no longer start.
    fn follow(&self, mut label: Label) -> Option<Label> {
        let network = &self.lp.network;
        let vertex = network.graph.vertices[label.vertex as usize];
        let job = vertex.job as usize;
        if let Some(predecessors) = self.predecessors.get(job) {
            if label.jobs.has(job) || !label.jobs.holds(predecessors) {
                return None;
            }
            label.jobs = label.jobs.with(job);
            label.cost += network.costs[label.vertex as usize] - self.prices[job];
        }
        let past = &self.past[label.vertex as usize];
        for job in past.without(&label.jobs).iter() {
            let beyond = self.lp.postponed[job]? - self.prices[job];
            label.cost += beyond;
            label.bound += beyond;
        }
        label.jobs.add(past);
        (label.bound <= self.cutoff).then_some(label)
    }

    fn ends(&self, mut place: u32) -> Vec<Option<i64>> {
        let mut ends = vec![None; self.lp.jobs()];
        while place > 0 {
            let (vertex, parent) = self.kept[place as usize];
            let vertex = self.lp.network.graph.vertices[vertex as usize];
            if let Some(end) = ends.get_mut(vertex.job as usize) {
                *end = Some(i64::from(vertex.end) * self.lp.grid.period);
            }
            place = parent;
        }
        ends
    }
}
