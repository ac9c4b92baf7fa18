//! Telling a file's format from its content.

use std::path::Path;
use std::str::FromStr;

use super::error::{InputError, quote};
use super::{ReadOptions, decode, dot, dzn, foreign, json, native, orlib, patterson, stg};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Table,
    /// XLSX or ODS.
    Workbook,
    /// WfCommons too.
    Json,
    Dot,
    Stg,
    Ron,
    Psplib,
    Patterson,
    /// Labour-constrained projects as MiniZinc data.
    Dzn,
    /// OR-Library's weighted tardiness.
    Wt,
    /// OR-Library's common due date.
    Sch,
}

impl Format {
    /// The usual names for `--format`.
    pub const NAMES: &[&str] = &[
        "csv",
        "xlsx",
        "ods",
        "json",
        "wfcommons",
        "dot",
        "stg",
        "ron",
        "psplib",
        "patterson",
        "dzn",
        "wt",
        "sch",
    ];

    pub fn name(self) -> &'static str {
        Format::NAMES.iter().find(|name| name.parse() == Ok(self)).unwrap_or(&"")
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Format, String> {
        match text.to_lowercase().as_str() {
            "csv" | "tsv" | "table" => Ok(Format::Table),
            "xlsx" | "ods" => Ok(Format::Workbook),
            "json" | "jsonl" | "wfcommons" => Ok(Format::Json),
            "dot" | "gv" => Ok(Format::Dot),
            "stg" => Ok(Format::Stg),
            "ron" => Ok(Format::Ron),
            "psplib" | "sm" => Ok(Format::Psplib),
            "patterson" | "rcp" => Ok(Format::Patterson),
            "dzn" => Ok(Format::Dzn),
            "wt" => Ok(Format::Wt),
            "sch" => Ok(Format::Sch),
            _ => Err(format!(
                "{} is not a format that can be read; there are {}",
                quote(text),
                Format::NAMES.join(", ")
            )),
        }
    }
}

/// Whether these bytes are a saved session, of any version.
pub fn is_session(bytes: &[u8]) -> bool {
    decode(bytes).is_ok_and(|decoded| native::struct_name(&decoded.text) == Some("Session"))
}

pub(super) fn format(
    path: &Path,
    text: &str,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Format, InputError> {
    let struct_name = native::struct_name(text);
    if text.trim().is_empty() {
        return Err(InputError::new("the file is empty"));
    } else if struct_name == Some("Session") {
        return Err(InputError::new(
            "this is a saved session, not an instance; open it with `tightset FILE`, \
             or print its result with `tightset show FILE`",
        ));
    } else if let Some(format) = options.format {
        return Ok(format);
    }
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let mut head = text.lines().map(str::trim).filter(|line| !line.is_empty()).take(60);
    if struct_name == Some("Instance") || struct_name.is_some() && extension == "ron" {
        Ok(Format::Ron)
    } else if json::begins(text, &extension) {
        Ok(Format::Json)
    } else if dot::begins(text) {
        Ok(Format::Dot)
    } else if head.any(|l| l.starts_with("jobs (incl.") || l.starts_with("PRECEDENCE RELATIONS")) {
        Ok(Format::Psplib)
    } else if extension == "dzn" || dzn::begins(text) {
        Ok(Format::Dzn)
    } else if let Some(refusal) = foreign::by_words(text, &extension) {
        Err(refusal)
    } else if extension == "stg" || options.columns.is_none() && stg::begins(text) {
        Ok(Format::Stg)
    } else if options.columns.is_some()
        || options.layout.is_some()
        || options.header.is_some()
        || !patterson::begins(text)
    {
        Ok(Format::Table)
    } else if extension == "rcp" {
        Ok(Format::Patterson)
    } else if orlib::is_sch(text) {
        Ok(Format::Sch)
    } else if patterson::fits(text) {
        notes.push(
            "the numbers are read as a Patterson project; for a table, give --columns".into(),
        );
        Ok(Format::Patterson)
    } else if orlib::is_wt(&path.file_name().unwrap_or_default().to_string_lossy(), text) {
        Ok(Format::Wt)
    } else {
        Ok(Format::Table)
    }
}
