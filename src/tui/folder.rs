//! The table of a folder's instances. It fills while the triage runs behind it.

use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use ratatui::layout::Rect;

use super::keys::{self, Action};
use super::paint::{Cut, Painter, styled};
use super::query::Query;
use super::table::{Align, Row, Table, moved};
use super::text::{clip, count, width};
use crate::experiment::{Column, Line, Plan, Pool, Shard, Tally, Terms};
use crate::formats::ReadOptions;
use crate::model::printable;
use crate::session::{Command, Settings, Status};

/// Makes the event loop draw again.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// What other columns must leave to the verdict.
const VERDICT: usize = 20;
const DETAIL_ROWS: u16 = 6;

pub struct FolderTable {
    /// Whether it is on the screen, in place of an instance that was opened from it.
    pub shown: bool,
    /// Whether it covers an instance that was open before, to which Esc returns.
    pub closes: bool,
    name: String,
    terms: Terms,
    plan: Plan,
    labels: Vec<String>,
    /// By task.
    lines: Vec<Option<Line>>,
    widths: [usize; Column::ALL.len()],
    tally: Tally,
    pool: Option<Pool>,
    /// The tasks from top to bottom, and the place in that of the cursor.
    order: Vec<usize>,
    cursor: usize,
    sort: Column,
    descending: bool,
}

impl FolderTable {
    pub fn new(folder: &str, read: ReadOptions, settings: Settings) -> Result<FolderTable, String> {
        let (plan, name) =
            (Plan::new(&[folder.into()], &read, Shard::WHOLE, &|_| false), printable(folder));
        if plan.tasks.is_empty() {
            return Err(format!("there are no instances in {name}"));
        }
        let labels = plan.labels();
        let mut widths = Column::ALL.map(|column| column.title().len() + 1);
        widths[Column::File as usize] = labels.iter().map(|l| width(l).into()).fold(5, usize::max);
        Ok(FolderTable {
            shown: true,
            closes: false,
            name,
            terms: Terms { read, settings, method: None, time_limit: Terms::TIME_LIMIT },
            lines: vec![None; labels.len()],
            order: (0..labels.len()).collect(),
            plan,
            labels,
            widths,
            tally: Tally::default(),
            pool: None,
            cursor: 0,
            sort: Column::File,
            descending: false,
        })
    }

    /// Takes the lines that have come. The first call starts the triage.
    pub fn refresh(&mut self, wake: &Wake) -> Result<(), String> {
        if self.pool.is_none() {
            let wake = wake.clone();
            self.pool = Some(Pool::start(self.plan.tasks.clone(), &self.terms, move || wake())?);
        }
        let before = self.tally.total();
        for (place, line) in self.pool.iter().flat_map(|pool| pool.lines.try_iter()) {
            for column in Column::ALL.into_iter().filter(|&column| column != Column::Verdict) {
                let widest = &mut self.widths[column as usize];
                *widest = usize::from(width(&column.cell(&line))).max(*widest);
            }
            self.tally.add(&line);
            self.lines[place] = Some(line);
        }
        if self.tally.total() > before && self.sort != Column::File {
            let selected = self.order[self.cursor];
            self.arrange();
            // At the top the user watches the ranking; anywhere else, one instance.
            if self.cursor > 0 {
                self.cursor = self.order.iter().position(|&task| task == selected).unwrap_or(0);
            }
        }
        Ok(())
    }

    fn is_running(&self) -> bool {
        self.tally.total() < self.lines.len()
            && self.pool.as_ref().is_none_or(|p| !p.stop.load(Relaxed))
    }

    /// Stops the triage, and says whether it was running.
    pub fn stop(&mut self) -> bool {
        let was_running = self.is_running();
        self.pool.iter().for_each(|pool| pool.stop.store(true, Relaxed));
        was_running
    }

    /// Rows without a value come last in both directions.
    fn arrange(&mut self) {
        let key = |task: usize| match (self.sort, &self.lines[task]) {
            (Column::File, _) => Some((task as f64, String::new())),
            (column, Some(line)) if column.is_text() => {
                Some((0.0, column.cell(line))).filter(|k| !k.1.is_empty())
            }
            (column, line) => {
                Some((column.number(line.as_ref()?.outcome.as_ref().ok()?)?, String::new()))
            }
        };
        let keys: Vec<_> = (0..self.lines.len()).map(key).collect();
        self.order.sort_by(|&a, &b| {
            let order = match (&keys[a], &keys[b]) {
                (Some(a), Some(b)) if self.descending => {
                    b.partial_cmp(a).unwrap_or(Ordering::Equal)
                }
                (Some(a), Some(b)) => a.partial_cmp(b).unwrap_or(Ordering::Equal),
                (a, b) => a.is_none().cmp(&b.is_none()),
            };
            order.then(a.cmp(&b))
        });
    }

