//! The precedence methods against reference values, on the folder named by `TIGHTSET_DATA`.

use std::collections::HashMap;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

/// An instance, and its row of reference values.
struct Reference {
    file: PathBuf,
    values: HashMap<String, String>,
}

fn references(folder: &str) -> Vec<Reference> {
    let data = PathBuf::from(std::env::var("TIGHTSET_DATA").expect("TIGHTSET_DATA names the data"));
    let table = std::fs::read_to_string(data.join(format!("{folder}.csv"))).unwrap();
    let mut rows = table.lines().map(|line| line.split(',').map(String::from));
    let header: Vec<_> = rows.next().unwrap().collect();
    let rows = rows.map(|row| header.iter().cloned().zip(row).collect::<HashMap<_, _>>());
    let all: Vec<_> = rows
        .map(|values| Reference { file: data.join(folder).join(&values["file"]), values })
        .collect();
    assert!(!all.is_empty(), "{folder}");
    all
}

impl Reference {
    fn get(&self, column: &str) -> Option<f64> {
        self.values.get(column)?.parse().ok()
    }

    fn optimum(&self) -> Option<f64> {
        self.get("optimum").or(self.get("one_machine_optimum"))
    }

    /// All lines of JSON that a command prints, of which the last is the result.
    fn lines(&self, command: &str) -> Vec<Value> {
        let mut words = command.split(' ');
        let verbs: Vec<_> =
            words.by_ref().take(if command.starts_with("run") { 2 } else { 1 }).collect();
        let mut program = Command::new(env!("CARGO_BIN_EXE_tightset"));
        program.args(verbs).arg(&self.file).args(words).args([
            "--objective",
            "completion",
            "--json",
        ]);
        let output = program.output().unwrap();
        assert!(
            output.status.success(),
            "{program:?}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout)
            .unwrap()
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// The result, whose bounds must enclose the optimum.
    fn run(&self, command: &str) -> Value {
        let result = self.lines(command).pop().unwrap();
        if let Some(optimum) = self.optimum() {
            let encloses = result["lower"].as_f64() <= Some(optimum)
                && Some(optimum) <= result["upper"].as_f64();
            assert!(
                encloses,
                "{command} on {:?}: {} to {}",
                self.file, result["lower"], result["upper"]
            );
        }
        result
    }

    #[track_caller]
    fn assert_lower(&self, result: &Value, column: &str, tolerance: f64) {
        let (found, expected) = (result["lower"].as_f64().unwrap(), self.get(column).unwrap());
        assert!(
            (found - expected).abs() <= tolerance * expected,
            "{:?}: {found} is not {expected}",
            self.file
        );
    }
}

fn generated() -> impl Iterator<Item = Reference> {
    references("precedence").into_iter().chain(references("precedence-large"))
}

fn real_graphs() -> impl Iterator<Item = Reference> {
    ["psplib", "patterson", "unit-weights"].into_iter().flat_map(references)
}

#[test]
#[ignore = "needs the public data"]
fn blocks_and_both_lps_have_their_reference_values() {
    for instance in generated() {
        let (sidney, lp) = (instance.run("run sidney"), instance.run("run completion-lp"));
        assert_eq!(Some(sidney["blocks"].as_array().unwrap().len() as f64), instance.get("blocks"));
        assert_eq!(lp["blocks"], sidney["blocks"]);
        instance.assert_lower(&lp, "completion_lp", 1e-9);
        instance.assert_lower(&instance.run("run ordering-lp"), "ordering_lp", 0.0);
        if lp["jobs"].as_u64() <= Some(100) {
            instance.assert_lower(&instance.run("run cuts"), "completion_lp", 1e-9);
        }
    }
}

#[test]
#[ignore = "needs the public data"]
fn the_ascent_never_falls_stays_below_the_lp_and_ends_on_the_blocks() {
    for instance in references("precedence") {
        let lp = instance.run("run completion-lp");
        let ascent = instance.run("run ascent");
        assert_eq!(ascent["blocks"], lp["blocks"], "{:?}", instance.file);
        assert_eq!(ascent["figures"]["blocks_confirmed"], "yes", "{:?}", instance.file);
        let trace = instance.lines("run ascent --trace --steps 500");
        let lowers = trace.iter().chain([&ascent, &lp]).map(|line| line["lower"].as_f64().unwrap());
        assert!(lowers.is_sorted(), "{:?}", instance.file);
    }
}

#[test]
#[ignore = "needs the public data"]
fn every_method_encloses_the_optimum_of_real_graphs() {
    let methods = "ascent sidney completion-lp cuts dual-decomposition pieces ordering-lp approximations tree-optimal improve";
    for instance in real_graphs() {
        assert!(instance.optimum().is_some(), "{:?}", instance.file);
        methods.split(' ').for_each(|method| _ = instance.run(&format!("run {method}")));
    }
}

#[test]
#[ignore = "needs the public data"]
fn solve_proves_every_instance() {
    for instance in generated().chain(real_graphs()) {
        let result = instance.run("solve --time-limit 600");
        assert_eq!(result["status"], "optimal", "{:?}", instance.file);
        assert_eq!(result["lower"], result["upper"]);
    }
}
