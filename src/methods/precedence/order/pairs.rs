//! The pairs of unrelated jobs of a part whose jobs are numbered in a feasible order.
//!
//! Pair `v` of jobs i < j is a 0/1 variable: 1 means that j runs first. For an arc k → i, "i before
//! j" implies "k before j", and "j before k" implies "j before i". These are the constraints of
//! Chudak and Hochbaum (1999), and the arcs of the transitive reduction suffice.

use multiversion::multiversion;

use super::part::Part;
use super::reach::Reach;
use crate::model::Dag;
use crate::numeric::closure::Closure;
use crate::numeric::cover::Literal;
use crate::numeric::{Cancel, Cancelled, Network};

/// 64 columns of a row: which are unrelated to its job, and the number of the first such pair.
#[derive(Clone, Copy, Debug)]
struct Word {
    unrelated: u64,
    first: u32,
}

#[derive(Clone, Debug)]
pub struct Pairs {
    /// Row i holds the words from that of column i to the last that has a pair.
    rows: Vec<Vec<Word>>,
    count: usize,
    /// The network has no more arcs than this.
    most_arcs: usize,
    /// The transitive reduction.
    pub reduction: Dag,
}

impl Pairs {
    /// The most bytes that building it takes.
    pub fn index_bytes(jobs: usize) -> u64 {
        2 * Reach::bytes(jobs)
    }

    pub fn new(dag: &Dag, cancel: Cancel) -> Result<Pairs, Cancelled> {
        let reach = Reach::new(dag, cancel)?;
        let jobs = dag.job_count();
        let mut count = 0;
        let mut rows = Vec::with_capacity(jobs);
        let mut partners = vec![0; jobs];
        for (job, later) in reach.later.iter().enumerate() {
            cancel.check_at(job * 33)?;
            let mut unrelated = later.clone();
            unrelated.toggle_range(job + 1..);
            let mut row: Vec<Word> = Vec::new();
            for other in unrelated.ones() {
                row.resize(other / 64 - job / 64 + 1, Word { unrelated: 0, first: count as u32 });
                row[other / 64 - job / 64].unrelated |= 1 << (other % 64);
                count += 1;
                partners[job] += 1;
                partners[other] += 1;
            }
            row.shrink_to_fit();
            rows.push(row);
        }
        let direct = dag.arcs().zip(&reach.implied).filter(|(_, implied)| !**implied);
        let reduction = Dag::acyclic(jobs, direct.map(|(arc, _)| arc));
        let most_arcs = reduction.arcs().map(|(a, b)| partners[a] + partners[b]).sum();
        Ok(Pairs { rows, count, most_arcs, reduction })
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The literal "`a` runs before `b`", if the two are unrelated.
    #[inline]
    pub fn literal(&self, a: usize, b: usize) -> Option<Literal> {
        let (literal, unrelated) = self.look_up(a, b);
        unrelated.then_some(literal)
    }

    /// That literal or else any number, and whether the two are unrelated.
    #[inline(always)]
    fn look_up(&self, a: usize, b: usize) -> (Literal, bool) {
        let row = a.min(b);
        let column = a.max(b);
        let word =
            self.rows[row].get(column / 64 - row / 64).unwrap_or(&Word { unrelated: 0, first: 0 });
        let bit = 1 << (column % 64);
        let pair = word.first + (word.unrelated & (bit - 1)).count_ones();
        (2 * pair + u32::from(a < b), word.unrelated & bit != 0)
    }

    /// The later jobs that are unrelated to `job`, in the order of their pairs.
    pub fn partners(&self, job: usize) -> impl Iterator<Item = usize> {
        self.rows[job].iter().zip(job / 64..).flat_map(|(word, place)| {
            let rests = std::iter::successors(Some(word.unrelated), |rest| {
                Some(rest & rest.wrapping_sub(1))
            });
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| 64 * place + rest.trailing_zeros() as usize)
        })
    }

    /// All pairs, in order.
    pub fn all(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows.len()).flat_map(|i| self.partners(i).map(move |j| (i, j)))
    }

    /// The most bytes that the network and a closure on it take, or `None` past what it can number.
    pub fn network_bytes(&self) -> Option<u64> {
        (self.count < 1 << 29 && self.most_arcs < u32::MAX as usize).then(|| {
            (self.count * (2 * Closure::<i128>::NODE_BYTES + 72) + 4 * self.most_arcs) as u64
        })
    }

    /// The implications between the literals.
    pub fn network(&self, cancel: Cancel) -> Result<Network, Cancelled> {
        network(self, cancel)
    }

    /// A feasible sequence from values that satisfy the implications, by quicksort.
    ///
    /// The values may contain cycles. If they are optimal, the sequence has their cost all the same
    /// (Ambühl and Mastrolilli, 2009), provided that no pivot is without both length and weight.
    pub fn sequence(&self, part: &Part, value: impl Fn(usize) -> bool) -> Vec<usize> {
        let before =
            |a, b| self.literal(a, b).map_or(a < b, |l| value(l as usize / 2) == (l % 2 == 0));
        let mut sequence = Vec::new();
        let mut sets = vec![Vec::from_iter(0..part.len())];
        while let Some(set) = sets.pop() {
            let (low, high) = set.split_at(set.len() / 2);
            match high.iter().chain(low).find(|&&job| !part.is_void(job)) {
                Some(&pivot) if set.len() > 1 => {
                    let (front, back) = set
                        .iter()
                        .filter(|&&job| job != pivot)
                        .partition(|&&job| before(job, pivot));
                    sets.extend([back, vec![pivot], front]);
                }
                _ => sequence.extend(set),
            }
        }
        sequence
    }
}

/// Apart from [`Pairs`], so that it can be compiled for processors that count bits.
#[multiversion(targets("x86_64+popcnt+bmi1+bmi2"))]
fn network(pairs: &Pairs, cancel: Cancel) -> Result<Network, Cancelled> {
    let mut network = Network::with_capacity(2 * pairs.count, pairs.most_arcs);
    let dag = &pairs.reduction;
    let mut heads = vec![0; pairs.rows.len() + 1];
    for i in 0..pairs.rows.len() {
        cancel.check()?;
        for j in pairs.partners(i) {
            for (first, second) in [(j, i), (i, j)] {
                // Every candidate is written and only some are counted: a branch would be a guess.
                let mut count = 0;
                let mut offer = |(literal, unrelated): (Literal, bool)| {
                    heads[count] = literal;
                    count += usize::from(unrelated);
                };
                for k in dag.predecessors(first) {
                    offer(pairs.look_up(k, second));
                }
                for k in dag.successors(second) {
                    offer(pairs.look_up(first, k));
                }
                network.push(heads[..count].iter().copied());
            }
        }
    }
    Ok(network)
}
