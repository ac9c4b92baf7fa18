//! `time-indexed`: the LP bound of a project and its fractional starts, one minimum cut a step.
//!
//! The bound is the least makespan that `relaxation.rs` could not refute, and each refutation is
//! checked in integers. The schedule of every cut is also made feasible and justified.
//!
//! A cut has a node for each job and start. Source: Möhring, Schulz, Stork and Uetz (2003).

use super::context::Context;
use super::points::in_order;
use super::relaxation::Relaxation;
use super::serial::Direction;
use crate::certificate::Witness;
use crate::methods::shapes::Shapes;
use crate::methods::{Bounds, Descriptor, Explanation, Method, Step};
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "time-indexed",
    family: super::FAMILY,
    summary: "the time-indexed LP: refutes makespans by pricing capacity, and gives fractional starts",
    source: "Möhring, Schulz, Stork and Uetz (2003)",
    step: "cut",
    unit: "trial",
    options: &[],
    open_ended: false,
    revision: 1,
    shows: &[],
    support: super::SUPPORT,
    start: |setup| {
        let context = Context::new(setup)?;
        Ok(Box::new(TimeIndexed {
            relaxation: Relaxation::new(&context),
            context,
            has_improved: false,
        }))
    },
};

#[derive(Clone)]
struct TimeIndexed {
    context: Context,
    relaxation: Relaxation,
    /// Whether the last step found a better schedule.
    has_improved: bool,
}

impl Method for TimeIndexed {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        // The last cut's schedule is made feasible first, so that nothing can fail after this one.
        let times: Vec<_> =
            self.relaxation.last_starts().iter().map(|&start| start as f64).collect();
        let serial = self.context.serial.clone();
        let mut scheduler = serial.scheduler(cancel);
        let plan = in_order(&mut scheduler, &times)?;
        let plan = scheduler.justify(plan)?;
        let upper = self.bounds().upper();
        self.relaxation.step(&mut self.context, cancel)?;
        self.context.offer_early(&scheduler.starts(&plan, Direction::Forward));
        self.has_improved = self.bounds().upper() != upper;
        Ok(Step::ending_unit_if(self.relaxation.ended_trial()))
    }

    fn is_finished(&self) -> bool {
        self.relaxation.is_finished() || self.context.is_closed()
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds()
    }

    fn place(&self) -> String {
        self.relaxation.place(&self.context)
    }

    fn explain(&self) -> Explanation {
        let mut words = self.relaxation.explain(&self.context);
        if let Some(upper) = self.bounds().upper().filter(|_| self.has_improved) {
            let upper = self.context.instance.units().cost_brief(upper);
            words.detail += &format!(" The cut before, made feasible, ends at {upper}.");
        }
        words
    }

    fn witness(&self) -> Option<Witness> {
        self.relaxation.proof.as_deref().cloned().map(Witness::Deadline)
    }

    fn shapes(&self) -> Shapes {
        self.relaxation.shapes(&self.context)
    }

    fn footprint(&self) -> usize {
        self.context.footprint() + self.relaxation.footprint()
    }
}
