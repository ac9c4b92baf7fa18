//! The parametric cut behind Sidney's blocks: the initial set of greatest w − λ·p, as λ slides.

use ratatui::layout::Rect;

use super::lacking;
use crate::methods::shapes::{Breakpoint, Kind, breakpoints};
use crate::methods::words::{job_set, number};
use crate::model::JobId;
use crate::tui::keys::Action;
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::plot::{Extent, Plot, x_axis};
use crate::tui::scene::Scene;
use crate::tui::table::{Align, Row, Table, moved};
use crate::tui::text::{cells, count, grouped};

/// Where λ stands. The odd stops are the breakpoints from the highest down, and the even ones lie
/// above, between and below them.
struct Stop<'a> {
    all: &'a [Breakpoint],
    number: usize,
}

impl Stop<'_> {
    /// The breakpoint that made the largest best set, unless that is empty.
    fn last(&self) -> Option<&Breakpoint> {
        self.all.get(self.number.checked_sub(1)? / 2)
    }

    fn lambda(&self) -> f64 {
        let above = self.last().map_or(f64::INFINITY, |last| last.lambda);
        let below = self.all.get(self.number / 2).map_or(0.0, |next| next.lambda);
        match self.number % 2 {
            1 => above,
            _ if above.is_finite() => (above + below) / 2.0,
            _ if below > 0.0 => 1.25 * below,
            _ => 1.0,
        }
    }

    /// The stops with a finite λ, each once.
    fn limits(all: &[Breakpoint]) -> (usize, usize) {
        let first = if all[0].lambda.is_finite() { 0 } else { 2 };
        let last = 2 * all.len() - usize::from(all[all.len() - 1].lambda == 0.0);
        (first, last)
    }
}

fn worth(set: Option<&Breakpoint>, lambda: f64) -> f64 {
    set.map_or(0.0, |set| set.weight - lambda * set.length)
}

/// Until the user slides it, λ is the ratio of the selected block, or else of the largest.
fn stop(scene: &Scene) -> Option<Stop<'_>> {
    let shapes = scene.shapes();
    let all = scene.cache.breakpoints.get_or_init(|| match shapes.blocks_refine_sidney {
        true => breakpoints(scene.instance(), &shapes.blocks),
        false => Vec::new(),
    });
    let largest = (0..shapes.blocks.len()).max_by_key(|&index| shapes.blocks[index].jobs.len());
    let block = scene.job.and_then(|job| scene.order().group_of(job)).or(largest)?;
    let own = all.iter().position(|point| point.blocks.contains(&block))?;
    let (first, last) = Stop::limits(all);
    Some(Stop { all, number: scene.settings.lambda.unwrap_or(2 * own + 1).clamp(first, last) })
}

pub fn act(scene: &mut Scene, action: &Action) {
    let Some(Stop { all, number }) = stop(scene) else { return };
    let by = match *action {
        Action::Right(by) => -by,
        Action::Down(by) if number % 2 == 0 => by.saturating_mul(2) - by.signum(),
        Action::Down(by) => by.saturating_mul(2),
        _ => return,
    };
    let (first, last) = Stop::limits(all);
    scene.settings.lambda = Some(moved(number, by, last + 1).max(first));
}

pub fn draw(painter: &mut Painter, mut area: Rect, scene: &Scene) {
    let Some(stop) = stop(scene) else {
        let area = painter.pane(area, "Parametric cut");
        return lacking(painter, area, scene, Kind::SidneyBlocks);
    };
    let lines = styled(&in_words(scene, &stop), area.width.saturating_sub(4), painter.theme.text);
    let words = area.cut_bottom(cells(lines.len()).max(3) + 2);
    let inside = painter.pane(words, &format!("λ = {}", number(stop.lambda())));
    painter.lines(inside, &lines);
    let jobs = area.cut_right((area.width * 2 / 5).min(36));
    draw_jobs(painter, jobs, scene, &stop);
    if area.height >= 24 {
        draw_breakpoints(painter, area.cut_bottom(area.height * 2 / 5), &stop);
    }
    draw_curve(painter, area, &stop);
}

/// The jobs of the blocks that join at a breakpoint.
fn joining(scene: &Scene, point: &Breakpoint) -> Vec<JobId> {
    point.blocks.clone().flat_map(|block| scene.order().group(block)).copied().collect()
}

