//! The methods for machines, deadlines, lateness and any cost, against enumeration and an LP.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::general_cases::{Case, regular_case, short_case};
use super::{assert_same_on_any_threads, check, disturb, finished, start, start_within, try_start};
use crate::methods::gap::Gap;
use crate::methods::{Method, Options, Setup, applicable, find_for, general, root_witness};
use crate::model::{Instance, Job, Objective, Value};
use crate::numeric::Cancel;
use crate::numeric::lp::Program;

fn setup(instance: &Arc<Instance>) -> Setup {
    Setup {
        instance: instance.clone(),
        options: Options::default(),
        seed: 0,
        memory_limit: 1 << 22,
    }
}

/// Steps a method, and holds all that it claims against the optimum.
fn follow(
    name: &str,
    case: &Case,
    optimum: Option<i128>,
    mut method: Box<dyn Method>,
    steps: usize,
) -> Box<dyn Method> {
    let instance = case.instance();
    let is_valid =
        |lower: Option<Value>| optimum.is_none_or(|optimum| lower <= Some(optimum.into()));
    let mut before = method.bounds();
    for step in 0..steps {
        let bounds = method.bounds();
        let words = method.explain();
        let at = format!("{name}, step {step}, optimum {optimum:?}: {bounds:?} {words:?}");
        assert!(is_valid(bounds.lower), "{at}");
        assert!(method.rungs().iter().all(|rung| is_valid(rung.lower)), "{at}");
        assert!(
            is_valid(method.witness().map(|witness| witness.bound(&instance).unwrap())),
            "{at}"
        );
        assert!(
            bounds
                .upper()
                .is_none_or(|upper| Some(upper) >= optimum.map(Value::from) && optimum.is_some()),
            "{at}"
        );
        assert!(before.upper().is_none_or(|old| bounds.upper().unwrap() <= old), "{at}");
        assert!(bounds.lower >= before.lower || method.conflict().is_some(), "{at}");
        assert!(
            !words.headline.is_empty() && !format!("{:?}", method.shapes()).contains("NaN"),
            "{at}"
        );
        if let Ok(gap) = Gap::of(&*method, &instance, bounds.schedule.as_deref()) {
            assert_eq!(
                gap.parts.iter().map(|share| share.amount).sum::<Value>(),
                gap.total,
                "{at}"
            );
        }
        if let Some(conflict) = method.conflict() {
            let part = Case { objective: Objective::Completion, ..case.part(&conflict.jobs) };
            assert_eq!(part.by_lists(), None, "{at}");
        }
        if method.is_finished() {
            break;
        }
        before = bounds;
        method.step(Cancel::NEVER).unwrap();
    }
    method
}

fn assert_proves(name: &str, case: &Case, optimum: Option<i128>, method: Box<dyn Method>) {
    let method = follow(name, case, optimum, method, 20_000);
    let bounds = method.bounds();
    let optimum = optimum.map(Value::from);
    assert!(method.is_finished(), "{name}: {bounds:?}");
    assert_eq!((bounds.lower, bounds.upper()), (optimum, optimum), "{name}");
    assert_eq!(method.conflict().is_some(), optimum.is_none(), "{name}");
}

fn check_every_method(case: &Case, optimum: Option<i128>) {
    let instance = case.instance();
    assert_proves("exact", case, optimum, start_within("exact", &instance, 1 << 22));
    // The older families have their own cases.
    let is_new = ["general", "min-max"].contains(&find_for("exact", &instance).unwrap().family);
    for name in
        applicable(&instance).map(|method| method.name).filter(|&name| is_new && name != "exact")
    {
        if let Ok(method) = try_start(name, &instance, 1 << 18) {
            follow(name, case, optimum, method, if name == "improve" { 2 } else { 25 });
        }
    }
    let bound = root_witness(&Setup { memory_limit: 1 << 16, ..setup(&instance) }, Cancel::NEVER)
        .bound(&instance)
        .unwrap();
    assert!(optimum.is_none_or(|optimum| bound <= optimum.into()));
}

#[test]
fn every_mix_agrees_with_trying_every_end() {
    check(400, short_case(), |case| check_every_method(&case, case.by_ends()));
}

