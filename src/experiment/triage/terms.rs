//! What a triage runs on each instance: its methods, seeds and limits.

use std::str::FromStr;
use std::time::Duration;

use super::plan::Task;
use crate::audit::{Rules, Solver, Source};
use crate::experiment::rows::{Key, Row, flag_text};
use crate::formats::ReadOptions;
use crate::methods;
use crate::model::printable;
use crate::session::{Command, MethodChoice, Settings};

/// More runs than this are taken for a slip.
const MOST_RUNS: usize = 100_000_000;
const MOST_SEEDS: u64 = 1_000_000;
const OWN: &str = methods::own::DESCRIPTOR.name;

/// A method or a user's solver, with its options.
#[derive(Clone, Debug)]
pub struct Contender {
    /// Its name in the rows.
    pub name: String,
    /// In one spelling and order, without those that are at their default.
    pub options: String,
    pub(super) entrant: Entrant,
}

#[derive(Clone, Debug)]
pub(super) enum Entrant {
    Method(MethodChoice),
    Solver(Solver),
}

impl Contender {
    /// The method behind `solve`.
    pub fn strongest() -> Contender {
        let name = methods::SOLVER;
        Contender {
            name: name.into(),
            options: String::new(),
            entrant: Entrant::Method(MethodChoice::named(name)),
        }
    }

    /// Whether its name says all about it.
    pub fn is_plain(&self) -> bool {
        self.options.is_empty() && self.command().is_empty()
    }

    /// Reads `NAME=COMMAND`, or a command alone, whose name is then `own`.
    pub fn solver(text: &str, rules: &Rules) -> Result<Contender, String> {
        let is_name = |name: &str| {
            name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || "-_.+".contains(c))
        };
        let (name, command) =
            text.split_once('=').filter(|cut| is_name(cut.0)).unwrap_or((OWN, text));
        if name != OWN && (name == "solve" || methods::find(name).is_ok()) {
            return Err(format!("`{name}` is a method of tightset; give the solver another name"));
        }
        let usual = Rules::default();
        let options = [
            (rules.paths != usual.paths).then(|| ("paths", rules.paths.name().into())),
            (rules.input != usual.input).then(|| ("solver-input", rules.input.to_string())),
            (rules.tolerance != usual.tolerance)
                .then(|| ("tolerance", format!("{:?}", rules.tolerance))),
        ];
        let solver = Solver { rules: rules.clone(), ..Solver::command(command)? };
        Ok(Contender {
            name: name.into(),
            options: flag_text(options.into_iter().flatten()),
            entrant: Entrant::Solver(solver),
        })
    }

    /// Empty for a method.
    pub fn command(&self) -> &str {
        match &self.entrant {
            Entrant::Solver(Solver { source: Source::Command { text, .. }, .. }) => text,
            _ => "",
        }
    }

    pub fn label(&self) -> String {
        printable(format!("{} {}", self.name, self.options).trim())
    }
}

impl FromStr for Contender {
    type Err = String;

    /// Reads `alpha --rule best`.
    fn from_str(text: &str) -> Result<Contender, String> {
        let Some(Command::Method(mut choice)) =
            (!text.trim().is_empty()).then(|| format!("method {text}").parse()).transpose()?
        else {
            return Err("give a method's name".into());
        };
        if choice.name == "solve" {
            choice.name = methods::SOLVER.into();
        }
        // Families may share a name, and which one is meant depends on the instance.
        let namesakes = methods::ALL.iter().filter(|method| method.name == choice.name);
        let checked: Vec<_> =
            namesakes.filter_map(|m| m.check_options(&choice.options).ok()).collect();
        if checked.is_empty() {
            methods::find(&choice.name)?.check_options(&choice.options)?;
        }
        let mut options: Vec<_> = checked.iter().flat_map(|options| options.pairs()).collect();
        options.sort();
        options.dedup();
        Ok(Contender {
            name: choice.name.clone(),
            options: flag_text(options),
            entrant: Entrant::Method(choice),
        })
    }
}

/// `1..5` with both ends, or a list such as `1,7,10..12`.
#[derive(Clone, Debug)]
pub struct Seeds(pub Vec<u64>);

impl FromStr for Seeds {
    type Err = String;

