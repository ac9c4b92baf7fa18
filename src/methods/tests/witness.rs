//! Witnesses, certificates and the split of the gap, against brute force.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;

use super::{check, example, finished, instances, minsum_cases, start};
use crate::certificate::{Certificate, Witness};
use crate::methods::gap::{Gap, Place};
use crate::methods::{Options, Setup, applicable, root_witness};
use crate::model::{Instance, Value};
use crate::numeric::Cancel;

/// An instance of any family on one machine, with its optimum.
fn solved(most: usize) -> impl Strategy<Value = (Arc<Instance>, i128)> {
    let ordered = prop_oneof![instances::any_case(most), instances::layered_case(most)];
    prop_oneof![
        ordered.prop_map(|case| (case.instance(), case.optimum())),
        minsum_cases::any_case(most.min(6)).prop_map(|case| (case.instance(), case.optimum())),
    ]
}

fn witness(instance: &Arc<Instance>, memory_limit: u64) -> Witness {
    let setup =
        Setup { instance: instance.clone(), options: Options::default(), seed: 0, memory_limit };
    root_witness(&setup, Cancel::NEVER)
}

#[test]
fn the_root_witness_of_an_order_proves_its_lps() {
    check(300, prop_oneof![instances::any_case(9), instances::layered_case(9)], |case| {
        let instance = case.instance();
        for (memory_limit, method) in [(1 << 30, "ordering-lp"), (0, "completion-lp")] {
            let proved = witness(&instance, memory_limit).bound(&instance).unwrap().ceil();
            let lp = finished(method, &instance).bounds().lower.unwrap();
            assert!(lp.ceil() <= proved && proved <= case.optimum(), "{method}: {lp:?}, {proved}");
        }
    });
}

#[test]
fn whatever_is_changed_in_a_certificate_it_fails_or_is_true() {
    let changes =
        vec((any::<usize>(), prop_oneof![-3..4i128, -9000..9000i128, any::<i128>()]), 0..4);
    check(500, (solved(7), vec(changes, 12)), |((instance, optimum), rounds)| {
        let schedule = start("exact", &instance).bounds().schedule.unwrap();
        let witness = witness(&instance, 1 << 24);
        let whole = Certificate::new(&instance, &schedule, witness, None).unwrap().to_text();
        for changes in [Vec::new()].into_iter().chain(rounds) {
            let mut tokens: Vec<String> = whole
                .as_bytes()
                .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
                .map(|bytes| String::from_utf8_lossy(bytes).into())
                .collect();
            // The text begins with a brace, so every other token is a number. Half of the changes
            // go to the witness, which is at the end.
            for &(place, change) in &changes {
                let numbers = tokens.len() / 2;
                let place = 2 * (numbers - 1 - place / 2 % (numbers >> (place % 2))) + 1;
                tokens[place] =
                    tokens[place].parse::<i128>().unwrap().saturating_add(change).to_string();
            }
            let text = tokens.concat();
            let proved = Certificate::parse(&text).ok().and_then(|c| c.check(&instance).ok());
            let Some(proved) = proved else {
                assert!(!changes.is_empty(), "{text}");
                continue;
            };
            let optimum = Value::from(optimum);
            assert!(proved.lower.unwrap().0 <= optimum && optimum <= proved.upper, "{text}");
        }
    });
}

#[test]
fn the_witnesses_without_numbers_are_bounds() {
    check(400, solved(7), |(instance, optimum)| {
        assert!(Witness::Alone.bound(&instance).unwrap() <= optimum.into());
        assert!(Witness::Preemptive.bound(&instance).ok() <= Some(optimum.into()));
    });
}

#[test]
fn the_parts_of_the_gap_are_sorted_and_add_up_to_it() {
    check(80, solved(8), |(instance, optimum)| {
        for descriptor in applicable(&instance) {
            let (options, instance) = (Options::default(), instance.clone());
            let setup = Setup { instance, options, seed: 0, memory_limit: 1 << 24 };
            let Ok(mut method) = descriptor.start(&setup) else { continue };
            for _ in 0..8 {
                let bounds = method.bounds();
                let own = method.witness().and_then(|witness| witness.bound(&setup.instance).ok());
                assert!(own <= Some(optimum.into()), "{}", descriptor.name);
                if let Some((lower, upper)) = bounds.lower.zip(bounds.upper()) {
                    check_gap(
                        &Gap::of(&*method, &setup.instance, bounds.schedule.as_deref()).unwrap(),
                        upper - lower,
                        descriptor.name,
                    );
                }
                if method.is_finished() || method.step(Cancel::NEVER).is_err() {
                    break;
                }
            }
        }
    });
}

fn check_gap(gap: &Gap, total: Value, method: &str) {
    for shares in [&gap.parts].into_iter().chain(Some(&gap.blocks).filter(|b| !b.is_empty())) {
        assert_eq!(shares.iter().map(|share| share.amount).sum::<Value>(), total, "{method}");
        assert!(shares.iter().map(|share| share.amount).rev().is_sorted(), "{method}: {gap:?}");
        assert!(shares.iter().all(|share| share.amount > Value::ZERO), "{method}: {gap:?}");
    }
    // Complementary slackness leaves nothing over.
    let is_placed = gap.parts.iter().all(|share| share.place != Place::Elsewhere);
    assert!(method != "ascent" || is_placed, "{gap:?}");
}

#[test]
fn a_bound_that_has_a_dual_splits_its_gap() {
    let lines = [
        "sidney",
        "completion-lp",
        "cuts",
        "ordering-lp",
        "preemptive",
        "split",
        "alpha",
        "time-indexed",
    ];
    for name in ["potts10", "bicycle", "crown", "print-shop", "lab"] {
        let instance = example(name);
        let applies = |line: &&str| {
            applicable(&instance).any(|method| method.name == *line && method.family != "general")
        };
        for line in lines.into_iter().filter(applies).chain(["transport --root=true"]) {
            // Decimal lengths make the horizon long.
            if name == "bicycle" && line.starts_with('t') {
                continue;
            }
            let method = finished(line, &instance);
            let bounds = method.bounds();
            let gap = Gap::of(&*method, &instance, bounds.schedule.as_deref()).unwrap();
            check_gap(&gap, bounds.upper().unwrap() - bounds.lower.unwrap(), line);
            assert!(gap.remarks.is_empty(), "{line} on {name}: {gap:?}");
        }
    }
}
