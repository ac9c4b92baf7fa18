//! A method takes the same steps for as long as its revision stays, so stored sessions replay.
//!
//! A line of `frozen/steps-v1.csv` has an instance, a method, a step, the two bounds there, and a
//! hash of the schedule, all for revision 1. `steps/revised.csv` has such lines for the methods whose
//! revision has risen, each after its revision.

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

/// The result of a line's method on its instance, at this step.
fn result(
    instance: &str,
    method: &str,
    steps: &str,
    threads: u32,
) -> HashMap<String, Box<RawValue>> {
    let (file, input) = match instance.contains(' ') {
        true => ("-", tightset(&format!("generate {instance}"), &[])),
        false => (instance, Vec::new()),
    };
    let run = format!("run {method} {file} --steps {steps} --threads {threads} --json");
    serde_json::from_slice(&tightset(&run, &input)).unwrap()
}

#[test]
fn every_method_takes_the_steps_of_its_revision_on_one_thread_and_on_three() {
    let first = include_str!("../frozen/steps-v1.csv").lines().map(|line| format!("1,{line}"));
    let revised = include_str!("../steps/revised.csv");
    let lines = first.chain(revised.lines().map(String::from));
    let mut faults = Vec::new();
    for (line, threads) in lines.zip([1, 3, 3, 1].into_iter().cycle()) {
        let [revision, instance, method, steps, _] = line.splitn(5, ',').collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        let current = result(instance, method, "0", threads)["revision"].to_string();
        let key = format!("{current},{instance},{method},");
        let is_superseded =
            current != revision && revised.lines().any(|other| other.starts_with(&key));
        if is_superseded && revision == "1" {
            continue;
        }
        let result = result(instance, method, steps, threads);
        let schedule = result.get("schedule").map_or(0, |schedule| hash(schedule.get()));
        let found =
            format!("{key}{},{},{},{schedule}", result["steps"], result["lower"], result["upper"]);
        if found != line {
            faults.push(format!(
                "expected {line}
   found {found}"
            ));
        }
    }
    let advice =
        "if the change is meant, raise the revision and put what was found in steps/revised.csv";
    assert!(
        faults.is_empty(),
        "{}
{advice}",
        faults.join(
            "
"
        )
    );
}
