//! Cutting text into rows of cells.
//!
//! The `csv` crate would not do: it takes a quote that is never closed to the end of the file
//! without a word, and does not see a quote after a space.

use std::borrow::Cow;

use crate::formats::error::{InputError, quote};
use crate::formats::{MAX_ROWS, scan};
use crate::model::{Invalid, MAX_ARCS, MAX_JOBS};

/// Bounds the memory that a file of little but separators can take.
const MAX_CELLS: usize = MAX_ARCS + 16 * MAX_JOBS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Mark(char),
    /// Two spaces or more, so that a cell may hold single ones.
    Gap,
    Space,
}

impl Separator {
    /// In order of preference: the earlier a mark, the less likely it is to stand inside a cell.
    pub const ALL: [Separator; 7] = {
        use Separator::{Gap, Mark, Space};
        [Mark('\t'), Mark('│'), Mark(';'), Mark('|'), Mark(','), Gap, Space]
    };

    /// The start and end of the first separator on this line.
    fn find(self, line: &str) -> Option<(usize, usize)> {
        let start = match self {
            // Cells are short, and a plain loop finds their end before a search has been set up.
            Separator::Mark(mark) if mark.is_ascii() => {
                return line.bytes().position(|byte| byte == mark as u8).map(|at| (at, at + 1));
            }
            Separator::Mark(mark) => return line.find(mark).map(|at| (at, at + mark.len_utf8())),
            Separator::Gap => line.as_bytes().windows(2).position(|w| w[0] == b'\t' || w == b"  "),
            Separator::Space => line.find(char::is_whitespace),
        }?;
        Some((start, line.len() - line[start..].trim_start().len()))
    }
}

/// Cells carry their own line because a table on its side has a job's cells on several.
#[derive(Clone, Debug, Default)]
pub struct Cell<'a> {
    pub text: Cow<'a, str>,
    pub line: usize,
}

/// A row without its trailing empty cells.
#[derive(Clone, Debug, Default)]
pub struct Row<'a> {
    pub line: usize,
    /// The row's first line as it stands in the file.
    pub source: &'a str,
    pub cells: Vec<Cell<'a>>,
}

impl Row<'_> {
    pub fn get(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &*cell.text)
    }

    pub fn line_of(&self, column: Option<usize>) -> usize {
        column.and_then(|column| self.cells.get(column)).map_or(self.line, |cell| cell.line)
    }

    pub fn is_comment(&self) -> bool {
        self.source.trim_start().starts_with('#')
    }

    pub fn is_plain_comment(&self) -> bool {
        is_plain_comment(self.source)
    }
}

/// The rows from `first_line` on, without empty ones, rules and comments. The first line is never
/// a comment, as a header may begin with `#`.
pub fn rows(
    text: &str,
    first_line: usize,
    separator: Separator,
) -> Result<Vec<Row<'_>>, InputError> {
    let skipped: usize = text.split_inclusive('\n').take(first_line - 1).map(str::len).sum();
    let text = &text[skipped..];
    // A text that may be past a limit is first gone through without keeping anything.
    let most_marks = match separator {
        Separator::Mark(mark) if mark.is_ascii() => scan::count(mark as u8, text),
        _ => text.len() / 2,
    };
    let lines = scan::count(b'\n', text);
    if most_marks > MAX_ARCS || lines > MAX_JOBS {
        each_row(text, first_line, separator, drop)?;
    }
    let mut rows = Vec::new();
    each_row(text, first_line, separator, |row| rows.push(row))?;
    Ok(rows)
}

fn each_row<'a>(
    text: &'a str,
    first_line: usize,
    separator: Separator,
    mut keep: impl FnMut(Row<'a>),
) -> Result<(), InputError> {
    let mut cursor = Cursor::new(text, first_line, separator);
    let (mut rows, mut cells, mut width, mut spilled) = (0, 0, None, 0);
    while !cursor.here.is_empty() || !cursor.later.is_empty() {
        let comment = cursor.line > first_line && is_plain_comment(cursor.here);
        if !comment && !is_rule(cursor.here) {
            let row = cursor.row(width.unwrap_or(0).min(16))?;
            if !row.cells.is_empty() {
                (rows, cells) = (rows + 1, cells + row.cells.len());
                let width = *width.get_or_insert(row.cells.len());
                if row.cells.len() > width {
                    spilled += row.texts().skip(width - 1).filter(|text| !text.is_empty()).count();
                }
                keep(row);
            }
        }
        if rows > MAX_ROWS {
            return Err(Invalid::TooManyJobs.into());
        } else if spilled > MAX_ARCS {
            return Err(Invalid::TooManyArcs.into());
        } else if cells > MAX_CELLS {
            let message = format!("the table has more than {MAX_CELLS} cells, which is the limit");
            return Err(InputError::new(message));
        }
        cursor.next_line();
    }
    Ok(())
}

/// One line by itself, unless it is empty, a rule or badly quoted.
pub fn single_row(source: &str, line: usize, separator: Separator) -> Option<Row<'_>> {
    let row = Cursor::new(source, line, separator).row(0).ok()?;
    (!row.cells.is_empty() && !is_rule(source)).then_some(row)
}

