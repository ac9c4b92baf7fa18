//! Bounds on the schedules that run a job k before a job j (van de Velde, 1995, Section 4).
//!
//! Such a schedule also satisfies the arc k → j, so multipliers with that arc bound it. If the bound
//! is above UB − 1, j precedes k in every schedule cheaper than UB. (The paper says "in every
//! optimal one", which holds only if UB is not optimal itself.)

use std::sync::Arc;

use ethnum::I256;

use crate::methods::precedence::coordinate_ascent::CoordinateAscent;
use crate::methods::precedence::order::{Part, Ratio};
use crate::methods::precedence::relaxations::Multipliers;
use crate::model::{Dag, Value, places};
use crate::numeric::{Cancel, Cancelled};

/// The relaxation's order at fixed multipliers, with running sums.
pub struct Reversals {
    part: Arc<Part>,
    pub multipliers: Multipliers,
    pub bound: Value,
    order: Vec<usize>,
    places: Vec<usize>,
    /// Σ p and Σ μ before each place.
    sums: Vec<(i64, i128)>,
}

impl Reversals {
    pub fn new(part: Arc<Part>, multipliers: Multipliers) -> Reversals {
        let order = multipliers.order(&part);
        let mut sums = vec![(0, 0)];
        let places = places(&order);
        for (place, &job) in order.iter().enumerate() {
            sums.push((
                sums[place].0 + part.lengths[job],
                sums[place].1 + multipliers.weights[job],
            ));
        }
        Reversals { bound: multipliers.bound(&part), part, multipliers, order, places, sums }
    }

    /// Theorem 6: the bound after one step on the new arc. The two jobs meet at their joint ratio,
    /// and each pays for the jobs that it passes.
    pub fn after_one_step(&self, j: usize, k: usize) -> Value {
        let from = self.places[j];
        let to = self.places[k];
        if from > to {
            return self.bound;
        }
        let total = |start: usize, end: usize| {
            (self.sums[end].0 - self.sums[start].0, self.sums[end].1 - self.sums[start].1)
        };
        let first = total(from, from + 1);
        let second = total(to, to + 1);
        let joint = Ratio::new(first.1 + second.1, first.0 + second.0);
        let ahead = |&job: &usize| self.multipliers.relative_weight(&self.part, job) >= joint;
        let meeting = from + 1 + self.order[from + 1..to].partition_point(ahead);
        let swap = |a: (i64, i128), b: (i64, i128)| {
            I256::from(a.1) * I256::from(b.0) - I256::from(b.1) * I256::from(a.0)
        };
        let gain = swap(first, total(from + 1, meeting))
            + swap(total(meeting, to), second)
            + swap(first, second);
        self.bound + Value::ratio(gain, self.multipliers.scale)
    }

    /// Theorem 5: the bound after some sweeps with the new arc, ending early once it is above
    /// `target`. No path may lead from j to k.
    pub fn after_sweeps(
        &self,
        j: usize,
        k: usize,
        target: Value,
        sweeps: u64,
        cancel: Cancel,
    ) -> Result<Value, Cancelled> {
        let dag = Dag::acyclic(self.part.len(), self.part.dag.arcs().chain([(k, j)]));
        let part = Arc::new(Part { dag, ..Part::clone(&self.part) });
        let arcs = self.multipliers.arcs.iter().copied().chain([0]).collect();
        let mut engine = CoordinateAscent::resumed(
            part.clone(),
            Multipliers::new(&part, self.multipliers.scale, arcs),
        );
        for sweep in 1..=sweeps {
            cancel.check()?;
            if !engine.sweep()
                || (sweep.is_power_of_two() && engine.multipliers().bound(&part) > target)
            {
                break;
            }
        }
        Ok(engine.multipliers().bound(&part))
    }
}
