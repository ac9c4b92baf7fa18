//! `tightset completions` and `tightset man`, both made from the definitions of the flags.

use std::io;

use clap::{Arg, Command, ValueHint};
use clap_complete::Shell;
use clap_mangen::roff::{Roff, bold, italic, roman};

use super::output::{self, Outcome};
use crate::methods;

const EXIT_STATUS: [(&str, &str); 4] = [
    ("0", "Done, also at a time limit."),
    ("1", "A check failed."),
    ("2", "Bad usage or input."),
    ("130", "Ctrl-C; the result so far is printed. After SIGTERM it is 143, after SIGHUP 129."),
];

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tightset completions bash > ~/.local/share/bash-completion/completions/tightset
  tightset completions zsh > ~/.zfunc/_tightset
  tightset completions fish > ~/.config/fish/completions/tightset.fish")]
pub struct Completions {
    /// The shell to write them for
    shell: Shell,
}

impl Completions {
    pub fn execute(self, command: Command) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut with_hints(command), "tightset", &mut script);
        output::print(&String::from_utf8_lossy(&script))
    }
}

/// Tells the shell of the values that the program checks by itself, with better messages.
fn with_hints(command: Command) -> Command {
    let mut names: Vec<_> = methods::ALL.iter().map(|method| method.name).collect();
    names.sort_unstable();
    names.dedup();
    let hinted = |arg: Arg| match arg.get_id().as_str() {
        "method" => arg.value_parser(names.clone()),
        "file" | "session" | "commands" | "proof" | "save" | "schedule" | "certificate"
        | "resume" | "paths" => arg.value_hint(ValueHint::AnyPath),
        _ => arg,
    };
    command.mut_args(hinted).mut_subcommands(with_hints)
}

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tightset man | man -l -
  tightset man > ~/.local/share/man/man1/tightset.1")]
pub struct Man {}

impl Man {
    pub fn execute(self, command: Command) -> Outcome {
        let page = page(command).map_err(|error| format!("cannot write the manual: {error}"))?;
        output::print(&page)
    }
}

/// One page with every command, as there is no place to install a page for each.
fn page(command: Command) -> io::Result<String> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let (man, mut head) = (clap_mangen::Man::new(command.clone()), Vec::new());
    man.render_title(&mut head)?;
    man.render_name_section(&mut head)?;
    let mut roff = Roff::new();
    roff.control("SH", ["SYNOPSIS"]);
    verbatim(&mut roff, &usage(&command));
    roff.control("SH", ["DESCRIPTION"]);
    roff.text([roman(
        "Without a command, tightset opens the workbench, where a method is stepped forwards and \
         back while its bounds close; ? lists the keys. The commands run the same engine without \
         a screen. Results go to standard output, and notes to standard error.",
    )]);
    describe(&mut roff, &command, &[]);
    roff.control("SH", ["COMMANDS"]);
    let shared: Vec<_> = command.get_arguments().collect();
    for outer in command.get_subcommands() {
        let inner = outer.get_subcommands().filter(|inner| inner.get_name() != "help");
        for command in inner.chain((!outer.has_subcommands()).then_some(outer)) {
            roff.control("SS", [usage(command).as_str()]);
            roff.text([roman(command.get_about().unwrap_or_default().to_string())]);
            describe(&mut roff, command, &shared);
        }
    }
    roff.control("SH", ["EXIT STATUS"]);
    for (status, meaning) in EXIT_STATUS {
        roff.control("TP", []).text([bold(status)]).text([roman(meaning)]);
    }
    Ok(String::from_utf8_lossy(&head).into_owned() + &roff.render())
}

fn usage(command: &Command) -> String {
    let usage = command.clone().render_usage().to_string();
    usage.trim_start_matches("Usage:").lines().map(str::trim).collect::<Vec<_>>().join("\n")
}

/// A command's arguments and examples. Those among `shared` are only named.
fn describe(roff: &mut Roff, command: &Command, shared: &[&Arg]) {
    let same = |a: &Arg, b: &Arg| (a.get_long(), a.get_help()) == (b.get_long(), b.get_help());
    let arguments = command.get_arguments().filter(|arg| arg.get_id() != "help");
    let (known, own): (Vec<_>, Vec<_>) =
        arguments.partition(|arg| shared.iter().any(|other| same(arg, other)));
    for arg in own {
        let flag = arg.get_long().map_or(String::new(), |long| format!("--{long} "));
        let takes_value = arg.get_num_args().is_some_and(|count| count.takes_values());
        let value = arg.get_value_names().filter(|_| takes_value).unwrap_or_default().join(" ");
        let mut help = arg.get_help().unwrap_or_default().to_string();
        let values: Vec<_> =
            arg.get_possible_values().iter().map(|v| v.get_name().to_owned()).collect();
        if takes_value && !values.is_empty() {
            help += &format!(" [{}]", values.join(", "));
        }
        if let Some(default) = arg.get_default_values().first().filter(|_| takes_value) {
            help += &format!(" [default: {}]", default.to_string_lossy());
        }
        roff.control("TP", []).text([bold(flag), italic(value)]).text([roman(help)]);
    }
    let known: Vec<_> =
        known.iter().filter_map(|arg| Some(format!("--{}", arg.get_long()?))).collect();
    if !known.is_empty() {
        roff.control("PP", []).text([roman(format!("As above: {}.", known.join(", ")))]);
    }
    verbatim(roff, &command.get_after_help().unwrap_or_default().to_string());
}

fn verbatim(roff: &mut Roff, text: &str) {
    roff.control("PP", []).control("nf", []);
    text.lines().for_each(|line| _ = roff.text([roman(line)]));
    roff.control("fi", []);
}
