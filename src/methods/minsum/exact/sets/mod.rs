//! Dynamic programming over sets of jobs, bounded by prices on time. It needs no horizon.
//!
//! A label is a partial schedule, and a step gives each label of a layer one more job. A label is
//! dropped if its bound (`rest`) reaches the best schedule, if `rules` prefer another job, or if its
//! set of jobs was reached no worse. None of these loses the last optimal schedule.
//!
//! A sweep keeps only the `width` labels of least bound in each layer. So it finds good schedules,
//! and the least bound that it sets aside is a lower bound; if it sets none aside, it is a proof.
//! Each sweep is wider than the last. Once memory allows no wider one, a last sweep comes back for
//! the labels that it has set aside, deepest first.
//!
//! Without idle time the schedule is built from its end, where the jobs are late and their order is
//! clearest. A label costs O(n), and their number is exponential at worst.
//!
//! Source: Held and Karp (1962); Abdul-Razaq, Potts and Van Wassenhove (1990) for bounds in it.

mod children;
pub mod layer;
mod prefix;
pub mod rest;
mod rules;

use std::sync::Arc;

use self::layer::{CROWDING, Counts, Extension, Label, Layer};
use self::rest::RestBound;
use self::rules::Rules;
use crate::methods::minsum::context::Context;
use crate::methods::minsum::problem::Problem;
use crate::methods::minsum::time_prices::suggestion::Evaluated;
use crate::model::JobId;
use crate::numeric::{Cancel, Cancelled};

const FIRST_WIDTH: usize = 4;
const WIDENING: usize = 4;

pub fn is_backward(problem: &Problem) -> bool {
    !problem.has_idle_time()
}

/// A layer on the way to the current one.
#[derive(Clone)]
struct Frame {
    links: Arc<[(u32, u32)]>,
    /// The layer while some of its labels wait, and the first of those.
    waiting: Option<(Arc<Layer>, usize)>,
}

/// What the last step did.
#[derive(Clone, Default)]
pub struct Extended {
    /// The jobs in each new label.
    pub depth: usize,
    pub kept: usize,
    pub counts: Counts,
    /// The best of the new labels: their bounds, and their jobs in the order in which they were added.
    pub best: Vec<(i128, Vec<JobId>)>,
    /// Whether it completed a better schedule.
    pub is_better: bool,
}

#[derive(Clone)]
pub struct Sets {
    rules: Arc<Rules>,
    /// The prices of this sweep, and the bound that is made of them.
    rest: Option<(Arc<Evaluated>, Arc<RestBound>)>,
    memory: u64,
    pub width: usize,
    /// Whether this sweep comes back for what it sets aside.
    pub is_last: bool,
    /// Empty between sweeps.
    frames: Vec<Frame>,
    /// Scaled, the least bound that this sweep has set aside for good.
    set_aside: i128,
    pub lower: i128,
    /// Over all sweeps: the labels that were kept, in all and by their number of jobs, and those that were not.
    pub labels: usize,
    pub by_depth: Vec<usize>,
    pub totals: Counts,
    pub last: Extended,
}

impl Sets {
    pub fn new(problem: &Problem, memory: u64) -> Sets {
        Sets {
            rules: Arc::new(Rules::new(problem)),
            rest: None,
            memory,
            width: 0,
            is_last: false,
            frames: Vec::new(),
            set_aside: i128::MAX,
            lower: 0,
            labels: 0,
            by_depth: vec![1],
            totals: Counts::default(),
            last: Extended::default(),
        }
    }

    pub fn is_between_sweeps(&self) -> bool {
        self.frames.is_empty()
    }

    pub fn bytes(&self) -> usize {
        let waiting = |frame: &Frame| frame.waiting.as_ref().map_or(0, |(layer, _)| layer.bytes());
        let frames = self.frames.iter().map(|frame| 8 * frame.links.len() + waiting(frame));
        frames.sum::<usize>() + self.rest.as_ref().map_or(0, |(_, rest)| rest.bytes())
    }

    pub fn is_out_of_memory(&self) -> bool {
        self.is_last && self.bytes() as u64 > self.memory
    }

