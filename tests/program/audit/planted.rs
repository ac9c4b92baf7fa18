//! Faults planted in right solvers. Each is fuzzed out and shrunk, and `referee.py`, which audits by
//! brute force, must name the same first step and kind.

use std::fs::File;
use std::process::{Command, Stdio};

use serde_json::Value;

use super::{PYTHON, Place, ROOT};

/// A right solver, and an example of its problem.
type Solver = (&'static str, &'static str);
/// The kind of its finding, the right text, and the wrong one.
type Fault = (&'static str, &'static str, &'static str);

const SUBGRADIENT: Solver = ("examples/subgradient.py", "potts10");
const DOMINANCE: Solver = ("examples/dominance.py", "print-shop");
const SEARCH: Solver = ("examples/branch_and_bound.py", "potts10");
const PRICES: Solver = ("examples/prices.c", "print-shop");
const TIME_PRICES: Solver = ("tests/solvers/time_prices.py", "lab");
const BLOCKS: Solver = ("tests/solvers/blocks.py", "potts10");

/// The step and kind of the first finding on `small.json`, by the referee.
fn referee(place: &Place, is_compiled: bool) -> String {
    let mut solver =
        Command::new(if is_compiled { place.path("solver") } else { PYTHON.as_str().into() });
    let mut input = "small.json";
    if is_compiled {
        let instance: Value =
            serde_json::from_reader(File::open(place.path(input)).unwrap()).unwrap();
        let jobs = instance["jobs"].as_array().unwrap();
        let rows = jobs.iter().map(|job| format!("{} {} {}\n", job["p"], job["d"], job["w"]));
        place.write("small.txt", format!("{}\n{}", jobs.len(), String::from_iter(rows)));
        let mut numbered = instance.clone();
        (0..jobs.len()).for_each(|job| numbered["jobs"][job]["job"] = (job + 1).to_string().into());
        place.write(input, numbered.to_string());
        input = "small.txt";
    } else {
        solver.arg(place.path("solver.py"));
    }
    place.write(
        "lines",
        solver.stdin(File::open(place.path(input)).unwrap()).output().unwrap().stdout,
    );
    let mut referee = Command::new(&*PYTHON);
    referee.arg(format!("{ROOT}/tests/solvers/referee.py")).arg(place.path("small.json"));
    let output =
        referee.stdin(File::open(place.path("lines")).unwrap()).stderr(Stdio::inherit()).output();
    String::from_utf8(output.unwrap().stdout).unwrap().trim().into()
}

fn are_found((source, example): Solver, faults: &[Fault]) {
    let place = Place::new();
    let right = place.solver(source, "", "");
    let passed = place.run(&format!("fuzz {example} {right} --cases 60 --json")).json(0);
    assert_eq!((&passed["cases"], &passed["unchecked"]), (&60.into(), &0.into()), "{source}");
    for &(kind, old, new) in faults {
        let wrong = place.solver(source, old, new);
        let found =
            place.run(&format!("fuzz {example} {wrong} --json --output small.json")).json(1);
        println!("{new}: case {}, {} jobs, {}", found["cases"], found["jobs"], found["finding"]);
        assert!(found["jobs"].as_u64().unwrap() <= 4, "{new}: {found}");
        assert_eq!(found["finding"]["kind"], kind, "{new}: {found}");
        let first = format!("{} {kind}", found["finding"]["step"]);
        assert_eq!(referee(&place, source.ends_with(".c")), first, "{new}: {found}");
    }
}

#[test]
fn faults_in_multipliers() {
    are_found(
        SUBGRADIENT,
        &[
            ("multipliers", "-mu[j] / p[j]", "-round(mu[j] / p[j])"),
            ("multipliers", "-mu[j] / p[j]", "-w[j] / p[j]"),
            ("multipliers", "v * p[b]", "v * p[a]"),
            ("multipliers", "max(0.0, ", "max(-9.0, "),
            ("multipliers", "[[a, b, v] for", "[[b, a, v] for"),
            ("multipliers", "mu[b] -= value", "mu[b] = max(0, mu[b] - value)"),
            ("schedule", "sequence = repaired(order)", "sequence = order"),
            ("schedule", "sequence=sequence", "sequence=sequence[1:]"),
            ("upper", "in ends(sequence).items()", "in end.items()"),
        ],
    );
}

#[test]
fn faults_in_a_dominance_rule() {
    are_found(
        DOMINANCE,
        &[
            ("arcs", " and w[a] >= w[b]", ""),
            ("arcs", "p[a] <= p[b] and ", ""),
            ("arcs", "max(d[b], earliest_end(b))", "d[b] + earliest_end(b)"),
            ("arcs", " and b not in earlier[a]", ""),
            ("lower", "earliest_end(j) - d[j])", "earliest_end(j) - d[j] + 1)"),
        ],
    );
}

#[test]
fn faults_in_a_search() {
    are_found(
        SEARCH,
        &[
            ("node", "-w[j] / p[j]", "-w[j]"),
            (
                "node",
                "lower = cost(first + rest)",
                "lower = cost(first + rest) + (len(first) == 1)",
            ),
            ("optimal", "if lower >= best:", "if lower * 1.2 >= best:"),
            ("optimal", "visit([*first, j], own)", "return visit([*first, j], own)"),
            ("schedule", "if all(a in first", "if not before[j] or any(a in first"),
        ],
    );
}

#[test]
fn faults_in_prices() {
    are_found(
        PRICES,
        &[
            (
                "prices",
                "if (p[j] > t) continue;",
                "if (p[j] > t || (t > p[j] && last[t - p[j]] == j && cheapest[t] < 1e30)) continue;",
            ),
            ("prices", "w[j] * (t - d[j])", "w[j] * (t - d[j] + 1)"),
            ("prices", "if (cost < cheapest[t])", "if (cost < cheapest[t] - 0.5)"),
        ],
    );
}

#[test]
fn faults_in_prices_on_time_and_timetables() {
    are_found(
        TIME_PRICES,
        &[
            ("time_prices", "lower = -sum(prices)", "lower = -sum(prices[1:])"),
            (
                "time_prices",
                "max(0.0, prices[t] + (load - 1) / (1 + step))",
                "prices[t] + load - 1",
            ),
            ("schedule", "clock = max(clock, r[j])", "pass"),
            ("upper", "upper += w[j] * clock", "upper += w[j] * (clock - r[j])"),
        ],
    );
}

#[test]
fn faults_in_blocks() {
    are_found(
        BLOCKS,
        &[
            ("blocks", "max(initial, key=ratio)", "max(initial, key=lambda s: int(ratio(s)))"),
            ("blocks", "range(len(rest))", "range(1)"),
        ],
    );
}

#[test]
fn rounded_numbers_raise_no_alarm() {
    let place = Place::new();
    let rounded =
        "json.dumps(json.loads(json.dumps(line), parse_float=lambda x: float('%.9g' % float(x))))";
    let solver = place.solver(SUBGRADIENT.0, "json.dumps(line)", rounded);
    let printed = Place::new();
    let source = std::fs::read_to_string(format!("{ROOT}/{}", PRICES.0)).unwrap();
    let six_decimals = printed.solver(PRICES.0, &source, &source.replace("%.17g", "%f"));
    printed.run(&format!("fuzz print-shop {six_decimals} --cases 150 --json")).json(0);
    place.write("fine.csv", "job,p,w,after\na,0.1,2.5,\nb,12.3,0.7,a\nc,0.3,31.25,\n");
    for example in ["potts10", "fine.csv"] {
        assert_eq!(
            place.run(&format!("fuzz {example} {solver} --cases 40 --json")).json(0)["unchecked"],
            0
        );
    }
}
