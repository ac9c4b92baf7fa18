//! The audit against every order of small instances of each problem, and against our own methods.

use std::sync::Arc;
use std::time::Duration;

use serde_json::json;

use super::optimum::each_order;
use super::*;
use crate::formats::{self, ReadOptions};
use crate::generate::Random;
use crate::methods;
use crate::model::{Instance, JobId, Objective, Schedule};
use crate::numeric::Cancel;

const ONE_MACHINE: [(&str, Objective); 9] = [
    ("job,p,w,after\na,0,2,b\nb,9,0,\n", Objective::Completion),
    ("job,p,w,r\na,1.5,2,0\nb,9,1.25,4\n", Objective::Flow),
    ("job,p,w,d,after\na,1,2,3,\nb,9,1,0,a\n", Objective::Tardiness),
    ("job,p,w,e,d\na,1,2,1,3\nb,9,1,4,8\n", Objective::EarlinessTardiness),
    ("job,p,w,r,dbar\na,1,2,0,3\nb,9,1,1,\n", Objective::Completion),
    ("job,p,w,d\na,1,2,3\nb,9,1,-1\n", Objective::TardyJobs),
    ("job,p,r,d,after\na,1,2,3,\nb,9,0,-1,a\n", Objective::Lateness),
    ("job,p,r,q\na,1,2,3\nb,9,0,7\n", Objective::Delivery),
    ("job,p,cost\na,1,0:4 2:0 5:3\nb,9,0:0 1:1\n", Objective::Cost),
];

fn cases(table: &str, objective: Objective, has_extremes: bool) -> Cases {
    let options = ReadOptions { objective: Some(objective), ..ReadOptions::default() };
    let mut cases =
        Cases::like(&formats::read("t.csv", table.as_bytes(), &options).unwrap().instance, 1);
    cases.most_jobs = 5;
    cases.has_extremes = has_extremes;
    cases
}

fn audit(source: Source, instance: &Arc<Instance>) -> Trial {
    let rules = Rules { tolerance: 0.0, ..Rules::default() };
    let trials = Trials {
        solver: Arc::new(Solver { source, rules }),
        time_limit: Duration::MAX,
        keeps_lines: false,
    };
    trials.run(instance.clone(), Cancel::NEVER).unwrap()
}

fn is_refuted(line: String, instance: &Arc<Instance>) -> bool {
    let recording =
        Recording { origin: String::new(), text: line.into(), ending: Ending::Finished };
    let trial = audit(Source::Recording(recording), instance);
    assert_eq!(trial.unchecked, 0, "{instance:?}");
    trial.finding.is_some()
}

fn schedules(instance: &Instance) -> Vec<Schedule> {
    let mut all = Vec::new();
    each_order(&vec![0; instance.jobs().len()], 0, &mut Vec::new(), &mut |order| {
        all.extend(Schedule::from_sequence(instance, order.into()));
    });
    all
}

