//! The contract between an algorithm and the loop that drives it.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use dyn_clone::DynClone;

use super::shapes::{Rung, Shapes};
use super::{Options, words};
use crate::certificate::Witness;
use crate::model::{ArcId, Conflict, Instance, JobId, Schedule, Value, gcd, printable};
use crate::numeric::{Cancel, Cancelled};

/// All that decides a method's steps.
#[derive(Clone)]
pub struct Setup {
    pub instance: Arc<Instance>,
    pub options: Options,
    pub seed: u64,
    /// In bytes.
    pub memory_limit: u64,
}

impl Setup {
    /// Declines if a method's estimate of its memory is above the limit.
    pub(super) fn afford(&self, bytes: u64) -> Result<(), String> {
        if bytes <= self.memory_limit {
            return Ok(());
        }
        let (needed, limit) = (words::bytes(bytes), words::bytes(self.memory_limit));
        Err(format!("this method would need about {needed} here, and --memory-limit is {limit}"))
    }
}

/// Where a step stands in the method's larger unit, such as a sweep or a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Inside,
    EndsUnit,
}

impl Step {
    pub fn ending_unit_if(ends: bool) -> Step {
        if ends { Step::EndsUnit } else { Step::Inside }
    }
}

/// What a method has shown so far. The upper bound is a schedule, so it cannot be wrong.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bounds {
    pub lower: Option<Value>,
    pub schedule: Option<Arc<Schedule>>,
}

impl Bounds {
    pub fn upper(&self) -> Option<Value> {
        self.schedule.as_ref().map(|schedule| schedule.cost().into())
    }
}

/// The last step in words, or at step 0 what the method starts from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Explanation {
    /// One sentence that fits a line of the log.
    pub headline: String,
    /// The reason, with the numbers put in.
    pub detail: String,
}

impl Explanation {
    pub fn new(headline: impl Into<String>, detail: impl Into<String>) -> Explanation {
        Explanation { headline: headline.into(), detail: detail.into() }
    }
}

/// A step that the user takes in the method's place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    /// Set an arc's multiplier, in the user's units of weight.
    SetMultiplier(ArcId, Fraction),
    /// Take the method's own step on this arc.
    MoveArc(ArcId),
}

/// An algorithm as a state. A clone is a checkpoint, and equal setups give equal steps.
pub trait Method: DynClone + Send {
    /// Takes one step; never called once finished. A cancelled step counts as not taken: it leaves
    /// all that can be observed as it was.
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled>;

    fn is_finished(&self) -> bool;

    fn bounds(&self) -> Bounds;

    /// Where the method is, in its larger unit: "sweep 3".
    fn place(&self) -> String;

    fn explain(&self) -> Explanation;

    fn shapes(&self) -> Shapes;

    /// Roughly how many bytes a clone takes.
    fn footprint(&self) -> usize;

    /// Roughly how many steps could be taken in the time of one call to [`Method::bounds`].
    fn cost_of_looking(&self) -> usize {
        1
    }

    /// The bounds that a method made of stages has reached on its way.
    fn rungs(&self) -> Vec<Rung> {
        Vec::new()
    }

    /// The jobs and arcs that the last step was about. Breakpoints ask after every step.
    fn touched(&self) -> (Vec<JobId>, Vec<ArcId>) {
        let shapes = self.shapes();
        (shapes.changed_jobs, shapes.changed_arcs)
    }

    /// The dual solution behind the lower bound, if the method has one.
    fn witness(&self) -> Option<Witness> {
        None
    }

    /// Jobs that cannot all fit, once the method has proved that there is no schedule.
    fn conflict(&self) -> Option<Conflict> {
        None
    }

    /// The last step as a solver's line of JSON, if it has evidence for the audit beyond its bounds.
    fn claims(&self) -> Option<String> {
        None
    }

    /// Applies an edit, or says why not and changes nothing.
    fn edit(&mut self, _edit: Edit) -> Result<(), String> {
        Err("this method has no multipliers to move; `ascent` has".into())
    }

    /// Takes up to `most` steps, stopping at the end of a unit, and returns how many it took with
    /// the last outcome. It is here so that the loop over cheap steps is compiled for each method.
    fn steps(&mut self, most: u64, cancel: Cancel) -> (u64, Result<Step, Cancelled>) {
        one_by_one(self, most, cancel)
    }
}

/// [`Method::steps`] by single steps.
pub(super) fn one_by_one<M: Method + ?Sized>(
    method: &mut M,
    most: u64,
    cancel: Cancel,
) -> (u64, Result<Step, Cancelled>) {
    for taken in 0..most {
        // A batch is sized by the steps before it, and these may be far slower.
        if taken % 32 == 31 && cancel.check().is_err() {
            return (taken, Err(Cancelled));
        }
        match method.step(cancel) {
            Ok(Step::Inside) if !method.is_finished() => {}
            Ok(_) => return (taken + 1, Ok(Step::EndsUnit)),
            Err(cancelled) => return (taken, Err(cancelled)),
        }
    }
    (most, Ok(Step::Inside))
}

dyn_clone::clone_trait_object!(Method);

/// A number that is not negative, as typed: `3`, `2.5`, `17/7` or `1e-5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fraction {
    pub numerator: u64,
    /// Positive.
    pub denominator: u64,
}

impl Fraction {
    pub fn to_f64(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }

    /// In lowest terms.
    pub fn reduced(self) -> Fraction {
        let divisor = gcd(self.numerator, self.denominator);
        Fraction { numerator: self.numerator / divisor, denominator: self.denominator / divisor }
    }
}

/// The numerator and denominator of digits with a point, if they fit.
fn decimal(text: &str) -> Option<(u64, u64)> {
    let (whole, part) = text.split_once('.').unwrap_or((text, ""));
    let denominator = 10u64.checked_pow(part.len().try_into().ok()?)?;
    Some((format!("{whole}{part}").parse().ok()?, denominator))
}

impl FromStr for Fraction {
    type Err = String;

    fn from_str(text: &str) -> Result<Fraction, String> {
        let parse = || {
            if let Some((top, bottom)) = text.split_once('/') {
                return Some((top.parse().ok()?, bottom.parse().ok().filter(|&d| d > 0)?));
            }
            decimal(text).or_else(|| {
                // What a solver prints: an exponent, or more digits than fit.
                let value = text.parse::<f64>().ok().filter(|value| (0.0..1e18).contains(value))?;
                decimal(&format!("{:.20}", value.abs().to_string()))
            })
        };
        let (numerator, denominator) = parse().ok_or_else(|| {
            let text = printable(text);
            format!("`{text}` is not a value: write one that is not negative, like 3, 2.5 or 17/7")
        })?;
        Ok(Fraction { numerator, denominator })
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.denominator {
            1 => write!(f, "{}", self.numerator),
            denominator => write!(f, "{}/{denominator}", self.numerator),
        }
    }
}
