//! The file that an instance came from, so that it can be read again.

use std::sync::Arc;

use crate::formats::{Preview, ReadOptions};
use crate::model::Instance;

/// An instance's file: how it was read, and what it last held.
#[derive(Clone, Debug)]
pub struct InputFile {
    pub name: String,
    pub options: ReadOptions,
    pub instance: Arc<Instance>,
    pub table: Option<Arc<Preview>>,
    pub reloads: usize,
}
