//! `cuts`: the completion LP through a general solver, one round of violated inequalities a step.
//!
//! Of the parallel inequalities Σ pC ≥ g(J), the most violated always belongs to the jobs with the
//! least C (Queyranne, 1993). So a round solves the LP, sorts by C and adds the violated prefixes.
//! The solver's duals on the arcs are only suggestions for the multipliers λ: the bound is L(λ),
//! evaluated exactly, which is at least the value of the LP that they came from.
//!
//! A round is one barrier solve. Source: Margot, Queyranne and Wang (2003), LP (3).

mod explain;
mod shapes;

use std::sync::Arc;

use super::context::{Before, Context};
use super::heuristics::improved;
use super::relaxations::Multipliers;
use crate::certificate::Witness;
use crate::methods::shapes::{Kind, Shapes};
use crate::methods::{Bounds, Descriptor, Explanation, Method, Setup, Step};
use crate::model::Value;
use crate::numeric::lp::{Program, Suggestion};
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "cuts",
    family: super::FAMILY,
    summary: "the same LP by a general solver, adding violated inequalities",
    source: "Margot, Queyranne and Wang (2003)",
    step: "round",
    unit: "round",
    options: &[],
    open_ended: false,
    revision: 1,
    shows: &[Kind::TightSets],
    support: super::SUPPORT,
    start: |setup| Ok(Box::new(Cuts::new(setup)?)),
};

/// A set is violated if it lacks this much, with the total length as the unit of time.
const TOLERANCE: f64 = 1e-10;
/// A safeguard against a solver that stalls.
const MOST_ROUNDS: usize = 500;

/// Nested sets, each given by the jobs that it adds. In the LP, each has a variable for its left
/// side, so a chain costs as many entries as its largest set.
type Chain = Vec<Vec<usize>>;

#[derive(Clone)]
struct Cuts {
    context: Context,
    /// The lengths as shares of their total.
    shares: Arc<Vec<f64>>,
    chains: Vec<Chain>,
    /// The best so far, and their bound.
    multipliers: Multipliers,
    lower: Value,
    round: usize,
    last: Option<Round>,
}

#[derive(Clone)]
struct Round {
    /// As shares of the total length; empty if the solver failed.
    ends: Vec<f64>,
    /// The jobs in a feasible order by their ends.
    order: Vec<usize>,
    sets: usize,
    added: usize,
    /// The sets that left the LP, as their duals were 0.
    dropped: usize,
    before: Before,
    /// The size of the most violated set, and by how much it is.
    worst: (usize, f64),
}

impl Cuts {
    fn new(setup: &Setup) -> Result<Cuts, String> {
        let context = Context::new(setup);
        let whole = &context.whole;
        // The barrier's factor may fill in to a dense triangle over the jobs.
        setup.afford(4 * (whole.len() as u64).pow(2) + 1000 * context.size() as u64)?;
        let total = whole.total_length().max(1) as f64;
        let multipliers = Multipliers::zero(whole);
        Ok(Cuts {
            shares: Arc::new(whole.lengths.iter().map(|&length| length as f64 / total).collect()),
            chains: vec![whole.smith_order().into_iter().map(|job| vec![job]).collect()],
            lower: multipliers.bound(whole),
            multipliers,
            round: 0,
            last: None,
            context,
        })
    }

    /// The LP, whose first variables are the jobs and whose first rows the arcs, with each set's row.
    fn program(&self) -> (Program, Vec<usize>) {
        let whole = &self.context.whole;
        let shares = &self.shares;
        let mut program = Program::default();
        for &weight in &whole.weights {
            program.variable(weight as f64 / self.mean_weight());
        }
        for (before, after) in whole.dag.arcs() {
            program.at_least([(after, 1.0), (before, -1.0)], shares[after]);
        }
        for (job, &share) in shares.iter().enumerate() {
            program.at_least([(job, 1.0)], share);
            // No optimum needs more, and a job without weight would otherwise drift away.
            if whole.weights[job] == 0 {
                program.at_least([(job, -1.0)], -2.0);
            }
        }
        let mut rows = Vec::new();
        let scale = whole.len() as f64;
        for chain in &self.chains {
            let mut previous = None;
            let mut clock = 0.0;
            let mut least = 0.0;
            for added in chain {
                for &job in added {
                    clock += shares[job];
                    least += shares[job] * clock;
                }
                let left = program.variable(0.0);
                let terms = added.iter().map(|&job| (job, scale * shares[job]));
                program
                    .equal(terms.chain(previous.replace((left, 1.0))).chain([(left, -1.0)]), 0.0);
                rows.push(program.at_least([(left, 1.0)], scale * least));
            }
        }
        (program, rows)
    }

