//! Session files: RON that a person can read and diff. docs/sessions.md describes the format.

mod record;
mod run_record;
mod solver_record;

use ron::ser::PrettyConfig;
use serde::Deserialize;

use crate::formats;
use crate::model::printable;
use crate::session::session::Session;
use record::SessionRecord;

/// The newest version of the format.
const VERSION: u32 = 2;

/// Enough of a file of any version to tell which it is.
#[derive(Deserialize)]
#[serde(rename = "Session")]
struct Header {
    version: u32,
}

fn ron() -> ron::Options {
    ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
}

pub fn to_text(session: &Session) -> Result<String, String> {
    let record = SessionRecord::of(session).map_err(|error| error.to_string())?;
    let layout = PrettyConfig::new().depth_limit(4).indentor("  ");
    let body = ron().to_string_pretty(&record, layout).map_err(|error| error.to_string())?;
    Ok(format!("// A tightset session. Open it with `tightset FILE`.\nSession{body}\n"))
}

/// Only a session of a known version is saved over: never an instance, or a newer release's file.
pub fn check_replaceable(name: &str, bytes: &[u8]) -> Result<(), String> {
    if !bytes.is_empty() && !formats::is_session(bytes) {
        return Err(format!("{name} exists and is not a session; choose another name"));
    }
    check_version(&String::from_utf8_lossy(bytes)).map_err(|error| format!("{name}: {error}"))
}

fn check_version(text: &str) -> Result<(), String> {
    match ron().from_str::<Header>(text.trim_start_matches('\u{feff}')) {
        Ok(Header { version }) if version > VERSION => Err(format!(
            "this session is in format {version}, from a newer release; this one reads up to \
             {VERSION}. The file is left as it is"
        )),
        _ => Ok(()),
    }
}

pub fn load(name: &str, bytes: &[u8]) -> Result<Session, String> {
    let name = printable(name);
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    let parsed = ron().from_str::<SessionRecord>(&text);
    if !parsed.as_ref().is_ok_and(|record| record.version <= VERSION) {
        check_version(&text).map_err(|error| format!("{name}: {error}"))?;
    }
    let record = parsed.map_err(|error| {
        let (line, cause) = (error.span.start.line, printable(&error.code.to_string()));
        format!("{name}:{line}: this session is damaged: {cause}")
    })?;
    record.build().map_err(|error| format!("{name}: this session is damaged: {error}"))
}
