//! The commands without a screen, through the real binary.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};
use tempfile::TempDir;

/// A folder of its own to run the program in.
struct Place(TempDir);

struct Ended {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Place {
    fn new() -> Place {
        Place(TempDir::new().unwrap())
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tightset"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command.env("XDG_STATE_HOME", self.0.path());
        command
    }

    fn pipe(&self, input: &str, line: &str) -> Ended {
        let mut command = assert_cmd::Command::from_std(self.command(line));
        let output = command.write_stdin(input).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        Ended { code: output.status.code(), out, err }
    }

    fn run(&self, line: &str) -> Ended {
        self.pipe("", line)
    }

    /// Starts a trace far longer than a pipe holds, and waits for its first line.
    fn long_trace(&self) -> (Child, impl BufRead + use<>) {
        self.run("generate potts --jobs 500 --density 0.02 --output big.csv").ok();
        let mut command = self.command("run ascent big.csv --trace --json");
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap());
        lines.read_line(&mut String::new()).unwrap();
        (child, lines)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }
}

impl Ended {
    #[track_caller]
    fn ok(self) -> String {
        assert_eq!(self.code, Some(0), "{}", self.err);
        self.out
    }

    #[track_caller]
    fn json(self) -> Value {
        parse(&self.ok())
    }
}

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn lower(result: &Value) -> f64 {
    result["lower"].as_f64().unwrap()
}

#[test]
fn the_ascent_gives_the_published_figures() {
    let place = Place::new();
    let start = place.run("run ascent potts10 --steps 0 --json").json();
    assert_eq!((&start["lower"], &start["status"]), (&json!(1055), &json!("paused")));
    assert_eq!((&start["schema"], &start["problem"]), (&json!(1), &json!("1|prec|sum wC")));

    let moved = place.pipe("# by hand\n:lambda 6 10 17/7\n", "script potts10 - --json").json();
    assert!((lower(&moved) - 1106.0).abs() < 1e-6, "{moved}");

    let end = place.run("run ascent potts10 --json").json();
    assert!((lower(&end) - 1526.714).abs() < 0.01, "{end}");
    assert_eq!((&end["upper"], &end["status"]), (&json!(1530), &json!("finished")));
    let sorted = |block: &Value| {
        let ids = block.as_array().unwrap().iter().map(|id| id.as_str().unwrap().parse().unwrap());
        ids.collect::<std::collections::BTreeSet<u8>>().into_iter().collect::<Vec<_>>()
    };
    let blocks: Vec<_> = end["blocks"].as_array().unwrap().iter().map(sorted).collect();
    assert_eq!(blocks, [vec![3], vec![2, 4], vec![1, 5, 6, 7, 8, 9, 10]]);
}

#[test]
fn every_listed_method_runs_and_is_in_the_help() {
    let place = Place::new();
    let (help, list) = (place.run("--help").ok(), place.run("methods").ok());
    for method in place.run("methods --json").json().as_array().unwrap() {
        let name = method["name"].as_str().unwrap();
        assert!(help.contains(name) && list.contains(name), "{name}");
        let (file, optimum) = match method["family"].as_str().unwrap() {
            "release dates" => ("lab", 797.0),
            "projects" => ("dye-works", 24.0),
            "min-max" => ("kiln", 3.0),
            "general" if name == "moore-hodgson" => ("print-shop --objective tardy-jobs", 26.0),
            "general" => ("bakery", 45.0),
            _ => ("potts10", 1530.0),
        };
        let result = place.run(&format!("run {name} {file} --json --threads 2 --seed 3")).json();
        assert!(result["lower"].as_f64().is_none_or(|lower| lower <= optimum), "{result}");
        assert!(result["upper"].as_f64().is_none_or(|upper| upper >= optimum), "{result}");
    }
}

#[test]
fn a_method_gets_its_options() {
    let blocks = |flags: &str| {
        let result = Place::new().pipe("p,w\n1,1\n2,2\n", &format!("run sidney - --json {flags}"));
        result.json()["blocks"].as_array().unwrap().len()
    };
    assert_eq!((blocks(""), blocks("--finest")), (1, 2));
}

#[test]
fn a_trace_has_one_line_a_step_and_then_the_result() {
    let place = Place::new();
    let trace = place.run("run ascent potts10 --steps 3 --trace --json").ok();
    let lines: Vec<_> = trace.lines().map(parse).collect();
    assert_eq!(Value::from_iter(lines.iter().map(|l| l["step"].clone())), json!([1, 2, 3, null]));
    let untraced = place.run("run ascent potts10 --steps 3 --json").json();
    assert!(lines[2]["lower"] == untraced["lower"] && lines[3]["lower"] == untraced["lower"]);
    let words = place.run("run ascent potts10 --steps 1 --trace").ok();
    assert!(words.contains("step 0  lower 1055") && words.contains("step 1  "), "{words}");
}

