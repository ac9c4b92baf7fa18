//! The release date methods on reference instances, which are not in the repository.

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

struct Reference {
    file: PathBuf,
    preemptive: f64,
    time_indexed: Option<f64>,
    optimum: f64,
}

fn references() -> Vec<Reference> {
    let folder = std::env::var_os("TIGHTSET_DATA").expect("TIGHTSET_DATA names the data folder");
    let folder = PathBuf::from(folder);
    let text = std::fs::read_to_string(folder.join("release.csv")).expect("release.csv is there");
    let rows = text.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>());
    let references = rows.map(|row| Reference {
        file: folder.join("release").join(row[0]),
        preemptive: row[1].parse().unwrap(),
        time_indexed: row[2].parse().ok(),
        optimum: row[3].parse().unwrap(),
    });
    let references: Vec<_> = references.collect();
    assert!(!references.is_empty());
    references
}

impl Reference {
    /// The lower and the upper bound, which must enclose the optimum.
    fn run(&self, line: &str) -> (f64, f64) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tightset"));
        let output = command
            .arg("run")
            .args(line.split(' '))
            .arg(&self.file)
            .arg("--json")
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let result: Value = serde_json::from_slice(&output.stdout).unwrap();
        let (lower, upper) =
            (result["lower"].as_f64().unwrap_or(0.0), result["upper"].as_f64().unwrap());
        assert!(lower <= self.optimum && self.optimum <= upper, "{line} on {:?}", self.file);
        (lower, upper)
    }
}

#[test]
#[ignore = "needs the public data"]
fn preemptive_is_exact_and_split_is_higher_on_most() {
    let (references, mut higher) = (references(), 0);
    for reference in &references {
        let [preemptive, split] = ["preemptive", "split"].map(|line| reference.run(line).0);
        // The reference is cut after six decimals.
        assert!(
            (-1e-9..1e-6).contains(&(preemptive - reference.preemptive)),
            "{:?}",
            reference.file
        );
        assert!(preemptive <= split, "{:?}", reference.file);
        higher += usize::from(split > preemptive + 1e-6);
    }
    assert!(10 * higher >= 9 * references.len(), "higher on {higher}");
}

#[test]
#[ignore = "needs the public data"]
fn the_time_indexed_lp_reaches_its_reference() {
    for reference in references() {
        let Some(value) = reference.time_indexed else { continue };
        for line in ["time-indexed", "alpha --from time-indexed"] {
            let lower = reference.run(line).0;
            assert!(lower >= value - 1e-4, "{:?}: {lower} against {value}", reference.file);
        }
    }
}

#[test]
#[ignore = "needs the public data"]
fn each_rule_is_no_worse_than_those_that_it_contains() {
    for reference in references() {
        let upper = |line: &str| reference.run(line).1;
        let (best, improved) = (upper("alpha"), upper("improve"));
        for rule in ["fixed", "random", "k-best", "k-random"] {
            assert!(
                best <= upper(&format!("alpha --rule {rule}")),
                "{rule} on {:?}",
                reference.file
            );
        }
        assert!(upper("alpha --rule k-random-each") <= upper("alpha --rule random-each"));
        assert!(improved <= best.min(upper("swpt")).min(upper("alpha --rule completion")));
        assert!(improved <= 1.02 * reference.optimum, "{:?}", reference.file);
    }
}
