//! The result of a run: its status, its report, and the JSON of that.

pub mod json;
pub mod report;
pub mod status;
