//! From a fractional schedule to a real one: the jobs in the order of their α-points, improved by
//! dynasearch.

use super::network::{Lane, Network};
use crate::methods::minsum::context::Context;
use crate::methods::minsum::dynasearch::{descend, timed};
use crate::model::JobId;
use crate::numeric::vector::sum;
use crate::numeric::{Cancel, Cancelled};

/// The middle of a lane's job if it starts when the share `alpha` of it has started.
fn middle(lane: &Lane, flows: &[f64], alpha: f64) -> f64 {
    let mut wanted = alpha * sum(flows);
    let reached = flows.iter().position(|flow| {
        wanted -= flow;
        wanted <= 0.0
    });
    (lane.starts.start + reached.unwrap_or(0)) as f64 + lane.length as f64 / 2.0
}

pub fn sequence(
    Context { instance, problem, .. }: &Context,
    network: &Network,
    flows: &[f64],
    alpha: f64,
    cancel: Cancel,
) -> Result<Option<Vec<JobId>>, Cancelled> {
    let mut keys: Vec<_> =
        problem.tasks.iter().map(|task| 16 * task.release.max(task.due)).collect();
    for (&job, lane) in network.jobs.iter().zip(&network.lanes) {
        keys[job] = (16.0 * middle(lane, &flows[lane.arcs()], alpha)) as i64;
    }
    if problem.other_costs.is_some() {
        return Ok(Some(problem.order_by(|job| keys[job])));
    }
    let Some(first) = timed(instance, problem.order_by(|job| keys[job])) else { return Ok(None) };
    Ok(Some(descend(instance, problem, first, cancel)?.sequence().to_vec()))
}
