//! A table, and its forms: for people rounded and with the columns that matter, for programs whole.

use unicode_width::UnicodeWidthStr;

use crate::experiment::rows::{json_value, number, one_line};
use crate::formats::{csv_row, guard_id};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Text,
    Markdown,
    Latex,
    Csv,
    Json,
}

#[derive(Default)]
pub struct Sheet {
    columns: Vec<(Heading, Vec<Cell>)>,
    /// What the columns mean.
    pub legend: Vec<String>,
    /// What the figures leave out or mix.
    pub notes: Vec<String>,
}

pub(super) struct Heading {
    key: String,
    title: String,
    /// `None` leaves it to the cells.
    is_text: Option<bool>,
    /// Whether a table for people has it.
    is_shown: bool,
}

impl Heading {
    /// A column without a title is for programs only.
    pub fn number(key: &str, title: &str, is_shown: bool) -> Heading {
        let is_shown = is_shown && !title.is_empty();
        Heading { key: key.into(), title: title.into(), is_text: Some(false), is_shown }
    }

    pub fn text(key: &str, is_shown: bool) -> Heading {
        Heading { key: key.into(), title: key.into(), is_text: Some(true), is_shown }
    }

    pub fn any(key: &str) -> Heading {
        Heading { key: key.into(), title: one_line(key), is_text: None, is_shown: true }
    }
}

pub(super) struct Cell {
    pub shown: String,
    /// Empty if there is no value.
    pub exact: String,
}

impl Cell {
    pub fn text(text: &str) -> Cell {
        Cell {
            shown: if text.is_empty() { "-".into() } else { one_line(text) },
            exact: text.into(),
        }
    }

    pub fn number(value: Option<f64>, shown: impl Fn(f64) -> String) -> Cell {
        match value.filter(|value| value.is_finite()) {
            Some(value) => Cell { shown: shown(value), exact: format!("{value:?}") },
            None => Cell::text(""),
        }
    }
}

impl Sheet {
    pub(super) fn add(&mut self, heading: Heading, cells: impl Iterator<Item = Cell>) {
        self.columns.push((heading, cells.collect()));
    }

    pub fn len(&self) -> usize {
        self.columns.first().map_or(0, |column| column.1.len())
    }

    fn shown(&self) -> impl Iterator<Item = &(Heading, Vec<Cell>)> {
        self.columns.iter().filter(|column| column.0.is_shown)
    }

    /// The title of each column for people, and whether it holds text.
    pub fn titles(&self) -> Vec<(&str, bool)> {
        let has_text = |cells: &[Cell]| {
            cells.iter().any(|cell| !cell.exact.is_empty() && number(&cell.exact).is_none())
        };
        self.shown()
            .map(|(head, cells)| {
                (head.title.as_str(), head.is_text.unwrap_or_else(|| has_text(cells)))
            })
            .collect()
    }

    /// The cells of a line for people.
    pub fn line(&self, place: usize) -> Vec<String> {
        self.shown().map(|column| column.1[place].shown.clone()).collect()
    }

    /// The places of the columns for people that fit in `room`. Those that say least give way first.
    pub fn fitting(&self, room: usize) -> Vec<usize> {
        let widest = |(heading, cells): &(Heading, Vec<Cell>)| {
            cells.iter().map(|cell| cell.shown.width()).fold(heading.title.width(), usize::max)
        };
        let mut kept: Vec<_> = self
            .shown()
            .map(|column| (column.0.key.as_str(), widest(column)))
            .enumerate()
            .collect();
        for spare in ["mean_lower_distance", "mean_upper_distance", "max_gap", "records", "limit"] {
            if kept.iter().map(|(_, (_, width))| width + 2).sum::<usize>() > room + 2 {
                kept.retain(|(_, (key, _))| *key != spare);
            }
        }
        kept.into_iter().map(|column| column.0).collect()
    }

    /// The titles and all lines.
    fn lines(&self, escape: fn(&str) -> String) -> Vec<Vec<String>> {
        let titles = self.shown().map(|column| column.0.title.clone()).collect();
        let lines = [titles].into_iter().chain((0..self.len()).map(|place| self.line(place)));
        lines.map(|line: Vec<_>| line.iter().map(|cell| escape(cell)).collect()).collect()
    }