#[test]
fn a_saved_run_is_shown_as_it_was_and_can_go_on() {
    let place = Place::new();
    let mut saved = place.run("run ascent potts10 --steps 4 --save s.ron --json").json();
    let mut shown = place.run("show s.ron --json").json();
    (saved["seconds"], shown["seconds"]) = (Value::Null, Value::Null);
    assert_eq!(saved, shown);
    assert_eq!(place.pipe("step 2\nback", "script s.ron - --json").json()["steps"], 5);
}

#[test]
fn solve_writes_its_schedule_in_the_users_units() {
    let place = Place::new();
    let table = "job;p;w;after;colour\ncut;1,5;1;;red\nweld;2;9;cut;\n";
    let ended = place.pipe(table, "solve - --schedule plan.csv --json");
    assert!(ended.err.contains("`colour`"), "{}", ended.err);
    let result = ended.json();
    assert_eq!((&result["status"], &result["upper"]), (&json!("optimal"), &json!(33)));
    assert_eq!(place.read("plan.csv"), "job,start,end\ncut,0,1.5\nweld,1.5,3.5\n");
}

#[test]
fn a_plan_with_due_dates_says_what_is_late_and_can_be_verified() {
    let place = Place::new();
    place.write("orders.csv", "Order,Hours,Due by,Must come after\nA,2,4,\nB,1.5,2,A\nC,1,,B\n");
    let summary = place.run("solve orders.csv --plan plan.csv --schedule times.csv").ok();
    assert_eq!(place.read("times.csv"), "job,start,end\nA,0,2\nB,2,3.5\nC,3.5,4.5\n");
    assert!(summary.contains("late      B by 1.5\n"), "{summary}");
    let plan = "job,start,end,due,lateness\nA,0,2,4,-2\nB,2,3.5,2,1.5\nC,3.5,4.5,,\n";
    assert_eq!(place.read("plan.csv"), plan);
    assert!(place.run("verify orders.csv plan.csv").ok().contains("1.5  certified"));
    // An earlier result is replaced, and a workbook reads back as it was written.
    for _ in 0..2 {
        place
            .run("solve orders.csv --plan plan.xlsx --schedule plan.csv --certificate c.json")
            .ok();
    }
    let ends = place.run("convert plan.xlsx - --to csv --columns end=p,due=d").ok();
    assert!(ends.contains("\nB,3.5,1,2\n"), "{ends}");
    place.write("other.csv", "job,p\na,1\n");
    for flag in ["--plan", "--schedule", "--certificate"] {
        let ended = place.run(&format!("solve orders.csv {flag} other.csv"));
        assert!(ended.err.contains("would overwrite the jobs in other.csv"), "{}", ended.err);
        assert_eq!(place.read("other.csv"), "job,p\na,1\n");
    }
}

#[test]
fn a_file_on_standard_input_is_not_overwritten() {
    let place = Place::new();
    place.write("jobs.csv", "p\n1\n");
    for line in ["solve - --schedule jobs.csv", "convert - jobs.csv"] {
        let input = fs::File::open(place.0.path().join("jobs.csv")).unwrap();
        let status = place.command(line).stdin(input).output().unwrap().status;
        assert_eq!((status.code(), place.read("jobs.csv").as_str()), (Some(2), "p\n1\n"), "{line}");
    }
}

#[test]
fn a_project_goes_on_one_machine_when_asked() {
    for text in [include_str!("../fixtures/tiny.sm"), include_str!("../fixtures/tiny.rcp")] {
        let ended = Place::new().pipe(text, "solve - --objective completion --json");
        assert!(ended.err.contains("resources"), "{}", ended.err);
        assert_eq!(ended.json()["upper"], 9);
    }
}

#[test]
fn generated_files_follow_the_seed_and_read_back() {
    let place = Place::new();
    let table = place.run("generate potts --jobs 30 --seed 5").ok();
    assert_ne!(table, place.run("generate potts --jobs 30 --seed 6").ok());
    place.run("generate potts --jobs 30 --seed 5 --output g.ron").ok();
    assert!(place.read("g.ron").starts_with("Instance("));
    let from_table = place.pipe(&table, "run completion-lp - --json").json();
    assert_eq!(from_table["lower"], place.run("run completion-lp g.ron --json").json()["lower"]);
}

#[test]
fn the_summary_of_a_large_instance_is_short() {
    let place = Place::new();
    let table = place.run("generate potts --jobs 2000 --density 0.001").ok();
    let summary = place.pipe(&table, "run sidney -").ok();
    assert!(summary.lines().count() < 24, "{summary}");
    assert!(summary.lines().all(|line| line.chars().count() <= 80), "{summary}");
}

