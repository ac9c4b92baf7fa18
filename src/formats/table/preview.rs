//! How a table has been read, or would be: its top, what its columns mean and which lines are no
//! jobs. The user is shown this, to answer a question or to change the reading.

use super::field::{Field, doubt, key};
use super::layout::{Layout, Table};
use super::lines::{LeftOut, LineSet, Omission};
use super::naming::Naming;
use super::review::names_instances;
use super::split::Row;
use crate::formats::error::quote;

const ROWS: usize = 200;
const COLUMNS: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Preview {
    /// One for each column; empty where the file has none.
    pub headings: Vec<String>,
    /// The first jobs.
    pub rows: Vec<Vec<String>>,
    /// What the headings are known to mean. Only a list may stand twice.
    pub known: Vec<Option<Field>>,
    /// The line of each of `rows`.
    pub lines: Vec<usize>,
    pub header_line: Option<usize>,
    /// `None` for a format with keys, such as JSON.
    pub layout: Option<Layout>,
    /// The first of the lines that are no jobs, in their order.
    pub left_out: Vec<LeftOut>,
    /// How many jobs have been read, if it came to that.
    pub jobs: Option<usize>,
    /// How many instances `--pick` can choose from.
    pub instances: usize,
}

pub(super) fn shown_cells(row: &Row) -> Vec<String> {
    row.texts().take(COLUMNS).map(|text| text.chars().take(100).collect()).collect()
}

impl Preview {
    pub(super) fn of(header: Option<&Row>, rows: &[Row]) -> Preview {
        let shown = || rows.iter().filter(|row| !row.is_plain_comment()).take(ROWS);
        let lines = shown().map(|row| row.line).collect();
        let rows: Vec<_> = shown().map(shown_cells).collect();
        let header_line =
            header.filter(|header| !header.cells.is_empty()).map(|header| header.line);
        let mut headings = header.map(shown_cells).unwrap_or_default();
        if headings.is_empty() {
            headings.resize(rows.iter().map(Vec::len).max().unwrap_or(1), String::new());
        }
        let mut known = Vec::new();
        for heading in &headings {
            known.push(Field::named(heading).filter(|&field| !known.contains(&Some(field))));
        }
        for (column, heading) in headings.iter().enumerate() {
            let guess = Field::guessed(heading).filter(|&field| !known.contains(&Some(field)));
            known[column] = known[column].or(guess);
        }
        Preview {
            headings,
            rows,
            known,
            lines,
            header_line,
            layout: None,
            left_out: Vec::new(),
            jobs: None,
            instances: 1,
        }
    }

    /// The same with what the user has already said of its headings.
    pub(super) fn renamed(mut self, naming: &Naming) -> Preview {
        for (column, heading) in
            self.headings.iter().enumerate().filter(|found| naming.renames(found.1))
        {
            let field = naming.field(heading);
            let is_taken =
                |known: &&mut Option<Field>| **known == field && !field.is_some_and(Field::is_list);
            self.known.iter_mut().filter(is_taken).for_each(|known| *known = None);
            self.known[column] = field;
        }
        self
    }

    /// The same for lines of text with one job each.
    pub(super) fn upright(header: Option<&Row>, rows: &[Row]) -> Preview {
        Preview { layout: Some(Layout::Rows), ..Preview::of(header, rows) }
    }

    /// Adds where the table lies in its file.
    pub(super) fn place(&mut self, table: &Table) {
        self.layout = Some(table.layout);
        self.left_out.clone_from(&table.omitted.0);
        self.left_out.sort_by_key(|left| left.line);
        if table.layout == Layout::Rows {
            let is_job =
                |line: &usize| self.left_out.binary_search_by_key(line, |left| left.line).is_err();
            let mut lines = self.lines.iter();
            self.rows.retain(|_| lines.next().is_some_and(is_job));
            self.lines.retain(is_job);
        }
    }

    /// How many jobs there are, and where.
    pub fn shape(&self) -> String {
        let jobs = match self.jobs {
            Some(1) => "1 job is read".into(),
            Some(jobs) => format!("{jobs} jobs are read"),
            None => "the jobs are read".to_owned(),
        };
        let first = self.lines.first().copied().unwrap_or(1);
        let shape = match (self.layout, self.header_line) {
            (Some(Layout::Rows), Some(line)) => {
                format!(", one a row, under the header on line {line}")
            }
            (Some(Layout::Rows), None) => {
                format!(", one a row, from line {first} on, without a header")
            }
            (Some(Layout::Columns), _) => format!(", one a column, from line {first} on"),
            (None, _) => String::new(),
        };
        jobs + &shape
    }

