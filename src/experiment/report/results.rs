//! All rows of an experiment, each run once, and the best bounds on each instance.

use std::borrow::Cow;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use rayon::prelude::*;

use super::HashMap;
use crate::experiment::claims::{Claim, Leaders};
use crate::experiment::rows::{Field, Key, Outcome, Row, Tally, cost_text, flag_text};
use crate::experiment::triage::shared_folder;
use crate::model::printable;

/// Runs that differ in one of these are not the same run done twice.
pub(super) const TERMS: [Key; 5] =
    [Key::Version, Key::TimeLimit, Key::MemoryLimit, Key::Revision, Key::Solver];

struct Entry {
    row: Row,
    claim: Claim,
    reference: Option<Box<Claim>>,
    outcome: Outcome,
    is_refuted: bool,
    instance: usize,
    method: usize,
    seed: u64,
    /// A hash of its method, problem and [`TERMS`], so that few rows need to be looked at for those.
    terms: u64,
    /// The run of the same instance, method and seed on other terms that came before it.
    sibling: Option<usize>,
}

#[derive(Default)]
pub struct Results {
    entries: Vec<Entry>,
    /// By file, pick and reading flags: the first instance, and its objective once that is known.
    files: HashMap<Box<str>, (usize, Box<str>)>,
    /// By instance.
    best: Vec<Claim>,
    /// Each method with its options, in the order of their first rows.
    pub methods: Vec<String>,
    method_places: HashMap<String, usize>,
    /// The last entry of each instance, method and seed.
    places: HashMap<(usize, usize, u64), usize>,
    /// For each run that another contradicts, that other.
    opponents: HashMap<usize, usize>,
    /// How many results have been replaced by a later one of the same run.
    pub(super) repeats: usize,
    /// The most runs that a triage of these rows was to have.
    pub planned: usize,
    /// How many bytes of their paths all files share.
    shared: usize,
    /// Whether some file has several instances.
    has_picks: bool,
}

/// One run among the others.
#[derive(Clone, Copy)]
pub struct RunView<'a> {
    results: &'a Results,
    pub place: usize,
    pub row: &'a Row,
    pub instance: usize,
    pub method: usize,
    pub seed: u64,
}

impl Results {
    /// Adds rows. A run that is there already is replaced. [`Results::compare`] must follow.
    pub fn extend(&mut self, rows: Vec<Row>) {
        let entries: Vec<_> = rows.into_par_iter().with_min_len(256).map(Entry::of).collect();
        let mut name = String::new();
        for mut entry in entries {
            entry.instance = self.instance_of(&entry.row, &mut name);
            entry.method = self.method_of(&entry.row, &mut name);
            self.planned = self.planned.max(entry.row.get(Key::Planned).parse().unwrap_or(0));
            self.insert(entry);
        }
    }

    /// `name` is room to write in.
    fn instance_of(&mut self, row: &Row, name: &mut String) -> usize {
        name.clear();
        let pick = if row.has(Key::Pick) { row.get(Key::Pick) } else { "1" };
        name.extend([row.get(Key::File).trim_start_matches("./"), "\0", pick, "\0"]);
        self.has_picks |= pick != "1";
        // An objective is the same whether it was asked for or implied.
        match row.get(Key::Input) {
            flags if !flags.contains("--objective") => name.push_str(flags),
            _ => name
                .push_str(&flag_text(row.input().into_iter().filter(|flag| flag.0 != "objective"))),
        }
        let objective = row.get(Key::Objective);
        loop {
            match self.files.get_mut(name.as_str()) {
                Some((instance, known)) if objective.is_empty() || **known == *objective => {
                    return *instance;
                }
                Some((_, known)) if known.is_empty() => *known = objective.into(),
                Some(_) => name.push('\0'),
                None => {
                    self.files.insert(name.as_str().into(), (self.files.len(), objective.into()));
                    return self.files.len() - 1;
                }
            }
        }
    }

    fn method_of(&mut self, row: &Row, name: &mut String) -> usize {
        name.clear();
        name.extend([row.get(Key::Method), " ", row.get(Key::Options)]);
        if let Some(&place) = self.method_places.get(name.as_str()) {
            return place;
        }
        self.methods.push(row.label());
        self.method_places.insert(name.clone(), self.methods.len() - 1);
        self.methods.len() - 1
    }

