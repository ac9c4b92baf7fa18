//! What is different on an instance of many jobs.
//!
//! The swaps and the moves through jobs of length zero can take quadratic time. Above [`LARGE`] jobs
//! they get work in proportion to the size, and the memory that goes by size counts too.

use crate::methods::{Descriptor, Method, Setup};
use crate::model::Instance;

pub const LARGE: usize = 2000;

/// Whether a method's steps on this instance depend on those limits. They are then another revision,
/// and the stored runs on smaller instances keep theirs.
pub fn is_limited(method: &Descriptor, instance: &Instance) -> bool {
    const UNLIMITED: [&str; 4] = ["sidney", "completion-lp", "tree-optimal", "improve"];
    method.family == super::FAMILY
        && instance.jobs().len() > LARGE
        && !UNLIMITED.contains(&method.name)
}

/// Roughly what the instance and any method's columns and networks take. A small one's is not counted.
pub fn base_bytes(instance: &Instance) -> u64 {
    let jobs = instance.jobs().len();
    let arcs = instance.precedence().arc_count();
    if jobs > LARGE { 750 * jobs as u64 + 50 * arcs as u64 } else { 0 }
}

/// Starts a method, unless the instance alone is too much for the memory limit.
pub fn start<M: Method + 'static>(
    setup: &Setup,
    new: fn(&Setup) -> M,
) -> Result<Box<dyn Method>, String> {
    setup.afford(base_bytes(&setup.instance))?;
    Ok(Box::new(new(setup)))
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::methods::{Options, find_for};
    use crate::model::{Draft, Job};

    fn instance(jobs: usize) -> Arc<Instance> {
        let jobs = (0..jobs).map(|job| Job::new(job.to_string(), 1, 1)).collect();
        Arc::new(Draft { jobs, ..Draft::default() }.build().unwrap())
    }

    #[test]
    fn only_a_large_instance_has_the_next_revision_and_counts_against_the_memory_limit() {
        for (name, jobs, rise) in
            [("ascent", LARGE, 0), ("ascent", LARGE + 1, 1), ("sidney", LARGE + 1, 0)]
        {
            let instance = instance(jobs);
            let method = find_for(name, &instance).unwrap();
            assert_eq!(method.revision_on(&instance), method.revision + rise);
            let setup =
                Setup { instance, options: Options::default(), seed: 0, memory_limit: 1 << 20 };
            assert_eq!(method.start(&setup).is_ok(), jobs == LARGE);
        }
    }
}
