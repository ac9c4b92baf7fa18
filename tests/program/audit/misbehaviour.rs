//! A program that crashes, hangs, floods or prints rubbish has a finding, and leaves nothing behind.

use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};

use super::Place;

const STEP: &str = "echo '{\"lower\": 1}'";

#[test]
fn each_fault_of_a_program_is_a_finding() {
    let place = Place::new();
    let cases = [
        ("echo 'KeyError: 7' >&2; exit 3", "crash", "KeyError: 7"),
        ("printf '{\"low'; kill -SEGV $$", "crash", "SIGSEGV"),
        ("sleep 30", "timeout", "had not ended"),
        ("exec >&- 2>&-; sleep 30", "timeout", "had not ended"),
        ("yes", "timeout", "had not ended"),
        ("yes >&2", "timeout", "had not ended"),
        ("printf '{\"say\": \"\\377\"}\\n'", "protocol", "UTF-8"),
        ("echo '{\"lower\": NaN}'", "protocol", "NaN"),
        ("echo '{\"lower\": Infinity}'", "protocol", "infinite"),
        ("echo '{\"lower\": \"3\"}'", "protocol", "must be a number"),
        ("echo \"{'lower': 3}\"", "protocol", "json.dumps"),
        ("echo '{'; echo '}'", "protocol", "one line"),
        ("printf '\\033[31m{\"lower\": 3}\\n'", "protocol", "escape code"),
        ("echo '{\"arcs\": [[0, 1]]}'", "protocol", "the job `0`"),
    ];
    for (script, kind, words) in cases {
        let solver = place.shell(&format!("{STEP}; {script}"));
        let limit = if kind == "timeout" { 0.5 } else { 60.0 };
        let result =
            place.run(&format!("check potts10 {solver} --json --time-limit {limit}")).json(1);
        let finding = &result["finding"];
        assert_eq!((&finding["step"], &finding["kind"]), (&2.into(), &kind.into()), "{script}");
        assert!(finding["message"].as_str().unwrap().contains(words), "{script}: {finding}");
    }
}

#[test]
fn silence_a_flood_of_steps_and_a_huge_line_end_the_run() {
    let place = Place::new();
    for (script, limit, words) in [
        ("sleep 30", 0.3, "flush"),
        ("yes '{}'", 0.3, "timeout"),
        ("echo hello", 60.0, "printed no step"),
        ("head -c 100000000 /dev/zero", 60.0, "longer than 64 MiB"),
    ] {
        let ended =
            place.run(&format!("check potts10 {} --time-limit {limit}", place.shell(script)));
        assert_eq!(ended.says(words).code, Some(1));
    }
}

#[test]
fn a_solver_need_not_read_and_may_print_anything_else() {
    let place = Place::new();
    place.run("generate potts --jobs 5000 --density 0.001 --output big.csv");
    let solver = place.shell(&format!(
        "printf '\\033[2J\\377 log\\n'; {STEP}; printf '{{\"say\": \"\\\\u001b[2J\", \"lb\": 2}}'"
    ));
    let ended = place.script("big.csv", "run;output", solver);
    assert_eq!(ended.says("log").says("did you mean `lower`").json(0)["steps"], 2);
    assert!(!ended.err.contains('\x1b'));
    assert!(!place.run(&format!("run big.csv {solver} --trace")).out.contains('\x1b'));
}

#[test]
fn a_command_that_cannot_start_is_no_finding() {
    let place = Place::new();
    place.write("plain.py", "");
    for (flags, words) in [
        ("--solver no-such-program", "there is no program"),
        ("--solver ./plain.py", "put its interpreter first"),
        ("--solver true --solver-input p,d", "has no due date"),
        ("", "name your solver"),
    ] {
        for command in ["check", "fuzz", "shrink"] {
            assert_eq!(place.run(&format!("{command} potts10 {flags}")).says(words).code, Some(2));
        }
    }
}

#[test]
fn the_whole_group_ends_with_tightset() {
    let ways = [Signal::INT, Signal::TERM, Signal::KILL].map(|signal| (signal, ""));
    for (signal, wrapper) in ways.into_iter().chain([(Signal::TERM, "timeout 60 ")]) {
        let place = Place::new();
        let pipe = place.path("alive");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let solver = place.shell("(echo started; sleep 30; echo survived) > alive & sleep 30");
        let solver = solver.replace("sh solver", &format!("{wrapper}sh solver"));
        let mut child = place
            .command(&format!("check potts10 {solver}"))
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut alive = BufReader::new(std::fs::File::open(pipe).unwrap());
        let mut text = String::new();
        alive.read_line(&mut text).unwrap();
        kill_process(Pid::from_child(&child), signal).unwrap();
        alive.read_to_string(&mut text).unwrap();
        assert_eq!(text, "started\n");
        assert!(!child.wait().unwrap().success());
    }
}
