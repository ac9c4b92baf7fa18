//! The project methods on PSPLIB, Patterson and labour files, in the folder named by `TIGHTSET_DATA`.
//!
//! Runs are cut off by steps, so the results do not depend on the machine. The files are read and
//! the schedules checked here, with none of the product's code.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

const BASF: &str = "Ins_10o_88j_A.dzn";

#[derive(Default)]
struct Project {
    capacities: Vec<usize>,
    /// By job, period and resource.
    needs: Vec<Vec<Vec<usize>>>,
    /// From 1.
    arcs: Vec<(usize, usize)>,
}

fn numbers(text: &str) -> Vec<usize> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|word| word.parse().ok()).collect()
}

impl Project {
    fn read(file: &Path) -> Project {
        let (text, mut project) = (std::fs::read_to_string(file).unwrap(), Project::default());
        match file.extension().unwrap().to_str().unwrap() {
            "sm" => project.read_psplib(&text),
            "rcp" => project.read_patterson(&text),
            _ => project.read_labour(&text),
        }
        project
    }

    fn read_psplib(&mut self, text: &str) {
        let rows = |title: &str| {
            let lines = text.split_once(title).unwrap().1.split('*').next().unwrap().lines();
            lines.filter(|line| line.trim().starts_with(char::is_numeric)).map(numbers)
        };
        for row in rows("PRECEDENCE RELATIONS") {
            self.arcs.extend(row[3..].iter().map(|&next| (row[0], next)));
        }
        self.needs =
            rows("REQUESTS/DURATIONS").map(|row| vec![row[3..].to_vec(); row[2]]).collect();
        self.capacities = rows("RESOURCEAVAILABILITIES").next().unwrap();
    }

    fn read_patterson(&mut self, text: &str) {
        let mut all = numbers(text).into_iter();
        let mut take = |count: usize| all.by_ref().take(count).collect::<Vec<_>>();
        let (jobs, resources) = (take(1)[0], take(1)[0]);
        self.capacities = take(resources);
        for job in 1..=jobs {
            let (length, needs, successors) = (take(1)[0], take(resources), take(1)[0]);
            self.needs.push(vec![needs; length]);
            self.arcs.extend(take(successors).into_iter().map(|next| (job, next)));
        }
    }

    fn read_labour(&mut self, text: &str) {
        let field = |name: &str| {
            let value =
                text.split(';').find_map(|part| part.trim().strip_prefix(name)?.strip_prefix('='));
            numbers(value.unwrap())
        };
        let mut workers = field("trab").into_iter();
        for (count, length) in field("njo").into_iter().zip(field("djo")) {
            let profile: Vec<_> = workers.by_ref().take(length).map(|need| vec![need]).collect();
            self.arcs.extend((self.needs.len() + 1..).take(count - 1).map(|job| (job, job + 1)));
            self.needs.extend(vec![profile; count]);
        }
        self.arcs.extend(field("prec").chunks(2).map(|arc| (arc[0], arc[1])));
        self.capacities = field("L");
    }

    /// The makespan of a result's schedule, which must be feasible.
    fn makespan(&self, result: &Value) -> usize {
        let mut times = vec![None; self.needs.len() + 1];
        let mut used = vec![vec![0; self.capacities.len()]; 100_000];
        for piece in result["schedule"].as_array().unwrap() {
            let job: usize = piece["job"].as_str().unwrap().parse().unwrap();
            let [start, end] = ["start", "end"].map(|key| piece[key].as_u64().unwrap() as usize);
            assert_eq!(
                (times[job].replace((start, end)), end - start),
                (None, self.needs[job - 1].len())
            );
            for (period, needs) in used[start..].iter_mut().zip(&self.needs[job - 1]) {
                period.iter_mut().zip(needs).for_each(|(used, need)| *used += need);
                assert!(period.iter().zip(&self.capacities).all(|(used, most)| used <= most));
            }
        }
        assert!(self.arcs.iter().all(|&(a, b)| times[a].unwrap().1 <= times[b].unwrap().0));
        times[1..].iter().map(|time| time.unwrap().1).max().unwrap()
    }
}

/// A row of reference values.
struct Reference {
    file: PathBuf,
    workers: Option<usize>,
    best: Option<usize>,
    proved: bool,
}

