//! Between bytes and instances. Nothing here opens a file.

mod assemble;
mod dates;
mod detect;
mod dot;
mod dzn;
mod error;
pub mod examples;
mod foreign;
mod integers;
mod json;
mod machines;
pub mod native;
mod number;
mod options;
mod orlib;
mod patterson;
mod plan;
mod points;
mod project;
mod psplib;
mod reading;
mod scan;
mod stg;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod unmodelled;
mod workbook;
mod write;

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

pub use dates::{DateOrder, Moment, TimeUnit};
pub use detect::{Format, is_session};
pub use error::{InputError, Question};
pub use machines::count as machine_count;
pub use number::Decimal;
pub use options::ReadOptions;
pub use orlib::DueFactor;
pub use plan::{plan_csv, plan_xlsx, schedule_csv};
pub use points::set_for as set_points;
pub use project::Capacities;
pub use table::{
    DecimalMark, Field, Header, Layout, LineSet, Omission, Preview, Record, as_meant, guard_id,
    named_columns, write_list,
};
pub use text::decode;
pub use write::{Target, csv_row};

use crate::model::Instance;
use reading::Reading;

/// The size of the largest file that is read.
pub const MAX_FILE_BYTES: u64 = 1 << 30;
/// The most rows of a table. The margin is for titles, a header and sums; the jobs are counted later.
const MAX_ROWS: usize = crate::model::MAX_JOBS + 1000;
/// The most brackets, braces or elements that may be open at once.
const MAX_NESTING: usize = 64;

/// An instance, and what the user should know about how it was read.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub instance: Instance,
    pub notes: Vec<String>,
    /// The top of the table, with the meanings that its columns got.
    pub table: Option<Arc<Preview>>,
}

/// Reads the content of the file whose path was typed as `name`.
pub fn read(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Loaded, InputError> {
    read_unnamed(Path::new(name), bytes, options).map_err(|error| error.in_file(name))
}

/// Applies the flags that change an instance to one that needed no reading, such as a session's.
pub fn with_flags(instance: Instance, options: &ReadOptions) -> Result<Loaded, InputError> {
    Reading::new(String::new(), options).finish(instance)
}

/// Whether a file that begins so could hold several instances: a workbook, or nothing but numbers.
pub fn may_hold_several(head: &[u8]) -> bool {
    workbook::begins(head) || !head.iter().any(u8::is_ascii_alphabetic)
}

/// How many instances `--pick` can choose from; 1 for a file that cannot be read.
pub fn count(name: &str, bytes: &[u8], options: &ReadOptions) -> usize {
    let is_readable = || read(name, bytes, options).is_ok();
    match identify(Path::new(name), bytes, options, &mut Vec::new()) {
        Ok((Format::Workbook, _)) => workbook::count(bytes, options),
        Ok((Format::Wt, _)) if is_readable() => orlib::WT_INSTANCES,
        Ok((Format::Sch, text)) if is_readable() => orlib::sch_count(&text).unwrap_or(1),
        Ok((Format::Table, text)) => table::Source::of(&text).count(options),
        _ => 1,
    }
}

/// The format, and the text unless it is a workbook.
fn identify<'a>(
    path: &Path,
    bytes: &'a [u8],
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<(Format, Cow<'a, str>), InputError> {
    if options.format.map_or(workbook::begins(bytes), |format| format == Format::Workbook) {
        return Ok((Format::Workbook, "".into()));
    }
    let decoded = decode(bytes).map_err(InputError::new)?;
    notes.extend(decoded.note);
    Ok((detect::format(path, &decoded.text, options, notes)?, decoded.text))
}

fn read_unnamed(path: &Path, bytes: &[u8], options: &ReadOptions) -> Result<Loaded, InputError> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let name = if name == "-" { "stdin".into() } else { name.into() };
    let mut reading = Reading::new(name, options);
    let (format, text) = identify(path, bytes, options, &mut reading.notes)?;
    reading.check_flags(format)?;
    let instance = match format {
        Format::Table => table::Source::of(&text).read(options.pick, &mut reading),
        Format::Workbook => workbook::read(bytes, &mut reading),
        Format::Json => json::read(&text, &mut reading),
        Format::Dot => dot::read(&text, &mut reading),
        Format::Stg => stg::read(&text, &mut reading),
        Format::Ron => native::read(&text, &reading),
        Format::Psplib => psplib::read(&text, &mut reading),
        Format::Patterson => patterson::read(&text, &reading),
        Format::Dzn => dzn::read(&text, &mut reading),
        Format::Wt => orlib::read_wt(&text, &mut reading),
        Format::Sch => orlib::read_sch(&text, &mut reading),
    };
    let is_guessed = options.format.is_none()
        && matches!(format, Format::Table | Format::Patterson | Format::Sch | Format::Wt);
    let named =
        |error| is_guessed.then(|| foreign::by_numbers(&text, options)).flatten().unwrap_or(error);
    reading.finish(instance.map_err(named)?)
}
