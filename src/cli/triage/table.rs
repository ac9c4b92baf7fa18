//! A triage for people: the bar while it runs, and the aligned table at its end.

use std::collections::BTreeMap;
use std::io::stdout;
use std::time::{Duration, Instant};

use unicode_width::UnicodeWidthStr;

use crate::cli::output::{self, terminal_width};
use crate::cli::status_line::StatusLine;
use crate::experiment::{Column, Line, Tally};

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
pub fn aligned(lines: &BTreeMap<usize, Line>, labels: &[String]) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let cells = |(&place, line): (&usize, &Line)| {
        Column::ALL.map(|c| if c == Column::File { labels[place].clone() } else { c.cell(line) })
    };
    let rows: Vec<_> =
        [Column::ALL.map(Column::title)].into_iter().chain(lines.iter().map(cells)).collect();
    let mut widths =
        Column::ALL.map(|c| rows.iter().map(|row| row[c as usize].width()).max().unwrap_or(0));
    widths[Column::Verdict as usize] = widths[Column::Verdict as usize].min(VERDICT);
    let room = terminal_width(stdout()).unwrap_or(usize::MAX / 2);
    let columns = Column::fitting(room, Column::File, |column| widths[column as usize]);
    let mut text = String::new();
    for row in &rows {
        let padded = columns.iter().map(|&column| {
            let cell = row[column as usize].as_str();
            let padding = " ".repeat(widths[column as usize].saturating_sub(cell.width()));
            if column.is_text() { [cell, &padding].concat() } else { [&padding, cell].concat() }
        });
        text.extend([padded.collect::<Vec<_>>().join("  ").trim_end(), "\n"]);
    }
    if columns.len() < Column::ALL.len() {
        output::note("the terminal is too narrow for all columns; `| less -S` or --csv shows them");
    }
    text + "\n"
}
