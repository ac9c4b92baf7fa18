//! Random precedence constraints: Potts's (1985), and layers.

use fixedbitset::FixedBitSet;

use super::random::Random;
use super::{build, check_jobs, usual_jobs};
use crate::model::{Draft, Instance, JobId, MAX_ARCS};

type Arcs = Vec<(JobId, JobId)>;

/// Time and memory of random arcs grow with the square of the jobs: this many take seconds and 160 MB.
const MOST_RANDOM: usize = 50_000;

#[cfg(test)]
pub fn potts(jobs: usize, density: f64, seed: u64) -> Result<Instance, String> {
    potts_up_to(jobs, super::USUAL_LONGEST, density, seed)
}

/// Each arc i → j with i < j is present with a given probability. Only the transitive reduction is kept.
pub fn potts_up_to(jobs: usize, longest: i64, density: f64, seed: u64) -> Result<Instance, String> {
    check_jobs(jobs, MOST_RANDOM)?;
    let mut random = Random::new(seed);
    build(Draft {
        name: format!("potts-{jobs}-{density}-{seed}"),
        jobs: usual_jobs(jobs, longest, &mut random)?,
        arcs: random_arcs(jobs, density, &mut random)?,
        ..Draft::default()
    })
}

/// Tries each job's possible predecessors from the latest down. One that is already an ancestor
/// could only give a transitive arc, so it needs no draw, and every other arc is in the reduction.
pub fn random_arcs(jobs: usize, density: f64, random: &mut Random) -> Result<Arcs, String> {
    check_jobs(jobs, MOST_RANDOM)?;
    if !(0.0..=1.0).contains(&density) {
        return Err(format!("the density is a probability from 0 to 1, not {density}"));
    }
    let mut ancestors: Vec<FixedBitSet> = Vec::with_capacity(jobs);
    let mut arcs = Vec::new();
    for job in 0..jobs {
        let mut above = FixedBitSet::with_capacity(job);
        let first = arcs.len();
        for before in (0..job).rev() {
            if !above.contains(before) && random.chance(density) {
                above.union_with(&ancestors[before]);
                above.insert(before);
                arcs.push((before, job));
            }
        }
        arcs[first..].reverse();
        ancestors.push(above);
    }
    Ok(arcs)
}

/// Layers of `width` jobs, in which each job comes after `parents` jobs of the layer before.
pub fn layered_arcs(
    jobs: usize,
    width: usize,
    parents: usize,
    random: &mut Random,
) -> Result<Arcs, String> {
    if width == 0 {
        return Err("a layer has at least 1 job".into());
    }
    let width = width.min(jobs);
    let parents = parents.min(width);
    if (jobs - width).saturating_mul(parents) > MAX_ARCS {
        return Err(format!("that would be more than {MAX_ARCS} arcs, which is the limit"));
    }
    let mut places: Vec<_> = (0..width).collect();
    let mut arcs = Vec::new();
    for job in width..jobs {
        // The first steps of a shuffle draw places without repeats.
        for drawn in 0..parents {
            places.swap(drawn, random.between(drawn as i64, width as i64 - 1) as usize);
        }
        places[..parents].sort_unstable();
        let layer_before = (job / width - 1) * width;
        arcs.extend(places[..parents].iter().map(|place| (layer_before + place, job)));
    }
    Ok(arcs)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::{Target, examples};

    #[test]
    fn the_built_in_example_is_still_what_its_seed_gives() {
        let table = Target::Csv.write(&potts(100, 0.04, 1).unwrap()).unwrap();
        let example = examples::ALL.iter().find(|example| example.name == "potts100").unwrap();
        assert!(example.text.ends_with(&table), "{table}");
    }

    #[test]
    fn no_arc_is_implied_by_the_others() {
        for (density, arcs) in [(0.0, 0..=0), (0.1, 60..=200), (1.0, 59..=59)] {
            let instance = potts(60, density, 7).unwrap();
            let order = instance.precedence();
            assert!(arcs.contains(&order.arc_count()), "{density}");
            for (before, after) in order.arcs() {
                let mut reached = [false; 60];
                order.successors(before).for_each(|job| reached[job] = job != after);
                for job in before..after {
                    if reached[job] {
                        order.successors(job).for_each(|next| reached[next] = true);
                    }
                }
                assert!(!reached[after], "{before} → {after}");
            }
        }
    }

    #[test]
    fn each_job_has_its_parents_in_the_layer_before() {
        for (width, parents, each) in [(7, 3, 3), (2, 3, 2), (1, 1, 1), (7, 0, 0), (99, 3, 0)] {
            let mut arcs = layered_arcs(50, width, parents, &mut Random::new(1)).unwrap();
            arcs.dedup();
            assert_eq!(arcs.len(), each * 50usize.saturating_sub(width));
            assert!(arcs.iter().all(|(before, after)| before / width + 1 == after / width));
        }
    }

    #[test]
    fn impossible_requests_are_refused() {
        for (jobs, density) in [(0, 0.5), (usize::MAX, 0.5), (5, -0.1), (5, 1.5), (5, f64::NAN)] {
            assert!(potts(jobs, density, 1).is_err(), "{jobs} {density}");
        }
    }
}
