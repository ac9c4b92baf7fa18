//! The release date methods against brute force, and against the y-LP written out in full.
//!
//! `minsum.rs` also holds them to the contract of every method.

use proptest::prelude::*;

use super::contract::disturb;
use super::minsum::follow;
use super::minsum_cases::{Case, any_case, modest_case};
use super::{check, finished, start};
use crate::methods::{Options, Setup, find};
use crate::model::{Job, JobId, Objective, Value};
use crate::numeric::Cancel;
use crate::numeric::lp::Program;

/// The same jobs without arcs, under completion or flow time, with their due dates as releases.
fn released(cases: impl Strategy<Value = Case>) -> impl Strategy<Value = Case> {
    (cases, any::<bool>()).prop_map(|(mut case, flow)| {
        case.jobs.iter_mut().for_each(|job| job.release = job.due.take().unwrap_or(0).max(0));
        // Without any release date, `improve` is that of the precedence family.
        case.jobs[0].release = case.jobs[0].release.max(1);
        let objective = if flow { Objective::Flow } else { Objective::Completion };
        Case { objective, arcs: Vec::new(), ..case }
    })
}

fn lower(line: &str, case: &Case) -> Value {
    finished(line, &case.instance()).bounds().lower.unwrap()
}

fn upper(line: &str, case: &Case) -> i128 {
    finished(line, &case.instance()).bounds().schedule.unwrap().cost()
}

fn cost(case: &Case, order: &[JobId]) -> i128 {
    let mut clock = 0;
    let costs = order.iter().map(|&job| {
        clock = case.jobs[job].release.max(clock) + case.jobs[job].length;
        case.cost(job, clock)
    });
    costs.sum()
}

/// Each job pays w/p for the middle of each period that it gets.
fn y_lp(case: &Case) -> f64 {
    let last = case.jobs.iter().map(|job| job.release).max().unwrap();
    let horizon = last + case.jobs.iter().map(|job| job.length).sum::<i64>();
    let (mut program, mut costs) = (Program::default(), Vec::new());
    let (mut periods, mut constant) = (vec![Vec::new(); horizon as usize], 0.0);
    for (id, job) in case.jobs.iter().enumerate() {
        constant +=
            (case.cost(id, job.release) + case.cost(id, job.release + job.length)) as f64 / 2.0;
        if job.length == 0 {
            continue;
        }
        let own = (job.release..horizon).map(|time| {
            costs.push(job.weight as f64 / job.length as f64 * ((time - job.release) as f64 + 0.5));
            let variable = program.variable(costs[costs.len() - 1]);
            program.at_least([(variable, 1.0)], 0.0);
            periods[time as usize].push((variable, -1.0));
            (variable, 1.0)
        });
        let own: Vec<_> = own.collect();
        program.equal(own, job.length as f64);
    }
    if costs.is_empty() {
        return constant;
    }
    periods.into_iter().for_each(|terms| _ = program.at_least(terms, -1.0));
    let values = program.solve(Cancel::NEVER).unwrap().unwrap().values;
    constant + values.iter().zip(costs).map(|(value, cost)| value * cost).sum::<f64>()
}

#[test]
fn preemptive_is_the_y_lp_and_its_sets_are_tight() {
    check(150, released(modest_case(1, 8)), |case| {
        let (method, lp) = (finished("preemptive", &case.instance()), y_lp(&case));
        assert!((method.bounds().lower.unwrap().to_f64() - lp).abs() < 1e-6 * lp.max(1.0));
        let (mut set, mut dual_value) = (Vec::<&Job>::new(), 0.0);
        for tight in method.shapes().tight_sets {
            set.extend(tight.added.iter().map(|&job| &case.jobs[job]));
            set.sort_by_key(|job| job.release);
            let (mut clock, mut alone) = (0, 0.0);
            for job in &set {
                clock = job.release.max(clock) + job.length;
                alone += (job.length * clock) as f64;
            }
            assert!((tight.left - alone).abs() + (tight.right - alone).abs() < 1e-9, "{tight:?}");
            dual_value += tight.dual * alone;
        }
        // The chain leaves out the jobs of length zero, and knows only completion times.
        for (id, job) in case.jobs.iter().enumerate() {
            let counted = if job.length > 0 { job.weight * job.release } else { 0 };
            dual_value += (case.cost(id, job.release) - i128::from(counted)) as f64;
        }
        assert!((dual_value - lp).abs() < 1e-6 * lp.max(1.0), "{dual_value} against {lp}");
    });
}

#[test]
fn split_lies_between_preemptive_and_the_optimum() {
    let between = |case: Case| {
        let [preemptive, split] = ["preemptive", "split"].map(|line| lower(line, &case));
        assert!((preemptive - split).to_f64() < 1e-12, "{preemptive:?} {split:?}");
        assert!(split <= case.optimum().into(), "{split:?}");
    };
    check(3000, released(any_case(7)), between);
    // Ratios that rise with the release date, so that interruptions nest.
    check(6000, proptest::collection::vec((1..14i64, 1..9i64, 0..5i64), 2..8), |rows| {
        let mut release = 0;
        let jobs = rows.iter().zip(0..).map(|(&(length, weight, gap), place)| {
            release += gap;
            Job { release, ..Job::new(place.to_string(), length, length * (weight + place) / 2) }
        });
        between(Case { objective: Objective::Flow, jobs: jobs.collect(), arcs: Vec::new() });
    });
}

