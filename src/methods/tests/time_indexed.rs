//! `time-indexed` and `transport` against the LP written out in full, and against brute force.

use std::sync::Arc;

use super::minsum_cases::{Case, any_case, modest_case};
use super::{assert_same_on_any_threads, check, finished};
use crate::methods::{Options, Setup, find};
use crate::model::{Draft, Job, MAX_VALUE, Objective};
use crate::numeric::Cancel;
use crate::numeric::lp::Program;

/// The dense formulation, with a row for each period. It ignores the arcs.
fn dense_lp(case: &Case) -> f64 {
    let waits = |job: &&Job| case.objective == Objective::EarlinessTardiness && job.earliness > 0;
    let dates = case.jobs.iter().filter(waits).filter_map(|job| job.due);
    let last = dates.chain(case.jobs.iter().map(|job| job.release)).max().unwrap();
    let horizon = last + case.jobs.iter().map(|job| job.length).sum::<i64>();
    let (mut program, mut costs) = (Program::default(), Vec::new());
    let mut periods = vec![Vec::new(); horizon as usize];
    for (index, job) in case.jobs.iter().enumerate() {
        let mut starts = Vec::new();
        for start in job.release..=horizon - job.length {
            costs.push(case.cost(index, start + job.length) as f64);
            let variable = program.variable(costs[costs.len() - 1]);
            program.at_least([(variable, 1.0)], 0.0);
            starts.push((variable, 1.0));
            (start..start + job.length).for_each(|t| periods[t as usize].push((variable, -1.0)));
        }
        program.equal(starts, 1.0);
    }
    periods.into_iter().for_each(|terms| _ = program.at_least(terms, -1.0));
    let values = program.solve(Cancel::NEVER).unwrap().unwrap().values;
    values.iter().zip(costs).map(|(value, cost)| value * cost).sum()
}

#[test]
fn every_engine_and_the_root_reach_the_lp() {
    check(120, modest_case(1, 7), |case| {
        let (instance, lp) = (case.instance(), dense_lp(&case));
        let lower = |line| finished(line, &instance).bounds().lower.unwrap().to_f64();
        let (banded, tolerance) = (lower("time-indexed"), 1e-6 * lp.max(1.0));
        assert!(banded > lp - tolerance, "{banded} against {lp}");
        assert!(banded < lp + tolerance || !case.arcs.is_empty(), "{banded} against {lp}");
        for line in [
            "time-indexed --engine=good-lp",
            "time-indexed --engine=columns",
            "time-indexed --engine=simplex",
        ] {
            assert!(
                (lower(line) - banded).abs() < 10.0 * tolerance,
                "{line}: {} against {banded}",
                lower(line)
            );
        }
        // There is no root if the LP has proved a schedule optimal.
        let rungs = finished("transport --root=true", &instance).rungs();
        let root = rungs.last().unwrap().lower.unwrap().to_f64();
        let timeless = case.jobs.iter().any(|job| job.length == 0);
        assert!(root > banded - tolerance && (root < banded + tolerance || timeless), "{rungs:?}");
    });
}

fn assert_proved(case: Case) {
    let (bounds, optimum) = (finished("transport", &case.instance()).bounds(), case.optimum());
    assert_eq!([bounds.lower, bounds.upper()], [Some(optimum.into()); 2]);
}

#[test]
fn the_search_proves_the_optimum() {
    check(250, modest_case(4, 9), assert_proved);
}

#[test]
fn the_search_proves_it_under_huge_weights() {
    check(250, any_case(7), |mut case| {
        for job in &mut case.jobs {
            (job.length, job.release) = (job.length % 13, job.release % 29);
            job.due = job.due.map(|due| due % 41);
        }
        assert_proved(case);
    });
}

#[test]
fn a_long_horizon_is_declined_with_its_estimate() {
    for (length, memory_limit, words) in [
        (100_000, 1 << 30, "GiB here"),
        (MAX_VALUE, 1 << 30, "GiB here"),
        (MAX_VALUE, u64::MAX, "2^32"),
    ] {
        let jobs = vec![Job::new("a", length, 1), Job::new("b", 3, 2)];
        let instance = Arc::new(Draft { jobs, ..Draft::default() }.build().unwrap());
        let setup = Setup { instance, options: Options::default(), seed: 0, memory_limit };
        for name in ["time-indexed", "transport"] {
            let why = find(name).unwrap().start(&setup).err().unwrap();
            assert!(why.contains(words) && why.contains(&(length + 3).to_string()), "{why}");
        }
    }
}

#[test]
fn the_number_of_threads_changes_no_iterate() {
    // Large enough for the barrier to share its work.
    let instance = Arc::new(crate::generate::tardiness(36, 0.6, 0.4, 2).unwrap());
    assert_same_on_any_threads("time-indexed", &instance, 6);
}
