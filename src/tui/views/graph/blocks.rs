//! The order among the blocks, round the selected one.

use std::cmp::Reverse;
use std::collections::HashMap;

use ratatui::layout::{Margin, Rect};
use ratatui::text::Span;

use super::layers::Layout;
use super::wires::{Stroke, Wires};
use crate::methods::shapes::Kind;
use crate::methods::words::number;
use crate::session::Command;
use crate::tui::keys::Action;
use crate::tui::paint::{Painter, centred};
use crate::tui::scene::Scene;
use crate::tui::table::moved;
use crate::tui::text::{count, grouped, width};
use crate::tui::views::lacking::lacking;

/// The most blocks that are drawn, by how far the user has zoomed out.
const MOST_BLOCKS: [usize; 3] = [10, 18, 32];

/// How many arcs lead from one block into another.
pub type BlockArcs = HashMap<(usize, usize), u64>;

fn block_arcs(scene: &Scene) -> &BlockArcs {
    scene.cache.block_arcs.get_or_init(|| {
        let graph = scene.instance().precedence();
        let mut owners = vec![0; graph.job_count()];
        for (index, block) in scene.shapes().blocks.iter().enumerate() {
            block.jobs.iter().for_each(|&job| owners[job] = index);
        }
        let ends = (0..graph.arc_count()).map(|arc| graph.arc(arc));
        let mut arcs = BlockArcs::new();
        for ends in ends.map(|(a, b)| (owners[a], owners[b])).filter(|ends| ends.0 != ends.1) {
            *arcs.entry(ends).or_default() += 1;
        }
        arcs
    })
}

/// The block of the job in focus, or else the largest.
fn selected(scene: &Scene) -> Option<usize> {
    let blocks = &scene.shapes().blocks;
    let largest = (0..blocks.len()).max_by_key(|&index| blocks[index].jobs.len())?;
    Some(scene.focus().and_then(|job| scene.order().group_of(job)).unwrap_or(largest))
}

pub fn act(scene: &mut Scene, action: &Action) -> Option<Command> {
    let block = selected(scene)?;
    match *action {
        Action::Right(by) | Action::Down(by) => {
            let next = moved(block, by, scene.shapes().blocks.len());
            scene.job = scene.order().group(next).first().copied();
        }
        Action::Zoom(by) => scene.settings.graph.zoom(by),
        Action::Enter => return Some(Command::EnterBlock(block)),
        _ => {}
    }
    None
}

/// The block, then those that share an arc with it, and then the others; the largest first.
fn ranked(scene: &Scene, block: usize) -> Vec<usize> {
    let blocks = &scene.shapes().blocks;
    let arcs = block_arcs(scene);
    let is_joined =
        |other| arcs.contains_key(&(block, other)) || arcs.contains_key(&(other, block));
    let mut ranked: Vec<_> = (0..blocks.len()).collect();
    ranked.sort_by_cached_key(|&other| {
        let size = Reverse(blocks[other].jobs.len());
        (other != block, !is_joined(other), size, other.abs_diff(block))
    });
    ranked.truncate(MOST_BLOCKS[scene.settings.graph.reach]);
    ranked
}

/// The arcs that lead forward among the sorted `blocks`, by their places, unless others imply them.
fn edges(arcs: &BlockArcs, blocks: &[usize]) -> Vec<(usize, usize)> {
    let mut reached = vec![0u64; blocks.len()];
    let mut edges = Vec::new();
    for from in (0..blocks.len()).rev() {
        for to in from + 1..blocks.len() {
            if reached[from] >> to & 1 == 0 && arcs.contains_key(&(blocks[from], blocks[to])) {
                reached[from] |= reached[to] | 1 << to;
                edges.push((from, to));
            }
        }
    }
    edges
}

pub fn draw(painter: &mut Painter, frame: Rect, scene: &Scene) {
    let theme = painter.theme;
    let blocks = &scene.shapes().blocks;
    let Some(block) = selected(scene) else {
        let area = painter.pane(frame, "Graph of blocks");
        return lacking(painter, area, scene, Kind::Blocks);
    };
    let arcs = block_arcs(scene);
    let label = |index: usize| match blocks[index].jobs.len() {
        1 => format!(" #{} ", index + 1),
        size => format!(" #{} ({}) ", index + 1, grouped(size as u64)),
    };
    let area = frame.inner(Margin::new(1, 1));
    let ranked = ranked(scene, block);
    let picture = (1..=ranked.len()).rev().find_map(|shown| {
        let mut nodes = ranked[..shown].to_vec();
        nodes.sort_unstable();
        let edges = edges(arcs, &nodes);
        let widths: Vec<_> = nodes.iter().map(|&index| width(&label(index))).collect();
        Some((Layout::new(&widths, &edges, area.as_size())?, nodes, edges))
    });
    let shown = picture.as_ref().map_or(0, |picture| picture.1.len());
    painter.pane(frame, &format!("Graph of {shown} of {}", count(blocks.len(), "block")));
    let Some((layout, nodes, edges)) = picture else { return };
    let area = centred(area, layout.size.width, layout.size.height);
    let mut wires = Wires::default();
    for (&(from, to), path) in edges.iter().zip(&layout.paths) {
        let number = arcs[&(nodes[from], nodes[to])];
        wires.add(path, Stroke::Plain, (number > 1).then(|| grouped(number)));
    }
    wires.draw(painter, area);
    for ((x, y), index) in layout.nodes.into_iter().zip(nodes) {
        let style = if index == block { theme.selected } else { theme.text };
        painter.put(area, x, y, &label(index), style.bold());
    }
    let total = |keep: &dyn Fn((usize, usize)) -> bool| {
        arcs.iter().filter(|entry| keep(*entry.0)).map(|entry| *entry.1).sum::<u64>() as usize
    };
    let mut caption = format!(
        "#{}: ρ {}, {} in, {} out",
        block + 1,
        number(blocks[block].ratio),
        count(total(&|ends| ends.1 == block), "arc"),
        grouped(total(&|ends| ends.0 == block) as u64),
    );
    if let backward @ 1.. = total(&|ends| ends.0 > ends.1) {
        caption += &format!(" · not drawn: {} against the order", count(backward, "arc"));
    }
    painter.caption(frame, &[Span::styled(caption, theme.muted)]);
}
