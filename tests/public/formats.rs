//! Files as people have them, the limits, and triage under GNU parallel.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use crate::common::shell::shell;
use serde_json::Value;
use tempfile::tempdir;

fn data() -> PathBuf {
    std::env::var("TIGHTSET_DATA").expect("TIGHTSET_DATA names the data").into()
}

/// Each row's file with its flags, and its last two cells.
fn references(folder: &str) -> Vec<(String, [String; 2])> {
    let table = fs::read_to_string(data().join(format!("{folder}.csv"))).unwrap();
    let row = |line: &str| {
        let cells: Vec<_> = line.rsplitn(3, ',').collect();
        let input = cells[2].replacen(',', " ", 1).replace('"', "");
        (format!("{folder}/{input}"), [cells[1].into(), cells[0].into()])
    };
    let rows: Vec<_> = table.lines().skip(1).map(row).collect();
    assert!(!rows.is_empty(), "{folder}");
    rows
}

/// The optimum must come out digit for digit, also by way of every format that is written.
fn assert_optimum(input: &str, optimum: &str) -> String {
    let converted = ["csv", "json", "ron", "dot"]
        .map(|to| format!("$T convert {input} - --to {to} | $T solve -"));
    let results = converted.into_iter().chain([format!("$T solve {input}")]).map(|line| {
        let (_, out, err) = shell(&data(), &format!("{line} --json --time-limit 600"));
        let bounds = format!("\"lower\":{optimum},\"upper\":{optimum},");
        assert!(out.contains(&bounds) && out.contains("\"optimal\""), "{line}: {out}{err}");
        out
    });
    results.collect()
}

#[test]
#[ignore = "needs TIGHTSET_DATA"]
fn every_table_gives_its_optimum_or_its_message() {
    for (input, [optimum, words]) in references("tables") {
        if optimum.is_empty() {
            let (status, _, err) = shell(&data(), &format!("$T solve {input}"));
            assert!(status == 2 && words.split(' ').all(|word| err.contains(word)), "{err}");
        } else {
            assert_optimum(&input, &optimum);
        }
    }
}

#[test]
#[ignore = "needs TIGHTSET_DATA"]
fn every_graph_gives_its_size_and_optimum() {
    for (input, [jobs, optimum]) in references("graphs") {
        let results = assert_optimum(&input, &optimum);
        assert_eq!(results.matches(&format!("\"jobs\":{jobs},")).count(), 5, "{input}");
    }
}

#[test]
#[ignore = "needs TIGHTSET_DATA and GNU parallel"]
fn gnu_parallel_spreads_a_triage_and_resume_completes_it() {
    let place = tempdir().unwrap();
    let triage =
        format!("$T triage '{0}/orlib/wt40.txt' '{0}/unit-weights' --json", data().display());
    let triage = triage + " --threads 1 --time-limit 0.01";
    let keys = |text: &str| {
        let line = |line: &str| serde_json::from_str::<Value>(line).unwrap();
        let mut keys: Vec<_> =
            text.lines().map(line).map(|l| format!("{}{}", l["file"], l["pick"])).collect();
        keys.sort();
        keys
    };
    let whole = keys(&shell(place.path(), &triage).1);
    assert!(whole.len() > 125);
    for (shards, share) in [("1 3", 2), ("1 2 3 4", 1)] {
        let line =
            format!("HOME=. parallel -q {triage} --shard {{}}/4 --resume out ::: {shards} >> out");
        let (status, _, err) = shell(place.path(), &line);
        assert_eq!(status, 0, "{err}");
        let done = keys(&fs::read_to_string(place.path().join("out")).unwrap());
        assert!(done.len().abs_diff(whole.len() / share) <= 1 && (share > 1 || done == whole));
    }
}

#[test]
#[ignore = "writes files of 100 MB"]
fn files_past_the_limits_are_refused_within_1_gib() {
    let place = tempdir().unwrap();
    let refused = |name: &str, words: &str| {
        let (status, _, err) = shell(place.path(), &format!("ulimit -v 1048576; $T solve {name}"));
        assert!(status == 2 && err.contains(words), "{name}, {words}: {status} {err}");
        fs::remove_file(place.path().join(name)).unwrap();
    };
    let (jobs, arcs) = ((2_000_001, "2000000 jobs"), (20_001, "20000000 arcs"));
    let thousand = |item: &str| item.repeat(1000);
    let cases = [
        ("a.csv", "job,p,w,r,d,e,after\n", "@,1,1,1,1,1,1\n".into(), "", jobs),
        ("b.csv", "job,p,after\n", format!("@,1,{}\n", thousand("1 ")), "", arcs),
        ("c.csv", "job,p,after\n", format!("@,1{}\n", thousand(",1")), "", arcs),
        ("d.csv", "p", ",1".into(), "", (2_000_001, "2000000")),
        ("a.json", "[", r#"{"p":1},"#.into(), "{}]", jobs),
        ("b.json", "[", format!(r#"{{"p":1,"after":[{}1]}},"#, thousand("1,")), "{}]", arcs),
        ("c.json", "", "[".into(), "", (1_000_000, "64 levels")),
        ("a.dot", "digraph { node [p=1 w=1]\n", "@\n".into(), "}", jobs),
        ("b.dot", "digraph {\n", format!("{}a\n", thousand("a->")), "}", arcs),
        ("a.ron", "Instance(jobs: [", "(p: 1),".into(), "])", jobs),
        ("b.ron", "Instance(jobs: ", "(".into(), "", (1_000_000, "64 levels")),
        ("a.stg", "20000\n", format!("@ 1 1000 {}\n", thousand("0 ")), "", arcs),
    ];
    for (name, head, row, tail, (count, words)) in cases {
        let mut file = BufWriter::new(File::create(place.path().join(name)).unwrap());
        let rows = (0..count).map(|number: usize| row.replace('@', &number.to_string()));
        let pieces = [head.to_owned()].into_iter().chain(rows).chain([tail.to_owned()]);
        pieces.for_each(|piece| file.write_all(piece.as_bytes()).unwrap());
        file.flush().unwrap();
        refused(name, words);
    }
    File::create(place.path().join("sparse")).unwrap().set_len((1 << 30) + 1).unwrap();
    refused("sparse", "1 GiB");
}
