//! The search for a path through the network for each machine, which together run each job once.
//!
//! A label holds the beginnings of those paths, and is extended on the machine that is furthest
//! behind. Its bound adds each machine's cheapest way on, at the LP's prices. A job that is on no way
//! on must have been run or be postponed, and is then forgotten. Of two labels with the same times
//! and jobs, the dearer is dropped. So gaps in different stretches of time add up, where in a tree
//! their nodes would multiply.
//!
//! Only the best labels of each time are kept. That is a beam search, and a proof if none is lost.

mod course;
mod jobs;

use std::cmp::Reverse;

use foldhash::fast::FixedState;

use self::course::Course;
pub use self::course::Direction;
use self::jobs::{Jobs, MOST_JOBS};
use super::Relaxation;
use crate::model::Feature;
use crate::numeric::{Cancel, Cancelled};

type HashMap<K, V> = std::collections::HashMap<K, V, FixedState>;

const MOST_MACHINES: usize = 4;
pub const LABEL_BYTES: usize = size_of::<Label>();

#[derive(Clone, Copy)]
struct Label {
    /// Those that have run, and those that are past.
    jobs: Jobs,
    /// What they cost beyond their prices.
    cost: i64,
    bound: i64,
    /// Each machine's vertex, by progress. Those of machines that do not exist are at the end.
    vertices: [u32; MOST_MACHINES],
    /// The vertex that was added last, and the parent's place among the labels that were kept.
    newest: u32,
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
    course: &'a Course,
    /// Backwards, if the machines end together: the vertices that may be a machine's last, by their end.
    last_jobs: Option<&'a HashMap<usize, Vec<u32>>>,
    all: Jobs,
    /// The jobs' ranks, where they may decide ties.
    ranks: Vec<usize>,
    cutoff: i64,
    width: usize,
    /// By the machines' total progress: the labels that wait, and the bound from which they are lost.
    waiting: Vec<Vec<Label>>,
    limits: Vec<i64>,
    /// The newest vertex and the parent of each label that was kept.
    kept: Vec<(u32, u32)>,
    best: Option<Label>,
    lost: Option<i64>,
    work: usize,
}

impl Relaxation {
    /// Whether [`Relaxation::search_paths`] applies. It compares costs, so they must not be rounded.
    pub fn has_paths(&self) -> bool {
        let problem = &self.grid.problem;
        let is_linked = problem.machines > 1 && problem.instance.problem().has(Feature::Arcs);
        let is_small = problem.machines <= MOST_MACHINES && self.jobs() <= MOST_JOBS;
        let has_lengths = (0..self.jobs()).all(|job| self.grid.length(job) > 0);
        is_small && has_lengths && !is_linked && !self.grid.rounds_costs()
    }

    /// The network must be that of pairs.
    pub fn search_paths(
        &self,
        direction: Direction,
        width: usize,
        cutoff: i64,
        cancel: Cancel,
    ) -> Result<Outcome, Cancelled> {
        let course = Course::new(self, direction);
        let mut last_jobs: HashMap<_, Vec<_>> = HashMap::default();
        for &vertex in &course.stop(course.first).next {
            last_jobs
                .entry(self.network.graph.vertices[vertex as usize].end as usize)
                .or_default()
                .push(vertex);
        }
        let mut pass = Pass::new(self, &course, width, cutoff);
        match direction {
            Direction::Forwards if self.grid.problem.machines == 1 => {
                pass.ranks = super::pairs::ranks(&self.grid.problem)
            }
            Direction::Backwards if self.grid.problem.is_balanced => {
                pass.last_jobs = Some(&last_jobs)
            }
            _ => {}
        }
        for progress in 0..pass.waiting.len() {
            if !pass.waiting[progress].is_empty() {
                cancel.check()?;
                pass.select(progress);
                std::mem::take(&mut pass.waiting[progress])
                    .into_iter()
                    .for_each(|label| pass.extend(label));
            }
        }
        let ends = pass.best.map(|best| pass.ends(best.parent));
        let lost = pass.lost.filter(|&lost| lost <= pass.cutoff);
        Ok(Outcome { ends, lost, labels: pass.kept.len(), work: pass.work })
    }
}

