//! What a recipe declares about itself, and the values of its parameters for one instance.

use std::str::FromStr;

use crate::model::{Instance, printable};

/// A recipe for instances.
pub struct Kind {
    pub name: &'static str,
    pub summary: &'static str,
    /// The rest of its help, with an example.
    pub details: &'static str,
    pub parameters: &'static [Parameter],
    pub(super) make: fn(&Values) -> Result<Instance, String>,
}

/// On the command line it is `--name`.
pub struct Parameter {
    pub name: &'static str,
    /// What stands for its value in the help.
    pub symbol: &'static str,
    pub help: &'static str,
    pub takes: Takes,
    /// Without one, the recipe decides what its absence means.
    pub default: Option<&'static str>,
}

#[derive(Clone, Copy)]
pub enum Takes {
    Count,
    Number,
    OneOf(&'static [&'static str]),
}

impl Parameter {
    /// The value as it stands in a file's name, so that `0.10` and `.1` are the same.
    pub(super) fn normalise(&self, text: &str) -> Result<String, String> {
        let text = text.trim();
        let (value, expected) = match self.takes {
            Takes::Count => (text.parse().ok().map(|v: u64| v.to_string()), "whole numbers".into()),
            Takes::Number => (text.parse().ok().map(|v: f64| v.to_string()), "numbers".into()),
            Takes::OneOf(words) => (words.contains(&text).then(|| text.into()), words.join(" or ")),
        };
        value.ok_or_else(|| format!("--{} takes {expected}, not `{}`", self.name, printable(text)))
    }
}

/// One point of a grid: the parameters that have a value, in the order of their kind, and a seed.
#[derive(Clone)]
pub struct Values {
    pub(super) kind: &'static Kind,
    pub(super) given: Vec<(&'static str, String)>,
    pub(super) seed: u64,
}

impl Values {
    pub fn make(&self) -> Result<Instance, String> {
        (self.kind.make)(self)
    }

    /// `potts_jobs=100_density=0.1_seed=0`, which [`named_parameters`] reads back.
    pub fn file_stem(&self) -> String {
        let pairs = self.given.iter().map(|(name, value)| format!("_{name}={value}"));
        format!("{}{}_seed={}", self.kind.name, pairs.collect::<String>(), self.seed)
    }

    /// `potts-100-0.1-0`
    pub(super) fn instance_name(&self) -> String {
        let values = self.given.iter().map(|(_, value)| format!("-{value}"));
        format!("{}{}-{}", self.kind.name, values.collect::<String>(), self.seed)
    }

    pub(super) fn optional<T: FromStr>(&self, name: &str) -> Result<Option<T>, String> {
        let found = self.given.iter().find(|(other, _)| *other == name);
        let parse = |text: &str| text.parse().map_err(|_| format!("--{name} {text} is too large"));
        found.map(|(_, text)| parse(text)).transpose()
    }

    pub(super) fn get<T: FromStr>(&self, name: &str) -> Result<T, String> {
        self.optional(name)?.ok_or_else(|| format!("give --{name}"))
    }
}

/// Each `name=value` between the slashes and underscores of a path, from the left.
pub fn named_parameters(path: &str) -> impl DoubleEndedIterator<Item = (&str, &str)> {
    let is_extension = |end: &str| end.bytes().all(|byte| byte.is_ascii_alphabetic());
    let stem = path.rsplit_once('.').filter(|(_, end)| is_extension(end)).map_or(path, |cut| cut.0);
    stem.split(['/', '_']).filter_map(|part| part.split_once('='))
}
