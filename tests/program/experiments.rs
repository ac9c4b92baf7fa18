//! `generate`, `triage` and `report` together, through the real binary.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};
use tempfile::tempdir;

use crate::common::pty::Terminal;
use crate::common::shell::{BINARY, shell};

fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// These keys of each line.
fn cells(text: &str, keys: &str) -> Value {
    let picked = |line: &Value| Value::from_iter(keys.split(' ').map(|key| line[key].clone()));
    lines(text).iter().map(picked).collect()
}

#[track_caller]
fn output(folder: &Path, line: &str) -> String {
    let (status, out, err) = shell(folder, line);
    assert_eq!(status, 0, "{line}: {err}");
    out
}

const RACE: &str =
    "$T triage grid --method solve --method 'sidney --finest' --seeds 1..2 --time-limit 600";

#[test]
fn a_grid_becomes_rows_that_can_be_run_again_and_the_same_report_from_json_and_csv() {
    let place = tempdir().unwrap();
    let run = |line: &str| output(place.path(), line);
    run("$T generate potts --jobs 8,12 --density 0.1,0.3 --count 2 --output grid");
    let rows = lines(&run(&format!("{RACE} --objective flow --json | tee a.jsonl")));
    assert_eq!(rows.len(), 32);
    let row = &rows[31];
    let words = ["method", "file", "options", "input"].map(|key| row[key].as_str().unwrap());
    let again =
        &lines(&run(&format!("$T run {} --seed {} --json", words.join(" "), row["seed"])))[0];
    for key in ["method", "objective", "steps", "lower", "upper"] {
        assert_eq!(row[key], again[key], "{key}");
    }
    assert_eq!((words[2], &row["seed"], &row["time_limit"]), ("--finest", &json!(2), &json!(600)));

    run(&format!("for k in 1 2 3; do {RACE} --objective flow --csv --shard $k/3 > part$k; done"));
    let keys = "density method options runs solved missing mean_gap max_gap";
    let report = |files: &str| cells(&run(&format!("$T report {files} --by density --json")), keys);
    let groups = report("a.jsonl");
    assert_eq!(groups[0], json!([0.1, "exact", "", 8, 8, 0, 0.0, 0.0]));
    let is_in_last =
        |row: &&Value| row["method"] == "sidney" && row["file"].as_str().unwrap().contains("=0.3");
    let widest =
        rows.iter().filter(is_in_last).map(|row| row["gap"].as_f64().unwrap()).fold(0.0, f64::max);
    assert!(widest > 0.0 && groups[3][7] == widest, "{groups}");
    let without_means = |groups: Value| {
        Vec::from_iter(
            groups.as_array().unwrap().iter().map(|g| [g[3].clone(), g[4].clone(), g[7].clone()]),
        )
    };
    assert_eq!(without_means(report("part1 part3 part2")), without_means(groups));
    assert!(
        shell(place.path(), "$T report part2")
            .2
            .contains("32 runs, and there are rows for only 12")
    );
    for (flags, start) in
        [("--to latex", "% "), ("--to markdown", "| method"), ("--plot versus", "<svg")]
    {
        assert!(run(&format!("$T report a.jsonl {flags}")).starts_with(start), "{flags}");
    }
}

#[test]
fn resuming_skips_only_the_same_method_options_seed_and_reading() {
    let place = tempdir().unwrap();
    let old = r#"{"schema":1,"file":"potts10","pick":1,"objective":"completion","method":"sidney","status":"finished","verdict":"v"}"#;
    fs::write(place.path().join("r"), format!("{old}\n")).unwrap();
    for (flags, added) in [
        ("--method sidney", 0),
        ("--method 'sidney --finest false' --objective completion", 0),
        ("--method 'sidney --finest'", 1),
        ("--method sidney --seeds 0..2", 2),
        ("--method sidney --seed 2", 0),
        ("--method sidney --objective flow", 1),
        ("", 1),
        ("--method exact --method solve", 0),
    ] {
        let new = output(
            place.path(),
            &format!(
                "$T triage potts10 --json {flags} --resume r > new && cat new >> r && cat new"
            ),
        );
        assert_eq!(new.lines().count(), added, "{flags}");
    }
    let notes = shell(place.path(), "$T triage potts10 --time-limit 5 --resume r").2;
    assert!(notes.contains("time limit 1, and this triage has 5"), "{notes}");
}

