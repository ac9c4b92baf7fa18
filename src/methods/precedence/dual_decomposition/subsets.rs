//! An optimal sequence by dynamic programming over the initial sets, each of which is a label.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;

use crate::methods::precedence::order::Part;
use crate::numeric::{Cancel, Cancelled};

struct Label {
    cost: i128,
    clock: i64,
    /// The label before it, and the job that runs last.
    origin: (usize, usize),
}

/// The bytes that one label takes.
pub fn label_bytes(jobs: usize) -> u64 {
    (size_of::<Label>() + 2 * (size_of::<FixedBitSet>() + jobs / 8 + 32)) as u64
}

/// The sequence and the number of labels, or `None` if there are more than `budget`.
pub fn optimal_sequence(
    part: &Part,
    budget: usize,
    cancel: Cancel,
) -> Result<Option<(Vec<usize>, usize)>, Cancelled> {
    let mut labels = vec![Label { cost: 0, clock: 0, origin: (0, 0) }];
    let mut layer = vec![(FixedBitSet::with_capacity(part.len()), 0)];
    for _ in 0..part.len() {
        let mut next: HashMap<FixedBitSet, usize> = HashMap::new();
        for (set, label) in layer {
            cancel.check()?;
            for job in
                set.zeroes().filter(|&job| part.dag.predecessors(job).all(|before| set[before]))
            {
                let clock = labels[label].clock + part.lengths[job];
                let cost = labels[label].cost + i128::from(part.weights[job]) * i128::from(clock);
                let mut larger = set.clone();
                let reached = Label { cost, clock, origin: (label, job) };
                larger.insert(job);
                match *next.entry(larger).or_insert(labels.len()) {
                    new if new >= budget => return Ok(None),
                    new if new == labels.len() => labels.push(reached),
                    old if cost < labels[old].cost => labels[old] = reached,
                    _ => {}
                }
            }
        }
        layer = next.into_iter().collect();
        layer.sort_unstable_by_key(|&(_, label)| label);
    }
    let trail = std::iter::successors(labels.last(), |label| labels.get(label.origin.0));
    let mut sequence: Vec<_> = trail.take(part.len()).map(|label| label.origin.1).collect();
    sequence.reverse();
    Ok(Some((sequence, labels.len())))
}