    /// Begins a wider sweep, at the newest prices. Returns the work that it took.
    fn begin(
        &mut self,
        context: &Context,
        prices: &Arc<Evaluated>,
        cancel: Cancel,
    ) -> Result<usize, Cancelled> {
        let (problem, mut work) = (&*context.problem, 0);
        if self.rest.as_ref().is_none_or(|(old, _)| !Arc::ptr_eq(old, prices)) {
            let pricing = prices.prices.on(&context.instance).expect("they have been evaluated");
            let rest =
                RestBound::new(problem, (&prices.prices, &pricing), self.memory / 4, cancel)?;
            work = 120 * rest.entries();
            self.rest = Some((prices.clone(), Arc::new(rest)));
        }
        let jobs = problem.len();
        let label =
            size_of::<Label>() + jobs / 8 + if problem.is_regular() { 0 } else { 16 * jobs };
        let room = self.memory as usize / 4 * 3;
        // Both halves of a step have a list of labels that may have just doubled.
        let widest = room / (8 * jobs + (2 + 4 * CROWDING) * label);
        self.is_last = self.width >= widest;
        self.width = match self.is_last {
            true => (room / (jobs * jobs * label)).max(1),
            false => (WIDENING * self.width).max(FIRST_WIDTH).min(widest),
        };
        self.frames =
            vec![Frame { links: Arc::new([]), waiting: Some((Arc::new(Layer::first(jobs)), 0)) }];
        self.set_aside = i128::MAX;
        Ok(work)
    }

    /// The jobs of a label that follows the last frame, in the order in which they were added.
    fn jobs_of(&self, label: &Label) -> Vec<JobId> {
        let (mut place, mut jobs) = (label.link.0, vec![label.link.1 as JobId]);
        for frame in self.frames[1..].iter().rev() {
            let (parent, job) = frame.links[place as usize];
            jobs.push(job as JobId);
            place = parent;
        }
        jobs.reverse();
        jobs
    }

    /// Extends the deepest labels that wait. Returns about how many nanoseconds it took, by counting.
    pub fn step(
        &mut self,
        context: &mut Context,
        prices: &Arc<Evaluated>,
        cancel: Cancel,
    ) -> Result<u64, Cancelled> {
        let mut next = self.clone();
        let work = if next.is_between_sweeps() { next.begin(context, prices, cancel)? } else { 0 };
        next.extend(context, cancel)?;
        *self = next;
        Ok((work + self.last.counts.work + 60 * context.problem.len()) as u64)
    }

    fn extend(&mut self, context: &mut Context, cancel: Cancel) -> Result<(), Cancelled> {
        const SHOWN: usize = 4;
        let (Some((_, rest)), Some(frame)) = (self.rest.clone(), self.frames.last_mut()) else {
            return Ok(());
        };
        let Some((layer, first)) = frame.waiting.take() else { return Ok(()) };
        let parents = first..layer.labels.len().min(first + self.width);
        frame.waiting = (parents.end < layer.labels.len()).then(|| (layer.clone(), parents.end));
        let too_dear = |context: &Context| (context.upper() - 1) * rest.scale + 1;
        let extension = Extension {
            problem: &context.problem,
            rules: &self.rules,
            rest: &rest,
            too_dear: too_dear(context),
            width: if self.is_last { usize::MAX } else { self.width },
        };
        let (layer, set_aside, counts) = layer.next(parents, &extension, cancel)?;
        self.set_aside = self.set_aside.min(set_aside);
        self.labels += layer.labels.len();
        let depth = self.frames.len();
        self.by_depth.resize(self.by_depth.len().max(depth + 1), 0);
        self.by_depth[depth] += layer.labels.len();
        self.totals.add(counts);
        let best = layer
            .labels
            .iter()
            .take(SHOWN)
            .map(|label| (rest.whole(label.bound), self.jobs_of(label)));
        self.last = Extended {
            depth,
            kept: layer.labels.len(),
            counts,
            best: best.collect(),
            is_better: false,
        };
        if depth < context.problem.len() {
            let links = layer.labels.iter().map(|label| label.link).collect();
            self.frames.push(Frame { links, waiting: Some((Arc::new(layer), 0)) });
        } else if let Some(label) = layer.labels.iter().min_by_key(|label| label.prefix.least) {
            let mut sequence = self.jobs_of(label);
            if is_backward(&context.problem) {
                sequence.reverse();
            }
            self.last.is_better = context.offer(sequence);
        }
        let least = |frame: &Frame| {
            let (layer, first) = frame.waiting.as_ref()?;
            Some(layer.labels.get(*first)?.bound).filter(|&bound| bound < too_dear(context))
        };
        while self.frames.pop_if(|frame| least(frame).is_none()).is_some() {}
        let least = self.frames.iter().filter_map(least).fold(self.set_aside, i128::min);
        self.lower = self.lower.max(rest.whole(least).min(context.upper()));
        Ok(())
    }
}
