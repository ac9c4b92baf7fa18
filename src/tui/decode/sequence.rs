//! What the escape sequences of xterm, rxvt, tmux and the Linux console mean.

use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

/// No terminal sends a longer one unasked.
const LONGEST: usize = 32;

pub enum Parsed {
    Incomplete,
    Input(Input),
    PasteStart,
    /// A sequence that terminals send and the workbench has no use for.
    Ignored,
    Unknown,
}

/// The key that sends a character or a control byte.
pub fn key_of(symbol: char) -> KeyEvent {
    let control = |letter: u8| KeyEvent::new(KeyCode::Char(letter.into()), KeyModifiers::CONTROL);
    match symbol {
        '\r' => KeyCode::Enter.into(),
        '\t' => KeyCode::Tab.into(),
        '\x7f' => KeyCode::Backspace.into(),
        '\0' => control(b' '),
        '\x01'..='\x1a' => control(symbol as u8 - 0x01 + b'a'),
        '\x1c'..='\x1f' => control(symbol as u8 - 0x1c + b'4'),
        _ if symbol.is_uppercase() => KeyEvent::new(KeyCode::Char(symbol), KeyModifiers::SHIFT),
        _ => KeyCode::Char(symbol).into(),
    }
}

/// `tail` is what follows ESC. Without its last byte it was incomplete.
pub fn parse(tail: &[u8]) -> Parsed {
    match *tail {
        [b'[' | b'O'] | [b'[', b'['] => Parsed::Incomplete,
        [b'[', b'[', letter @ b'A'..=b'E'] => key(KeyCode::F(letter - b'A' + 1), 1),
        [b'[', b'[', _] => Parsed::Unknown,
        // A terminal without the newer mouse reports sends three bytes, each 32 too high.
        [b'[', b'M', .., ..b' '] => Parsed::Unknown,
        [b'[', b'M', button, column, row] => {
            let [button, column, row] = [button, column, row].map(|byte| u32::from(byte - b' '));
            mouse(button, column, row)
        }
        [b'[', b'M', ..] => Parsed::Incomplete,
        [b'O', b'M'] => key(KeyCode::Enter, 1),
        [b'[' | b'O', .., b'0'..=b'?'] if tail.len() < LONGEST => Parsed::Incomplete,
        [b'[' | b'O', ref parameters @ .., last] => finished(parameters, last),
        _ => Parsed::Unknown,
    }
}

fn finished(parameters: &[u8], last: u8) -> Parsed {
    let text = String::from_utf8_lossy(parameters);
    let numbers = text.trim_start_matches('<').split(';').map(|number| number.parse().unwrap_or(1));
    let numbers: Vec<u32> = numbers.collect();
    let modifiers = numbers.get(1).copied().unwrap_or(1);
    let code = match (last, numbers.as_slice()) {
        (b'M', &[button, column, row]) if text.starts_with('<') => {
            return mouse(button, column, row);
        }
        (b'~', [200]) => return Parsed::PasteStart,
        (b'~', &[number, ..]) => {
            return numbered(number).map_or(Parsed::Ignored, |code| key(code, modifiers));
        }
        (b'A', _) => KeyCode::Up,
        (b'B', _) => KeyCode::Down,
        (b'C', _) => KeyCode::Right,
        (b'D', _) => KeyCode::Left,
        (b'H', _) => KeyCode::Home,
        (b'F', _) => KeyCode::End,
        (b'P'..=b'S', _) => KeyCode::F(last - b'P' + 1),
        (b'Z', _) => return key(KeyCode::BackTab, 2),
        // The middle of the keypad, and changes of focus.
        (b'E' | b'G' | b'I' | b'O', _) => return Parsed::Ignored,
        // A button let go, rxvt's keys with modifiers, and answers to other programs' questions.
        (b'm' | b'M' | b'^' | b'$' | b'@' | b'c' | b'u', _) if !parameters.is_empty() => {
            return Parsed::Ignored;
        }
        _ => return Parsed::Unknown,
    };
    key(code, modifiers)
}

fn numbered(number: u32) -> Option<KeyCode> {
    const FUNCTION_KEYS: [u32; 12] = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24];
    Some(match number {
        1 | 7 => KeyCode::Home,
        2 => KeyCode::Insert,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        _ => KeyCode::F(FUNCTION_KEYS.iter().position(|&own| own == number)? as u8 + 1),
    })
}

/// `modifiers` is 1 plus a bit for each that is held.
fn key(code: KeyCode, modifiers: u32) -> Parsed {
    let all = [(1, KeyModifiers::SHIFT), (2, KeyModifiers::ALT), (4, KeyModifiers::CONTROL)];
    let held = all.into_iter().filter(|(bit, _)| modifiers.saturating_sub(1) & bit != 0);
    Parsed::Input(Input::Key(KeyEvent::new(code, held.map(|(_, modifier)| modifier).collect())))
}

/// Columns and rows count from 1.
fn mouse(button: u32, column: u32, row: u32) -> Parsed {
    const MODIFIER_BITS: u32 = 0b11100;
    let kind = match button & !MODIFIER_BITS {
        0 => MouseEventKind::Down(MouseButton::Left),
        64 => MouseEventKind::ScrollUp,
        65 => MouseEventKind::ScrollDown,
        _ => return Parsed::Ignored,
    };
    let [column, row] =
        [column, row].map(|place| place.saturating_sub(1).try_into().unwrap_or(u16::MAX));
    Parsed::Input(Input::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }))
}