#[test]
fn a_long_job_and_an_urgent_one_have_the_values_worked_by_hand() {
    let jobs = vec![Job::new("long", 4, 2), Job { release: 1, ..Job::new("urgent", 2, 6) }];
    let case = Case { objective: Objective::Completion, jobs, arcs: Vec::new() };
    // Alone they cost 8 + 18. The long job waits for 2, with 3/4 of its weight or with all of it.
    assert_eq!([lower("preemptive", &case), lower("split", &case)], [29.into(), 30.into()]);
    let lines = ["swpt", "alpha --alpha=1/4", "alpha --alpha=0.26", "alpha", "improve --rule=swpt"];
    assert_eq!(lines.map(|line| upper(line, &case)), [44, 44, 32, 32, 32]);
}

#[test]
fn every_rule_keeps_the_contract_from_every_relaxation() {
    check(12, released(modest_case(5, 8)), |case| {
        let (instance, optimum) = (case.instance(), case.optimum());
        for from in ["preemptive", "split", "time-indexed"] {
            for method in
                ["alpha", "alpha --rule=completion", "alpha --rule=k-random-each", "improve"]
            {
                let line = format!("{method} --from={from}");
                follow(&line, optimum, 100, &mut *start(&line, &instance));
                disturb(&line, 30, start(&line, &instance));
            }
        }
    });
}

#[test]
fn the_jobs_run_in_the_order_of_their_alpha_points_and_no_alpha_beats_the_best() {
    check(60, (released(modest_case(2, 12)), 0..=24i64), |(case, parts)| {
        for from in ["preemptive", "split", "time-indexed"] {
            let method =
                finished(&format!("alpha --from={from} --alpha={parts}/24"), &case.instance());
            let (schedule, shapes) = (method.bounds().schedule.unwrap(), method.shapes());
            let points = shapes.marks.unwrap().times;
            assert!(schedule.sequence().is_sorted_by(|&a, &b| points[a] < points[b] + 1e-9));
            for (job, point) in points.iter().enumerate().filter(|_| from != "time-indexed") {
                let runs =
                    shapes.pieces.iter().flat_map(|pieces| &pieces.runs).filter(|run| run.0 == job);
                let done: f64 =
                    runs.map(|(_, run)| point.clamp(run.start, run.end) - run.start).sum();
                assert!((24.0 * done - (parts * case.jobs[job].length) as f64).abs() < 1e-9);
            }
            let best = upper(&format!("alpha --from={from}"), &case);
            let plotted = shapes.sweep.unwrap().costs.into_iter().map(|stretch| stretch.1 as i128);
            assert!(best <= schedule.cost() && plotted.min() == Some(best), "{from}");
        }
    });
}

#[test]
fn the_rules_keep_their_guarantees() {
    check(500, released(any_case(12)), |mut case| {
        case.objective = Objective::Completion;
        let bound = lower("preemptive", &case).to_f64();
        for (rule, factor) in [("completion", 3.0), ("fixed", 2.4143), ("best", 1.7451)] {
            assert!(
                upper(&format!("alpha --rule={rule}"), &case) as f64 <= factor * bound,
                "{rule}"
            );
        }
    });
}

#[test]
fn swpt_starts_the_best_released_job_and_never_waits_without_need() {
    check(500, released(any_case(12)), |case| {
        let schedule = finished("swpt", &case.instance()).bounds().schedule.unwrap();
        let (order, mut clock) = (schedule.sequence(), 0);
        for (place, &job) in order.iter().enumerate() {
            let (own, rest) =
                (&case.jobs[job], || order[place..].iter().map(|&job| &case.jobs[job]));
            let start = rest().map(|job| job.release).min().unwrap().max(clock);
            let times = |a: &Job, b: &Job| i128::from(a.weight) * i128::from(b.length);
            assert!(
                rest().all(|other| other.release > start || times(own, other) >= times(other, own))
            );
            clock = start + own.length;
            assert_eq!(schedule.end(job), clock);
        }
    });
}

#[test]
fn no_pair_or_triple_improves_on_improve() {
    check(400, released(any_case(13)), |case| {
        let schedule =
            finished("improve --rule=random-each", &case.instance()).bounds().schedule.unwrap();
        let count = case.jobs.len();
        for code in 0..count.pow(3) {
            let mut order = schedule.sequence().to_vec();
            order.swap(code % count, code / count % count);
            order.swap(code / count % count, code / count / count);
            assert!(cost(&case, &order) >= schedule.cost(), "{order:?} against {schedule:?}");
        }
    });
}

#[test]
fn options_that_make_no_sense_are_refused_by_name() {
    let case =
        Case { objective: Objective::Flow, jobs: vec![Job::new("a", 1, 1)], arcs: Vec::new() };
    let alpha = find("alpha").unwrap();
    let refusal = |given: &[(&str, &str)], memory_limit| {
        let given: Vec<_> =
            given.iter().map(|&(name, value)| (name.into(), value.into())).collect();
        let setup =
            |options: Options| Setup { instance: case.instance(), options, seed: 0, memory_limit };
        alpha.check_options(&given).and_then(|options| alpha.start(&setup(options))).err().unwrap()
    };
    assert!(refusal(&[("alpha", "1.5")], 1 << 20).contains("from 0 to 1"));
    assert!(refusal(&[("alpha", "1/2"), ("rule", "random")], 1 << 20).contains("--rule fixed"));
    assert!(refusal(&[("k", "0"), ("rule", "k-best")], 1 << 20).contains("at least 1"));
    assert!(refusal(&[], 1).contains("--memory-limit"));
}
