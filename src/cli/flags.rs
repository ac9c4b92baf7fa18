//! The flags that several commands share.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, ValueHint};

use super::paths::file_name;
use crate::formats::{
    Capacities, DateOrder, DecimalMark, DueFactor, Format, Header, Layout, LineSet, Moment,
    ReadOptions, TimeUnit, machine_count,
};
use crate::model::Objective;
use crate::session::Settings;

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// What a schedule is judged by [default: follows the data]
    #[arg(long, value_name = "O", value_parser = objectives())]
    objective: Option<Objective>,
    /// csv, xlsx, ods, json, wfcommons, dot, stg, ron, psplib, patterson, dzn, wt or sch
    /// [default: told from the content]
    #[arg(long, value_name = "F")]
    format: Option<Format>,
    /// A table's columns in order (job,_,p,w), or new names for some (Dauer=p)
    #[arg(long, value_name = "LIST")]
    columns: Option<String>,
    /// The decimal mark, point or comma, where a number such as 1,250 leaves a doubt
    #[arg(long, value_name = "MARK")]
    decimal: Option<DecimalMark>,
    /// The K-th instance of the file, from 1
    #[arg(long, value_name = "K", value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    pick: Option<usize>,
    /// The due date of an OR-Library sch file, as a share of the total length
    #[arg(long, value_name = "H", allow_negative_numbers = true)]
    due_factor: Option<DueFactor>,
    /// A project's capacities in place of the file's, one for each resource: 18, or 12,13,4
    #[arg(long, value_name = "LIST", allow_negative_numbers = true)]
    capacity: Option<Capacities>,
    /// The number of identical machines [default: the file's, or else 1]
    #[arg(long, value_name = "M", value_parser = machine_count, allow_negative_numbers = true)]
    machines: Option<usize>,
    /// Whether a table's jobs are its rows or its columns
    #[arg(long, value_name = "rows|columns")]
    layout: Option<Layout>,
    /// The line of a table's header, or none
    #[arg(long, value_name = "LINE")]
    header: Option<Header>,
    /// Lines of a table to leave out, such as 3,7-9
    #[arg(long, value_name = "LINES")]
    skip: Option<LineSet>,
    /// Lines of a table that are jobs, though they look like sums, summaries or comments
    #[arg(long, value_name = "LINES")]
    keep: Option<LineSet>,
    /// Time 0, such as '2026-03-02 08:00' [default: the earliest release date]
    #[arg(long, value_name = "DATE")]
    start: Option<Moment>,
    /// That of bare lengths and of the result: weeks, days, hours, minutes or seconds
    #[arg(long, value_name = "UNIT")]
    unit: Option<TimeUnit>,
    /// Whether 03/04/2026 has the day first, or the month
    #[arg(long, value_name = "dmy|mdy")]
    dates: Option<DateOrder>,
}

impl Input {
    pub fn options(self) -> ReadOptions {
        ReadOptions {
            format: self.format,
            objective: self.objective,
            columns: self.columns,
            decimal: self.decimal,
            pick: self.pick,
            due_factor: self.due_factor,
            capacity: self.capacity,
            machines: self.machines,
            layout: self.layout,
            header: self.header,
            skip: self.skip.unwrap_or_default(),
            keep: self.keep.unwrap_or_default(),
            start: self.start,
            unit: self.unit,
            dates: self.dates,
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Computing")]
pub struct Computing {
    /// A method that would need more declines, such as 500M [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    memory_limit: Option<u64>,
    /// The number of threads; results do not depend on it [default: one a core]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=1024))]
    threads: Option<usize>,
    /// The seed of a method's random choices
    #[arg(long, value_name = "N", default_value_t = Settings::default().seed)]
    seed: u64,
    /// The settings that other flags have made.
    #[arg(skip)]
    pub defaults: Settings,
}

impl Computing {
    /// Starts the threads, and returns the settings that remain.
    pub fn apply(self) -> Result<Settings, String> {
        if let Some(threads) = self.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
            pool.build_global().map_err(|e| format!("cannot start {threads} threads: {e}"))?;
        }
        let defaults = self.defaults;
        let memory_limit = self.memory_limit.unwrap_or(defaults.memory_limit);
        Ok(Settings { seed: self.seed, memory_limit, ..defaults })
    }
}

/// The flags of every command that prints a result.
#[derive(Args)]
pub struct Batch {
    /// Print the result as one JSON object
    #[arg(long)]
    pub json: bool,
    /// Stop after this long, with the bounds so far [default: 60 for a search, else none]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    #[command(flatten)]
    pub computing: Computing,
}

/// The flags of the commands that work on an instance without a screen.
#[derive(Args)]
pub struct Work {
    /// Save the work as a session
    #[arg(long, value_name = "F", value_parser = file_name, value_hint = ValueHint::FilePath)]
    pub save: Option<String>,
    #[command(flatten)]
    pub batch: Batch,
    #[command(flatten)]
    pub input: Input,
}

fn objectives() -> impl TypedValueParser<Value = Objective> {
    PossibleValuesParser::new(Objective::ALL.map(Objective::name)).try_map(|name| name.parse())
}

/// The path of a file to write, where standard output will not do.
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse::<f64>().ok().filter(|&s| s >= 0.0);
    let seconds = seconds.ok_or("give a number of seconds, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// Bytes, or with a unit: K, M, G and T are powers of 1,024, with or without `B` or `iB`.
fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.to_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == prefix);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => {
            Ok((number * 1024f64.powi(power as i32)) as u64)
        }
        _ => Err("give a size such as 500M or 2GiB"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_the_usual_units() {
        for (text, bytes) in
            [("100", 100), ("1k", 1024), ("500MB", 500 << 20), ("1.5 GiB", 3 << 29)]
        {
            assert_eq!(size(text), Ok(bytes));
        }
        for text in ["", "0", "-1G", "G", "2X", "nan"] {
            assert!(size(text).is_err(), "{text}");
        }
    }
}
