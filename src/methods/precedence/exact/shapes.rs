//! The state of `exact` as shapes.

use super::kernels::OrderedPiece;
use super::{Event, Exact};
use crate::methods::precedence::decomposition::reduced_blocks;
use crate::methods::precedence::shapes;
use crate::methods::shapes::{Figure, Obstacle, Quantity, SearchHistory, SearchNode, Shapes};
use crate::methods::words::count;
use crate::numeric::cover::{Search, Verdict};

/// The most nodes of one kernel's tree that are shown.
const MOST_NODES: usize = 20_000;

pub fn shapes(exact: &Exact) -> Shapes {
    if exact.last == Event::Start {
        return Shapes::default();
    }
    let context = &exact.context;
    let decomposition = &exact.decomposition;
    let mut pieces: Vec<_> = exact.kernels.pieces.iter().collect();
    pieces.sort_by_key(|ordered| ordered.piece);
    let rounded = decomposition.lowers.iter().map(|lower| lower.ceil().into());
    let blocks = reduced_blocks(context, &decomposition.pieces, rounded);
    let mut shapes = Shapes {
        columns: vec![context.ratio_column(&blocks)],
        blocks,
        blocks_refine_sidney: true,
        figures: figures(exact),
        obstacle: (!exact.declined.is_empty()).then_some(Obstacle::LargePieces),
        kind_of_order: exact.structure.special_name(),
        ..Shapes::default()
    };
    if !pieces.is_empty() {
        let orderings: Vec<_> =
            pieces.iter().map(|ordered| (ordered.piece, &*ordered.ordering)).collect();
        shapes.relaxation = Some(shapes::ordering_relaxation(context, decomposition, &orderings));
    }
    let mut listed = Vec::new();
    for ordered in pieces {
        shapes.pairs.push(ordered.ordering.matrix());
        add_piece(exact, ordered, &mut listed);
    }
    let (search, steps) = listed.into_iter().unzip();
    shapes.search = search;
    shapes.search_history = Some(history(exact, steps));
    if matches!(exact.last, Event::Ordered | Event::Declined(_)) {
        shapes.changed_jobs = decomposition.part(exact.queue[exact.ordered - 1]).jobs.clone();
    }
    shapes
}

fn figures(exact: &Exact) -> Vec<Figure> {
    let undecided = exact.kernels.pieces.iter().map(|ordered| ordered.ordering.undecided()).sum();
    let nodes = exact.kernels.searches().map(|(search, _)| search.tree.len()).sum();
    let mut figures = vec![
        shapes::structure_figure(exact.structure),
        Figure::new(
            "largest_piece",
            "jobs in the largest piece",
            Quantity::Count(exact.decomposition.largest()),
        ),
    ];
    if exact.ordered > 0 {
        figures.push(Figure::new(
            "undecided_pairs",
            "pairs that the LP left undecided",
            Quantity::Count(undecided),
        ));
        figures.push(Figure::new("nodes", "search nodes", Quantity::Count(nodes)));
    }
    figures.extend(shapes::declined_figure(exact.declined.len()));
    figures
}

/// The totals are those of the kernels' trees, with the root of each at depth 0.
fn history(exact: &Exact, steps: Vec<Option<u64>>) -> SearchHistory {
    let mut by_depth = Vec::new();
    let mut by_reason = VERDICTS.map(|(_, words)| (words, 0));
    for (search, _) in exact.kernels.searches() {
        let mut depths: Vec<usize> = Vec::new();
        for record in &search.tree {
            let depth = record.branch.map_or(0, |(parent, _)| depths[parent] + 1);
            depths.push(depth);
            by_depth.resize(by_depth.len().max(depth + 1), 0);
            by_depth[depth] += 1;
            by_reason[reason(record.verdict)].1 += 1;
        }
    }
    SearchHistory { steps, by_depth, by_reason: by_reason.into() }
}

