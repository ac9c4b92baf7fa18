//! From paths to the list of instances, in an order that is the same on every machine.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;

use super::resume::is_results;
use crate::formats::{self, ReadOptions};
use crate::model::printable;
use crate::session::{expand_home, read_input};

/// The K-th of N parts, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub index: usize,
    count: usize,
}

impl Shard {
    pub const WHOLE: Shard = Shard { index: 1, count: 1 };
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, &'static str> {
        let parts =
            text.split_once('/').and_then(|(k, n)| Some((k.parse().ok()?, n.parse().ok()?)));
        let parts = parts.filter(|&(index, count)| (1..=count).contains(&index));
        let shard = parts.map(|(index, count)| Shard { index, count });
        shard.ok_or("give K/N with K from 1 to N, such as 2/8")
    }
}

#[derive(Clone)]
pub struct Task {
    pub file: String,
    /// Which instance, if the file holds several.
    pub pick: Option<usize>,
    /// The content of what can be read only once, or why a path cannot be read at all.
    pub(super) content: Option<Result<Arc<Vec<u8>>, String>>,
}

#[derive(Default)]
pub struct Plan {
    pub tasks: Vec<Task>,
    /// Files in folders that are known to hold no instance.
    pub skipped: Vec<String>,
}

struct Planner<'a> {
    plan: Plan,
    options: &'a ReadOptions,
    shard: Shard,
    /// How many instances have been dealt out to the shards.
    dealt: usize,
    is_output: &'a dyn Fn(&Path) -> bool,
    seen: HashSet<PathBuf>,
}

impl Plan {
    /// `is_output` knows the file that the results are being written to.
    pub fn new(
        paths: &[String],
        options: &ReadOptions,
        shard: Shard,
        is_output: &dyn Fn(&Path) -> bool,
    ) -> Plan {
        let (plan, seen) = (Plan::default(), HashSet::new());
        let mut planner = Planner { plan, options, shard, dealt: 0, is_output, seen };
        for name in paths {
            match expand_home(name) {
                path if name != "-" && path.is_dir() => planner.add_folder(&path),
                _ => planner.add_file(name, false),
            }
        }
        planner.plan
    }

    /// A name for each task, without the folders that all of them are in.
    pub fn labels(&self) -> Vec<String> {
        let mut shared = self.tasks.first().map_or("", |task| &task.file);
        for task in &self.tasks {
            while !(shared.is_empty() || shared.ends_with('/') && task.file.starts_with(shared)) {
                shared = &shared[..shared.floor_char_boundary(shared.len() - 1)];
            }
        }
        let label = |task: &Task| {
            let pick = task.pick.map_or(String::new(), |pick| format!(" #{pick}"));
            printable(&task.file[shared.len()..]) + &pick
        };
        self.tasks.iter().map(label).collect()
    }
}

impl Planner<'_> {
    fn add_folder(&mut self, folder: &Path) {
        // A link may lead back to a folder above.
        if !self.seen.insert(folder.canonicalize().unwrap_or(folder.into())) {
            return;
        }
        let entries = folder.read_dir().and_then(|entries| entries.collect::<Result<Vec<_>, _>>());
        let mut entries = match entries {
            Ok(entries) => entries,
            Err(error) => {
                let file = folder.to_string_lossy().into_owned();
                let why = format!("cannot list {}: {}", printable(&file), error.kind());
                return self.deal(Task { file, pick: None, content: Some(Err(why)) });
            }
        };
        entries.sort_by_cached_key(|entry| {
            (natural_key(&entry.file_name().to_string_lossy()), entry.file_name())
        });
        for entry in entries {
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().to_lowercase());
            let shown = path.to_string_lossy();
            let is_prose =
                ["readme", "license", "licence"].iter().any(|word| name.starts_with(word));
            // `~$` begins the name of Excel's lock files.
            if name.starts_with('.') || name.starts_with("~$") || (self.is_output)(&path) {
                continue;
            }
            if path.is_dir() {
                self.add_folder(&path);
            } else if is_prose || path.exists() && !path.is_file() {
                self.plan.skipped.push(shown.into());
            } else {
                self.add_file(&shown, true);
            }
        }
    }

    fn add_file(&mut self, name: &str, in_folder: bool) {
        let path = expand_home(name);
        let is_stream = name == "-" || path.exists() && !path.is_file();
        let read = || read_input(name).map(|(bytes, _)| Arc::new(bytes));
        let task =
            Task { file: name.into(), pick: self.options.pick, content: is_stream.then(read) };
        let mut head = Vec::new();
        if !is_stream && let Ok(file) = File::open(&path) {
            if !self.seen.insert(path.canonicalize().unwrap_or(path)) {
                return;
            }
            // A file that cannot be read says so in its line.
            let _ = file.take(256).read_to_end(&mut head);
            if in_folder && is_results(&head) {
                return self.plan.skipped.push(task.file);
            } else if head.is_empty() {
                // It may be where another shard is about to write, so it must not shift the deal.
                return self.plan.tasks.extend((self.shard.index == 1).then_some(task));
            }
        }
        let several = task.pick.is_none() && formats::may_hold_several(&head);
        let bytes = several.then(|| task.content.clone().unwrap_or_else(read).ok()).flatten();
        match bytes.map_or(1, |bytes| formats::count(name, &bytes, self.options)) {
            1 => self.deal(task),
            count => (1..=count).for_each(|k| self.deal(Task { pick: Some(k), ..task.clone() })),
        }
    }

    fn deal(&mut self, task: Task) {
        if self.dealt % self.shard.count + 1 == self.shard.index {
            self.plan.tasks.push(task);
        }
        self.dealt += 1;
    }
}

/// Sorts `j9` before `j10`.
fn natural_key(name: &str) -> Vec<u8> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let mut key = Vec::new();
    for (place, run) in runs.enumerate() {
        // The digits of a decimal fraction are in order as they are.
        if run[0].is_ascii_digit() && (place == 0 || key.last() != Some(&b'.')) {
            key.extend(std::iter::repeat_n(b'0', 20usize.saturating_sub(run.len())));
        }
        key.extend(run.iter().map(u8::to_ascii_lowercase));
    }
    key
}