fn in_words(scene: &Scene, stop: &Stop) -> String {
    let Some(set) = stop.last() else {
        return "Every initial set has a ratio below λ, so none is worth more than the empty set, \
                with f = 0."
            .into();
    };
    let lambda = stop.lambda();
    let jobs = &scene.order().jobs[..set.jobs];
    let best = format!(
        "The initial set of greatest f is that of {}: f = {} − {}·{} = {}.",
        job_set(scene.instance(), jobs),
        number(set.weight),
        number(lambda),
        number(set.length),
        number(if stop.number == 1 { 0.0 } else { worth(Some(set), lambda) }),
    );
    let joined = job_set(scene.instance(), &joining(scene, set));
    let why = match stop.number % 2 {
        1 => format!(
            "This is a breakpoint: the block of {joined} has ratio λ and adds 0, so the set \
             without it ties."
        ),
        _ if set.jobs == scene.instance().jobs().len() => "No job is left out.".into(),
        _ => "Some optimal schedule runs it first, as it stays the best from one breakpoint to \
              the next."
            .into(),
    };
    format!("{best} {why}")
}

/// The jobs round the border of the set. One that loses is in it for the sake of its successors.
fn draw_jobs(painter: &mut Painter, area: Rect, scene: &Scene, stop: &Stop) {
    let theme = painter.theme;
    let instance = scene.instance();
    let order = &scene.order().jobs;
    let inside = stop.last().map_or(0, |set| set.jobs);
    let area = painter.pane(area, &format!("✓ {} in the set", count(inside, "job")));
    let columns = &[("job", Align::Left), ("block", Align::Right), ("w − λp", Align::Right)];
    let table = Table { columns, len: order.len(), cursor: inside, selected: false };
    table.draw(painter, area, |place| {
        let job = order[place];
        let weight = instance.units().weight_f64(instance.jobs()[job].weight as f64);
        let gain = weight - stop.lambda() * scene.length(job);
        let gain = if gain.abs() <= 1e-12 * weight { 0.0 } else { gain };
        let block = grouped(scene.order().group_at(place) as u64 + 1);
        let cells = vec![instance.label(job), block, number(gain)];
        Row::new(cells).marked_if(place < inside, "✓", theme.good)
    });
}

fn draw_breakpoints(painter: &mut Painter, area: Rect, stop: &Stop) {
    let theme = painter.theme;
    let area = painter.pane(area, &count(stop.all.len(), "breakpoint"));
    let columns = ["λ", "jobs in J", "w(J)", "p(J)"].map(|title| (title, Align::Right));
    let table =
        Table { columns: &columns, len: stop.all.len(), cursor: stop.number / 2, selected: false };
    table.draw(painter, area, |index| {
        let Breakpoint { lambda, jobs, weight, length, .. } = stop.all[index];
        Row::new(vec![number(lambda), grouped(jobs as u64), number(weight), number(length)])
            .marked_if(2 * index < stop.number, "✓", theme.good)
            .marked_if(2 * index + 1 == stop.number, "●", theme.strong)
    });
}

fn draw_curve(painter: &mut Painter, area: Rect, stop: &Stop) {
    let theme = painter.theme;
    let all = stop.all;
    let area = painter.pane(area, "Greatest f = w − λ·p, by λ");
    // A few short blocks of a high ratio would push all others into a corner.
    let whole = &all[all.len() - 1];
    let usual = all.iter().find(|set| set.length >= whole.length / 10.0 && set.lambda.is_finite());
    let usual = usual.map_or(0.0, |set| set.lambda);
    let mut x = Extent::up_to(1.3 * usual);
    while x.high < stop.lambda() {
        x.high *= 2.0;
    }
    let y = Extent::up_to(whole.weight);
    let plot = Plot::new(painter, area, x, y, &y.ticks((area.height / 2).clamp(3, 8), 0.0));
    x_axis(painter, plot.below(), x, &x.ticks(plot.area.width / 8, 0.0));
    let line = |set, ends: [f64; 2]| ends.map(|lambda| (lambda, worth(set, lambda)));
    plot.line(painter, line(stop.last(), [0.0, x.high]), 3, theme.note);
    let mut low = 0.0;
    for set in all.iter().rev().map(Some).chain([None]) {
        let high = set.map_or(x.high, |set| set.lambda.min(x.high));
        if high > low {
            plot.line(painter, line(set, [low, high]), 1, theme.lower);
        }
        if set.is_some() && high < x.high {
            painter.put(plot.below(), plot.column(high), 0, "◆", theme.lower);
        }
        low = high;
    }
    let column = plot.column(stop.lambda());
    painter.put(plot.area, column, plot.row(worth(stop.last(), stop.lambda())), "●", theme.strong);
    painter.put(plot.below(), column, 0, "▲", theme.strong);
}
