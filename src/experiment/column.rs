//! The columns of the triage's table for people: their cells, their order, and which of them fit.

use super::line::{Finding, Line, one_line};
use crate::model::{Value, printable};
use crate::session::gap;

/// A column of the table for people.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    File,
    Problem,
    Jobs,
    Density,
    Structure,
    Blocks,
    Largest,
    Lower,
    Upper,
    Gap,
    Seconds,
    Verdict,
}

impl Column {
    pub const ALL: [Column; 12] = {
        use Column::*;
        [
            File, Problem, Jobs, Density, Structure, Blocks, Largest, Lower, Upper, Gap, Seconds,
            Verdict,
        ]
    };

    pub fn title(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn is_text(self) -> bool {
        matches!(self, Column::File | Column::Problem | Column::Structure | Column::Verdict)
    }

    /// The columns that fit in `room` with two spaces between them. `keep` is always among them.
    pub fn fitting(room: usize, keep: Column, width: impl Fn(Column) -> usize) -> Vec<Column> {
        use Column::*;
        let mut columns = Column::ALL.to_vec();
        for spare in [Lower, Density, Structure, Upper, Blocks, Largest, Problem, Seconds] {
            let needed: usize = columns.iter().map(|&column| width(column) + 2).sum();
            columns.retain(|&column| column != spare || column == keep || needed <= room + 2);
        }
        columns
    }

    /// What the column sorts by, unless that is its text.
    pub fn number(self, found: &Finding) -> Option<f64> {
        match self {
            Column::Jobs => Some(found.jobs as f64),
            Column::Density => Some(found.density()),
            Column::Blocks => found.blocks.map(|blocks| blocks.0 as f64),
            Column::Largest => found.blocks.map(|blocks| blocks.1 as f64),
            Column::Lower => found.lower.map(|cost| found.units.cost_f64(cost)),
            Column::Upper => found.upper.map(|cost| found.units.cost_f64(cost)),
            Column::Gap => gap(found.lower, found.upper),
            Column::Seconds => Some(found.seconds),
            Column::File | Column::Problem | Column::Structure | Column::Verdict => None,
        }
    }

    /// The cell of any column but the file's, whose name depends on its neighbours.
    pub fn cell(self, line: &Line) -> String {
        let found = match &line.outcome {
            Ok(found) => found,
            Err(error) if self == Column::Verdict => {
                let rest = error.strip_prefix(&line.file).unwrap_or(error);
                return format!("error: {}", one_line(rest.trim_start_matches([',', ':'])));
            }
            Err(_) => return String::new(),
        };
        let cost = |cost: Option<Value>| cost.map(|cost| found.units.cost_brief(cost));
        let cell = match self {
            Column::Problem => Some(found.problem.clone()),
            Column::Structure => Some(found.structure.clone()),
            Column::Verdict => Some(printable(&found.verdict)),
            Column::Lower => cost(found.lower),
            Column::Upper => cost(found.upper),
            Column::Density | Column::Gap => self.number(found).map(percent),
            Column::Seconds => Some(format!("{:.3}", found.seconds)),
            _ => self.number(found).map(|count| count.to_string()),
        };
        cell.unwrap_or("-".into())
    }
}

/// Two digits, however small the share.
fn percent(share: f64) -> String {
    match 100.0 * share {
        0.0 => "0%".into(),
        p if p.abs() < 1e-3 || p.abs() >= 1e5 => format!("{p:.0e}%"),
        p => format!("{p:.*}%", (1.0 - p.abs().log10().floor()).max(0.0) as usize),
    }
}
