//! A triage for people: the bar while it runs, and the aligned table at its end.

use std::io::stdout;
use std::time::{Duration, Instant};

use unicode_width::UnicodeWidthStr;

use crate::cli::output::{self, terminal_width};
use crate::cli::status_line::StatusLine;
use crate::experiment::report::{Column, Form, Results};
use crate::experiment::{Row, Tally};

const BAR: usize = 20;
/// The room that a narrow terminal keeps for verdicts; longer ones wrap.
const VERDICT: usize = 45;

pub struct Progress {
    line: Option<StatusLine>,
    total: usize,
    started: Instant,
    drawn: Option<Instant>,
}

impl Progress {
    pub fn new(total: usize) -> Progress {
        Progress { line: StatusLine::if_watched(), total, started: Instant::now(), drawn: None }
    }

    pub fn show(&mut self, tally: Tally) {
        let due = self.drawn.is_none_or(|drawn| drawn.elapsed() >= Duration::from_millis(100));
        let Some(line) = self.line.as_mut().filter(|_| due) else { return };
        let (done, total) = (tally.total(), self.total);
        let bar = "#".repeat(BAR * done / total.max(1));
        let seconds = self.started.elapsed().as_secs();
        line.show(&format!("[{bar:-<BAR$}] {done}/{total}  {seconds} s  {tally}"));
        self.drawn = Some(Instant::now());
    }

    pub fn clear(&mut self) {
        self.drawn = None;
        self.line.iter_mut().for_each(StatusLine::clear);
    }
}

/// All columns, or on a terminal those that fit.
pub fn aligned(rows: Vec<Row>) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let mut results = Results::default();
    results.extend(rows);
    results.compare();
    let all = Column::of(&results);
    let mut columns = all.clone();
    if let Some(room) = terminal_width(stdout()) {
        let widest = |column: Column| {
            results
                .runs()
                .map(|run| column.cell(run).width())
                .fold(column.title().len(), usize::max)
        };
        let widths: Vec<_> = all.iter().map(|&column| (column, widest(column))).collect();
        columns = Column::fitting(&all, room, Column::File, |column| {
            let width = widths.iter().find(|other| other.0 == column).map_or(0, |other| other.1);
            if column == Column::Verdict { width.min(VERDICT) } else { width }
        });
    }
    if columns.len() < all.len() {
        output::note("the terminal is too narrow for all columns; `| less -S` or --csv shows them");
    }
    Column::sheet(&columns, &results, &Vec::from_iter(0..results.len())).write(Form::Text) + "\n"
}
