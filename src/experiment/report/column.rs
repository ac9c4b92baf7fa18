//! The columns of the table of runs for people: their cells, their order, and which of them fit.

use std::cmp::Ordering;

use super::results::{Results, RunView};
use super::sheet::{Cell, Heading, Sheet};
use crate::experiment::rows::{Key, Outcome, one_line};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    File,
    Method,
    Seed,
    Problem,
    Jobs,
    Density,
    Structure,
    Blocks,
    Largest,
    Lower,
    Upper,
    Gap,
    Reference,
    LowerOff,
    UpperOff,
    Seconds,
    Verdict,
}

impl Column {
    /// Those that say something of these results.
    pub fn of(results: &Results) -> Vec<Column> {
        use Column::*;
        let first_seed = results.runs().next().map(|run| run.seed);
        let has_reference = results.runs().any(|run| run.row.has(Key::Reference));
        let all = [
            File, Method, Seed, Problem, Jobs, Density, Structure, Blocks, Largest, Lower, Upper,
            Gap, Reference, LowerOff, UpperOff, Seconds, Verdict,
        ];
        let is_wanted = |column: &Column| match column {
            Method => results.methods.len() > 1,
            Seed => results.runs().any(|run| Some(run.seed) != first_seed),
            Reference => has_reference,
            LowerOff | UpperOff => has_reference || results.len() > results.instances(),
            _ => true,
        };
        all.into_iter().filter(is_wanted).collect()
    }

    pub fn title(self) -> String {
        format!("{self:?}").replace("Off", " off").to_lowercase()
    }

    pub fn is_text(self) -> bool {
        use Column::*;
        matches!(self, File | Method | Problem | Structure | Verdict)
    }

    /// Those of `columns` that fit in `room` with two spaces between them. `keep` is always among them.
    pub fn fitting(
        columns: &[Column],
        room: usize,
        keep: Column,
        width: impl Fn(Column) -> usize,
    ) -> Vec<Column> {
        use Column::*;
        let mut columns = columns.to_vec();
        let spares = [
            Lower, Density, Structure, Upper, Blocks, Largest, Problem, Reference, LowerOff,
            UpperOff, Seconds, Jobs,
        ];
        // Methods are compared by their time, more than by the size of the instance.
        let spares = match columns.contains(&Method) {
            true => [
                Density, Structure, Blocks, Largest, Problem, Lower, Upper, Reference, Jobs,
                LowerOff, UpperOff, Seconds,
            ],
            false => spares,
        };
        for spare in spares {
            let needed: usize = columns.iter().map(|&column| width(column) + 2).sum();
            columns.retain(|&column| column != spare || column == keep || needed <= room + 2);
        }
        columns
    }

    fn key(self) -> Key {
        match self {
            Column::File => Key::File,
            Column::Method => Key::Method,
            Column::Seed => Key::Seed,
            Column::Problem => Key::Problem,
            Column::Jobs => Key::Jobs,
            Column::Density => Key::Density,
            Column::Structure => Key::Structure,
            Column::Blocks => Key::BlockCount,
            Column::Largest => Key::LargestBlock,
            Column::Lower => Key::Lower,
            Column::Upper => Key::Upper,
            Column::Gap => Key::Gap,
            Column::Reference => Key::Reference,
            Column::LowerOff => Key::LowerDistance,
            Column::UpperOff => Key::UpperDistance,
            Column::Seconds => Key::Seconds,
            Column::Verdict => Key::Verdict,
        }
    }

    fn number(self, run: RunView) -> Option<f64> {
        match self {
            Column::LowerOff => run.distances()[0],
            Column::UpperOff => run.distances()[1],
            _ => run.row.number(self.key()),
        }
    }

    /// Puts the places of some runs in order. Those without a value come last in both directions.
    pub fn sort(self, results: &Results, places: &mut [usize], descending: bool) {
        let key = |run: RunView| match self {
            Column::File => Some((run.instance as f64, String::new())),
            _ if self.is_text() => Some((0.0, self.cell(run))).filter(|key| !key.1.is_empty()),
            _ => Some((self.number(run)?, String::new())),
        };
        let mut keyed: Vec<_> =
            places.iter().map(|&place| (key(results.run(place)), place)).collect();
        keyed.sort_by(|a, b| {
            let order = match (&a.0, &b.0) {
                (Some(a), Some(b)) if descending => b.partial_cmp(a).unwrap_or(Ordering::Equal),
                (Some(a), Some(b)) => a.partial_cmp(b).unwrap_or(Ordering::Equal),
                (a, b) => a.is_none().cmp(&b.is_none()),
            };
            order.then(a.1.cmp(&b.1))
        });
        places.iter_mut().zip(keyed).for_each(|(place, keyed)| *place = keyed.1);
    }

    pub fn cell(self, run: RunView) -> String {
        let row = run.row;
        let cell = match self {
            Column::File => run.name(),
            Column::Method => run.label().into(),
            Column::Verdict if row.has(Key::Error) => {
                let error = row.get(Key::Error);
                let rest = error.strip_prefix(row.get(Key::File)).unwrap_or(error);
                format!("error: {}", one_line(rest.trim_start_matches([',', ':'])).trim_start())
            }
            Column::Verdict if row.has(Key::Record) && run.outcome() != Outcome::Contradiction => {
                let which = match row.get(Key::Record) {
                    "both" => "both bounds".into(),
                    side => format!("{side} bound"),
                };
                one_line(&format!("NEW RECORD, {which}; {}", run.verdict()))
            }
            Column::Verdict => one_line(&run.verdict()),
            Column::Lower => rounded(row.get(Key::Lower), decimals(row.get(Key::Upper)) + 2),
            Column::Density | Column::Gap | Column::LowerOff | Column::UpperOff => {
                self.number(run).map(percent).unwrap_or_default()
            }
            Column::Seconds => {
                self.number(run).map(|seconds| format!("{seconds:.3}")).unwrap_or_default()
            }
            _ => one_line(row.get(self.key())),
        };
        if cell.is_empty() && row.has(Key::Status) { "-".into() } else { cell }
    }

    /// The table of the runs at these places.
    pub fn sheet(columns: &[Column], results: &Results, places: &[usize]) -> Sheet {
        let mut sheet = Sheet::default();
        for &column in columns {
            let title = column.title();
            let heading = if column.is_text() {
                Heading::text(&title, true)
            } else {
                Heading::number(&title, &title, true)
            };
            let cells = places.iter().map(|&place| column.cell(results.run(place)));
            sheet.add(heading, cells.map(|shown| Cell { exact: shown.clone(), shown }));
        }
        sheet
    }
}

fn decimals(number: &str) -> usize {
    number.split_once('.').map_or(0, |cut| cut.1.len())
}

/// With at most so many decimals. The rest is cut off, so that a positive lower bound stays one.
fn rounded(number: &str, most: usize) -> String {
    match decimals(number).checked_sub(most) {
        Some(extra) if extra > 0 && !number.contains(['e', 'E']) => {
            number[..number.len() - extra].trim_end_matches('0').trim_end_matches('.').into()
        }
        _ => number.into(),
    }
}

/// Two digits, however small the share.
pub fn percent(share: f64) -> String {
    match 100.0 * share {
        0.0 => "0%".into(),
        p if p.abs() < 1e-3 || p.abs() >= 1e5 => format!("{p:.0e}%"),
        p => format!("{p:.*}%", (1.0 - p.abs().log10().floor()).max(0.0) as usize),
    }
}
