//! The whole program, for another crate to run with methods of its own.

use std::process::ExitCode;

use super::output::Failure;
use crate::methods::{self, Added, outside};

/// tightset with more methods. They are in the workbench, `run`, `script`, sessions and the help.
#[derive(Debug, Default)]
#[must_use]
pub struct Program {
    methods: Vec<Added>,
}

impl Program {
    /// The program with its built-in methods.
    pub fn new() -> Program {
        Program::default()
    }

    /// Adds a method. Its name must not be that of another.
    pub fn with_method<M: outside::Method>(mut self) -> Program {
        self.methods.push(outside::added::<M>());
        self
    }

    /// Does what [`main`](crate::main) does. It can be called once in a process.
    pub fn run(self) -> ExitCode {
        methods::add(self.methods)
            .map_or_else(|why| Failure::Refused(why).report(), |()| super::main())
    }
}
