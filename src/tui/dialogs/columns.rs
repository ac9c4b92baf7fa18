//! Which column is which: the answer to a table whose meaning cannot be known.

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::formats::{Field, InputError, Preview, ReadOptions};
use crate::model::{JobField, printable};
use crate::session::{Command, Snapshot};
use crate::tui::keys::Action;
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::table::moved;
use crate::tui::text::{cells, clip, width};

const WIDEST_CELL: u16 = 20;

pub struct ColumnPicker {
    file: String,
    options: ReadOptions,
    question: String,
    preview: Preview,
    fields: Vec<Option<Field>>,
    cursor: usize,
}

impl ColumnPicker {
    /// The dialog for a file that was refused with `error`, if naming its columns would help.
    pub fn after(error: &InputError, file: &str, options: &ReadOptions) -> Option<ColumnPicker> {
        // Only a plain file can be read a second time.
        let is_stream = file == "-" || std::fs::metadata(file).is_ok_and(|data| !data.is_file());
        let preview = error.preview().filter(|preview| !is_stream && !preview.known.is_empty())?;
        let unknown = preview.known.iter().position(Option::is_none).unwrap_or(0);
        let cursor = preview.doubtful().map_or(unknown, |(column, _)| column);
        let question = format!("{}: {}.", printable(file), error.cause());
        Some(ColumnPicker { cursor, question, ..ColumnPicker::new(file, options, preview) })
    }

    /// The dialog for the file that is open. The error says how it was read if it is no table.
    pub fn of(snapshot: &Snapshot) -> Result<ColumnPicker, String> {
        let notes = snapshot.reading_notes.join("\n");
        let input = snapshot.input.as_ref();
        let Some((input, preview)) = input.and_then(|input| Some((input, input.table.as_ref()?)))
        else {
            let what = "this instance does not come from a table in a file, so it has no columns to change";
            return Err(format!("{what}\n{notes}").trim().into());
        };
        Ok(ColumnPicker {
            question: notes,
            ..ColumnPicker::new(&input.name, &input.options, preview)
        })
    }

    fn new(file: &str, options: &ReadOptions, preview: &Preview) -> ColumnPicker {
        ColumnPicker {
            file: file.into(),
            options: options.clone(),
            question: String::new(),
            preview: preview.clone(),
            fields: preview.known.clone(),
            cursor: 0,
        }
    }

    /// The meanings that no other column has.
    fn choices(&self) -> Vec<Option<Field>> {
        let free = |field: &Option<Field>| {
            self.fields[self.cursor] == *field || !self.fields.contains(field)
        };
        [None].into_iter().chain(Field::all().map(Some).filter(free)).collect()
    }

    /// Returns the command that opens the file once the answer is given.
    pub fn act(&mut self, action: &Action) -> Result<Option<Command>, String> {
        match *action {
            Action::Right(by) => self.cursor = moved(self.cursor, by, self.fields.len()),
            Action::Down(by) => {
                let choices = self.choices();
                let place = choices.iter().position(|&field| field == self.fields[self.cursor]);
                let step = if by > 0 { 1 } else { choices.len() - 1 };
                self.fields[self.cursor] = choices[(place.unwrap_or(0) + step) % choices.len()];
            }
            Action::Enter if !self.fields.contains(&Some(Field::LENGTH)) => {
                return Err("one column must be the processing time".into());
            }
            Action::Enter => {
                let columns = Some(self.preview.flag(&self.fields));
                let options = ReadOptions { columns, ..self.options.clone() };
                return Ok(Some(Command::Open(self.file.clone(), options)));
            }
            _ => {}
        }
        Ok(None)
    }

    pub fn draw(&self, painter: &mut Painter, screen: Rect) {
        let theme = painter.theme;
        let height = cells(self.preview.rows.len()) + 13;
        let mut area = painter.dialog(screen, 100, height, "Which column is which?");
        let question = styled(&self.question, area.width, theme.text);
        painter.lines(area.cut_top(cells(question.len()).min(2)), &question);
        area.cut_top(1);
        let advice = match self.fields.contains(&Some(Field::LENGTH)) {
            true => {
                let flag = shell_word(&self.preview.flag(&self.fields));
                styled(&format!("Next time: --columns {flag}"), area.width, theme.muted)
            }
            false => styled("One column must be the processing time.", area.width, theme.note),
        };
        painter.lines(area.cut_bottom(cells(advice.len()).clamp(2, 4)), &advice);
        let chosen = self.fields[self.cursor];
        let meaning = chosen.map_or("it is left out", Field::meaning);
        let meaning = format!("Column {}: {meaning}.", self.cursor + 1);
        painter.put(area.cut_bottom(1), 0, 0, &meaning, theme.strong);
        let choices = self.choices().into_iter().flat_map(|field| {
            let style = if field == chosen { theme.selected } else { theme.muted };
            [Span::styled(word(field), style), Span::raw("  ")]
        });
        painter.spans(area.cut_bottom(1), 0, 0, &choices.collect::<Vec<_>>());
        area.cut_bottom(1);
        self.draw_table(painter, area);
    }

    /// Each column under its meaning. It scrolls sideways to keep the cursor in view.
    fn draw_table(&self, painter: &mut Painter, mut area: Rect) {
        let (theme, Preview { headings, rows, .. }) = (painter.theme, &self.preview);
        let has_header = headings.iter().any(|heading| !heading.is_empty());
        let lines: Vec<_> = has_header.then_some(headings).into_iter().chain(rows).collect();
        let text = |line: &Vec<String>, column: usize| {
            clip(&printable(line.get(column).map_or("", |cell| cell)), WIDEST_CELL)
        };
        let name = |column: usize| word(self.fields[column]);
        let room = |column| {
            let widest = lines.iter().map(|line| width(&text(line, column))).max().unwrap_or(0);
            widest.max(width(name(column)).max(4) + 2) + 2
        };
        let mut used = 0;
        let fits = |&column: &usize| {
            used += room(column);
            used <= area.width
        };
        let first = (0..=self.cursor).rev().take_while(fits).last().unwrap_or(self.cursor);
        for column in first..self.fields.len() {
            let strip = area.cut_left(room(column));
            let style = if self.fields[column].is_some() { theme.text } else { theme.muted };
            match column == self.cursor {
                true => painter.put(strip, 0, 0, &format!("[{}]", name(column)), theme.selected),
                false if self.fields[column].is_some() => {
                    painter.put(strip, 0, 0, name(column), theme.key)
                }
                false => painter.put(strip, 0, 0, name(column), theme.muted),
            };
            painter.put(
                strip,
                0,
                1,
                &"─".repeat(strip.width.saturating_sub(2).into()),
                theme.border,
            );
            for (y, line) in (2..).zip(&lines) {
                let style = if has_header && y == 2 { style.bold() } else { style };
                painter.put(strip, 0, y, &text(line, column), style);
            }
        }
    }
}

/// A meaning in one word, for those who do not know the field's letters.
fn word(field: Option<Field>) -> &'static str {
    match field {
        None => "skip",
        Some(Field::LENGTH) => "time",
        Some(Field::WEIGHT) => "weight",
        Some(Field::RELEASE) => "release",
        Some(Field::DUE) => "due",
        Some(Field::Number(JobField::Earliness)) => "earliness",
        Some(Field::DEADLINE) => "deadline",
        Some(Field::DELIVERY) => "delivery",
        Some(other) => other.name(),
    }
}

/// `text` as it must be typed into a shell to stay one word.
fn shell_word(text: &str) -> String {
    match text.chars().all(|c| c.is_alphanumeric() || "_=,.-".contains(c)) {
        true => text.into(),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}