#[test]
fn the_summary_keeps_names_whole_and_gives_starts_where_the_order_does_not_tell_them() {
    let place = Place::new();
    let table: String = (1..=12).map(|job| format!("cut the {job} long boards,{job}\n")).collect();
    let summary = place.pipe(&format!("job,p\n{table}"), "solve -").ok();
    let strip = "sequence  cut the 1 long boards, cut the 2 long boards,\n          cut the 3 long";
    assert!(summary.contains(strip) && summary.contains("and 4 more"), "{summary}");
    let idle = place.pipe("job,p,r\nb c,1,10.5\na,2,0", "solve -").ok();
    assert!(idle.contains("starts       0  a\n          10.5  b c\n"), "{idle}");
    let project = place.pipe("job,p,after\na,2,\nb,3,\nc,1,b", "solve - --objective makespan").ok();
    assert!(project.contains("starts    0  a, b\n          3  c\n"), "{project}");
}

#[test]
fn bad_usage_and_bad_input_end_with_status_2_and_the_cause() {
    let cases = [
        ("job,p,after\na,1,b\nb,1,a", "solve -", "`a` before `b` (line 3)"),
        ("job,p,after\nweld,1,\nb,1,wled", "solve -", "`weld`"),
        ("job,p\na,1\na,2", "run ascent -", "standard input, line 3"),
        ("1 2\n3 4", "solve -", "--columns"),
        ("", "solve missing.csv", "missing.csv"),
        ("", "solve potts10 --pick 2", "--pick 2"),
        ("", "solve potts10 --objective speed", "completion"),
        ("", "solve potts10 --format docx", "`docx`"),
        ("", "solve potts10 --time-limit -1", "seconds"),
        ("", "solve potts10 --time-limit nan", "seconds"),
        ("", "solve potts10 --memory-limit lots", "500M"),
        ("", "solve potts10 --threads 0", "--threads"),
        ("", "solve jobs.csv --schedule ./jobs.csv", "overwrite the input"),
        ("", "solve jobs.csv --save new --certificate ./new", "overwrite the session"),
        ("", "solve jobs.csv --schedule plan.XLSX", "would be a workbook"),
        ("", "run ascent jobs.csv --save plan.ods", "would be a workbook"),
        ("", "generate potts --output plan.xlsx", "would be a workbook"),
        ("", "run assent potts10", "ascent"),
        ("", "run ascent potts10 --finest", "no option --finest"),
        ("", "run ascent potts10 --order best", "violated"),
        ("job,p,d\na,1,2", "run ascent -", "These do:"),
        ("", "potts10", "terminal"),
        ("", "potts10 --finest", "--method"),
        ("", "potts10 --theme plaid", "`plaid`"),
        ("", "show potts10", "not a session"),
        ("step\nsetp", "script potts10 -", "line 2"),
        ("step\n\nlambda 1 2 3", "script potts10 -", "line 3: there is no arc"),
        ("", "script - -", "only one"),
        ("", "generate potts --jobs 9999999999", "50000"),
        ("", "generate potts --density 2", "0 to 1"),
    ];
    let place = Place::new();
    place.write("jobs.csv", "p\n1\n");
    for (input, line, cause) in cases {
        let Ended { code, out, err } = place.pipe(input, line);
        assert!(code == Some(2) && out.is_empty() && err.contains(cause), "{line}: {code:?} {err}");
    }
}

#[test]
fn a_file_that_cannot_be_written_does_not_cost_the_result() {
    for flag in ["--save", "--schedule"] {
        let ended = Place::new().run(&format!("solve potts10 --json {flag} nowhere/file"));
        assert!(ended.code == Some(2) && ended.err.contains("nowhere/file"), "{}", ended.err);
        assert_eq!(parse(&ended.out)["upper"], 1530);
    }
}

#[test]
fn a_time_limit_is_no_failure() {
    let result = Place::new().run("run ascent potts100 --time-limit 0 --json").json();
    assert_eq!((&result["status"], &result["steps"]), (&json!("limit"), &json!(0)));
    let place = Place::new();
    let ended = place.pipe("run\nsave s.ron", "script potts100 - --time-limit 0 --json");
    assert_eq!(ended.json()["status"], "limit");
    assert!(place.read("s.ron").contains("Session("));
}

#[test]
fn ctrl_c_still_prints_the_result() {
    let place = Place::new();
    let (mut child, mut lines) = place.long_trace();
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    let mut rest = String::new();
    lines.read_to_string(&mut rest).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(parse(rest.lines().last().unwrap())["status"], "interrupted");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let place = Place::new();
    let (child, lines) = place.long_trace();
    drop(lines);
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn slips_are_named_and_cost_nothing() {
    let place = Place::new();
    let gap = place.pipe("gap", "script potts100 -");
    assert!(gap.code == Some(0) && gap.err.contains(" more "), "{}", gap.err);
    assert!(place.run("solv potts10").err.contains("did you mean `solve`"));
    place.run("solve potts10 --save s.ron").ok();
    for line in [
        "solve potts10 --schedule",
        "solve potts10 --certificate",
        "convert potts10",
        "generate potts --jobs 3 --output",
    ] {
        let refused = place.run(&format!("{line} s.ron"));
        assert!(refused.code == Some(2) && refused.err.contains("is a session"), "{line}");
    }
    place.run("show s.ron").ok();
}
