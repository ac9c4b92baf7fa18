//! The run of a user's solver, from its command to its row.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::examine::{Progress, set_result};
use super::verdict::structure;
use crate::audit::{Solver, TimedTrial};
use crate::experiment::rows::{Key, Row, one_line};
use crate::formats::Loaded;
use crate::methods::shapes::Shapes;
use crate::numeric::Cancel;
use crate::session::Status;

/// In a solver's command, this stands for the run's seed.
const SEED: &str = "{seed}";
/// The audit may search for as long as the solver, and at least so long.
const LEAST_PATIENCE: Duration = Duration::from_secs(1);

impl Row {
    /// The command that its solver was started with.
    pub fn command(&self) -> String {
        self.get(Key::Solver).replace(SEED, &self.seed().to_string())
    }
}

pub fn solve(
    row: &mut Row,
    loaded: Loaded,
    solver: &Solver,
    limit: Duration,
    stop: &AtomicBool,
) -> Result<(), String> {
    let Loaded { instance, mut notes, .. } = loaded;
    let instance = Arc::new(instance);
    let mut seeded = Solver { rules: solver.rules.clone(), ..Solver::command(&row.command())? };
    seeded.rules.patience = limit.max(LEAST_PATIENCE);
    let is_stopped = || stop.load(Ordering::Relaxed);
    let trial = TimedTrial::run(&Arc::new(seeded), &instance, limit, Cancel::new(&is_stopped));
    let trial = trial.map_err(|_| "the run was stopped")?;
    if let Some(finding) = &trial.finding {
        row.set_optional(Key::Finding, serde_json::to_string(finding).ok());
        if finding.is_fault() {
            return Err(finding.message.clone());
        }
    }
    let mut progress = Progress::default();
    let mut due = Duration::ZERO;
    for (place, milestone) in trial.milestones.iter().enumerate() {
        // The last is kept too, as a solver may then run on to its limit.
        if milestone.time >= due || place + 1 == trial.milestones.len() {
            progress.note(milestone.time, [milestone.lower, milestone.upper], instance.units());
            due = 2 * milestone.time;
        }
    }
    let best = trial.milestones.last().copied().unwrap_or_default();
    let lower = if trial.is_proved { best.upper } else { best.lower };
    let status = match trial.finding {
        Some(_) => Status::Contradiction,
        None if trial.is_proved => Status::Optimal,
        None if trial.is_cut_off => Status::Limit,
        None => Status::Finished,
    };
    let name = row.get(Key::Method);
    let verdict = match (&trial.finding, lower, best.upper) {
        (Some(finding), ..) => format!("CONTRADICTION: {}", one_line(&finding.to_string())),
        _ if trial.is_proved => "solved".into(),
        (_, Some(lower), Some(upper)) if lower >= upper => {
            "its bounds meet, but tightset could not confirm them in this time".into()
        }
        _ if trial.steps == 0 => "it printed no step in this time; does it flush each line?".into(),
        _ if trial.is_cut_off => "time ran out with a gap".into(),
        (_, None, _) => format!("{name} gives no lower bound"),
        (_, _, None) => format!("{name} gives no schedule"),
        _ => format!("{name} ends with a gap"),
    };
    notes.extend(trial.remarks);
    row.set(Key::Structure, structure(&instance, &Shapes::default()));
    row.set(Key::Status, status.name());
    row.set(Key::Steps, trial.steps);
    row.set(Key::Verdict, verdict);
    set_result(row, trial.time, [lower, best.upper], instance.units(), progress, notes);
    Ok(())
}
