//! The branch and bound of `branch.rs` in rounds.

use crate::methods::project::branch::Tree;
use crate::methods::project::context::Context;

#[derive(Clone)]
pub struct Lags {
    pub tree: Tree,
    /// Whether the last round found a schedule.
    pub found: bool,
}

impl Lags {
    pub fn applies(context: &Context) -> bool {
        Tree::applies(&context.problem, context.memory_limit)
    }

    pub fn new(context: &Context) -> Lags {
        Lags { tree: Tree::new(&context.problem, context.lower), found: false }
    }

    /// Visits nodes for about `work` nanoseconds, and returns what it took.
    pub fn round(&mut self, context: &mut Context, work: u64) -> u64 {
        let cost = Tree::visit_cost(&context.problem);
        let mut spent = 0;
        self.found = false;
        while spent < work && !self.found && self.tree.open().next().is_some() {
            spent += cost;
            if let Some(starts) = self.tree.visit(&context.problem, context.upper) {
                self.found = context.offer(&starts);
            }
        }
        let bound = self.tree.bound().map_or(context.upper, |bound| bound.min(context.upper));
        context.lower = context.lower.max(bound);
        spent
    }

    pub fn footprint(&self) -> usize {
        self.tree.footprint()
    }
}