/// The row with which `text` begins, and its last line, if its quoted cells hold a few line breaks.
pub fn wrapped_row(text: &str, line: usize, separator: Separator) -> Option<(Row<'_>, usize)> {
    const MOST_LINES: usize = 200;
    let text = &text[..text.floor_char_boundary(1 << 16)];
    let mut cursor = Cursor::new(text, line, separator);
    let row = cursor.row(0).ok().filter(|row| !row.cells.is_empty())?;
    (line + 1..line + MOST_LINES).contains(&cursor.line).then_some((row, cursor.line))
}

/// The comments of a text, cut as if they were rows.
pub fn comments(text: &str, separator: Separator) -> impl Iterator<Item = Row<'_>> {
    let text = if memchr::memchr(b'#', text.as_bytes()).is_some() { text } else { "" };
    let lines = text.lines().zip(1..).filter(|line| is_plain_comment(line.0));
    lines.filter_map(move |(source, line)| single_row(source, line, separator))
}

/// `# words` is a comment wherever it stands. `#7` may be an id.
pub fn is_plain_comment(line: &str) -> bool {
    let rest = line.trim_start().strip_prefix('#');
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '#']))
}

/// A line drawn under a header or round a table, or Markdown's code fence.
fn is_rule(line: &str) -> bool {
    let stroke = |c: char| matches!(c, '-' | '=' | '`' | '\u{2500}'..='\u{257f}');
    line.chars().all(|c| stroke(c) || c.is_whitespace() || "+:|".contains(c))
        && line.contains(stroke)
}

struct Cursor<'a> {
    /// What is left of the current line.
    here: &'a str,
    later: &'a str,
    line: usize,
    separator: Separator,
}

impl<'a> Cursor<'a> {
    fn new(text: &'a str, line: usize, separator: Separator) -> Cursor<'a> {
        let end = memchr::memchr(b'\n', text.as_bytes());
        let (here, later) = end.map_or((text, ""), |end| (&text[..end], &text[end + 1..]));
        Cursor { here, later, line, separator }
    }

    fn next_line(&mut self) {
        *self = Cursor::new(self.later, self.line + 1, self.separator);
    }

    /// `width` is a guess at the number of cells.
    fn row(&mut self, width: usize) -> Result<Row<'a>, InputError> {
        let (line, source) = (self.line, self.here.trim_end());
        let mut cells = Vec::with_capacity(width);
        loop {
            let mark = self.separator;
            self.here = self.here.trim_start_matches(|c| is_blank(c) && mark != Separator::Mark(c));
            let quoted = if self.here.starts_with('"') { Some(self.quoted()?) } else { None };
            let found = self.separator.find(self.here);
            let (end, next) = found.unwrap_or((self.here.len(), self.here.len()));
            let bare = self.here[..end].trim_end_matches(is_blank);
            let text = match quoted {
                None => bare.into(),
                Some(text) if bare.is_empty() => text,
                Some(text) => format!("\"{text}\"{bare}").into(),
            };
            cells.push(Cell { text, line });
            self.here = &self.here[next..];
            if found.is_none() {
                break;
            } else if cells.len() > MAX_ROWS {
                let message = format!("the row has more cells than {MAX_JOBS}, the limit on jobs");
                return Err(InputError::at(line, message));
            }
        }
        while cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
        cells.shrink_to(cells.len() + 1);
        Ok(Row { line, source, cells })
    }

    /// Reads from an opening quote past the closing one, which may be on a later line.
    fn quoted(&mut self) -> Result<Cow<'a, str>, InputError> {
        let (line, start) = (self.line, self.here);
        if let Some(end) = start.bytes().skip(1).position(|byte| byte == b'"')
            && !start[end + 2..].starts_with('"')
        {
            self.here = &start[end + 2..];
            return Ok(trimmed(&start[1..end + 1]).into());
        }
        let unclosed = || {
            let start = quote(start.trim_end());
            InputError::at(
                line,
                format!("the quote at {start} is not closed; add the closing `\"`"),
            )
        };
        let mut text = String::new();
        self.here = &self.here[1..];
        loop {
            let Some((inside, rest)) = self.here.split_once('"') else {
                if self.later.is_empty() {
                    return Err(unclosed());
                }
                text.extend([self.here, "\n"]);
                self.next_line();
                continue;
            };
            text += inside;
            self.here = rest.strip_prefix('"').unwrap_or(rest);
            if !rest.starts_with('"') {
                break;
            }
            text.push('"');
        }
        // Text after a quote that spans lines means that it was the opening quote of another cell.
        let end = self.separator.find(self.here).map_or(self.here.len(), |found| found.0);
        if self.line > line && !self.here[..end].trim().is_empty() {
            return Err(unclosed());
        }
        Ok(trimmed(&text).to_owned().into())
    }
}

/// An apostrophe marks quoted text that is to be kept as it is.
fn trimmed(text: &str) -> &str {
    if text.starts_with('\'') { text } else { text.trim_matches(is_blank) }
}

/// White space, and the invisible characters that come with pasted text.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}
