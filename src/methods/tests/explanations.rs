//! A step's words against what the step has done.

use std::sync::Arc;

use proptest::collection::vec;

use super::contract::variants;
use super::{check, example, finished, instances, start};
use crate::methods::shapes::{Kind, Quantity};
use crate::methods::{ALL, Descriptor, Method, applicable, find_for};
use crate::model::{Draft, Instance, Job, Value};
use crate::numeric::Cancel;

/// Whether `number` stands in `text` as a whole number, and not as a part of a longer one.
fn names(text: &str, number: &str) -> bool {
    let words = text.split(|c: char| !c.is_ascii_digit() && c != '.' && c != '-');
    words.map(|word| word.trim_end_matches('.')).any(|word| word == number)
}

/// Each step that moves a bound names the new value, or the change. None counts "0 things".
fn read_trace(line: &str, instance: &Arc<Instance>) {
    let mut method = start(line, instance);
    let cost = |value: Value| instance.units().cost_brief(value);
    for step in 1..=60 {
        if method.is_finished() {
            return;
        }
        let before = method.bounds();
        method.step(Cancel::NEVER).unwrap();
        let after = method.bounds();
        let words = method.explain();
        let text = format!("{} {}", words.headline, words.detail);
        let at = format!("{line}, step {step}: {text}");
        for (old, new) in [(before.lower, after.lower), (before.upper(), after.upper())] {
            let Some(new) = new.filter(|&new| old.map(cost) != Some(cost(new))) else { continue };
            let change = old.map_or(new, |old| new.max(old) - new.min(old));
            // A pivot gives its change as a product, to three decimals.
            let product = crate::methods::words::number(instance.units().cost_f64(change));
            let forms = [cost(new), cost(change), product];
            assert!(forms.iter().any(|form| names(&text, form)), "{forms:?} in {at}");
        }
        for noun in ["block", "piece", "job", "set", "pivot", "period", "kernel"] {
            assert!(
                !text.contains(&format!(" 0 {noun}s")) && !text.contains(&format!(" 1 {noun}s")),
                "{at}"
            );
        }
    }
}

#[test]
fn the_numbers_of_a_step_account_for_its_change() {
    for name in ["potts10", "bicycle", "crown", "series-parallel", "lab", "print-shop"] {
        let instance = example(name);
        let is_own = |line: &String| {
            let method = find_for(line.split(' ').next().unwrap(), &instance).unwrap();
            let is_slow = name == "bicycle" || line.contains("good-lp");
            matches!(method.family, "precedence" | "release dates")
                || (["time-indexed", "transport"].contains(&method.name) && !is_slow)
        };
        variants(&instance)
            .into_iter()
            .filter(is_own)
            .for_each(|line| read_trace(&line, &instance));
    }
}

#[test]
fn so_do_those_of_projects_and_of_the_min_sum_solver() {
    for line in ["time-indexed", "alpha", "exact"] {
        read_trace(line, &example("dye-works"));
    }
    for line in ["time-prices", "improve", "exact"] {
        read_trace(line, &example("print-shop"));
    }
}

#[test]
fn a_step_of_the_preemptive_machine_adds_up_its_waits() {
    let mut method = start("preemptive", &example("lab"));
    for (step, sum) in [(4, "= 24.75."), (1, "= 12.")] {
        (0..step).for_each(|_| _ = method.step(Cancel::NEVER));
        assert!(method.explain().detail.contains(sum), "{:?}", method.explain());
    }
}

fn figure(method: &dyn Method, name: &str) -> Option<Quantity> {
    method
        .shapes()
        .figures
        .into_iter()
        .find(|figure| figure.name == name)
        .map(|figure| figure.value)
}

