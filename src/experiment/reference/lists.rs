//! The forms in which known values come: a table, and the lists of OR-Library and PSPLIB.

use std::collections::BTreeSet;

use super::{Entry, stem};
use crate::experiment::claims::Claim;
use crate::experiment::rows::{number, read_cost};
use crate::formats::{decode, named_columns};
use crate::model::{Objective, Value, printable};

/// PSPLIB's makespan for an instance without a schedule.
const NO_MAKESPAN: &str = "16384";

pub fn read(name: &str, bytes: &[u8], files: &BTreeSet<&str>) -> Result<Vec<Entry>, String> {
    let in_file = |why| format!("{}: {why}", printable(name));
    let text = decode(bytes).map_err(in_file)?.text;
    // Files from DOS end with Ctrl-Z.
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{1a}');
    let numbers: Option<Vec<_>> = text.split_whitespace().map(read_cost).collect();
    let entries = match numbers {
        _ if text.is_empty() => Err("it is empty".into()),
        Some(numbers) if numbers.len() == text.lines().filter(|l| !l.trim().is_empty()).count() => {
            plain_list(name, &numbers, files)
        }
        _ if text.starts_with("n=") => common_due_dates(text),
        _ if text.lines().any(is_psplib_header) => psplib(name, text),
        _ => return table(name, bytes),
    };
    entries.map_err(in_file)
}

fn known(lower: Option<Value>, upper: Option<Value>) -> Claim {
    Claim { lower, upper, ..Claim::default() }
}

fn table(name: &str, bytes: &[u8]) -> Result<Vec<Entry>, String> {
    let names =
        ["file instance name", "objective", "optimum opt", "lower lb", "upper ub best", "pick"];
    let is_enough =
        |[file, _, optimum, lower, upper, _]: [bool; 6]| file && (optimum || lower || upper);
    let records = named_columns(name, bytes, names, 2, is_enough).map_err(|_| {
        let name = printable(name);
        format!(
            "{name} needs a header with `file` and `optimum`, or with `file`, `lower` and `upper`"
        )
    })?;
    let mut entries = Vec::new();
    for record in records {
        let at_line = |why: String| format!("{}, line {}: {why}", printable(name), record.line);
        let [file, objective, optimum, lower, upper, pick] = &record.cells;
        let refuse = |cell: &str, what| at_line(format!("`{}` is not {what}", printable(cell)));
        let cost = |cell: &str| match cell {
            "" | "-" | "?" => Ok(None),
            _ => read_cost(cell).map(Some).ok_or_else(|| refuse(cell, "a number")),
        };
        let optimum = cost(optimum)?;
        let place =
            || pick.parse().ok().filter(|&k| k > 0).ok_or_else(|| refuse(pick, "a pick, from 1"));
        entries.push(Entry {
            name: file.clone(),
            pick: (!pick.is_empty()).then(place).transpose()?,
            objective: (!objective.is_empty())
                .then(|| objective.parse())
                .transpose()
                .map_err(at_line)?,
            due_factor: None,
            known: known(optimum, optimum).with(known(cost(lower)?, cost(upper)?)),
        });
    }
    Ok(entries)
}

/// The first run of digits.
fn digits(text: &str) -> &str {
    text.split(|c: char| !c.is_ascii_digit()).find(|run| !run.is_empty()).unwrap_or_default()
}

/// One number a line, for the instances of one file in their order: `wtopt40` has the optima of
/// `wt40`, and `wtbest100` the best costs of `wt100`.
fn plain_list(name: &str, numbers: &[Value], files: &BTreeSet<&str>) -> Result<Vec<Entry>, String> {
    let list = stem(name).to_lowercase();
    let set = format!("wt{}", digits(&list));
    let has_sets = files.iter().any(|file| stem(file).starts_with("wt"));
    let file = match files.first() {
        _ if list.starts_with("wt") && set != "wt" && has_sets => set,
        Some(only) if files.len() == 1 => only.to_string(),
        _ => {
            return Err(
                "a list of bare numbers does not say which file it is for; take one file at a \
                time, or write a table with `file`, `pick` and `optimum`"
                    .into(),
            );
        }
    };
    let entry = |(&cost, pick): (&Value, usize)| Entry {
        name: file.clone(),
        pick: Some(pick),
        known: known((!list.contains("best")).then_some(cost), Some(cost)),
        ..Entry::default()
    };
    Ok(numbers.iter().zip(1..).map(entry).collect())
}

