//! `solve` and `improve` on min-sum costs against published values, in the folder `TIGHTSET_DATA`.

use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

fn data(path: &str) -> PathBuf {
    Path::new(&std::env::var("TIGHTSET_DATA").expect("TIGHTSET_DATA names the data")).join(path)
}

fn text(path: &str) -> String {
    std::fs::read_to_string(data(path)).unwrap()
}

/// The first and the last cell of each row of a table of references: a name and an optimum.
fn optima(table: &str) -> Vec<(String, i64)> {
    let ends = |row: &str| {
        let cells: Vec<_> = row.split(',').collect();
        (cells[0].to_string(), cells[cells.len() - 1].parse().unwrap())
    };
    let rows: Vec<_> = text(table).lines().skip(1).map(ends).collect();
    assert!(!rows.is_empty(), "{table}");
    rows
}

fn launch(verb: &str, file: &str, flags: &str) -> Child {
    let mut program = Command::new(env!("CARGO_BIN_EXE_tightset"));
    program.args(verb.split(' ')).arg(data(file)).args(flags.split(' ')).arg("--json");
    program.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap()
}

fn result(child: Child, status: i32) -> Value {
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(status));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// The optimum that `solve` proves.
fn proved(file: &str, flags: &str) -> i64 {
    let result = result(launch("solve", file, &format!("{flags} --time-limit 3600")), 0);
    assert!(result["status"] == "optimal" && result["lower"] == result["upper"], "{file} {flags}");
    result["upper"].as_i64().unwrap()
}

#[track_caller]
fn assert_encloses(result: &Value, optimum: i64) {
    let [lower, upper] = ["lower", "upper"].map(|key| result[key].as_i64().unwrap());
    assert!(lower <= optimum && optimum <= upper, "{lower} to {upper} against {optimum}");
    assert_eq!(result["status"] == "optimal", lower == upper);
}

#[test]
#[ignore = "needs the public data"]
fn every_weighted_tardiness_optimum_of_or_library_is_proved() {
    for (name, answers) in [("wt40", "wtopt40"), ("wt50", "wtopt50"), ("wt100", "wtbest100b")] {
        let found = (1..=125).map(|k| proved(&format!("orlib/{name}.txt"), &format!("--pick {k}")));
        let answers = text(&format!("orlib/{answers}.txt"));
        let published = answers.split_whitespace().map(|word| word.parse::<i64>().unwrap());
        assert_eq!(Vec::from_iter(found), Vec::from_iter(published), "{name}");
    }
}

#[test]
#[ignore = "needs the public data"]
fn common_due_date_optima_are_proved_and_never_above_the_published_bounds() {
    let bounds = text("orlib/schbest.txt");
    let mut rows = bounds.lines().filter(|line| line.starts_with(|c: char| c.is_ascii_digit()));
    for (jobs, pick) in [10, 20, 50].into_iter().flat_map(|n| (1..=10).map(move |k| (n, k))) {
        let row = rows.next().unwrap().split_whitespace();
        for (factor, word) in ["0.2", "0.4", "0.6", "0.8"].into_iter().zip(row) {
            let flags = format!("--pick {pick} --due-factor {factor}");
            let optimum = proved(&format!("orlib/sch{jobs}.txt"), &flags);
            assert!(optimum <= word.trim_end_matches('*').parse().unwrap(), "sch{jobs} {flags}");
            // A star marks a value that is known to be optimal.
            assert!(!word.ends_with('*') || word == format!("{optimum}*"), "sch{jobs} {flags}");
        }
    }
}

#[test]
#[ignore = "needs the public data"]
fn every_optimum_with_release_dates_is_proved_as_completion_and_as_flow_time() {
    for (name, optimum) in optima("release.csv") {
        let file = format!("release/{name}");
        let product =
            |row: &str| row.split(',').skip(2).flat_map(str::parse::<i64>).product::<i64>();
        let table = text(&file);
        assert!(table.starts_with("job,p,w,r"), "{file}");
        let before_release: i64 = table.lines().skip(1).map(product).sum();
        assert_eq!(proved(&file, "--objective completion"), optimum, "{file}");
        assert_eq!(proved(&file, "--objective flow"), optimum - before_release, "{file}");
    }
}

#[test]
#[ignore = "needs the public data"]
fn the_published_optima_of_150_to_300_jobs_are_proved() {
    let table = text("tanaka.csv");
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|row| row.split(',').collect()).collect();
    assert_eq!(rows.len(), 100);
    for row in rows {
        let optimum = proved(&format!("tanaka/{}", row[0]), "--columns p,d,w");
        assert_eq!(optimum.to_string(), row[2], "{}", row[0]);
    }
}

#[test]
#[ignore = "needs the public data"]
fn the_frontier_instances_reach_their_target_gaps() {
    let mut tried = 0;
    for row in text("frontier.csv").lines().skip(1) {
        let [name, lower, upper, _, target] = row.split(',').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let file = format!("frontier/{name}.csv");
        if !data(&file).exists() {
            continue;
        }
        let target = target.trim_end_matches('%').parse().unwrap_or(0.0) / 100.0;
        let is_reached = |power: u32| {
            let flags = format!("--steps {} --time-limit 3600", 3u32.pow(power));
            let result = result(launch("run exact", &file, &flags), 0);
            let [own_lower, own_upper] =
                ["lower", "upper"].map(|key| result[key].as_f64().unwrap());
            assert!(
                own_lower <= upper.parse().unwrap() && own_upper >= lower.parse().unwrap(),
                "{name}"
            );
            own_upper - own_lower <= target * own_lower
        };
        assert!((2..8).any(is_reached), "{name}");
        tried += 1;
    }
    assert_eq!(tried, 14);
}

#[test]
#[ignore = "needs the public data"]
fn a_run_on_300_jobs_that_is_cut_off_has_valid_bounds() {
    let (name, optimum) = optima("sips.csv").pop().unwrap();
    let file = format!("sips/{name}.dat");
    for flags in ["--time-limit 1", "--time-limit 1 --memory-limit 4M"] {
        let result = result(launch("solve", &file, &format!("--columns p,d,w {flags}")), 0);
        assert_encloses(&result, optimum);
    }
    // The trace shows that the run has begun, and the search would not end for a very long time.
    let mut child = launch("run exact", &file, "--columns p,d,w --no-network --trace");
    let mut lines = std::io::BufRead::lines(std::io::BufReader::new(child.stdout.take().unwrap()));
    lines.next().unwrap().unwrap();
    std::thread::sleep(Duration::from_millis(200));
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    let result: Value = serde_json::from_str(&lines.last().unwrap().unwrap()).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(result["status"], "interrupted");
    assert_encloses(&result, optimum);
}

#[test]
#[ignore = "needs the public data"]
fn improve_finds_every_optimum_of_wt40() {
    for (optimum, pick) in text("orlib/wtopt40.txt").split_whitespace().zip(1..) {
        let result = result(launch("run improve", "orlib/wt40.txt", &format!("--pick {pick}")), 0);
        assert_eq!(result["upper"].to_string(), optimum, "--pick {pick}");
    }
}
