//! The views, one to a file or folder. They draw the shapes in a [`Scene`] and know no method.

mod arcs;
mod blocks;
mod chart;
mod cover;
mod critical_set;
mod folds;
mod graph;
mod jobs;
mod lacking;
mod ladder;
mod log;
mod matrix;
mod overview;
mod parametric;
mod rungs;
mod schedule;
mod search;
mod step;
mod tight_sets;
mod times;
mod view;

use std::cell::OnceCell;

use ratatui::layout::Rect;

pub use chart::axes_on_screen;
use lacking::lacking;
pub use rungs::contradiction;
pub use step::shows_note;
pub use view::{Picture, View};

use super::keys::{Action, Scope};
use super::order::Order;
use super::paint::{Cut, Painter};
use super::query::Query;
use super::scene::Scene;
use super::table::moved;
use crate::methods::gap::Place;
use crate::methods::shapes::{Breakpoint, Column};
use crate::session::Command;

/// From this width on, every view has the bounds beside it.
const WIDE: u16 = 150;

/// What the user has set in each view.
#[derive(Default)]
pub struct Settings {
    /// For each view, the picture that stands in its place.
    pictures: [Option<Picture>; View::ALL.len()],
    chart: chart::Settings,
    /// The selected row of the ladder.
    rung: Option<usize>,
    jobs: jobs::Settings,
    blocks: folds::Settings,
    /// Where λ stands in the parametric picture.
    lambda: Option<usize>,
    tight_sets: folds::Settings,
    graph: graph::Settings,
    /// The selected node of the vertex cover graph.
    cover_node: usize,
    times: times::Settings,
    matrix: matrix::Settings,
    gantt: super::plot::Lens,
    search: search::Settings,
    /// The selected row of the log.
    log: Option<usize>,
}

impl Settings {
    /// Keeps only what names no job.
    pub fn for_another_instance(self) -> Settings {
        let graph = graph::Settings { arc: None, ..self.graph };
        let Settings { pictures, chart, jobs, .. } = self;
        Settings { pictures, chart, jobs, graph, ..Settings::default() }
    }

    /// Lets go of the rows whose lists change when the run moves.
    pub fn follow_steps(&mut self) {
        self.rung = None;
        self.log = None;
        self.search.node = None;
    }
}

#[derive(Default)]
pub struct Cache {
    jobs: OnceCell<Order>,
    fields: OnceCell<Vec<jobs::Field>>,
    blocks: OnceCell<blocks::Profile>,
    breakpoints: OnceCell<Vec<Breakpoint>>,
    block_arcs: OnceCell<graph::BlockArcs>,
    chain: OnceCell<tight_sets::Chain>,
    marked: OnceCell<tight_sets::Inequality>,
    matrix: OnceCell<matrix::Matrix>,
    gantt: OnceCell<schedule::Gantt>,
    uses: OnceCell<Vec<schedule::Use>>,
}

impl Cache {
    pub fn forget_marks(&mut self) {
        self.marked.take();
    }
}

/// The commands that a key comes to, or why it does nothing here.
type Outcome = Result<Vec<Command>, String>;

fn picture(scene: &Scene) -> Option<Picture> {
    scene.settings.pictures[scene.view as usize]
}

pub fn scope(scene: &Scene) -> Scope {
    picture(scene).map_or(Scope::In(scene.view), Scope::Picture)
}

pub fn draw(painter: &mut Painter, mut area: Rect, scene: &Scene) {
    if scene.view != View::Overview {
        if area.width >= WIDE && area.height >= 30 {
            overview::draw_beside(painter, area.cut_right(area.width / 3), scene);
        } else {
            step::draw_headline(painter, area.cut_bottom(2), scene);
        }
    }
    let draw = match scene.view {
        _ if let Some(picture) = picture(scene) => match picture {
            Picture::Parametric => parametric::draw,
            Picture::Matrix => matrix::draw,
            Picture::BlockGraph => graph::draw_blocks,
            Picture::Cover => cover::draw,
            Picture::Times => times::draw,
        },
        View::Overview => overview::draw,
        View::Jobs => jobs::draw,
        View::Blocks => blocks::draw,
        View::TightSets => tight_sets::draw,
        View::Graph => graph::draw,
        View::Schedule => schedule::draw,
        View::Search => search::draw,
        View::Log => log::draw,
    };
    draw(painter, area, scene);
}

