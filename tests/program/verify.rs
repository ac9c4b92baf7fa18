//! `solve --certificate` and `verify`, through the real binary.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tempfile::tempdir;

/// The exit status, and both streams.
fn run(folder: &Path, line: &str) -> (i32, String) {
    let (status, out, err) = crate::common::shell::shell(folder, &format!("$T {line}"));
    (status, out + &err)
}

#[test]
fn every_example_has_a_certificate_and_a_schedule_that_hold() {
    let folder = tempdir().unwrap();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/instances")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let json = |line: String| {
            let (code, text) = run(folder.path(), &line);
            assert_eq!(code, 0, "{line}: {text}");
            serde_json::from_str::<Value>(text.lines().next().unwrap()).unwrap()
        };
        let solved = json(format!("solve {name} --certificate c.json --schedule s.csv --json"));
        let [proof, plan] =
            ["c.json", "s.csv"].map(|file| json(format!("verify {name} {file} --json")));
        assert_eq!([&proof["upper"], &plan["upper"]], [&solved["upper"]; 2], "{name}");
        let best =
            if proof["optimal"] == true { &proof["lower"] } else { &proof["lower_by_search"] };
        assert_eq!((best, &plan["lower"]), (&solved["lower"], &Value::Null), "{name}");
    }
}

#[test]
fn a_certificate_of_format_1_holds_until_a_claim_is_made_false() {
    let (folder, frozen) = (tempdir().unwrap(), include_str!("../frozen/certificate-v1.json"));
    let verify = |text: &str| {
        fs::write(folder.path().join("c.json"), text).unwrap();
        run(folder.path(), "verify potts10 c.json")
    };
    let (code, text) = verify(frozen);
    assert!(code == 0 && text.contains("the schedule is optimal"), "{text}");
    for (place, value, code, cause) in [
        ("/lower", json!(1531), 1, "its witness proves 1530"),
        ("/upper", json!(1529), 1, "its schedule costs 1530"),
        ("/schedule/0/end", json!(0), 1, "takes 1"),
        ("/witness/blocks/2/arcs/scale", json!(0), 1, "not positive"),
        ("/witness/blocks/2/arcs/arcs/0/2", json!(1), 1, "block 3"),
        ("/witness/blocks/2/pairs/implications", json!([]), 1, "its witness proves 1529"),
        ("/witness/blocks/0/jobs/0", json!(-1), 1, "-1"),
        ("/objective", json!("tardiness"), 1, "needs due dates"),
        ("/certificate", json!(2), 2, "format 2"),
    ] {
        let mut changed: Value = serde_json::from_str(frozen).unwrap();
        *changed.pointer_mut(place).unwrap() = value;
        let (found, text) = verify(&changed.to_string());
        assert!(found == code && text.contains(cause), "{place}: {text}");
    }
    assert_eq!(verify(&frozen[..200]).0, 2);
}

#[test]
fn a_schedule_from_anywhere_is_costed_or_its_fault_is_named() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("j.csv"), "job,p,w,r,after\na,2,1,0,\nb,3,2,1,a\nz,0,1,0,\n")
        .unwrap();
    for (rows, code, said) in [
        ("job,start,end\nb,2,5\nz,2,2\na,0,2\n", 0, "14  certified"),
        ("\u{feff}Task;Start [h]\r\na;0,25\r\nb;2,5\r\nz;0\r\n", 0, "13.25  certified"),
        ("job,start,end\na,0,2\nb,2,5\nz,3,3\n", 1, "job z starts at 3, while job b runs until 5"),
        ("job,start,end\na,4,6\nb,1,4\nz,0,0\n", 1, "its predecessor a ends at 6"),
        ("job,end\na,2\nb,3\nz,0\n", 1, "before its release at 1"),
        ("job,end\na,2\nb,5\n", 1, "job z is not scheduled"),
        ("job,end\na,2\na,9\n", 1, "twice"),
        ("job,end\nq,2\n", 1, "no job `q`"),
        ("job,end\na,soon\n", 2, "s.csv, line 2"),
        ("a,0,2\n", 2, "job,start,end"),
    ] {
        fs::write(folder.path().join("s.csv"), rows).unwrap();
        let (found, text) = run(folder.path(), "verify j.csv s.csv");
        assert!(found == code && text.contains(said), "{rows}: {text}");
    }
}
