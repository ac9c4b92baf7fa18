//! `exact` and `improve` of the min-sum family, against brute force and against each other.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::sync::Arc;

use rand::{RngExt, SeedableRng};

use super::contract::disturb;
use super::minsum::follow;
use super::minsum_cases::{Case, any_case, modest_case};
use super::{assert_same_on_any_threads, check, finish};
use crate::methods::minsum::{exact, improve, time_prices};
use crate::methods::{Descriptor, Method, Setup};
use crate::model::{Job, Objective, Schedule, Value};
use crate::numeric::Cancel;

type Given = &'static [(&'static str, &'static str)];

const ROOMY: u64 = 1 << 30;
/// A poor upper bound and poor prices leave the most work to the later stages.
const HASTY: Given = &[("no-local-search", "true"), ("patience", "0")];
const UNAIDED: Given = &[("no-local-search", "true"), ("patience", "3")];
const SEARCH: Given = &[("no-local-search", "true"), ("no-network", "true")];

/// The registry would give plain completion time to the precedence family.
fn start(method: &Descriptor, given: Given, case: &Case, memory_limit: u64) -> Box<dyn Method> {
    let given: Vec<_> = given.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    let options = method.check_options(&given).unwrap();
    method.start(&Setup { instance: case.instance(), options, seed: 7, memory_limit }).unwrap()
}

/// The cost that a finished run has proved.
fn proved(method: &dyn Method) -> i128 {
    let bounds = method.bounds();
    assert!(method.is_finished() && bounds.lower == bounds.upper(), "{bounds:?}");
    bounds.schedule.unwrap().cost()
}

fn rung(method: &dyn Method, name: &str) -> Option<Value> {
    method.rungs().iter().find(|rung| rung.name == name)?.lower
}

/// The least memory limit, to within a tenth, under which `exact` lays out its network at once.
fn tight_memory(case: &Case) -> u64 {
    let limits = std::iter::successors(Some(16_000), |limit| Some(limit + limit / 10));
    let fits = |&limit: &u64| {
        start(&exact::DESCRIPTOR, &[], case, limit)
            .explain()
            .detail
            .starts_with("A schedule is a path")
    };
    limits.take_while(|&limit| limit < ROOMY).find(fits).unwrap_or(ROOMY)
}

#[test]
fn exact_proves_the_optimum_whatever_the_numbers() {
    check(400, any_case(7), |case| {
        let optimum = case.optimum();
        for given in [&[][..], HASTY, SEARCH] {
            let method = finish(start(&exact::DESCRIPTOR, given, &case, ROOMY));
            assert_eq!(proved(&*method), optimum, "{given:?}");
        }
    });
}

#[test]
fn every_stage_of_exact_keeps_the_optimum() {
    let stages = RefCell::new(BTreeSet::new());
    check(120, modest_case(7, 11), |case| {
        let optimum = case.optimum();
        for (given, memory) in [(HASTY, ROOMY), (UNAIDED, ROOMY), (HASTY, tight_memory(&case))] {
            let mut method = start(&exact::DESCRIPTOR, given, &case, memory);
            follow("exact", optimum, 200, &mut *method);
            let method = finish(method);
            assert_eq!(proved(&*method), optimum, "{given:?} in {memory} bytes");
            stages.borrow_mut().extend(method.rungs().into_iter().map(|rung| rung.name));
        }
    });
    let all = [
        "best pairs",
        "best runs",
        "interruptions",
        "paths",
        "prices on time",
        "search",
        "tracked jobs",
    ];
    assert_eq!(Vec::from_iter(stages.take()), all);
}

#[test]
fn the_search_keeps_the_optimum_in_little_memory_and_with_long_jobs() {
    let searched = Cell::new(0);
    check(
        150,
        (modest_case(4, 7), 1..4000i64, 32_000..200_000u64),
        |(mut case, factor, memory)| {
            for (job, noise) in case.jobs.iter_mut().zip([3, 0, 7, 1, 12, 5, 2]) {
                let blurred = |value: i64| value * factor + value * noise % 11;
                (job.length, job.release) = (blurred(job.length), blurred(job.release));
                job.due = job.due.map(blurred);
                job.weight = if factor % 3 == 0 { 100 * blurred(job.weight) } else { job.weight };
            }
            let optimum = case.optimum();
            for given in [&SEARCH[1..], SEARCH] {
                let mut method = start(&exact::DESCRIPTOR, given, &case, memory);
                follow("exact", optimum, 250, &mut *method);
                let method = finish(method);
                assert_eq!(proved(&*method), optimum, "{given:?} in {memory} bytes");
                searched.set(searched.get() + usize::from(rung(&*method, "search").is_some()));
            }
        },
    );
    assert!(searched.get() > 100, "only {searched:?} runs searched");
}

