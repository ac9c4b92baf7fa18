//! The one type that keys, the `:` line and scripts all produce.

mod help;
mod parse;

pub use help::COMMANDS;

use super::debugger::breakpoints::Breakpoint;
use super::what_if::change::Change;
use crate::formats::ReadOptions;
use crate::methods::Fraction;

#[derive(Clone, Debug)]
pub enum Command {
    /// Start a method, or return to its run if there is one with the same options.
    Method(MethodChoice),
    /// Return to a run, counted from 0.
    Switch(usize),
    /// A new run of the current method, from step 0 and without edits.
    Restart,
    Step(u64),
    Back(u64),
    /// To the end of the larger unit.
    NextUnit,
    /// To the start of the larger unit.
    PreviousUnit,
    Goto(u64),
    /// To the end of the method.
    Run,
    /// Backwards to the last hit of a breakpoint, or to step 0.
    Reverse,
    /// Start the strongest method and run it.
    Solve,
    /// Play, or stop whatever is moving.
    Play,
    Pause,
    /// Steps a second.
    Speed(u64),
    Faster,
    Slower,
    Lambda {
        before: String,
        after: String,
        value: Fraction,
    },
    /// Set the multipliers that a file lists.
    Lambdas(String),
    /// Take the method's step on this arc.
    Move {
        before: String,
        after: String,
    },
    /// Set a breakpoint, or list them.
    Break(Option<Breakpoint>),
    /// Remove a breakpoint, counted from 0, or all.
    Unbreak(Option<usize>),
    /// The optimum, or a file with a schedule; or forget it.
    Known(Option<String>),
    /// Split the gap.
    Gap,
    /// Start the user's solver with this command, or run the present one again.
    Solver(Option<String>),
    /// Go to the first finding.
    Audit,
    Shrink,
    /// Show what the solver has printed.
    Output,
    /// Audit the prices, or the dominance rule, that a file lists.
    Prices(String),
    Arcs(String),
    Change(Change),
    /// The first jobs of the user's own order, a schedule's file, or `best`.
    Order(Vec<String>),
    /// Move a job by some places in that order.
    Shift(String, isize),
    Undo,
    Redo,
    /// With a run's number or a file.
    Compare(Option<String>),
    /// Read the instance's file again.
    Reload,
    /// A file, and what to write to it.
    Export(String, Option<String>),
    /// A note on the current step; an empty one removes it.
    Note(String),
    /// Open a block, counted from 0, as an instance of its own.
    EnterBlock(usize),
    /// Return from a block to its instance.
    Leave,
    Save(Option<String>),
    /// An instance, a session or a built-in example.
    Open(String, ReadOptions),
    /// The seed and the memory limit of the runs that are started from here on.
    Terms {
        seed: u64,
        memory_limit: u64,
    },
    Theme(String),
    /// Turn the mouse on or off.
    Mouse,
    /// Autosave, and leave if that worked.
    Quit,
    #[cfg(test)]
    Panic,
}

/// A method by name, with options that are not checked yet. A flag's value is `true`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MethodChoice {
    pub name: String,
    pub options: Vec<(String, String)>,
}

impl MethodChoice {
    pub fn named(name: &str) -> MethodChoice {
        MethodChoice { name: name.into(), options: Vec::new() }
    }
}
