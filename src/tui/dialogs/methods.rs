//! The method picker: every method of the registry, with its options.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::methods::{Descriptor, OptionKind, OptionSpec, listed_for, own};
use crate::session::{MethodChoice, Snapshot};
use crate::tui::keys::{self, Action};
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::query::Query;
use crate::tui::table::{Align, Row, Table, moved};
use crate::tui::text::cells;
use crate::tui::theme::Theme;

struct Entry {
    method: &'static Descriptor,
    objection: Option<String>,
    has_run: bool,
    /// One for each of the method's options.
    values: Vec<String>,
}

pub struct MethodPicker {
    entries: Vec<Entry>,
    cursor: usize,
    option: usize,
}

impl MethodPicker {
    pub fn new(snapshot: &Snapshot) -> MethodPicker {
        let own = snapshot.has_solver.then_some(&own::DESCRIPTOR);
        let entries = own.into_iter().chain(listed_for(&snapshot.instance)).map(|method| Entry {
            method,
            objection: method.objection(&snapshot.instance).map(|why| why.to_string()),
            has_run: snapshot.runs.iter().any(|run| run.method.name == method.name),
            values: method.options.iter().map(OptionSpec::default_value).collect(),
        });
        let mut entries: Vec<_> = entries.collect();
        entries.sort_by_key(|entry| entry.objection.is_some());
        let cursor =
            entries.iter().position(|entry| entry.method.name == snapshot.run().method.name);
        MethodPicker { entries, cursor: cursor.unwrap_or(0), option: 0 }
    }

    /// Returns the method once it is chosen.
    pub fn act(&mut self, action: &Action) -> Result<Option<MethodChoice>, String> {
        let (len, entry) = (self.entries.len(), &mut self.entries[self.cursor]);
        let method = entry.method;
        match *action {
            Action::Down(by) => (self.cursor, self.option) = (moved(self.cursor, by, len), 0),
            Action::NextOption => self.option = (self.option + 1) % method.options.len().max(1),
            Action::Right(by) => {
                if let Some(spec) = method.options.get(self.option) {
                    entry.values[self.option] = turned(spec, &entry.values[self.option], by);
                }
            }
            Action::Enter | Action::StartAndRun => {
                if let Some(objection) = &entry.objection {
                    return Err(format!("`{}` does not apply: {objection}", method.name));
                }
                let names = method.options.iter().map(|spec| spec.name.into());
                let options = names.zip(entry.values.clone()).collect();
                return Ok(Some(MethodChoice { name: method.name.into(), options }));
            }
            _ => {}
        }
        Ok(None)
    }

    pub fn find(&mut self, query: &Query) -> bool {
        let len = self.entries.len();
        let by_name = query.find(len, self.cursor, |index| self.entries[index].method.name);
        let by_summary = || query.find(len, self.cursor, |i| self.entries[i].method.summary);
        by_name.or_else(by_summary).map(|index| (self.cursor, self.option) = (index, 0)).is_some()
    }

    /// Edits the selected option if it is a number and `key` a digit or Backspace.
    pub fn type_digit(&mut self, key: KeyCode) -> bool {
        let spec = self.entries[self.cursor].method.options.get(self.option);
        if !spec.is_some_and(|spec| matches!(spec.kind, OptionKind::Count(_))) {
            return false;
        }
        let value = &mut self.entries[self.cursor].values[self.option];
        let number: u64 = value.parse().unwrap_or(0);
        let number = match (key, key.as_char().and_then(|c| c.to_digit(10))) {
            (KeyCode::Backspace, _) => number / 10,
            (_, Some(digit)) => number.saturating_mul(10).saturating_add(digit.into()),
            _ => return false,
        };
        *value = number.to_string();
        true
    }

    pub fn draw(&self, painter: &mut Painter, screen: Rect) {
        let (theme, len) = (painter.theme, self.entries.len());
        let mut area = painter.dialog(screen, 116, cells(len) + 13, "Methods");
        let details = self.details(&theme, area.width);
        let wanted = cells(details.len()).max(area.height.saturating_sub(cells(len) + 1));
        painter.lines(area.cut_bottom(wanted.min(area.height.saturating_sub(4))), &details);
        painter.rule(area.cut_bottom(1));
        let columns = &[("", Align::Left); 2];
        Table { columns, len, cursor: self.cursor, selected: true }.draw(painter, area, |i| {
            let entry = &self.entries[i];
            let summary = entry.objection.as_ref().map(|why| format!("does not apply: {why}"));
            Row::new(vec![entry.method.name.into(), summary.unwrap_or(entry.method.summary.into())])
                .marked_if(entry.has_run, "•", theme.text)
                .marked_if(entry.objection.is_some(), "×", theme.faint)
        });
    }

    fn details(&self, theme: &Theme, room: u16) -> Vec<Line<'static>> {
        let (method, entry) = (self.entries[self.cursor].method, &self.entries[self.cursor]);
        let mut lines = styled(&format!("{}: {}", method.name, method.summary), room, theme.strong);
        let (source, step, unit) = (method.source, method.step, method.unit);
        let (on, further) = (keys::key("step"), keys::key("next-unit"));
        lines.extend(styled(
            &format!("{source}. {on}: one {step}; {further}: one {unit}."),
            room,
            theme.muted,
        ));
        if let Some(objection) = &entry.objection {
            lines.extend(styled(&format!("Does not apply: {objection}."), room, theme.alarm));
        }
        for (index, (spec, value)) in method.options.iter().zip(&entry.values).enumerate() {
            let chosen = index == self.option;
            let value = match (&spec.kind, value.as_str()) {
                (OptionKind::Flag, "true") => "on",
                (OptionKind::Flag, _) => "off",
                (_, value) => value,
            };
            lines.push(Line::from(vec![
                Span::styled(
                    format!("{} --{} ", if chosen { "▸" } else { " " }, spec.name),
                    theme.key,
                ),
                Span::styled(
                    format!("‹ {value} ›"),
                    if chosen { theme.selected } else { theme.text },
                ),
            ]));
            if chosen {
                let help = styled(spec.help, room.saturating_sub(4), theme.muted).into_iter();
                lines.extend(
                    help.map(|line| Line::from([vec!["    ".into()], line.spans].concat())),
                );
            }
        }
        lines
    }
}

/// The value before or after `value`. Numbers halve and double.
fn turned(spec: &OptionSpec, value: &str, by: isize) -> String {
    match spec.kind {
        OptionKind::Flag => (value != "true").to_string(),
        OptionKind::Choice(words) => {
            let index = words.iter().position(|&word| word == value).unwrap_or(0);
            words[(index + words.len()).saturating_add_signed(by) % words.len()].into()
        }
        OptionKind::Share => {
            let tenths = value.parse().map_or(5, |share: f64| (10.0 * share).round() as isize + by);
            if (0..=10).contains(&tenths) {
                (tenths as f64 / 10.0).to_string()
            } else {
                spec.default_value()
            }
        }
        OptionKind::Count(_) => {
            let number: u64 = value.parse().unwrap_or(0);
            if by > 0 { number.saturating_mul(2).max(1) } else { number / 2 }.to_string()
        }
    }
}
