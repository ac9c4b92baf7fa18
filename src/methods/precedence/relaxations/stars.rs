//! A stronger bound from the slack that multipliers ignore (after Hoogeveen and van de Velde, 1995).
//!
//! A sequence costs the LP's dual value plus, for each arc, λ times the work between its two jobs.
//! Of the arcs into one job, only one can be without such work: the sum over them is least if their
//! tails run by Smith's rule on λ/p, just before the job. The same holds for the arcs out of one
//! job. Each arc may count in one such star only, so the stars are chosen greedily.

use std::collections::BinaryHeap;

use ethnum::I256;

use super::flow_lp::LpSolution;
use crate::model::Value;

/// The LP's value plus the slack that every sequence must have.
pub fn strengthened(lp: &LpSolution) -> Value {
    let part = &lp.part;
    let mut flows = lp.flows.clone();
    let star = |centre: usize, inward: bool| -> Vec<(usize, usize)> {
        if inward {
            part.dag.incoming(centre).collect()
        } else {
            part.dag.outgoing(centre).collect()
        }
    };
    let slack = |star: &[(usize, usize)], flows: &[i128]| {
        let rays = star.iter().filter(|&&(job, arc)| flows[arc] > 0 && part.lengths[job] > 0);
        let mut rays: Vec<_> = rays
            .map(|&(job, arc)| (I256::from(flows[arc]), I256::from(part.lengths[job])))
            .collect();
        rays.sort_by(|a, b| (b.0 * a.1).cmp(&(a.0 * b.1)));
        rays.iter()
            .fold((I256::ZERO, I256::ZERO), |(sum, work), &(flow, length)| {
                (sum + flow * work, work + length)
            })
            .0
    };
    let centres = (0..part.len()).flat_map(|job| [(job, false), (job, true)]);
    let mut queue: BinaryHeap<_> =
        centres.map(|(job, inward)| (slack(&star(job, inward), &flows), job, inward)).collect();
    let mut total = I256::ZERO;
    while let Some((promised, job, inward)) = queue.pop().filter(|entry| entry.0 > 0) {
        let arcs = star(job, inward);
        match slack(&arcs, &flows) {
            left if left < promised => queue.push((left, job, inward)),
            left => {
                total += left;
                arcs.iter().for_each(|&(_, arc)| flows[arc] = 0);
            }
        }
    }
    lp.value + Value::ratio(total, lp.scale.into())
}
