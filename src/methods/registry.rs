//! The list of methods. The picker, `--help` and `methods` are made from it.

use std::sync::{LazyLock, OnceLock};

use super::general;
use super::minmax;
use super::minsum;
use super::precedence as prec;
use super::project;
use super::release;
use super::{Descriptor, Method, Setup};
use crate::model::{Instance, Unsupported, printable};

/// Every method, in the order in which a newcomer should meet them. Families may share a name,
/// such as `exact`; it then means the first that takes the instance.
static BUILT_IN: &[&Descriptor] = &[
    &prec::ascent::DESCRIPTOR,
    &prec::sidney::DESCRIPTOR,
    &prec::completion_lp::DESCRIPTOR,
    &prec::cuts::DESCRIPTOR,
    &prec::dual_decomposition::DESCRIPTOR,
    &prec::pieces::DESCRIPTOR,
    &prec::ordering_lp::DESCRIPTOR,
    &prec::approximations::DESCRIPTOR,
    &prec::tree_optimal::DESCRIPTOR,
    &prec::improve::DESCRIPTOR,
    &prec::exact::DESCRIPTOR,
    &release::preemptive::DESCRIPTOR,
    &release::split::DESCRIPTOR,
    &release::swpt::DESCRIPTOR,
    &release::alpha::DESCRIPTOR,
    &release::improve::DESCRIPTOR,
    &minsum::time_indexed::DESCRIPTOR,
    &minsum::transport::DESCRIPTOR,
    &minsum::time_prices::DESCRIPTOR,
    &minsum::improve::DESCRIPTOR,
    &minsum::exact::DESCRIPTOR,
    &project::time_indexed::DESCRIPTOR,
    &project::alpha::DESCRIPTOR,
    &project::improve::DESCRIPTOR,
    &project::exact::DESCRIPTOR,
    &minmax::jackson::DESCRIPTOR,
    &minmax::schrage::DESCRIPTOR,
    &minmax::exact::DESCRIPTOR,
    &general::moore_hodgson::DESCRIPTOR,
    &general::time_indexed::DESCRIPTOR,
    &general::time_indexed::ALPHA,
    &general::list::DESCRIPTOR,
    &general::improve::DESCRIPTOR,
    &general::exact::DESCRIPTOR,
];

/// A method of a program that uses the library. It may object to more than its support rules out.
#[derive(Debug)]
pub struct Added {
    pub descriptor: Descriptor,
    pub objection: fn(&Instance) -> Option<String>,
}

static ADDED: OnceLock<Vec<Added>> = OnceLock::new();

fn added() -> impl Iterator<Item = &'static Added> {
    ADDED.get_or_init(Vec::new).iter()
}

/// The built-in methods, and then those of a program that uses the library.
pub static ALL: LazyLock<Vec<&Descriptor>> = LazyLock::new(|| {
    BUILT_IN.iter().copied().chain(added().map(|method| &method.descriptor)).collect()
});

/// Adds methods, before the list is first used.
pub fn add(methods: Vec<Added>) -> Result<(), String> {
    for (place, method) in methods.iter().enumerate() {
        let name = &method.descriptor.name;
        let mut earlier = BUILT_IN
            .iter()
            .copied()
            .chain(methods[..place].iter().map(|method| &method.descriptor));
        let is_word = name.starts_with(char::is_alphabetic) && !name.contains(char::is_whitespace);
        if !is_word || earlier.any(|other| other.name == *name) {
            return Err(format!("`{name}` cannot name a method: it is taken, or not one word"));
        }
    }
    ADDED.set(methods).map_err(|_| "the program has been run in this process before".into())
}

/// Why a method cannot take an instance.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Objection {
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
    /// In the words of a method that was added through the library.
    #[error("{0}")]
    Own(String),
}

impl Descriptor {
    /// Why it cannot take an instance of any size, if it cannot.
    pub fn objection(&self, instance: &Instance) -> Option<Objection> {
        if let Err(unsupported) = self.support.check(instance) {
            return Some(unsupported.into());
        }
        let own = added().find(|method| std::ptr::eq(&method.descriptor, self))?;
        (own.objection)(instance).map(Objection::Own)
    }

    /// Says why it does not apply, and which methods do.
    pub fn check_applies(&self, instance: &Instance) -> Result<(), String> {
        let Some(objection) = self.objection(instance) else { return Ok(()) };
        let others = match Vec::from_iter(applicable(instance).map(|method| method.name)) {
            names if names.is_empty() => "No other method does".into(),
            names => format!("These do: {}", names.join(", ")),
        };
        Err(format!("`{}` does not apply: {objection}. {others}", self.name))
    }

    /// The revision of its steps on this instance.
    pub fn revision_on(&self, instance: &Instance) -> u32 {
        let is_improve = std::ptr::eq(self, &minsum::improve::DESCRIPTOR);
        let is_other =
            prec::is_limited(self, instance) || is_improve && minsum::improve::is_large(instance);
        self.revision + u32::from(is_other)
    }

    /// The method at step 0, or why it cannot start.
    pub fn start(&self, setup: &Setup) -> Result<Box<dyn Method>, String> {
        self.check_applies(&setup.instance)?;
        (self.start)(setup)
    }
}

pub fn find(name: &str) -> Result<&'static Descriptor, String> {
    ALL.iter().copied().find(|method| method.name == name).ok_or_else(|| {
        let mut names: Vec<_> = ALL.iter().map(|method| method.name).collect();
        names.sort_unstable();
        names.dedup();
        format!("`{}` is not a method; there are {}", printable(name), names.join(", "))
    })
}

/// What a name means for this instance.
pub fn find_for(name: &str, instance: &Instance) -> Result<&'static Descriptor, String> {
    let takes = |method: &&Descriptor| method.name == name && method.objection(instance).is_none();
    // If none takes it, that for the same environment gives the most useful refusal.
    let environment = instance.problem().environment;
    let is_near = |method: &&Descriptor| {
        method.name == name && method.support.environments.contains(&environment)
    };
    let all = || ALL.iter().copied();
    all().find(takes).or_else(|| all().find(is_near)).map_or_else(|| find(name), Ok)
}

/// One method for each name, whether it takes the instance or not.
pub fn listed_for(instance: &Instance) -> impl Iterator<Item = &'static Descriptor> {
    let meant = |method: &&Descriptor| {
        find_for(method.name, instance).is_ok_and(|meant| std::ptr::eq(meant, *method))
    };
    ALL.iter().copied().filter(meant)
}

pub fn applicable(instance: &Instance) -> impl Iterator<Item = &'static Descriptor> {
    listed_for(instance).filter(|method| method.objection(instance).is_none())
}

/// The name that `solve` stands for, in every family.
pub const SOLVER: &str = "exact";

/// The method behind `solve`.
pub fn solver(instance: &Instance) -> &'static Descriptor {
    find_for(SOLVER, instance).expect("`exact` is built in")
}
