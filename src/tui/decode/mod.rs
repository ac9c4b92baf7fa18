//! From the bytes that a terminal sends to keys, clicks and pasted text, however they are cut up.
//!
//! An arrow key is `ESC [ A`, and over a network its bytes may come far apart. Only time tells its
//! first byte from the Esc key, so that key is reported after a short wait. If the rest of a
//! sequence comes later still, it is not taken for letters, which would be commands: the Esc is
//! retracted, and the wait grows. This reads no clock; bytes come with their time of arrival.

mod sequence;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyModifiers};

use sequence::Parsed;

/// How long a lone ESC waits for the rest of a sequence, at first and at most.
const ESCAPE_WAIT: Duration = Duration::from_millis(200);
const REMOTE_ESCAPE_WAIT: Duration = Duration::from_millis(500);
const LONGEST_WAIT: Duration = Duration::from_secs(1);
/// Nobody types two keys this fast.
const TOGETHER: Duration = Duration::from_millis(50);
/// For this long after ESC, `[` and `O` may belong to it.
const LATE_TAIL: Duration = Duration::from_secs(3);
/// A paste that is silent for this long has lost its end.
const PASTE_SILENCE: Duration = Duration::from_millis(700);
/// So many bytes at once were not typed.
const BURST: usize = 64;

const ESC: u8 = 0x1b;
const CTRL_C: u8 = 0x03;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

#[derive(Clone, Debug, PartialEq)]
pub enum Decoded {
    Input(Input),
    /// The Esc key that came last was the start of a sequence.
    RetractEscape,
}

#[derive(Default)]
enum State {
    #[default]
    Ground,
    /// The first bytes of a character.
    Character(Vec<u8>),
    Sequence(Sequence),
    Paste(Vec<u8>),
}

/// What has come since an ESC.
#[derive(Default)]
struct Sequence {
    tail: Vec<u8>,
    /// Where in the tail the first pause was. What follows it may have been typed.
    pause: Option<usize>,
    /// Whether the ESC has been passed on as a key.
    is_reported: bool,
}

pub struct Decoder {
    state: State,
    decoded: Vec<Decoded>,
    last_arrival: Instant,
    escape_wait: Duration,
    /// Whether a paste was given up on, so that more of it may still come.
    is_paste_open: bool,
}

impl Decoder {
    pub fn new(is_remote: bool, now: Instant) -> Decoder {
        Decoder {
            state: State::Ground,
            decoded: Vec::new(),
            last_arrival: now,
            escape_wait: if is_remote { REMOTE_ESCAPE_WAIT } else { ESCAPE_WAIT },
            is_paste_open: false,
        }
    }

    /// Takes the bytes of one read.
    pub fn feed(&mut self, bytes: &[u8], arrival: Instant) -> Vec<Decoded> {
        self.stop_waiting(arrival);
        let mut gap = arrival.saturating_duration_since(self.last_arrival);
        self.last_arrival = arrival;
        let paste_end = memchr::memmem::rfind(bytes, PASTE_END);
        let is_burst = bytes.len() >= BURST;
        let is_pasted = (is_burst || paste_end.is_some()) && !bytes.starts_with(PASTE_START);
        if std::mem::take(&mut self.is_paste_open) && is_pasted {
            self.state = State::Paste(match &self.state {
                State::Sequence(sequence) => [&[ESC], &sequence.tail[..]].concat(),
                _ => Vec::new(),
            });
        }
        for (place, &byte) in bytes.iter().enumerate() {
            // Ctrl-C gets out of a paste, unless it is plainly a part of the text.
            let is_text = paste_end > Some(place) || (is_burst && place + 1 < bytes.len());
            if byte == CTRL_C && !is_text && matches!(self.state, State::Paste(_)) {
                self.give_up();
                self.state = State::Ground;
            }
            self.push(byte, std::mem::take(&mut gap));
        }
        std::mem::take(&mut self.decoded)
    }

    /// When [`Decoder::expire`] has something to do, if no more bytes come.
    pub fn deadline(&self) -> Option<Instant> {
        let wait = match &self.state {
            State::Ground | State::Character(_) => return None,
            State::Paste(_) => PASTE_SILENCE.max(self.escape_wait),
            State::Sequence(sequence) if !sequence.tail.is_empty() => {
                sequence.pause.map(|_| LONGEST_WAIT)?
            }
            State::Sequence(sequence) if sequence.is_reported => LATE_TAIL,
            State::Sequence(_) => self.escape_wait,
        };
        Some(self.last_arrival + wait)
    }