    /// How the table has been read, in sentences. Nothing needs saying of one as tightset writes it.
    pub fn account(&self) -> Vec<String> {
        let mut columns = self.headings.iter().zip(&self.known);
        let is_as_written = columns
            .all(|(heading, field)| field.is_some_and(|field| field.name() == heading))
            && self.layout != Some(Layout::Columns)
            && self.left_out.iter().all(|left| left.why == Omission::Setting);
        if is_as_written {
            return Vec::new();
        }
        let name = |column: usize| match &self.headings[column] {
            heading if heading.is_empty() => format!("number {}", column + 1),
            heading => quote(heading),
        };
        let used = self.known.iter().enumerate().filter_map(|(column, field)| {
            Some(format!("{} as {}", name(column), (*field)?.meaning()))
        });
        let mut account =
            vec![self.shape(), format!("columns: {}", used.collect::<Vec<_>>().join(", "))];
        let mut kinds: Vec<_> = self.left_out.iter().map(|left| left.why).collect();
        kinds.sort_unstable();
        kinds.dedup();
        let lines = |&why: &Omission| {
            let lines: LineSet =
                self.left_out.iter().filter(|left| left.why == why).map(|left| left.line).collect();
            format!("{} ({})", lines.words(), why.name())
        };
        if !kinds.is_empty() {
            account.push(format!(
                "no jobs: {}",
                kinds.iter().map(lines).collect::<Vec<_>>().join(", ")
            ));
        }
        account
    }

    /// The same for a table that has been read.
    pub(super) fn read_as(header: &Row, rows: &[Row], fields: &[Option<Field>]) -> Preview {
        let mut preview = Preview::of(Some(header), rows);
        preview.known = fields.iter().copied().take(COLUMNS).collect();
        preview.headings.resize(preview.known.len(), String::new());
        preview
    }

    /// The first column that may or may not mean a field, with the reason for doubt.
    pub fn doubtful(&self) -> Option<(usize, &'static str)> {
        self.headings.iter().enumerate().find_map(|(column, heading)| {
            let doubt = doubt(heading).filter(|_| self.known[column].is_none())?;
            (!self.known.contains(&Some(doubt.fields[0]))).then_some((column, doubt.why))
        })
    }

    /// The value of `--columns` that gives the columns these meanings.
    pub fn flag(&self, fields: &[Option<Field>]) -> String {
        let name = |field: &Option<Field>| field.map_or("_", Field::name);
        let keys: Vec<_> = self.headings.iter().map(|heading| key(heading)).collect();
        // A letter among letters that mean nothing is asked about unless the flag names it.
        let mut named = self.headings.iter().zip(fields);
        let has_idle_letter =
            named.any(|(heading, field)| (1..=2).contains(&heading.len()) && field.is_none());
        let mut renamings = Vec::new();
        for ((heading, field), key) in self.headings.iter().zip(fields).zip(&keys) {
            let stands = match field {
                Some(_) => {
                    Field::named(heading) == *field && !(has_idle_letter && heading.len() <= 2)
                }
                None => !Naming::default().heeds(heading) && !names_instances(heading),
            };
            let alone = keys.iter().filter(|other| *other == key).count() == 1;
            if !stands && (key.is_empty() || !alone || heading.contains(',')) {
                renamings.clear();
                break;
            }
            renamings.extend((!stands).then(|| format!("{heading}={}", name(field))));
        }
        if renamings.is_empty() { Preview::flag_in_order(fields) } else { renamings.join(",") }
    }

    pub fn flag_in_order(fields: &[Option<Field>]) -> String {
        fields.iter().map(|field| field.map_or("_", Field::name)).collect::<Vec<_>>().join(",")
    }

    /// Adds to `flag` what an `earlier` one ignored that is no column, such as `lags=_`.
    pub fn with_dismissals(&self, flag: String, earlier: Option<&str>) -> String {
        let is_column = |name: &str| self.headings.iter().any(|heading| key(heading) == key(name));
        let items = earlier.into_iter().flat_map(|list| list.split(','));
        let kept =
            items.filter(|item| item.strip_suffix("=_").is_some_and(|name| !is_column(name)));
        kept.fold(flag, |flag, item| format!("{flag},{item}"))
    }
}
