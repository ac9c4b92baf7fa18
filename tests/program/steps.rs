//! Every method takes the steps that it took in the first release, so stored sessions replay.
//!
//! A line of `frozen/steps-v1.csv` has an instance, a method, a step, the two bounds there, and a
//! hash of the schedule.

use std::collections::HashMap;

use assert_cmd::Command;
use serde_json::Value;
use serde_json::value::RawValue;

fn tightset(line: &str, input: &[u8]) -> Vec<u8> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tightset"));
    command.args(line.split(' ')).write_stdin(input).assert().success().get_output().stdout.clone()
}

fn hash(schedule: &str) -> u32 {
    let entries: Vec<Value> = serde_json::from_str(schedule).unwrap();
    let text = |entry: &Value| format!("{}@{}", entry["job"].as_str().unwrap(), entry["start"]);
    let text: String = entries.iter().map(text).collect();
    text.bytes().fold(0, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()))
}

#[test]
fn every_method_takes_the_released_steps_on_one_thread_and_on_three() {
    for (line, threads) in
        include_str!("frozen/steps-v1.csv").lines().zip([1, 3, 3, 1].iter().cycle())
    {
        let [instance, method, steps, expected] = line.splitn(4, ',').collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        let (file, input) = match instance.contains(' ') {
            true => ("-", tightset(&format!("generate {instance}"), &[])),
            false => (instance, Vec::new()),
        };
        let run = format!("run {method} {file} --steps {steps} --threads {threads} --json");
        let json = tightset(&run, &input);
        let result: HashMap<&str, &RawValue> = serde_json::from_slice(&json).unwrap();
        let schedule = result.get("schedule").map(|schedule| schedule.get());
        let schedule = schedule.filter(|text| *text != "null").map_or(0, hash);
        let found = format!("{},{},{schedule}", result["lower"], result["upper"]);
        assert_eq!((result["steps"].get(), found.as_str()), (steps, expected), "{line}");
    }
}
