//! Every method against brute force and independent LPs, on seeded random instances.

mod contract;
mod explanations;
mod general;
mod general_cases;
pub mod instances;
mod minsum;
pub mod minsum_cases;
mod minsum_exact;
mod oracles;
mod ordering;
mod precedence;
mod release;
mod time_indexed;
mod time_prices;
mod witness;

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub use self::contract::disturb;
use super::{Method, Setup, find_for};
use crate::model::Instance;
use crate::numeric::Cancel;

/// Runs a property on `cases` seeded values. `PROPTEST_SCALE` multiplies the cases, for a long run.
pub fn check<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let scale = std::env::var("PROPTEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let config = Config {
        cases: cases * scale,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 64,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        property(value);
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
}

fn example(name: &str) -> Arc<Instance> {
    let example =
        crate::formats::examples::ALL.iter().find(|example| example.name == name).unwrap();
    let reading = crate::formats::read(name, example.text.as_bytes(), &Default::default());
    Arc::new(reading.unwrap().instance)
}

/// Starts a method given as on the `:` line, with every option as `--name=value`.
fn start(line: &str, instance: &Arc<Instance>) -> Box<dyn Method> {
    start_within(line, instance, 1 << 30)
}

pub fn start_within(line: &str, instance: &Arc<Instance>, memory_limit: u64) -> Box<dyn Method> {
    try_start(line, instance, memory_limit).unwrap()
}

fn try_start(
    line: &str,
    instance: &Arc<Instance>,
    memory_limit: u64,
) -> Result<Box<dyn Method>, String> {
    let mut words = line.split(" --");
    let method = find_for(words.next().unwrap(), instance).unwrap();
    let given: Vec<_> = words
        .map(|word| word.split_once('=').unwrap())
        .map(|(n, v)| (n.into(), v.into()))
        .collect();
    let options = method.check_options(&given).unwrap();
    method.start(&Setup { instance: instance.clone(), options, seed: 7, memory_limit })
}

fn finish(mut method: Box<dyn Method>) -> Box<dyn Method> {
    while !method.is_finished() {
        method.step(Cancel::NEVER).unwrap();
    }
    method
}

pub fn finished(line: &str, instance: &Arc<Instance>) -> Box<dyn Method> {
    finish(start(line, instance))
}

/// Checks that up to `steps` steps show the same on one thread as on three.
fn assert_same_on_any_threads(line: &str, instance: &Arc<Instance>, steps: usize) {
    let trace = || {
        let (mut method, mut trace) = (start(line, instance), Vec::new());
        while !method.is_finished() && trace.len() < steps {
            method.step(Cancel::NEVER).unwrap();
            trace.push((method.bounds(), method.explain(), method.witness()));
        }
        trace
    };
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(trace)
    });
    assert!(one.len() > 1);
    assert_eq!(one, three);
}
