//! From paths to the list of instances, in an order that is the same on every machine.

use std::collections::{BTreeSet, HashSet};
use std::fs::{File, Metadata};
use std::io::Read;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use crate::experiment::rows::is_results;
use crate::formats::{self, Loaded, ReadOptions};
use crate::model::printable;
use crate::session::{expand_home, parse_instance, read_input};

/// So much of a file is read to tell what it is. If that is all of it, it is not read again.
const HEAD: usize = 4096;
/// How many bytes of such files a plan keeps.
const MOST_KEPT: usize = 64 << 20;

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
    /// The content of what is short or can be read only once, or why a path cannot be read at all.
    content: Option<Result<Arc<Vec<u8>>, String>>,
}

impl Task {
    pub fn load(&self, options: &ReadOptions) -> Result<Loaded, String> {
        let read = || read_input(&self.file).map(|(bytes, _)| Arc::new(bytes));
        let options = ReadOptions { pick: self.pick, ..options.clone() };
        parse_instance(&self.file, &self.content.clone().unwrap_or_else(read)?, &options)
    }
}

#[derive(Default)]
pub struct Plan {
    pub tasks: Vec<Task>,
    /// Files in folders that are known to hold no instance.
    pub skipped: Vec<String>,
    /// How many instances have been dealt out to the shards.
    pub dealt: usize,
    /// The files that have gone to other shards.
    elsewhere: Vec<String>,
}

struct Planner<'a> {
    plan: Plan,
    options: &'a ReadOptions,
    shard: Shard,
    is_output: &'a dyn Fn(&Metadata) -> bool,
    /// Files and folders, by their device and inode.
    seen: HashSet<(u64, u64)>,
    kept_bytes: usize,
}

impl Plan {
    /// `is_output` knows the files of a folder that the command itself writes or reads.
    pub fn new(
        paths: &[String],
        options: &ReadOptions,
        shard: Shard,
        is_output: &dyn Fn(&Metadata) -> bool,
    ) -> Plan {
        let plan = Plan::default();
        let mut planner =
            Planner { plan, options, shard, is_output, seen: HashSet::new(), kept_bytes: 0 };
        for name in paths {
            match expand_home(name) {
                path if name != "-" && path.is_dir() => planner.add_folder(&path),
                path => planner.add_file(name, path.metadata().ok(), false),
            }
        }
        planner.plan
    }

    /// The files of all shards.
    pub fn files(&self) -> BTreeSet<&str> {
        let own = self.tasks.iter().map(|task| &task.file);
        own.chain(&self.elsewhere).map(String::as_str).collect()
    }

    /// A name for each task, without the folders that all of them are in.
    pub fn labels(&self) -> Vec<String> {
        let shared = shared_folder(self.tasks.iter().map(|task| task.file.as_str()));
        let label = |task: &Task| {
            let pick = task.pick.map_or(String::new(), |pick| format!(" #{pick}"));
            printable(&task.file[shared.len()..]) + &pick
        };
        self.tasks.iter().map(label).collect()
    }
}

/// The folders that all of these paths begin with.
pub fn shared_folder<'a>(mut files: impl Iterator<Item = &'a str>) -> &'a str {
    let up = |path: &'a str| &path[..path.rfind('/').map_or(0, |slash| slash + 1)];
    let mut shared = up(files.next().unwrap_or_default());
    for file in files {
        while !file.starts_with(shared) {
            shared = up(&shared[..shared.len() - 1]);
        }
    }
    shared
}

impl Planner<'_> {
    fn is_new(&mut self, data: &Metadata) -> bool {
        self.seen.insert((data.dev(), data.ino()))
    }

    fn add_folder(&mut self, folder: &Path) {
        // A link may lead back to a folder above.
        if folder.metadata().is_ok_and(|data| !self.is_new(&data)) {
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
            if name.starts_with('.') || name.starts_with("~$") {
                continue;
            }
            match path.metadata().ok() {
                Some(data) if (self.is_output)(&data) => {}
                Some(data) if data.is_dir() => self.add_folder(&path),
                Some(data) if is_prose || !data.is_file() => self.plan.skipped.push(shown.into()),
                data => self.add_file(&shown, data, true),
            }
        }
    }

    fn add_file(&mut self, name: &str, metadata: Option<Metadata>, in_folder: bool) {
        let is_stream = name == "-" || metadata.as_ref().is_some_and(|data| !data.is_file());
        let read = || read_input(name).map(|(bytes, _)| Arc::new(bytes));
        let mut task =
            Task { file: name.into(), pick: self.options.pick, content: is_stream.then(read) };
        let mut head = Vec::new();
        if let Some(data) = metadata.filter(|_| !is_stream)
            && let Ok(file) = File::open(expand_home(name))
        {
            if !self.is_new(&data) {
                return;
            }
            let wanted = data.len().min(HEAD as u64);
            head.reserve_exact(wanted as usize);
            // A file that cannot be read says so in its row.
            let _ = file.take(wanted).read_to_end(&mut head);
            if in_folder && (is_results(&head) || head.starts_with(b"{\"schema\":")) {
                return self.plan.skipped.push(task.file);
            } else if head.is_empty() {
                // It may be where another shard is about to write, so it must not shift the deal.
                return self.plan.tasks.extend((self.shard.index == 1).then_some(task));
            } else if head.len() as u64 == data.len() && self.kept_bytes < MOST_KEPT {
                self.kept_bytes += head.len();
                task.content = Some(Ok(Arc::new(head.clone())));
            }
            head.truncate(256);
        }
        let several = task.pick.is_none() && formats::may_hold_several(&head);
        let bytes = several.then(|| task.content.clone().unwrap_or_else(read).ok()).flatten();
        match bytes.map_or(1, |bytes| formats::count(name, &bytes, self.options)) {
            1 => self.deal(task),
            count => (1..=count).for_each(|k| self.deal(Task { pick: Some(k), ..task.clone() })),
        }
    }

    fn deal(&mut self, task: Task) {
        if self.plan.dealt % self.shard.count + 1 == self.shard.index {
            self.plan.tasks.push(task);
        } else if self.plan.elsewhere.last() != Some(&task.file) {
            self.plan.elsewhere.push(task.file);
        }
        self.plan.dealt += 1;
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
