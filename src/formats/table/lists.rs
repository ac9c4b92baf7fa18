//! Lists of ids in a cell, such as a job's predecessors.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;

use super::ids::{as_meant, is_none, needs_guard, whole};
use super::link::Typed;
use super::split::{Cell, is_blank};
use crate::formats::error::suggest_id;
use crate::model::{JobId, Places};

/// The most words of an id that is still found inside a longer list.
const MAX_WORDS: usize = 12;
const QUOTES: [char; 2] = ['\'', '"'];

/// A list for a cell: ids between spaces if all are simple words, else a JSON list of strings.
pub fn write_list<'a>(ids: impl Iterator<Item = &'a str>, spaces_in_ids: bool) -> String {
    let ids: Vec<_> = ids.collect();
    let simple =
        |id: &&str| !needs_guard(id) && !id.contains(|c| separates(c) || "'\"[({".contains(c));
    if ids.iter().all(simple) && (ids.len() < 2 || !spaces_in_ids) {
        ids.join(" ")
    } else {
        serde_json::Value::from(ids).to_string()
    }
}

fn separates(c: char) -> bool {
    is_blank(c) || matches!(c, ',' | ';' | '|')
}

/// Finds the jobs that a list names.
pub struct Index<'a> {
    ids: &'a [Cow<'a, str>],
    places: Places,
    most_words: usize,
    /// Whether some id could be taken for a list.
    has_separators: bool,
    /// The ids that hold line breaks, as a list spells them: on one line.
    unwrapped: HashMap<String, JobId>,
    /// The first link with a lag that has been resolved, after the cell that holds it.
    lag: RefCell<Option<(String, String)>>,
}