fn references(folder: &str, prefix: &str) -> Vec<Reference> {
    let data = PathBuf::from(std::env::var("TIGHTSET_DATA").expect("TIGHTSET_DATA names the data"));
    let table = std::fs::read_to_string(data.join(format!("{folder}.csv"))).unwrap();
    let header: Vec<_> = table.lines().next().unwrap().split(',').collect();
    let reference = |line: &str| {
        let cell = |name| line.split(',').nth(header.iter().position(|&h| h == name)?);
        let number = |name| cell(name)?.parse().ok();
        let (file, proved) =
            (data.join(folder).join(cell("file").unwrap()), cell("proved") == Some("yes"));
        Reference { file, workers: number("capacity"), best: number("best_makespan"), proved }
    };
    let all: Vec<_> =
        table.lines().skip(1).filter(|line| line.starts_with(prefix)).map(reference).collect();
    assert!(!all.is_empty(), "{folder}");
    all
}

impl Reference {
    /// The bounds of a method after so many steps. They must agree with the reference.
    fn run(&self, method: &str, steps: u64) -> (usize, usize) {
        let (mut program, mut project) =
            (Command::new(env!("CARGO_BIN_EXE_tightset")), Project::read(&self.file));
        program.args(["run", method]).arg(&self.file).args(["--json", "--time-limit", "3600"]);
        program.args(["--steps", &steps.to_string()]);
        if let Some(workers) = self.workers {
            program.args(["--capacity", &workers.to_string()]);
            project.capacities = vec![workers];
        }
        let output = program.output().unwrap();
        assert!(
            output.status.success(),
            "{program:?}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        let result: Value = serde_json::from_slice(&output.stdout).unwrap();
        let [lower, upper] = ["lower", "upper"].map(|key| result[key].as_u64().unwrap() as usize);
        assert_eq!(project.makespan(&result), upper, "{program:?}");
        assert!(
            lower <= upper && self.best.is_none_or(|best| lower <= best),
            "{program:?}: {lower}"
        );
        assert!(!self.proved || Some(upper) >= self.best, "{program:?}: {upper}");
        (lower, upper)
    }
}

/// The mean distance of `exact` from the best known makespans, in percent, and the count of proofs.
fn excess<'a>(references: impl Iterator<Item = &'a Reference>, steps: u64) -> (f64, usize) {
    let (mut excesses, mut proofs) = (Vec::new(), 0);
    for reference in references {
        let (lower, upper) = reference.run("exact", steps);
        excesses.extend(reference.best.map(|best| 100.0 * (upper as f64 / best as f64 - 1.0)));
        proofs += usize::from(lower == upper);
    }
    (excesses.iter().sum::<f64>() / excesses.len() as f64, proofs)
}

#[test]
#[ignore = "needs TIGHTSET_DATA"]
fn j30_is_within_a_thousandth_and_mostly_proved() {
    let (percent, proofs) = excess(references("psplib", "j30").iter(), 400);
    assert!(percent <= 0.1 && proofs >= 88, "{percent}%, {proofs} proofs");
}

#[test]
#[ignore = "needs TIGHTSET_DATA"]
fn j120_is_within_three_percent() {
    let (percent, _) = excess(references("psplib", "j120").iter().step_by(2), 400);
    assert!(percent <= 3.0, "{percent}%");
}

#[test]
#[ignore = "needs TIGHTSET_DATA"]
fn the_known_optima_of_patterson_and_labour_files_are_proved() {
    let all = references("patterson", "").into_iter().chain(references("labour", ""));
    for reference in all.filter(|reference| reference.proved) {
        let best = reference.best.unwrap();
        assert_eq!(reference.run("exact", 2000), (best, best), "{:?}", reference.file);
    }
}

#[test]
#[ignore = "needs TIGHTSET_DATA"]
fn the_basf_plant_is_scheduled_as_well_as_in_the_paper() {
    for reference in references("labour", BASF) {
        assert!(Some(reference.run("exact", 2500).1) <= reference.best, "{:?}", reference.workers);
    }
}

#[test]
#[ignore = "needs TIGHTSET_DATA"]
fn every_method_encloses_the_reference() {
    let psplib = references("psplib", "j").into_iter().step_by(9);
    for reference in psplib.chain(references("labour", "")).chain(references("patterson", "")) {
        for method in ["time-indexed", "alpha", "improve"] {
            reference.run(method, if method == "time-indexed" { 10 } else { 60 });
        }
    }
}