    fn mean_weight(&self) -> f64 {
        self.context.whole.total_weight().max(1) as f64 / self.context.whole.len() as f64
    }

    /// Σ pC − g(J) for each prefix J of `order`.
    fn slacks(&self, order: &[usize], ends: &[f64]) -> Vec<f64> {
        let mut clock = 0.0;
        let mut slack = 0.0;
        let slacks = order.iter().map(|&job| {
            clock += self.shares[job];
            slack += self.shares[job] * (ends[job] - clock);
            slack
        });
        slacks.collect()
    }

    /// Drops the sets whose duals are nil, joining each to the next.
    fn drop_idle_sets(&mut self, mut duals: impl Iterator<Item = f64>) {
        for chain in &mut self.chains {
            let mut waiting = Vec::new();
            chain.retain_mut(|added| {
                waiting.append(added);
                let keep = duals.next().is_some_and(|dual| dual > 1e-9);
                if keep {
                    std::mem::swap(added, &mut waiting);
                }
                keep
            });
        }
        self.chains.retain(|chain| !chain.is_empty());
    }

    /// The chain of the prefixes of `order` that `wanted` picks by their last place.
    fn prefixes(order: &[usize], wanted: impl Fn(usize) -> bool) -> Chain {
        let mut start = 0;
        let places = (0..order.len()).filter(|&place| wanted(place));
        places
            .map(|place| order[std::mem::replace(&mut start, place + 1)..=place].to_vec())
            .collect()
    }
}

impl Method for Cuts {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let whole = self.context.whole.clone();
        let (program, rows) = self.program();
        let mut round = Round {
            ends: Vec::new(),
            order: Vec::new(),
            sets: rows.len(),
            added: 0,
            dropped: 0,
            before: Before { lower: self.lower, upper: self.context.upper() },
            worst: (0, 0.0),
        };
        if let Some(Suggestion { values, duals }) = program.solve(cancel)? {
            round.ends = values[..whole.len()].to_vec();
            round.order = whole.dag.order_by(|job| (round.ends[job] * 1e15) as i64);
            self.context.offer(improved(&whole, round.order.clone(), cancel)?);
            let suggested =
                duals[..whole.dag.arc_count()].iter().map(|dual| dual * self.mean_weight());
            let multipliers = Multipliers::suggested(&whole, suggested)
                .unwrap_or_else(|| Multipliers::zero(&whole));
            let bound = multipliers.bound(&whole);
            let by_weight = multipliers.order(&whole);
            // Sets are dropped only after real progress, so the rounds cannot cycle.
            if (bound - self.lower).to_f64() > 1e-7 * bound.to_f64() {
                self.drop_idle_sets(rows.iter().map(|&row| duals[row]));
                round.dropped = rows.len() - self.chains.iter().map(Vec::len).sum::<usize>();
            }
            if bound > self.lower {
                self.lower = bound;
                self.multipliers = multipliers;
            }
            // The sets that bind in the end are prefixes by w′ too, and show there sooner.
            for order in [&round.order, &by_weight] {
                let slacks = self.slacks(order, &round.ends);
                let chain = Cuts::prefixes(order, |place| slacks[place] < -TOLERANCE);
                let violations = slacks.iter().zip(1..).map(|(slack, size)| (size, -slack));
                round.worst = violations.fold(round.worst, |a, b| if b.1 > a.1 { b } else { a });
                round.added += chain.len();
                self.chains.push(chain);
            }
        }
        self.round += 1;
        self.last = Some(round);
        Ok(Step::EndsUnit)
    }

    fn is_finished(&self) -> bool {
        self.round == MOST_ROUNDS || self.last.as_ref().is_some_and(|round| round.added == 0)
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds(Some(self.lower))
    }

    fn place(&self) -> String {
        format!("round {}", self.round.max(1))
    }

    fn explain(&self) -> Explanation {
        self.explanation()
    }

    fn shapes(&self) -> Shapes {
        self.state_as_shapes()
    }

    fn witness(&self) -> Option<Witness> {
        Some(super::witness::of_multipliers(&self.context.whole, &self.multipliers))
    }

    fn footprint(&self) -> usize {
        16 * self.context.size() + 32 * self.context.whole.len() * (1 + self.chains.len())
    }
}
