//! The vertex cover graph of a piece, with the cut that solves its LP and an odd cycle.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::lacking;
use crate::methods::shapes::{CoverGraph, CoverNode as Node, Kind};
use crate::methods::words::{job_set, number};
use crate::tui::keys::{self, Action};
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::plot::{Extent, Plot};
use crate::tui::scene::Scene;
use crate::tui::table::{moved, scroll_bar, window};
use crate::tui::text::{cells, clip, count, width};

/// A larger piece has too many nodes to list between two keys.
const MOST_JOBS: usize = 600;
const WIDEST_ID: u16 = 10;
const DELTAS: [&str; 3] = ["0", "½", "1"];

struct Cover<'a> {
    scene: &'a Scene,
    piece: usize,
    graph: CoverGraph<'a>,
    nodes: Vec<Node>,
    cursor: usize,
}

impl<'a> Cover<'a> {
    /// That of the piece with the job in focus, or else of the first.
    fn of(scene: &'a Scene) -> Option<Cover<'a>> {
        let pieces = &scene.shapes().pairs;
        let with = |job| pieces.iter().position(|piece| piece.jobs.contains(&job));
        let piece = scene.focus().and_then(with).unwrap_or(0);
        let graph = CoverGraph(pieces.get(piece)?);
        let nodes = if graph.0.jobs.len() <= MOST_JOBS { graph.nodes() } else { Vec::new() };
        let cursor = moved(scene.settings.cover_node, 0, nodes.len());
        Some(Cover { scene, piece, graph, nodes, cursor })
    }

    fn id(&self, place: usize) -> String {
        clip(&self.scene.instance().label(self.graph.0.jobs[place]), WIDEST_ID)
    }

    fn name(&self, (a, b): Node) -> String {
        format!("{}→{}", self.id(a), self.id(b))
    }

    fn halves(&self, node: Node) -> u8 {
        self.graph.halves(node).unwrap_or(0)
    }

    fn weight(&self, (a, b): Node) -> f64 {
        let instance = self.scene.instance();
        let jobs = &self.graph.0.jobs;
        let weight = instance.units().weight_f64(instance.jobs()[jobs[b]].weight as f64);
        self.scene.length(jobs[a]) * weight
    }

    fn neighbours(&self, node: Node) -> Vec<Node> {
        self.nodes.iter().copied().filter(|&other| self.graph.has_edge(node, other)).collect()
    }
}

pub fn act(scene: &mut Scene, action: &Action) -> Result<(), String> {
    let Some(cover) = Cover::of(scene) else { return Ok(()) };
    let len = cover.nodes.len();
    scene.settings.cover_node = match *action {
        Action::Down(by) => moved(cover.cursor, by, len),
        Action::Enter => {
            let mut later = (1..=len).map(|ahead| (cover.cursor + ahead) % len);
            let found = later.find(|&place| cover.halves(cover.nodes[place]) == 1);
            found.ok_or("no node of this piece is undecided")?
        }
        Action::Right(by) => {
            let pieces = &scene.shapes().pairs;
            scene.job = pieces[moved(cover.piece, by, pieces.len())].jobs.first().copied();
            0
        }
        _ => return Ok(()),
    };
    Ok(())
}

pub fn draw(painter: &mut Painter, mut area: Rect, scene: &Scene) {
    let theme = painter.theme;
    let Some(cover) = Cover::of(scene) else {
        let area = painter.pane(area, "Vertex cover");
        return lacking(painter, area, scene, Kind::Pairs);
    };
    let jobs = job_set(scene.instance(), &cover.graph.0.jobs);
    let pieces = scene.shapes().pairs.len();
    let title = format!("Vertex cover of {jobs}, piece {} of {pieces}", cover.piece + 1);
    let Some(&node) = cover.nodes.get(cover.cursor) else {
        let area = painter.pane(area, &title);
        let why = match cover.graph.0.jobs.len() {
            0..=MOST_JOBS => "The arcs order every pair, so the graph has no nodes.".into(),
            _ => format!("The graph is drawn for up to {MOST_JOBS} jobs."),
        };
        return painter.empty(area, &why, &keys::advice("{left} and {right} select a piece."));
    };
    let room = area.width.saturating_sub(4);
    let mut lines = styled(&in_words(&cover, node), room, theme.text);
    lines.extend(styled(&odd_cycle(&cover, node), room, theme.changed));
    let words = area.cut_bottom((cells(lines.len()).max(2) + 2).min(area.height / 2));
    let inside = painter.pane(words, &format!("Node {}", cover.name(node)));
    painter.lines(inside, &lines);
    let inside = painter.pane(area, &title);
    draw_network(painter, inside, &cover);
    let cut: f64 =
        cover.nodes.iter().map(|&node| f64::from(cover.halves(node)) * cover.weight(node)).sum();
    let caption = format!(
        "{}; the cut × weighs {}, and the cover Σ δ·weight {}",
        count(cover.nodes.len(), "node"),
        number(cut),
        number(cut / 2.0)
    );
    painter.caption(area, &[Span::styled(caption, theme.muted)]);
}

fn in_words(cover: &Cover, node: Node) -> String {
    let verdict = match cover.halves(node) {
        0 => "Neither copy is cut, so δ = 0, and both copies of each neighbour are.",
        1 => "One copy is cut, so δ = ½.",
        _ => "Both copies are cut, so δ = 1.",
    };
    format!(
        "Running {} before {} costs {}. The node has {}. {verdict}",
        cover.id(node.0),
        cover.id(node.1),
        number(cover.weight(node)),
        count(cover.neighbours(node).len(), "neighbour"),
    )
}

/// Empty for a node that is decided.
fn odd_cycle(cover: &Cover, node: Node) -> String {
    let Some(chain) = cover.graph.odd_cycle(node) else { return String::new() };
    let link = |pair: &[Node]| {
        let sign = if cover.graph.implies(pair[0], pair[1]) { "⇒" } else { "⇐" };
        format!(" {sign} {}", cover.name(pair[1]))
    };
    format!(
        "Odd cycle: {}{}. Its ends contradict, so in a schedule δ changes somewhere along it.",
        cover.name(node),
        chain.windows(2).map(link).collect::<String>()
    )
}

/// The left copies, the right ones, and the edges between them. If the nodes do not all fit, the
/// right side has only the neighbours of the selected one.
fn draw_network(painter: &mut Painter, mut area: Rect, cover: &Cover) {
    let theme = painter.theme;
    let heading = area.cut_top(1);
    let rows = usize::from(area.height);
    let selected = cover.nodes[cover.cursor];
    let visible = window(cover.nodes.len(), cover.cursor, rows);
    scroll_bar(painter, area, &visible, cover.nodes.len());
    let left = &cover.nodes[visible];
    let is_whole = left.len() == cover.nodes.len();
    let mut right = if is_whole { cover.nodes.clone() } else { cover.neighbours(selected) };
    let hidden = right.len().saturating_sub(rows);
    right.truncate(rows);
    let more = if hidden > 0 { format!(" ({hidden} more)") } else { String::new() };
    let others = if is_whole { "node".into() } else { format!("its neighbours{more}") };
    painter.put(heading, 0, 0, "source, weight, node, δ", theme.muted);
    painter.put_right(heading, 0, &format!("δ, {others}, weight, sink"), theme.muted);

    let widest = |text: &dyn Fn(Node) -> String| {
        left.iter().chain(&right).map(|&node| width(&text(node))).max().unwrap_or(0)
    };
    let names = widest(&|node| cover.name(node));
    let weights = widest(&|node| number(cover.weight(node)));
    let side = names + weights + 9;
    let left_area = area.cut_left(side);
    let right_area = area.cut_right(side);
    let rank = |place: usize, len: usize| ((2 * place + 1) * rows / (2 * len)) as u16;
    let label = |node: Node| {
        let name = cover.name(node);
        let weight = number(cover.weight(node));
        let name = format!("{name}{}", " ".repeat((names - width(&name)).into()));
        (name, format!("{weight:>0$}", weights.into()), DELTAS[usize::from(cover.halves(node))])
    };
    let style = |node: Node| match cover.halves(node) {
        _ if node == selected => theme.selected,
        0 => theme.muted,
        1 => theme.changed,
        _ => theme.lower,
    };
    let wire = |is_cut: bool| if is_cut { "─×─" } else { "───" };
    for (place, &node) in left.iter().enumerate() {
        let (name, weight, delta) = label(node);
        let text = format!("{} {weight} {name}  {delta}", wire(cover.halves(node) > 0));
        painter.put(left_area, 0, rank(place, left.len()), &text, style(node));
    }
    for (place, &node) in right.iter().enumerate() {
        let (name, weight, delta) = label(node);
        let text = format!(" {delta}  {name} {weight} {}", wire(cover.halves(node) > 1));
        painter.put(right_area, 0, rank(place, right.len()), &text, style(node));
    }

    let plot = Plot { area, x: Extent::up_to(1.0), y: Extent::up_to(area.height.into()) };
    let height = |place, len| f64::from(area.height) - f64::from(rank(place, len)) - 0.5;
    let mut draw_edges = |from: Node, style: Style| {
        let Some(place) = left.iter().position(|&node| node == from) else { return };
        for (other, _) in right.iter().enumerate().filter(|to| cover.graph.has_edge(from, *to.1)) {
            let ends = [(0.0, height(place, left.len())), (1.0, height(other, right.len()))];
            plot.line(painter, ends, 1, style);
        }
    };
    left.iter().filter(|_| is_whole).for_each(|&node| draw_edges(node, theme.faint));
    draw_edges(selected, theme.key);
}
