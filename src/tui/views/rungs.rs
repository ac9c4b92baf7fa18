//! The bounds of every run, of its stages and from elsewhere, in one order, and what they prove.

use std::cmp::Reverse;

use crate::methods::own;
use crate::model::{Value, printable};
use crate::session::{Provenance, RunView, Snapshot, Status};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Upper,
    Lower,
    /// A run without a bound yet or on another instance, or what is known from elsewhere.
    Neither,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Run,
    /// A stage of the run.
    Stage,
    /// The user, or another solver. It is listed with the current run.
    Outside,
}

pub struct Rung {
    pub side: Side,
    pub value: Option<Value>,
    pub name: String,
    /// What tells it from others of its name: " in exact", " [original]".
    pub qualifier: String,
    pub run: usize,
    pub source: Source,
}

impl Rung {
    pub fn label(&self) -> String {
        format!("{}{}", self.name, self.qualifier)
    }
}

/// The upper bounds, the lower bounds and then the rest, each from the highest to the lowest.
pub fn all(snapshot: &Snapshot) -> Vec<Rung> {
    let runs = snapshot.runs.iter().enumerate();
    let mut rungs: Vec<_> = runs.flat_map(|(index, run)| of_run(snapshot, index, run)).collect();
    let mut add = |side, value: Option<Value>, name: &str, qualifier: &str| {
        let (name, qualifier, run) = (printable(name), qualifier.into(), snapshot.current);
        let rung = Rung { side, value, name, qualifier, run, source: Source::Outside };
        rungs.extend(value.map(|_| rung));
    };
    add(Side::Upper, snapshot.order.as_ref().map(|order| order.0.cost().into()), "your order", "");
    add(Side::Neither, snapshot.known.as_ref().map(|known| known.0), "known", "");
    for trace in &snapshot.traces {
        let [lower, upper] = trace.bounds(snapshot.instance.units());
        add(Side::Neither, upper, &trace.name, " upper");
        add(Side::Neither, lower, &trace.name, " lower");
    }
    // Among equal bounds, a run's own stands nearest the gap.
    let is_far = |rung: &Rung| (rung.source == Source::Run) != (rung.side == Side::Lower);
    rungs.sort_by_key(|rung| (rung.side, Reverse(rung.value), is_far(rung)));
    rungs
}

fn of_run(snapshot: &Snapshot, index: usize, run: &RunView) -> Vec<Rung> {
    let rung = |side, value, (name, qualifier): (&str, &str), source| Rung {
        side,
        value,
        name: name.into(),
        qualifier: qualifier.into(),
        run: index,
        source,
    };
    let label = run.label.split_at(run.label.find(" [").unwrap_or(run.label.len()));
    let (lower, upper) = (run.mark.bounds.lower, run.mark.bounds.upper());
    if !snapshot.is_comparable(run) {
        let text = lower.or(upper).map(|bound| run.instance.units().cost_exact(bound));
        let value = text.and_then(|text| snapshot.instance.units().read_cost(&text));
        return vec![rung(Side::Neither, value, label, Source::Run)];
    }
    // A stage may work on finer pieces than the method of its name, and so reach another value.
    let within = format!(" in {}", run.method.name);
    let within = if snapshot.runs.len() > 1 { within.as_str() } else { "" };
    let stages = run.mark.rungs.iter();
    let stages = stages.map(|s| ((s.name.as_str(), within), s.lower, s.upper, Source::Stage));
    let mut rungs = Vec::new();
    for (label, lower, upper, source) in stages.chain([(label, lower, upper, Source::Run)]) {
        let sides = [(Side::Upper, upper), (Side::Lower, lower)].into_iter();
        rungs.extend(sides.filter(|s| s.1.is_some()).map(|s| rung(s.0, s.1, label, source)));
    }
    if lower.or(upper).is_none() {
        rungs.push(rung(Side::Neither, None, label, Source::Run));
    }
    rungs
}

/// The greatest lower bound and the least upper bound of all runs.
pub fn best(snapshot: &Snapshot) -> (Option<Value>, Option<Value>) {
    let rungs = all(snapshot);
    let values = |side| rungs.iter().filter(move |rung| rung.side == side).filter_map(|r| r.value);
    (values(Side::Lower).max(), values(Side::Upper).min())
}

/// Whether a run has this lower bound that has not failed its replay.
pub fn is_reproduced(snapshot: &Snapshot, lower: Option<Value>) -> bool {
    let holds = |rung: &Rung| snapshot.runs[rung.run].provenance != Provenance::Diverged;
    all(snapshot).iter().any(|rung| rung.side == Side::Lower && rung.value == lower && holds(rung))
}

/// Whether only the user's solver has this lower bound, and the audit has not proved it.
pub fn is_only_claimed(snapshot: &Snapshot, lower: Option<Value>) -> bool {
    let is_claim = |rung: &Rung| {
        let run = &snapshot.runs[rung.run];
        run.method.name == own::DESCRIPTOR.name && run.status != Status::Optimal
    };
    all(snapshot)
        .iter()
        .filter(|rung| rung.side == Side::Lower && rung.value == lower)
        .all(is_claim)
}

/// The words for a lower bound above an upper bound, whoever has them.
pub fn contradiction(snapshot: &Snapshot) -> Option<String> {
    if let Some((_, Some(conflict))) = &snapshot.known {
        return Some(format!("CONTRADICTION: {conflict}. `:known` alone lets it run on."));
    }
    if let Some(conflict) = &snapshot.trace_conflict {
        return Some(format!("CONTRADICTION: {conflict}."));
    }
    let (rungs, units) = (all(snapshot), snapshot.instance.units());
    let upper = rungs.iter().rfind(|rung| rung.side == Side::Upper)?;
    let lower = rungs.iter().find(|rung| rung.side == Side::Lower && rung.value > upper.value)?;
    let claim = |rung: &Rung| Some(format!("{} of {}", units.cost(rung.value?), rung.label()));
    let (lower, upper) = (claim(lower)?, claim(upper)?);
    Some(format!("CONTRADICTION: the lower bound {lower} is above the upper bound {upper}."))
}
