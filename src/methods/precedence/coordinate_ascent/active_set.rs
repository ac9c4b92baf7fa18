//! The arcs that a sweep has to look at.
//!
//! Blocks converge at very different speeds, so for most of the ascent most arcs are at rest. An arc
//! without a move has none until the weight at one of its ends changes, and is skipped until then.

use crate::model::Dag;

#[derive(Clone)]
pub struct ActiveSet {
    /// A bit for each arc. An arc without it has no move.
    arcs: Vec<u64>,
    /// The jobs whose arcs are all known to be on the list.
    stirred: Vec<bool>,
}

impl ActiveSet {
    pub fn everything(dag: &Dag) -> ActiveSet {
        let count = dag.arc_count();
        let mut arcs = vec![u64::MAX; count / 64];
        arcs.push((1 << (count % 64)) - 1);
        ActiveSet { arcs, stirred: vec![true; dag.job_count()] }
    }

    /// The first result of `look` among the listed arcs from `start` on.
    #[inline(always)]
    pub fn find<T>(&self, start: usize, look: impl Fn(usize) -> Option<T>) -> Option<T> {
        let mut place = start / 64;
        let mut word = self.arcs.get(place)? & (u64::MAX << (start % 64));
        loop {
            while word == 0 {
                place += 1;
                word = *self.arcs.get(place)?;
            }
            if let Some(found) = look(64 * place + word.trailing_zeros() as usize) {
                return Some(found);
            }
            word &= word - 1;
        }
    }

    /// A bit for each listed arc from `start` to the next multiple of 64; `None` past the last arc.
    #[inline(always)]
    pub fn word(&self, start: usize) -> Option<u64> {
        Some(self.arcs.get(start / 64)? >> (start % 64))
    }

    /// Takes note that a job's weight has changed, and says whether the list may have grown.
    #[inline(always)]
    pub fn stir(&mut self, dag: &Dag, job: usize) -> bool {
        let rested = !self.stirred[job];
        if rested {
            self.list_arcs(dag, job);
        }
        rested
    }

    #[cold]
    fn list_arcs(&mut self, dag: &Dag, job: usize) {
        self.stirred[job] = true;
        for (_, arc) in dag.incoming(job).chain(dag.outgoing(job)) {
            self.arcs[arc / 64] |= 1 << (arc % 64);
        }
    }

    /// The list of only those arcs that have a move now.
    pub fn pruned(&self, has_move: impl Fn(usize) -> bool) -> ActiveSet {
        let mut arcs = vec![0; self.arcs.len()];
        let mut start = 0;
        while let Some(arc) = self.find(start, |arc| has_move(arc).then_some(arc)) {
            arcs[arc / 64] |= 1 << (arc % 64);
            start = arc + 1;
        }
        ActiveSet { arcs, stirred: vec![false; self.stirred.len()] }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::super::CoordinateAscent;
    use crate::methods::precedence::order::Part;
    use crate::methods::tests::check;
    use crate::methods::tests::instances::any_case;

    #[test]
    fn no_move_is_skipped_singly_or_in_a_sweep() {
        check(300, any_case(12), |case| {
            let part = Arc::new(Part::whole(&case.instance()));
            let mut engine = CoordinateAscent::new(part.clone(), 50);
            let arcs = part.dag.arc_count();
            for _ in 0..150 {
                let mut slot = 0;
                let mut swept = engine.clone();
                swept.sweep();
                loop {
                    let found = engine.next_move(slot);
                    let expected = (slot..arcs).find(|&arc| engine.arc_move(arc).is_some());
                    assert_eq!(found.map(|found| found.0).filter(|&slot| slot < arcs), expected);
                    let Some((place, step)) = found else { break };
                    engine.apply(step);
                    slot = place + 1;
                }
                engine.end_sweep();
                assert_eq!(swept.multipliers().arcs, engine.multipliers().arcs);
            }
        });
    }
}
