//! The gap block by block.

use super::{Place, Share};
use crate::methods::shapes::{Block, block_costs};
use crate::methods::words;
use crate::model::{Instance, Schedule, Value};

fn shares(instance: &Instance, blocks: &[Block], amounts: Vec<Value>) -> Vec<Share> {
    let numbered = blocks.iter().zip(amounts).enumerate();
    let shares = numbered.filter_map(|(index, (block, amount))| {
        let place = Place::Block(index, *block.jobs.first()?);
        Some(Share { place, amount, why: words::job_set(instance, &block.jobs) })
    });
    shares.collect()
}

/// Each block's cost in the schedule's order less its own bound, if every block has one.
pub fn by_own_bounds(
    instance: &Instance,
    schedule: &Schedule,
    blocks: &[Block],
) -> Option<Vec<Share>> {
    let costs = block_costs(instance, schedule, blocks).filter(|costs| !costs.is_empty())?;
    let gaps = blocks.iter().zip(&costs).map(|(block, &cost)| Some(cost - block.lower?));
    let mut shares = shares(instance, blocks, gaps.collect::<Option<_>>()?);
    shares.push(Share {
        place: Place::Elsewhere,
        amount: Value::from(schedule.cost()) - costs.into_iter().sum(),
        why: "the schedule does not run the blocks one after another".into(),
    });
    Some(shares)
}

/// The sums of the parts of each block's jobs, and of the arcs into them.
pub fn by_parts(instance: &Instance, blocks: &[Block], parts: &[Share]) -> Vec<Share> {
    let mut owners = vec![None; instance.jobs().len()];
    for (index, block) in blocks.iter().enumerate() {
        block.jobs.iter().for_each(|&job| owners[job] = Some(index));
    }
    let mut sums = vec![Value::ZERO; blocks.len()];
    for share in parts {
        if let Place::Job(job) | Place::Arc(_, job) | Place::Idle(.., job) = share.place
            && let Some(index) = owners[job]
        {
            sums[index] += share.amount;
        }
    }
    shares(instance, blocks, sums)
}