    fn insert(&mut self, mut entry: Entry) {
        let end = self.entries.len();
        let last = self.places.entry((entry.instance, entry.method, entry.seed)).or_insert(end);
        let mut others =
            std::iter::successors((*last < end).then_some(*last), |&at| self.entries[at].sibling);
        let Some(place) = others.find(|&other| self.entries[other].is_same_run(&entry)) else {
            entry.sibling = (*last < end).then_some(*last);
            *last = end;
            return self.entries.push(entry);
        };
        let old = &mut self.entries[place];
        // A result stands, whatever errors come before or after it.
        if entry.has_result() || !old.has_result() {
            self.repeats += usize::from(old.has_result());
            entry.sibling = old.sibling;
            *old = entry;
        }
    }

    /// Finds the best bounds on each instance, and the runs that contradict each other.
    pub fn compare(&mut self) {
        self.name_old_errors();
        let entries = &self.entries;
        let claim_at = |place: usize| entries[place].claim;
        let sound = || {
            entries.iter().enumerate().filter(|(_, entry)| entry.has_result() && !entry.is_refuted)
        };
        let mut leaders = vec![Leaders::default(); self.files.len()];
        self.best = vec![Claim::default(); self.files.len()];
        for (place, entry) in sound() {
            leaders[entry.instance].add(place, claim_at);
            let best = &mut self.best[entry.instance];
            *best = best
                .with(entry.claim)
                .with(entry.reference.as_deref().copied().unwrap_or_default());
        }
        self.opponents.clear();
        for (place, entry) in sound() {
            if let Some(other) = leaders[entry.instance].opponent(&entry.claim, claim_at) {
                self.opponents.insert(place, other);
                // It is not known which of them is right.
                self.best[entry.instance] = Claim::default();
            }
        }
        self.shared = shared_folder(entries.iter().map(|entry| entry.row.get(Key::File))).len();
    }

    /// In the first version, an error names no method. It is that of the other rows, if they have just one.
    fn name_old_errors(&mut self) {
        let Some(&nameless) = self.method_places.get(" ") else { return };
        let named = self.entries.iter().find(|entry| entry.method != nameless);
        let Some(method) = named.filter(|_| self.methods.len() == 2).map(|entry| entry.row.clone())
        else {
            return;
        };
        let mut rows: Vec<_> =
            std::mem::take(&mut self.entries).into_iter().map(|entry| entry.row).collect();
        for row in &mut rows {
            row.set(Key::Method, method.get(Key::Method));
            row.set(Key::Options, method.get(Key::Options));
        }
        *self = Results { repeats: self.repeats, ..Results::default() };
        self.extend(rows);
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn instances(&self) -> usize {
        self.files.len()
    }

    pub fn run(&self, place: usize) -> RunView<'_> {
        let Entry { ref row, instance, method, seed, .. } = self.entries[place];
        RunView { results: self, place, row, instance, method, seed }
    }

    pub fn runs(&self) -> impl Iterator<Item = RunView<'_>> + Clone {
        (0..self.len()).map(|place| self.run(place))
    }

    pub fn find(&self, instance: usize, method: usize, seed: u64) -> Option<RunView<'_>> {
        self.places.get(&(instance, method, seed)).map(|&place| self.run(place))
    }

    pub fn tally(&self) -> Tally {
        let mut tally = Tally::default();
        self.runs().for_each(|run| tally.add(run.outcome()));
        tally
    }
}

impl Entry {
    fn of(mut row: Row) -> Entry {
        let claim = Claim::of(&row);
        if claim.rules_out(&claim) && row.outcome() != Outcome::Contradiction {
            row.contradict("the lower bound is above the upper");
        }
        Entry {
            claim,
            reference: row.has(Key::Reference).then(|| Box::new(Claim::reference_of(&row))),
            outcome: row.outcome(),
            is_refuted: row.is_refuted() || claim.rules_out(&claim),
            instance: 0,
            method: 0,
            seed: row.seed(),
            terms: FixedState::default().hash_one((
                [Key::Method, Key::Options, Key::Problem, Key::Status].map(|key| row.get(key)),
                TERMS.map(|key| row.get(key)),
            )),
            sibling: None,
            row,
        }
    }

