//! The page of the rows: how the table lies, what its times mean, and which of its lines are jobs.

use std::time::SystemTime;

use ratatui::layout::Rect;

use super::{ColumnPicker, cycled};
use crate::formats::{DateOrder, Header, Layout, Moment, Omission, Question, TimeUnit};
use crate::model::printable;
use crate::tui::paint::{Cut, Painter};
use crate::tui::text::clip;

#[derive(Clone, Copy, PartialEq)]
pub enum Item {
    Pick,
    Layout,
    Unit,
    Start,
    DateOrder,
    Line(usize),
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Header,
    Job,
    LeftOut(Omission),
}

impl ColumnPicker {
    pub(super) fn items(&self) -> Vec<Item> {
        let preview = &self.preview;
        let mut items = Vec::from_iter((preview.instances > 1).then_some(Item::Pick));
        items.extend(preview.layout.map(|_| Item::Layout));
        items.extend([Item::Unit, Item::Start, Item::DateOrder]);
        if preview.layout == Some(Layout::Rows) {
            let left_out = preview.left_out.iter().map(|left| left.line);
            let mut lines: Vec<_> =
                preview.lines.iter().copied().chain(preview.header_line).chain(left_out).collect();
            lines.sort_unstable();
            lines.dedup();
            items.extend(lines.into_iter().map(Item::Line));
        }
        items
    }

    /// Goes to what is asked, and puts in the likeliest answer.
    pub(super) fn propose(&mut self, question: &Question) {
        let options = &mut self.options;
        let item = match question {
            Question::Layout => {
                options.layout = Some(Layout::Rows);
                Item::Layout
            }
            Question::Pick => {
                options.pick = Some(1);
                Item::Pick
            }
            Question::Unit => {
                options.unit = Some(TimeUnit::Hours);
                Item::Unit
            }
            Question::DateOrder => {
                options.dates = Some(DateOrder::DayFirst);
                Item::DateOrder
            }
            Question::Start(earliest) => {
                let today = Moment::of_day(today()).filter(|today| today.day() < earliest.day());
                options.start = today.or(Some(earliest.clone()));
                Item::Start
            }
            Question::Lines(lines) => {
                options.skip = options.skip.union(lines);
                let is_asked =
                    |item: &Item| matches!(item, Item::Line(line) if lines.contains(*line));
                self.items().into_iter().find(is_asked).unwrap_or(Item::Layout)
            }
        };
        self.item = self.items().iter().position(|&other| other == item).unwrap_or(0);
    }

    /// What the reading has made of a line.
    fn first_role(&self, line: usize) -> Role {
        match self.preview.left_out.iter().find(|left| left.line == line) {
            Some(left) => Role::LeftOut(left.why),
            None if self.preview.header_line == Some(line) => Role::Header,
            None => Role::Job,
        }
    }

    /// What a line is to be.
    fn role(&self, line: usize) -> Role {
        let options = &self.options;
        match (self.first_role(line), options.header) {
            (_, Some(Header::Line(header))) if line == header => Role::Header,
            (Role::LeftOut(Omission::Summary), _) if !options.keep.contains(line) => {
                Role::LeftOut(Omission::Summary)
            }
            _ if options.skip.contains(line) => Role::LeftOut(Omission::Skipped),
            (_, Some(Header::Line(header))) if line < header => Role::LeftOut(Omission::Title),
            _ if options.keep.contains(line) => Role::Job,
            (Role::Header, Some(_)) | (Role::LeftOut(Omission::Skipped), _) => Role::Job,
            (role, _) => role,
        }
    }

    fn change_role(&mut self, line: usize, by: isize) {
        let first = self.first_role(line);
        let before = self.role(line);
        let is_above = matches!(first, Role::LeftOut(Omission::Title | Omission::Setting))
            && self.preview.header_line.is_some();
        let out = match first {
            Role::LeftOut(_) => first,
            _ => Role::LeftOut(Omission::Skipped),
        };
        let roles =
            if is_above { vec![out, Role::Header] } else { vec![Role::Job, out, Role::Header] };
        let role =
            cycled(&roles, if matches!(before, Role::LeftOut(_)) { out } else { before }, by);
        let options = &mut self.options;
        options.skip = options.skip.with(line, role == Role::LeftOut(Omission::Skipped));
        options.keep =
            options.keep.with(line, role == Role::Job && !is_above && first != Role::Header);
        options.header = match (role, first) {
            (Role::Header, Role::Header) => self.before.header,
            (Role::Header, _) => Some(Header::Line(line)),
            (_, Role::Header) if before == Role::Header => Some(Header::Absent),
            _ if before == Role::Header => self.before.header,
            _ => options.header,
        };
    }

