//! The tree of a search, folded where nothing is left to do.

mod totals;

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use ratatui::layout::Rect;

use super::{Outcome, lacking};
use crate::methods::shapes::{Kind, SearchNode};
use crate::model::printable;
use crate::session::Command;
use crate::tui::keys::Action;
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::query::Query;
use crate::tui::scene::Scene;
use crate::tui::table::{Align, Row, Table, moved};
use crate::tui::text::{cells, cost, count, grouped};

/// A tree up to this size starts unfolded.
const SMALL: usize = 30;
/// Deeper nodes are not indented further.
const MOST_INDENT: usize = 8;

#[derive(Default)]
pub struct Settings {
    /// The selected node.
    pub node: Option<usize>,
    /// What the user has folded or unfolded. Nodes go by their paths, as their places change.
    folded: HashMap<u64, bool>,
}

/// A node as the tree shows it.
#[derive(Clone, Copy)]
struct Branch {
    node: usize,
    parent: Option<usize>,
    path: u64,
    /// How many nodes are below it.
    size: usize,
    folded: bool,
}

fn branches(scene: &Scene) -> Vec<Branch> {
    let nodes = &scene.shapes().search;
    let (mut branches, mut above) = (Vec::<Branch>::new(), Vec::<usize>::new());
    for (node, SearchNode { depth, label, .. }) in nodes.iter().enumerate() {
        above.truncate(*depth);
        let parent = above.last().copied();
        let mut hasher = DefaultHasher::new();
        (parent.map(|parent| branches[parent].path), label).hash(&mut hasher);
        branches.push(Branch { node, parent, path: hasher.finish(), size: 0, folded: false });
        above.push(node);
    }
    let mut busy: Vec<_> = nodes.iter().map(|node| node.current || !node.closed).collect();
    for node in (0..nodes.len()).rev() {
        let Branch { parent, path, size, .. } = branches[node];
        let chosen = scene.settings.search.folded.get(&path).copied();
        branches[node].folded = size > 0 && chosen.unwrap_or(!busy[node] && nodes.len() > SMALL);
        if let Some(parent) = parent {
            branches[parent].size += size + 1;
            busy[parent] |= busy[node];
        }
    }
    branches
}

/// The rows that are not folded away, and the selected one.
fn rows(scene: &Scene) -> (Vec<Branch>, usize) {
    let all = branches(scene);
    let next =
        |branch: &&Branch| all.get(branch.node + 1 + if branch.folded { branch.size } else { 0 });
    let rows: Vec<_> = std::iter::successors(all.first(), next).copied().collect();
    let current = || scene.shapes().search.iter().rposition(|node| node.current);
    let node = scene.settings.search.node.or_else(current).unwrap_or(0);
    let cursor = rows.partition_point(|row| row.node <= node).saturating_sub(1);
    (rows, cursor)
}

/// The last step that worked on a node.
fn step_of(scene: &Scene, node: usize) -> Result<u64, &'static str> {
    match &scene.shapes().search_history {
        _ if scene.shapes().search[node].current => Ok(scene.snapshot.run().mark.position),
        Some(history) => history.steps[node].ok_or("no step has dealt with this node yet"),
        None => Err("this method does not record the step of a node"),
    }
}

pub fn act(scene: &mut Scene, action: &Action) -> Outcome {
    let (rows, cursor) = rows(scene);
    let Some(&Branch { node, parent, path, size, folded }) = rows.get(cursor) else {
        return Ok(Vec::new());
    };
    if matches!(action, Action::Enter) {
        return Ok(vec![Command::Goto(step_of(scene, node)?)]);
    }
    let settings = &mut scene.settings.search;
    match *action {
        Action::Down(by) => settings.node = Some(rows[moved(cursor, by, rows.len())].node),
        Action::Right(..0) if folded || size == 0 => settings.node = parent.or(Some(node)),
        Action::Right(by) => drop(settings.folded.insert(path, by < 0)),
        _ => {}
    }
    Ok(Vec::new())
}

pub fn find(scene: &mut Scene, query: &Query) -> bool {
    let (all, nodes) = (branches(scene), &scene.shapes().search);
    let text = |node: usize| format!("{} {}", nodes[node].label, nodes[node].verdict);
    let Some(node) = query.find(nodes.len(), scene.settings.search.node.unwrap_or(0), text) else {
        return false;
    };
    let above = std::iter::successors(all[node].parent, |&node| all[node].parent);
    scene.settings.search.folded.extend(above.map(|node| (all[node].path, false)));
    scene.settings.search.node = Some(node);
    true
}

pub fn draw(painter: &mut Painter, mut area: Rect, scene: &Scene) {
    let (theme, instance, nodes) = (painter.theme, scene.instance(), &scene.shapes().search);
    if nodes.is_empty() {
        let area = painter.pane(area, "Search");
        return lacking(painter, area, scene, Kind::Search);
    }
    let is_leaf = |place: usize| nodes.get(place + 1).is_none_or(|n| n.depth <= nodes[place].depth);
    let open = (0..nodes.len()).filter(|&place| !nodes[place].closed && is_leaf(place)).count();
    totals::draw(painter, &mut area, scene);
    let title = match open {
        0 => "Search tree".into(),
        _ => format!("Search tree, with {}", count(open, "open end")),
    };
    let mut area = painter.pane(area, &title);
    let (rows, cursor) = rows(scene);
    let reason = styled(&in_words(scene, rows[cursor].node), area.width, theme.strong);
    let below = area.cut_bottom(cells(reason.len()).max(2).min(area.height / 2));
    painter.lines(below, &reason);
    let columns = &[
        ("node", Align::Left),
        ("lower", Align::Right),
        ("upper", Align::Right),
        ("verdict", Align::Left),
    ];
    Table { columns, len: rows.len(), cursor, selected: true }.draw(painter, area, |index| {
        let (branch, node) = (rows[index], &nodes[rows[index].node]);
        let indent = "│ ".repeat(node.depth.min(MOST_INDENT));
        let depth =
            if node.depth > MOST_INDENT { format!("{} ", node.depth) } else { String::new() };
        let (sign, hidden) = match branch {
            Branch { folded: true, size, .. } => ("+", format!(" ({})", grouped(size as u64))),
            Branch { size: 0, .. } => ("·", String::new()),
            _ => ("▾", String::new()),
        };
        let name = format!("{indent}{depth}{sign} {}{hidden}", printable(&node.label));
        Row::new(vec![
            name,
            cost(instance, node.lower),
            cost(instance, node.upper),
            printable(&node.verdict),
        ])
        .marked_if(node.closed, "✓", theme.muted)
        .marked_if(node.current, "*", theme.changed)
    });
}

/// All that the table may have cut of a node.
fn in_words(scene: &Scene, node: usize) -> String {
    let SearchNode { label, verdict, .. } = &scene.shapes().search[node];
    let step = step_of(scene, node).map(|step| format!(" (step {})", grouped(step)));
    format!("{label}{}: {verdict}", step.unwrap_or_default())
}