    fn from_str(text: &str) -> Result<Seeds, String> {
        let mut seeds = Vec::new();
        for part in text.split(',') {
            let (first, last) = part.split_once("..").unwrap_or((part, part));
            let ends = [first, last.trim_start_matches('=')].map(|end| end.trim().parse::<u64>());
            let [Ok(first), Ok(last)] = ends else {
                return Err("give a range such as 1..5, or a list such as 1,7,9".into());
            };
            if first > last {
                return Err(format!("the range {first}..{last} is empty"));
            } else if (last - first).saturating_add(seeds.len() as u64) >= MOST_SEEDS {
                return Err(format!("a triage takes at most {MOST_SEEDS} seeds"));
            }
            seeds.extend(first..=last);
        }
        seeds.sort_unstable();
        seeds.dedup();
        Ok(Seeds(seeds))
    }
}

/// A task, a contender and a seed. The first two are given by their places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub task: usize,
    pub contender: usize,
    pub seed: u64,
}

/// What every instance of a triage gets.
#[derive(Clone)]
pub struct Terms {
    pub read: ReadOptions,
    pub settings: Settings,
    pub contenders: Vec<Contender>,
    pub seeds: Vec<u64>,
    /// For solving, after the file has been read.
    pub time_limit: Duration,
    /// Whether rows have their methods' figures.
    pub figures: bool,
    /// How many instances there are in all shards together.
    pub instances: usize,
}

impl Terms {
    /// One second of `solve`.
    pub fn usual(read: ReadOptions, settings: Settings, instances: usize) -> Terms {
        Terms {
            read,
            seeds: vec![settings.seed],
            settings,
            contenders: vec![Contender::strongest()],
            time_limit: Duration::from_secs(1),
            figures: false,
            instances,
        }
    }

    pub fn runs_per_instance(&self) -> usize {
        self.contenders.len() * self.seeds.len()
    }

    /// All runs of one task come before those of the next.
    pub fn runs(&self, tasks: usize) -> Result<Vec<Run>, String> {
        if tasks.saturating_mul(self.runs_per_instance()) > MOST_RUNS {
            return Err(format!("a triage has at most {MOST_RUNS} runs; use --shard"));
        }
        let pairs = (0..tasks).flat_map(|task| (0..self.contenders.len()).map(move |c| (task, c)));
        let seeded =
            |(task, contender)| self.seeds.iter().map(move |&seed| Run { task, contender, seed });
        Ok(pairs.flat_map(seeded).collect())
    }

    /// The reading flags, but for the pick, which each row has.
    pub(super) fn input(&self) -> String {
        flag_text(ReadOptions { pick: None, ..self.read.clone() }.flags())
    }

    /// A row with all that is needed to do this run, and no result.
    pub fn blank_row(&self, task: &Task, run: Run) -> Row {
        let contender = &self.contenders[run.contender];
        let mut row = Row::default();
        row.set(Key::File, &task.file);
        row.set(Key::Pick, task.pick.unwrap_or(1));
        row.set(Key::Method, &contender.name);
        row.set(Key::Options, &contender.options);
        row.set(Key::Seed, run.seed);
        let is_limited = self.time_limit < Duration::MAX;
        row.set_optional(Key::TimeLimit, is_limited.then_some(self.time_limit.as_secs_f64()));
        row.set(Key::MemoryLimit, self.settings.memory_limit);
        row.set(Key::Version, env!("CARGO_PKG_VERSION"));
        row.set(Key::Input, self.input());
        row.set(Key::Solver, contender.command());
        row.set(Key::Planned, self.instances * self.runs_per_instance());
        row
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_method_has_one_label_however_it_is_typed() {
        let label = |text: &str| text.parse::<Contender>().map(|contender| contender.label());
        assert_eq!(label("solve").unwrap(), "exact");
        assert_eq!(label(" alpha --rule=k-best  --k 07").unwrap(), "alpha --k 7 --rule k-best");
        assert_eq!(label("sidney --finest false").unwrap(), "sidney");
        for (text, words) in
            [("", "name"), ("ascnt", "not a method"), ("sidney --k 2", "no option")]
        {
            assert!(label(text).unwrap_err().contains(words), "{text}");
        }
    }

    #[test]
    fn seeds_include_both_ends() {
        assert_eq!("7,1..3,2".parse::<Seeds>().unwrap().0, [1, 2, 3, 7]);
        for text in ["", "3..1", "1..", "-1", "0..18446744073709551615"] {
            assert!(text.parse::<Seeds>().is_err(), "{text}");
        }
    }
}
