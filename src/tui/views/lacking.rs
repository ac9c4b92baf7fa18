//! What a view says when the method has nothing for it.

use ratatui::layout::Rect;

use crate::methods::{self, Descriptor};
use crate::session::{Activity, Provenance, Status};
use crate::tui::keys;
use crate::tui::paint::Painter;
use crate::tui::scene::Scene;

/// Says that the method does not show `what`, and how to get to see it.
pub fn lacking(painter: &mut Painter, area: Rect, scene: &Scene, what: &str) {
    let run = scene.snapshot.run();
    let name = run.method.name;
    // A method's summary says what it is good for.
    let has_them = |method: &&Descriptor| {
        method.name != name
            && method.summary.contains(what)
            && method.objection(scene.instance()).is_none()
    };
    let example = methods::listed_for(scene.instance()).find(has_them);
    let example = example.map_or(String::new(), |method| format!(", such as {}", method.name));
    let pick = format!("{} to pick a method with {what}{example}.", keys::key("method"));
    let (why, advice) = match (scene.snapshot.activity, run.provenance) {
        (Activity::Restoring, _) => ("The run is being replayed.".into(), String::new()),
        (_, Provenance::Diverged | Provenance::Archived) => {
            ("Only the bounds of this run were recorded.".into(), ":restart runs it again.".into())
        }
        _ if run.status == Status::Optimal && run.mark.finished => (
            format!("{name} proved the optimum without {what}."),
            keys::advice("Press {method} for another method, or {open} for a harder instance."),
        ),
        _ if run.mark.finished => {
            (format!("{name} has ended without {what}."), format!("Press {pick}"))
        }
        _ => (
            format!("{name} has no {} at this step.", what.trim_start_matches("a ")),
            keys::advice("Press {step} or {end} to see if that changes, or ") + &pick,
        ),
    };
    painter.empty(area, &why, &advice);
}
