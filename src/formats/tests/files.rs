//! The formats other than tables, and telling them apart.

use super::*;
use crate::model::{Calendar, Resource, Schedule, Units};

#[test]
fn every_example_reads_without_a_note() {
    for example in examples::ALL {
        assert_eq!(load(example.name, example.text, "").unwrap().notes, [""; 0]);
    }
}

#[test]
fn both_project_formats_give_the_same_project() {
    let project = load("dir/tiny.sm", PSPLIB, "").unwrap().instance;
    assert_eq!(rows(&project), "1,0,0, / 2,5,1,1 / 3,2,1,1 / 4,0,0,2 3");
    let demands = [0, 2, 3, 0].map(Into::into).into();
    assert_eq!(project.resources(), [Resource { capacity: 3, demands }]);
    assert_eq!((project.name(), project.objective()), ("tiny", Objective::Makespan));
    for (name, text) in [("tiny.rcp", PATTERSON), ("tiny.txt", PATTERSON), ("tiny.csv", PSPLIB)] {
        assert_eq!(load(name, text, "").unwrap().instance, project, "{name}");
    }
    let options = ReadOptions { objective: Some(Objective::Completion), ..ReadOptions::default() };
    let notes = read("tiny.sm", PSPLIB.as_bytes(), &options).unwrap().notes;
    assert_eq!(notes, ["the objective completion does not use the resources"]);
}

#[test]
fn version_1_stays_readable() {
    let instance = load("other.ron", FROZEN, "").unwrap().instance;
    assert_eq!(rows(&instance), "cut,1.5,2,1,4.25,0.5, / 7,3,1,0,,0,cut / 3,0,0,0,,0,7");
    assert_eq!((instance.name(), instance.objective()), ("frozen", Objective::Tardiness));
    assert_eq!(instance.units(), Units { time_decimals: 2, weight_decimals: 1 });
    assert_eq!(instance.precedence().arcs().collect::<Vec<_>>(), [(1, 2), (0, 1)]);
    let demands = [1, 4, 0].map(Into::into).into();
    assert_eq!(instance.resources(), [Resource { capacity: 4, demands }]);
}

#[test]
fn version_2_stays_readable() {
    let frozen = include_str!("../../../tests/frozen/instance-v2.ron");
    let instance = load("other.ron", frozen, "").unwrap().instance;
    assert_eq!(rows(&instance), "cut,1.5,2,1,-4,9,0.5,0:0 3:1.5 3:7, / weld,3,1,0,6,,0,,cut");
    assert_eq!((instance.machines(), instance.objective()), (2, Objective::Cost));
    assert_eq!(instance.calendar(), Some(Calendar { start: 1_772_440_200, unit_seconds: 3600 }));
}

#[test]
fn a_session_is_known_by_its_first_word() {
    assert!(is_session(b"\xef\xbb\xbf// A note (kept)\n\nSession(\n    version: 9,"));
    assert!(!is_session(b"Session (no),p\n1,2") && !is_session(FROZEN.as_bytes()));
}

#[test]
fn bad_files_are_refused_with_line_and_cause() {
    let ron = |from, to| FROZEN.replace(from, to);
    let cases: [(&str, String, &[&str]); _] = [
        ("a.ron", ron("version: 1,", "version: 99, lags: 3,"), &["version 99", "newer release"]),
        ("a.ron", ron("p: 3", "p: -3"), &["line 10", "`-3`", "negative"]),
        ("a.ron", ron("p: 3", "z: 3"), &["line 10", "`z`"]),
        ("a.ron", ron("id: 7", "id: \"cut\""), &["line 14", "`7`"]),
        ("a.ron", "(jobs: [\n(id: 2, p: 1),\n(p: 1)])".into(), &["line 3", "line 2"]),
        ("a.ron", ron("(\"cut\", 7)", "(3, 7)"), &["`3` before `7` (line 15)"]),
        ("a.ron", ron("[1, 4, 0]", "[1]"), &["line 18", "1 demands for 3 jobs"]),
        ("a.ron", "Session(version: 1)".into(), &["session, not an instance"]),
        ("a.sm", PSPLIB.replace("2        1  ", "2        3  "), &["line 12", "multi-mode"]),
        ("a.sm", PSPLIB.replace("):  4", "):  99999999999"), &["line 3", "2000000"]),
        ("a.sm", PSPLIB.replace("):  4", "):  5"), &["job 5"]),
        ("a.rcp", "2000001 1".into(), &["2000000"]),
        ("a.rcp", "2 999999999999 1".into(), &["capacity is missing"]),
        ("a.rcp", "2 0\n1 999999999 2".into(), &["line 2", "20000000 arcs"]),
        ("a.rcp", "2 0\n1 1 3\n1 0".into(), &["line 2", "successor 3"]),
        ("a.rcp", "2 0\n1 1 2\n1 1 1".into(), &["cycle", "`2` before `1` (line 3)"]),
        ("a.rcp", format!("{PATTERSON}7"), &["line 8", "`7`"]),
        ("a", "<?xml version='1.0'?>".into(), &["XML"]),
        ("a.ron", format!("Instance(jobs: {}", "[".repeat(64)), &["64 levels"]),
        ("a", "% data\nn = 3;\nL = 18;".into(), &["MiniZinc"]),
        ("a.csv", "PK\x03\x04".into(), &["workbook is damaged"]),
        ("a.csv", " \n".into(), &["empty"]),
    ];
    for (name, text, words) in cases {
        assert_refused(load(name, text, ""), words);
    }
}

#[test]
fn a_schedule_is_written_in_the_users_units_without_formulas() {
    let instance = load("t", "job,p\n=1+1,0.5\n\"a,b\",2", "").unwrap().instance;
    let schedule = Schedule::from_sequence(&instance, vec![1, 0]).unwrap();
    assert_eq!(schedule_csv(&instance, &schedule), "job,start,end\n\"a,b\",0,2\n'=1+1,2,2.5\n");
}
