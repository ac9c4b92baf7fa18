//! However a table is laid out and whatever its jobs are called, it is read rightly or refused.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use super::*;

/// Names of columns, letters, and other ids that could pass for something else.
const TRICKY_IDS: &[&str] = &[
    "p", "w", "r", "d", "e", "q", "P", "Q", "R", "job", "id", "name", "task", "time", "duration",
    "weight", "due", "release", "after", "hours", "order", "cost", "dbar", "A", "B", "1", "2", "7",
    "#1", "#2", "crew", "m", "sand",
];
const PLAIN_IDS: &[&str] = &["sand", "drill", "prime", "coat", "trim", "buff"];

/// The spellings of the columns, by the name that `--columns` has for each.
const HEADINGS: [(&str, [&str; 3]); 7] = [
    ("job", ["job", "Task", "id"]),
    ("p", ["p", "Duration", "time"]),
    ("w", ["w", "Weight", "w_j"]),
    ("r", ["r", "Release", "r_j"]),
    ("d", ["d", "Due", "d_j"]),
    ("_", ["crew", "Area", "size"]),
    ("predecessors", ["after", "Predecessors", "pred"]),
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Headed,
    /// Headed, and read with `--columns` in order.
    Renamed,
    Bare,
    Counted,
    Sideways,
    RowNames,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Style {
    Marked(&'static str),
    Markdown,
    /// Columns of a fixed width, with at least this many spaces between them.
    Left(usize),
    Right(usize),
}

#[derive(Clone, Debug)]
struct Case {
    ids: Vec<&'static str>,
    /// For each job p, w, r, d, the unused column, and which earlier job it follows.
    values: Vec<[usize; 6]>,
    /// Places in [`HEADINGS`].
    columns: Vec<usize>,
    spelling: usize,
    shape: Shape,
    style: Style,
    title: &'static str,
}

fn cases(ids: &'static [&'static str]) -> impl Strategy<Value = Case> {
    use {Shape::*, Style::*};
    let ids = subsequence(ids, 2..=6).prop_shuffle();
    let values = proptest::collection::vec(
        proptest::array::uniform6(prop_oneof![1..10usize, 1..2000usize]),
        6,
    );
    let numbers =
        subsequence(vec![2, 3, 4, 5], 0..=4).prop_map(|others| [vec![1], others].concat());
    let columns = (numbers.prop_shuffle(), any::<bool>()).prop_map(|(numbers, has_arcs)| {
        [vec![0], numbers, Vec::from_iter(has_arcs.then_some(6))].concat()
    });
    let shape = select(vec![Headed, Renamed, Bare, Counted, Sideways, RowNames]);
    let style = select(vec![
        Marked(","),
        Marked(";"),
        Marked("\t"),
        Marked(" "),
        Markdown,
        Left(1),
        Left(2),
        Right(1),
        Right(2),
    ]);
    let title = select(vec!["", "", "# job time\n", "Plan for the week\n\n"]);
    (ids, values, columns, 0..3usize, shape, style, title).prop_map(
        |(ids, values, columns, spelling, shape, style, title)| Case {
            ids,
            values,
            columns,
            spelling,
            shape,
            style,
            title,
        },
    )
}

impl Case {
    fn cell(&self, job: usize, column: usize) -> String {
        match column {
            0 => self.ids[job].into(),
            6 => self.ids[..job].get(self.values[job][5] % 6).map_or("-", |id| id).into(),
            _ => self.values[job][column - 1].to_string(),
        }
    }

    fn text(&self) -> String {
        let header =
            self.columns.iter().map(|&column| HEADINGS[column].1[self.spelling].to_owned());
        let row = |job| self.columns.iter().map(|&column| self.cell(job, column)).collect();
        let mut grid: Vec<Vec<String>> =
            [header.collect()].into_iter().chain((0..self.ids.len()).map(row)).collect();
        let mut text = self.title.to_owned();
        match self.shape {
            Shape::Headed | Shape::Renamed => {}
            Shape::Bare => drop(grid.remove(0)),
            Shape::Counted => grid[0] = vec![self.ids.len().to_string()],
            Shape::Sideways => {
                grid = (0..self.columns.len())
                    .map(|c| grid.iter().map(|row| row[c].clone()).collect())
                    .collect();
            }
            Shape::RowNames => {
                let quoted = |text: &String| format!("\"{text}\"");
                text += &grid[0].iter().map(quoted).collect::<Vec<_>>().join(" ");
                for (number, row) in grid.iter().enumerate().skip(1) {
                    text += &format!("\n\"{number}\" {} {}", quoted(&row[0]), row[1..].join(" "));
                }
                return text;
            }
        }
        let width = |column: usize| {
            grid.iter().filter_map(|row| row.get(column)).map(String::len).max().unwrap_or(0)
        };
        for row in &grid {
            let padded = |pad: &dyn Fn(&str, usize) -> String| {
                (0..row.len()).map(|c| pad(&row[c], width(c))).collect()
            };
            text += &match self.style {
                Style::Marked(mark) => row.join(mark),
                Style::Markdown if row.len() == 1 => row.concat(),
                Style::Markdown => format!("| {} |", row.join(" | ")),
                Style::Left(gap) => padded(&|cell, width| format!("{cell:<0$}", width + gap)),
                Style::Right(gap) => padded(&|cell, width| format!("{cell:>0$}", width + gap)),
            };
            text.push('\n');
        }
        text
    }

    fn flags(&self) -> String {
        let names: Vec<_> = self.columns.iter().map(|&column| HEADINGS[column].0).collect();
        match self.shape {
            Shape::Renamed | Shape::Bare | Shape::Counted => {
                format!("--columns {}", names.join(","))
            }
            _ => String::new(),
        }
    }

    /// What the table says, worked out without a reader.
    fn expected(&self) -> Vec<Meaning> {
        let value = |job: usize, column: usize| {
            self.columns.contains(&column).then(|| self.values[job][column - 1] as i64)
        };
        let meaning = |job| {
            let before =
                Some(self.cell(job, 6)).filter(|id| self.columns.contains(&6) && id != "-");
            let numbers = [
                value(job, 1),
                value(job, 2).or(Some(1)),
                value(job, 3).or(Some(0)),
                value(job, 4),
            ];
            (self.cell(job, 0), numbers, Vec::from_iter(before))
        };
        (0..self.ids.len()).map(meaning).collect()
    }

    fn read(&self, flags: &str) -> Result<Vec<Meaning>, String> {
        let instance = with(self.text(), &format!("{} {flags}", self.flags()))?.instance;
        let jobs = instance.jobs();
        let meaning = |(place, job): (usize, &crate::model::Job)| {
            let before =
                instance.precedence().predecessors(place).map(|before| jobs[before].id.clone());
            (
                job.id.clone(),
                [Some(job.length), Some(job.weight), Some(job.release), job.due],
                before.collect(),
            )
        };
        Ok(jobs.iter().enumerate().map(meaning).collect())
    }
}

/// A job's id, its p, w, r and d, and its predecessors.
type Meaning = (String, [Option<i64>; 4], Vec<String>);

proptest! {
    #![proptest_config(super::properties::config(1500))]

    #[test]
    fn a_table_with_tricky_ids_is_read_rightly_or_asked_about(case in cases(TRICKY_IDS)) {
        let read = case.read("").or_else(|message| {
            prop_assert!(message.contains("--layout"), "{}\n{message}", case.text());
            let layout = if case.shape == Shape::Sideways { "columns" } else { "rows" };
            case.read(&format!("--layout {layout}")).map_err(|message| TestCaseError::fail(case.text() + &message))
        })?;
        prop_assert_eq!(read, case.expected(), "\n{}", case.text());
    }
}

proptest! {
    #![proptest_config(super::properties::config(500))]

    #[test]
    fn a_table_with_plain_ids_is_read_without_a_question(case in cases(PLAIN_IDS)) {
        prop_assert_eq!(case.read(""), Ok(case.expected()), "\n{}", case.text());
    }

    #[test]
    fn a_written_table_with_tricky_ids_reads_back(case in cases(TRICKY_IDS)) {
        let case = Case { shape: Shape::Headed, ..case };
        let instance = with(case.text(), "--layout rows").unwrap().instance;
        prop_assert_eq!(with(table_csv(&instance), "").map(|loaded| loaded.instance), Ok(instance));
    }
}
