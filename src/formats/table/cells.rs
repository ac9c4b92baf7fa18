//! What a cell looks like, before its column's meaning is known.

use super::values::is_number;
use crate::formats::dates::{Span, Written};

/// Stands for a formula that a program wrote without its result.
pub const UNCOMPUTED: &str = "(a formula never computed)";

/// What people type for a number that they do not have yet.
const PLACEHOLDERS: &str = "tbd tba tbc todo unknown pending later missing open offen ask x xx xxx \
    na nan none null nil inf";

/// Whether a cell is meant as a time or a weight, even one that will be refused.
pub fn is_value(text: &str) -> bool {
    let is_time = || Span::parse(text).is_some() || Written::parse(text).is_some();
    is_number(text) || is_fault(text) || text.contains(|c: char| c.is_ascii_digit()) && is_time()
}

/// Whether a spreadsheet has failed to compute the cell, in whatever language: `#REF!`, `#NAME?`,
/// `#N/A`, `Err:502`, or the `####` of a column that is too narrow.
pub fn is_fault(text: &str) -> bool {
    let Some(name) = text.strip_prefix('#') else {
        let code = text.strip_prefix("Err:");
        return text == UNCOMPUTED || code.is_some_and(|code| code.parse::<u16>().is_ok());
    };
    let is_shouted = name.contains(char::is_uppercase)
        && name.ends_with(['!', '?'])
        && !name.contains(|c: char| c.is_lowercase() || c == ' ');
    let is_narrow = name.len() > 2 && name.bytes().all(|byte| byte == b'#');
    is_shouted || is_narrow || ["N/A", "NV", "N/D", "N/B", "N.A."].contains(&name)
}

/// Whether a cell is what a job might have in place of a number, and no heading: `tbd`, `?`, `~5`.
pub fn is_placeholder(text: &str) -> bool {
    let word: String = text.chars().filter(|c| c.is_alphanumeric()).collect();
    !word.starts_with(char::is_alphabetic)
        || PLACEHOLDERS.split(' ').any(|known| known.eq_ignore_ascii_case(&word))
}

/// Why a cell with a fault cannot be used. It goes on from "the weight of `a`".
pub fn fault_words(text: &str) -> String {
    match text {
        UNCOMPUTED => " is a formula that was never computed; recalculate the file in a \
                       spreadsheet, and save it"
            .into(),
        _ => {
            format!(" is the spreadsheet error {}; correct it", crate::formats::error::quote(text))
        }
    }
}
