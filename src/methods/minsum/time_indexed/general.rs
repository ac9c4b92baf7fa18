//! The sparse formulation through good_lp and Clarabel, in one step.
//!
//! It is written with the prices as variables and a row for each arc. A conic solver takes that
//! form as it is, whereas each x ≥ 0 of the flows would cost it a row besides the column.

use std::sync::Arc;

use super::engine::{Iterate, Progress};
use super::network::Network;
use super::prices::Duals;
use super::scale::Scale;
use crate::numeric::lp::{Program, Suggestion};
use crate::numeric::{Cancel, Cancelled};

pub fn solve(
    network: &Network,
    scale: Scale,
    cancel: Cancel,
) -> Result<Option<Iterate>, Cancelled> {
    let mut program = Program::with_default_tolerances();
    let horizon = network.horizon;
    for time in 0..horizon {
        program.variable(if time == 0 { -1.0 } else { 0.0 });
    }
    for (index, lane) in network.lanes.iter().enumerate() {
        let job = (index < network.jobs.len()).then(|| (program.variable(-1.0), -1.0));
        for ((start, end), cost) in lane.starts.clone().zip(lane.ends()).zip(scale.costs(lane)) {
            cancel.check_at(
                program.at_least(
                    [Some((start, -1.0)), (end < horizon).then_some((end, 1.0)), job]
                        .into_iter()
                        .flatten(),
                    -cost,
                ),
            )?;
        }
    }
    Ok(program.solve(cancel)?.map(|Suggestion { values: mut times, duals: flows }| {
        times.iter_mut().for_each(|price| *price *= scale.unit);
        let jobs = times.split_off(horizon);
        times.push(0.0);
        Iterate {
            flows: Arc::new(flows),
            duals: Duals { jobs, times },
            last: true,
            progress: Progress::Solved,
        }
    }))
}
