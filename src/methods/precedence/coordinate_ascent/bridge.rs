//! Moves through jobs of length zero.
//!
//! Weight cannot rest on such a job, so single arcs stall there. A bridge moves λ along a whole path
//! through them instead, forwards on any arc and backwards on one with λ > 0.

use std::collections::BTreeMap;

use super::{ArcEnds, CoordinateAscent, Move, Route};
use crate::methods::precedence::large::LARGE;
use crate::methods::precedence::order::Ratio;

/// Arcs with the direction in which a path takes each: +1 or −1.
type Path = Vec<(usize, i128)>;

impl CoordinateAscent {
    pub(super) fn apply_bridge(&mut self, job: usize) {
        let Some((step, path)) = self.bridge(job) else { return };
        for (arc, direction) in path {
            self.raise(arc, self.part.dag.arc(arc), direction * step.amount);
        }
    }

    /// The arcs whose multipliers the move through `job` changes.
    pub fn bridge_arcs(&self, job: usize) -> Vec<usize> {
        self.bridge(job).into_iter().flat_map(|bridge| bridge.1).map(|(arc, _)| arc).collect()
    }

    /// How many arcs the search for one end of a bridge may look at. Where many jobs of length zero
    /// hang together, each would otherwise search them all.
    fn most_looks(&self) -> usize {
        match self.part.len() > LARGE {
            true => (4 * self.ends.len() / self.bridges.len()).max(32),
            false => usize::MAX,
        }
    }

    /// The move between the lowest and the highest w′ that a path through `job` joins.
    pub(super) fn bridge(&self, job: usize) -> Option<(Move, Path)> {
        let (to, mut path) = self.extreme(job, false)?;
        let (from, onward) = self.extreme(job, true)?;
        path.extend(onward);
        // The two halves may share arcs, so add up what each arc gets.
        let mut net = BTreeMap::new();
        path.into_iter().for_each(|(arc, direction)| *net.entry(arc).or_insert(0) += direction);
        let lengths = [self.part.lengths[to], self.part.lengths[from]];
        let weights = &self.multipliers.weights;
        let wanted = match lengths {
            [0, 0] => weights[from].min(-weights[to]),
            _ => ArcEnds { before: to as u32, after: from as u32, lengths, implied: false }
                .change::<false>(weights, 0, self.precision)?,
        };
        let lowered = net.iter().filter(|&(_, &direction)| direction < 0);
        let amount = lowered
            .map(|(&arc, direction)| self.multipliers.arcs[arc] / -direction)
            .fold(wanted, i128::min);
        (amount > 0).then(|| {
            (Move { route: Route::Bridge(job), to, from, amount }, net.into_iter().collect())
        })
    }

    /// The job of highest w′ that `start` reaches through jobs of length zero, or, not `onward`, the
    /// one of lowest w′ that reaches `start`.
    fn extreme(&self, start: usize, onward: bool) -> Option<(usize, Path)> {
        let part = &*self.part;
        let multipliers = &self.multipliers;
        let mut reached = BTreeMap::from([(start, None)]);
        let mut stack = vec![start];
        let mut best = None::<(Ratio, usize)>;
        let mut looks = self.most_looks();
        while let Some(job) = stack.pop() {
            if part.lengths[job] > 0 || multipliers.weights[job] != 0 {
                let ratio = multipliers.relative_weight(part, job);
                if best.is_none_or(|(other, _)| if onward { ratio > other } else { ratio < other })
                {
                    best = Some((ratio, job));
                }
            }
            if part.lengths[job] > 0 {
                continue;
            }
            let sign = if onward { 1 } else { -1 };
            let outgoing = part.dag.outgoing(job).map(|(next, arc)| (next, arc, sign));
            let incoming = part.dag.incoming(job).map(|(next, arc)| (next, arc, -sign));
            for (next, arc, direction) in outgoing.chain(incoming).take(looks) {
                looks -= 1;
                let open =
                    if direction > 0 { !self.ends[arc].implied } else { multipliers.arcs[arc] > 0 };
                if open && !reached.contains_key(&next) {
                    reached.insert(next, Some((job, arc, direction)));
                    stack.push(next);
                }
            }
        }
        let end = best?.1;
        let steps = std::iter::successors(reached[&end], |(job, ..)| reached[job]);
        Some((end, steps.map(|(_, arc, direction)| (arc, direction)).collect()))
    }
}
