//! Closes a node without a bound if its newest jobs can be arranged better.
//!
//! An exchange must save something, so it never closes a node on the way to an optimum.

use std::ops::Range;

use crate::methods::minsum::dynasearch::Kind;
use crate::methods::minsum::problem::Problem;
use crate::model::JobId;

/// How many of the fixed jobs an exchange looks at.
pub const REACH: usize = 10;

/// Tries to move the newest job past the others, or to swap it with one, within the time that they
/// take together. `fixed` holds (job, end) from the newest on. Returns the other job and the saving.
pub fn exchange(
    problem: &Problem,
    fixed: &[(JobId, i64)],
    backwards: bool,
) -> Option<(JobId, i128)> {
    let mut order = Vec::new();
    for count in 2..=fixed.len() {
        let mut run = fixed[..count].to_vec();
        if !backwards {
            run.reverse();
        }
        let span = run[0].1 - problem.tasks[run[0].0].length..run[count - 1].1;
        let cost: i128 = run.iter().map(|&(job, end)| problem.job_cost(job).at(end)).sum();
        for kind in [Kind::Swap, Kind::Later, Kind::Earlier] {
            order.clear();
            order.extend(run.iter().map(|&(job, _)| job));
            kind.apply(&mut order);
            let cheaper = packed(problem, &order, &span).filter(|&other| other < cost);
            if let Some(other) = cheaper.filter(|_| keeps_arcs(problem, &order)) {
                return Some((fixed[count - 1].0, cost - other));
            }
        }
    }
    None
}

/// The cost of running `order` as early in `span` as it can, if it fits.
fn packed(problem: &Problem, order: &[JobId], span: &Range<i64>) -> Option<i128> {
    let mut clock = span.start;
    let mut cost = 0;
    for &job in order {
        let task = &problem.tasks[job];
        clock = clock.max(task.release) + task.length;
        cost += problem.job_cost(job).at(clock);
    }
    (clock <= span.end).then_some(cost)
}

fn keeps_arcs(problem: &Problem, order: &[JobId]) -> bool {
    let broken = |place: usize| {
        problem.dag.successors(order[place]).any(|after| order[..place].contains(&after))
    };
    !(0..order.len()).any(broken)
}
