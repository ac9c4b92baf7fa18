//! The command line: one file per subcommand, on the same engine as the screen.

mod audit;
mod convert;
mod flags;
mod generate;
mod headless;
mod manual;
mod method_options;
mod methods;
mod output;
mod paths;
mod program;
mod report;
mod run;
mod script;
mod show;
mod signals;
mod solve;
mod solver_flags;
mod status_line;
mod summary;
mod text;
mod triage;
mod verify;
mod workbench;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use output::{Failure, Outcome};
pub use program::Program;

const EXAMPLES: &str = "\
Examples:
  tightset potts10                     open an example in the workbench
  tightset run ascent potts10 --trace  print every step, explained
  tightset solve jobs.csv --json       the best bounds and schedule, for a script
  tightset triage instances/           which of these are hard, and why
  tightset instances/                  the same table in the workbench
  tightset fuzz potts10 --solver 'python3 mine.py'
  tightset convert plan.xlsx plan.csv
  tightset solve j301_1.sm --objective completion
  tightset generate potts --jobs 500 | tightset run sidney -";

#[derive(Parser)]
#[command(version, about, max_term_width = 100, args_conflicts_with_subcommands = true)]
#[command(after_help = format!("{}\n\n{EXAMPLES}", methods::overview()))]
struct Cli {
    #[command(subcommand)]
    action: Option<Action>,
    #[command(flatten)]
    workbench: workbench::Arguments,
}

#[derive(Subcommand)]
enum Action {
    /// Run one method without a screen
    Run(run::Arguments),
    /// Find the best schedule and bound in the time given
    Solve(solve::Arguments),
    /// Say which instances in files and folders are hard, and why
    Triage(triage::Arguments),
    /// Summarise the results of triages as a table or a plot
    Report(report::Arguments),
    /// Audit every step of your own solver on files and folders
    Check(audit::check::Arguments),
    /// Run your solver on random instances until it fails, and shrink the failure
    Fuzz(audit::fuzz::Fuzz),
    /// Make an instance on which your solver fails as small as possible
    Shrink(audit::fuzz::Shrink),
    /// Search for the instance on which a method is furthest from the optimum
    Worst(audit::worst::Arguments),
    /// Print the result of a saved session
    Show(show::Arguments),
    /// Apply a file of `:` commands and print the result
    Script(script::Arguments),
    /// Write an instance as CSV, JSON, RON or DOT
    Convert(convert::Arguments),
    /// Check a certificate or a schedule, and print what it proves
    Verify(verify::Arguments),
    /// List the methods and their options
    Methods(methods::Arguments),
    /// Write a random instance
    #[command(subcommand, after_help = "Example:\n  tightset generate potts --jobs 500 -o a.csv")]
    Generate(generate::Kind),
    /// Print a shell's completions
    Completions(manual::Completions),
    /// Print the manual page
    Man(manual::Man),
}

/// The commands that scripts call many times over. Setting up all the others takes longer than
/// solving a small instance.
#[derive(Parser)]
enum Frequent {
    Run(run::Arguments),
    Solve(solve::Arguments),
}

/// Runs the program on the arguments of the process, and returns its exit status.
pub fn main() -> ExitCode {
    signals::survive_file_size_limit();
    let outcome = match Frequent::try_parse() {
        Ok(Frequent::Run(arguments)) => arguments.execute(),
        Ok(Frequent::Solve(arguments)) => arguments.execute(),
        // Help and errors are those of the whole command line.
        Err(_) => execute_any(),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn execute_any() -> Outcome {
    let cli = Cli::try_parse()
        .map_err(|error| Failure::Refused(misspelled().unwrap_or_else(|| error.exit())))?;
    match cli.action {
        None => cli.workbench.execute(),
        Some(Action::Run(arguments)) => arguments.execute(),
        Some(Action::Solve(arguments)) => arguments.execute(),
        Some(Action::Triage(arguments)) => arguments.execute(),
        Some(Action::Report(arguments)) => arguments.execute(),
        Some(Action::Check(arguments)) => arguments.execute(),
        Some(Action::Fuzz(arguments)) => arguments.execute(),
        Some(Action::Shrink(arguments)) => arguments.execute(),
        Some(Action::Worst(arguments)) => arguments.execute(),
        Some(Action::Show(arguments)) => arguments.execute(),
        Some(Action::Script(arguments)) => arguments.execute(),
        Some(Action::Verify(arguments)) => arguments.execute(),
        Some(Action::Methods(arguments)) => arguments.execute(),
        Some(Action::Generate(kind)) => kind.execute(),
        Some(Action::Convert(arguments)) => arguments.execute(),
        Some(Action::Completions(arguments)) => arguments.execute(Cli::command()),
        Some(Action::Man(arguments)) => arguments.execute(Cli::command()),
    }
}

/// A first word that is nearly a command is taken for a file, which makes for a puzzling error.
fn misspelled() -> Option<String> {
    let word = std::env::args_os().nth(1)?.into_string().ok()?;
    let command = Cli::command();
    let mut names = command.get_subcommands().map(|action| action.get_name());
    let near = names.find(|name| strsim::damerau_levenshtein(name, &word) == 1)?;
    let is_other = command.find_subcommand(&word).is_some() || word.starts_with('-');
    (!is_other).then(|| {
        format!("`{}` is not a command; did you mean `{near}`?", crate::model::printable(&word))
    })
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn no_option_of_a_method_clashes_with_another_flag() {
        super::Cli::command().debug_assert();
    }
}