impl<'a> Index<'a> {
    /// The error is two jobs with the same id.
    pub fn new(ids: &'a [Cow<'a, str>]) -> Result<Index<'a>, (JobId, JobId)> {
        let places = Places::new(ids.len());
        let mut index = Index {
            ids,
            places,
            most_words: 1,
            has_separators: false,
            unwrapped: HashMap::new(),
            lag: RefCell::default(),
        };
        for (job, id) in ids.iter().enumerate() {
            let first = index.places.add(id, job);
            if first != job {
                return Err((first, job));
            } else if run_end(id, 0, false) < id.len() {
                index.has_separators = true;
                if id.contains(['\n', '\r']) {
                    index.unwrapped.insert(on_one_line(id), job);
                }
                index.most_words = index.most_words.max(words(id).take(MAX_WORDS).count());
            }
        }
        Ok(index)
    }

    pub fn id(&self, job: JobId) -> &str {
        &self.ids[job]
    }

    /// Advice on an unknown id in the list of `job`, which cannot have meant itself.
    pub fn suggest(&self, unknown: &str, job: Option<JobId>) -> String {
        let own = job.map(|job| self.id(job));
        suggest_id(unknown, self.ids.iter().map(|id| &**id).filter(|&id| Some(id) != own))
    }

    /// How many jobs a cell names at least, if it is right.
    pub fn least_count(&self, cell: &str) -> usize {
        let named =
            |&(start, end): &(usize, usize)| !is_none(cell[start..end].trim_matches(['[', ']']));
        words(cell).filter(named).count() / self.most_words
    }

    /// Makes `jobs` the jobs in a cell. The error is the text that names none.
    pub fn resolve(&self, cell: &str, jobs: &mut Vec<JobId>) -> Result<(), String> {
        jobs.clear();
        if cell.is_empty() {
            return Ok(());
        } else if let Some(ids) = json_strings(cell) {
            return ids.into_iter().try_for_each(|id| {
                jobs.push(self.find(&id).ok_or(id)?);
                Ok(())
            });
        } else if (self.has_separators || run_end(cell, 0, false) == cell.len())
            && let Some(job) = self.find(cell)
        {
            jobs.push(job);
            return Ok(());
        }
        let inside = |(open, close)| cell.strip_prefix(open)?.strip_suffix(close);
        // The last two are R's.
        let brackets = [("[", "]"), ("(", ")"), ("{", "}"), ("c(", ")"), ("character(0", ")")];
        let plain = match brackets.into_iter().find_map(inside) {
            Some(list) => {
                self.split(list, jobs).or_else(|unknown| self.split(cell, jobs).or(Err(unknown)))
            }
            None => self.split(cell, jobs),
        };
        plain.or_else(|unknown| self.resolve_typed(cell, jobs).unwrap_or(Err(unknown)))
    }

    /// A list of links with their types, if it is one.
    fn resolve_typed(&self, cell: &str, jobs: &mut Vec<JobId>) -> Option<Result<(), String>> {
        jobs.clear();
        for link in Typed::list(cell, |id| self.find(id).is_some())? {
            match self.find(&link.id) {
                Some(job) => jobs.push(job),
                None => return Some(Err(link.id.into())),
            }
            if link.has_lag {
                self.lag.borrow_mut().get_or_insert_with(|| (cell.into(), link.text.into()));
            }
        }
        Some(Ok(()))
    }

    /// The line and the text of the first link with a lag, once these cells have been resolved.
    pub fn first_lag<'c>(
        &self,
        mut cells: impl Iterator<Item = &'c Cell<'c>>,
    ) -> Option<(usize, String)> {
        let (text, link) = self.lag.take()?;
        Some((cells.find(|cell| cell.text == text).map_or(1, |cell| cell.line), link))
    }

    /// At each word, takes the longest run of words that is an id.
    fn split(&self, list: &str, jobs: &mut Vec<JobId>) -> Result<(), String> {
        jobs.clear();
        let mut words = words(list);
        while let Some((start, end)) = words.next() {
            let mut longest = self.find(&list[start..end]);
            let mut ahead = words.clone();
            for _ in 1..self.most_words {
                let Some((_, end)) = ahead.next() else { break };
                if let Some(job) = self.find(&list[start..end]) {
                    (longest, words) = (Some(job), ahead.clone());
                }
            }
            if let Some(job) = longest {
                jobs.push(job);
            } else if !is_none(list[start..end].trim_matches(QUOTES)) {
                let item = list[start..].split([',', ';', '|']).next().unwrap_or_default();
                let unknown = if self.most_words > 1 { item.trim() } else { &list[start..end] };
                return Err(unknown.trim_matches(QUOTES).into());
            }
        }
        Ok(())
    }

    /// The job with this id: as it stands, as a cell means it, out of quotes, or as a whole number.
    pub fn find(&self, text: &str) -> Option<JobId> {
        let other = |id: &str| if id == text { None } else { self.places.get(id) };
        self.places
            .get(text)
            .or_else(|| other(&as_meant(text)))
            .or_else(|| other(text.trim_matches(QUOTES)).filter(|_| text.len() > 2))
            .or_else(|| other(&whole(text)?))
            .or_else(|| self.find_unwrapped(text))
    }

    fn find_unwrapped(&self, text: &str) -> Option<JobId> {
        if self.unwrapped.is_empty() {
            return None;
        }
        self.unwrapped.get(&on_one_line(text)).copied()
    }
}

fn on_one_line(id: &str) -> String {
    id.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The items of a JSON list of strings.
fn json_strings(cell: &str) -> Option<Vec<Cow<'_, str>>> {
    #[derive(serde::Deserialize)]
    struct Item<'a>(#[serde(borrow)] Cow<'a, str>);

    cell.strip_prefix('[')?.trim_start().strip_prefix('"')?;
    let items: Vec<Item> = serde_json::from_str(cell).ok()?;
    Some(items.into_iter().map(|item| item.0).collect())
}

/// The start and end of each word.
fn words(list: &str) -> impl Iterator<Item = (usize, usize)> + Clone {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = run_end(list, end, true);
        end = run_end(list, start, false);
        (start < end).then_some((start, end))
    })
}

/// Where the run of separators, or of other characters, that begins at `at` ends.
#[inline]
fn run_end(list: &str, mut at: usize, of_separators: bool) -> usize {
    while let Some(&byte) = list.as_bytes().get(at) {
        if !byte.is_ascii() {
            let length = list[at..].find(|c| separates(c) != of_separators);
            return length.map_or(list.len(), |length| at + length);
        } else if matches!(byte, b'\t'..=b'\r' | b' ' | b',' | b';' | b'|') != of_separators {
            break;
        }
        at += 1;
    }
    at
}
