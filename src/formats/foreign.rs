//! Formats that are not read, told by name so that the user does not look for a flag.

use super::error::InputError;
use super::{Field, ReadOptions};

const SHOP: &str = "Its jobs visit several machines, which tightset cannot honour";
const TABLE: &str = "Save the jobs as a table in CSV, XLSX or ODS";
const GRAPH: &str = "Write the graph as DOT, or as JSON with nodes and links";
const MODEL: &str = "It holds a model; give the jobs as a table";

/// A format, what to do about it, and the beginnings of lines that all stand near its top.
type Signature = (&'static str, &'static str, &'static [&'static str]);

#[rustfmt::skip]
const SIGNATURES: &[Signature] = &[
    ("MPS", MODEL, &["name", "rows\n"]),
    ("MPS", MODEL, &["rows\n", "columns\n"]),
    ("LP", MODEL, &["minimize", "subject to"]),
    ("LP", MODEL, &["maximize", "subject to"]),
    ("LP", MODEL, &["minimize\n", "obj:"]),
    ("LP", MODEL, &["min:"]),
    ("AMPL or GMPL", TABLE, &["param "]),
    ("AMPL or GMPL", TABLE, &["param:"]),
    ("Primavera XER", TABLE, &["ermhdr"]),
    ("Microsoft Project MPX", TABLE, &["mpx,microsoft"]),
    ("GML", GRAPH, &["graph [\n", "node ["]),
    ("GML", GRAPH, &["graph\n", "[\n", "node\n"]),
    ("Pajek", GRAPH, &["*vertices"]),
    ("DIMACS", GRAPH, &["p edge "]),
    ("DIMACS", GRAPH, &["p sp "]),
    ("DIMACS", MODEL, &["p cnf "]),
    ("TGFF", GRAPH, &["@task_graph"]),
    ("Matrix Market", TABLE, &["%%matrixmarket"]),
    ("TSPLIB or VRPLIB", TABLE, &["dimension", "edge_weight_type"]),
    ("MineLib", TABLE, &["nblocks:"]),
    ("Standard Workload (SWF)", TABLE, &["; maxjobs"]),
    ("Mermaid", TABLE, &["gantt\n", "dateformat"]),
    ("PlantUML", TABLE, &["@startgantt"]),
    ("LaTeX", TABLE, &["\\begin{tabular"]),
    ("iCalendar", TABLE, &["begin:vcalendar"]),
    ("ARFF", TABLE, &["@relation", "@attribute"]),
    ("Git LFS pointer", "Fetch the file itself with `git lfs pull`", &["version https://git-lfs"]),
    ("assembly line balancing (ALB)", TABLE, &["<number of tasks>"]),
    ("Taillard's shop", SHOP, &["number of jobs, number of machines"]),
    ("Taillard's shop", SHOP, &["nb of jobs, nb of machines"]),
    ("OR-Library's shop", SHOP, &["+++++++++", "instance "]),
    ("Cicirello's set-up times", "It has set-up times, which tightset cannot honour", &["begin problem specification"]),
    ("Cicirello's set-up times", "It has set-up times, which tightset cannot honour", &["begin generator parameters"]),
];

/// What XML holds, by a word near its top.
const MARKUP: [(&str, &str, &str); 7] = [
    ("schemas.microsoft.com/project", "Microsoft Project XML", TABLE),
    ("urn:schemas-microsoft-com:office:spreadsheet", "Excel 2003 XML", TABLE),
    ("<graphml", "GraphML", GRAPH),
    ("<gexf", "GEXF", GRAPH),
    ("<adag", "Pegasus DAX", GRAPH),
    ("<html", "HTML", TABLE),
    ("<table", "HTML", TABLE),
];

fn refusal(name: &str, advice: &str) -> InputError {
    InputError::new(format!(
        "the file is in the {name} format, which tightset does not read. {advice}"
    ))
}

