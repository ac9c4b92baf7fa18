//! `time-indexed` and `transport` on OR-Library's instances, which are not in the repository.

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

fn data(name: &str) -> PathBuf {
    let folder = std::env::var_os("TIGHTSET_DATA").expect("TIGHTSET_DATA names the data folder");
    let path = PathBuf::from(folder).join(name);
    assert!(path.is_file(), "{} is missing", path.display());
    path
}

fn run(method: &str, file: &str, flags: &str) -> Value {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tightset"));
    command.args(["run", method, "--json"]).arg(data(&format!("orlib/{file}")));
    let output = command.args(flags.split(' ')).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// The file, the pick and the LP's value.
fn references() -> Vec<(String, String, f64)> {
    let text = std::fs::read_to_string(data("orlib-time-indexed.csv")).unwrap();
    let rows = text.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>());
    let rows: Vec<_> =
        rows.map(|row| (row[0].into(), row[1].into(), row[2].parse().unwrap())).collect();
    assert!(!rows.is_empty());
    rows
}

#[track_caller]
fn assert_close(bound: &Value, expected: f64, what: &str) {
    let error = (bound.as_f64().unwrap() - expected).abs();
    assert!(error <= 1e-6 * expected, "{what}: {bound} against {expected}");
}

#[test]
#[ignore = "needs the public data"]
fn the_barrier_and_the_root_give_the_reference_values() {
    for (file, pick, value) in references() {
        let (what, flags) = (format!("{file} {pick}"), format!("--pick {pick}"));
        assert_close(&run("time-indexed", &file, &flags)["lower"], value, &what);
        let root = run("transport", &file, &format!("{flags} --root"));
        // There is no root if the LP has proved a schedule optimal.
        let bound = root["figures"].get("root_bound");
        assert!(bound.is_some() || root["status"] == "optimal", "{what}");
        assert_close(bound.unwrap_or(&root["lower"]), value, &what);
    }
}

#[test]
#[ignore = "needs the public data"]
fn good_lp_gives_them_too() {
    for (file, pick, value) in &references()[1..3] {
        let result = run("time-indexed", file, &format!("--pick {pick} --engine good-lp"));
        assert_close(&result["lower"], *value, pick);
    }
}

#[test]
#[ignore = "needs the public data"]
fn transport_proves_the_optima_of_wt40() {
    let optima = std::fs::read_to_string(data("orlib/wtopt40.txt")).unwrap();
    let optima: Vec<u64> = optima.split_whitespace().map(|word| word.parse().unwrap()).collect();
    assert_eq!(optima.len(), 125);
    for (pick, optimum) in (1..).zip(optima) {
        let result = run("transport", "wt40.txt", &format!("--pick {pick}"));
        assert_eq!(result["status"], "optimal", "instance {pick}");
        assert_eq!([&result["lower"], &result["upper"]], [optimum; 2], "instance {pick}");
    }
}

#[test]
#[ignore = "needs the public data"]
fn transport_and_exact_agree_under_earliness() {
    for (pick, factor) in (1..=10).flat_map(|pick| [(pick, 0.2), (pick, 0.8)]) {
        let flags = format!("--pick {pick} --due-factor {factor}");
        let [ours, other] = ["transport", "exact"].map(|method| run(method, "sch20.txt", &flags));
        assert_eq!([&ours["status"], &other["status"]], ["optimal"; 2], "{flags}");
        assert_eq!(ours["upper"], other["upper"], "{flags}");
    }
}
