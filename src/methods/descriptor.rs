//! What a method declares about itself.

use super::shapes::Kind;
use super::{Method, OptionSpec, Options, Setup};
use crate::model::Support;

/// What is known of a method before it starts.
#[derive(Debug)]
pub struct Descriptor {
    pub name: &'static str,
    /// The family of problems: "precedence".
    pub family: &'static str,
    /// One line for lists.
    pub summary: &'static str,
    /// Authors and year.
    pub source: &'static str,
    /// What one step is: "multiplier".
    pub step: &'static str,
    /// What the larger unit is: "sweep".
    pub unit: &'static str,
    pub options: &'static [OptionSpec],
    /// Whether it is a search, which gets a time limit unless the user gives one.
    pub open_ended: bool,
    /// It rises whenever the steps change. A stored run of another revision opens from its record.
    pub revision: u32,
    /// The shapes that its runs have. A view that lacks one suggests such a method.
    pub shows: &'static [Kind],
    pub support: Support,
    /// Starts it on an instance that it supports, or declines for lack of memory. It must be
    /// quick: real work belongs in steps, which can be cancelled.
    pub(super) start: fn(&Setup) -> Result<Box<dyn Method>, String>,
}

impl Descriptor {
    pub fn check_options(&self, given: &[(String, String)]) -> Result<Options, String> {
        Options::checked(self.name, self.options, given)
    }

    /// Stands for a method of a stored run that this program does not have. It takes no instance.
    pub fn missing(name: &str) -> &'static Descriptor {
        // Descriptors live as long as the program. A session has only a few runs to name.
        Box::leak(Box::new(Descriptor {
            name: Box::leak(name.into()),
            family: "missing",
            summary: "a method that this program does not have",
            source: "a stored session",
            step: "step",
            unit: "step",
            options: &[],
            open_ended: false,
            revision: 0,
            shows: &[],
            support: Support { environments: &[], features: &[], objectives: &[] },
            start: |_| Err("this program does not have that method".into()),
        }))
    }
}
