//! The methods' own options as flags, made from the registry.

use std::collections::BTreeMap;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use crate::methods::{self, OptionKind, OptionSpec};
use crate::session::MethodChoice;

/// The options of all methods, as flags. The chosen method checks those that are given.
pub struct MethodOptions(Vec<(String, String)>);

impl MethodOptions {
    /// Checks the choice before a file is read, which may take long.
    pub fn choose(self, name: &str) -> Result<MethodChoice, String> {
        if name == methods::own::DESCRIPTOR.name {
            methods::own::DESCRIPTOR.check_options(&self.0)?;
            return Ok(MethodChoice::named(name));
        }
        // Families may share a name, and which one is meant depends on the instance.
        let mut namesakes = methods::ALL.iter().filter(|method| method.name == name);
        if !namesakes.any(|method| method.check_options(&self.0).is_ok()) {
            methods::find(name)?.check_options(&self.0)?;
        }
        Ok(MethodChoice { name: name.into(), options: self.0 })
    }

    /// The same where `--method` is optional.
    pub fn choose_if_named(self, name: Option<&str>) -> Result<Option<MethodChoice>, String> {
        match (name, self.0.first()) {
            (Some(name), _) => self.choose(name).map(Some),
            (None, Some((option, _))) => {
                Err(format!("--{option} is an option of a method; give --method too"))
            }
            (None, None) => Ok(None),
        }
    }
}

/// Each option's name, with the methods that have it.
fn declared() -> BTreeMap<&'static str, Vec<(&'static str, &'static OptionSpec)>> {
    let mut options = BTreeMap::<_, Vec<_>>::new();
    for method in methods::ALL.iter() {
        for spec in method.options {
            options.entry(spec.name).or_default().push((method.name, spec));
        }
    }
    options
}

/// An option's help, with the values that it takes.
pub fn option_help(spec: &OptionSpec) -> String {
    match spec.kind {
        OptionKind::Flag => spec.help.into(),
        OptionKind::Choice(words) => {
            format!("{} [{}; default: {}]", spec.help, words.join(", "), spec.default_value())
        }
        OptionKind::Share => format!("{} [0 to 1; default: auto]", spec.help),
        OptionKind::Count(default) => format!("{} [default: {default}]", spec.help),
    }
}

impl Args for MethodOptions {
    fn augment_args(command: Command) -> Command {
        command.args(declared().into_iter().map(|(name, owners)| {
            let help: Vec<_> =
                owners.iter().map(|(m, spec)| format!("{m}: {}", option_help(spec))).collect();
            let arg =
                Arg::new(name).long(name).help(help.join("\n")).help_heading("Options of methods");
            match owners[0].1.kind {
                OptionKind::Flag => {
                    arg.action(ArgAction::Set).num_args(0).default_missing_value("true")
                }
                OptionKind::Choice(_) => arg.value_name("WORD"),
                OptionKind::Share => arg.value_name("SHARE").allow_negative_numbers(true),
                OptionKind::Count(_) => arg.value_name("N"),
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        MethodOptions::augment_args(command)
    }
}

impl FromArgMatches for MethodOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<MethodOptions, clap::Error> {
        let given = |name: &str| Some((name.into(), matches.get_one::<String>(name)?.clone()));
        Ok(MethodOptions(declared().into_keys().filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        MethodOptions::from_arg_matches(matches).map(|options| *self = options)
    }
}
