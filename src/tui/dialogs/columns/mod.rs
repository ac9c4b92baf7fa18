//! How a table is read: shown for the file that is open, or asked for one that can be read in
//! several ways. One page has its columns (`grid`), and one its rows and its times (`lines`).

mod grid;
mod lines;

use ratatui::layout::Rect;

use crate::formats::{Field, InputError, Preview, ReadOptions};
use crate::model::printable;
use crate::session::{Command, Snapshot};
use crate::tui::keys::{Action, Scope};
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::table::moved;
use crate::tui::text::cells;

pub struct ColumnPicker {
    file: String,
    /// The flags with which the file has been read, and those with which it will be.
    before: Box<ReadOptions>,
    options: Box<ReadOptions>,
    /// The question, or else the notes on the reading.
    words: String,
    /// Whether the columns have no meaning until the user gives one.
    asks_for_columns: bool,
    preview: Box<Preview>,
    fields: Vec<Option<Field>>,
    shows_rows: bool,
    /// The cursor on each page.
    column: usize,
    item: usize,
}

impl ColumnPicker {
    /// The dialog for a file that was refused with `error`, if saying how to read it would help.
    pub fn after(error: &InputError, file: &str, options: &ReadOptions) -> Option<ColumnPicker> {
        // Only a plain file can be read a second time.
        let is_stream = file == "-" || std::fs::metadata(file).is_ok_and(|data| !data.is_file());
        let preview = error.preview().filter(|preview| !is_stream && !preview.known.is_empty())?;
        let unknown = preview.known.iter().position(Option::is_none).unwrap_or(0);
        let mut picker = ColumnPicker {
            column: preview.doubtful().map_or(unknown, |(column, _)| column),
            words: format!("{}: {}.", printable(file), error.cause()),
            asks_for_columns: error.question().is_none(),
            shows_rows: error.question().is_some(),
            ..ColumnPicker::new(file, options, preview)
        };
        error.question().into_iter().for_each(|question| picker.propose(question));
        Some(picker)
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
        let words = format!("{}: {}\n{notes}", printable(&input.name), preview.shape());
        Ok(ColumnPicker {
            words: words.trim().into(),
            ..ColumnPicker::new(&input.name, &input.options, preview)
        })
    }

    fn new(file: &str, options: &ReadOptions, preview: &Preview) -> ColumnPicker {
        ColumnPicker {
            file: file.into(),
            before: Box::new(options.clone()),
            options: Box::new(options.clone()),
            words: String::new(),
            asks_for_columns: false,
            preview: Box::new(preview.clone()),
            fields: preview.known.clone(),
            shows_rows: false,
            column: 0,
            item: 0,
        }
    }

    pub fn scope(&self) -> Scope {
        if self.shows_rows { Scope::Rows } else { Scope::Columns }
    }

    /// The flags for what has been chosen; `None` while no column is the processing time.
    fn answer(&self) -> Option<ReadOptions> {
        let mut options = ReadOptions::clone(&self.options);
        let has_moved = options.pick.unwrap_or(1) != self.before.pick.unwrap_or(1)
            || options.layout.is_some_and(|layout| Some(layout) != self.preview.layout);
        let has_other_header = options.header != self.before.header;
        if self.fields != self.preview.known
            || self.asks_for_columns && !has_moved && !has_other_header
        {
            self.fields.iter().find(|&&field| field == Some(Field::LENGTH))?;
            let flag = match has_other_header {
                true => Preview::flag_in_order(&self.fields),
                false => self.preview.flag(&self.fields),
            };
            options.columns =
                Some(self.preview.with_dismissals(flag, self.before.columns.as_deref()));
        }
        Some(options)
    }

    /// Returns the command that opens the file once the answer is given.
    pub fn act(&mut self, action: &Action) -> Result<Option<Command>, String> {
        match *action {
            Action::NextOption => self.shows_rows = !self.shows_rows,
            Action::Down(by) if self.shows_rows => {
                self.item = moved(self.item, by, self.items().len())
            }
            Action::Right(by) if self.shows_rows => self.change_item(by),
            Action::Right(by) => self.column = moved(self.column, by, self.fields.len()),
            Action::Down(by) => self.change_meaning(by),
            Action::Enter => {
                let options = self.answer().ok_or("one column must be the processing time")?;
                return Ok(Some(Command::Open(self.file.clone(), options)));
            }
            _ => {}
        }
        Ok(None)
    }

    pub fn draw(&self, painter: &mut Painter, screen: Rect) {
        let theme = painter.theme;
        let words = styled(&self.words, screen.width.min(100).saturating_sub(4), theme.text).len();
        let height = cells(self.items().len().max(self.preview.rows.len() + 6).min(24) + words) + 6;
        let title = if self.shows_rows { "Rows and times" } else { "Which column is which?" };
        let mut area = painter.dialog(screen, 100, height, title);
        let mut words = styled(&self.words, area.width, theme.text);
        let room = usize::from(area.height.saturating_sub(13).max(2));
        if words.len() > room {
            words.truncate(room - 1);
            words.extend(styled(
                "… `tightset convert` prints all the notes",
                area.width,
                theme.muted,
            ));
        }
        painter.lines(area.cut_top(cells(words.len())), &words);
        area.cut_top(1);
        let advice = match self.answer().map(|options| options.flags()) {
            Some(flags) if flags.is_empty() => Vec::new(),
            Some(flags) => {
                let flag =
                    |(name, value): &(&str, String)| format!(" --{name} {}", shell_word(value));
                styled(
                    &format!("Next time:{}", flags.iter().map(flag).collect::<String>()),
                    area.width,
                    theme.muted,
                )
            }
            None => styled("One column must be the processing time.", area.width, theme.note),
        };
        painter.lines(area.cut_bottom(cells(advice.len()).clamp(2, 4)), &advice);
        if self.shows_rows {
            area.cut_bottom(1);
            self.draw_rows(painter, area);
        } else {
            self.draw_columns(painter, area);
        }
    }
}

/// The value after or before `current`, going round.
fn cycled<T: Copy + PartialEq>(values: &[T], current: T, by: isize) -> T {
    let place = values.iter().position(|&value| value == current).unwrap_or(0);
    let step = if by > 0 { 1 } else { values.len() - 1 };
    values[(place + step) % values.len()]
}

/// `text` as it must be typed into a shell to stay one word.
fn shell_word(text: &str) -> String {
    match text.chars().all(|c| c.is_alphanumeric() || "_=,.-:".contains(c)) {
        true => text.into(),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}
