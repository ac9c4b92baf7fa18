//! Options of single methods, declared once for flags, the `:` line and session files.

use std::collections::BTreeMap;
use std::fmt;

use super::Fraction;
use crate::model::printable;

/// One option of a method. On the command line and the `:` line it is `--name`.
#[derive(Debug)]
pub struct OptionSpec {
    pub name: &'static str,
    pub help: &'static str,
    pub kind: OptionKind,
}

#[derive(Debug)]
pub enum OptionKind {
    /// Off unless given. Its value is `true` or `false`.
    Flag,
    /// One of these words; the first is the default.
    Choice(&'static [&'static str]),
    /// A whole number, with its default.
    Count(u64),
    /// A number from 0 to 1, such as `0.3` or `2/7`. The default, `auto`, leaves it to the method.
    Share,
}

impl OptionSpec {
    pub fn default_value(&self) -> String {
        match self.kind {
            OptionKind::Flag => "false".into(),
            OptionKind::Choice(words) => words[0].into(),
            OptionKind::Count(count) => count.to_string(),
            OptionKind::Share => "auto".into(),
        }
    }

    fn normalise(&self, value: &str) -> Result<String, String> {
        let (valid, expected) = match self.kind {
            OptionKind::Flag => {
                (value.parse::<bool>().ok().map(|v| v.to_string()), "no value".into())
            }
            OptionKind::Choice(words) => {
                (words.contains(&value).then(|| value.into()), words.join(" or "))
            }
            OptionKind::Count(_) => {
                (value.parse::<u64>().ok().map(|v| v.to_string()), "a whole number".into())
            }
            OptionKind::Share => {
                let share = value.parse().is_ok_and(|f: Fraction| f.numerator <= f.denominator);
                ((share || value == "auto").then(|| value.into()), "a number from 0 to 1".into())
            }
        };
        valid.ok_or_else(|| format!("--{} takes {expected}, not `{}`", self.name, printable(value)))
    }
}

/// The checked options of a run. Only those that differ from their default are held.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options(BTreeMap<String, String>);

impl Options {
    /// Checks `(name, value)` pairs against what `method` declares.
    pub(super) fn checked(
        method: &str,
        specs: &[OptionSpec],
        given: &[(String, String)],
    ) -> Result<Options, String> {
        let mut options = BTreeMap::new();
        for (name, value) in given {
            let spec = specs.iter().find(|spec| spec.name == name).ok_or_else(|| {
                let known: Vec<_> = specs.iter().map(|spec| format!("--{}", spec.name)).collect();
                let known = if known.is_empty() { "none".into() } else { known.join(", ") };
                format!("`{method}` has no option --{}; it has {known}", printable(name))
            })?;
            match spec.normalise(value)? {
                value if value == spec.default_value() => options.remove(name),
                value => options.insert(name.clone(), value),
            };
        }
        Ok(Options(options))
    }

    /// The options of a stored run that this program cannot check.
    pub fn as_stored(given: &[(String, String)]) -> Options {
        Options(given.iter().map(|(name, value)| (printable(name), printable(value))).collect())
    }

    pub fn pairs(&self) -> Vec<(String, String)> {
        self.0.clone().into_iter().collect()
    }

    pub fn flag(&self, spec: &OptionSpec) -> bool {
        self.0.contains_key(spec.name)
    }

    pub fn choice(&self, spec: &OptionSpec) -> String {
        self.0.get(spec.name).cloned().unwrap_or_else(|| spec.default_value())
    }

    pub fn share(&self, spec: &OptionSpec) -> Option<Fraction> {
        self.0.get(spec.name)?.parse().ok()
    }

    /// The name of an α rule, and the α if one is given, which selects `fixed` by itself.
    pub fn rule(
        &self,
        rules: &OptionSpec,
        alpha: &OptionSpec,
    ) -> Result<(String, Option<Fraction>), String> {
        match (self.choice(rules), self.share(alpha)) {
            (name, None) => Ok((name, None)),
            (name, alpha) if name == "fixed" || name == rules.default_value() => {
                Ok(("fixed".into(), alpha))
            }
            (name, _) => Err(format!("--alpha belongs to --rule fixed, not to {name}")),
        }
    }

    pub fn count(&self, spec: &OptionSpec) -> u64 {
        self.choice(spec).parse().unwrap_or_default()
    }
}

/// As they would be typed, each after a space.
impl fmt::Display for Options {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|(name, value)| match value.as_str() {
            "true" => write!(f, " --{name}"),
            value => write!(f, " --{name} {value}"),
        })
    }
}
