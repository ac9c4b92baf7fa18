//! Keys and what they do. Handling, the hints and the help are all made from the live bindings.

mod defaults;
mod overrides;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::text::Span;

use super::text::width;
use super::theme::Theme;
use super::views::{Picture, View};
use crate::session::Command;
pub use defaults::BINDINGS;
use overrides::live;
pub use overrides::{action_names, rebind};

#[derive(Clone, Debug)]
pub enum Action {
    Send(Command),
    Show(View),
    NextView(isize),
    NextNote(isize),
    Methods,
    Files,
    /// Show how the file was read.
    Reading,
    Help,
    CommandLine,
    Save,
    Goto,
    Annotate,
    Find,
    Follow,
    Breakpoint,
    /// Move the selected job in the schedule.
    Shift(isize),
    Escape,
    Interrupt,
    Suspend,
    Redraw,
    Quit,
    // What the rest do is up to the view or dialog.
    Down(isize),
    Right(isize),
    Zoom(i32),
    Enter,
    Mark,
    MarkSet,
    ClearMarks,
    Reverse,
    ScaleX,
    ScaleY,
    MoveArc,
    Sort,
    /// Show the picture, or return from it.
    Toggle(Picture),
    NextOption,
    StartAndRun,
    Filter,
    Group,
    Measure,
}

/// Where a key works. One of a narrower scope hides a global one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Global,
    In(View),
    Picture(Picture),
    Methods,
    Files,
    Columns,
    Rows,
    Folder,
    Gap,
    Help,
}

pub struct Binding {
    pub scope: Scope,
    /// Each action with the names of its keys, the usual one first.
    keys: &'static [(&'static str, Action)],
    /// A word for the footer, or nothing if the key is only in the help.
    hint: &'static str,
    /// A line for the help, or nothing if the hint says it all.
    help: &'static str,
}

impl Binding {
    pub fn help(&self) -> &'static str {
        if self.help.is_empty() { self.hint } else { self.help }
    }

    #[cfg(test)]
    pub fn keys(&self) -> impl Iterator<Item = &'static str> {
        self.keys.iter().flat_map(|key| key.0.split(' '))
    }

    /// "j/k", or "j ↓ / k ↑" with `all` the keys.
    pub fn label(&self, all: bool) -> String {
        let keys = self.keys.iter().map(|(usual, action)| live(usual, action));
        let names = keys.map(|keys| keys[..keys.len().min(if all { 9 } else { 1 })].join(" "));
        let names: Vec<_> = names.filter(|name| !name.is_empty()).collect();
        match names.as_slice() {
            [first, _, .., last] if names.iter().eq(self.keys.iter().map(|key| key.0)) => {
                format!("{first}–{last}")
            }
            _ => names.join(if all { " / " } else { "/" }),
        }
    }
}

pub fn name(key: KeyEvent) -> Option<String> {
    let name = match key.code {
        _ if key.modifiers.contains(KeyModifiers::ALT) => return None,
        KeyCode::Char(c) if key.modifiers.contains(KeyModifiers::CONTROL) => {
            return Some(format!("Ctrl-{}", c.to_ascii_uppercase()));
        }
        KeyCode::Char(' ') => "Space",
        KeyCode::Char(c) => return Some(c.into()),
        KeyCode::Left => "←",
        KeyCode::Right => "→",
        KeyCode::Up => "↑",
        KeyCode::Down => "↓",
        KeyCode::PageUp => "PgUp",
        KeyCode::PageDown => "PgDn",
        KeyCode::F(number) => return Some(format!("F{number}")),
        KeyCode::BackTab => "Shift-Tab",
        other => return Some(format!("{other:?}")),
    };
    Some(name.into())
}

pub fn action(key: KeyEvent, scope: Scope) -> Option<Action> {
    let name = name(key)?;
    let mut keys = of(scope).chain(of(Scope::Global)).flat_map(|binding| binding.keys);
    keys.find(|(usual, action)| live(usual, action).contains(&name)).map(|key| key.1.clone())
}

/// The first key of the action with this name in `keys.ron`.
pub fn key(name: &str) -> String {
    let mut all = BINDINGS.iter().flat_map(|binding| binding.keys);
    let keys = all.find(|entry| entry.1.name() == name).map(|(usual, action)| live(usual, action));
    keys.into_iter().flatten().next().unwrap_or_else(|| "(no key)".into())
}

/// Advice with each `{action}` replaced by its key.
pub fn advice(template: &'static str) -> String {
    let parts = template.split(['{', '}']).enumerate();
    parts.map(|(index, part)| if index % 2 == 1 { key(part) } else { part.into() }).collect()
}

/// A note with each `{key:ACTION}` replaced by that action's key. All other text stays as it is.
pub fn in_note(text: &str) -> String {
    let mut parts = text.split("{key:");
    let mut shown = String::from(parts.next().unwrap_or_default());
    for part in parts {
        match part.split_once('}').filter(|(name, _)| action_names().any(|known| known == *name)) {
            Some((name, rest)) => shown.extend([&key(name), rest]),
            None => shown.extend(["{key:", part]),
        }
    }
    shown
}

/// A caption from the keys of some actions, each with its word.
pub fn caption(entries: &[(&'static str, &str)], theme: &Theme) -> Vec<Span<'static>> {
    hint_spans(entries.iter().map(|&(keys, word)| (advice(keys), word)), u16::MAX, theme)
}

pub fn of(scope: Scope) -> impl Iterator<Item = &'static Binding> {
    BINDINGS.iter().filter(move |binding| binding.scope == scope)
}

/// The keys of a scope that deserve a hint, each with its word.
pub fn hints(scope: Scope) -> impl Iterator<Item = (String, &'static str)> {
    let all = of(scope).map(|binding| (binding.label(false), binding.hint));
    all.filter(|(keys, word)| !keys.is_empty() && !word.is_empty())
}

/// As many of the first `hints` as fit into `room` columns.
pub fn hint_spans<'a>(
    hints: impl Iterator<Item = (String, &'a str)>,
    room: u16,
    theme: &Theme,
) -> Vec<Span<'static>> {
    let (mut spans, mut used) = (Vec::new(), 0);
    for (key, word) in hints {
        let key = if spans.is_empty() { key } else { format!("  {key}") };
        used += width(&key) + 1 + width(word);
        if used > room {
            break;
        }
        spans.extend([Span::styled(key, theme.key), Span::styled(format!(" {word}"), theme.muted)]);
    }
    spans
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_has_two_meanings_in_one_scope() {
        let mut seen = Vec::new();
        for binding in BINDINGS {
            for name in binding.keys() {
                assert!(!seen.contains(&(binding.scope, name)), "{name} in {:?}", binding.scope);
                seen.push((binding.scope, name));
            }
        }
    }
}
