//! The greatest delivery time, and weighted tardiness on machines, against published values.

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

/// The rows of a collection's table, each after the path of its file.
fn references(collection: &str) -> Vec<(PathBuf, Vec<String>)> {
    let data = PathBuf::from(std::env::var_os("TIGHTSET_DATA").expect("TIGHTSET_DATA is set"));
    let text = std::fs::read_to_string(data.join(format!("{collection}.csv"))).unwrap();
    let row = |line: &str| {
        let mut cells = line.split(',').map(String::from);
        (data.join(collection).join(cells.next().unwrap()), cells.collect())
    };
    text.lines().skip(1).map(row).collect()
}

fn bounds(command: &str, file: &PathBuf, flags: &[&str]) -> (f64, f64) {
    let mut program = Command::new(env!("CARGO_BIN_EXE_tightset"));
    let output =
        program.args(command.split(' ')).arg(file).args(flags).arg("--json").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    (result["lower"].as_f64().unwrap(), result["upper"].as_f64().unwrap())
}

#[test]
#[ignore = "needs the public data"]
fn every_instance_with_heads_and_tails_is_proved() {
    let references = references("rpq");
    assert_eq!(references.len(), 9);
    for (file, row) in references {
        let optimum: f64 = row[1].parse().unwrap();
        assert_eq!(bounds("solve", &file, &["--columns", "r,p,q"]), (optimum, optimum), "{file:?}");
        for command in ["run jackson", "run schrage"] {
            let (lower, upper) = bounds(command, &file, &["--columns", "r,p,q"]);
            assert!(lower <= optimum && optimum <= upper, "{command} on {file:?}");
        }
    }
}

#[test]
#[ignore = "needs the public data"]
fn no_bound_on_machines_contradicts_the_published_ones() {
    let references = references("parallel");
    assert_eq!(references.len(), 150);
    let mut proved = 0;
    for (file, row) in references {
        let [known_lower, known_upper] = [1, 2].map(|cell| row[cell].parse::<f64>().unwrap());
        // Steps, and not seconds, so that the count below does not depend on the machine.
        let steps = if file.to_string_lossy().contains("wt100") { "12" } else { "45" };
        let (lower, upper) = bounds("run exact", &file, &["--machines", &row[0], "--steps", steps]);
        assert!(lower <= known_upper && known_lower <= upper, "{file:?}: {lower} to {upper}");
        proved += usize::from(lower == upper);
    }
    assert!(proved >= 70, "{proved}");
}
