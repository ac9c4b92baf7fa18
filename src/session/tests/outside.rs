//! Bounds, schedules and multipliers that come from another solver.

use std::fs;

use tempfile::{TempDir, tempdir};

use super::open;
use crate::methods::gap::Place;
use crate::model::Value;

fn file(folder: &TempDir, name: &str, text: &str) -> String {
    fs::write(folder.path().join(name), text).unwrap();
    folder.path().join(name).display().to_string()
}

#[test]
fn a_history_is_held_against_the_best_bounds_of_its_own_instance() {
    let folder = tempdir().unwrap();
    for (rows, words, is_wrong) in [
        ("0,1055,1602\n50,1531,", "lower bound 1531 of h.csv, at step 50, is above", true),
        ("9,,1529", "upper bound 1529 of h.csv, at step 9, is below the lower bound 1530", true),
        ("9,1530.0001,1530", "upper bound reaches 1530, equal to", false),
        ("9,1529.9999999,1e+100", "lower bound reaches 1530, equal to", false),
        ("9,-1.7976931348623157e308,1530", "upper bound reaches 1530, equal to", false),
        ("9,1377,", "reaches 1377, 10% below the best here, 1530", false),
    ] {
        let history = file(&folder, "h.csv", &format!("step,lower,upper\n{rows}\n"));
        let mut workspace = open("potts10").unwrap();
        let answer = workspace.obey("solve").answer(&format!("compare {history}"));
        assert!(answer.contains(words), "{answer}");
        assert_eq!(workspace.report().conflict.is_some(), is_wrong, "{rows}");
        assert_eq!(workspace.report().to_json().contains("\"contradicts\":"), is_wrong, "{rows}");
        let saved = folder.path().join("s.ron");
        workspace.obey(&format!("save {}", saved.display()));
        assert_eq!(open(saved).unwrap().obey("").report().conflict.is_some(), is_wrong, "{rows}");
        assert_eq!(workspace.obey("set w 3 90").snapshot().trace_conflict, None);
        let saved = folder.path().join("edited.ron");
        workspace.obey(&format!("save {}", saved.display()));
        let mut opened = open(saved).unwrap();
        assert_eq!(opened.obey("").snapshot().trace_conflict, None);
        assert_eq!(opened.obey("switch 2").report().conflict.is_some(), is_wrong, "{rows}");
        assert!(workspace.obey("undo;undo").snapshot().traces.is_empty());
    }
}

#[test]
fn the_gap_offers_the_best_schedule_and_a_file_gives_an_order() {
    let folder = tempdir().unwrap();
    let plan = file(&folder, "plan.csv", "");
    open("potts10").unwrap().obey(&format!("solve;export {plan} schedule"));
    for commands in ["solve;switch 1".into(), format!("known {plan}")] {
        let mut workspace = open("potts10").unwrap();
        let gap = workspace.obey(&commands).session.gap().unwrap();
        assert!(gap.remarks[0].starts_with("72 of it"), "{gap:?}");
        let gap = workspace.obey("order best").session.gap().unwrap();
        assert_eq!((gap.total, gap.remarks.len()), ((1530 - 1055).into(), 0));
    }
    for (name, cost) in [("potts10", 1530), ("dye-works", 24)] {
        open(name).unwrap().obey(&format!("solve;export {plan} schedule"));
        let upper = open(name).unwrap().obey(&format!("order {plan}")).report().upper;
        assert_eq!(upper, Some(cost.into()));
    }
}

#[test]
fn idle_time_has_its_part_of_the_gap() {
    let folder = tempdir().unwrap();
    let jobs = file(&folder, "j.csv", "job,p,w,r\na,1,5,8\nb,2,7,1\nc,6,2,10\nd,8,1,2\ne,9,3,11\n");
    let mut workspace = open(jobs).unwrap();
    let gap = workspace.obey("method time-indexed;run").session.gap().unwrap();
    assert!(gap.parts.iter().any(|share| matches!(share.place, Place::Idle(..))), "{gap:?}");
    assert!(gap.parts.iter().all(|s| s.place != Place::Elsewhere && s.amount > Value::ZERO));
}

#[test]
fn exported_multipliers_come_back_as_one_edit() {
    let folder = tempdir().unwrap();
    let arcs = file(&folder, "arcs.csv", "");
    let lower = open("potts100").unwrap().obey(&format!("goto 3000;export {arcs}")).lower();
    let mut workspace = open("potts100").unwrap();
    let first = workspace.lower();
    let answer = workspace.answer(&format!("lambda {arcs}"));
    assert!(answer.ends_with(&format!("rises from {first} to {lower}")), "{answer}");
    assert_eq!(workspace.obey("back 2;step 2").lower(), lower);
    assert_eq!(workspace.obey("undo").lower(), first);
    for (before, rows, words) in [
        ("", "2,4,1e-3\n4,2,1", "line 3"),
        ("", "2,4,1\n2,4,2", "line 3: this arc is listed twice"),
        ("", "2,4,-0.5", "not negative"),
        ("", "2,4,3.25\n5,6,-1e-12", "set 1 multiplier; the lower bound rises from 1055 to 1132"),
        ("step 3", "2,4,1", "2 arcs that the file does not list"),
    ] {
        let name = file(&folder, "duals.csv", &format!("from,to,lambda\n{rows}\n"));
        let answer = open("potts10").unwrap().obey(before).answer(&format!("lambda {name}"));
        assert!(answer.contains(words), "{answer}");
    }
}

#[test]
fn messages_give_the_numbers_that_a_reader_would_miss() {
    for (before, command, words) in [
        ("", "break gap < 1", "which is 100%"),
        ("lambda 2 4 1", "lambda 2 4 10", "falls from 1085 to 940"),
        ("run", "block 3", "add 468"),
    ] {
        let answer = open("potts10").unwrap().obey(before).answer(command);
        assert!(answer.contains(words), "{answer}");
    }
}