#[test]
fn claims_are_refuted_exactly_when_some_order_refutes_them() {
    for (table, objective) in ONE_MACHINE {
        for number in 0..80 {
            let instance =
                Arc::new(cases(table, objective, number % 2 == 1).numbered(number).unwrap());
            let (all, mut random) = (schedules(&instance), Random::new(number as u64));
            let least = |obeys: &dyn Fn(&[JobId]) -> bool| {
                all.iter().filter(|one| obeys(one.sequence())).map(Schedule::cost).min()
            };
            let optimum = least(&|_| true).expect("a case has a schedule");
            let (id, cost) =
                (|job: JobId| instance.label(job), |cost: i128| instance.units().cost(cost));
            let check = |line: String, is_wrong: bool| {
                assert_eq!(is_refuted(line.clone(), &instance), is_wrong, "{line} {instance:?}")
            };
            for excess in [-1, 0, 1] {
                check(format!("{{\"lower\": {}}}", cost(optimum + excess)), excess > 0);
                check(format!("{{\"upper\": {}}}", cost(optimum + excess)), excess < 0);
            }
            let [a, b] =
                [(); 2].map(|()| random.between(0, instance.jobs().len() as i64 - 1) as JobId);
            let precedes = |order: &[JobId]| {
                order.iter().position(|&job| job == a) < order.iter().position(|&job| job == b)
            };
            let cuts_off = least(&precedes) != Some(optimum);
            check(json!({"arcs": [[id(a), id(b)]]}).to_string(), cuts_off);
            check(json!({"blocks": [[id(a)], [id(b)]]}).to_string(), cuts_off);
            for (node, own) in [
                (json!({"first": [id(a)]}), least(&|order| order[0] == a)),
                (
                    json!({"last": [id(b)], "arcs": [[id(a), id(b)]]}),
                    least(&|order| order.ends_with(&[b]) && a != b),
                ),
            ] {
                for excess in [0, 1] {
                    let lower = cost(own.unwrap_or(optimum + 1000) + excess);
                    check(
                        format!("{{\"node\": {node}, \"lower\": {lower}}}"),
                        own.is_some() && excess > 0,
                    );
                }
            }
        }
    }
}

#[test]
fn our_own_methods_have_no_finding() {
    let others = [
        ("# machines: 2\njob,p,w\na,1,2\nb,9,1\n", Objective::Completion),
        ("job,p,after\na,1,\nb,9,a\n", Objective::Makespan),
    ];
    for (table, objective) in ONE_MACHINE.into_iter().chain(others) {
        for number in [3, 20, 21] {
            let instance = Arc::new(cases(table, objective, false).numbered(number).unwrap());
            for method in methods::applicable(&instance).filter(|method| method.name != "improve") {
                let trial = audit(
                    Source::Method { name: method.name.into(), options: Vec::new(), seed: 0 },
                    &instance,
                );
                assert_eq!(trial.finding, None, "{} on {instance:?}", method.name);
            }
        }
    }
}

#[test]
fn cases_keep_what_a_solver_may_rely_on() {
    let cases =
        cases("job,p,w,d,after\na,4,1,9,\nb,7,1,9,a\nc,2,1,9,b\n", Objective::Tardiness, false);
    for case in (0..200).map(|number| cases.numbered(number).unwrap()) {
        let jobs = case.jobs();
        assert!(jobs.iter().all(|job| (1..=10).contains(&job.length)
            && job.weight == 1
            && job.due == jobs[0].due));
        assert!(case.precedence().arc_count() > 0 && case.precedence().arcs().all(|(a, b)| a < b));
        assert_eq!(case.units(), Default::default());
    }
}

/// So many jobs go to `exact`, and not to the table of sets.
#[test]
fn nodes_of_a_larger_instance_are_decided() {
    for (table, objective) in &ONE_MACHINE[..3] {
        let mut cases = cases(table, *objective, false);
        cases.most_jobs = 16;
        let instance = (100..)
            .filter_map(|number| cases.numbered(number))
            .find(|case| case.jobs().len() == 16);
        let instance = Arc::new(instance.unwrap());
        let order = instance.precedence().topological_order();
        // Fixing each second job in turn leaves few enough for the table, which is the reference.
        let node = |first: Vec<JobId>| optimum::Decisions { first, ..Default::default() };
        let mut oracle = optimum::Oracle::new(instance.clone(), Duration::from_secs(600));
        let children = order[1..].iter().filter_map(|&second| {
            oracle
                .under(&node(vec![order[0], second]), &|_| false, Cancel::NEVER)
                .unwrap()?
                .schedule
        });
        let least = children.map(|best| best.cost()).min().unwrap();
        for excess in [0, 1] {
            let (first, lower) = (instance.label(order[0]), instance.units().cost(least + excess));
            assert_eq!(
                is_refuted(
                    format!("{{\"node\": {{\"first\": [{first}]}}, \"lower\": {lower}}}"),
                    &instance
                ),
                excess > 0
            );
        }
    }
}
