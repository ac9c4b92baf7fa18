//! `exact` and its parts on projects whose jobs have deadlines.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use proptest::prelude::any;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use super::oracle::Case;
use crate::methods::project::context::Context;
use crate::methods::project::evolution::Evolution;
use crate::methods::project::points::Points;
use crate::methods::project::relaxation::Relaxation;
use crate::methods::tests::{check, disturb, finished, start_within};
use crate::methods::{Method, Options, Setup};
use crate::model::{Draft, Instance, Job, Resource, Value};
use crate::numeric::Cancel;

/// Too little for a prover, and enough for the tree.
const LITTLE_MEMORY: u64 = 1 << 18;

fn case(seed: u64, jobs: RangeInclusive<usize>) -> Case {
    let mut rng = Pcg64::seed_from_u64(seed);
    Case::random(&mut rng, jobs).with_deadlines(&mut rng)
}

/// Runs `exact` to its end, and holds every step to the optimum, which is `None` without a schedule.
fn follow(instance: &Arc<Instance>, optimum: Option<i64>, memory: u64) -> Box<dyn Method> {
    let optimum = optimum.map(|makespan| Value::from(i128::from(makespan)));
    let mut method = start_within("exact", instance, memory);
    loop {
        let bounds = method.bounds();
        let rungs = method.rungs().into_iter().map(|rung| (rung.lower, rung.upper));
        for (lower, upper) in rungs.chain([(bounds.lower, bounds.upper())]) {
            assert!(optimum.is_none() || lower <= optimum, "{lower:?}");
            assert!(upper.is_none() || optimum.is_some() && upper >= optimum, "{upper:?}");
        }
        assert!(method.conflict().is_none() || optimum.is_none());
        assert!(!method.explain().headline.is_empty());
        if method.is_finished() {
            assert_eq!((bounds.lower, bounds.upper()), (optimum, optimum));
            assert_eq!(method.conflict().is_some(), optimum.is_none());
            return method;
        }
        method.step(Cancel::NEVER).unwrap();
    }
}

#[test]
fn exact_finds_the_optimum_or_a_conflict_of_which_no_job_can_be_spared() {
    let counts = [0, 0].map(AtomicUsize::new);
    check(500, any::<u64>(), |seed| {
        let case = case(seed, 1..=6);
        let optimum = case.is_feasible().then(|| case.optimum());
        counts[usize::from(optimum.is_some())].fetch_add(1, Ordering::Relaxed);
        for (time, memory) in [(1, 1 << 30), (1, LITTLE_MEMORY), (7, 1 << 30)] {
            let method = follow(&case.in_units_of(time), optimum.map(|o| o * time), memory);
            let Some(conflict) = method.conflict() else { continue };
            assert_eq!(method.shapes().critical_set.unwrap().jobs, conflict.jobs);
            assert!(!case.only(&conflict.jobs).is_feasible(), "{conflict:?} in {case:?}");
            for place in 0..conflict.jobs.len() {
                let rest = [&conflict.jobs[..place], &conflict.jobs[place + 1..]].concat();
                assert!(case.only(&rest).is_feasible(), "{conflict:?} in {case:?}");
            }
        }
    });
    assert!(counts.into_iter().all(|count| count.into_inner() > 100));
}

#[test]
fn huge_times_change_no_answer() {
    check(60, any::<u64>(), |seed| {
        let case = case(seed, 1..=5);
        let time = 9_999_999_999;
        let optimum = case.is_feasible().then(|| (case.optimum() * time).max(1));
        follow(&case.stretched(time, 2), optimum, LITTLE_MEMORY);
    });
}

/// In `exact`, the searches decide a small project before these two have had a turn.
#[test]
fn the_lp_and_the_genetic_search_keep_to_the_deadlines() {
    let found = AtomicUsize::new(0);
    check(300, any::<u64>(), |seed| {
        let case = case(seed, 4..=6);
        if !case.is_feasible() {
            return;
        }
        // The small limit makes the LP's periods longer than one unit of time.
        let memory_limit = if seed % 2 == 0 { 1 << 14 } else { 1 << 30 };
        let setup =
            Setup { instance: case.instance(), options: Options::default(), seed, memory_limit };
        let Ok(mut context) = Context::new(&setup) else { return };
        let had_schedule = context.has_schedule();
        let mut relaxation = Relaxation::new(&context);
        while !relaxation.is_finished() && !context.is_closed() {
            relaxation.step(&mut context, Cancel::NEVER).unwrap();
        }
        let mut evolution = Evolution::new(seed);
        for _ in 0..3 {
            evolution
                .step(&mut context, || Arc::new(Points::new(&relaxation)), Cancel::NEVER)
                .unwrap();
        }
        let optimum = Some(Value::from(i128::from(case.optimum())));
        let bounds = context.bounds();
        assert!(!context.is_infeasible() && bounds.lower <= optimum, "{bounds:?} in {case:?}");
        assert!(bounds.upper().or(optimum) >= optimum);
        found.fetch_add(usize::from(context.has_schedule() && !had_schedule), Ordering::Relaxed);
    });
    assert!(found.into_inner() > 0);
}

#[test]
fn a_few_jobs_that_do_not_fit_are_found_in_a_project_too_large_for_the_search() {
    let mut jobs: Vec<_> = (0..3000).map(|job| Job::new(job.to_string(), 5, 1)).collect();
    // Each needs more than half of the resource, so the three take 15, though their work takes 9.
    [10, 1500, 2990].into_iter().for_each(|job| jobs[job].deadline = Some(14));
    jobs[7].deadline = Some(500);
    jobs[8].length = 1;
    let resources = vec![Resource { capacity: 5, demands: vec![3.into(); 3000] }];
    let instance = Arc::new(Draft { jobs, resources, ..Draft::default() }.build().unwrap());
    assert_eq!(finished("exact", &instance).conflict().unwrap().jobs, [10, 1500, 2990]);
}

#[test]
fn neither_cloning_nor_cancelling_nor_threads_change_the_steps() {
    for seed in 0..6 {
        disturb("exact", 12, start_within("exact", &case(seed, 14..=14).instance(), 1 << 30));
    }
}
