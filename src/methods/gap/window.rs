//! The gap above a critical set's bound: what else takes up the machines while the set is not done.

use super::{Place, Share, start};
use crate::methods::minmax::rules::JobSet;
use crate::methods::minmax::tasks::propagated;
use crate::model::{Instance, JobId, Schedule, Value};

/// From the set's first release to the end of its last job, the machines run the set, run other jobs
/// or stand idle. The bound counts only the set, and then its least tail.
pub fn by_other_work(
    instance: &Instance,
    schedule: &Schedule,
    jobs: Vec<JobId>,
) -> Option<Vec<Share>> {
    let units = instance.units();
    let set = JobSet::of(&propagated(instance).0, jobs);
    let last = set.jobs.iter().copied().max_by_key(|&job| schedule.end(job))?;
    let end = schedule.end(last);
    let machines = instance.machines() as i128;
    let shared = |time: i128| Value::ratio(time * units.makespan_cost(1), machines);
    let mut is_member = vec![false; instance.jobs().len()];
    set.jobs.iter().for_each(|&job| is_member[job] = true);
    let mut idle = i128::from(end - set.head) * machines - i128::from(set.work);
    let mut shares = Vec::new();
    for job in (0..is_member.len()).filter(|&job| !is_member[job]) {
        let overlap = schedule.end(job).min(end) - start(instance, schedule, job).max(set.head);
        if overlap > 0 {
            idle -= i128::from(overlap);
            let why = format!("runs for {} before the critical set is done", units.time(overlap));
            shares.push(Share { place: Place::Job(job), amount: shared(overlap.into()), why });
        }
    }
    // The bound is rounded up, so it has counted some time beyond the set's work.
    let counted = i128::from(set.bound_on(instance.machines()) - set.head - set.tail) * machines;
    shares.push(Share {
        place: Place::Idle(set.head, end, last),
        amount: shared(idle + i128::from(set.work) - counted),
        why: "idle time before the critical set is done".into(),
    });
    let cost = |job: JobId| instance.job_cost(job).at(schedule.end(job));
    let worst = (0..is_member.len()).max_by_key(|&job| cost(job))?;
    shares.push(Share {
        place: Place::Job(worst),
        amount: (cost(worst) - units.makespan_cost(end + set.tail)).into(),
        why: format!(
            "reaches {}, more than the set's end and least tail",
            units.cost_brief(cost(worst))
        ),
    });
    Some(shares)
}