#[test]
fn a_csv_file_of_the_first_version_keeps_its_columns() {
    let place = tempdir().unwrap();
    output(place.path(), "$T triage potts10 --csv | cut -d, -f1-20 > r");
    let text = output(place.path(), "$T triage potts10 bicycle --csv --resume r >> r && cat r");
    assert_eq!(
        (text.lines().count(), text.lines().last().unwrap().ends_with(",solved,")),
        (3, true)
    );
    let (status, _, err) = shell(place.path(), "$T triage potts10 --csv --seed 1 --resume r >> r");
    assert!(status == 2 && err.contains("new file"), "{err}");
}

#[test]
fn a_reference_gives_distances_records_and_alarms() {
    let place = tempdir().unwrap();
    let with = |values: &str, line: &str| {
        fs::write(place.path().join("known.csv"), format!("file,lower,upper\npotts10,{values}\n"))
            .unwrap();
        shell(place.path(), &format!("$T {line} --reference known.csv --json"))
    };
    let keys = "reference upper_distance record contradicts";
    for (values, status, expected) in [
        ("1530,1530", 0, json!([1530, 0.0, null, false])),
        ("1500,1700", 0, json!([1700, -0.1, "both", false])),
        ("1531,", 1, json!([1531, -1.0 / 1531.0, null, true])),
        (",1500", 1, json!([1500, 0.02, null, true])),
    ] {
        let (found, out, err) = with(values, "triage potts10 --time-limit 600");
        assert_eq!(
            (found, cells(&out, keys).to_string()),
            (status, json!([expected]).to_string()),
            "{values}"
        );
        assert_eq!(err.contains("CONTRADICTION: exact on potts10"), status == 1, "{err}");
    }
    // A contradiction is louder than a bad file, and is found in earlier rows too.
    assert_eq!(with("1531,", "triage potts10 absent").0, 1);
    output(place.path(), "$T triage potts10 --json > r");
    for line in ["triage potts10 --resume r", "report r"] {
        assert_eq!([with("1530,", line).0, with("1531,", line).0], [0, 1], "{line}");
    }
}

#[test]
fn without_a_reference_runs_are_held_against_each_other() {
    let place = tempdir().unwrap();
    let wrong =
        r#"{"schema":1,"file":"potts10","pick":1,"method":"mine","status":"limit","lower":1531}"#;
    fs::write(place.path().join("r"), format!("{wrong}\n")).unwrap();
    for line in ["$T triage potts10 --json --resume r >> r", "$T report r", "$T report r --to svg"]
    {
        let (status, _, err) = shell(place.path(), line);
        let words = "exact on potts10: its cost 1530 is below the lower bound 1531 from mine";
        assert!(status == 1 && err.contains(words), "{line}: {err}");
    }
}

#[test]
fn a_report_refuses_what_it_cannot_answer() {
    let place = tempdir().unwrap();
    output(place.path(), "$T triage potts10 --json > r; $T convert potts10 jobs.csv; : > empty");
    for (flags, words) in [
        ("absent", "there is no file absent"),
        ("jobs.csv", "holds no lines"),
        ("empty", "no rows in empty"),
        ("r --by colour", "no row has the key `colour`"),
        ("r --where 'jobs>10'", "no run meets"),
        ("r --show 'mean(figures.nodes)'", "--figures"),
        ("r --baseline ascent", "there are exact"),
        ("r --plot versus", "two methods"),
        ("r --plot gap --to csv", "--to svg"),
        ("r -o ./r", "is being read"),
    ] {
        let (status, _, err) = shell(place.path(), &format!("$T report {flags}"));
        assert!(status == 2 && err.contains(words), "{flags}: {err}");
    }
}

#[test]
fn a_batch_system_s_signal_stops_a_triage_after_its_finished_rows() {
    let place = tempdir().unwrap();
    output(place.path(), "$T generate tardiness --jobs 3000 -o hard.csv");
    let mut command = Command::new(BINARY);
    command.args("triage potts10 hard.csv --json --time-limit 1000".split(' '));
    let mut child = command
        .current_dir(place.path())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut rows = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(rows.next().unwrap().unwrap().contains("potts10"));
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    let end = child.wait_with_output().unwrap();
    assert_eq!((end.status.code(), rows.count()), (Some(143), 0));
    assert!(String::from_utf8_lossy(&end.stderr).contains("1 not done"));
}