pub fn act(scene: &mut Scene, action: &Action) -> Outcome {
    match (action, scene.view) {
        (&Action::Show(view), _) => scene.view = view,
        (&Action::NextView(by), view) => {
            let count = View::ALL.len();
            scene.view = View::ALL[(view as usize + count).saturating_add_signed(by) % count];
        }
        (&Action::NextNote(by), _) => return step::to_note(scene, by),
        (Action::Follow | Action::Escape, _) => {
            scene.job = None;
            scene.settings.lambda = None;
            scene.settings.graph.arc = None;
            scene.settings.follow_steps();
        }
        (&Action::Toggle(picture), _) => {
            scene.settings.lambda = None;
            let shown = &mut scene.settings.pictures[picture.view() as usize];
            *shown = Some(picture).filter(|&picture| *shown != Some(picture));
        }
        _ if let Some(picture) = picture(scene) => match picture {
            Picture::Parametric => parametric::act(scene, action),
            Picture::Matrix => matrix::act(scene, action)?,
            Picture::BlockGraph => return Ok(Vec::from_iter(graph::act_on_blocks(scene, action))),
            Picture::Cover => cover::act(scene, action)?,
            Picture::Times => return times::act(scene, action),
        },
        (_, View::Overview) => return overview::act(scene, action),
        (_, View::Jobs) => jobs::act(scene, action),
        (_, View::Blocks) => return Ok(blocks::act(scene, action).into_iter().collect()),
        (_, View::TightSets) => tight_sets::act(scene, action),
        (_, View::Graph) => return graph::act(scene, action),
        (_, View::Schedule) => return Ok(schedule::act(scene, action).into_iter().collect()),
        (_, View::Search) => return search::act(scene, action),
        (_, View::Log) => return Ok(log::act(scene, action).into_iter().collect()),
    }
    Ok(Vec::new())
}

/// Shows the job, arc or block that a part of the gap belongs to.
pub fn go_to(scene: &mut Scene, place: Place) {
    let (view, job) = match place {
        Place::Job(job) | Place::Idle(.., job) => (View::Schedule, job),
        Place::Arc(before, after) => {
            scene.settings.graph.arc = Some((before, after));
            (View::Graph, before)
        }
        Place::Block(_, job) => (View::Blocks, job),
        Place::Elsewhere => return,
    };
    scene.view = view;
    scene.job = Some(job);
    scene.settings.pictures[view as usize] = None;
    scene.settings.gantt.recentre();
}

/// The method's own names in the current view, each with its meaning.
pub fn glossary(scene: &Scene) -> Vec<(String, &'static str)> {
    let shapes = scene.shapes();
    let of_column = |column: &Column| (column.name.into(), column.meaning);
    match scene.view {
        View::Overview => shapes.figures.iter().map(|f| (overview::name(f), f.meaning)).collect(),
        View::Jobs => shapes.columns.iter().map(of_column).collect(),
        View::TightSets | View::Graph => shapes.arc_values.iter().map(of_column).collect(),
        _ => Vec::new(),
    }
}

/// Selects what matches in the current view, and returns whether anything does.
pub fn find(scene: &mut Scene, query: &Query) -> bool {
    match scene.view {
        View::Search => search::find(scene, query),
        View::Log => log::find(scene, query),
        _ => {
            let jobs = scene.instance().jobs();
            let found =
                query.find(jobs.len(), scene.job.unwrap_or(jobs.len() - 1), |job| &jobs[job].id);
            scene.job = found.or(scene.job);
            scene.settings.gantt.recentre();
            found.is_some()
        }
    }
}

/// The job `by` places after the focus in `order`.
fn job_after(scene: &Scene, order: &Order, by: isize) -> Option<usize> {
    order.jobs.get(moved(scene.cursor(order), by, order.jobs.len())).copied()
}
