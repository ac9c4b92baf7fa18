//! The picture of the Graph view: as many jobs round the selected one as can be read.

use std::collections::HashSet;

use ratatui::layout::{Margin, Rect, Size};
use ratatui::text::Span;

use super::layers::Layout;
use super::links::{Link, selection};
use super::wires::{Stroke, Wires};
use crate::methods::words::number;
use crate::model::JobId;
use crate::tui::keys;
use crate::tui::paint::{Painter, centred};
use crate::tui::scene::Scene;
use crate::tui::text::{clip, count, width};

/// More jobs than this cannot be read, whatever the room.
const MOST_JOBS: usize = 48;
const WIDEST_LABEL: u16 = 14;
/// An instance up to this size is drawn whole from the start, if it fits.
const SMALL: usize = 24;
/// On a larger one: the most neighbours of the job itself, and the most jobs, until the user zooms out.
const NEIGHBOURS: usize = 8;
const FIRST_JOBS: usize = 14;

/// The links of a job that carry a value, the greatest first.
fn carrying(scene: &Scene, job: JobId) -> Vec<Link> {
    let graph = scene.instance().precedence();
    let arcs = graph.incoming(job).chain(graph.outgoing(job));
    let links = arcs.map(|(_, arc)| Link { ends: graph.arc(arc), arc: Some(arc) });
    let size = |link: &Link| link.value(scene).map_or(0.0, f64::abs);
    let mut links: Vec<_> = links.filter(|link| size(link) > 1e-9).collect();
    links.sort_by(|a, b| size(b).total_cmp(&size(a)));
    links
}

/// The job, its neighbours, and the jobs that arcs with a value lead on to, with just those links.
fn near(
    scene: &Scene,
    job: JobId,
    own: &[Link],
    selected: Option<&Link>,
) -> (Vec<JobId>, Vec<Link>) {
    let mut jobs = vec![job];
    let mut links: Vec<Link> = Vec::new();
    let mut add = |jobs: &mut Vec<JobId>, from: JobId, link: Link, most: usize| {
        let other = link.other_end(from);
        if !jobs.contains(&other) && jobs.len() < most {
            jobs.push(other);
        }
        if jobs.contains(&other) && links.iter().all(|known| known.ends != link.ends) {
            links.push(link);
        }
    };
    let first = selected.into_iter().copied().chain(carrying(scene, job));
    for link in first.chain(own.iter().copied()).take(4 * NEIGHBOURS) {
        add(&mut jobs, job, link, NEIGHBOURS + 1);
    }
    for next in 1..FIRST_JOBS {
        let Some(&from) = jobs.get(next) else { break };
        for link in carrying(scene, from).into_iter().take(FIRST_JOBS) {
            add(&mut jobs, from, link, FIRST_JOBS);
        }
    }
    links.sort_by_key(|link| link.ends);
    (jobs, links)
}

/// The jobs nearest to `first`, nearest first. A small instance is taken whole.
fn neighbourhood(scene: &Scene, first: impl Iterator<Item = JobId>) -> Vec<JobId> {
    let graph = scene.instance().precedence();
    let mut jobs = Vec::new();
    let add = |jobs: &mut Vec<JobId>, more: &mut dyn Iterator<Item = JobId>| {
        for job in more.take(2 * MOST_JOBS) {
            if jobs.len() < MOST_JOBS && !jobs.contains(&job) {
                jobs.push(job);
            }
        }
    };
    add(&mut jobs, &mut { first });
    for next in 0..MOST_JOBS {
        if next == jobs.len() && graph.job_count() <= MOST_JOBS {
            jobs.extend((0..graph.job_count()).find(|job| !jobs.contains(job)));
        }
        let Some(&job) = jobs.get(next) else { break };
        // Both sides get their share before either fills the picture.
        add(
            &mut jobs,
            &mut graph.predecessors(job).zip(graph.successors(job)).flat_map(<[_; 2]>::from),
        );
        add(&mut jobs, &mut graph.predecessors(job).chain(graph.successors(job)));
    }
    jobs
}

/// The arcs among `jobs`.
fn links_among(scene: &Scene, jobs: &[JobId]) -> Vec<Link> {
    let graph = scene.instance().precedence();
    let inside: HashSet<_> = jobs.iter().collect();
    let arcs = jobs.iter().flat_map(|&job| graph.outgoing(job));
    let given = arcs.map(|(_, arc)| Link { ends: graph.arc(arc), arc: Some(arc) });
    let implied = scene.shapes().implied_arcs.iter().map(|&ends| Link { ends, arc: None });
    let links = given.chain(implied);
    let mut links: Vec<_> =
        links.filter(|l| inside.contains(&l.ends.0) && inside.contains(&l.ends.1)).collect();
    links.sort_by_key(|link| link.ends);
    links.dedup_by_key(|link| link.ends);
    links
}