#[test]
fn the_first_stage_counts_the_cost_of_the_arcs() {
    // The arcs join weightless jobs to urgent ones, which costs far more than the windows show.
    let jobs =
        (0..16).map(|j| Job { due: Some(10), ..Job::new(j.to_string(), 3 + j % 5, j % 2 * 9) });
    let free = Case { objective: Objective::Tardiness, jobs: jobs.collect(), arcs: Vec::new() };
    let case = Case { arcs: (0..8).map(|pair| (2 * pair, 2 * pair + 1)).collect(), ..free.clone() };
    let method = finish(start(&exact::DESCRIPTOR, &[], &case, ROOMY));
    let (optimum, without) = (case.optimum(), free.optimum());
    assert_eq!(proved(&*method), optimum);
    assert!(rung(&*method, "paths") > Some(((3 * optimum + without) / 4).into()));
}

#[test]
fn beam_search_finds_schedules_that_dynasearch_misses() {
    let wins = Cell::new(0);
    check(40, modest_case(25, 30), |case| {
        let case = Case { objective: Objective::Flow, arcs: Vec::new(), ..case };
        let mut method = start(&exact::DESCRIPTOR, &[], &case, ROOMY);
        while !method.is_finished() {
            method.step(Cancel::NEVER).unwrap();
            let won = method.explain().headline.starts_with("Beam search finds a better");
            wins.set(wins.get() + usize::from(won));
        }
    });
    assert!(wins.get() > 0);
}

#[test]
fn exact_agrees_with_itself_beyond_brute_force() {
    check(25, modest_case(14, 20), |case| {
        let cost = |given| proved(&*finish(start(&exact::DESCRIPTOR, given, &case, ROOMY)));
        assert_eq!(cost(&[]), cost(UNAIDED));
    });
}

#[test]
fn the_later_stages_of_exact_survive_cloning_and_cancelling() {
    check(4, modest_case(16, 20), |case| {
        disturb("exact", 40, start(&exact::DESCRIPTOR, HASTY, &case, ROOMY));
    });
    let jobs =
        (0..140).map(|j| Job { release: j % 7, ..Job::new(j.to_string(), 1 + j % 5, j % 3) });
    let case = Case { objective: Objective::Flow, jobs: jobs.collect(), arcs: Vec::new() };
    disturb("exact", 30, start(&exact::DESCRIPTOR, SEARCH, &case, 1 << 20));
}

#[test]
fn a_long_horizon_is_named_with_its_estimate_and_left_to_search() {
    let rows = [(700_000_001, 2, 900_000_000), (500_000_003, 7, 800_000_000), (3, 1, 2)];
    let jobs = rows.map(|(p, w, d)| Job { due: Some(d), ..Job::new(p.to_string(), p, w) });
    let case = Case { objective: Objective::Tardiness, jobs: jobs.into(), arcs: Vec::new() };
    let method = start(&exact::DESCRIPTOR, &[], &case, ROOMY);
    let detail = method.explain().detail;
    assert!(detail.contains("the horizon of 1200000007 would need about 250.3 GiB"), "{detail}");
    assert_eq!(proved(&*finish(method)), 1 + 2 * 300_000_007);
}

#[test]
fn without_idle_time_no_swap_or_move_improves_on_improve() {
    check(150, any_case(12), |mut case| {
        case.objective = Objective::Tardiness;
        case.jobs.iter_mut().for_each(|job| job.release = 0);
        let method = finish(start(&improve::DESCRIPTOR, &[("kicks", "0")], &case, ROOMY));
        let (instance, best): (_, Arc<Schedule>) =
            (case.instance(), method.bounds().schedule.unwrap());
        let changes: [fn(&mut [usize]); 3] =
            [|s| s.swap(0, s.len() - 1), |s| s.rotate_left(1), |s| s.rotate_right(1)];
        for (first, last) in (0..case.jobs.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            for change in changes {
                let mut sequence = best.sequence().to_vec();
                change(&mut sequence[first..=last]);
                let other = Schedule::from_sequence(&instance, sequence).ok();
                assert!(other.is_none_or(|other| other.cost() >= best.cost()), "{first} {last}");
            }
        }
    });
}

#[test]
fn the_search_and_the_network_agree_beyond_brute_force() {
    check(30, modest_case(12, 18), |case| {
        let cost = |given| proved(&*finish(start(&exact::DESCRIPTOR, given, &case, ROOMY)));
        assert_eq!(cost(&[]), cost(SEARCH));
    });
}

