//! The matrix of pairs: for each row's job, whether it runs before or after each column's.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::{job_after, lacking};
use crate::methods::shapes::{Kind, Pair};
use crate::tui::keys::Action;
use crate::tui::order::Order;
use crate::tui::paint::{Cut, Painter};
use crate::tui::scene::Scene;
use crate::tui::table::{moved, window};
use crate::tui::text::{cells, clip, count, width};
use crate::tui::theme::Theme;

/// How many jobs one cell of the near view may stand for, as a power of two.
const MOST_HALVINGS: i32 = 12;

#[derive(Default)]
pub struct Settings {
    /// How far the selected column is from the diagonal.
    offset: isize,
    halvings: i32,
}

pub struct Matrix {
    order: Order,
    /// The places of the undecided pairs above the diagonal, sorted.
    undecided: Vec<(u32, u32)>,
}

fn matrix(scene: &Scene) -> &Matrix {
    scene.cache.matrix.get_or_init(|| {
        let groups = &scene.shapes().pairs;
        let order =
            Order::new(scene.instance().jobs().len(), groups.iter().map(|g| g.jobs.clone()));
        let mut undecided = Vec::new();
        for (group, &start) in groups.iter().zip(&order.starts) {
            let size = group.jobs.len();
            let pairs = (0..size).flat_map(|a| (a + 1..size).map(move |b| (a, b)));
            let open = pairs.filter(|&(a, b)| group.get(a, b) == Some(Pair::Undecided));
            undecided.extend(open.map(|(a, b)| ((start + a) as u32, (start + b) as u32)));
        }
        Matrix { order, undecided }
    })
}

fn pair(scene: &Scene, row: usize, column: usize) -> Option<Pair> {
    let order = &matrix(scene).order;
    let (group, other) = (order.group_at(row), order.group_at(column));
    if group != other {
        return Some(if group < other { Pair::Before } else { Pair::After });
    }
    scene.shapes().pairs[group].get(row - order.starts[group], column - order.starts[group])
}

fn look(pair: Option<Pair>, theme: &Theme) -> (&'static str, Style) {
    match pair {
        Some(Pair::GivenBefore) => ("■", theme.lower),
        Some(Pair::Before) => ("+", theme.lower),
        Some(Pair::GivenAfter) => ("·", theme.faint),
        Some(Pair::After) => ("-", theme.faint),
        Some(Pair::Undecided) => ("?", theme.changed),
        None => ("\\", theme.muted),
    }
}

fn cursor(scene: &Scene) -> (usize, usize) {
    let order = &matrix(scene).order;
    let row = scene.cursor(order);
    (row, moved(row, scene.settings.matrix.offset, order.jobs.len()))
}

pub fn act(scene: &mut Scene, action: &Action) -> Result<(), String> {
    let (Matrix { order, undecided }, (row, column)) = (matrix(scene), cursor(scene));
    let halvings = scene.settings.matrix.halvings;
    let (job, column) = match *action {
        Action::Down(by) => (job_after(scene, order, by.saturating_mul(1 << halvings)), column),
        Action::Right(by) => {
            (job_after(scene, order, 0), moved(column, by << halvings, order.jobs.len()))
        }
        Action::Enter => {
            let next = undecided.partition_point(|&pair| pair <= (row as u32, column as u32));
            let &(row, column) =
                undecided.get(next).or(undecided.first()).ok_or("no pair is undecided")?;
            (Some(order.jobs[row as usize]), column as usize)
        }
        Action::Zoom(by) => {
            let most = (order.jobs.len() / 8).max(1).ilog2() as i32;
            scene.settings.matrix.halvings = (halvings - by).clamp(0, most.min(MOST_HALVINGS));
            return Ok(());
        }
        _ => return Ok(()),
    };
    if let Some(row) = job.and_then(|job| order.place(job)) {
        (scene.job, scene.settings.matrix.offset) = (job, column as isize - row as isize);
    }
    Ok(())
}

/// A part of the matrix in cells two columns wide, each for `scale` by `scale` pairs.
struct Grid {
    area: Rect,
    scale: usize,
    rows: Range<usize>,
    columns: Range<usize>,
}

impl Grid {
    fn new(scene: &Scene, area: Rect, scale: usize) -> Grid {
        let (len, (row, column)) = (matrix(scene).order.jobs.len().div_ceil(scale), cursor(scene));
        let rows = window(len, row / scale, area.height.into());
        Grid { area, scale, rows, columns: window(len, column / scale, (area.width / 2).into()) }
    }

    fn cell(&self, row: usize, column: usize) -> Rect {
        let (row, column) = (row / self.scale, column / self.scale);
        if !self.rows.contains(&row) || !self.columns.contains(&column) {
            return Rect::ZERO;
        }
        let (x, y) = (cells(column - self.columns.start) * 2, cells(row - self.rows.start));
        Rect::new(self.area.x + x, self.area.y + y, 2, 1)
    }