    fn has_result(&self) -> bool {
        !matches!(self.outcome, Outcome::Error | Outcome::Pending)
    }

    /// For two entries of one instance, method and seed. A file that was not read has had no terms.
    fn is_same_run(&self, other: &Entry) -> bool {
        let is_unread = |entry: &Entry| !entry.has_result() && !entry.row.has(Key::Jobs);
        let has_revisions = self.has_result() && other.has_result();
        let agrees = |&key: &Key| {
            self.row.get(key) == other.row.get(key) || key == Key::Revision && !has_revisions
        };
        is_unread(self) || is_unread(other) || TERMS.iter().all(agrees)
    }
}

impl<'a> RunView<'a> {
    fn entry(self) -> &'a Entry {
        &self.results.entries[self.place]
    }

    pub fn outcome(self) -> Outcome {
        match self.results.opponents.contains_key(&self.place) {
            true => Outcome::Contradiction,
            false => self.entry().outcome,
        }
    }

    pub fn label(self) -> &'a str {
        &self.results.methods[self.method]
    }

    /// The file without the folders that all files are in, and the pick.
    pub fn name(self) -> String {
        let file = self.row.get(Key::File);
        let name = printable(file.get(self.results.shared..).unwrap_or(file));
        if self.is_picked() { format!("{name} #{}", self.row.pick()) } else { name }
    }

    /// Whether its file is known to hold several instances.
    pub fn is_picked(self) -> bool {
        let file = self.row.get(Key::File);
        let has_second = || {
            let second =
                format!("{}\u{0}2\0{}", file.trim_start_matches("./"), self.row.get(Key::Input));
            self.results.files.contains_key(second.as_str())
        };
        self.results.has_picks && (self.row.pick() > 1 || has_second())
    }

    pub(super) fn terms(self) -> u64 {
        self.entry().terms
    }

    pub(super) fn claim(self) -> Claim {
        self.entry().claim
    }

    /// The best bounds of the reference and all runs on its instance.
    pub(super) fn best(self) -> Claim {
        self.results.best[self.instance]
    }

    /// Of its lower and upper bound, from the reference or else from the best bounds.
    pub fn distances(self) -> [Option<f64>; 2] {
        let known = self.entry().reference.as_deref().copied().unwrap_or_else(|| self.best());
        self.claim().distances(known.target())
    }

    /// The run that contradicts it, if one does.
    pub fn opponent(self) -> Option<RunView<'a>> {
        self.results.opponents.get(&self.place).map(|&place| self.results.run(place))
    }

    pub fn verdict(self) -> Cow<'a, str> {
        let why = self
            .opponent()
            .and_then(|other| self.claim().contradiction(&other.claim(), other.label()));
        why.map_or(self.row.get(Key::Verdict).into(), |why| format!("CONTRADICTION: {why}").into())
    }

    /// Whether this name is of something that only all rows together show.
    pub(super) fn derives(name: &str) -> bool {
        ["best_lower", "best_upper"].contains(&name)
    }

    /// A field of its row, or of what all rows together show.
    pub fn value(self, field: &Field) -> Cow<'a, str> {
        let share = |share: Option<f64>| share.map(|share| format!("{share:?}"));
        let derived = match (field.key(), field.name.as_str()) {
            (Some(Key::LowerDistance), _) => share(self.distances()[0]),
            (Some(Key::UpperDistance), _) => share(self.distances()[1]),
            (Some(Key::Contradicts), _) => {
                Some((self.outcome() == Outcome::Contradiction).to_string())
            }
            (Some(Key::Verdict), _) => return self.verdict(),
            (Some(Key::Status), _) if self.row.has(Key::Error) => return "error".into(),
            (Some(Key::Seed), _) if !self.row.has(Key::Seed) => return "0".into(),
            (None, "best_lower") => self.best().lower.map(cost_text),
            (None, "best_upper") => self.best().upper.map(cost_text),
            _ => return field.of(self.row),
        };
        derived.unwrap_or_default().into()
    }
}
