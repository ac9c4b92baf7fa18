//! The words that the user types, and the jobs and arcs that they name.

use std::collections::HashMap;
use std::fmt;

use crate::model::{ArcId, Instance, JobId, printable};

/// For looking up many ids.
pub fn jobs_by_id(instance: &Instance) -> HashMap<&str, JobId> {
    instance.jobs().iter().map(|job| job.id.as_str()).zip(0..).collect()
}

/// An id that no job has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownJob {
    pub id: String,
    /// An id that is one slip away.
    pub near: Option<String>,
}

impl fmt::Display for UnknownJob {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "there is no job `{}`", printable(&self.id))?;
        self.near.iter().try_for_each(|near| write!(f, "; did you mean `{}`?", printable(near)))
    }
}

impl From<UnknownJob> for String {
    fn from(unknown: UnknownJob) -> String {
        unknown.to_string()
    }
}

pub fn find_job(instance: &Instance, id: &str) -> Result<JobId, UnknownJob> {
    instance.find_job(id).ok_or_else(|| {
        // Among short ids, or numbers, one slip leads to too many others.
        let is_word = id.len() > 3 && id.contains(char::is_alphabetic);
        let is_near = |other: &str| {
            other.eq_ignore_ascii_case(id)
                || is_word
                    && other.len().abs_diff(id.len()) < 2
                    && strsim::osa_distance(other, id) == 1
        };
        let near = instance.jobs().iter().find(|job| is_near(&job.id));
        UnknownJob { id: id.into(), near: near.map(|job| job.id.clone()) }
    })
}

/// The arc between two jobs given by their ids.
pub fn find_arc(instance: &Instance, before: &str, after: &str) -> Result<ArcId, String> {
    let (a, b) = (find_job(instance, before)?, find_job(instance, after)?);
    instance.precedence().find_arc(a, b).ok_or_else(|| {
        let (before, after) = (instance.label(a), instance.label(b));
        match instance.precedence().find_arc(b, a) {
            Some(_) => {
                format!("there is no arc {before} → {after}, but there is {after} → {before}")
            }
            None => format!("there is no arc {before} → {after}"),
        }
    })
}

/// The words of a line; double quotes keep one together.
pub fn split_words(text: &str) -> Result<Vec<String>, String> {
    let (mut words, mut word, mut quoted) = (Vec::new(), None::<String>, false);
    for c in text.chars() {
        match c {
            '"' => {
                quoted = !quoted;
                word.get_or_insert_default();
            }
            c if c.is_whitespace() && !quoted => words.extend(word.take()),
            c => word.get_or_insert_default().push(c),
        }
    }
    words.extend(word);
    if quoted { Err("a double quote is not closed".into()) } else { Ok(words) }
}
