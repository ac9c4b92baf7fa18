//! A solver's output, read and audited one step at a time.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::auditor::{Auditor, Outcome};
use super::claims::{Claims, KEYS, Reader};
use super::finding::Finding;
use super::output::{Ending, Event, Feed};
use super::solver::Solver;
use crate::model::Instance;
use crate::numeric::{Cancel, Cancelled};

const MOST_REMARKS: usize = 8;

pub struct Checker {
    pub feed: Feed,
    pub reader: Reader,
    pub auditor: Auditor,
    pub steps: u64,
    /// How many claims were not decided.
    pub unchecked: u64,
    /// Why not, and which keys were passed over.
    pub remarks: BTreeSet<String>,
    /// A line that has been read, and whose audit has not ended.
    pending: Option<String>,
}

pub enum Next {
    /// There is a line for [`Checker::audit`].
    Ready,
    Waiting,
    Ended(Ending),
}

pub struct Audited {
    pub line: String,
    pub claims: Claims,
    pub outcome: Outcome,
    /// The last step that was about the parent of its node.
    pub parent: Option<u64>,
}

impl Checker {
    /// Starts nothing.
    pub fn new(solver: &Arc<Solver>, instance: &Arc<Instance>) -> Checker {
        Checker {
            feed: Feed::new(solver.clone(), instance.clone()),
            reader: Reader::new(instance.clone(), solver.rules.input.is_numbered()),
            auditor: Auditor::new(instance.clone(), &solver.rules),
            steps: 0,
            unchecked: 0,
            remarks: solver
                .rules
                .input
                .losses(instance)
                .into_iter()
                .filter(|_| solver.is_program())
                .collect(),
            pending: None,
        }
    }

    /// Waits a moment for the next step.
    pub fn poll(&mut self) -> Next {
        if self.pending.is_none() {
            match self.feed.next() {
                Event::Step(line) => self.pending = Some(line),
                Event::Waiting => return Next::Waiting,
                Event::Ended(ending) => return Next::Ended(ending),
            }
        }
        Next::Ready
    }

    /// Audits the line that is ready. If it is cancelled, the line stays so.
    pub fn audit(&mut self, cancel: Cancel) -> Result<Audited, Cancelled> {
        let step = self.steps + 1;
        let (claims, broken) = match self.reader.read(self.pending.as_deref().unwrap_or_default()) {
            Ok(claims) => (claims, None),
            Err(finding) => (Claims::default(), Some(Finding { step, ..*finding })),
        };
        let parent =
            claims.node.as_ref().and_then(|node| self.auditor.nodes.step_of(node.parent.as_ref()?));
        let mut outcome = self.auditor.audit(step, &claims, cancel)?;
        outcome.finding = outcome.finding.or(broken);
        self.steps = step;
        self.unchecked += outcome.unchecked.len() as u64;
        let room = MOST_REMARKS.saturating_sub(self.remarks.len());
        let unchecked =
            outcome.unchecked.iter().map(|why| format!("a claim is unchecked where {why}"));
        let unknown = claims.unknown_keys.iter().map(|key| unknown_key(key));
        self.remarks.extend(unchecked.chain(unknown).take(room));
        Ok(Audited { line: self.pending.take().unwrap_or_default(), claims, outcome, parent })
    }
}

fn unknown_key(key: &str) -> String {
    let usual = match key.to_lowercase().as_str() {
        "lb" | "bound" | "lower_bound" => Some("lower"),
        "ub" | "cost" | "upper_bound" => Some("upper"),
        "lambda" | "lambdas" => Some("multipliers"),
        "order" => Some("sequence"),
        other => KEYS.into_iter().find(|known| strsim::osa_distance(known, other) <= 1),
    };
    let hint = usual.map(|known| format!("; did you mean `{known}`?"));
    format!("the key `{key}` is not known, and is not audited{}", hint.unwrap_or_default())
}