/// The best costs for Biskup and Feldmann's instances. Under `n=10 h = 0.2 h = 0.4`, each line is an
/// instance of `sch10` and each column a due factor. A star marks an optimum.
fn common_due_dates(text: &str) -> Result<Vec<Entry>, String> {
    let mut entries = Vec::new();
    let mut file = String::new();
    let mut factors = Vec::new();
    let mut pick = 0;
    for (line, place) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
        if line.trim_start().starts_with("n=") {
            file = format!("sch{}", digits(line));
            factors = line.split([' ', '\t', '=']).filter_map(number).skip(1).collect();
            pick = 0;
            continue;
        }
        pick += 1;
        let refusal = || format!("line {place} does not have one cost for each due factor");
        if line.split_whitespace().count() != factors.len() {
            return Err(refusal());
        }
        for (word, &factor) in line.split_whitespace().zip(&factors) {
            let cost = read_cost(word.trim_end_matches('*')).ok_or_else(refusal)?;
            entries.push(Entry {
                name: file.clone(),
                pick: Some(pick),
                objective: None,
                due_factor: Some(factor),
                known: known(word.ends_with('*').then_some(cost), Some(cost)),
            });
        }
    }
    Ok(entries)
}

/// `Par Inst ...`, which some lists spell `Paramter Instance`.
fn is_psplib_header(line: &str) -> bool {
    let mut words = line.split_whitespace();
    ["Par", "Inst"].iter().all(|start| words.next().is_some_and(|word| word.starts_with(start)))
}

/// The line `10 1 42` of the set j30 is for `j3010_1.sm`. Makespans are optima in the lists that
/// have a solver's time, and best costs in the others.
fn psplib(name: &str, text: &str) -> Result<Vec<Entry>, String> {
    let is_set = |word: &&str| {
        word.strip_prefix(['j', 'J'])
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    let preamble = text.lines().take_while(|line| !is_psplib_header(line));
    let mut words =
        [stem(name)].into_iter().chain(preamble.flat_map(|line| line.split([' ', '\t', '/', ':'])));
    let set = words
        .find(is_set)
        .map(digits)
        .ok_or("it names no set; give it a name such as j30opt.sm")?;
    let mut lines = text.lines().skip_while(|line| !is_psplib_header(line));
    let header = lines.next().unwrap_or_default();
    let are_optima = header.contains("CPU") || stem(name).contains("opt");
    let is_value = |word: &&str| ["Makespan", "UB", "LB"].contains(word);
    let columns: Vec<_> = header.split_whitespace().skip(2).take_while(is_value).collect();
    let mut entries = Vec::new();
    for line in lines {
        let words: Vec<_> =
            line.split_whitespace().map(|word| word.trim_end_matches('*')).collect();
        let [Some(parameter), Some(instance)] = [0, 1].map(|k| words.get(k)?.parse::<u32>().ok())
        else {
            continue;
        };
        let mut bounds = Claim::default();
        for (&column, &word) in
            columns.iter().zip(&words[2..]).filter(|pair| *pair.1 != NO_MAKESPAN)
        {
            let cost = read_cost(word);
            bounds = bounds.with(match column {
                "LB" if line.contains('*') => known(cost, cost),
                "LB" => known(cost, None),
                "Makespan" if are_optima => known(cost, cost),
                _ => known(None, cost),
            });
        }
        entries.push(Entry {
            name: format!("j{set}{parameter}_{instance}"),
            objective: Some(Objective::Makespan),
            known: bounds,
            ..Entry::default()
        });
    }
    Ok(entries)
}