#[test]
fn each_alpha_rule_keeps_its_guarantee() {
    let jobs = vec((1..40i64, 1..20i64, 0..60i64), 1..10);
    check(60, jobs, |jobs| {
        let job = |(id, &(length, weight, release)): (usize, _)| Job {
            release,
            ..Job::new(id.to_string(), length, weight)
        };
        let jobs = jobs.iter().enumerate().map(job).collect();
        let instance = Arc::new(Draft { jobs, ..Draft::default() }.build().unwrap());
        for rule in
            ["rule=best", "rule=completion", "rule=fixed", "rule=k-best", "alpha=0.1", "alpha=1"]
        {
            let method = finished(&format!("alpha --{rule}"), &instance);
            let figures = ["ratio", "guarantee"].map(|name| figure(&*method, name));
            let [Some(Quantity::Number(ratio)), Some(Quantity::Number(most))] = figures else {
                panic!("{figures:?}")
            };
            assert!((1.0..=most).contains(&ratio), "{rule}: {ratio}");
        }
    });
}

#[test]
fn the_approximations_keep_their_guarantees_on_the_starts() {
    check(200, instances::any_case(8), |case| {
        let method = finished("approximations", &case.instance());
        for (rule, most) in [("a", 2.0), ("b", 2.0), ("c", 2.0), ("two_dimensional", 1.5)] {
            if let Some(Quantity::Number(ratio)) = figure(&*method, &format!("start_ratio_{rule}"))
            {
                assert!(ratio <= most + 1e-9, "{rule}: {ratio}");
            }
        }
    });
}

#[test]
fn the_ordering_lp_needs_no_decomposition() {
    check(200, instances::any_case(8), |case| {
        let instance = case.instance();
        let [split, whole] = ["ordering-lp", "ordering-lp --no-decomposition=true"]
            .map(|line| finished(line, &instance).bounds().lower);
        assert_eq!(split, whole);
    });
}

#[test]
fn tied_blocks_are_listed_as_the_schedule_runs_them() {
    check(300, instances::any_case(8), |case| {
        let instance = case.instance();
        let method = finished("sidney --finest=true", &instance);
        let schedule = method.bounds().schedule.unwrap();
        let blocks = method.shapes().blocks;
        let block_of = |job: &usize| blocks.iter().position(|block| block.jobs.contains(job));
        let mut runs: Vec<_> = schedule.sequence().iter().map(block_of).collect();
        runs.dedup();
        let is_plain = instance.jobs().iter().all(|job| job.length > 0);
        assert!(!is_plain || runs.len() > blocks.len() || runs.is_sorted(), "{runs:?}");
    });
}

#[test]
fn a_node_names_the_step_that_worked_on_it() {
    for (line, name) in [("transport", "lab"), ("exact", "crown")] {
        let mut method = start(line, &example(name));
        let mut seen = 0;
        for step in 1..=200 {
            if method.is_finished() {
                break;
            }
            method.step(Cancel::NEVER).unwrap();
            let shapes = method.shapes();
            let steps = shapes.search_history.map(|history| history.steps).unwrap_or_default();
            assert_eq!(steps.len(), shapes.search.len());
            for (_, own) in shapes.search.iter().zip(steps).filter(|(node, _)| node.current) {
                assert_eq!(own, Some(step), "{line}");
                seen += 1;
            }
        }
        assert!(seen > 0, "{line}");
    }
}

#[test]
fn a_method_shows_what_it_declares() {
    let instances = ["crown", "lab", "print-shop", "dye-works"].map(example);
    let is_shown = |method: &Descriptor, kind: Kind, instance: &Arc<Instance>| {
        let mut run = start(method.name, instance);
        for _ in 0..100 {
            if run.is_finished() || kind.is_in(&run.shapes()) {
                break;
            }
            run.step(Cancel::NEVER).unwrap();
        }
        kind.is_in(&run.shapes())
    };
    for &method in ALL.iter() {
        let takes = |instance: &&Arc<Instance>| {
            applicable(instance).any(|other| std::ptr::eq(other, method))
        };
        let own: Vec<_> = instances.iter().filter(takes).collect();
        for &kind in method.shows.iter().filter(|_| !own.is_empty()) {
            let is_seen = own.iter().any(|instance| is_shown(method, kind, instance));
            assert!(is_seen, "{} of {}: {kind:?}", method.name, method.family);
        }
    }
}
