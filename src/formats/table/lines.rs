//! The lines of a table that are no jobs, and the flags that say which these are.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::preview::shown_cells;
use super::split::Row;
use crate::formats::error::quote;

/// Lines of a file, as in `--skip 3,7-9`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LineSet(Box<[RangeInclusive<usize>]>);

impl LineSet {
    pub fn contains(&self, line: usize) -> bool {
        let place = self.0.partition_point(|range| *range.end() < line);
        self.0.get(place).is_some_and(|range| range.contains(&line))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The same lines, with or without this one.
    pub fn with(&self, line: usize, is_in: bool) -> LineSet {
        let around = self.0.iter().flat_map(|range| {
            let (start, end) = (*range.start(), *range.end());
            [start..=end.min(line.saturating_sub(1)), start.max(line + 1)..=end]
        });
        LineSet::of_ranges(around.chain(is_in.then_some(line..=line)).collect())
    }

    pub fn union(&self, other: &LineSet) -> LineSet {
        LineSet::of_ranges([&self.0[..], &other.0[..]].concat())
    }

    fn of_ranges(mut ranges: Vec<RangeInclusive<usize>>) -> LineSet {
        ranges.retain(|range| !range.is_empty());
        ranges.sort_by_key(|range| *range.start());
        ranges.dedup_by(|next, kept| {
            let touches = *next.start() <= kept.end().saturating_add(1);
            if touches {
                *kept = *kept.start()..=*kept.end().max(next.end());
            }
            touches
        });
        LineSet(ranges.into())
    }

    /// `line 3` or `lines 3,7-9`, cut short if there are very many.
    pub fn words(&self) -> String {
        const SHOWN: usize = 30;
        let shown = LineSet(self.0.iter().take(SHOWN).cloned().collect());
        let noun = if self.is_single() { "line" } else { "lines" };
        format!("{noun} {shown}{}", if self.0.len() > SHOWN { " and more" } else { "" })
    }

    pub(super) fn is_single(&self) -> bool {
        matches!(&self.0[..], [range] if range.start() == range.end())
    }

    /// The value of a flag in a message.
    pub(super) fn flag(&self) -> String {
        if self.0.len() > 100 { "LINES".into() } else { self.to_string() }
    }
}

impl FromIterator<usize> for LineSet {
    fn from_iter<T: IntoIterator<Item = usize>>(lines: T) -> LineSet {
        LineSet::of_ranges(lines.into_iter().map(|line| line..=line).collect())
    }
}

impl FromStr for LineSet {
    type Err = String;

    fn from_str(text: &str) -> Result<LineSet, String> {
        let range = |item: &str| {
            let (start, end) = item.split_once('-').unwrap_or((item, item));
            let range = start.trim().parse().ok()?..=end.trim().parse().ok()?;
            Some(range).filter(|range| *range.start() > 0 && !range.is_empty())
        };
        let ranges = text.split(',').map(range).collect::<Option<_>>();
        let advice = "write their numbers, from 1, as in 3,7-9";
        ranges
            .map(LineSet::of_ranges)
            .ok_or_else(|| format!("{} names no lines; {advice}", quote(text)))
    }
}

impl fmt::Display for LineSet {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let text = |range: &RangeInclusive<usize>| match range.start() == range.end() {
            true => range.start().to_string(),
            false => format!("{}-{}", range.start(), range.end()),
        };
        f.write_str(&self.0.iter().map(text).collect::<Vec<_>>().join(","))
    }
}

/// The user's `--header`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Header {
    Absent,
    Line(usize),
}

impl FromStr for Header {
    type Err = String;

    fn from_str(text: &str) -> Result<Header, String> {
        match text.parse() {
            Ok(line @ 1..) => Ok(Header::Line(line)),
            _ if text == "none" => Ok(Header::Absent),
            _ => Err(format!("{} is no line; give its number, from 1, or none", quote(text))),
        }
    }
}

impl fmt::Display for Header {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Header::Absent => f.write_str("none"),
            Header::Line(line) => write!(f, "{line}"),
        }
    }
}

/// Why a line is no job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Omission {
    Title,
    /// It gives the number of jobs or machines, the start or the unit.
    Setting,
    Comment,
    Units,
    Sums,
    /// It stands for the rows under it, as in a Gantt chart.
    Summary,
    Footer,
    Skipped,
}

impl Omission {
    pub fn name(self) -> &'static str {
        match self {
            Omission::Title => "title",
            Omission::Setting => "setting",
            Omission::Comment => "comment",
            Omission::Units => "units",
            Omission::Sums => "sums",
            Omission::Summary => "summary",
            Omission::Footer => "remark",
            Omission::Skipped => "skipped",
        }
    }
}

/// A line that is neither the header nor a job.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LeftOut {
    pub line: usize,
    pub why: Omission,
    pub cells: Vec<String>,
}

/// The first of the lines that have been left out, for the preview.
#[derive(Default)]
pub struct Omitted(pub Vec<LeftOut>);

impl Omitted {
    pub fn add(&mut self, row: &Row, why: Omission) {
        const KEPT: usize = 1000;
        if self.0.len() < KEPT {
            self.0.push(LeftOut { line: row.line, why, cells: shown_cells(row) });
        }
    }

    /// Adds rows, and returns their lines if there are any.
    pub fn add_all<'a>(
        &mut self,
        rows: impl Iterator<Item = Row<'a>>,
        why: Omission,
    ) -> Option<LineSet> {
        let lines: LineSet = rows.inspect(|row| self.add(row, why)).map(|row| row.line).collect();
        (!lines.is_empty()).then_some(lines)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_joined_and_split() {
        let lines: LineSet = "9,3, 7-8,8".parse().unwrap();
        assert_eq!(lines.words(), "lines 3,7-9");
        assert_eq!(lines.with(8, false).with(4, true).to_string(), "3-4,7,9");
        assert_eq!(
            [2, 3, 6, 7, 9, 10].map(|l| lines.contains(l)),
            [false, true, false, true, true, false]
        );
        assert!(["", "0", "5-3", "a"].iter().all(|text| text.parse::<LineSet>().is_err()));
    }
}
