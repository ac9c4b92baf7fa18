//! Savelsbergh, Uma and Wein's families of instances with release dates.

use super::random::Random;
use super::{build, check_jobs, check_longest};
use crate::model::{Draft, Instance, Job, MAX_JOBS};

/// The greatest weight, and the greatest length of a synthetic job.
const MOST: i64 = 10;

/// How a number from 1 to 10 is drawn. A draw outside that range is repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Distribution {
    Uniform,
    /// Mean 5, deviation 2.5.
    Normal,
    /// Mean 2.5 or 7.5 with equal chances, deviation 0.5.
    Bimodal,
}

#[derive(Clone, Copy, Debug)]
pub enum Family {
    /// Lengths from 1 to `longest`, released evenly over half their sum.
    Optimal { longest: i64 },
    /// On average, `arrivals` jobs are released in 10 units of time, in a Poisson process. Without
    /// it they are released evenly over half the sum of their lengths.
    Synthetic { arrivals: Option<f64>, lengths: Distribution, weights: Distribution },
    /// One job in ten has the length `longest` and the others 1, released evenly over their sum.
    Hard { longest: i64 },
}

impl Distribution {
    fn draw(self, random: &mut Random) -> i64 {
        loop {
            let (mean, deviation) = match self {
                Distribution::Uniform => return random.between(1, MOST),
                Distribution::Normal => (5.0, 2.5),
                Distribution::Bimodal => (if random.share() < 0.5 { 2.5 } else { 7.5 }, 0.5),
            };
            // The sum of twelve shares has deviation 1, and is all but normal.
            let noise = (0..12).map(|_| random.share()).sum::<f64>() - 6.0;
            let value = (mean + deviation * noise).round() as i64;
            if (1..=MOST).contains(&value) {
                return value;
            }
        }
    }
}

pub fn release(family: Family, jobs: usize, seed: u64) -> Result<Instance, String> {
    check_jobs(jobs, MAX_JOBS)?;
    if let Family::Optimal { longest } | Family::Hard { longest } = family {
        check_longest(longest)?;
    }
    let kind = match family {
        Family::Synthetic { arrivals: Some(rate), .. } if !(0.001..=1e6).contains(&rate) => {
            return Err(format!("0.001 to 1000000 jobs arrive in 10 units of time, not {rate}"));
        }
        Family::Optimal { .. } => "optimal",
        Family::Synthetic { .. } => "synthetic",
        Family::Hard { .. } => "hard",
    };
    let name = format!("{kind}-{jobs}-{seed}");
    let mut random = Random::new(seed);
    let job = |id: usize| {
        let (length, weights) = match family {
            Family::Optimal { longest } => (random.between(1, longest), Distribution::Uniform),
            Family::Synthetic { lengths, weights, .. } => (lengths.draw(&mut random), weights),
            Family::Hard { longest } => {
                (if random.between(1, 10) == 1 { longest } else { 1 }, Distribution::Uniform)
            }
        };
        Job::new(id.to_string(), length, weights.draw(&mut random))
    };
    let mut jobs: Vec<_> = (1..=jobs).map(job).collect();
    let work: i64 = jobs.iter().map(|job| job.length).sum();
    let mut clock = 0.0;
    for job in &mut jobs {
        job.release = match family {
            Family::Synthetic { arrivals: Some(rate), .. } => {
                clock += random.exponential() * MOST as f64 / rate;
                clock as i64
            }
            Family::Hard { .. } => random.between(0, work),
            _ => random.between(0, work / 2),
        };
    }
    build(Draft { name, jobs, ..Draft::default() })
}

#[cfg(test)]
mod tests {
    use super::Distribution::{Bimodal, Normal, Uniform};
    use super::*;

    fn synthetic(arrivals: Option<f64>, lengths: Distribution) -> Family {
        Family::Synthetic { arrivals, lengths, weights: Uniform }
    }

    #[test]
    fn each_family_has_its_lengths_and_its_range_of_release_dates() {
        for (family, mean, deviation, span) in [
            (Family::Optimal { longest: 5 }, 3.0, 1.41, 1.5),
            (synthetic(None, Uniform), 5.5, 2.87, 2.75),
            (synthetic(Some(2.0), Normal), 5.12, 2.21, 5.0),
            (synthetic(Some(20.0), Bimodal), 5.0, 2.57, 0.5),
            (Family::Hard { longest: 20 }, 2.9, 5.7, 2.9),
        ] {
            let instance = release(family, 20_000, 3).unwrap();
            let jobs = || instance.jobs().iter();
            let moment = |power| jobs().map(|job| job.length.pow(power) as f64).sum::<f64>() / 2e4;
            let last = jobs().map(|job| job.release).max().unwrap() as f64;
            let found = [moment(1), (moment(2) - moment(1).powi(2)).sqrt(), last / 2e4];
            for (found, expected) in found.into_iter().zip([mean, deviation, span]) {
                assert!(
                    (found / expected - 1.0).abs() < 0.04,
                    "{family:?}: {found} for {expected}"
                );
            }
            assert!(jobs().all(|job| (1..=10).contains(&job.weight)));
        }
    }

    #[test]
    fn impossible_requests_are_refused() {
        for (family, jobs) in [
            (Family::Hard { longest: 20 }, 0),
            (Family::Hard { longest: 0 }, 5),
            (Family::Optimal { longest: i64::MAX }, 5),
            (synthetic(Some(0.0), Normal), 5),
            (synthetic(Some(f64::NAN), Normal), 5),
        ] {
            assert!(release(family, jobs, 1).is_err(), "{family:?} {jobs}");
        }
    }
}
