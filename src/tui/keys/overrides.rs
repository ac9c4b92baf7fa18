//! The user's `keys.ron`: other keys for some actions, which have names for that.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::{Action, BINDINGS};
use crate::session::Command;

type Overrides = BTreeMap<String, Vec<String>>;

thread_local! {
    /// Every view asks for keys, and all on the screen's thread.
    static OVERRIDES: RefCell<Overrides> = RefCell::default();
}

/// The names of keys other than characters, each with how it is shown.
const NAMED_KEYS: [(&str, &str); 16] = [
    ("Left", "←"),
    ("Right", "→"),
    ("Up", "↑"),
    ("Down", "↓"),
    ("PgUp", "PgUp"),
    ("PgDn", "PgDn"),
    ("Home", "Home"),
    ("End", "End"),
    ("Enter", "Enter"),
    ("Esc", "Esc"),
    ("Tab", "Tab"),
    ("Shift-Tab", "Shift-Tab"),
    ("Space", "Space"),
    ("Backspace", "Backspace"),
    ("Delete", "Delete"),
    ("Insert", "Insert"),
];

impl Action {
    /// Empty for the keys that the terminal's conventions fix.
    #[rustfmt::skip]
    pub fn name(&self) -> &'static str {
        use Action::*;
        match self {
            Send(command) => match command {
                Command::Step(_) => "step", Command::Back(_) => "back", Command::Play => "play",
                Command::Run => "end", Command::Reverse => "reverse", Command::Goto(_) => "rewind",
                Command::NextUnit => "next-unit", Command::PreviousUnit => "previous-unit",
                Command::Faster => "faster", Command::Slower => "slower", Command::Solve => "solve",
                Command::Gap => "gap", Command::Undo => "undo", Command::Redo => "redo",
                Command::Audit => "audit", Command::Output => "output",
                _ => "",
            },
            Show(view) => view.name(),
            NextView(1..) => "next-view", NextView(_) => "previous-view",
            NextNote(1..) => "next-note", NextNote(_) => "previous-note",
            Down(1) => "down", Down(-1) => "up", Down(isize::MAX) => "last", Down(isize::MIN) => "first",
            Down(1..) => "page-down", Down(_) => "page-up",
            Right(1..) => "right", Right(_) => "left",
            Zoom(1..) => "zoom-in", Zoom(_) => "zoom-out",
            Shift(1..) => "later", Shift(_) => "earlier",
            Methods => "method", Files => "open", Reading => "reading", Help => "help", CommandLine => "command",
            Save => "save", Goto => "goto", Annotate => "note", Find => "find", Follow => "follow",
            Breakpoint => "break", Escape => "escape", Quit => "quit", Enter => "enter",
            Mark => "mark", MarkSet => "mark-set", ClearMarks => "clear-marks", Reverse => "reverse-order",
            ScaleX => "x-axis", ScaleY => "y-axis", MoveArc => "move-arc", Sort => "sort",
            Toggle(picture) => picture.name(),
            NextOption => "next-option", StartAndRun => "start-and-run",
            Filter => "filter", Group => "group", Measure => "measure",
            Interrupt | Suspend | Redraw => "",
        }
    }
}

/// The keys of an action: the user's, or else those of `usual` that the user has not given away.
pub(super) fn live(usual: &str, action: &Action) -> Vec<String> {
    OVERRIDES.with_borrow(|overrides| {
        let is_free = |key: &&str| !overrides.values().flatten().any(|taken| taken == key);
        let own = overrides.get(action.name()).cloned();
        own.unwrap_or_else(|| usual.split(' ').filter(is_free).map(String::from).collect())
    })
}

pub fn action_names() -> impl Iterator<Item = &'static str> {
    let actions = BINDINGS.iter().flat_map(|binding| binding.keys);
    actions.map(|entry| entry.1.name()).filter(|name| !name.is_empty())
}

/// Lays the text of a `keys.ron` over the defaults. After an error the keys are as they were.
pub fn rebind(text: &str) -> Result<(), String> {
    let mut overrides: Overrides = ron::from_str(text).map_err(|error| error.to_string())?;
    let actions = || BINDINGS.iter().flat_map(|binding| binding.keys);
    let mut owners = BTreeMap::new();
    for (name, keys) in &mut overrides {
        let nearest =
            action_names().min_by_key(|known| strsim::levenshtein(known, name)).unwrap_or_default();
        if nearest != name {
            return Err(format!("`{name}` is not an action; the nearest is `{nearest}`"));
        }
        for key in keys {
            *key = spelled(key)?;
            if actions().any(|(usual, action)| action.name().is_empty() && usual == key) {
                return Err(format!("{key} cannot be given another meaning"));
            } else if let Some(other) =
                owners.insert(key.clone(), name).filter(|&other| other != name)
            {
                return Err(format!("{key} is given to both `{other}` and `{name}`"));
            }
        }
    }
    OVERRIDES.set(overrides);
    Ok(())
}

/// A key as the bindings name it.
fn spelled(key: &str) -> Result<String, String> {
    let is_one = |text: &str| {
        text.chars().count() == 1 && !text.contains(|c: char| c.is_control() || c == ' ')
    };
    let lower = key.to_lowercase();
    // A terminal sends Ctrl-I and Ctrl-M as Tab and Enter.
    let control = lower
        .strip_prefix("ctrl-")
        .filter(|rest| is_one(rest) && "abcdefghjklnopqrstuvwxyz".contains(rest));
    let function =
        lower.strip_prefix('f').and_then(|n| n.parse::<u8>().ok()).filter(|n| (1..=12).contains(n));
    match NAMED_KEYS.iter().find(|named| named.0.eq_ignore_ascii_case(key)) {
        Some(named) => Some(named.1.into()),
        None if is_one(key) => Some(key.into()),
        None => control
            .map(|c| format!("Ctrl-{}", c.to_uppercase()))
            .or(function.map(|n| format!("F{n}"))),
    }
    .ok_or_else(|| {
        let names = NAMED_KEYS.map(|named| named.0).join(", ");
        format!("`{key}` is not a key; give one character, Ctrl-X, F1 to F12, {names}")
    })
}
