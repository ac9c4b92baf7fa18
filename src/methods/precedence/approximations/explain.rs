//! The steps of `approximations` in words.

use super::{Approximations, RULES, Rule};
use crate::methods::Explanation;
use crate::methods::precedence::explain;
use crate::methods::words::count;
use crate::model::Value;

/// The two sequences of a two-dimensional order are spelled out up to this many jobs.
const MOST_SPELLED: usize = 12;

impl Approximations {
    pub(super) fn explanation(&self) -> Explanation {
        match RULES.iter().zip(&self.sequences).next_back() {
            None if self.decomposition.is_empty() => explain::start(
                "The first step finds the blocks and a strong bound. Each later one follows a rule with a guarantee.",
            ),
            None => self.explain_bound(),
            Some((rule, None)) => {
                Explanation::new(format!("The {} does not apply.", rule.name), rule.obstacle)
            }
            Some((rule, Some(sequence))) => self.explain_rule(rule, sequence),
        }
    }

    fn explain_bound(&self) -> Explanation {
        let lower = self.decomposition.lower();
        let waiting = Value::from(self.decomposition.waiting());
        let [alone, waiting, bound] =
            [lower - waiting, waiting, lower].map(|value| self.context.cost_text(value));
        Explanation::new(
            format!(
                "The bound is {bound}, from {}.",
                count(self.decomposition.len(), "finest block")
            ),
            format!(
                "The blocks' ordering LPs give {alone}, and waiting for earlier blocks {waiting}. Every rule \
                 keeps to these blocks, and is measured against this bound. The order is {}.",
                self.structure.name()
            ),
        )
    }

    fn explain_rule(&self, rule: &Rule, sequence: &[usize]) -> Explanation {
        let context = &self.context;
        let cost = Value::from(context.whole.cost(sequence));
        let [ends, starts] = self.ratios(cost);
        let mut detail = format!(
            "It runs the jobs {}. On the weighted starts Σ wS = Σ wC − Σ wp the ratio is {starts:.4}. \
             Its guarantee is {} on both.",
            rule.how, rule.guarantee
        );
        match self.realiser.as_deref() {
            Some(both) if sequence.len() <= MOST_SPELLED => {
                let spelled = |jobs: &Vec<usize>| {
                    Vec::from_iter(jobs.iter().map(|&job| context.instance.label(job))).join(" ")
                };
                let [first, second] = both.each_ref().map(spelled);
                detail += &format!(" L is {first}; L′ is {second}.");
            }
            Some(_) => detail += " The Jobs view has both, as L and L′.",
            None => {}
        }
        let name = rule.name.replace("family", "rule of family");
        Explanation::new(
            format!("The {name} costs {}: {ends:.4} times the bound.", context.cost_text(cost)),
            detail,
        )
    }
}
