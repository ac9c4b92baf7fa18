//! The steps of `sidney` in words.

use std::ops::Range;

use super::Sidney;
use crate::methods::Explanation;
use crate::methods::precedence::order::Outcome;
use crate::methods::words::count;
use crate::model::Value;

impl Sidney {
    pub(super) fn explanation(&self) -> Explanation {
        let mut explanation = match &self.last {
            None => Explanation::new(
                format!(
                    "Start: one set of all jobs, with ratio {}.",
                    self.context.ratio_text(self.decomposer.order())
                ),
                "Smith's rule, which ignores the arcs, bounds each open set. A step looks, by a minimum cut, \
                 for an initial set with a higher ratio ρ = w(J)/p(J) than its whole set. Such a set can run \
                 first without loss.",
            ),
            Some(Outcome::Block(range)) => self.explain_block(range),
            Some(Outcome::Split { front, back }) => self.explain_split(front, back),
        };
        explanation.detail += &self.context.saving_text(self.upper_before);
        explanation
    }

    fn explain_split(&self, front: &Range<usize>, back: &Range<usize>) -> Explanation {
        let context = &self.context;
        let both = self.jobs(&(front.start..back.end));
        let [front, back] = [front, back].map(|range| self.jobs(range));
        let apart = [front, back].map(|jobs| (jobs, Value::from(context.whole.smith_cost(jobs))));
        let rise = context.paste(apart.into_iter()) - context.whole.smith_cost(both).into();
        let effect = match rise == Value::ZERO {
            true => "Smith's order ran it first already, so the bound stays.".into(),
            false => {
                format!("Smith's rule on each side alone costs {} more.", context.cost_text(rise))
            }
        };
        Explanation::new(
            format!("Cut: {} before {}.", context.set_text(front), context.set_text(back)),
            format!(
                "At λ = {}, their ratio together, this initial set has the greatest w − λ·p. Its ratio is {} \
                 and the rest's {}, so an optimal schedule runs it first. {effect}",
                context.ratio_text(both),
                context.ratio_text(front),
                context.ratio_text(back)
            ),
        )
    }

    fn explain_block(&self, range: &Range<usize>) -> Explanation {
        let context = &self.context;
        let jobs = self.jobs(range);
        let set = context.set_text(jobs);
        let ratio = context.ratio_text(jobs);
        let bound = context.whole.block_bound(jobs);
        let rise = bound - context.whole.smith_cost(jobs).into();
        let reason = match jobs.len() {
            1 => "A single job cannot be split.".into(),
            _ => format!(
                "No initial set of it has a higher ratio: the flow cancels every gain. So it costs at least \
                 (w(J)·p(J) + Σ wp)/2 = {} in any order, {} Smith's rule.",
                context.cost_text(bound),
                match rise == Value::ZERO {
                    true => "as by".into(),
                    false => format!("{} more than by", context.cost_text(rise)),
                }
            ),
        };
        match self.blocks.iter().filter(|block| range.contains(&block.start)).count() {
            1 => Explanation::new(
                format!("Block {}: {set}, with ratio {ratio}.", self.blocks.len()),
                reason,
            ),
            parts => Explanation::new(
                format!("{} of ratio {ratio}: {set}.", count(parts, "block")),
                format!(
                    "{reason} Initial sets of equal ratio split it into its finest blocks, which are stiff."
                ),
            ),
        }
    }
}