#[test]
fn every_regular_mix_agrees_with_trying_every_list() {
    check(150, regular_case(7), |case| check_every_method(&case, case.by_lists()));
}

#[test]
fn the_lp_and_its_tree_prove_the_optimum_by_themselves() {
    let prove = |case: &Case, optimum| {
        assert_proves(
            "tree",
            case,
            optimum,
            general::exact::without_shortcuts(&setup(&case.instance())),
        );
    };
    check(500, short_case(), |case| prove(&case, case.by_ends()));
    check(200, regular_case(7).prop_map(|case| Case { machines: 1, ..case }), |case| {
        prove(&case, case.by_lists())
    });
    check(200, regular_case(7), |case| prove(&case, case.by_lists()));
}

#[test]
fn the_search_for_paths_agrees_with_the_search_over_lists() {
    let jobs = vec((1..25i64, 1..10i64, 0..60i64, 0..30i64), 10..13);
    let objectives = select(vec![Objective::Tardiness, Objective::Tardiness, Objective::TardyJobs]);
    let reached = AtomicUsize::new(0);
    check(
        250,
        (jobs, 1..=4usize, objectives, prop::bool::weighted(0.3)),
        |(jobs, machines, objective, has_releases)| {
            let job = |(id, &(length, weight, due, release)): (usize, &(i64, i64, i64, i64))| Job {
                due: Some(due / machines as i64 + length),
                release: release * i64::from(has_releases),
                ..Job::new(id.to_string(), length, weight)
            };
            let jobs = jobs.iter().enumerate().map(job).collect();
            let instance = Case { jobs, arcs: Vec::new(), machines, objective }.instance();
            let by_lists =
                super::finish(general::exact::DESCRIPTOR.start(&setup(&instance)).unwrap());
            let by_paths = super::finish(general::exact::without_shortcuts(&setup(&instance)));
            assert_eq!(by_paths.bounds().upper(), by_lists.bounds().upper());
            reached.fetch_add(usize::from(by_paths.place() == "paths"), Ordering::Relaxed);
        },
    );
    assert_ne!(reached.into_inner(), 0);
}

#[test]
fn transport_proves_the_optimum_of_any_cost() {
    let on_one_machine = |(case, is_tardy): (Case, bool)| {
        let jobs = case.jobs.iter().map(|job| Job { deadline: None, ..job.clone() }).collect();
        let objective = if is_tardy { Objective::TardyJobs } else { Objective::Cost };
        Case { jobs, machines: 1, objective, ..case }
    };
    check(200, (short_case(), prop::bool::weighted(0.25)).prop_map(on_one_machine), |case| {
        let instance = case.instance();
        assert_proves("transport", &case, case.by_ends(), start("transport", &instance));
        let lower = finished("time-indexed", &instance).bounds().lower.unwrap().to_f64();
        assert!(lower >= lp_value(&case) - 1e-3, "{lower} against {}", lp_value(&case));
    });
}

#[test]
fn jobs_that_gain_by_waiting_are_proved_on_a_long_horizon() {
    let is_unlinked = |case: &Case| {
        case.objective == Objective::EarlinessTardiness
            && (case.machines == 1 || case.arcs.is_empty())
    };
    let cases =
        short_case().prop_map(|case| Case { objective: Objective::EarlinessTardiness, ..case });
    check(100, cases.prop_filter("arcs link machines", is_unlinked), |case| {
        let day = 86_400;
        let mut long = case.clone();
        for job in &mut long.jobs {
            let [due, deadline] = [job.due, job.deadline].map(|date| date.map(|date| date * day));
            *job = Job {
                length: job.length * day,
                release: job.release * day,
                due,
                deadline,
                ..job.clone()
            };
        }
        // A job that costs nothing keeps the times from having a common divisor.
        long.jobs.push(Job {
            id: "odd".into(),
            length: 1,
            weight: 0,
            earliness: 0,
            deadline: None,
            ..long.jobs[0].clone()
        });
        let optimum = case.by_ends().map(|optimum| optimum * i128::from(day));
        assert_proves(
            "exact",
            &long,
            optimum,
            general::exact::DESCRIPTOR.start(&setup(&long.instance())).unwrap(),
        );
    });
}