impl<'a> Pass<'a> {
    fn new(lp: &'a Relaxation, course: &'a Course, width: usize, cutoff: i64) -> Pass<'a> {
        let machines = lp.grid.problem.machines;
        let mut waiting = vec![Vec::new(); MOST_MACHINES * (lp.grid.periods + 1) + 1];
        let vertices =
            std::array::from_fn(
                |machine| if machine < machines { course.first } else { course.last },
            );
        let bound = lp.value(&course.prices, course.stop(course.first).onward);
        waiting[0].push(Label {
            jobs: Jobs::default(),
            cost: 0,
            bound,
            vertices,
            newest: 0,
            parent: 0,
        });
        Pass {
            all: (0..lp.jobs()).fold(Jobs::default(), Jobs::with),
            ranks: Vec::new(),
            last_jobs: None,
            limits: vec![i64::MAX; waiting.len()],
            kept: Vec::new(),
            best: None,
            lost: None,
            work: 0,
            lp,
            course,
            cutoff,
            width,
            waiting,
        }
    }

    fn times(&self, label: &Label) -> [u32; MOST_MACHINES] {
        label.vertices.map(|vertex| self.course.stop(vertex).progress)
    }

    /// Leaves a time its best labels. Two that cost the same may differ in their arcs, so both stay.
    /// But forwards on one machine, the tie goes to the label that has ended sooner, and then by the
    /// ranks of `pairs`: both rules spare the optimal schedule that is first when read from its end.
    fn select(&mut self, progress: usize) {
        let mut labels = std::mem::take(&mut self.waiting[progress]);
        let rank = |label: &Label| self.ranks.get(self.course.stop(label.newest).job as usize);
        let key = |label: &Label| (label.cost, rank(label).map(Reverse));
        // For each state, the place of a best label.
        let mut best = HashMap::with_capacity_and_hasher(labels.len(), FixedState::default());
        let mut states = Vec::with_capacity(labels.len());
        let mut leaders: Vec<usize> = Vec::new();
        for (place, label) in labels.iter().enumerate() {
            let state = *best.entry((label.jobs, self.times(label))).or_insert(leaders.len());
            match leaders.get_mut(state) {
                Some(leader) if key(label) < key(&labels[*leader]) => *leader = place,
                Some(_) => {}
                None => leaders.push(place),
            }
            states.push(state);
        }
        let mut seen = HashMap::default();
        let is_kept = |place: usize| {
            let label = &labels[place];
            let leader = &labels[leaders[states[place]]];
            let is_tied = || key(label) == key(leader) && label.vertices != leader.vertices;
            let is_leader = leaders[states[place]] == place;
            label.bound <= self.cutoff
                && (is_leader
                    || is_tied() && seen.insert((states[place], label.vertices), ()).is_none())
        };
        let mut verdicts = Vec::from_iter((0..labels.len()).map(is_kept)).into_iter();
        labels.retain(|_| verdicts.next() == Some(true));
        if labels.len() > self.width {
            let first_lost =
                labels.select_nth_unstable_by_key(self.width, |label| label.bound).1.bound;
            self.limits[progress] = first_lost;
            self.lost = Some(self.lost.map_or(first_lost, |lost| lost.min(first_lost)));
            labels.truncate(self.width);
        }
        self.waiting[progress] = labels;
    }

    fn extend(&mut self, label: Label) {
        let parent = self.kept.len() as u32;
        self.kept.push((label.newest, label.parent));
        let from = label.vertices[0];
        let others = label.bound - self.course.stop(from).onward + self.course.stop(from).own;
        let rest: u32 = self.times(&label)[1..].iter().sum();
        for &newest in self.next_vertices(&label) {
            let bound = others + self.course.stop(newest).onward;
            let progress = (rest + self.course.stop(newest).progress) as usize;
            if bound > self.cutoff {
                break;
            }
            self.work += 1;
            if bound >= self.limits[progress]
                || from == self.course.first && !self.may_begin(&label, newest)
            {
                continue;
            }
            let Some(next) = self.follow(Label { newest, parent, bound, ..label }) else {
                continue;
            };
            if next.vertices[0] == self.course.last {
                self.cutoff = next.bound - 1;
                self.best = Some(next);
                continue;
            }
            self.waiting[progress].push(next);
            if self.waiting[progress].len() >= 3 * self.width {
                self.select(progress);
            }
        }
    }

    /// Runs the job of the label's newest vertex, and postpones the jobs that can then no longer run.
    fn follow(&self, mut label: Label) -> Option<Label> {
        let course = &self.course;
        let stop = course.stop(label.newest);
        if let Some(needs) = course.needs.get(stop.job as usize) {
            if label.jobs.has(stop.job as usize) || !label.jobs.holds(needs) {
                return None;
            }
            label.jobs = label.jobs.with(stop.job as usize);
            label.cost += stop.own;
        }
        label.vertices[0] = label.newest;
        label.vertices.sort_unstable_by_key(|&vertex| (course.stop(vertex).progress, vertex));
        let unmet = self.all.without(&label.jobs);
        let past = label
            .vertices
            .iter()
            .fold(unmet, |jobs, &vertex| jobs.without(&course.stop(vertex).ahead));
        for job in past.iter() {
            let beyond = self.lp.postponed[job]? - course.prices[job];
            label.cost += beyond;
            label.bound += beyond;
        }
        label.jobs.add(&past);
        (label.bound <= self.cutoff).then_some(label)
    }

    /// The start and the end of each of these vertices that is a job's.
    fn runs(&self, vertices: &[u32]) -> impl Iterator<Item = (usize, usize)> + Clone {
        let vertices =
            vertices.iter().map(|&vertex| self.lp.network.graph.vertices[vertex as usize]);
        let jobs = vertices.filter(|vertex| (vertex.job as usize) < self.lp.jobs());
        jobs.map(|vertex| {
            (vertex.end as usize - self.lp.grid.length(vertex.job as usize), vertex.end as usize)
        })
    }

    /// The vertices that may follow on the machine that is furthest behind. Without idle time, the
    /// machines' ends add up to the work, which fixes the last of them.
    fn next_vertices(&self, label: &Label) -> &'a [u32] {
        let is_last_to_begin =
            label.vertices[0] == self.course.first && label.vertices[1] != self.course.first;
        let Some(last_jobs) = self.last_jobs.filter(|_| is_last_to_begin) else {
            return &self.course.stop(label.vertices[0]).next;
        };
        let work: usize = (0..self.lp.jobs()).map(|job| self.lp.grid.length(job)).sum();
        let end = work.checked_sub(self.runs(&label.vertices).map(|run| run.1).sum());
        end.and_then(|end| last_jobs.get(&end)).map_or(&[], Vec::as_slice)
    }

    /// The machines are alike, so they begin in the order of their vertices. And without idle time, no
    /// last job starts after another machine has ended.
    fn may_begin(&self, label: &Label, vertex: u32) -> bool {
        let mut vertices = label.vertices;
        vertices[0] = vertex;
        let runs = self.runs(&vertices);
        let is_even = || runs.clone().map(|run| run.0).max() <= runs.clone().map(|run| run.1).min();
        vertex >= label.newest && (self.last_jobs.is_none() || is_even())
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