const VERDICTS: [(Verdict, &str); 4] = [
    (Verdict::Open, "open"),
    (Verdict::Branched, "branched"),
    (Verdict::Bounded, "its bound reaches the best cost"),
    (Verdict::Exhausted, "merging pairs leaves nothing cheaper"),
];

fn reason(verdict: Verdict) -> usize {
    VERDICTS.iter().position(|entry| entry.0 == verdict).unwrap_or(0)
}

/// A node with the last step that worked on it.
type Listed = (SearchNode, Option<u64>);

fn add_piece(exact: &Exact, ordered: &OrderedPiece, nodes: &mut Vec<Listed>) {
    // Three stages come first, then a step for each piece, and then the rounds.
    let own_step =
        4 + exact.queue.iter().position(|&piece| piece == ordered.piece).unwrap_or(0) as u64;
    let decomposition = &exact.decomposition;
    let piece = ordered.piece;
    let latest = exact.last == Event::Ordered && exact.queue[exact.ordered - 1] == piece;
    let root = SearchNode {
        depth: 0,
        label: format!(
            "block {}: {}",
            decomposition.pieces[piece].block + 1,
            exact.context.set_text(&decomposition.part(piece).jobs)
        ),
        lower: Some(decomposition.lowers[piece].ceil().into()),
        upper: Some(decomposition.costs[piece].into()),
        verdict: match ordered.searches.len() {
            0 => "the LP decides every pair".into(),
            kernels => format!("undecided pairs in {}", count(kernels, "kernel")),
        },
        closed: ordered.is_finished(),
        current: latest,
    };
    nodes.push((root, Some(own_step)));
    let searches = ordered.searches.iter().zip(&ordered.rounds);
    for (kernel, ((search, round), rounds)) in ordered.ordering.kernels.iter().zip(searches) {
        let step = |node: usize| match rounds.get(node) {
            Some(&round) if round > 0 => (3 + exact.queue.len() + round) as u64,
            _ => own_step,
        };
        let label = |node: usize| {
            let Some((_, literal)) = search.tree[node].branch else {
                return format!("kernel of {}", count(kernel.pairs.len(), "pair"));
            };
            let (_, i, j) = kernel.pairs[literal as usize / 2];
            let jobs = if literal % 2 == 0 { [j, i] } else { [i, j] };
            jobs.map(|job| {
                exact.context.instance.label(decomposition.part(piece).jobs[job as usize])
            })
            .join(" before ")
        };
        add_tree(search, round.map(|round| round.node), label, step, nodes);
    }
}

fn add_tree(
    search: &Search,
    current: Option<usize>,
    label: impl Fn(usize) -> String,
    step: impl Fn(usize) -> u64,
    nodes: &mut Vec<Listed>,
) {
    let shown = search.tree.len().min(MOST_NODES);
    let mut children = vec![Vec::new(); shown];
    let mut lowers: Vec<_> = search
        .tree
        .iter()
        .map(|record| if record.verdict == Verdict::Open { record.lower } else { search.upper })
        .collect();
    for (node, record) in search.tree.iter().enumerate().rev() {
        if let Some((parent, _)) = record.branch {
            lowers[parent] = lowers[parent].min(lowers[node]);
            if node < shown {
                children[parent].push(node);
            }
        }
    }
    let mut stack = vec![(0, 1)];
    while let Some((node, depth)) = stack.pop() {
        let verdict = match search.tree[node].verdict {
            Verdict::Branched if children[node].is_empty() => "branched; its nodes are not shown",
            verdict => VERDICTS[reason(verdict)].1,
        };
        let listed = SearchNode {
            depth,
            label: label(node),
            lower: Some(lowers[node].into()),
            upper: Some(search.upper.into()),
            verdict: verdict.into(),
            closed: lowers[node] >= search.upper,
            current: current == Some(node),
        };
        nodes.push((listed, Some(step(node))));
        stack.extend(children[node].iter().map(|&child| (child, depth + 1)));
    }
}
