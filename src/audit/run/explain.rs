//! A solver's step in words: what it claims, and what the audit makes of that.

use super::tape::Tape;
use crate::audit::claims::Claims;
use crate::audit::output::Ending;
use crate::audit::solver::Source;
use crate::methods::{Explanation, words};

impl Tape {
    pub fn explain(&mut self, position: u64) -> Explanation {
        let claims = self.claims(position);
        let summary = if position == 0 { self.introduction() } else { self.summary(&claims) };
        let findings = Vec::from_iter(self.findings_at(position).cloned());
        let mut sentences = Vec::new();
        let headline = match (findings.first(), &claims.say) {
            (Some(first), _) => {
                sentences.extend(findings.iter().map(|finding| finding.message.clone()));
                format!("Finding at {}.", first.title())
            }
            (None, Some(say)) if !say.is_empty() => {
                sentences.push(summary);
                say.clone()
            }
            (None, _) => summary,
        };
        if findings.is_empty() {
            sentences.extend(self.evidence(&claims));
            sentences.extend(self.verdict(position));
            sentences.extend(self.prospect(position));
        }
        // It comes first, as it is the answer to saving the file.
        sentences.splice(0..0, self.comparison(position));
        Explanation::new(headline, sentences.join(" "))
    }

    fn introduction(&self) -> String {
        let name = self.solver.name();
        match self.solver.source {
            Source::Command { .. } => format!("Each line of JSON that `{name}` prints is a step."),
            Source::Log { .. } => format!("Each line of JSON in {name} is a step."),
            Source::Method { .. } => format!("The steps of `{name}`, each with its audit."),
            Source::Recording(_) => format!("These steps were recorded from `{name}`."),
        }
    }

    /// "Node 4: lower 1391.5, 12 multipliers."
    fn summary(&self, claims: &Claims) -> String {
        let units = self.instance.units();
        let closed = claims.node.as_ref().and_then(|node| node.closed.as_ref());
        let parts = [
            claims.lower.map(|lower| match lower.to_f64() < 1e37 {
                true => format!("lower {}", units.cost_brief(lower)),
                false => "lower ∞".into(),
            }),
            claims.upper.map(|upper| format!("upper {}", units.cost_brief(upper))),
            claims.sequence.as_ref().map(|_| "a sequence".into()),
            claims.schedule.as_ref().map(|_| "a schedule".into()),
            claims.multipliers.as_ref().map(|values| words::count(values.len(), "multiplier")),
            claims.prices.as_ref().map(|_| "prices on the jobs".into()),
            claims.time_prices.as_ref().map(|_| "prices on time".into()),
            match claims.arcs[..] {
                [] => None,
                [arc] => Some(format!("the arc {}", words::arc(&self.instance, arc))),
                _ => Some(words::count(claims.arcs.len(), "arc")),
            },
            claims.blocks.as_ref().map(|blocks| words::count(blocks.len(), "block")),
            claims.optimal.then(|| "optimal".into()),
            closed.map(|why| if why == "closed" { why.clone() } else { format!("closed ({why})") }),
        ];
        let parts = Vec::from_iter(parts.into_iter().flatten()).join(", ");
        let node = claims
            .node
            .as_ref()
            .map(|node| node.id.as_ref().map_or("A node".into(), |id| format!("Node {id}")));
        match (node, parts.is_empty()) {
            (Some(node), true) => format!("{node}."),
            (Some(node), false) => format!("{node}: {parts}."),
            (None, true) => "It claims nothing.".into(),
            (None, false) => format!("{}{}.", parts[..1].to_uppercase(), &parts[1..]),
        }
    }

    fn evidence(&mut self, claims: &Claims) -> Option<String> {
        let proof = self.best_proof(claims).filter(|_| claims.node.is_none())?;
        Some(format!(
            "Its {} prove {}.",
            proof.name(),
            self.instance.units().cost_brief(proof.bound)
        ))
    }

    fn verdict(&self, position: u64) -> Option<String> {
        let standing = self.standing(position);
        Some(match (standing.finding, standing.unchecked) {
            _ if position == 0 => return None,
            (Some(first), _) if standing.is_at_finding => {
                format!(
                    "This step has a finding too. `:audit` goes to the first, at step {}.",
                    first.step
                )
            }
            (Some(first), _) => {
                format!("`:audit` goes to the first finding, at step {}.", first.step)
            }
            (None, 0) => "Every claim up to here holds.".into(),
            (None, 1) => "There is no finding up to here; 1 claim is unchecked.".into(),
            (None, claims) => {
                format!("There is no finding up to here; {claims} claims are unchecked.")
            }
        })
    }

    /// What comes after this step.
    fn prospect(&self, position: u64) -> Option<String> {
        match (&self.ending, &self.solver.source) {
            _ if position < self.len() => None,
            (Some(Ending::Stopped), Source::Recording(recording)) => Some(format!(
                "The recording ends here. A session starts no program; `:solver COMMAND` does. These lines came from `{}`.",
                crate::model::printable(&recording.origin)
            )),
            (Some(Ending::Stopped), _) => {
                Some("The lines end here; `:restart` reads them anew.".into())
            }
            (Some(_), _) => Some("This is the last step.".into()),
            (None, _) => self.checker.feed.silence().or_else(|| {
                (position == 0).then(|| {
                    "Every claim is audited. `:audit` runs to the first that fails.".into()
                })
            }),
        }
    }

    /// How the run differs from that of the solver's version before.
    fn comparison(&self, position: u64) -> Option<String> {
        let earlier =
            self.earlier.as_ref().filter(|_| position > 0 || self.ending.is_some())?.tape();
        let compared = position.min(earlier.len());
        let mut text = match self.first_difference.filter(|&step| step <= position) {
            Some(step) => {
                let [old, new] = [&*earlier, self].map(|tape| tape.summary(&tape.claims(step)));
                let change =
                    if old == new { String::new() } else { format!(" Before: {old} Now: {new}") };
                format!("The new version first differs at step {step}.{change}")
            }
            None if compared == 0 => String::new(),
            None => format!("The new version prints the same up to step {compared}."),
        };
        let old = earlier
            .findings
            .values()
            .next()
            .filter(|old| old.step <= position || self.is_over_at(position));
        if let Some(old) = old.filter(|old| !self.findings.contains_key(&old.step)) {
            text += &format!(" The finding at step {} is gone.", old.step);
        }
        (!text.is_empty()).then(|| text.trim_start().into())
    }
}
