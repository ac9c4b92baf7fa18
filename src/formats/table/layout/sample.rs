//! The top of a text, as each separator cuts it.

use crate::formats::table::field::Field;
use crate::formats::table::lines::LineSet;
use crate::formats::table::split::{self, Row, Separator};

/// How many lines are weighed, and how many comments besides.
const LINES: usize = 100;

pub struct Sample<'a> {
    pub separator: Separator,
    pub rows: Vec<Row<'a>>,
}

/// One for each separator that the text may have. `header` is a line that must be among them.
pub fn samples<'a>(
    text: &'a str,
    separator: Option<Separator>,
    skipped: &LineSet,
    header: usize,
) -> Vec<Sample<'a>> {
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()).peekable();
    let separators = match lines.peek().and_then(|(_, line)| declared_separator(line)) {
        Some(mark) => {
            lines.next();
            vec![if mark == ' ' { Separator::Space } else { Separator::Mark(mark) }]
        }
        None => {
            let first = lines.clone().find(|line| !split::is_plain_comment(line.1));
            let first = first.filter(|first| first.0 >= header && !skipped.contains(first.0));
            let shown = || evident_separator(first?.1);
            separator.or_else(shown).map_or(Separator::ALL.to_vec(), |separator| vec![separator])
        }
    };
    let mut kept = Vec::new();
    let mut comments = 0;
    for (number, line) in lines.filter(|&(number, _)| !skipped.contains(number)) {
        let is_comment = split::is_plain_comment(line);
        let is_full = kept.len() >= LINES + comments;
        if is_full && number > header.saturating_add(LINES) {
            break;
        } else if (!is_full || number >= header) && (!is_comment || comments < LINES) {
            comments += usize::from(is_comment);
            kept.push((number, &line[..line.floor_char_boundary(1 << 16)]));
        }
    }
    separators.into_iter().map(|separator| cut(text, &kept, separator)).collect()
}

/// That of a line with nothing but names of fields, the lengths among them. It spares a small
/// file, which takes longer to weigh than to solve, the other separators.
fn evident_separator(line: &str) -> Option<Separator> {
    let mark = line.chars().find(|&c| !c.is_ascii_alphabetic() && c != '_')?;
    let is_word = |text: &str| text.chars().all(|c| c.is_ascii_alphabetic() || c == '_');
    let field = |text: &str| Field::named(text).filter(|_| is_word(text));
    let fields = line.split(mark).map(field).collect::<Option<Vec<_>>>()?;
    (",;\t".contains(mark) && fields.contains(&Field::LENGTH)).then_some(Separator::Mark(mark))
}

fn cut<'a>(text: &'a str, lines: &[(usize, &'a str)], separator: Separator) -> Sample<'a> {
    let mut rows = Vec::new();
    let mut taken = 0;
    for &(number, line) in lines {
        let rest = &text[line.as_ptr().addr() - text.as_ptr().addr()..];
        if number <= taken {
            continue;
        } else if let Some(row) = split::single_row(line, number, separator) {
            rows.push(row);
        } else if let Some((row, last)) = split::wrapped_row(rest, number, separator) {
            rows.push(row);
            taken = last;
        }
    }
    drop_margin(&mut rows);
    Sample { separator, rows }
}

/// Removes the empty columns to the left of a table, and returns how many they were. A title may
/// stand in them.
pub fn drop_margin(rows: &mut [Row]) -> usize {
    let indent = |row: &Row| row.texts().take_while(|text| text.is_empty()).count();
    let wide =
        rows.iter().filter(|row| row.cells.len() > indent(row) + 1 && !row.is_plain_comment());
    let margin = wide.map(indent).min().or_else(|| rows.iter().map(indent).min()).unwrap_or(0);
    for row in rows.iter_mut().filter(|_| margin > 0) {
        row.cells.drain(..margin.min(indent(row)));
    }
    margin
}

/// Excel's `sep=;`.
fn declared_separator(line: &str) -> Option<char> {
    let (key, rest) = line.trim_start_matches(['"', ' ']).split_once('=')?;
    let mark = if rest.starts_with("\\t") { '\t' } else { rest.chars().next()? };
    (key.eq_ignore_ascii_case("sep") && mark != '"').then_some(mark)
}
