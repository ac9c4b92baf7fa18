//! Rows from a file of JSON or CSV lines, which may be long, or still being written.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};

use rayon::prelude::*;

use super::parse::{Header, csv_cells, json_row};
use super::{Key, Row};
use crate::model::{Objective, printable};
use crate::session::expand_home;

/// So many bytes are read at a time, and parsed on all threads.
const BLOCK: usize = 4 << 20;

/// Whether a file begins as the output of a triage does. Later shards' CSV has no header.
pub fn is_results(head: &[u8]) -> bool {
    let line = head.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let line = String::from_utf8_lossy(line);
    let line = line.trim_start_matches('\u{feff}');
    if line.starts_with('{') {
        let is_cut = !head.contains(&b'\n') && line.starts_with("{\"schema\":1,\"file\":");
        return is_cut || json_row(line).is_some();
    }
    let cells: Vec<_> = csv_cells(line).flatten().collect();
    let cell = |key: Key| cells.get(key as usize).map_or("", |cell| cell);
    let is_header = Key::ALL[..Key::Method as usize].iter().all(|&key| cell(key) == key.name());
    let is_result = cell(Key::Problem).matches('|').count() == 2
        && cell(Key::Objective).parse::<Objective>().is_ok();
    let facts = &Key::ALL[Key::Instance as usize..Key::Method as usize];
    let is_error = !cell(Key::Error).is_empty() && facts.iter().all(|&key| cell(key).is_empty());
    is_header || cell(Key::Pick).parse::<usize>().is_ok() && (is_result || is_error)
}

/// The strict check is several times as fast, and nearly always passes.
fn as_text(line: &[u8]) -> Cow<'_, str> {
    str::from_utf8(line).map_or_else(|_| String::from_utf8_lossy(line), Cow::Borrowed)
}

/// Takes a file's bytes in any portions.
#[derive(Default)]
pub struct RowReader {
    header: Header,
    /// The last line, until its end has come.
    unfinished: Vec<u8>,
    lines: usize,
    pub rows: usize,
    /// How many lines were no rows, and the number of the first.
    pub bad_lines: Option<(usize, usize)>,
    pub has_json: bool,
    /// Whether the file ended in the middle of a line, as when its writer was killed.
    pub is_torn: bool,
}

impl RowReader {
    /// The rows of the lines that these bytes complete.
    pub fn read(&mut self, bytes: &[u8]) -> Vec<Row> {
        self.unfinished.extend_from_slice(bytes);
        let Some(last) = memchr::memrchr(b'\n', bytes) else { return Vec::new() };
        let mut whole = std::mem::take(&mut self.unfinished);
        let text = &whole[..whole.len() - (bytes.len() - last - 1)];
        let mut start = 0;
        let mut lines = Vec::new();
        for end in memchr::memchr_iter(b'\n', text) {
            lines.push(&text[start..end]);
            start = end + 1;
        }
        let rows = self.parse(&lines);
        whole.drain(..start);
        self.unfinished = whole;
        rows
    }

    fn parse(&mut self, lines: &[&[u8]]) -> Vec<Row> {
        let lines: Vec<_> = lines.par_iter().map(|line| as_text(line)).collect();
        let lines: Vec<_> = lines.iter().map(|l| l.trim_start_matches('\u{feff}').trim()).collect();
        let mut rows = Vec::with_capacity(lines.len());
        let mut rest = &lines[..];
        while let Some(first) = rest.first() {
            if let Some(header) = Header::parse(first) {
                self.header = header;
                self.lines += 1;
                rest = &rest[1..];
                continue;
            }
            let next_header = rest.par_iter().position_first(|line| Header::parse(line).is_some());
            let (body, after) = rest.split_at(next_header.unwrap_or(rest.len()));
            let parsed: Vec<_> = body.par_iter().map(|line| self.row(line)).collect();
            for (line, row) in body.iter().zip(parsed) {
                self.lines += 1;
                self.has_json |= line.starts_with("{\"");
                match row {
                    Some(row) => rows.push(row),
                    None if line.is_empty() => {}
                    None => self.bad_lines.get_or_insert((0, self.lines)).0 += 1,
                }
            }
            rest = after;
        }
        self.rows += rows.len();
        rows
    }

