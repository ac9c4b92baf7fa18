//! `inspect`: what an instance opens on when every method would need too much memory.
//!
//! It computes nothing, so the data can still be looked at, edited and exported. It is not in the
//! list of methods.

use super::shapes::Shapes;
use super::{Bounds, Descriptor, Explanation, Method, Step};
use crate::model::Support;
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "inspect",
    family: "any",
    summary: "shows the data, and computes nothing",
    source: "tightset",
    step: "step",
    unit: "step",
    options: &[],
    open_ended: false,
    revision: 1,
    shows: &[],
    support: Support::GENERAL,
    start: |_| Ok(Box::new(Inspect)),
};

#[derive(Clone)]
struct Inspect;

impl Method for Inspect {
    fn step(&mut self, _: Cancel) -> Result<Step, Cancelled> {
        Ok(Step::EndsUnit)
    }

    fn is_finished(&self) -> bool {
        true
    }

    fn bounds(&self) -> Bounds {
        Bounds::default()
    }

    fn place(&self) -> String {
        String::new()
    }

    fn explain(&self) -> Explanation {
        Explanation::new(
            "No method fits in the memory limit.",
            "The data can be looked at, edited and exported. For bounds, open it again with a higher --memory-limit.",
        )
    }

    fn shapes(&self) -> Shapes {
        Shapes::default()
    }

    fn footprint(&self) -> usize {
        0
    }
}
