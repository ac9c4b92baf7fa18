//! Depth-first branch-and-bound on the LP. A node splits the times at which one job may end.
//!
//! If every job has one end in the LP, at most M run at a time, so that is a schedule. Otherwise the
//! jobs that the LP spreads most are candidates. Both children of each get a few iterations, and the
//! candidate that lifts them most is taken.

use crate::methods::general::lp::fractional::Fractional;
use crate::methods::general::lp::{Decision, Goal, Relaxation};
use crate::model::JobId;
use crate::numeric::{Cancel, Cancelled, Cores};

const CANDIDATES: usize = 8;
const TRIAL_ITERATIONS: usize = 30;
/// The iterations that choosing a split takes on each of two cores.
pub const WORK: usize = CANDIDATES * TRIAL_ITERATIONS;
/// A share below this may be the bundle method's inaccuracy.
const NOISE: f64 = 0.02;

/// A job, and the last end of its first child.
type Split = (JobId, i64);

/// The children of a solved node, the more promising last. There are none if every job has one end.
pub fn children(
    node: &Relaxation,
    solution: &Fractional,
    goal: Goal,
    cancel: Cancel,
) -> Result<Vec<(Decision, Relaxation)>, Cancelled> {
    let mut splits = spread_jobs(node, solution);
    splits.truncate(CANDIDATES);
    splits.extend(broken_arcs(node, solution).take(CANDIDATES / 2));
    if splits.is_empty() {
        splits.extend(widest_window(node));
    }
    let decisions = splits
        .iter()
        .flat_map(|&(job, time)| [Decision::EndsAfter(job, time), Decision::EndsBy(job, time)]);
    let trial = |decision| {
        let mut child = node.child(decision);
        child.iterate(TRIAL_ITERATIONS, Goal { prunes: false, ..goal }, cancel)?;
        Ok((decision, child))
    };
    let mut tried = Cores::all_if(node.size() > 2000).try_map(decisions, trial)?;
    let room = (goal.cutoff + 1 - node.bound) as f64;
    let gain = |child: &Relaxation| match child.bound > goal.cutoff {
        true => 2.0,
        false => (child.bound - node.bound) as f64 / room + 1e-3,
    };
    let score = |split: usize| gain(&tried[2 * split].1) * gain(&tried[2 * split + 1].1);
    let best = (0..splits.len()).rev().max_by(|&a, &b| score(a).total_cmp(&score(b)));
    let mut children =
        best.map_or(Vec::new(), |best| tried.drain(2 * best..2 * best + 2).collect());
    children.sort_by_key(|child| std::cmp::Reverse(child.1.bound));
    Ok(children)
}

/// Whether both children of a split leave the job less than it has.
fn is_proper(node: &Relaxation, (job, time): Split) -> bool {
    let window = node.windows[job];
    window.first <= time
        && (time < window.last || node.postponed[job].is_some() && !window.is_empty())
}

/// For each job the split that moves most of it furthest, the best first.
fn spread_jobs(node: &Relaxation, solution: &Fractional) -> Vec<Split> {
    let problem = &node.grid.problem;
    let mut scored = Vec::new();
    for (job, shares) in solution.ends.iter().enumerate() {
        let time =
            |end: Option<i64>| end.unwrap_or(problem.windows[job].last + problem.horizon) as f64;
        let mean: f64 = shares.iter().map(|&(end, share)| time(end) * share).sum();
        let mut best = None;
        let mut before = 0.0;
        let mut moment = 0.0;
        for [this, next] in shares.array_windows() {
            before += this.1;
            moment += (mean - time(this.0)) * this.1;
            let Some(end) = this.0 else { break };
            let split = (
                job,
                next.0.map_or(node.windows[job].last, |next| {
                    end + (next - end) / problem.tick / 2 * problem.tick
                }),
            );
            let score = moment * f64::min(before, 1.0 - before).sqrt();
            let is_clear = (NOISE..1.0 - NOISE).contains(&before) && is_proper(node, split);
            if is_clear && best.is_none_or(|(best, _)| score > best) {
                best = Some((score, split));
            }
        }
        let costs = shares.iter().map(|&(end, _)| {
            end.map_or(problem.postponed[job], |end| Some(problem.cost(job, end)))
        });
        let range = costs
            .clone()
            .max()
            .flatten()
            .zip(costs.min().flatten())
            .map_or(0, |(most, least)| most - least);
        let weight = if range > 0 { 4.0 } else { 1.0 } * (problem.length(job) as f64).sqrt();
        scored.extend(best.map(|(score, split)| (score * weight, split)));
    }
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().map(|(_, split)| split).collect()
}

/// For each arc that the LP breaks, a split that mends it in both children; the worst first.
fn broken_arcs<'a>(
    node: &'a Relaxation,
    solution: &Fractional,
) -> impl Iterator<Item = Split> + 'a {
    let problem = &node.grid.problem;
    let ends = solution.alpha_points(0.5);
    let overlap = |(before, after): (JobId, JobId)| {
        let end = ends[before]?;
        let start = ends[after]? - problem.length(after);
        let middle = start + (end - start) / problem.tick / 2 * problem.tick;
        (end > start).then_some((start - end, (before, middle)))
    };
    let mut broken = Vec::from_iter(problem.instance.precedence().arcs().filter_map(overlap));
    broken.sort_unstable();
    broken.into_iter().map(|(_, split)| split).filter(|&split| is_proper(node, split))
}

/// Jobs of length zero come first, since the LP does not see where they fit.
fn widest_window(node: &Relaxation) -> Option<Split> {
    let problem = &node.grid.problem;
    let width = |job: JobId| node.windows[job].last - node.windows[job].first;
    let middle =
        |job: JobId| (job, node.windows[job].first + width(job) / problem.tick / 2 * problem.tick);
    let splits = (0..problem.len()).map(middle).filter(|&split| is_proper(node, split));
    splits.max_by_key(|&(job, _)| (problem.length(job) == 0, width(job)))
}
