//! Due dates, and the other times of a job. P is the total length.

use super::random::Random;
use super::{check_share, share_of_work};
use crate::model::Job;

/// The usual recipe for weighted tardiness: due dates spread evenly over P·(1 − TF ± RDD/2), where
/// TF is the tardiness factor and RDD the range. A due date below zero becomes zero.
pub fn draw_due_dates(
    jobs: &mut [Job],
    factor: f64,
    range: f64,
    random: &mut Random,
) -> Result<(), String> {
    check_share("tardiness factor", factor)?;
    check_share("range of the due dates", range)?;
    let [first, last] = [-range, range].map(|side| share_of_work(jobs, 1.0 - factor + side / 2.0));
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
    random: &mut Random,
) -> Result<(), String> {
    check_share("spread of the release dates", spread)?;
    check_share("slack", slack)?;
    let last_release = share_of_work(jobs, spread);
    let most_slack = share_of_work(jobs, slack);
    for job in jobs {
        job.release = random.between(0, last_release);
        job.due = Some(job.release + job.length + random.between(0, most_slack));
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