/// Jobs with lengths in seconds and due dates, of which every `apart`th follows another.
fn crowd(jobs: usize, apart: usize) -> Case {
    let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
    let job = |job: usize| Job {
        due: Some(rng.random_range(0..30_000 * jobs as i64)),
        ..Job::new(job.to_string(), rng.random_range(1..100_000), rng.random_range(1..=10))
    };
    let arcs = (apart..jobs).step_by(apart).map(|job| (job / 2, job)).collect();
    Case { objective: Objective::Tardiness, jobs: (0..jobs).map(job).collect(), arcs }
}

#[test]
fn the_parts_that_share_the_cores_take_the_same_steps_on_any_threads() {
    assert_same_on_any_threads("exact", &crowd(420, 1000).instance(), 10);
    assert_same_on_any_threads("time-prices", &crowd(330, 3).instance(), 6);
}

#[test]
fn a_few_steps_leave_a_narrow_gap_far_beyond_the_network() {
    let mut method = start(&exact::DESCRIPTOR, &[], &crowd(1000, 1000), ROOMY);
    let is_narrow = |_| {
        method.step(Cancel::NEVER).unwrap();
        let bounds = method.bounds();
        bounds.upper().unwrap().to_f64() < 1.03 * bounds.lower.unwrap().to_f64()
    };
    assert!((0..40).any(is_narrow));
}

#[test]
fn improve_comes_near_the_bound_on_many_jobs() {
    let case = crowd(900, 1000);
    assert_eq!(improve::DESCRIPTOR.revision_on(&case.instance()), improve::DESCRIPTOR.revision + 1);
    disturb("improve", 3, start(&improve::DESCRIPTOR, &[], &case, ROOMY));
    let bounds = finish(start(&improve::DESCRIPTOR, &[("kicks", "0")], &case, ROOMY)).bounds();
    assert!(bounds.upper().unwrap().to_f64() < 1.03 * bounds.lower.unwrap().to_f64(), "{bounds:?}");
}

/// Jobs that come one by one, and keep the machine busy for two thirds of the time.
fn arrivals(jobs: usize, objective: Objective) -> Case {
    let mut rng = rand_pcg::Pcg64::seed_from_u64(2);
    let job = |job: usize| {
        let release = rng.random_range(0..8 * jobs as i64);
        Job {
            release,
            due: Some(release + rng.random_range(0..20)),
            earliness: rng.random_range(0..4),
            ..Job::new(job.to_string(), rng.random_range(0..=10), rng.random_range(1..=10))
        }
    };
    Case { objective, jobs: (0..jobs).map(job).collect(), arcs: Vec::new() }
}

#[test]
fn busy_periods_are_solved_one_by_one_and_drawn_as_blocks() {
    for objective in [Objective::Flow, Objective::Tardiness, Objective::EarlinessTardiness] {
        let case = arrivals(400, objective);
        assert_same_on_any_threads("exact", &case.instance(), 4);
        disturb("exact", 2, start(&exact::DESCRIPTOR, &[], &case, ROOMY));
        let method = finish(start(&exact::DESCRIPTOR, &[], &case, ROOMY));
        let (blocks, optimum) = (method.shapes().blocks, Some(proved(&*method).into()));
        assert!(blocks.len() > 20 && rung(&*method, "paths").is_none(), "{objective:?}");
        assert_eq!(blocks.iter().map(|block| block.lower).sum::<Option<Value>>(), optimum);
    }
}

#[test]
fn an_instance_that_alone_would_pass_the_memory_limit_is_declined() {
    let (instance, options) = (crowd(3000, 4000).instance(), Default::default());
    let setup = Setup { instance, options, seed: 0, memory_limit: 1 << 20 };
    for method in [&exact::DESCRIPTOR, &improve::DESCRIPTOR, &time_prices::DESCRIPTOR] {
        let why = method.start(&setup).err().unwrap();
        assert!(why.contains("about 2 MiB here, and --memory-limit is 1 MiB"), "{why}");
    }
}

#[test]
fn more_memory_does_not_lead_few_long_jobs_into_a_network() {
    for divisor in [1, 10, 30] {
        let mut case = crowd(25, 100);
        for job in &mut case.jobs {
            (job.length, job.due) = (job.length / divisor + 1, job.due.map(|due| due / divisor));
        }
        let runs =
            [30 << 20, 1 << 40].map(|limit| finish(start(&exact::DESCRIPTOR, &[], &case, limit)));
        assert_eq!(proved(&*runs[0]), proved(&*runs[1]));
        assert_eq!(rung(&*runs[1], "paths"), None, "lengths divided by {divisor}");
    }
}
