//! Passes over a finished frame, for terminals without Unicode or without colour.

use ratatui::buffer::Buffer;
use ratatui::style::Color;

const STAND_INS: &[(&str, char)] = &[
    ("─┄−–—", '-'),
    ("━═≈≡", '='),
    ("│┆▏▕", '|'),
    ("┃║█▓▇▆▅■", '#'),
    ("▄▃▂▁", '_'),
    ("▒░▀", ':'),
    ("→⇢▸▶›≥⇒≻⟩", '>'),
    ("←◂◀‹⇐≤≺⟨", '<'),
    ("↑▲▴", '^'),
    ("↓▼▾", 'v'),
    ("●•◆·×", '*'),
    ("○", 'o'),
    ("…", '~'),
    ("′’‘", '\''),
    ("“”″", '"'),
    ("✓±", '+'),
    ("≠", '#'),
    ("∞", 'I'),
    ("²", '2'),
    ("½", 'h'),
    ("Σ∑", 'S'),
    ("λ", 'L'),
    ("ρ", 'r'),
    ("α", 'a'),
    ("δΔ", 'd'),
    ("ε∈", 'e'),
    ("μü", 'u'),
    ("π", 'p'),
    ("∪", 'U'),
    ("⌈⌊", '['),
    ("⌉⌋", ']'),
];

/// Whether the locale names another encoding than UTF-8. Where none is set, as in most containers,
/// nothing is known of the terminal, and nearly all have UTF-8.
pub fn is_needed_by_locale() -> bool {
    let values = ["LC_ALL", "LC_CTYPE", "LANG"].map(|name| std::env::var(name).unwrap_or_default());
    let locale = values.iter().find(|value| !value.is_empty());
    locale.is_some_and(|locale| !locale.to_lowercase().replace('-', "").contains("utf8"))
}

/// Replaces every symbol by ASCII. Other letters stay: they come from the user's names.
pub fn to_ascii(buffer: &mut Buffer) {
    for cell in &mut buffer.content {
        if let Some(plain) = cell.symbol().chars().next().and_then(stand_in) {
            cell.set_char(plain);
        }
    }
}

fn stand_in(symbol: char) -> Option<char> {
    if symbol.is_ascii() {
        return None;
    }
    let listed = STAND_INS.iter().find(|(symbols, _)| symbols.contains(symbol));
    listed.map(|entry| entry.1).or(match symbol {
        '\u{2500}'..='\u{257f}' => Some('+'),
        '\u{2800}'..='\u{28ff}' => Some(braille(symbol as u32 & 0xff)),
        _ if symbol.is_alphabetic() => None,
        _ => Some('?'),
    })
}

/// The character whose ink is about where the dots are.
fn braille(dots: u32) -> char {
    match (dots & 0x09 != 0, dots & 0x36 != 0, dots & 0xc0 != 0) {
        (true, _, true) => '|',
        (_, true, _) => '-',
        (true, ..) => '\'',
        _ => '.',
    }
}

/// Takes the colours out. Bold and reverse stay, and with the symbols they carry all meaning.
pub fn to_monochrome(buffer: &mut Buffer) {
    for cell in &mut buffer.content {
        cell.set_fg(Color::Reset).set_bg(Color::Reset);
    }
}
