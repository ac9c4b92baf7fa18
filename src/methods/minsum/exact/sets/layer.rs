//! The partial schedules with the same number of jobs, and the way from them to those with one more.

use std::ops::Range;

use super::children::Children;
use super::prefix::Prefix;
use super::rest::{RestBound, RowSums};
use super::rules::Rules;
use crate::methods::minsum::problem::Problem;
use crate::model::JobId;
use crate::numeric::{Cancel, Cancelled, Cores};

/// New labels are thinned when there are this many for each that may stay.
pub const CROWDING: usize = 2;

/// A partial schedule.
#[derive(Clone, Default)]
pub struct Label {
    pub prefix: Prefix,
    /// Scaled, a bound on the schedules that begin with it.
    pub bound: i128,
    /// Of its set of jobs.
    pub(super) hash: u64,
    /// Its place in the layer before, and its last job.
    pub link: (u32, u32),
}

pub struct Layer {
    /// By rising bound.
    pub labels: Vec<Label>,
    /// For each label, a bit for each job that it holds.
    sets: Vec<u64>,
    words: usize,
}

/// What became of the ways to add a job.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub too_dear: usize,
    pub dominated: usize,
    pub set_aside: usize,
    /// About how many nanoseconds it took, by counting.
    pub work: usize,
}

impl Counts {
    pub fn add(&mut self, other: Counts) {
        self.too_dear += other.too_dear;
        self.dominated += other.dominated;
        self.set_aside += other.set_aside;
        self.work += other.work;
    }
}

pub struct Extension<'a> {
    pub problem: &'a Problem,
    pub rules: &'a Rules,
    pub rest: &'a RestBound,
    /// Scaled, the bound from which a label cannot beat the best schedule.
    pub too_dear: i128,
    /// The most labels that stay.
    pub width: usize,
}

fn hash(job: JobId) -> u64 {
    let spread = (job as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread ^ spread >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

impl Layer {
    /// The empty schedule.
    pub fn first(jobs: usize) -> Layer {
        let words = jobs.div_ceil(64);
        Layer { labels: vec![Label::default()], sets: vec![0; words], words }
    }

    pub fn bytes(&self) -> usize {
        let bends = self.labels.first().map_or(0, |label| 32 * label.prefix.bends().len());
        self.labels.len() * (size_of::<Label>() + bends) + 8 * self.sets.len()
    }

    fn set(&self, place: usize) -> &[u64] {
        &self.sets[place * self.words..][..self.words]
    }

    /// The set of a label of the next layer.
    pub(super) fn set_of_child(&self, child: &Label) -> impl Iterator<Item = u64> {
        let (parent, job) = (child.link.0 as usize, child.link.1 as usize);
        let words = self.set(parent).iter().enumerate();
        words.map(move |(word, bits)| bits | u64::from(word == job / 64) << (job % 64))
    }

    fn children(
        &self,
        parents: impl Iterator<Item = usize>,
        extension: &Extension,
        cancel: Cancel,
    ) -> Result<Children, Cancelled> {
        let &Extension { problem, rules, rest, too_dear, width } = extension;
        let mut children = Children::new(too_dear);
        let (mut candidates, mut sums) = (Vec::new(), RowSums::default());
        for (visited, place) in parents.enumerate() {
            if visited % 16 == 0 {
                cancel.check()?;
            }
            let (parent, set) = (&self.labels[place], self.set(place));
            rules.candidates(problem, &parent.prefix, set, &mut candidates);
            rest.begin(&mut sums, set, parent.prefix.earliest);
            children.counts.work += 2 * problem.len() + 20 * candidates.len();
            for &job in &candidates {
                let prefix = rules.extended(problem, &parent.prefix, job);
                let bound = rest.bound(&prefix, job, &mut sums, children.cutoff);
                if bound >= too_dear {
                    children.counts.too_dear += 1;
                } else if bound >= children.cutoff {
                    children.counts.set_aside += 1;
                } else if rules.is_dominated(problem, &parent.prefix, job, &candidates) {
                    children.counts.dominated += 1;
                } else {
                    let (hash, link) =
                        (parent.hash.wrapping_add(hash(job)), (place as u32, job as u32));
                    children.add(self, Label { prefix, bound, hash, link });
                }
            }
            if children.labels.len() > width.saturating_mul(CROWDING) {
                children.thin(width);
            }
        }
        children.counts.work += sums.added;
        Ok(children)
    }

    /// The layer that follows some of the labels, and the least bound of those that it has no room
    /// for, which is `too_dear` if there are none.
    pub fn next(
        &self,
        parents: Range<usize>,
        extension: &Extension,
        cancel: Cancel,
    ) -> Result<(Layer, i128, Counts), Cancelled> {
        let cores = Cores::all_if(parents.len() * extension.problem.len() > 10_000);
        let half =
            |first: usize| self.children(parents.clone().skip(first).step_by(2), extension, cancel);
        let (all, other) = cores.join(|| half(0), || half(1));
        let (mut all, other) = (all?, other?);
        all.absorb(self, other);
        all.thin(extension.width);
        cancel.check()?;
        all.labels.sort_unstable_by_key(|label| (label.bound, label.link));
        all.labels.shrink_to_fit();
        let sets = all.labels.iter().flat_map(|label| self.set_of_child(label)).collect();
        Ok((Layer { labels: all.labels, sets, words: self.words }, all.cutoff, all.counts))
    }
}
