//! Two runs of annealing side by side: one from the best schedule, and one that goes its own way.

use super::annealing::Annealing;
use super::context::Context;
use super::dispatch::{Rule, dispatch};
use crate::methods::Explanation;
use crate::model::{Feature, Schedule};
use crate::numeric::{Cancel, Cancelled, Cores};

/// The moves for each job in the first round, and at most. They double from round to round.
const FIRST_EFFORT: usize = 100;
const MOST_EFFORT: usize = 1600;

#[derive(Clone)]
pub struct LocalSearch {
    runs: [Annealing; 2],
    pub rounds: usize,
    /// The rounds since one found a better schedule.
    pub in_vain: usize,
}

impl LocalSearch {
    /// Offers the schedule of every rule first.
    pub fn new(context: &mut Context, seed: u64) -> LocalSearch {
        let problem = context.problem.clone();
        let mut runs = [seed, !seed].map(|seed| Annealing::new(&problem, seed));
        for rule in Rule::all(context.instance()) {
            let list = dispatch(&problem, rule);
            runs.iter_mut().for_each(|run| run.set_list(&list));
            context.incumbent.offer_sequence(list);
        }
        LocalSearch { runs, rounds: 0, in_vain: 0 }
    }

    /// How many rounds visit every job once.
    pub fn rounds_per_pass(&self) -> usize {
        self.runs[0].rounds_per_pass()
    }

    fn effort(&self) -> usize {
        MOST_EFFORT.min(FIRST_EFFORT << (self.rounds / self.rounds_per_pass()).min(8))
    }

    /// Roughly the work of the next round, in the units of `Relaxation::size`.
    pub fn work(&self, context: &Context) -> usize {
        let jobs = context.problem.len();
        let moves = self.effort().min(20 * jobs) * jobs.min(500) * (60 + 3 * jobs.min(150));
        // On a long list, a round's moves cost less than timing and checking its schedules.
        moves + if self.rounds_per_pass() > 1 { 30_000 * jobs } else { 0 }
    }

    /// The second run goes on from this schedule.
    pub fn suggest(&mut self, schedule: &Schedule) {
        self.runs[1].set_schedule(schedule);
    }

    pub fn round(
        &mut self,
        context: &mut Context,
        cancel: Cancel,
    ) -> Result<Explanation, Cancelled> {
        let mut runs = self.runs.clone();
        if let Some(best) = &context.incumbent.best {
            let from_best = if self.rounds == 0 || self.rounds_per_pass() > 1 { 2 } else { 1 };
            runs[..from_best].iter_mut().for_each(|run| run.set_schedule(best));
        }
        let run = |run: &Annealing, target| {
            let next = run.round(self.effort(), target, cancel)?;
            Ok((next.schedule(), next))
        };
        let (near, far) = Cores::all_if(context.problem.len() > 12).join(
            || run(&runs[0], context.highest_target()),
            || run(&runs[1], context.lower_time()),
        );
        let near = near?;
        let far = far?;
        let outcomes = [&near.0, &far.0].map(|schedule| context.outcome(schedule.as_ref()));
        let improved = context.incumbent.offer(near.0) | context.incumbent.offer(far.0);
        self.runs = [near.1, far.1];
        self.rounds += 1;
        self.in_vain = if improved { 0 } else { self.in_vain + 1 };
        Ok(self.explain(context, improved, outcomes))
    }

    fn explain(&self, context: &Context, improved: bool, [near, far]: [String; 2]) -> Explanation {
        let headline = match context.incumbent.upper() {
            Some(upper) if improved => {
                format!("Local search finds a schedule of {}.", context.cost_text(upper))
            }
            Some(upper) => {
                format!("Local search finds nothing below {}.", context.cost_text(upper))
            }
            None => "Local search finds no schedule that meets all deadlines.".into(),
        };
        let deadlines = match context.instance().problem().has(Feature::Deadlines) {
            true => " A missed deadline counts as a high cost.",
            false => "",
        };
        let detail = format!(
            "Round {}: two runs swap and shift jobs in the list, and accept ever fewer moves that \
             cost something.{deadlines} The result of one {near}, and that of the other {far}.",
            self.rounds
        );
        Explanation::new(headline, detail)
    }

    pub fn footprint(&self) -> usize {
        2 * self.runs[0].footprint()
    }
}
