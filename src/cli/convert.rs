//! `tightset convert`: an instance in another format.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::flags::Input;
use super::output::{self, Outcome};
use super::paths;
use crate::formats::Target;
use crate::model::{Instance, printable};
use crate::session::{read_instance, write_atomically};

#[derive(clap::Args)]
#[command(after_help = "\
Notes say how a table has been read, and what the new format cannot hold. RON holds everything.
--columns, --layout, --header, --skip and --keep change the reading.

Examples:
  tightset convert plan.xlsx plan.csv
  tightset convert wt40.txt wt40-17.json --pick 17
  tightset convert potts10 - --to dot | dot -Tsvg > potts10.svg")]
pub struct Arguments {
    /// An instance, a session, a built-in example, or - for standard input
    #[arg(value_name = "IN", value_hint = clap::ValueHint::FilePath)]
    file: String,
    /// The file to write, or - for standard output
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The format to write [default: by the extension of OUT; csv for -]
    #[arg(long, value_name = "F", value_parser = targets())]
    to: Option<Target>,
    #[command(flatten)]
    input: Input,
}

impl Arguments {
    pub fn execute(self) -> Outcome {
        let unnamed = (self.output == Path::new("-")).then_some(Target::Csv);
        let target = self.to.or(Target::of(&self.output)).or(unnamed).ok_or_else(|| {
            let name = printable(&self.output.to_string_lossy());
            format!("{name} does not end in .csv, .json, .ron or .dot; rename it, or give --to")
        })?;
        let input = paths::input_path(&self.file);
        let is_own = input.is_file() || self.file == "-";
        if input.is_file() && paths::is_same_file(input, &self.output) {
            return Err("OUT would overwrite the input; give it another name".into());
        }
        let loaded = read_instance(&self.file, &self.input.options())?;
        if let Some(table) = loaded.table.as_ref().filter(|_| is_own) {
            output::notes(&table.account());
        }
        output::notes(&loaded.notes);
        write_instance(&loaded.instance, target, &self.output)
    }
}

pub fn targets() -> impl TypedValueParser<Value = Target> {
    PossibleValuesParser::new(Target::NAMES).try_map(|name| name.parse())
}

pub fn write_instance(instance: &Instance, target: Target, path: &Path) -> Outcome {
    paths::check_not_workbook(path)?;
    let text = target.write(instance)?;
    output::notes(&target.losses(instance));
    if path == Path::new("-") {
        return output::print(&text);
    }
    Ok(write_atomically(path, text.as_bytes())?)
}
