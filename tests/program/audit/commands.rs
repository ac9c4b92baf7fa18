//! A solver as a method, its sessions, and the commands round it.

use serde_json::{Value, json};

use super::{Place, ROOT};

const RIGHT: &str = r#"{"say": "Smith", "lower": 1055, "multipliers": []}
thinking
{"sequence": [3, 2, 4, 1, 7, 5, 9, 6, 8, 10], "upper": 1530}
{"lower": 1097, "multipliers": [[6, 10, 2]]}
"#;

fn first_finding(lines: &[Value], flags: &str) -> Value {
    let place = Place::new();
    place.write("log", String::from_iter(lines.iter().map(|line| format!("{line}\n"))));
    let ended = place.run(&format!("check {flags} --log log --json"));
    let result = ended.json(ended.code.unwrap());
    assert_eq!(ended.code, Some(i32::from(result["valid"] == false)));
    result["finding"].clone()
}

#[test]
fn a_false_claim_is_told_from_one_without_support() {
    let priced = |lower: f64| json!({"multipliers": [[6, 10, 2]], "lower": lower});
    for (lower, verdict) in
        [(1098.0001, Value::Null), (1200.0, "unsupported".into()), (1531.0, "false".into())]
    {
        let finding = first_finding(&[priced(lower)], "potts10");
        assert_eq!(finding["verdict"], verdict);
        assert!(verdict.is_null() || finding["actual"] == 1098 && finding["claimed"] == lower);
    }
    assert_eq!(first_finding(&[priced(1099.0)], "potts10 --tolerance 0.01"), Value::Null);
    let best_so_far = [priced(1097.0), json!({"multipliers": [], "lower": 1097})];
    assert_eq!(first_finding(&best_so_far, "potts10"), Value::Null);
}

#[test]
fn prices_on_time_may_end_at_a_horizon_that_fits_the_machines() {
    let table = "job,p,w\na,1,1\nb,1,1\nc,1,1\nd,1,1\n";
    let place = Place::new();
    place.write("four.csv", table);
    let flags = format!("'{}' --machines 2", place.path("four.csv").display());
    let priced = |lower: u32| json!({"time_prices": [9, 8], "lower": lower});
    assert_eq!(first_finding(&[priced(6)], &flags), Value::Null);
    assert_eq!(first_finding(&[priced(7)], &flags)["kind"], "time_prices");
}

