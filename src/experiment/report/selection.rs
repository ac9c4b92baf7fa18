//! The runs that a question is about, in groups.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::HashMap;
use super::results::{Results, RunView};
use crate::experiment::rows::{Field, Filter, Key, Outcome};
use crate::experiment::triage::Contender;
use crate::model::printable;

/// What is asked of some results.
#[derive(Clone, Default)]
pub struct Question {
    /// Groups are by method, and by these.
    pub by: Vec<Field>,
    pub filter: Filter,
    /// The method that others are held against. Without one, it is the first.
    pub baseline: Option<String>,
}

/// The runs of one method that agree in the fields of [`Question::by`].
pub struct Group {
    pub method: usize,
    /// Its values of those fields, as a place in [`Selection::cells`].
    pub cell: usize,
    pub runs: Vec<usize>,
    /// How many runs have no result, though other methods or seeds have one.
    pub missing: usize,
}

pub struct Selection<'a> {
    pub results: &'a Results,
    pub question: &'a Question,
    /// The places of the runs that meet the filter.
    pub runs: Vec<usize>,
    pub(super) cells: Vec<Vec<String>>,
    /// By cell, and then by method.
    pub(super) groups: Vec<Group>,
    pub(super) baseline: usize,
    /// By method.
    pub(super) missing: Vec<usize>,
    /// The seeds that each method has anywhere.
    pub(super) seeds: Vec<BTreeSet<u64>>,
}

impl Question {
    /// Refuses a name that no row knows.
    pub fn check(&self, results: &Results) -> Result<(), String> {
        self.by.iter().chain(self.filter.fields()).try_for_each(|field| results.check(field))?;
        self.baseline_in(results).map(drop)
    }

    fn baseline_in(&self, results: &Results) -> Result<usize, String> {
        let Some(text) = &self.baseline else { return Ok(0) };
        let spelled = text.parse::<Contender>().map_or(text.clone(), |contender| contender.label());
        let place = |label: &String| results.methods.iter().position(|other| other == label);
        place(text).or(place(&spelled)).ok_or_else(|| {
            format!(
                "no row has the method `{}`; there are {}",
                printable(text),
                results.methods.join(", ")
            )
        })
    }
}

impl Results {
    pub(super) fn check(&self, field: &Field) -> Result<(), String> {
        if RunView::derives(&field.name) {
            Ok(())
        } else {
            field.check(self.runs().map(|run| run.row))
        }
    }
}

/// In which cell an instance is.
#[derive(Clone, Copy, PartialEq)]
enum Home {
    Unselected,
    Cell(usize),
    /// The fields belong to runs, and not to instances.
    Several,
}

