//! `tightset [FILE]`: the workbench.

use super::flags::{Computing, Input};
use super::method_options::MethodOptions;
use super::output::Outcome;
use super::solver_flags::SolverFlags;
use crate::tui::{self, Launch};

#[derive(clap::Args)]
pub struct Arguments {
    /// An instance, a session, a built-in example or a folder [default: choose on the screen]
    file: Option<String>,
    /// The method to begin with [default: your solver, or the first that applies]
    #[arg(long, value_name = "M")]
    method: Option<String>,
    /// The colours: dark, light, high-contrast, colour-blind, monochrome or a theme file
    #[arg(long, value_name = "T")]
    theme: Option<String>,
    /// Draw with ASCII characters only
    #[arg(long)]
    ascii: bool,
    #[command(flatten)]
    computing: Computing,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    options: MethodOptions,
}

impl Arguments {
    pub fn execute(mut self) -> Outcome {
        let method = self.solver.apply(&mut self.computing, self.method, true)?;
        Ok(tui::run(Launch {
            file: self.file,
            read: self.input.options(),
            method: self.options.choose_if_named(method.as_deref())?,
            settings: self.computing.apply()?,
            theme: self.theme,
            ascii: self.ascii,
        })?)
    }
}
