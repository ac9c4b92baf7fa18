//! `triage`, `convert` and the generated help, through the real binary.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::common::shell::{BINARY, shell};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

fn lines(text: &str) -> Vec<Value> {
    text.lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
}

/// `file#pick` of each line, sorted.
fn keys(text: &str) -> Vec<String> {
    let key = |line: &Value| format!("{}#{}", line["file"].as_str().unwrap(), line["pick"]);
    let mut keys: Vec<_> = lines(text).iter().map(key).collect();
    keys.sort();
    keys
}

/// A folder `in` with seven instances, one of which is bad.
fn folder() -> TempDir {
    let place = tempdir().unwrap();
    fs::create_dir_all(place.path().join("in/sub")).unwrap();
    let files = [
        ("j10.csv", "job,p,w,after,colour\na,6,2,,red\nb,7,9,a,red\n"),
        ("j9.json", r#"[{"p": 2, "d": 1}, {"p": 2, "d": 1}]"#),
        ("bad.csv", "job,p\na,-2\n"),
        ("sch.txt", "3\n1\n7 1 4\n1\n3 2 1\n1\n5 5 6\n"),
        ("sub/=g\u{1b}.dot", "digraph { node [p=1] a -> {b c} }"),
        ("README.md", "About these"),
        (".hidden", "?"),
    ];
    files
        .iter()
        .for_each(|(name, text)| fs::write(place.path().join("in").join(name), text).unwrap());
    place
}

const TRIAGE: &str = "$T triage in --due-factor 0.5 --time-limit 600";

#[test]
fn a_triage_has_a_line_for_each_instance_and_goes_on_after_a_bad_one() {
    let place = folder();
    let (status, out, err) = shell(place.path(), &format!("{TRIAGE} --json"));
    let found = lines(&out);
    let column = |key: &str| Value::from_iter(found.iter().map(|line| line[key].clone()));
    assert_eq!(status, 2);
    assert_eq!(column("instance").as_array().unwrap()[1..3], [json!("j9"), json!("j10")]);
    assert_eq!(column("pick"), json!([1, 1, 1, 1, 2, 3, 1]));
    assert_eq!(column("upper"), json!([null, 4, 129, 16, 2, 18, 6]));
    assert!(found[0]["error"].as_str().unwrap().contains("line 2"));
    assert_eq!(found[1]["structure"], "equal lengths, equal weights, common due date");
    let facts = ["problem", "density", "structure", "block_count", "largest_block", "verdict"];
    let facts = Value::from_iter(facts.map(|key| found[2][key].clone()));
    assert_eq!(facts, json!(["1|prec|sum wC", 1.0, "chains", 1, 2, "solved"]));
    for words in ["7 instances", "6 solved", "1 error", "`colour`", "README.md"] {
        assert!(err.contains(words), "{words} in {err}");
    }

    let table = shell(place.path(), TRIAGE).1;
    let starts = |word| table.lines().filter_map(|line| line.find(word)).next();
    assert_eq!(starts("verdict"), starts("solved"), "{table}");
    assert!(table.contains("sch.txt #3") && !table.contains('\u{1b}'));
    let csv = shell(place.path(), "cd in/sub; $T triage * --csv").1;
    assert!(csv.starts_with("file,pick,") && csv.contains("\n'=g\u{fffd}.dot,1,'=g"), "{csv}");
}

#[test]
fn shards_make_up_the_whole_even_when_they_write_into_the_folder() {
    let place = folder();
    let whole = shell(place.path(), &format!("{TRIAGE} --json")).1;
    let shards =
        format!("for k in 1 2 3; do {TRIAGE} --json --shard $k/3 > in/a$k; done; cat in/a?");
    assert_eq!(keys(&shell(place.path(), &shards).1), keys(&whole));
    let csv = shell(place.path(), &format!("for k in 1 2; do {TRIAGE} --csv --shard $k/2; done")).1;
    assert_eq!((csv.lines().count(), csv.matches("file,pick").count()), (8, 1));
    assert_eq!(shell(place.path(), "$T triage in --shard 0/3").0, 2);
}

#[test]
fn resuming_adds_what_is_missing_after_a_torn_line_and_tries_errors_again() {
    for (form, header) in [("--json", 0), ("--csv", 1)] {
        let place = folder();
        let results = place.path().join("results");
        let resume = || {
            let status =
                shell(place.path(), &format!("{TRIAGE} {form} --resume results >> results")).0;
            (status, fs::read_to_string(&results).unwrap().lines().count() - header)
        };
        assert_eq!(resume(), (2, 7));
        let whole = fs::read_to_string(&results).unwrap();
        fs::write(&results, &whole[..whole.find("in/sch.txt").unwrap() + 15]).unwrap();
        assert_eq!([resume(), resume()], [(2, 8); 2], "{form}");
        fs::write(place.path().join("in/bad.csv"), "p\n1").unwrap();
        assert_eq!([resume(), resume()], [(0, 9); 2], "{form}");
    }
    let (status, _, err) = shell(folder().path(), "$T triage in --resume in/j10.csv");
    assert!(status == 2 && err.contains("holds no lines"), "{err}");
}

#[test]
fn an_interrupted_triage_keeps_its_finished_lines() {
    let place = tempdir().unwrap();
    shell(place.path(), "$T generate tardiness --jobs 3000 -o hard.csv");
    let mut command = Command::new(BINARY);
    command.args("triage potts10 hard.csv --json --time-limit 1000".split(' '));
    command.current_dir(place.path()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let (mut out, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    out.read_line(&mut text).unwrap();
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    out.read_to_string(&mut text).unwrap();
    assert_eq!((child.wait().unwrap().code(), keys(&text)), (Some(130), vec!["potts10#1".into()]));
}

#[test]
fn converting_round_all_formats_keeps_the_instance_or_names_the_loss() {
    let place = tempdir().unwrap();
    let round = "$T convert bicycle a.json && $T convert a.json b.dot && $T convert b.dot c.ron \
        && $T convert c.ron d --to csv && $T convert d -";
    let direct = shell(place.path(), "$T convert bicycle -");
    assert_eq!(shell(place.path(), round), direct);
    assert_eq!((direct.0, direct.1.lines().count(), direct.2.as_str()), (0, 15, ""));
    fs::write(place.path().join("p.sm"), include_str!("../fixtures/tiny.sm")).unwrap();
    let notes = shell(place.path(), "$T convert p.sm p.csv").2;
    assert!(notes.contains("resources") && notes.contains("--objective makespan"), "{notes}");
    for line in ["$T convert p.sm p.xlsx", "$T convert p.csv ./p.csv"] {
        assert_eq!(shell(place.path(), line).0, 2, "{line}");
    }
}

#[test]
fn every_command_is_in_the_manual_and_the_completions_and_has_examples() {
    let run = |line: &str| shell(Path::new("."), line).1;
    let (help, manual, bash) = (run("$T --help"), run("$T man"), run("$T completions bash"));
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let names: Vec<_> = names.filter(|&name| name != "help").collect();
    assert!(names.contains(&"triage"), "{help}");
    for name in names {
        assert!(manual.contains(&format!(".SS \"tightset {name}")), "{name}");
        assert!(bash.contains(&format!("tightset,{name})")), "{name}");
        assert!(run(&format!("$T {name} --help")).contains("Example"), "{name}");
    }
    assert!(bash.contains("ordering-lp") && run("$T completions zsh").starts_with("#compdef"));
}

/// Copies side by side have the blocks of one, each as many times as large.
#[test]
fn a_table_too_large_for_the_cache_has_the_same_blocks() {
    let place = tempdir().unwrap();
    let small = lines(&shell(place.path(), "$T convert potts100 - --to json | tr -d '\\n'").1);
    let copy = |copy: usize| {
        small[0]["jobs"].as_array().unwrap().iter().map(move |job| {
            let id = |id: &Value| format!("{copy}-{}", id.as_str().unwrap());
            let after =
                Vec::from_iter(job["predecessors"].as_array().into_iter().flatten().map(id));
            json!({"id": id(&job["job"]), "p": job["p"], "w": job["w"], "after": after})
        })
    };
    fs::write(place.path().join("large"), Value::from_iter((0..500).flat_map(copy)).to_string())
        .unwrap();
    let sizes = |file: &str, factor: usize| {
        let result = lines(&shell(place.path(), &format!("$T run sidney {file} --json")).1);
        let blocks = result[0]["blocks"].as_array().unwrap();
        Vec::from_iter(blocks.iter().map(|block| factor * block.as_array().unwrap().len()))
    };
    assert_eq!(sizes("large", 1), sizes("potts100", 500));
}

/// The instances' formats and sessions have such tests beside their code.
#[test]
fn a_damaged_theme_certificate_schedule_or_result_file_is_taken_or_refused() {
    const PIECES: [&str; 14] = [
        "",
        "0",
        "-",
        "7",
        "1e999",
        "99999999999999999999",
        "\"",
        "(",
        "[",
        "{",
        ",",
        "é",
        "\n",
        "null",
    ];
    let (place, mut random) = (tempdir().unwrap(), Pcg64::seed_from_u64(1));
    let made = |line: &str| shell(place.path(), &format!("{line} && cat f")).1;
    let cases = [
        (include_str!("../../themes/dark.ron").into(), "potts10 --theme f"),
        (made("$T solve crown --certificate f >&2"), "verify crown f"),
        (made("$T solve print-shop --certificate f >&2"), "verify print-shop f"),
        (made("$T solve bicycle --schedule f >&2"), "verify bicycle f"),
        (made("$T triage crown --json > f"), "triage crown --resume f"),
        (made("$T triage crown --csv > f"), "triage crown --resume f"),
    ];
    for (text, line) in cases {
        for _ in 0..100 {
            let mut bytes = text.as_bytes().to_vec();
            for _ in 0..random.random_range(1..4) {
                let start = random.random_range(0..bytes.len());
                let end = bytes.len().min(start + random.random_range(0..3));
                bytes.splice(start..end, PIECES[random.random_range(0..PIECES.len())].bytes());
            }
            fs::write(place.path().join("f"), &bytes).unwrap();
            let (status, _, err) = shell(place.path(), &format!("XDG_CONFIG_HOME=$PWD $T {line}"));
            let sound = (0..=2).contains(&status) && !err.contains("internal error");
            assert!(sound, "{line}: {err}\n{}", String::from_utf8_lossy(&bytes));
        }
    }
}
