//! What the last word of a `:` line could become.

use std::path::Path;

use super::files;
use crate::formats::Format;
use crate::methods::{self, OptionKind, OptionSpec};
use crate::model::JobField;
use crate::model::{Instance, JobId, Objective, printable};
use crate::session::{COMMANDS, EXPORTS, built_in, expand_home};
use crate::tui::theme;

const MOST: usize = 500;

pub struct Completions {
    /// The line up to the word that is completed.
    pub head: String,
    pub words: Vec<String>,
}

impl Completions {
    pub fn shared_prefix(&self) -> &str {
        let first = self.words.first().filter(|_| self.words.len() < MOST).map_or("", |word| word);
        let ends = first.char_indices().map(|(index, c)| &first[..index + c.len_utf8()]);
        ends.take_while(|prefix| self.words.iter().all(|w| w.starts_with(prefix)))
            .last()
            .unwrap_or("")
    }
}

pub fn command(line: &str, instance: Option<&Instance>) -> Completions {
    let (head, word) = line.split_at(last_word(line));
    let before: Vec<_> = head.split_whitespace().collect();
    let owned = |names: &[&str]| names.iter().map(|&name| name.into()).collect::<Vec<String>>();
    let listed = || instance.into_iter().flat_map(methods::listed_for);
    let candidates = match before.as_slice() {
        [] => COMMANDS.iter().map(|command| command.name.into()).chain(["help".into()]).collect(),
        ["method"] => listed().map(|method| method.name.into()).collect(),
        ["method", name, rest @ ..] => {
            let method = listed().find(|method| method.name == *name);
            options(method.map_or(&[], |method| method.options), rest.last().copied())
        }
        ["theme"] => {
            owned(&theme::BUILT_IN.map(|theme| theme.0)).into_iter().chain(paths(word)).collect()
        }
        ["break"] => owned(&["lower", "upper", "gap", "job", "arc", "blocks", "pruned"]),
        ["break", "arc", ..] => instance
            .map(|i| arc_ends(i, head.trim_start().trim_start_matches("break"), word))
            .unwrap_or_default(),
        ["set"] => {
            [owned(&JobField::ALL.map(|field| field.spec().symbol)), owned(&["cost", "machines"])]
                .concat()
        }
        ["order"] => {
            let jobs = instance.map(|i| quoted_ids(i, 0..i.jobs().len(), word));
            [jobs.unwrap_or_default(), owned(&["best"]), paths_once_begun(word)].concat()
        }
        ["lambda"] => {
            let jobs = instance.map(|i| arc_ends(i, head, word));
            [jobs.unwrap_or_default(), paths_once_begun(word)].concat()
        }
        ["break", "job"] | ["set", _] | ["shift"] | ["arc" | "order", ..] => {
            instance.map(|i| quoted_ids(i, 0..i.jobs().len(), word)).unwrap_or_default()
        }
        ["export", name] => {
            let entry = EXPORTS.iter().find(|entry| name.ends_with(entry.0));
            owned(entry.map_or(&[], |entry| entry.1))
        }
        ["lambda" | "move" | "unarc", ..] => {
            instance.map(|i| arc_ends(i, head, word)).unwrap_or_default()
        }
        ["open", .., "--objective"] => owned(&Objective::ALL.map(Objective::name)),
        ["open", .., "--format"] => owned(Format::NAMES),
        ["open", ..] if word.starts_with('-') => owned(&[
            "--capacity",
            "--columns",
            "--decimal",
            "--due-factor",
            "--format",
            "--objective",
            "--pick",
        ]),
        ["open", ..] => built_in().map(|example| example.name.into()).chain(paths(word)).collect(),
        ["save", ..] | ["export" | "known" | "compare"] => paths(word),
        _ => Vec::new(),
    };
    let fits = |candidate: &String| {
        candidate.trim_start_matches('"').starts_with(word.trim_start_matches('"'))
    };
    Completions {
        head: head.into(),
        words: candidates.into_iter().filter(fits).take(MOST).collect(),
    }
}

/// Where the last word begins. A path runs on over spaces, up to the first flag.
fn last_word(line: &str) -> usize {
    if let Some((name @ ("open" | "save"), rest)) = line.split_once(' ')
        && !rest.contains(" -")
    {
        return name.len() + 1;
    }
    let (mut start, mut quoted) = (0, false);
    for (index, c) in line.char_indices() {
        quoted ^= c == '"';
        if c == ' ' && !quoted {
            start = index + 1;
        }
    }
    start
}

fn options(specs: &[OptionSpec], last: Option<&str>) -> Vec<String> {
    let open =
        specs.iter().find(|spec| last.and_then(|word| word.strip_prefix("--")) == Some(spec.name));
    match open.map(|spec| (spec, &spec.kind)) {
        Some((_, OptionKind::Choice(words))) => words.iter().map(|&word| word.into()).collect(),
        Some((spec, OptionKind::Count(_))) => vec![spec.default_value()],
        _ => specs.iter().map(|spec| format!("--{}", spec.name)).collect(),
    }
}

/// First the jobs at which an arc starts, then the successors of the one that was typed.
fn arc_ends(instance: &Instance, head: &str, word: &str) -> Vec<String> {
    let graph = instance.precedence();
    let first = head.trim().split_once(' ').map(|(_, id)| id.trim().trim_matches('"'));
    let jobs: Vec<JobId> = match first {
        None => (0..graph.job_count()).filter(|&job| graph.successors(job).len() > 0).collect(),
        Some(id) => {
            instance.find_job(id).into_iter().flat_map(|job| graph.successors(job)).collect()
        }
    };
    quoted_ids(instance, jobs, word)
}

fn quoted_ids(
    instance: &Instance,
    jobs: impl IntoIterator<Item = JobId>,
    word: &str,
) -> Vec<String> {
    let fits = |job: &JobId| instance.jobs()[*job].id.starts_with(word.trim_start_matches('"'));
    let quoted = |id: String| if id.contains(' ') { format!("\"{id}\"") } else { id };
    jobs.into_iter().filter(fits).take(MOST).map(|job| quoted(instance.label(job))).collect()
}

/// Where a job's id is likelier than a path, the folder is not listed unasked.
fn paths_once_begun(typed: &str) -> Vec<String> {
    if typed.is_empty() { Vec::new() } else { paths(typed) }
}

/// The files and folders that begin with `typed`. Folders end in a slash.
pub fn paths(typed: &str) -> Vec<String> {
    let (folder, start) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
    let path = Path::new(".").join(expand_home(folder));
    let names = files::list(&path).unwrap_or_default().into_iter();
    let whole = |(name, is_folder)| {
        printable(&format!("{folder}{name}{}", if is_folder { "/" } else { "" }))
    };
    names.filter(|(name, _)| name.starts_with(start)).take(MOST).map(whole).collect()
}