#[test]
fn each_file_is_checked_in_order_and_a_bad_one_stops_none() {
    let place = Place::new();
    place.write("empty.csv", "job,p\n");
    let solver = place.shell(r#"echo '{"lower": 1500}'"#);
    let ended =
        place.run(&format!("check potts100 empty.csv lab potts10 {solver} --json --threads 3"));
    let results = ended.out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let verdicts = Vec::from_iter(results.map(|result| json!([result["file"], result["valid"]])));
    assert_eq!(json!(verdicts), json!([["potts100", true], ["lab", false], ["potts10", true]]));
    assert_eq!(ended.says("error: empty.csv").says("on 1 of 4 instances").code, Some(1));
}

#[test]
fn a_node_that_hides_its_decisions_is_unchecked() {
    let place = Place::new();
    place.write(
        "log",
        "{\"node\": {\"id\": 1}}\n{\"node\": {\"id\": 2, \"parent\": 1}, \"lower\": 1600}\n",
    );
    assert_eq!(place.run("check potts10 --log log --json").json(0)["unchecked"], 1);
}

#[test]
fn a_solver_is_stepped_broken_on_and_taken_back_in_one_run() {
    let place = Place::new();
    place.write("log", format!("{RIGHT}{{\"lower\": 1600}}\n{{}}\n{{\"upper\": 5}}\n{{}}\n"));
    let solver = place.shell("echo run >> starts; cat log");
    for (commands, steps, lower) in [
        ("step 3;back 2", 1, 1055),
        ("break lower > 1060;run", 3, 1097),
        ("run;audit;back", 3, 1097),
        ("method sidney;run;method own;next", 1, 1055),
    ] {
        let result = place.script("potts10", commands, solver).json(0);
        assert_eq!(
            [&result["steps"], &result["lower"], &result["finding"]],
            [&steps.into(), &lower.into(), &Value::Null]
        );
    }
    assert_eq!(std::fs::read_to_string(place.path("starts")).unwrap().lines().count(), 4);
    let result = place.script("potts10", "break finding;run;run", solver).json(1);
    assert_eq!([&result["steps"], &result["finding"]["step"]], [6, 4]);
    place.script("potts10", "step 3;gap;output", solver).says("arc 6 → 10").says("thinking");
}

#[test]
fn only_a_proved_optimum_is_optimal() {
    let place = Place::new();
    let status = |line: &str| {
        place.write("log", format!("{RIGHT}{line}"));
        let ended = place.run("run potts10 --log log --json");
        ended.json(ended.code.unwrap())["status"].clone()
    };
    assert_eq!(status(r#"{"optimal": true}"#), "optimal");
    assert_eq!(status(r#"{"lower": 1530.0012}"#), "optimal");
    assert_eq!(status(r#"{"lower": 1530, "multipliers": []}"#), "finished");
}

#[test]
fn a_session_keeps_the_lines_and_starts_nothing() {
    let place = Place::new();
    place.write("log", RIGHT);
    let solver = place.shell("touch started; cat log; echo Boom >&2; exit 1");
    place.script("potts10", "save early.ron", solver).json(0);
    assert!(!place.path("started").exists());
    let live = place.script("potts10", "audit;save s.ron", solver).json(0);
    std::fs::remove_file(place.path("started")).unwrap();
    let shown = place.run("show s.ron --json").json(0);
    for key in ["steps", "status", "lower", "upper", "finding", "replayed"] {
        assert_eq!(shown[key], live[key], "{key}");
    }
    assert_eq!(shown["finding"]["kind"], "crash");
    for file in ["s.ron", "early.ron"] {
        place.script(file, "run;back 2;restart;run;audit;set p 1 3;run;undo", "").json(0);
        for command in ["shrink", "solver"] {
            assert_eq!(place.script(file, command, "").says(":solver COMMAND").code, Some(2));
        }
    }
    assert!(!place.path("started").exists());
}

#[test]
fn a_frozen_session_of_a_solver_opens_at_its_finding() {
    let result = Place::new()
        .run(&format!("show '{ROOT}/tests/frozen/session-v2-solver.ron' --json"))
        .json(0);
    assert_eq!(
        [&result["finding"]["kind"], &result["replayed"]],
        [&json!("multipliers"), &json!(true)]
    );
}

#[test]
fn shrinking_is_the_same_on_any_threads_and_ends_at_the_faulty_step() {
    let place = Place::new();
    let solver = place.solver("examples/faulty.py", "", "");
    let shrink = |flags| place.run(&format!("shrink potts10 {solver} --json {flags}")).json(1);
    let small = shrink("--threads 1 --output small.csv --save bug.ron");
    assert_eq!(small["jobs"], 2);
    assert_eq!(shrink("--threads 3"), small);
    for (line, code) in
        [("show bug.ron --json".into(), 0), (format!("check small.csv {solver} --json"), 1)]
    {
        let again = place.run(&line).json(code);
        assert_eq!([&again["finding"], &again["steps"]], [&small["finding"], &small["steps"]]);
    }
    let inside = place.script("potts10", "shrink", &solver);
    assert_eq!(inside.says("shrunk from 10 to 2 jobs").json(0)["finding"], small["finding"]);
    assert_eq!(place.script("potts10", "shrink;undo", &solver).json(0)["jobs"], 10);
}

#[test]
fn a_crash_and_a_hang_are_shrunk() {
    let place = Place::new();
    for (fault, kind) in [("exit 1", "crash"), ("sleep 30", "timeout")] {
        let solver = place.shell(&format!("read n; [ $n -lt 3 ] || {fault}; echo '{{}}'"));
        let line = format!(
            "shrink potts10 {solver} --solver-input p --time-limit 0.7 --json --save s.ron"
        );
        let small = place.run(&line).json(1);
        assert_eq!([&small["jobs"], &small["finding"]["kind"]], [&json!(3), &json!(kind)]);
        assert_eq!(place.run("show s.ron --json").json(0)["finding"], small["finding"]);
    }
}

#[test]
fn the_worst_case_of_swpt_is_bad_and_real() {
    let place = Place::new();
    let worst =
        place.run("worst swpt lab --jobs 3 --of upper --cases 1500 --json --output w.csv").json(0);
    assert!(worst["ratio"].as_f64().unwrap() >= 5.0, "{worst}");
    assert_eq!(place.run("run swpt w.csv --json").json(0)["upper"], worst["value"]);
    assert_eq!(place.run("solve w.csv --json").json(0)["upper"], worst["optimum"]);
    let solver = place.solver("examples/dominance.py", "", "");
    let own =
        place.run(&format!("worst own print-shop {solver} --jobs 3 --cases 40 --json")).json(0);
    assert!(own["of"] == "lower" && own["ratio"].as_f64().unwrap() > 1.0, "{own}");
}

#[test]
fn tables_of_prices_and_arcs_are_audited() {
    let place = Place::new();
    place.write("two.csv", "job,p,w\na,1,2\nb,2,1\n");
    for (command, table, words) in [
        ("prices", "job,price\na,4\nb,5\n", "prove the lower bound 5; the optimum is 5"),
        ("prices", "period,price\n1,0.5\n", "prove the lower bound 4.5"),
        ("prices", "job,price\nc,4\n", "t.csv, line 2: there is no job `c`"),
        ("arcs", "before,after\na,b\n", "some optimal schedule obeys the 1 arc"),
        (
            "arcs",
            "before,after\nb,a\n",
            "The best that does costs 8, but the optimal schedule a, b costs 5",
        ),
    ] {
        place.write("t.csv", table);
        place.script("two.csv", &format!("{command} t.csv"), "").says(words);
    }
}

#[test]
fn removing_a_job_sets_the_known_value_aside() {
    let place = Place::new();
    let ended = place.script("potts10", "known 1530;remove 6", "");
    assert_eq!(ended.says("job 6 is gone").says("`:known` 1530 is set aside").json(0)["jobs"], 9);
}

#[test]
fn a_long_history_names_its_first_wrong_step() {
    let place = Place::new();
    let rows = (0..5000).map(|step| format!("{step},{}\n", if step < 2001 { 1000 } else { step }));
    place.write("h.csv", format!("step,lower\n{}", String::from_iter(rows)));
    for commands in ["solve;compare h.csv", "compare h.csv;solve"] {
        place.script("potts10", commands, "").says("at step 2001, is above");
    }
}
