//! `tightset script`: the commands of the `:` line, from a file.

use super::flags::Work;
use super::headless::Headless;
use super::method_options::MethodOptions;
use super::output::{self, Outcome};
use super::solver_flags::SolverFlags;
use super::summary;
use super::text::aligned;
use crate::formats::decode;
use crate::model::printable;
use crate::session::{COMMANDS, Command, Reply, Status, read_input};

const EXAMPLES: &str = "\
Examples:
  echo 'lambda 6 10 17/7' | tightset script potts10 - --json
  tightset script jobs.csv steps.txt --save jobs.session.ron";

#[derive(clap::Args)]
#[command(after_help = format!("Commands, one a line; `#` begins a comment line:\n{}\n{EXAMPLES}", command_list()))]
pub struct Arguments {
    /// An instance, a session, a built-in example, or - for standard input
    file: String,
    /// A file of commands, or - for standard input
    commands: String,
    /// The method to begin with [default: your solver, or the first that applies]
    #[arg(long, value_name = "M")]
    method: Option<String>,
    #[command(flatten)]
    work: Work,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    options: MethodOptions,
}

fn command_list() -> String {
    let row = |name, arguments, help: &str| vec![format!("  {name} {arguments}"), help.into()];
    aligned(COMMANDS.iter().map(|c| row(c.name, c.arguments, c.help)))
}

impl Arguments {
    pub fn execute(mut self) -> Outcome {
        if self.file == "-" && self.commands == "-" {
            return Err("only one of FILE and COMMANDS can be standard input".into());
        }
        let method = self.solver.apply(&mut self.work.batch.computing, self.method, false)?;
        let method = self.options.choose_if_named(method.as_deref())?;
        let commands = read_commands(&self.commands)?;
        let mut job = Headless::open_with(&self.file, method.as_ref(), true, self.work)?;
        job.settle();
        for (line, command) in commands {
            // After a time limit the script goes on, so that a later `save` keeps the work.
            if job.limit.reached() == Some(Status::Interrupted) {
                break;
            }
            let moves = matches!(
                command,
                Command::Run | Command::Play | Command::Change(_) | Command::Reload
            );
            // A solver that hangs must not hold a single step up for ever.
            let waits = job.workspace.is_on_solver() && !matches!(command, Command::Shrink);
            let searches = moves && job.workspace.method().open_ended;
            job.limit_by_default(
                searches
                    || matches!(command, Command::Solve | Command::Audit | Command::Solver(None))
                    || waits,
            );
            match job.perform(command).map_err(|error| located(&self.commands, line, &error))? {
                Reply::Quit(_) => break,
                Reply::Message(message) => output::note(&message),
                Reply::Opened(notes) => output::notes(&notes),
                Reply::Unclear(error) => {
                    return Err(located(&self.commands, line, &error.to_string()).into());
                }
                Reply::Gap(gap) => {
                    output::note(&summary::gap_split(&job.workspace.brief_report(), &gap))
                }
                Reply::Output(lines) => output::to_stderr(&(lines.join("\n") + "\n")),
                Reply::Done | Reply::Theme(_) | Reply::Mouse => {}
            }
            job.workspace.take_news().inspect(|news| output::note(news));
        }
        let saved = job.save();
        job.finish([saved])
    }
}

/// The commands with their lines. All are parsed first, so that a slip costs no long run.
fn read_commands(name: &str) -> Result<Vec<(usize, Command)>, String> {
    let (bytes, _) = read_input(name)?;
    let decoded = decode(&bytes).map_err(|error| format!("{}: {error}", printable(name)))?;
    decoded.note.inspect(|note| output::note(&format!("{}: {note}", printable(name))));
    let lines = (1..).zip(decoded.text.lines().map(str::trim));
    let lines = lines.filter(|(_, text)| !text.is_empty() && !text.starts_with('#'));
    let parse = |(line, text): (usize, &str)| match text.parse::<Command>() {
        Ok(command) => Ok((line, command)),
        Err(error) => Err(located(name, line, &error)),
    };
    lines.map(parse).collect()
}

fn located(name: &str, line: usize, error: &str) -> String {
    let name = if name == "-" { "standard input".into() } else { printable(name) };
    format!("{name}, line {line}: {error}")
}
