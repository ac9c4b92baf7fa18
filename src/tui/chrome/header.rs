//! The two rows at the top: the instance and the state of its run, and the tabs of the views.

use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::model::printable;
use crate::session::{Activity, Provenance, Snapshot, Status};
use crate::tui::keys::{self, Action};
use crate::tui::paint::Painter;
use crate::tui::text::{clip, count, grouped, width};
use crate::tui::theme::Theme;
use crate::tui::views::View;

pub fn draw_welcome(painter: &mut Painter, line: Rect) {
    let theme = painter.theme;
    painter.shade(line, theme.bar);
    let x = painter.put(line, 1, 0, "tightset", theme.strong);
    painter.put(
        line,
        x + 2,
        0,
        "step an algorithm, and watch the bounds on a schedule close",
        theme.bar,
    );
}

/// When the line is short, its parts are left out from the least important.
pub fn draw(painter: &mut Painter, line: Rect, snapshot: &Snapshot, ascii: bool) {
    let theme = painter.theme;
    let (instance, run) = (&snapshot.instance, snapshot.run());
    let problem = if ascii {
        instance.problem().to_string()
    } else {
        instance.problem().to_string().replace("sum ", "Σ")
    };
    let (status, status_style) = status(snapshot, &theme);
    let mut left = vec![
        (0, breadcrumb(snapshot, line.width / 3), theme.strong),
        (4, problem, theme.bar),
        (3, count(instance.jobs().len(), "job"), theme.muted),
        (5, count(instance.precedence().arc_count(), "arc"), theme.muted),
    ];
    let mut right = vec![
        (1, clip(&run.label, line.width / 3), theme.title),
        (2, snapshot.frame.place.clone(), theme.bar),
        (0, format!("step {}", grouped(run.mark.position)), theme.bar),
        (0, status, status_style),
    ];
    right.retain(|part| !part.1.is_empty());
    let size = |parts: &[(u8, String, Style)]| parts.iter().map(|p| width(&p.1) + 2).sum::<u16>();
    for rank in (1..=5).rev() {
        if size(&left) + size(&right) > line.width {
            left.retain(|part| part.0 != rank);
            right.retain(|part| part.0 != rank);
        }
    }
    painter.shade(line, theme.bar);
    for (mut x, parts) in [(1, &left), (line.width.saturating_sub(size(&right)) + 1, &right)] {
        for (_, text, style) in parts {
            x = painter.put(line, x, 0, text, *style) + 2;
        }
    }
}

/// "potts10 › block-3*", with the star for unsaved work.
fn breadcrumb(snapshot: &Snapshot, room: u16) -> String {
    let names = snapshot.parents.iter().map(String::as_str).chain([snapshot.instance.name()]);
    let (mut parts, mut outer) = (Vec::new(), String::new());
    for name in names {
        parts.push(printable(name.strip_prefix(&outer).unwrap_or(name)));
        outer = format!("{name}-");
    }
    if parts.len() > 1 {
        let inner: u16 = parts[1..].iter().take(9).map(|part| width(part) + 3).sum();
        parts[0] = clip(&parts[0], room.saturating_sub(inner).max(4));
    }
    clip(&parts.join(" › "), room) + if snapshot.unsaved { "*" } else { "" }
}

fn status(snapshot: &Snapshot, theme: &Theme) -> (String, Style) {
    let run = snapshot.run();
    let (text, style) = match (snapshot.activity, run.status) {
        (_, Status::Contradiction) => ("CONTRADICTION", theme.alarm.reversed()),
        (Activity::Playing, _) => {
            return (format!("▶ {}/s", grouped(snapshot.speed)), theme.changed);
        }
        (Activity::Running, _) => ("running", theme.changed),
        (Activity::Seeking, _) => ("stepping", theme.changed),
        (Activity::Restoring, _) => ("replaying", theme.changed),
        _ if run.provenance == Provenance::Diverged => ("not reproduced", theme.alarm),
        _ if run.provenance == Provenance::Archived => ("recorded", theme.note),
        _ if snapshot.audit.as_ref().is_some_and(|audit| audit.is_at_finding) => {
            ("FINDING", theme.alarm.reversed())
        }
        (_, Status::Optimal) => ("optimal", theme.good),
        (_, Status::Infeasible) => ("infeasible", theme.alarm),
        (_, Status::Finished) => ("finished", theme.strong),
        (_, status) => (status.name(), theme.muted),
    };
    (text.into(), style)
}

pub fn draw_tabs(painter: &mut Painter, line: Rect, current: View) {
    let theme = painter.theme;
    // The blanks at both ends go first, and then the titles of the other views.
    let needed: u16 =
        View::ALL.iter().map(|view| width(view.title()) + width(&keys::key(view.name())) + 3).sum();
    let (mut x, margin) = (0, if needed > line.width { "" } else { " " });
    for (view, number) in View::ALL.into_iter().zip(1..) {
        let start = x;
        x = painter.put(line, x, 0, if number == 1 { margin } else { " " }, theme.muted);
        x = painter.put(line, x, 0, &format!("{} ", keys::key(view.name())), theme.key);
        if needed - 2 <= line.width || view == current {
            x = (painter.put(line, x, 0, view.title(), theme.muted) + 1).min(line.width);
        }
        let tab = Rect { x: line.x + start, width: x - start, ..line };
        painter.targets.push((tab, Action::Show(view)));
        if view == current {
            painter.shade(tab, theme.tab);
        }
    }
}
