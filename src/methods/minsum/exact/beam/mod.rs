//! Beam search for schedules, guided by the prices. It proves nothing.
//!
//! Partial schedules grow from the start. Of those that end at the same tick, a few with different
//! sets of jobs go on: those whose cost, with the cheapest way to the end and the detour costs of
//! the jobs that are left (`guide`), is least.

pub mod guide;

use self::guide::{DetourCosts, Guide, Move};
use super::timeline::dominance::allows_pair;
use super::timeline::{LARGEST, Priced, Symbol, Timeline};
use crate::model::JobId;
use crate::numeric::{Cancel, Cancelled};

/// For each label that goes on, so many have their detour costs added up.
const SHORTLIST: usize = 3;
/// Detours hinder each other, so detour costs count this many times in the ranking.
const DETOUR_WEIGHT: i64 = 2;
const WORD: usize = usize::BITS as usize;

/// A partial schedule.
#[derive(Clone, Copy)]
struct Label {
    /// Its own cost, that at the prices, and that with the cheapest way to the end.
    cost: i64,
    priced: i64,
    estimate: i64,
    /// Of its set of jobs.
    hash: u64,
    /// The place in the trail of the schedule without its last symbol.
    parent: usize,
    node: u32,
    symbol: Symbol,
}

/// The labels that wait at a tick, and the estimate above which no more are wanted.
#[derive(Clone)]
struct Queue {
    labels: Vec<Label>,
    most: i64,
}

impl Queue {
    fn thin(&mut self, keep: usize) {
        self.labels
            .sort_unstable_by_key(|label| (label.hash, label.cost, label.parent, label.node));
        self.labels.dedup_by_key(|label| label.hash);
        if self.labels.len() > keep {
            self.labels.sort_unstable_by_key(|label| (label.estimate, label.hash));
            self.most = self.labels[keep].estimate;
            self.labels.truncate(keep);
        }
    }

    /// The labels that go on.
    fn select(mut self, detours: &[i64], limit: i64, trail: &Trail, width: usize) -> Vec<Label> {
        self.thin(SHORTLIST * width);
        let costly =
            |chunk: &[i64]| chunk.iter().rfold(0, |bits, &d| bits << 1 | usize::from(d > 0));
        let (costly, mut labels) = (Vec::from_iter(detours.chunks(WORD).map(costly)), self.labels);
        labels.retain_mut(|label| {
            let mut detour = 0i64;
            for (word, (costly, done)) in costly.iter().zip(trail.set(label.parent)).enumerate() {
                let mut left = costly & !done;
                while left != 0 {
                    let job = word * WORD + left.trailing_zeros() as usize;
                    let own = if job == usize::from(label.symbol) { 0 } else { detours[job] };
                    (detour, left) = (LARGEST.min(detour + own), left & (left - 1));
                }
            }
            let is_hopeful = label.estimate + detour <= limit;
            label.estimate += DETOUR_WEIGHT * detour;
            is_hopeful
        });
        labels.sort_unstable_by_key(|label| (label.estimate, label.hash));
        labels.truncate(width);
        labels
    }
}

/// The labels that have gone on: each one's parent and last symbol, and its set of jobs.
struct Trail {
    links: Vec<(usize, Symbol)>,
    sets: Vec<usize>,
    words: usize,
}

impl Trail {
    fn set(&self, place: usize) -> &[usize] {
        &self.sets[place * self.words..][..self.words]
    }

    fn holds(&self, place: usize, symbol: Symbol) -> bool {
        let symbol = usize::from(symbol);
        self.sets[place * self.words + symbol / WORD] >> (symbol % WORD) & 1 == 1
    }

    fn push(&mut self, label: &Label, line: &Timeline) -> usize {
        let (place, symbol) = (self.links.len(), usize::from(label.symbol));
        self.links.push((label.parent, label.symbol));
        self.sets.extend_from_within(label.parent * self.words..(label.parent + 1) * self.words);
        self.sets[place * self.words + symbol / WORD] |=
            usize::from(symbol < line.len()) << (symbol % WORD);
        place
    }

    fn sequence(&self, place: usize, line: &Timeline) -> Vec<JobId> {
        let places = std::iter::successors(Some(place), |&at| (at > 0).then(|| self.links[at].0));
        let symbols = places.map(|at| self.links[at].1).filter(|&symbol| symbol < line.idle());
        let mut sequence: Vec<_> = symbols.map(|symbol| line.job(symbol)).collect();
        sequence.reverse();
        sequence
    }
}

fn hash(symbol: Symbol) -> u64 {
    let spread = (u64::from(symbol) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread ^ spread >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

/// The memory of a search for each unit of its width.
pub fn bytes_per_width(line: &Timeline) -> u64 {
    let (trail, queues) = (2 * (24 + line.len() / 8), 4 * SHORTLIST * size_of::<Label>());
    (line.ticks as u64 + 1) * trail as u64 + (line.longest as u64 + 1) * queues as u64
}

/// The best sequence within the limit that it finds with `width` partial schedules for each tick.
pub fn beam(
    (mut guide, detours): (impl Guide, DetourCosts),
    priced: &Priced,
    width: usize,
    cancel: Cancel,
) -> Result<Option<Vec<JobId>>, Cancelled> {
    let line = priced.line;
    let (words, idle) = (line.len() / WORD + 1, line.idle());
    let mut trail = Trail { links: vec![(0, idle)], sets: vec![0; words], words };
    let (empty, ring) = (Queue { labels: Vec::new(), most: priced.limit }, line.longest + 1);
    let (mut queues, mut best) = (vec![empty.clone(); ring], None);
    let estimate = -LARGEST;
    let root = Label { cost: 0, priced: 0, estimate, hash: 0, parent: 0, node: 0, symbol: idle };
    queues[0].labels.push(root);
    for tick in 0..=line.ticks {
        let queue = std::mem::replace(&mut queues[tick % ring], empty.clone());
        if queue.labels.is_empty() {
            continue;
        }
        for label in queue.select(detours.at(tick), priced.limit, &trail, width) {
            let parent = trail.push(&label, line);
            cancel.check_at(parent)?;
            if trail.set(parent).iter().map(|word| word.count_ones() as usize).sum::<usize>()
                == line.len()
            {
                best = best.into_iter().chain([(label.cost, parent)]).min();
                continue;
            }
            let hopeful = |next: &&Move| label.priced + next.rest <= priced.limit;
            for &Move { symbol, node, rest } in guide.moves(tick, label.node).iter().filter(hopeful)
            {
                let (piece, estimate) = (line.piece(symbol), label.priced + rest);
                let (end, place) = (tick + piece.length, tick % ring + piece.length);
                let queue = &mut queues[if place < ring { place } else { place - ring }];
                if estimate > queue.most
                    || trail.holds(parent, symbol)
                    || !line.is_ready(symbol, trail.set(parent))
                    || tick > 0 && !allows_pair(line, label.symbol, symbol, tick)
                {
                    continue;
                }
                let cost = label.cost + line.cost(piece, end);
                let priced = label.priced + priced.cost(symbol, end);
                let hash = label.hash.wrapping_add(if symbol == idle { 0 } else { hash(symbol) });
                queue.labels.push(Label { cost, priced, estimate, hash, parent, node, symbol });
                if queue.labels.len() >= 2 * SHORTLIST * width {
                    queue.thin(SHORTLIST * width);
                }
            }
        }
    }
    Ok(best.map(|(_, place)| trail.sequence(place, line)))
}
