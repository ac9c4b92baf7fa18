//! Due dates, and the other times of a job. P is the total length, divided by the number of machines.

use std::sync::Arc;

use super::random::Random;
use super::{check_share, share_of_work};
use crate::model::{CostPoints, Job};

/// The most points of all jobs together.
const MOST_POINTS: usize = 20_000_000;

/// The usual recipe for weighted tardiness: due dates spread evenly over P·(1 − TF ± RDD/2), where
/// TF is the tardiness factor and RDD the range. A due date below zero becomes zero.
pub fn draw_due_dates(
    jobs: &mut [Job],
    factor: f64,
    range: f64,
    machines: usize,
    random: &mut Random,
) -> Result<(), String> {
    check_share("tardiness factor", factor)?;
    check_share("range of the due dates", range)?;
    let [first, last] = [-range, range]
        .map(|side| share_of_work(jobs, (1.0 - factor + side / 2.0) / machines as f64));
    for job in jobs {
        job.due = Some(random.between(first, last).max(0));
    }
    Ok(())
}

/// Release dates up to `spread`·P, and each due date up to `slack`·P after the job's earliest end.
pub fn draw_windows(
    jobs: &mut [Job],
    spread: f64,
    slack: f64,
    machines: usize,
    random: &mut Random,
) -> Result<(), String> {
    if !(0.0..=10.0).contains(&spread) {
        return Err(format!("the spread of the release dates is from 0 to 10, not {spread}"));
    }
    check_share("slack", slack)?;
    let last_release = share_of_work(jobs, spread / machines as f64);
    let most_slack = share_of_work(jobs, slack / machines as f64);
    for job in jobs {
        job.release = random.between(0, last_release);
        job.due = Some(job.release + job.length + random.between(0, most_slack));
    }
    Ok(())
}

/// Gives each job a time up to `spread`·P.
pub fn draw_up_to(
    jobs: &mut [Job],
    spread: f64,
    machines: usize,
    random: &mut Random,
    set: fn(&mut Job, i64),
) -> Result<(), String> {
    check_share("spread", spread)?;
    let last = share_of_work(jobs, spread / machines as f64);
    jobs.iter_mut().for_each(|job| set(job, random.between(0, last)));
    Ok(())
}

/// Costs that start at 0, and take a new slope from 0 to 10 at `count` times within P of the release
/// date. At every third of those, on average, they also jump by up to ten times the job's length.
pub fn draw_costs(
    jobs: &mut [Job],
    count: usize,
    machines: usize,
    random: &mut Random,
) -> Result<(), String> {
    const MILLION: i64 = 1_000_000;
    if count == 0 || count.saturating_mul(jobs.len()) > MOST_POINTS {
        return Err(format!(
            "--points takes 1 or more, and all jobs together have at most {MOST_POINTS}"
        ));
    }
    let work = share_of_work(jobs, 1.0 / machines as f64);
    for job in jobs {
        let mut times: Vec<_> = (0..count).map(|_| job.release + random.between(0, work)).collect();
        times.push(job.release + work + 1);
        times.sort_unstable();
        times.dedup();
        let mut points = Vec::new();
        let mut cost = 0i64;
        for (place, &time) in times.iter().enumerate() {
            let next = times.get(place + 1);
            points.push((time, cost.saturating_mul(MILLION)));
            if next.is_some() && random.chance(1.0 / 3.0) {
                cost += random.between(1, 10 * job.length);
                points.push((time, cost.saturating_mul(MILLION)));
            }
            cost += next.map_or(0, |next| (next - time) * random.between(0, 10));
        }
        job.weight = 1;
        job.cost = Some(Arc::new(CostPoints(points)));
    }
    Ok(())
}

/// Earliness weights from 1 to `most`, or none if that is 0.
pub fn draw_earliness(jobs: &mut [Job], most: u32, random: &mut Random) {
    for job in jobs.iter_mut().filter(|_| most > 0) {
        job.earliness = random.between(1, most.into());
    }
}

#[cfg(test)]
pub fn tardiness(
    jobs: usize,
    factor: f64,
    range: f64,
    seed: u64,
) -> Result<crate::model::Instance, String> {
    let given = format!("jobs={jobs} tardiness={factor} range={range}");
    super::kinds::made("tardiness", &given, seed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn due_dates_fill_their_range() {
        for (factor, range, first, last) in
            [(0.4, 0.2, 0.5, 0.7), (1.0, 1.0, 0.0, 0.5), (0.0, 0.0, 1.0, 1.0)]
        {
            let instance = tardiness(2000, factor, range, 3).unwrap();
            let work: i64 = instance.jobs().iter().map(|job| job.length).sum();
            let dues = || instance.jobs().iter().filter_map(|job| job.due);
            for (due, share) in [(dues().min(), first), (dues().max(), last)] {
                assert!((due.unwrap() as f64 / work as f64 - share).abs() < 0.005, "{due:?}");
            }
            assert_ne!(instance.jobs(), tardiness(2000, factor, range, 4).unwrap().jobs());
        }
    }

    #[test]
    fn impossible_requests_are_refused() {
        for (jobs, factor, range) in
            [(0, 0.5, 0.5), (usize::MAX, 0.5, 0.5), (5, -0.1, 0.5), (5, 0.5, f64::NAN)]
        {
            assert!(tardiness(jobs, factor, range, 1).is_err(), "{jobs} {factor} {range}");
        }
    }
}
