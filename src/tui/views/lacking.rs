//! What a view says when the method has nothing for it.

use ratatui::layout::Rect;

use crate::methods;
use crate::methods::shapes::Kind;
use crate::session::{Activity, Provenance, Status};
use crate::tui::keys;
use crate::tui::paint::Painter;
use crate::tui::scene::Scene;

/// Says that the method does not show this kind of shape, and how to get to see it.
pub fn lacking(painter: &mut Painter, area: Rect, scene: &Scene, kind: Kind) {
    let what = kind.name();
    let run = scene.snapshot.run();
    let name = run.method.name;
    let mut others = methods::applicable(scene.instance()).filter(|method| method.name != name);
    let example = others.find(|method| method.shows.contains(&kind));
    let is_nowhere =
        example.is_none() && kind != Kind::Schedule && !run.method.shows.contains(&kind);
    let example = example.map_or(String::new(), |method| format!(", such as {}", method.name));
    let pick = format!("{} to pick a method with {what}{example}.", keys::key("method"));
    let (why, advice) = match (scene.snapshot.activity, run.provenance) {
        (Activity::Restoring, _) => ("The run is being replayed.".into(), String::new()),
        (_, Provenance::Diverged | Provenance::Archived) => {
            ("Only the bounds of this run were recorded.".into(), ":restart runs it again.".into())
        }
        _ if is_nowhere => (
            format!("No method for this problem shows {what}."),
            keys::advice("Press {overview} for the overview."),
        ),
        _ if run.status == Status::Optimal && run.mark.finished => (
            format!("{name} proved the optimum without {what}."),
            keys::advice("Press {method} for another method, or {open} for a harder instance."),
        ),
        _ if run.mark.finished => {
            (format!("{name} has ended without {what}."), format!("Press {pick}"))
        }
        _ => (
            format!("{name} does not show {what} at this step."),
            keys::advice("Press {step} or {end} to see if that changes, or ") + &pick,
        ),
    };
    painter.empty(area, &why, &advice);
}
