//! What holds for every instance and for every file.

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;
use crate::model::{Draft, Job, MAX_VALUE, Resource, Units};

/// Pieces of text that mean something to one reader or another.
const PIECES: &[&str] = &[
    "a",
    "p",
    "1",
    "3.0",
    "0",
    "na",
    "total",
    "é",
    "\u{a0}",
    " ",
    "  ",
    "\t",
    "\n",
    "\r",
    ",",
    ";",
    "|",
    "\"",
    "'",
    "#",
    "=",
    "-",
    "[",
    "]",
    "(",
    ")",
    "\\",
    ".",
    ":",
    "/*",
    " → ",
    "99999999999",
    "1e9",
    "{",
    "}",
    "<",
    ">",
    "&",
    "&#10;",
    "->",
    "\u{1b}",
    "null",
];

pub fn config(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

fn instances() -> impl Strategy<Value = Instance> {
    let id = vec(select(PIECES), 0..4).prop_map(|pieces| pieces.concat());
    let value = || prop_oneof![0..2000i64, 0..=MAX_VALUE];
    let values = vec((value(), value(), value(), prop::option::of(value()), value()), 6);
    let parts =
        (btree_set(id, 1..6), values, vec(any::<(Index, Index)>(), 0..8), 0..=6u32, 0..=6u32);
    parts.prop_map(|(ids, values, arcs, time_decimals, weight_decimals)| {
        let job = |(id, (length, weight, release, due, earliness))| Job {
            release,
            due,
            earliness,
            ..Job::new(id, length, weight)
        };
        let jobs: Vec<_> = ids.into_iter().zip(values).map(job).collect();
        let arcs = arcs.iter().map(|(a, b)| (a.index(jobs.len()), b.index(jobs.len())));
        let draft = Draft {
            name: "t".into(),
            arcs: arcs.filter(|(a, b)| a > b).collect(),
            resources: vec![Resource { capacity: 3, demands: vec![2.into(); jobs.len()] }],
            jobs,
            units: Units { time_decimals, weight_decimals },
            objective: Some(Objective::Flow),
            machines: None,
            calendar: None,
        };
        draft.build().unwrap()
    })
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn ron_keeps_the_whole_instance(instance in instances()) {
        prop_assert_eq!(native::Record::of(&instance).build(), Ok(instance.clone()));
        let read = load("x", instance_ron(&instance).unwrap(), "");
        prop_assert_eq!(read.map(|loaded| loaded.instance), Ok(instance));
    }

    #[test]
    fn csv_keeps_the_names_numbers_and_arcs(instance in instances()) {
        let table = table_csv(&instance);
        let read = with(&table, "--objective flow");
        prop_assert_eq!(read.map(|loaded| table_csv(&loaded.instance)), Ok(table));
        prop_assert_eq!(Target::Csv.losses(&instance).len(), 2, "the resources and the objective");
    }

    #[test]
    fn json_and_dot_keep_all_but_the_resources(instance in instances()) {
        let essence = |instance: &Instance| (table_csv(instance), instance.objective());
        for target in [Target::Json, Target::Dot] {
            let read = load("t", target.write(&instance).unwrap(), "");
            let read = read.map(|loaded| (essence(&loaded.instance), loaded.instance.name().into()));
            prop_assert_eq!(read, Ok((essence(&instance), "t".to_owned())));
            prop_assert!(matches!(&target.losses(&instance)[..], [loss] if loss.contains("resources")));
        }
    }
}

/// Where to cut, how many bytes, and what to put there.
fn edits() -> impl Strategy<Value = Vec<(Index, usize, &'static str)>> {
    vec((any::<Index>(), 0..6usize, select(PIECES)), 1..5)
}

fn damaged(bytes: impl Into<Vec<u8>>, edits: &[(Index, usize, &str)]) -> Vec<u8> {
    let mut bytes = bytes.into();
    for (place, cut, piece) in edits {
        let start = place.index(bytes.len());
        bytes.splice(start..bytes.len().min(start + cut), piece.bytes());
    }
    bytes
}

fn assert_read_or_refused(name: &str, bytes: &[u8], columns: &str) {
    match load(name, bytes, columns) {
        Ok(Loaded { instance, notes, .. }) => {
            assert_eq!(native::Record::of(&instance).build(), Ok(instance));
            assert!(!notes.concat().contains(char::is_control), "{notes:?}");
        }
        Err(message) => {
            let safe = !message.contains(|c: char| c.is_control() && c != '\n');
            assert!(safe && message.starts_with(name), "{message}");
        }
    }
}

proptest! {
    #![proptest_config(config(30_000))]

    #[test]
    fn a_damaged_file_is_read_or_refused(
        text in select(vec![
            examples::ALL[0].text, PSPLIB, PATTERSON, FROZEN, STG, WORKFLOW,
            ",1,2\np,5,2\nw,3,7", "  job  p  after\n0  a    1\n1  b    2  a", "2\n1 2\n3 4", "p\n1",
            "WBS,job,p,r,after\n1,a,2 days,4.3.26,\n1.1,b,1h30,2026-03-04T08:00Z,\n2,c,1:30,3/14/26,a\n\njob,p\nd,1",
            r#"{"jobs": [{"id": "a", "p": 1}, {"id": "\u00e9", "p": 2, "after": ["a"]}], "arcs": []}"#,
            r#"{"p": [1, 2], "w": [3, 4], "arcs": [[1, 2]]}"#, r#"{"p": {"a": 1}, "w": {"a": 2}}"#,
            "digraph g { node [p=1] \"a\" [w=2, label=<b>] a:n -> {b; c} -> d /* e */ }",
        ]),
        edits in edits(),
        columns in select(vec!["", "", "", "w,p", "p", "w=p"]),
        name in select(vec!["f", "f.rcp"]),
    ) {
        assert_read_or_refused(name, &damaged(text, &edits), columns);
    }
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn a_damaged_workbook_is_read_or_refused(edits in edits()) {
        use super::workbooks::{ODS_ROWS, XLSX_ROWS, ods, xlsx};
        let xml = |rows: &str| String::from_utf8_lossy(&damaged(rows, &edits)).into_owned();
        let mut flipped = xlsx(&[XLSX_ROWS]);
        for (place, cut, _) in &edits {
            *place.get_mut(&mut flipped) ^= 4 << cut;
        }
        for bytes in [xlsx(&[&xml(XLSX_ROWS)]), ods(&xml(ODS_ROWS)), flipped] {
            assert_read_or_refused("f", &bytes, "");
        }
    }

    #[test]
    fn a_damaged_benchmark_file_is_read_or_refused(edits in edits(), is_wt: bool) {
        let text = if is_wt { super::orlib::wt() } else { super::orlib::SCH.into() };
        let options = ReadOptions { due_factor: "0.4".parse().ok(), ..ReadOptions::default() };
        let bytes = damaged(text, &edits);
        let last = Some(count("f", &bytes, &options));
        let [first, last] = [None, last].map(|pick| read("f", &bytes, &ReadOptions { pick, ..options.clone() }));
        prop_assert!(first.is_ok() || last.is_err());
    }
}