/// The refusal of a text that says what it is. A table is hardly ever taken for one.
pub fn by_words(text: &str, extension: &str) -> Option<InputError> {
    let text = text.trim_start();
    let head = text[..text.floor_char_boundary(1 << 13)].to_lowercase();
    let is_markup = ["<?xml", "<!doctype"].iter().any(|start| head.starts_with(start))
        || head.starts_with('<') && text.trim_end().ends_with('>');
    if is_markup {
        let known = MARKUP.iter().find(|(word, ..)| head.contains(word));
        return Some(
            known.map_or_else(|| refusal("XML", TABLE), |known| refusal(known.1, known.2)),
        );
    }
    // Under a header, a cell with line breaks may quote anything.
    let headings: Vec<_> = head.lines().next()?.split([',', ';', '\t']).collect();
    let is_heading = |text: &&str| Field::named(text).or_else(|| Field::guessed(text)).is_some();
    if headings.len() > 1 && headings.iter().any(is_heading) && !headings[0].starts_with('#') {
        return None;
    }
    let lines: Vec<_> = head.lines().map(|line| format!("{}\n", line.trim())).collect();
    // `param` and `min:` may begin a row of a table, but that does not end in a semicolon.
    let is_statement = |start: &str| {
        !["param ", "param:", "min:"].contains(&start)
            || head.contains(";\n") && !head.contains(",")
    };
    let has =
        |start: &&str| is_statement(start) && lines.iter().any(|line| line.starts_with(start));
    let found = SIGNATURES.iter().find(|signature| signature.2.iter().all(has));
    let opens_list = |pair: &[String]| {
        pair[0].ends_with(":\n") && pair[1].starts_with("- ") && pair[1].contains(": ")
    };
    let by_name = match extension {
        "yaml" | "yml" => Some(("YAML", "Write it as JSON")),
        "toml" => Some(("TOML", "Write it as JSON")),
        "swf" => Some(("Standard Workload (SWF)", TABLE)),
        _ if lines.windows(2).any(opens_list) => Some(("YAML", "Write it as JSON")),
        _ => None,
    };
    found.map(|found| (found.0, found.1)).or(by_name).map(|(name, advice)| refusal(name, advice))
}

/// The refusal of rows of numbers that could not be read, if they have the form of a benchmark's.
pub fn by_numbers(text: &str, options: &ReadOptions) -> Option<InputError> {
    const ROWS: usize = 3000;
    let text = &text[..text.floor_char_boundary(1 << 20)];
    let lines = text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '%']));
    let lines: Vec<_> = lines.take(ROWS).collect();
    let numbers = |line: &&str| -> Option<Vec<usize>> {
        line.split_whitespace().map(|word| word.parse::<usize>().ok()).collect()
    };
    let is_lag = |word: &str| {
        word.strip_prefix('[')
            .and_then(|w| w.strip_suffix(']'))
            .is_some_and(|w| w.parse::<i64>().is_ok())
    };
    if numbers(lines.first()?).is_some() && lines.get(1)?.split_whitespace().any(is_lag) {
        return Some(refusal(
            "ProGen/max",
            "It has time lags between jobs, which tightset cannot honour",
        ));
    }
    let rows: Vec<Vec<usize>> = lines[1..].iter().map(numbers).collect::<Option<_>>()?;
    // The third number of a flexible job shop is a mean.
    let first: Vec<usize> =
        lines[0].split_whitespace().map_while(|word| word.parse().ok()).collect();
    let [jobs, machines, ..] = first[..] else { return None };
    let all = |count: usize, fits: &dyn Fn(&[usize]) -> bool| {
        rows.len() == count && rows.iter().all(|row| fits(row))
    };
    let is_named = options.columns.is_some();
    if machines > 1 && all(jobs, &|row| is_route(row, machines)) {
        Some(refusal("job shop or flow shop", SHOP))
    } else if is_named {
        None
    } else if machines > 1 && all(jobs, &|row| is_flexible_route(row, machines)) {
        Some(refusal("flexible job shop", SHOP))
    } else if [first.clone()].iter().chain(&rows).enumerate().all(is_block)
        && rows.iter().any(|row| row.len() > 2)
    {
        Some(refusal(
            "MineLib precedence",
            "It has arcs but no lengths; give a table with a column of predecessors",
        ))
    } else if machines > 1
        && (jobs > 4 && all(machines, &|row| row.len() == jobs)
            || machines > 4 && all(jobs, &|row| row.len() == machines))
    {
        let problem = format!(
            "{jobs} by {machines} numbers under their counts are most likely a shop or machines that differ, a format which tightset does not read"
        );
        Some(
            InputError::new(problem)
                .advising("If it is a table, give --skip for its first line, and --columns"),
        )
    } else {
        None
    }
}

/// Pairs of a machine and a time, with every machine once.
fn is_route(row: &[usize], machines: usize) -> bool {
    let mut visited: Vec<_> = row.iter().step_by(2).copied().collect();
    visited.sort_unstable();
    let from = |first: usize| visited.iter().copied().eq((first..).take(machines));
    row.len().is_multiple_of(2) && (from(0) || from(1))
}

/// A count of operations, and for each a count of pairs of a machine and a time.
fn is_flexible_route(row: &[usize], machines: usize) -> bool {
    let skip = |rest: &'_ [usize]| {
        rest.first()
            .filter(|&&count| (1..=machines).contains(&count))
            .map(|count| count.saturating_mul(2).saturating_add(1))
    };
    let Some((&operations, mut rest)) = row.split_first() else { return false };
    for _ in 0..operations {
        match skip(rest).and_then(|length| rest.get(length..)) {
            Some(after) => rest = after,
            None => return false,
        }
    }
    operations > 0 && rest.is_empty()
}

/// A block's number, a count, and so many blocks.
fn is_block((place, row): (usize, &Vec<usize>)) -> bool {
    matches!(row[..], [number, count, ..] if number == place && row.len() - 2 == count)
}
