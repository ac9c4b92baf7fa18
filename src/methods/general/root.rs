//! The time-indexed LP of a whole instance: its grid, and a round of iterations in words.

use std::sync::Arc;

use super::context::Context;
use super::lp::grid::Grid;
use super::lp::{Goal, Relaxation, VERTEX_BYTES, first_prices};
use super::problem::Problem;
use crate::certificate::TimePrices;
use crate::methods::Explanation;
use crate::methods::words::count;
use crate::numeric::{Cancel, Cancelled};

/// An iteration of the bundle method takes n² steps besides its shortest path.
pub const MOST_JOBS: usize = 1500;
/// The most vertices of an exact grid, and of a coarse one.
const MOST_EXACT: u64 = 1 << 23;
const MOST_COARSE: u64 = 1 << 19;
/// The work of a round, in the units of [`Relaxation::size`].
const ROUND: usize = 30_000_000;

/// The tick if the network then fits, and else a longer period.
pub fn period(problem: &Problem, memory: u64) -> i64 {
    let most = (memory / VERTEX_BYTES / 2).max(4 * problem.len() as u64);
    if Grid::size(problem, problem.tick) <= most.min(MOST_EXACT) {
        return problem.tick;
    }
    let mut period = 2 * problem.tick;
    while Grid::size(problem, period) > most.min(MOST_COARSE) {
        period += (period / problem.tick).div_euclid(4).max(1) * problem.tick;
    }
    period
}

pub fn start(
    context: &Context,
    problem: &Arc<Problem>,
    prices: Option<&TimePrices>,
    memory: u64,
    cancel: Cancel,
) -> Result<Relaxation, Cancelled> {
    let grid = Grid::new(problem, period(problem, memory), context.limit_in(problem));
    let known = context.incumbent.best.as_deref().filter(|_| problem.target.is_none());
    let priced = prices.and_then(|prices| first_prices::from_time_prices(&grid, prices));
    let centre = priced.or_else(|| Some(first_prices::from_schedule(&grid, known?)));
    Relaxation::new(grid, centre.unwrap_or(vec![0.0; problem.len()]), cancel)
}

/// Some more iterations, and the schedule of the solution's halfway points.
pub fn round(
    lp: &mut Relaxation,
    context: &mut Context,
    goal: Goal,
    cancel: Cancel,
) -> Result<Explanation, Cancelled> {
    let mut next = lp.clone();
    next.iterate((ROUND / lp.size()).clamp(2, 10 + lp.iterations / 4), goal, cancel)?;
    *lp = next;
    let schedule = lp.fractional().schedule(0.5);
    let outcome = context.outcome(schedule.as_ref());
    context.raise(context.bound_of(lp));
    context.incumbent.offer(schedule);
    let mut words = explain(lp, context, goal);
    if lp.bound <= goal.cutoff {
        words.detail += &format!(
            " Listed by the times at which half of each has ended, the jobs make a schedule that {outcome}."
        );
    }
    Ok(words)
}

fn explain(lp: &Relaxation, context: &Context, goal: Goal) -> Explanation {
    let problem = &lp.grid.problem;
    let iterations = count(lp.iterations, "iteration");
    let is_closed = lp.bound > goal.cutoff;
    let headline = match problem.target.map(|time| context.incumbent.time_text(time)) {
        _ if context.is_refuted => {
            format!("After {iterations}, even parts of jobs cannot meet the deadlines.")
        }
        Some(target) if is_closed => {
            format!("After {iterations}, the LP shows that {target} cannot be reached.")
        }
        Some(target) if lp.is_converged => {
            format!("The LP can reach {target}, so it does not rule that out.")
        }
        Some(target) => format!("After {iterations}, the LP has not ruled out {target}."),
        None if is_closed => format!(
            "After {iterations}, the LP leaves no room below {}.",
            context.cost_text(context.lower())
        ),
        None if lp.is_converged => {
            format!("The LP has converged to {}.", context.cost_text(lp.grid.bound(lp.bound)))
        }
        None => format!(
            "After {iterations}, the LP's bound is {}.",
            context.cost_text(lp.grid.bound(lp.bound))
        ),
    };
    let paths = match problem.machines {
        1 => "the cheapest path through time".into(),
        machines => format!("{machines} times one machine's cheapest path through time"),
    };
    let mut detail = format!(
        "A job is paid its price whenever it runs, and need not run just once. The bound is the sum \
         of the prices plus {paths}. Prices rise for jobs that run too seldom."
    );
    if problem.target.is_some() {
        detail +=
            " Here jobs cost nothing and must end in time, so a bound above 0 refutes the target.";
    }
    if !lp.grid.is_exact() {
        let period = context.incumbent.time_text(lp.grid.period);
        detail +=
            &format!(" The horizon is long, so lengths are rounded down to periods of {period}.");
    }
    Explanation::new(headline, detail)
}
