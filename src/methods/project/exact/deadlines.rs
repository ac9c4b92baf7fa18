//! Two provers side by side: one refutes deadlines from the lower bound up, and the other looks
//! for a schedule that beats the best.

use crate::methods::project::context::Context;
use crate::methods::project::prover::{Prover, Verdict};

/// A deadline that falls within so many conflicts is easy, and the next one is set further on.
const EASY: u64 = 20;

/// A deadline that was decided.
#[derive(Clone, Copy)]
pub struct Decided {
    pub deadline: i64,
    pub conflicts: u64,
    /// The makespan of the schedule that met it, if one did.
    pub met: Option<i64>,
    /// The step that decided it.
    pub step: u64,
}

#[derive(Clone)]
pub struct Deadlines {
    /// From below, and from above.
    pub provers: [Prover; 2],
    /// How far above the last refuted deadline the next is set.
    stride: i64,
    pub decided: Vec<Decided>,
    /// How many of those the last round decided.
    pub news: usize,
    pub conflicts: u64,
}

impl Deadlines {
    pub fn applies(context: &Context) -> bool {
        Prover::applies(&context.problem, context.upper, 2, context.memory_limit)
    }

    pub fn new(context: &Context) -> Deadlines {
        let provers = [context.lower, context.upper - 1]
            .map(|deadline| Prover::new(&context.problem, deadline, &context.starts));
        Deadlines { provers, stride: 1, decided: Vec::new(), news: 0, conflicts: 0 }
    }

    /// Brings the deadlines back between the bounds, which any part may have moved.
    fn aim(&mut self, context: &Context) {
        let [below, above] = &mut self.provers;
        let deadline =
            (context.lower + self.stride - 1).min((context.lower + context.upper - 1) / 2);
        if below.deadline < context.lower {
            *below = Prover::new(&context.problem, deadline, &context.starts);
        } else if below.deadline > deadline {
            below.tighten(deadline, &context.starts);
        }
        if above.deadline >= context.upper {
            above.tighten(context.upper - 1, &context.starts);
        }
    }

    /// Lets each prover search for about `work` nanoseconds, and returns what both took.
    pub fn round(&mut self, context: &mut Context, work: u64, step: u64) -> u64 {
        self.aim(context);
        let search = |prover: &mut Prover| {
            let before = prover.conflicts;
            let (verdict, spent) = prover.search(work);
            (verdict, spent, prover.conflicts - before)
        };
        let [below, above] = &mut self.provers;
        let outcomes: [_; 2] = rayon::join(|| search(below), || search(above)).into();
        let easy = matches!(outcomes[0].0, Verdict::Refuted) && below.conflicts <= EASY;
        self.stride = if easy { 2 * self.stride.min(context.upper) } else { 1 };
        let known = self.decided.len();
        let mut total = 0;
        for ((verdict, spent, conflicts), prover) in outcomes.into_iter().zip(&self.provers) {
            total += spent;
            self.conflicts += conflicts;
            let met = match verdict {
                Verdict::Refuted if prover.deadline >= context.lower => {
                    context.lower = prover.deadline + 1;
                    None
                }
                Verdict::Found(starts) if context.offer_early(&starts) => Some(context.upper),
                _ => continue,
            };
            self.decided.push(Decided {
                deadline: prover.deadline,
                conflicts: prover.conflicts,
                met,
                step,
            });
        }
        self.news = self.decided.len() - known;
        total
    }

    pub fn footprint(&self) -> usize {
        self.provers.iter().map(Prover::footprint).sum()
    }
}
