//! The arcs by how far apart the relative weights at their ends are, for the greedy ascent.

use super::CoordinateAscent;
use crate::methods::precedence::order::Part;

/// A tournament tree over the arcs: each inner node holds the larger of its two children.
#[derive(Clone)]
pub struct ViolatedArcs {
    gaps: Vec<f64>,
    first_leaf: usize,
}

/// The gap of an arc on which nothing can move.
const IDLE: f64 = -1.0;

impl ViolatedArcs {
    pub fn new(engine: &CoordinateAscent, part: &Part) -> ViolatedArcs {
        let first_leaf = part.dag.arc_count().next_power_of_two();
        let mut tree = ViolatedArcs { gaps: vec![IDLE; 2 * first_leaf], first_leaf };
        (0..part.dag.arc_count()).for_each(|arc| tree.update(engine, part, arc));
        tree
    }

    /// The most violated arc on which a move is possible; the first of equals.
    pub fn best(&self) -> Option<usize> {
        let mut node = 1;
        while node < self.first_leaf {
            node = 2 * node + usize::from(self.gaps[2 * node + 1] > self.gaps[2 * node]);
        }
        (self.gaps[node] != IDLE).then(|| node - self.first_leaf)
    }

    /// Takes note that a job's modified weight has changed.
    pub fn touch(&mut self, engine: &CoordinateAscent, part: &Part, job: usize) {
        part.dag
            .outgoing(job)
            .chain(part.dag.incoming(job))
            .for_each(|(_, arc)| self.update(engine, part, arc));
    }

    /// Takes note that an arc's multiplier has changed.
    pub fn update(&mut self, engine: &CoordinateAscent, part: &Part, arc: usize) {
        let mut gap = engine.arc_move(arc).map_or(IDLE, |step| {
            let [to, from] = [step.to, step.from].map(|job| part.lengths[job] as f64);
            // What the move closes of the gap. Most amounts fit the fast conversion.
            let amount = i64::try_from(step.amount)
                .map_or_else(|_| step.amount as f64, |small| small as f64);
            amount.abs() * (to + from) / (to * from)
        });
        let mut node = self.first_leaf + arc;
        while node > 0 && self.gaps[node] != gap {
            self.gaps[node] = gap;
            gap = gap.max(self.gaps[node ^ 1]);
            node /= 2;
        }
    }
}
