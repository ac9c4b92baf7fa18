//! The line at the bottom of the screen, with completion and history.

use crossterm::event::{Event, KeyCode, KeyEvent};
use ratatui::layout::{Position, Rect};
use ratatui::text::Span;
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};
use unicode_width::UnicodeWidthChar;

use super::complete::{self, Completions};
use crate::model::{Instance, printable};
use crate::session::COMMANDS;
use crate::tui::paint::{Cut, Painter};
use crate::tui::text::{cells, width};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Command,
    Find,
    Save,
    Goto,
    Note,
    Filter,
    Group,
}

pub struct Prompt {
    pub purpose: Purpose,
    input: Input,
    /// What Tab goes round, and which of them is on the line.
    completions: Option<(Completions, Option<usize>)>,
    /// The line of the history that is shown, and what had been typed before.
    recalled: Option<(usize, String)>,
}

impl Prompt {
    pub fn new(purpose: Purpose, text: &str) -> Prompt {
        let mut prompt =
            Prompt { purpose, input: Input::default(), completions: None, recalled: None };
        prompt.paste(text);
        prompt
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    pub fn paste(&mut self, text: &str) {
        let text = printable(&text.replace(['\n', '\r', '\t'], " "));
        let (old, cursor) = (self.text().chars(), self.input.cursor());
        let new: String =
            old.clone().take(cursor).chain(text.chars()).chain(old.skip(cursor)).collect();
        self.input = Input::new(new).with_cursor(cursor + text.chars().count());
        self.completions = None;
    }

    pub fn edit(&mut self, key: KeyEvent, history: &[String], instance: Option<&Instance>) {
        match key.code {
            KeyCode::Tab => return self.complete(true, instance),
            KeyCode::BackTab => return self.complete(false, instance),
            KeyCode::Up | KeyCode::Down if self.purpose == Purpose::Command => {
                self.recall(key.code == KeyCode::Up, history);
            }
            _ => match to_input_request(&Event::Key(key)) {
                Some(InputRequest::InsertChar(c)) => self.paste(&c.to_string()),
                Some(request) => drop(self.input.handle(request)),
                None => {}
            },
        }
        self.completions = None;
        if !matches!(key.code, KeyCode::Up | KeyCode::Down) {
            self.recalled = None;
        }
    }

    /// Goes through the lines of `history` that begin with what was typed.
    fn recall(&mut self, older: bool, history: &[String]) {
        let (at, typed) = self.recalled.clone().unwrap_or((history.len(), self.text().into()));
        let fits = |index: &usize| history[*index].starts_with(&typed);
        match if older { (0..at).rfind(fits) } else { (at + 1..history.len()).find(fits) } {
            Some(index) => {
                self.input = Input::new(printable(&history[index]));
                self.recalled = Some((index, typed));
            }
            None if older => {}
            None => (self.input, self.recalled) = (Input::new(typed), None),
        }
    }

    /// The first Tab fills in what all candidates share; further ones go round them.
    fn complete(&mut self, forwards: bool, instance: Option<&Instance>) {
        if let Some((completions, chosen)) = &mut self.completions {
            let count = completions.words.len();
            let next = match forwards {
                true => chosen.map_or(0, |index| index + 1),
                false => chosen.unwrap_or(0) + count - 1,
            };
            *chosen = Some(next % count);
            self.input =
                Input::new(format!("{}{}", completions.head, completions.words[next % count]));
            return;
        }
        let completions = match self.purpose {
            Purpose::Command => complete::command(self.text(), instance),
            Purpose::Save => {
                Completions { head: String::new(), words: complete::paths(self.text()) }
            }
            Purpose::Find | Purpose::Goto | Purpose::Note | Purpose::Filter | Purpose::Group => {
                return;
            }
        };
        match completions.words.as_slice() {
            [] => {}
            [word] => {
                let ends_word = self.purpose == Purpose::Command && !word.ends_with('/');
                let blank = if ends_word { " " } else { "" };
                self.input = Input::new(format!("{}{word}{blank}", completions.head));
            }
            _ => {
                let shared = format!("{}{}", completions.head, completions.shared_prefix());
                if shared.len() > self.text().len() {
                    self.input = Input::new(shared);
                }
                self.completions = Some((completions, None));
            }
        }
    }

    /// Draws into `line`, with advice in the last row of `above`, and returns the cursor.
    pub fn draw(&self, painter: &mut Painter, mut above: Rect, mut line: Rect) -> Position {
        let theme = painter.theme;
        let strip = above.cut_bottom(1);
        painter.clear(strip);
        painter.shade(strip, theme.bar);
        let advice = self.advice(painter, strip.width);
        painter.spans(strip, 1, 0, &advice);
        let label = match self.purpose {
            Purpose::Command => " :",
            Purpose::Find => " /",
            Purpose::Save => " save as ",
            Purpose::Goto => " go to step ",
            Purpose::Note => " note ",
            Purpose::Filter => " where ",
            Purpose::Group => " group by ",
        };
        painter.put(line.cut_left(width(label)), 0, 0, label, theme.key);
        let scroll = self.input.visual_scroll(line.width.saturating_sub(2).into());
        let mut skipped = 0;
        let scrolled_off = |c: &char| {
            let off = skipped < scroll;
            skipped += c.width().unwrap_or(0);
            off
        };
        let visible: String = self.text().chars().skip_while(scrolled_off).collect();
        painter.put(line, 0, 0, &visible, theme.strong);
        Position::new(line.x + cells(self.input.visual_cursor().saturating_sub(scroll)), line.y)
    }

    fn advice(&self, painter: &Painter, room: u16) -> Vec<Span<'static>> {
        let theme = painter.theme;
        if let Some((Completions { words, .. }, chosen)) = &self.completions {
            let name = |word: &String| {
                let folder = word.trim_end_matches('/').rfind('/').map_or(0, |slash| slash + 1);
                word[folder..].to_string()
            };
            let widest = words.iter().map(|word| width(&name(word)) + 2).max().unwrap_or(1);
            let first =
                chosen.unwrap_or(0).saturating_sub((room / widest).saturating_sub(1).into());
            let spans = |(index, word)| {
                let style = if Some(index) == *chosen { theme.selected } else { theme.bar };
                [Span::styled(name(word), style), Span::raw("  ")]
            };
            return words.iter().enumerate().skip(first).flat_map(spans).collect();
        }
        let text = match self.purpose {
            Purpose::Command => usage(self.text()),
            Purpose::Find => "Enter finds it; with no text, the next match.".into(),
            Purpose::Save => {
                "Saves the session; Enter alone names it. For a table of the plan, use :export."
                    .into()
            }
            Purpose::Filter => {
                "Such as gap>1% status=limit, or part of a name; no text shows all runs.".into()
            }
            Purpose::Group => {
                "Keys of a row or parameters in the files' names, such as jobs density.".into()
            }
            Purpose::Goto => "Enter goes there; Esc cancels.".into(),
            Purpose::Note => "Enter keeps the note on this step; no text removes it.".into(),
        };
        vec![Span::styled(text, theme.muted)]
    }
}

/// How the command on `line` is written, or the commands that it could become.
fn usage(line: &str) -> String {
    let (name, ended) = line.trim_start().split_once(' ').map_or((line, false), |(n, _)| (n, true));
    let fits = |other: &str| if ended { other == name } else { other.starts_with(name) };
    match COMMANDS.iter().filter(|command| fits(command.name)).collect::<Vec<_>>().as_slice() {
        [] if fits("help") => "help: list the keys and commands".into(),
        [] => "Tab completes; ↑ recalls; Esc cancels.".into(),
        [one] => format!("{}: {}", [one.name, one.arguments].join(" ").trim_end(), one.help),
        many => many.iter().map(|command| command.name).collect::<Vec<_>>().join("  "),
    }
}