impl<'a> Selection<'a> {
    pub fn new(results: &'a Results, question: &'a Question) -> Selection<'a> {
        let mut selection = Selection {
            results,
            question,
            runs: Vec::new(),
            cells: Vec::new(),
            groups: Vec::new(),
            baseline: question.baseline_in(results).unwrap_or(0),
            missing: vec![0; results.methods.len()],
            seeds: vec![BTreeSet::new(); results.methods.len()],
        };
        let mut homes = vec![Home::Unselected; results.instances()];
        let mut cell_places = HashMap::<String, usize>::default();
        let mut group_places = HashMap::default();
        let mut joined = String::new();
        for run in results.runs() {
            selection.seeds[run.method].insert(run.seed);
            if !question.filter.admits(run.row, |field| run.value(field)) {
                continue;
            }
            joined.clear();
            question.by.iter().for_each(|field| joined.extend([&*run.value(field), "\0"]));
            let cell = cell_places.get(&joined).copied().unwrap_or_else(|| {
                selection
                    .cells
                    .push(question.by.iter().map(|field| run.value(field).into()).collect());
                cell_places.insert(joined.clone(), selection.cells.len() - 1);
                selection.cells.len() - 1
            });
            let home = &mut homes[run.instance];
            *home = if [Home::Unselected, Home::Cell(cell)].contains(home) {
                Home::Cell(cell)
            } else {
                Home::Several
            };
            selection.runs.push(run.place);
            let group = selection.group(&mut group_places, cell, run.method);
            if run.outcome() == Outcome::Pending {
                group.missing += 1;
                selection.missing[run.method] += 1;
            } else {
                group.runs.push(run.place);
            }
        }
        selection.count_missing(&homes, &mut group_places);
        let cells = &selection.cells;
        selection.groups.sort_by(|a, b| {
            let pairs = cells[a.cell].iter().zip(&cells[b.cell]);
            let by_cell = pairs.map(|(a, b)| Field::order(a, b)).find(|order| order.is_ne());
            by_cell.unwrap_or(Ordering::Equal).then((a.cell, a.method).cmp(&(b.cell, b.method)))
        });
        selection
    }

    fn group(
        &mut self,
        places: &mut HashMap<(usize, usize), usize>,
        cell: usize,
        method: usize,
    ) -> &mut Group {
        let place = *places.entry((cell, method)).or_insert(self.groups.len());
        if place == self.groups.len() {
            self.groups.push(Group { method, cell, runs: Vec::new(), missing: 0 });
        }
        &mut self.groups[place]
    }

    /// A method is expected on every selected instance, with each seed that it has on any.
    fn count_missing(&mut self, homes: &[Home], group_places: &mut HashMap<(usize, usize), usize>) {
        let results = self.results;
        let is_of_run = |field: &Field| {
            use Key::*;
            let of_runs =
                [Method, Options, Seed, Status, Verdict, Steps, Seconds, Lower, Upper, Gap, Solver];
            field.key().is_some_and(|key| of_runs.contains(&key))
        };
        let has_homes = !homes.contains(&Home::Several) && !self.question.by.iter().any(is_of_run);
        let cell_of = |home| match home {
            Home::Unselected => None,
            Home::Cell(cell) if has_homes => Some(cell),
            _ => Some(0),
        };
        let mut instances = vec![0; self.cells.len()];
        homes.iter().filter_map(|&home| cell_of(home)).for_each(|cell| instances[cell] += 1);
        let mut present = HashMap::<_, usize>::default();
        for run in results.runs() {
            let is_last = || {
                results
                    .find(run.instance, run.method, run.seed)
                    .is_some_and(|last| last.place == run.place)
            };
            if let Some(cell) = cell_of(homes[run.instance]).filter(|_| is_last()) {
                *present.entry((cell, run.method)).or_default() += 1;
            }
        }
        let mut methods: BTreeSet<_> = self.groups.iter().map(|group| group.method).collect();
        methods.retain(|&method| !results.methods[method].is_empty());
        for (cell, &count) in instances.iter().enumerate().filter(|(_, count)| **count > 0) {
            for &method in &methods {
                let missing =
                    count * self.seeds[method].len() - present.get(&(cell, method)).unwrap_or(&0);
                self.missing[method] += missing;
                if missing > 0 && has_homes {
                    self.group(group_places, cell, method).missing += missing;
                }
            }
        }
    }

    pub(super) fn views(
        &self,
        group: &'a Group,
    ) -> impl Iterator<Item = RunView<'a>> + Clone + use<'a> {
        let results = self.results;
        group.runs.iter().map(move |&place| results.run(place))
    }

    pub(super) fn selected(&self) -> impl Iterator<Item = RunView<'a>> + Clone {
        self.runs.iter().map(|&place| self.results.run(place))
    }

    /// Of each group.
    pub fn first_runs(&self) -> Vec<Option<usize>> {
        self.groups.iter().map(|group| group.runs.first().copied()).collect()
    }

    /// The baseline's run on the same instance, with the same seed or else its first.
    pub fn baseline_of(&self, run: RunView) -> Option<RunView<'a>> {
        let with_seed = |seed| self.results.find(run.instance, self.baseline, seed);
        with_seed(run.seed).or_else(|| with_seed(*self.seeds[self.baseline].first()?))
    }

    /// "alpha --rule best, jobs 100"
    pub(super) fn name_of(&self, group: &Group) -> String {
        let pairs = self.question.by.iter().zip(&self.cells[group.cell]);
        let values = pairs.map(|(field, value)| {
            format!(", {} {}", field.name, if value.is_empty() { "-" } else { value })
        });
        printable(&format!("{}{}", self.results.methods[group.method], values.collect::<String>()))
    }
}
