//! The nodes of a search, counted by depth and by what became of them.

use ratatui::layout::Rect;

use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::plot::{Extent, Plot, pillar, x_axis};
use crate::tui::scene::Scene;
use crate::tui::table::{Align, Row, Table};
use crate::tui::text::{cells, count, grouped, percent};

struct Totals {
    by_depth: Vec<usize>,
    /// The most frequent first.
    by_reason: Vec<(&'static str, usize)>,
}

/// The method's own totals, or else those of the nodes that it lists.
fn totals(scene: &Scene) -> Totals {
    let shapes = scene.shapes();
    let own = shapes.search_history.as_ref().filter(|history| !history.by_depth.is_empty());
    let mut totals = match own {
        Some(own) => Totals { by_depth: own.by_depth.clone(), by_reason: own.by_reason.clone() },
        None => {
            let nodes = &shapes.search;
            let mut by_depth = vec![0; nodes.iter().map(|node| node.depth + 1).max().unwrap_or(0)];
            nodes.iter().for_each(|node| by_depth[node.depth] += 1);
            let closed = nodes.iter().filter(|node| node.closed).count();
            Totals { by_depth, by_reason: vec![("closed", closed), ("open", nodes.len() - closed)] }
        }
    };
    totals.by_reason.retain(|reason| reason.1 > 0);
    totals.by_reason.sort_by_key(|reason| std::cmp::Reverse(reason.1));
    totals
}

/// Takes its rows from the bottom of `area`.
pub fn draw(painter: &mut Painter, area: &mut Rect, scene: &Scene) {
    let totals = totals(scene);
    let all: usize = totals.by_reason.iter().map(|reason| reason.1).sum();
    if all == 0 {
        return;
    }
    let title = format!("{} in all", count(all, "node"));
    if area.height >= 30 {
        let mut row = area.cut_bottom(10);
        draw_depths(painter, row.cut_right(row.width * 2 / 5), &totals.by_depth);
        let inside = painter.pane(row, &title);
        let columns = &[("", Align::Right), ("", Align::Right), ("", Align::Left)];
        let table = Table { columns, len: totals.by_reason.len(), cursor: 0, selected: false };
        table.draw(painter, inside, |index| {
            let (reason, nodes) = totals.by_reason[index];
            Row::new(vec![grouped(nodes as u64), percent(nodes as f64 / all as f64), reason.into()])
        });
    } else if area.height >= 14 {
        draw_briefly(painter, area, &title, &totals);
    }
}

fn draw_briefly(painter: &mut Painter, area: &mut Rect, title: &str, totals: &Totals) {
    let theme = painter.theme;
    let reasons = totals.by_reason.iter();
    let reasons = reasons.map(|(reason, nodes)| format!("{reason}: {}", grouped(*nodes as u64)));
    let reasons = Vec::from_iter(reasons).join(" · ");
    let lines = styled(&reasons, area.width.saturating_sub(4), theme.text);
    let mut inside = painter.pane(area.cut_bottom(cells(lines.len()).min(3) + 3), title);
    let mut row = inside.cut_bottom(1);
    painter.lines(inside, &lines);
    let depths = &totals.by_depth;
    let most = depths.iter().copied().max().unwrap_or(0);
    let depth = depths.iter().position(|&nodes| nodes == most).unwrap_or(0);
    let deepest = depths.len().saturating_sub(1);
    let words = format!("depth 0 to {deepest}, most at {depth} ({}) ", grouped(most as u64));
    let end = painter.put(row, 0, 0, &words, theme.muted);
    row.cut_left(end);
    draw_pillars(painter, row.cut_left(cells(depths.len())), depths);
}

fn draw_depths(painter: &mut Painter, frame: Rect, depths: &[usize]) {
    let area = painter.pane(frame, "Nodes by depth");
    let x = Extent { low: -0.5, high: depths.len() as f64 - 0.5 };
    let y = Extent::up_to(depths.iter().copied().max().unwrap_or(0) as f64);
    let plot = Plot::new(painter, area, x, y, &y.ticks(3, 1.0));
    x_axis(painter, plot.below(), x, &x.ticks(plot.area.width / 6, 1.0));
    draw_pillars(painter, plot.area, depths);
}

/// A column that stands for several depths shows the fullest.
fn draw_pillars(painter: &mut Painter, area: Rect, depths: &[usize]) {
    let most = depths.iter().copied().max().unwrap_or(1) as f64;
    let edge = |x: u16| usize::from(x) * depths.len() / usize::from(area.width);
    let least = 1.0 / (8.0 * f64::from(area.height));
    for x in 0..area.width {
        let own = depths.iter().take(edge(x + 1).max(edge(x) + 1)).skip(edge(x));
        if let Some(&nodes) = own.max() {
            pillar(painter, area, x, (nodes as f64 / most).max(least), painter.theme.lower);
        }
    }
}