    /// A cell shows its first pair, unless any of its pairs is undecided.
    fn draw(&self, painter: &mut Painter, scene: &Scene) {
        let theme = painter.theme;
        let places = |range: &Range<usize>| range.clone().map(|index| index * self.scale);
        for (row, column) in
            places(&self.rows).flat_map(|r| places(&self.columns).map(move |c| (r, c)))
        {
            let (symbol, style) = look(pair(scene, row, column), &theme);
            painter.put(self.cell(row, column), 0, 0, symbol, style);
        }
        let (symbol, style) = look(Some(Pair::Undecided), &theme);
        let mut last = None;
        for &(a, b) in matrix(scene).undecided.iter().filter(|_| self.scale > 1) {
            let (a, b) = (a as usize, b as usize);
            if last.replace((a / self.scale, b / self.scale)) != last {
                painter.put(self.cell(a, b), 0, 0, symbol, style);
                painter.put(self.cell(b, a), 0, 0, symbol, style);
            }
        }
        let (row, column) = cursor(scene);
        painter.shade(Rect { width: 1, ..self.cell(row, column) }, theme.selected);
    }
}

pub fn draw(painter: &mut Painter, mut frame: Rect, scene: &Scene) {
    let (theme, Matrix { order, undecided }) = (painter.theme, matrix(scene));
    if order.jobs.is_empty() {
        let area = painter.pane(frame, "Pairs");
        return lacking(painter, area, scene, Kind::Pairs);
    }
    if order.jobs.len() + 6 > frame.height.into() {
        let side = frame.cut_right((frame.height * 2).min(frame.width * 2 / 5));
        let area = painter.pane(side, &format!("Map of {}", count(order.jobs.len(), "job")));
        let scale = order.jobs.len().div_ceil(area.height.min(area.width / 2).max(1).into());
        Grid::new(scene, area, scale).draw(painter, scene);
    }
    let scale = 1 << scene.settings.matrix.halvings;
    let zoom = if scale > 1 { format!(", {scale} jobs a cell") } else { String::new() };
    let mut area =
        painter.pane(frame, &format!("{}{zoom}", count(undecided.len(), "undecided pair")));
    painter.put(area.cut_bottom(1), 0, 0, &in_words(scene), theme.strong);
    draw_labelled(painter, area, scene, scale);
    let legend = [
        (Pair::GivenBefore, " "),
        (Pair::GivenAfter, " by arcs  "),
        (Pair::Before, " before  "),
        (Pair::After, " after  "),
        (Pair::Undecided, " open"),
    ];
    let entry = |(pair, meaning)| {
        let (symbol, style) = look(Some(pair), &theme);
        [Span::styled(symbol, style), Span::styled(meaning, theme.muted)]
    };
    painter.caption(frame, legend.map(entry).as_flattened());
}

/// The grid with the rows' ids beside it and the columns' ids written downwards above it.
fn draw_labelled(painter: &mut Painter, mut area: Rect, scene: &Scene, scale: usize) {
    let (theme, jobs) = (painter.theme, &matrix(scene).order.jobs);
    let label = |index: usize| scene.instance().label(jobs[index * scale]);
    let near = window(jobs.len().div_ceil(scale), cursor(scene).0 / scale, area.height.into());
    let widest = near.map(|index| width(&label(index))).max().unwrap_or(0).min(12);
    let mut left = area.cut_left(widest + 1);
    let top = area.cut_top(widest.min(4));
    left.cut_top(top.height);
    let grid = Grid::new(scene, area, scale);
    let (row, column) = cursor(scene);
    let style = |chosen: bool| if chosen { theme.selected } else { theme.muted };
    for (index, y) in grid.rows.clone().zip(0..) {
        painter.put(left, 0, y, &clip(&label(index), widest), style(index == row / scale));
    }
    for (index, x) in grid.columns.clone().zip((0..).step_by(2)) {
        let letters: Vec<_> = clip(&label(index), top.height).chars().collect();
        for (letter, y) in letters.iter().rev().zip((0..top.height).rev()) {
            painter.put(top, x, y, &letter.to_string(), style(index == column / scale));
        }
    }
    grid.draw(painter, scene);
}

fn in_words(scene: &Scene) -> String {
    let (row, column) = cursor(scene);
    let [a, b] = [row, column].map(|place| scene.instance().label(matrix(scene).order.jobs[place]));
    match pair(scene, row, column) {
        Some(Pair::GivenBefore) => format!("The arcs put {a} before {b}."),
        Some(Pair::GivenAfter) => format!("The arcs put {a} after {b}."),
        Some(Pair::Before) => format!("{a} runs before {b}."),
        Some(Pair::After) => format!("{a} runs after {b}."),
        Some(Pair::Undecided) => format!("{a} and {b} are undecided."),
        None => format!("Row: does {a} run before the column's job?"),
    }
}
