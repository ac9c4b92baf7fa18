//! `tightset generate`: random instances, one or a grid of them. Its flags come from the recipes.

use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;
use clap::error::ErrorKind;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, Subcommand};

use super::convert::{targets, write_instance};
use super::output::{self, Outcome};
use crate::formats::Target;
use crate::generate::{self, Grid, KINDS, Parameter, Takes};
use crate::methods::words;
use crate::model::{Instance, printable};
use crate::session::write_atomically;

pub struct Kind {
    recipe: &'static generate::Kind,
    matches: ArgMatches,
    common: Common,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
struct Common {
    /// The same seed gives the same instance on every machine
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Make this many of each combination, with the seeds from --seed on
    #[arg(long, value_name = "N")]
    count: Option<u64>,
    /// The file to write, or the folder of a grid [default: standard output]
    #[arg(long, short, value_name = "F")]
    output: Option<PathBuf>,
    /// The format to write [default: by the file's extension, else csv, or json if the objective needs it]
    #[arg(long, value_name = "F", value_parser = targets())]
    format: Option<Target>,
}

impl Kind {
    pub fn execute(self) -> Outcome {
        let Common { seed, count, output, format } = self.common;
        let given = |parameter: &Parameter| {
            self.matches.get_many(parameter.name).into_iter().flatten().cloned().collect()
        };
        let grid = Grid::new(self.recipe, given, seed, count.unwrap_or(1))?;
        let is_folder = |path: &Path| {
            let is_meant = count.is_some() && Target::of(path).is_none();
            is_meant || grid.size() > 1 || path.is_dir() || path.to_string_lossy().ends_with('/')
        };
        match output.as_deref().filter(|&path| path != Path::new("-")) {
            Some(folder) if is_folder(folder) => write_grid(&grid, folder, format),
            None if grid.size() > 1 => {
                Err(format!("these are {} instances; give --output FOLDER", grid.size()).into())
            }
            path => {
                let path = path.unwrap_or("-".as_ref());
                let instance = grid.cells()[0].make()?;
                let target = format.or(Target::of(path)).unwrap_or_else(|| usual_target(&instance));
                write_instance(&instance, target, path)
            }
        }
    }
}

/// CSV, unless it would be read back as another problem.
fn usual_target(instance: &Instance) -> Target {
    if Target::Csv.losses(instance).is_empty() { Target::Csv } else { Target::Json }
}

fn write_grid(grid: &Grid, folder: &Path, format: Option<Target>) -> Outcome {
    let shown = printable(&folder.to_string_lossy());
    if folder.is_file() || Target::of(folder).is_some() && !folder.is_dir() {
        return Err(format!("a grid goes into a folder, and {shown} names a file").into());
    }
    let target_for = |instance: &Instance| format.unwrap_or_else(|| usual_target(instance));
    // A value that is refused must not leave a part of the grid behind.
    let mut losses = Vec::new();
    for cell in grid.cells() {
        let instance = cell.make()?;
        losses.extend(target_for(&instance).losses(&instance));
    }
    losses.sort();
    losses.dedup();
    output::notes(&losses);
    std::fs::create_dir_all(folder).map_err(|e| format!("cannot make {shown}: {}", e.kind()))?;
    for point in grid.points() {
        let instance = point.make()?;
        let target = target_for(&instance);
        let name = format!("{}.{}", point.file_stem(), Target::NAMES[target as usize]);
        write_atomically(&folder.join(name), target.write(&instance)?.as_bytes())?;
    }
    output::note(&format!("wrote {} to {shown}", words::count(grid.size(), "instance")));
    Ok(())
}

fn flag(parameter: &Parameter) -> Arg {
    let arg = Arg::new(parameter.name)
        .long(parameter.name)
        .value_name(parameter.symbol)
        .help(parameter.help)
        .help_heading("Parameters (a list such as 10,20 makes a grid)")
        .default_value(parameter.default)
        .value_delimiter(',');
    match parameter.takes {
        Takes::OneOf(words) => arg.value_parser(PossibleValuesParser::new(words)),
        Takes::Count | Takes::Number => arg.allow_negative_numbers(true),
    }
}

impl Subcommand for Kind {
    fn augment_subcommands(command: Command) -> Command {
        command.subcommands(KINDS.iter().map(|kind| {
            let command = Command::new(kind.name).args(kind.parameters.iter().map(flag));
            Common::augment_args(command).about(kind.summary).after_help(kind.details)
        }))
    }

    fn augment_subcommands_for_update(command: Command) -> Command {
        Kind::augment_subcommands(command)
    }

    fn has_subcommand(name: &str) -> bool {
        KINDS.iter().any(|kind| kind.name == name)
    }
}

impl FromArgMatches for Kind {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Kind, clap::Error> {
        let chosen =
            |kind: &'static generate::Kind| Some((kind, matches.subcommand_matches(kind.name)?));
        let (recipe, matches) =
            KINDS.iter().find_map(chosen).ok_or(clap::Error::new(ErrorKind::MissingSubcommand))?;
        Ok(Kind { recipe, matches: matches.clone(), common: Common::from_arg_matches(matches)? })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Kind::from_arg_matches(matches).map(|kind| *self = kind)
    }
}
