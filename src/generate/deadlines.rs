//! Hard deadlines that some schedule is known to meet.

use super::random::Random;
use super::{build, check_share, share_of_work};
use crate::model::{Instance, Schedule};

/// Times a random sequence that obeys the arcs, which lead from earlier jobs to later ones. Each
/// deadline is up to `room` times the work of one machine after the job's end in it.
pub fn with_deadlines(
    instance: &Instance,
    room: f64,
    random: &mut Random,
) -> Result<Instance, String> {
    check_share("room of the deadlines", room)?;
    let jobs = instance.jobs();
    let machines = instance.machines() as f64;
    // Jobs come roughly in the order of their release dates, so that the machines are seldom idle.
    let spread = share_of_work(jobs, 0.5 / machines);
    let mut ranks: Vec<_> =
        jobs.iter().map(|job| job.release + random.between(0, spread)).collect();
    for job in 0..jobs.len() {
        ranks[job] = instance
            .precedence()
            .predecessors(job)
            .map(|before| ranks[before])
            .fold(ranks[job], i64::max);
    }
    let mut sequence: Vec<_> = (0..jobs.len()).collect();
    sequence.sort_by_key(|&job| ranks[job]);
    let schedule =
        Schedule::from_sequence(instance, sequence).map_err(|violation| violation.to_string())?;
    let most = share_of_work(jobs, room / machines);
    let mut draft = instance.to_draft();
    for (place, job) in draft.jobs.iter_mut().enumerate() {
        job.deadline = Some(schedule.end(place) + random.between(0, most));
    }
    build(draft)
}

#[cfg(test)]
mod tests {
    use crate::generate::kinds::made;
    use crate::model::Schedule;

    #[test]
    fn without_room_the_order_of_the_deadlines_meets_them_exactly() {
        for (kind, more) in [("deadlines", ""), ("windows", "density=0.1"), ("delivery", "width=4")]
        {
            let instance = made(kind, &format!("jobs=60 deadlines=0 {more}"), 5).unwrap();
            let deadline = |job: usize| instance.jobs()[job].deadline.unwrap();
            let mut sequence: Vec<_> = (0..60).collect();
            sequence.sort_by_key(|&job| deadline(job));
            assert!(!sequence.is_sorted());
            let schedule = Schedule::from_sequence(&instance, sequence).unwrap();
            assert!((0..60).all(|job| schedule.end(job) == deadline(job)), "{kind}");
        }
    }
}