    /// Only Markdown and LaTeX carry the notes: they go into a paper without the terminal's other lines.
    pub fn write(&self, form: Form) -> String {
        let remarks = || self.notes.iter().chain(&self.legend);
        let is_text: Vec<_> = self.titles().iter().map(|title| title.1).collect();
        match form {
            Form::Text => aligned(&self.lines(str::to_string), &is_text),
            Form::Markdown => {
                let mut lines = self.lines(markdown);
                lines.insert(
                    1,
                    is_text.iter().map(|&text| if text { "---" } else { "--:" }.into()).collect(),
                );
                let table: String =
                    lines.iter().map(|line| format!("| {} |\n", line.join(" | "))).collect();
                let remarks: String =
                    remarks().map(|remark| format!("- {}\n", markdown(remark))).collect();
                if remarks.is_empty() { table } else { format!("{table}\n{remarks}") }
            }
            Form::Latex => {
                let mut lines: Vec<_> =
                    self.lines(latex).iter().map(|line| line.join(" & ") + " \\\\\n").collect();
                lines.insert(1, "\\midrule\n".into());
                let remarks: String =
                    remarks().map(|remark| format!("% {}\n", latex(remark))).collect();
                let columns: String =
                    is_text.iter().map(|&text| if text { 'l' } else { 'r' }).collect();
                let body = lines.concat();
                format!(
                    "{remarks}\\begin{{tabular}}{{{columns}}}\n\\toprule\n{body}\\bottomrule\n\\end{{tabular}}\n"
                )
            }
            Form::Csv => {
                let safe = |text: &str| match text {
                    _ if text.is_empty() || number(text).is_some() => text.into(),
                    _ => guard_id(&one_line(text)),
                };
                let line = |place: usize| {
                    csv_row(self.columns.iter().map(|column| safe(&column.1[place].exact)))
                };
                let header = csv_row(self.columns.iter().map(|column| safe(&column.0.key)));
                [header].into_iter().chain((0..self.len()).map(line)).collect()
            }
            Form::Json => (0..self.len()).map(|place| self.object(place)).collect(),
        }
    }

    fn object(&self, place: usize) -> String {
        let quoted = |text: &str| serde_json::Value::from(text).to_string();
        let members = self.columns.iter().map(|(heading, cells)| {
            let exact = &cells[place].exact;
            let value =
                if heading.is_text == Some(true) { quoted(exact) } else { json_value(exact) };
            format!(",{}:{value}", quoted(&heading.key))
        });
        format!("{{\"schema\":1{}}}\n", members.collect::<String>())
    }
}

fn aligned(lines: &[Vec<String>], is_text: &[bool]) -> String {
    let widest = |column: usize| lines.iter().map(|line| line[column].width()).max().unwrap_or(0);
    let widths: Vec<_> = (0..is_text.len()).map(widest).collect();
    let mut text = String::new();
    for line in lines {
        let padded = line.iter().enumerate().map(|(column, cell)| {
            let padding = " ".repeat(widths[column] - cell.width());
            if is_text[column] { format!("{cell}{padding}") } else { format!("{padding}{cell}") }
        });
        text.extend([padded.collect::<Vec<_>>().join("  ").trim_end(), "\n"]);
    }
    text
}

fn markdown(text: &str) -> String {
    let escaped = |c: char| if "\\|*`<[$~".contains(c) { format!("\\{c}") } else { c.into() };
    let text: String = text.chars().map(escaped).collect();
    // Within a word, an underscore is no emphasis.
    let is_within_word = |at: usize| {
        text[..at].ends_with(char::is_alphanumeric)
            && text[at + 1..].starts_with(char::is_alphanumeric)
    };
    text.char_indices()
        .map(|(at, c)| if c == '_' && !is_within_word(at) { "\\_".into() } else { c.to_string() })
        .collect()
}

fn latex(text: &str) -> String {
    let escaped = |(at, c): (usize, char)| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        // Two hyphens would become a dash, and these would be taken for arguments of the line before.
        '-' if text[at + 1..].starts_with('-') => "-{}".into(),
        '[' | '*' if at == 0 => format!("{{{c}}}"),
        _ => c.into(),
    };
    text.char_indices().map(escaped).collect()
}
