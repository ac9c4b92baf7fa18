//! The network that sets one job's costs, round the selected time.
//!
//! ```text
//!  10      11      12      13
//!  ●◂──0───●◂──2───●◂─1.5──●
//!  ╰───── 2 ≤ 2 ──▸╯
//!          ╰─── 3.5 ≤ 4 ──▸╯
//! ```

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::methods::shapes::PeriodNetwork;
use crate::methods::words::number;
use crate::tui::paint::{Cut, Painter};
use crate::tui::scene::Scene;
use crate::tui::text::{cells, width};

/// The columns from one node to the next.
const PITCH: u16 = 9;

/// A cost with few digits, and without what the LP's tolerance has left.
fn brief(cost: f64) -> String {
    let digits = if cost < 100.0 { 100.0 } else { 1.0 };
    ((cost * digits).round() / digits).to_string()
}

/// Takes its rows from the bottom of `frame`.
pub fn draw(painter: &mut Painter, frame: &mut Rect, scene: &Scene, time: f64) {
    let theme = painter.theme;
    let Some(network) = &scene.shapes().period_network else { return };
    let room = usize::from(frame.width.saturating_sub(8) / PITCH + 1);
    let starts = network.limits.len().min(room / 2).min((frame.height / 6).into());
    if starts == 0 {
        return;
    }
    let own = frame.cut_bottom(cells(starts) + 4);
    let job = scene.instance().label(network.job);
    let mut area = painter.pane(own, &format!("Phase II network of job {job}"));
    let caption = "back: a period's extra cost; on: their sum ≤ a start's reduced cost";
    painter.caption(own, &[Span::styled(caption, theme.muted)]);
    let length = network.length();
    let period = ((time - network.start) / network.period) as usize;
    let first = (period + 1).saturating_sub(length).min(network.limits.len() - starts);
    let mut nodes: Vec<_> = (first..first + starts + length).collect();
    if nodes.len() > room {
        nodes.drain(starts..length.max(starts));
    }
    let column = |node: usize| cells(nodes.partition_point(|&other| other < node)) * PITCH;
    draw_periods(painter, area.cut_top(2), network, &nodes);
    for start in first..first + starts {
        let sum: f64 = network.extras[start..start + length].iter().sum();
        let [sum, limit] = [sum, network.limits[start]].map(brief);
        let (sign, style) = if sum == limit { ("=", theme.lower) } else { ("≤", theme.muted) };
        let label = format!(" {sum} {sign} {limit} ");
        let span = usize::from(column(start + length) - column(start)) - 2;
        let arc = match usize::from(width(&label)) <= span {
            true => format!("╰{label:─^span$}▸╯"),
            false => format!("╰{:─^span$}▸╯{label}", ""),
        };
        painter.put(area.cut_top(1), column(start), 0, &arc, style);
    }
}

fn draw_periods(painter: &mut Painter, area: Rect, network: &PeriodNetwork, nodes: &[usize]) {
    let theme = painter.theme;
    let span = usize::from(PITCH) - 2;
    for (place, &node) in nodes.iter().enumerate() {
        let x = cells(place) * PITCH;
        painter.put(area, x, 0, &number(network.start + node as f64 * network.period), theme.muted);
        let arc = match nodes.get(place + 1) {
            Some(&next) if next == node + 1 => format!("●◂{:─^span$}", brief(network.extras[node])),
            Some(_) => format!("●◂{:┄^span$}", ""),
            None => "●".into(),
        };
        painter.put(area, x, 1, &arc, theme.text);
    }
}