#[test]
fn the_lines_of_a_trace_have_rising_seconds() {
    let text = output(Path::new("."), "$T run ascent potts100 --steps 30 --trace --json");
    let seconds: Vec<_> =
        lines(&text).iter().map(|line| line["seconds"].as_f64().unwrap()).collect();
    assert!(seconds.is_sorted() && seconds[0] < seconds[29], "{seconds:?}");
}

#[test]
fn solvers_get_their_seeds_and_each_kind_of_failure_is_a_row() {
    let place = tempdir().unwrap();
    let solvers = [
        ("good", r#"echo "{\"lower\": $1}"; echo '{"lower": 1529.9999, "upper": 1530}'"#),
        ("weak", r#"echo "{\"lower\": $1, \"upper\": 2000}""#),
        ("wrong", r#"echo '{"lower": 1600}'"#),
        ("crash", "echo oops >&2; exit 3"),
    ];
    let mut line = String::from(
        "$T triage potts10 --json --time-limit 600 --seeds 7..8 --method weak --method solve",
    );
    for (name, script) in solvers {
        fs::write(place.path().join(name), script).unwrap();
        line += &format!(" --solver '{name}=sh {name} {{seed}}'");
    }
    let (status, out, err) =
        shell(place.path(), &format!("{line} --resume r >> r; status=$?; cat r; exit $status"));
    let found = cells(&out, "method status lower");
    assert_eq!(found[0], json!(["weak", "finished", 7]));
    let expected = json!([
        ["weak", "finished", 8],
        ["exact", "optimal", 1530],
        ["good", "optimal", 1530],
        ["wrong", "contradiction", 1600],
        ["crash", null, null]
    ]);
    assert_eq!(Value::from_iter([1, 3, 5, 7, 9].map(|row| found[row].clone())), expected, "{err}");
    let rows = lines(&out);
    assert!(
        rows[9]["error"].as_str().unwrap().contains("oops")
            && rows[7]["finding"]["kind"] == "lower"
    );
    assert_eq!((status, &rows[0]["solver"]), (1, &json!("sh weak {seed}")));
    let groups =
        cells(&shell(place.path(), "$T report r --json").1, "solved failed contradictions");
    assert_eq!(groups, json!([[0, 0, 0], [2, 0, 0], [2, 0, 0], [0, 0, 2], [0, 2, 0]]));

    let again = |solver: &str| {
        shell(
            place.path(),
            &format!(
                "$T triage potts10 --json --time-limit 600 --seed 7 --resume r --solver '{solver}'"
            ),
        )
        .1
    };
    assert_eq!(
        [again("weak=sh weak {seed}"), again("weak=sh weak 0")].map(|out| out.lines().count()),
        [0, 1]
    );
    let hung = output(
        place.path(),
        "$T triage potts10 bicycle --json --time-limit 0.05 --solver 'sleep 1000'",
    );
    assert_eq!(
        cells(&hung, "method status steps"),
        json!([["own", "limit", 0], ["own", "limit", 0]])
    );
    for (flags, words) in [
        ("--solver true --solver false", "name each"),
        ("--solver exact=true", "another name"),
        ("--method own", "--solver"),
    ] {
        let (status, _, err) = shell(place.path(), &format!("$T triage potts10 {flags}"));
        assert!(status == 2 && err.contains(words), "{flags}: {err}");
    }
}

#[test]
fn the_workbench_follows_results_and_opens_their_runs() {
    let place = tempdir().unwrap();
    output(place.path(), ": > r.jsonl; $T generate potts --jobs 9 --count 2 -o grid");
    let mut terminal = Terminal::start(place.path(), &[BINARY, "r.jsonl"]);
    terminal.expect("no rows yet");
    output(
        place.path(),
        "$T triage potts10 --method sidney --method cuts --seed 5 --time-limit 600 --json >> r.jsonl",
    );
    let steps = &lines(&fs::read_to_string(place.path().join("r.jsonl")).unwrap())[1]["steps"];
    terminal.expect("2 runs on 1 instance").press("j\r").expect_all(&[
        "cuts",
        "sidney",
        &format!("step {steps} "),
    ]);
    terminal.press(":open grid\r").expect("2 instances, up to").expect("done");
    terminal.press(":export t.csv\r").expect("exported 2 runs");
    terminal.press("\r").expect("9 jobs").press("q").finish();
    assert_eq!(
        cells(&output(place.path(), "$T report t.csv --json"), "method runs"),
        json!([["exact", 2]])
    );
}