    /// Returns the command that opens an instance once one is chosen.
    pub fn act(&mut self, action: &Action) -> Option<Command> {
        match *action {
            Action::Down(by) => {
                self.cursor = moved(self.cursor, by, self.order.len());
                return None;
            }
            Action::Enter => {
                let task = &self.plan.tasks[self.order[self.cursor]];
                let options = ReadOptions { pick: task.pick, ..self.terms.read.clone() };
                return Some(Command::Open(task.file.clone(), options));
            }
            Action::Right(by) => {
                let place = (self.sort as isize + by).rem_euclid(Column::ALL.len() as isize);
                self.sort = Column::ALL[place as usize];
                // The largest numbers are the hard instances.
                self.descending = !self.sort.is_text();
            }
            Action::Reverse => self.descending = !self.descending,
            _ => return None,
        }
        self.arrange();
        self.cursor = 0;
        None
    }

    pub fn find(&mut self, query: &Query) -> bool {
        let found =
            query.find(self.order.len(), self.cursor, |row| self.labels[self.order[row]].as_str());
        found.map(|row| self.cursor = row).is_some()
    }

    pub fn draw(&self, painter: &mut Painter, mut area: Rect) {
        let theme = painter.theme;
        let bar = area.cut_top(1);
        painter.shade(bar, theme.bar);
        let (done, total) = (self.tally.total(), self.lines.len());
        let (state, style) = match self.is_running() {
            true => (format!("{done}/{total} running "), theme.changed),
            false if done < total => (format!("{done}/{total} stopped "), theme.muted),
            false => ("done ".into(), theme.good),
        };
        let left = Rect { width: bar.width.saturating_sub(width(&state) + 1), ..bar };
        let x = painter.put(left, 1, 0, &clip(&self.name, bar.width / 3), theme.strong);
        painter.put(left, x + 2, 0, &self.tally.to_string(), theme.bar);
        painter.put_right(bar, 0, &state, style);
        if area.height >= 3 * DETAIL_ROWS {
            self.draw_detail(painter, area.cut_bottom(DETAIL_ROWS));
        }
        let title = format!("{}, up to a second each", count(total, "instance"));
        let inside = painter.pane(area, &title);
        self.draw_rows(painter, inside);
    }

    fn draw_rows(&self, painter: &mut Painter, area: Rect) {
        let theme = painter.theme;
        let mut widths = self.widths;
        widths[Column::File as usize] =
            widths[Column::File as usize].min(usize::from(area.width) / 3);
        let room = usize::from(area.width.saturating_sub(3));
        widths[Column::Verdict as usize] = VERDICT.max(room / 4);
        let columns = Column::fitting(room, self.sort, |column| widths[column as usize]);
        let arrow = |column| {
            if column != self.sort {
                ""
            } else if self.descending {
                "↓"
            } else {
                "↑"
            }
        };
        // Headings as wide as their columns keep those still while the table scrolls. They are
        // given as text, as the points of costs in different units have no reason to line up.
        let pad = |column: Column, text: String| {
            let room = widths[column as usize] as u16;
            let blank = " ".repeat(room.saturating_sub(width(&text)).into());
            match column {
                Column::Verdict => text,
                _ if column.is_text() => clip(&text, room) + &blank,
                _ => blank + &text,
            }
        };
        let titles: Vec<_> = columns.iter().map(|&c| pad(c, c.title() + arrow(c))).collect();
        let headings: Vec<_> = titles.iter().map(|title| (title.as_str(), Align::Left)).collect();
        let table = Table {
            columns: &headings,
            len: self.order.len(),
            cursor: self.cursor,
            selected: true,
        };
        table.draw(painter, area, |row| {
            let (task, line) = (self.order[row], self.lines[self.order[row]].as_ref());
            let cell = |column| match (column, line) {
                (Column::File, _) => self.labels[task].clone(),
                (_, Some(line)) => column.cell(line),
                (Column::Verdict, None) if self.is_running() => "…".into(),
                (_, None) => String::new(),
            };
            let (mark, style) =
                match line.map(|line| line.outcome.as_ref().map(|found| found.status)) {
                    None => ("", theme.muted),
                    Some(Ok(Status::Optimal)) => ("", theme.text),
                    Some(Err(_) | Ok(Status::Contradiction)) => ("!", theme.alarm),
                    Some(Ok(_)) => ("•", theme.changed),
                };
            Row { mark, cells: columns.iter().map(|&c| pad(c, cell(c))).collect(), style }
        });
    }

    /// All of the selected row, whatever the table has room for.
    fn draw_detail(&self, painter: &mut Painter, area: Rect) {
        let (theme, task) = (painter.theme, self.order[self.cursor]);
        let inside = painter.pane(area, &self.labels[task]);
        let lines = match &self.lines[task] {
            None => styled(
                &keys::advice("It has no result yet; {enter} opens it all the same."),
                inside.width,
                theme.muted,
            ),
            Some(Line { outcome: Err(error), .. }) => styled(error, inside.width, theme.alarm),
            Some(line) => {
                let fact = |column: &Column| format!("{} {}", column.title(), column.cell(line));
                let facts: Vec<_> =
                    Column::ALL[2..Column::Verdict as usize].iter().map(fact).collect();
                let facts = format!("{}, {}", Column::Problem.cell(line), facts.join(", "));
                let mut lines = styled(&Column::Verdict.cell(line), inside.width, theme.strong);
                lines.extend(styled(&facts, inside.width, theme.text));
                lines.extend(styled(&line.notes().join("; "), inside.width, theme.muted));
                lines
            }
        };
        painter.lines(inside, &lines);
    }
}