fn labels(scene: &Scene, jobs: &[JobId]) -> Vec<String> {
    let shown: HashSet<_> = jobs.iter().collect();
    let side =
        |part: &[JobId]| part.iter().filter(|job| shown.contains(job)).copied().collect::<Vec<_>>();
    let (front, back) =
        scene.shapes().cut.as_ref().map(|c| (side(&c.front), side(&c.back))).unwrap_or_default();
    let label = |job: &JobId| {
        let name = clip(&scene.instance().label(*job), WIDEST_LABEL);
        match () {
            () if front.contains(job) => format!("[{name}]"),
            () if back.contains(job) => format!("({name})"),
            () if scene.is_changed(*job) => format!(" {name}*"),
            () => format!(" {name} "),
        }
    };
    jobs.iter().map(label).collect()
}

/// Some jobs with their labels and the arcs among them, laid out.
struct Picture {
    nodes: Vec<(JobId, String)>,
    links: Vec<Link>,
    layout: Layout,
}

/// As many of the first `jobs` as fit into `room` and can still be read.
fn picture(scene: &Scene, jobs: &[JobId], links: &[Link], room: Size) -> Option<Picture> {
    let labels = labels(scene, jobs);
    (1..=jobs.len()).rev().find_map(|shown| {
        // In input order, so that the same jobs give the same picture whichever is selected.
        let mut nodes: Vec<_> =
            jobs.iter().copied().zip(labels.iter().cloned()).take(shown).collect();
        nodes.sort();
        let place = |job| nodes.binary_search_by_key(&job, |node| node.0).ok();
        let placed = |&link: &Link| Some((link, (place(link.ends.0)?, place(link.ends.1)?)));
        let (links, edges): (Vec<_>, Vec<_>) = links.iter().filter_map(placed).unzip();
        if edges.len() > shown * 3 / 2 + 4 {
            return None;
        }
        let widths: Vec<_> = nodes.iter().map(|node| width(&node.1)).collect();
        Some(Picture { layout: Layout::new(&widths, &edges, room)?, nodes, links })
    })
}

pub fn draw_picture(painter: &mut Painter, frame: Rect, scene: &Scene, shows_selection: bool) {
    let (theme, instance) = (painter.theme, scene.instance());
    let (job, own, cursor) = selection(scene);
    let selected = own.get(cursor);
    let reach = if instance.jobs().len() <= SMALL { 2 } else { scene.settings.graph.reach };
    let (jobs, links) = match reach {
        0 => near(scene, job, &own, selected),
        _ => {
            let first = [job].into_iter().chain(selected.map(|link| link.other_end(job)));
            let mut jobs = neighbourhood(scene, first);
            jobs.truncate(if reach == 1 { FIRST_JOBS + 4 } else { MOST_JOBS });
            let links = links_among(scene, &jobs);
            (jobs, links)
        }
    };
    let area = frame.inner(Margin::new(1, 1));
    let picture = picture(scene, &jobs, &links, area.as_size());
    let (shown, total) = (picture.as_ref().map_or(0, |p| p.nodes.len()), instance.jobs().len());
    let part =
        format!("Graph near job {}: {shown} of {}", instance.label(job), count(total, "job"));
    painter.pane(frame, if shown == total { "Graph" } else { &part });
    let Some(Picture { nodes, links, layout }) = picture else { return };
    let area = centred(area, layout.size.width, layout.size.height);
    // What is left of a multiplier on its way to zero is not worth a label.
    let values = links.iter().filter_map(|link| link.value(scene));
    let least = 1e-6 * values.map(f64::abs).filter(|value| value.is_finite()).fold(0.0, f64::max);
    let mut wires = Wires::default();
    for (link, path) in links.iter().zip(&layout.paths) {
        let stroke = match link.arc {
            _ if link.is_changed(scene) => Stroke::Changed,
            _ if shows_selection && selected.is_some_and(|s| s.ends == link.ends) => {
                Stroke::Selected
            }
            Some(_) => Stroke::Plain,
            None => Stroke::Implied,
        };
        wires.add(path, stroke, link.value(scene).filter(|value| value.abs() > least).map(number));
    }
    wires.draw(painter, area);
    for ((x, y), (other, label)) in layout.nodes.into_iter().zip(nodes) {
        let style = if shows_selection && other == job {
            theme.selected
        } else {
            scene.job_style(other, &theme)
        };
        painter.put(area, x, y, &label, style.bold());
    }
    let further = [
        (reach < 2, "{zoom-out} shows more"),
        (!scene.shapes().pairs.is_empty(), "{cover} vertex cover"),
        (reach < 2 && scene.shapes().blocks.len() > 1, "{block-graph} blocks"),
    ];
    let mut legend = legend(scene).join(" · ");
    for (_, hint) in further.into_iter().filter(|hint| hint.0 && shows_selection) {
        let hint = keys::advice(hint);
        let longer = if legend.is_empty() { hint } else { format!("{legend} · {hint}") };
        if width(&longer) + 4 <= frame.width {
            legend = longer;
        }
    }
    painter.caption(frame, &[Span::styled(legend, theme.muted)]);
}

fn legend(scene: &Scene) -> Vec<&str> {
    let shapes = scene.shapes();
    let entries = [
        (!shapes.changed_arcs.is_empty(), "═ this step"),
        (shapes.cut.is_some(), "cut: [front] (back)"),
        (!shapes.implied_arcs.is_empty(), "┄ implied"),
    ];
    entries.iter().filter(|entry| entry.0).map(|entry| entry.1).collect()
}