    pub(super) fn change_item(&mut self, by: isize) {
        let item = self.items()[self.item];
        let options = &mut self.options;
        match item {
            Item::Pick => {
                let picks: Vec<_> = (1..=self.preview.instances).collect();
                options.pick = Some(cycled(&picks, options.pick.unwrap_or(1), by));
            }
            Item::Layout => {
                let layouts = [Some(Layout::Rows), Some(Layout::Columns)];
                options.layout = cycled(&layouts, options.layout.or(self.preview.layout), by);
            }
            Item::Unit => {
                let units: Vec<_> = [None].into_iter().chain(TimeUnit::ALL.map(Some)).collect();
                options.unit = cycled(&units, options.unit, by);
            }
            Item::Start => {
                let later = |start: &Moment| start.moved(by.signum() as i64);
                options.start = options.start.as_ref().map_or(Moment::of_day(today()), later);
            }
            Item::DateOrder => {
                let orders = [None, Some(DateOrder::DayFirst), Some(DateOrder::MonthFirst)];
                options.dates = cycled(&orders, options.dates, by);
            }
            Item::Line(line) => self.change_role(line, by),
        }
    }

    /// An item's name, its value, and what more there is to show.
    fn texts(&self, item: Item) -> [String; 3] {
        let (options, preview) = (&self.options, &self.preview);
        let or_file = |value: Option<&str>| value.unwrap_or("as in the file").to_owned();
        let (name, value, more) = match item {
            Item::Pick => {
                ("Table", format!("{} of {}", options.pick.unwrap_or(1), preview.instances), "")
            }
            Item::Layout => {
                ("Jobs are", or_file(options.layout.or(preview.layout).map(Layout::name)), "")
            }
            Item::Unit => (
                "Unit",
                or_file(options.unit.map(TimeUnit::name)),
                "of bare lengths, and of the result",
            ),
            Item::Start => (
                "Time 0",
                or_file(options.start.as_ref().map(Moment::to_string).as_deref()),
                "when work can start",
            ),
            Item::DateOrder => {
                let words =
                    |order| if order == DateOrder::DayFirst { "day first" } else { "month first" };
                ("Dates", or_file(options.dates.map(words)), "in a date such as 03/04/2026")
            }
            Item::Line(line) => {
                let role = match self.role(line) {
                    Role::Header => "header".into(),
                    Role::Job => "job".into(),
                    Role::LeftOut(why) => format!("out: {}", why.name()),
                };
                return [format!("Line {line}"), role, printable(&self.cells(line).join("  "))];
            }
        };
        [name.into(), value, more.into()]
    }

    fn cells(&self, line: usize) -> &[String] {
        let preview = &self.preview;
        let left_out =
            preview.left_out.iter().find(|left| left.line == line).map(|left| &left.cells);
        let job = || {
            preview.lines.iter().position(|&other| other == line).map(|place| &preview.rows[place])
        };
        left_out.or_else(job).unwrap_or(&preview.headings)
    }

    pub(super) fn draw_rows(&self, painter: &mut Painter, mut area: Rect) {
        let theme = painter.theme;
        let items = self.items();
        if let Some(jobs) = self.preview.jobs.filter(|&jobs| jobs > self.preview.rows.len()) {
            let words = format!(
                "The first {} of {jobs} jobs are shown; --skip can name any line.",
                self.preview.rows.len()
            );
            painter.put(area.cut_bottom(1), 0, 0, &words, theme.muted);
        }
        let height = usize::from(area.height);
        let top = (self.item + 1 + height / 3).min(items.len()).saturating_sub(height);
        for (y, (place, &item)) in (0..area.height).zip(items.iter().enumerate().skip(top)) {
            let [name, value, more] = self.texts(item);
            let style = match item {
                Item::Line(line) if self.role(line) == Role::Job => theme.text,
                Item::Line(line) if self.role(line) == Role::Header => theme.strong,
                _ => theme.muted,
            };
            painter.put(area, 0, y, &name, theme.muted);
            match place == self.item {
                true => painter.put(area, 10, y, &format!("[{value}]"), theme.selected),
                false => painter.put(
                    area,
                    11,
                    y,
                    &value,
                    if matches!(item, Item::Line(_)) { style } else { theme.text },
                ),
            };
            painter.put(area, 29, y, &clip(&more, area.width.saturating_sub(29)), style);
        }
    }
}

/// In days since 1970.
fn today() -> i64 {
    let since = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH);
    since.map_or(0, |since| since.as_secs() / 86_400) as i64
}