    fn row(&self, line: &str) -> Option<Row> {
        if !line.starts_with("{\"") {
            return self.header.row(line);
        }
        // A writer that was killed may have left the start of a line, to which the next has added its own.
        json_row(line).or_else(|| json_row(&line[line.rfind("{\"schema\":")?..]))
    }

    /// The last line, if it has no end. Only JSON shows whether it is whole.
    fn finish(&mut self) -> Vec<Row> {
        self.is_torn = !self.unfinished.is_empty();
        if self.unfinished.starts_with(b"{")
            || self.header.count.is_some_and(|_| !self.header.is_usual())
        {
            return self.read(b"\n");
        } else if self.is_torn {
            self.bad_lines.get_or_insert((0, self.lines + 1)).0 += 1;
        }
        Vec::new()
    }

    /// Passes on the rows of all that `source` has at present.
    pub fn read_from(
        &mut self,
        mut source: impl Read,
        mut take: impl FnMut(Vec<Row>),
    ) -> io::Result<()> {
        let mut block = Vec::new();
        loop {
            block.clear();
            if source.by_ref().take(BLOCK as u64).read_to_end(&mut block)? == 0 {
                return Ok(());
            }
            take(self.read(&block));
        }
    }

    /// Passes on the rows of a file or of `-`, and returns what else it has shown.
    pub fn read_file(name: &str, mut take: impl FnMut(Vec<Row>)) -> Result<RowReader, String> {
        let mut reader = RowReader::default();
        let read = match name {
            "-" => reader.read_from(io::stdin().lock(), &mut take),
            _ => File::open(expand_home(name)).and_then(|file| reader.read_from(file, &mut take)),
        };
        let name = printable(name);
        read.map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => format!("there is no file {name}"),
            kind => format!("cannot read {name}: {kind}"),
        })?;
        take(reader.finish());
        // Of a triage that was killed at once, there may be one broken line.
        let is_start =
            reader.header.count.is_some() || reader.lines <= usize::from(reader.has_json);
        if reader.rows == 0 && reader.bad_lines.is_some() && !is_start {
            return Err(format!("{name} holds no lines of `triage --json` or `triage --csv`"));
        }
        Ok(reader)
    }

    /// Whether there was nothing in the file, not even a header.
    pub fn is_blank(&self) -> bool {
        self.rows == 0 && self.bad_lines.is_none() && self.header.count.is_none()
    }

    /// How many columns a line needs that is to be added to this CSV. `None` if they are in another order.
    pub fn csv_columns(&self) -> Option<usize> {
        self.header.is_usual().then(|| self.header.count.unwrap_or(Key::COUNT))
    }

    /// Names the lines that were left out, if there are any.
    pub fn note(&self, name: &str) -> Option<String> {
        let name = printable(name);
        self.bad_lines.map(|(count, first)| match count {
            1 => format!("{name}: line {first} is cut short or is no row, and is left out"),
            _ => format!("{name}: {count} lines are cut short or are no rows, and are left out; the first is line {first}"),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LINES: &str = "\u{feff}status,mine,file,method\r\nlimit,7,é.csv,exact\r\nlimit,7\n\n\
        {\"file\": \"torn{\"schema\":1, \"file\": \"b\", \"error\": \"bad\", \"mine\": [1]}\n";

    #[test]
    fn rows_are_the_same_wherever_the_bytes_are_cut() {
        let whole = RowReader::default().read(LINES.as_bytes());
        let seen: Vec<_> = whole.iter().map(|row| (row.get(Key::File), row.added())).collect();
        assert_eq!(seen, [("é.csv", r#"{"mine":7}"#), ("b", r#"{"mine":[1]}"#)]);
        for cut in 0..LINES.len() {
            let mut reader = RowReader::default();
            let (first, second) = LINES.as_bytes().split_at(cut);
            assert_eq!([reader.read(first), reader.read(second)].concat(), whole);
            assert_eq!(reader.bad_lines, Some((1, 3)));
        }
    }
}