    /// Decides on the bytes that have waited long enough.
    pub fn expire(&mut self, now: Instant) -> Vec<Decoded> {
        self.stop_waiting(now);
        std::mem::take(&mut self.decoded)
    }

    fn stop_waiting(&mut self, now: Instant) {
        while self.deadline().is_some_and(|deadline| deadline <= now) {
            self.give_up();
        }
    }

    fn give_up(&mut self) {
        match std::mem::take(&mut self.state) {
            State::Ground | State::Character(_) => {}
            State::Sequence(sequence) if sequence.tail.is_empty() && !sequence.is_reported => {
                self.emit_key(KeyCode::Esc.into());
                self.state = State::Sequence(Sequence { is_reported: true, ..sequence });
            }
            State::Sequence(sequence) => self.take_as_typed(sequence),
            State::Paste(mut text) => {
                let begun = (1..PASTE_END.len()).find(|&count| text.ends_with(&PASTE_END[..count]));
                if let Some(count) = begun {
                    text.truncate(text.len() - count);
                    let tail = PASTE_END[1..count].to_vec();
                    self.state = State::Sequence(Sequence { tail, pause: None, is_reported: true });
                }
                self.is_paste_open = true;
                self.emit_paste(&text);
            }
        }
    }

    /// `gap` is the time since the byte before.
    fn push(&mut self, byte: u8, gap: Duration) {
        match std::mem::take(&mut self.state) {
            State::Ground if byte == ESC => self.state = State::Sequence(Sequence::default()),
            State::Ground if byte.is_ascii() => self.emit_key(sequence::key_of(byte.into())),
            State::Ground => self.continue_character(vec![byte]),
            State::Character(mut bytes) if byte & 0xc0 == 0x80 => {
                bytes.push(byte);
                self.continue_character(bytes);
            }
            State::Character(_) => self.push(byte, gap),
            State::Sequence(sequence) => self.continue_sequence(sequence, byte, gap),
            State::Paste(mut text) => {
                text.push(byte);
                match text.strip_suffix(PASTE_END) {
                    Some(whole) => self.emit_paste(whole),
                    None => self.state = State::Paste(text),
                }
            }
        }
    }

    /// Bytes that are not UTF-8 are dropped.
    fn continue_character(&mut self, bytes: Vec<u8>) {
        match str::from_utf8(&bytes) {
            Ok(text) => text.chars().for_each(|symbol| self.emit_key(sequence::key_of(symbol))),
            Err(error) if error.error_len().is_none() => self.state = State::Character(bytes),
            Err(_) => {}
        }
    }

    fn continue_sequence(&mut self, mut sequence: Sequence, byte: u8, gap: Duration) {
        let is_first = sequence.tail.is_empty();
        if gap >= TOGETHER {
            sequence.pause.get_or_insert(sequence.tail.len());
        }
        sequence.tail.push(byte);
        let is_printable = (b' '..=0x7f).contains(&byte);
        match sequence::parse(&sequence.tail) {
            Parsed::Incomplete => self.state = State::Sequence(sequence),
            Parsed::Unknown if is_first && is_printable && sequence.pause.is_none() => {
                let key = sequence::key_of(byte.into());
                self.emit_key(KeyEvent::new(key.code, key.modifiers | KeyModifiers::ALT));
            }
            Parsed::Unknown => {
                // Control keys and letters of other scripts are part of no sequence.
                if !is_printable {
                    sequence.pause.get_or_insert(sequence.tail.len() - 1);
                }
                self.take_as_typed(sequence);
            }
            known => {
                if sequence.is_reported {
                    self.decoded.push(Decoded::RetractEscape);
                    self.escape_wait = LONGEST_WAIT.min(2 * self.escape_wait);
                }
                match known {
                    Parsed::Input(input) => self.decoded.push(Decoded::Input(input)),
                    Parsed::PasteStart => self.state = State::Paste(Vec::new()),
                    _ => {}
                }
            }
        }
    }

    /// It is no sequence that is known. What came after a pause was typed, and the rest is dropped.
    fn take_as_typed(&mut self, sequence: Sequence) {
        let Some(pause) = sequence.pause else { return };
        if pause == 0 && !sequence.is_reported {
            self.emit_key(KeyCode::Esc.into());
        }
        sequence.tail[pause..].iter().for_each(|&byte| self.push(byte, Duration::ZERO));
    }

    fn emit_key(&mut self, key: KeyEvent) {
        self.decoded.push(Decoded::Input(Input::Key(key)));
    }

    fn emit_paste(&mut self, text: &[u8]) {
        self.decoded.push(Decoded::Input(Input::Paste(String::from_utf8_lossy(text).into())));
    }
}
