//! A number that a spreadsheet shows as a date or a time, as text that says so. It stores days.

use super::book::shown;
use crate::formats::dates::{clock_text, date_text};

const DAY: i64 = 86_400;

/// How a cell's format shows its number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Display {
    #[default]
    Number,
    Date,
    Timestamp,
    /// A time of day, or hours and minutes.
    Clock,
    /// So many of one unit, as `[m]` shows minutes: its seconds and its name.
    Elapsed(i64, &'static str),
}

impl Display {
    /// A format that a workbook does not spell out.
    pub fn built_in(id: u32) -> Display {
        match id {
            14..=17 | 27..=31 | 34..=36 | 50..=58 => Display::Date,
            22 => Display::Timestamp,
            18..=21 | 32 | 33 | 45..=47 => Display::Clock,
            _ => Display::Number,
        }
    }

    /// `h:mm` is a clock; `0.0 "h"` and `[Red]0` are numbers.
    pub fn of_code(code: &str) -> Display {
        let code = code.to_lowercase();
        let mut rest = code.chars();
        let mut letters = String::new();
        let mut is_elapsed = false;
        while let Some(c) = rest.next() {
            match c {
                '[' => {
                    let inside: String = rest.by_ref().take_while(|&c| c != ']').collect();
                    if inside.chars().all(|c| "hms".contains(c)) {
                        is_elapsed = true;
                        letters += &inside;
                    }
                }
                '"' => drop(rest.find(|&c| c == '"')),
                '\\' | '_' | '*' => drop(rest.next()),
                'd' | 'm' | 'y' | 'h' | 's' => letters.push(c),
                _ => {}
            }
        }
        let is_only = |letter: char| is_elapsed && letters.chars().all(|c| c == letter);
        match (letters.contains(['d', 'y']), letters.contains(['h', 's'])) {
            _ if letters.is_empty() => Display::Number,
            _ if is_only('h') => Display::Elapsed(3600, "h"),
            _ if is_only('m') => Display::Elapsed(60, "min"),
            _ if is_only('s') => Display::Elapsed(1, "s"),
            (true, true) => Display::Timestamp,
            (false, true) => Display::Clock,
            (_, false) => Display::Date,
        }
    }

    /// `epoch` is the stored number of the first of January 1970.
    pub fn text(self, stored: &str, epoch: i64) -> String {
        let days = stored.trim().parse::<f64>().ok().filter(|days| (0.0..3e6).contains(days));
        let Some(days) = days.filter(|_| self != Display::Number) else {
            return match self {
                Display::Number => shown(stored).into(),
                _ => format!("{} (as a date)", shown(stored)),
            };
        };
        let milliseconds = (days * 1000.0 * DAY as f64).round() as i64;
        let seconds = (milliseconds + 500) / 1000;
        let date = || date_text(seconds - epoch * DAY).unwrap_or_default();
        match self {
            Display::Date if seconds % DAY == 0 => date().trim_end_matches(" 00:00").into(),
            // No job lasts for decades: this is a timestamp that only shows its time.
            Display::Clock if days > 20_000.0 => date(),
            Display::Elapsed(unit, name) if milliseconds % (10 * unit) == 0 => {
                format!("{} {name}", milliseconds as f64 / (1000 * unit) as f64)
            }
            Display::Clock | Display::Elapsed(..) if milliseconds % 1000 == 0 => {
                clock_text(seconds)
            }
            Display::Clock | Display::Elapsed(..) => format!("{} s", milliseconds as f64 / 1000.0),
            _ => date(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats_decide_what_a_number_means() {
        let cases = [
            ("[Red]0.0 \"h\"", "0.28125", "0.28125"),
            ("[Magenta]0", "3", "3"),
            ("[m]", "0.28125", "405 min"),
            ("[h]", "1.28125", "30.75 h"),
            ("[h]:mm", "1.28125", "30:45"),
            ("mm:ss", "3.472222222222222e-4", "00:00:30"),
            ("[$-409]d-mmm-yy;@", "46085", "2026-03-04"),
            ("dd/mm/yyyy", "46085.5", "2026-03-04 12:00"),
            ("yyyy-mm-dd h:mm", "46085", "2026-03-04 00:00"),
            ("h:mm", "46085.354166666664", "2026-03-04 08:30"),
        ];
        for (code, stored, expected) in cases {
            assert_eq!(Display::of_code(code).text(stored, 25_569), expected, "{code}");
        }
    }
}