/// With a variable for each job and end, and at most M jobs in each period.
fn lp_value(case: &Case) -> f64 {
    let mut program = Program::default();
    let mut periods = vec![Vec::new(); case.horizon() as usize];
    let mut costs = Vec::new();
    for (place, job) in case.jobs.iter().enumerate() {
        let mut own = Vec::new();
        for end in case.ends(place) {
            costs.push(case.cost(place, end) as f64);
            let variable = program.variable(costs[costs.len() - 1]);
            program.at_least([(variable, 1.0)], 0.0);
            (end - job.length..end)
                .for_each(|period| periods[period as usize].push((variable, -1.0)));
            own.push((variable, 1.0));
        }
        program.equal(own, 1.0);
    }
    for running in periods.into_iter().filter(|running| !running.is_empty()) {
        program.at_least(running, -(case.machines as f64));
    }
    let values = program.solve(Cancel::NEVER).unwrap().unwrap().values;
    costs.iter().zip(values).map(|(cost, value)| cost * value).sum()
}

#[test]
fn the_time_indexed_bound_is_at_least_its_lp() {
    check(150, short_case(), |case| {
        if !case.objective.is_sum() || case.by_ends().is_none() {
            return;
        }
        let method = super::finish(
            general::time_indexed::DESCRIPTOR.start(&setup(&case.instance())).unwrap(),
        );
        let lower = method.bounds().lower.unwrap().to_f64();
        let lp = lp_value(&case);
        assert!(lower >= lp - 1e-3, "{lower} against {lp}");
    });
}

#[test]
fn jacksons_bound_is_that_of_the_best_set_and_schrage_misses_it_by_less_than_a_job() {
    let plain = |case: Case| {
        let jobs = case.jobs.iter().map(|job| Job { deadline: None, ..job.clone() }).collect();
        Case { jobs, arcs: Vec::new(), machines: 1, objective: Objective::Delivery }
    };
    check(300, regular_case(9).prop_map(plain), |case| {
        let bound = |set: u32| {
            let jobs =
                || case.jobs.iter().zip(0..).filter(|job| set >> job.1 & 1 == 1).map(|job| job.0);
            let least = |time: fn(&Job) -> i64| jobs().map(time).min().unwrap();
            least(|job| job.release)
                + jobs().map(|job| job.length).sum::<i64>()
                + least(|job| job.delivery)
        };
        let best = i128::from((1..1 << case.jobs.len()).map(bound).max().unwrap());
        let instance = case.instance();
        let jackson = finished("jackson", &instance);
        assert_eq!(jackson.bounds().lower, Some(best.into()));
        assert_eq!(jackson.witness().unwrap().bound(&instance), Ok(best.into()));
        let longest = case.jobs.iter().map(|job| job.length).max().unwrap().max(1);
        assert!(
            finished("schrage", &instance).bounds().schedule.unwrap().cost()
                < best + i128::from(longest)
        );
    });
}

#[test]
fn moore_and_hodgson_find_the_fewest_tardy_jobs() {
    let plain = |case: Case| {
        let jobs = case.jobs.iter().map(|job| Job {
            release: 0,
            weight: 3,
            deadline: None,
            ..job.clone()
        });
        Case {
            jobs: jobs.collect(),
            arcs: Vec::new(),
            machines: 1,
            objective: Objective::TardyJobs,
        }
    };
    check(100, regular_case(7).prop_map(plain), |case| {
        assert_proves(
            "moore-hodgson",
            &case,
            case.by_lists(),
            start("moore-hodgson", &case.instance()),
        );
    });
}

#[test]
fn neither_cloning_nor_cancelling_nor_threads_change_the_steps() {
    let mut draft = crate::generate::tardiness(18, 0.9, 0.2, 3).unwrap().to_draft();
    draft.machines = Some(3);
    let instance = Arc::new(draft.build().unwrap());
    for line in ["exact", "time-indexed", "improve"] {
        disturb(line, 4, start(line, &instance));
    }
    disturb("tree", 12, general::exact::without_shortcuts(&setup(&instance)));
    assert_same_on_any_threads("exact", &instance, 6);
}
