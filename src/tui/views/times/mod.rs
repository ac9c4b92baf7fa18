//! Jobs by time: a heat map of their costs, or where they can still end and why not elsewhere.

mod period_network;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::{Outcome, job_after, lacking};
use crate::methods::shapes::{Deletion, Deletions, HeatMap, Kind};
use crate::methods::words::number;
use crate::model::JobId;
use crate::session::Command;
use crate::tui::keys::Action;
use crate::tui::order::Order;
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::plot::{Extent, Lens, x_axis};
use crate::tui::scene::Scene;
use crate::tui::table::{moved, scroll_bar, window};
use crate::tui::text::{cells, clip, grouped, width};

const SHADES: [&str; 5] = ["·", "░", "▒", "▓", "█"];
/// A key moves the selected time by this share of what is shown, or by one slice.
const STRIDE: f64 = 1.0 / 48.0;

#[derive(Default)]
pub struct Settings {
    /// The selected time, as a share of the horizon.
    time: Option<f64>,
    lens: Lens,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Costs(&'a HeatMap),
    Ends(&'a Deletions),
}

struct Map<'a> {
    scene: &'a Scene,
    source: Source<'a>,
    slices: usize,
    whole: Extent,
    order: Order,
    /// The selected job and slice.
    job: JobId,
    slice: usize,
}

impl<'a> Map<'a> {
    /// Until the user selects a time, it is that at which the job ends in the schedule.
    fn of(scene: &'a Scene) -> Option<Map<'a>> {
        let shapes = scene.shapes();
        let (source, slices, horizon) = match (&shapes.heat_map, &shapes.deletions) {
            (Some(map), _) => {
                (Source::Costs(map), map.rows.iter().map(Vec::len).max()?, map.horizon)
            }
            (_, Some(all)) => (Source::Ends(all), all.slices, all.width * all.slices as f64),
            _ => return None,
        };
        let whole = Extent::up_to(horizon);
        let schedule = scene.schedule()?;
        let order = Order::new(scene.instance().jobs().len(), [schedule.sequence().to_vec()]);
        let job = job_after(scene, &order, 0)?;
        let end = scene.instance().units().time_f64(schedule.end(job) as f64 - 0.5);
        let share = scene.settings.times.time.unwrap_or(whole.share(end));
        let slice = ((share * slices as f64) as usize).min(slices.checked_sub(1)?);
        Some(Map { scene, source, slices, whole, order, job, slice })
    }

    /// The time that a slice covers.
    fn times(&self, slice: usize) -> Extent {
        let [low, high] = [slice, slice + 1].map(|edge| edge as f64 / self.slices as f64);
        Extent { low: self.whole.at(low), high: self.whole.at(high) }
    }

    fn shown(&self) -> Extent {
        self.scene.settings.times.lens.show(self.whole, self.times(self.slice).at(0.5))
    }

    /// 0 for the last step's, and else 1.
    fn age(&self, deletion: &Deletion) -> i8 {
        (deletion.step < self.scene.snapshot.run().mark.position).into()
    }

    fn in_words(&self) -> String {
        let job = self.scene.instance().label(self.job);
        let times = self.times(self.slice);
        match self.source {
            Source::Costs(map) => {
                let time = number(map.period * (times.at(0.5) / map.period).floor());
                match map.rows[self.job].get(self.slice) {
                    None => format!("Job {job} has no costs at this step."),
                    Some(&f32::INFINITY) => {
                        format!("Job {job} cannot run in the period from {time}.")
                    }
                    Some(&cost) => {
                        let cost = number(cost.into());
                        format!(
                            "In the period from {time}, job {job} pays {cost} for a unit of time."
                        )
                    }
                }
            }
            Source::Ends(_) if self.scene.length(self.job) == 0.0 => {
                format!("Job {job} takes no time, so the network does not place it.")
            }
            Source::Ends(all) => {
                let when = match all.is_exact {
                    true => format!("at {}", number(times.high)),
                    false => format!("after {} and by {}", number(times.low), number(times.high)),
                };
                match all.of(self.job, self.slice) {
                    None => format!("Job {job} can still end {when}."),
                    Some(deletion) => format!(
                        "Since step {}, job {job} cannot end {when}: {}.",
                        grouped(deletion.step),
                        deletion.reason
                    ),
                }
            }
        }
    }
}

pub fn act(scene: &mut Scene, action: &Action) -> Outcome {
    let Some(map) = Map::of(scene) else { return Ok(Vec::new()) };
    match (action, map.source) {
        (&Action::Down(by), _) => scene.job = job_after(scene, &map.order, by),
        (&Action::Right(by), _) => {
            let stride = STRIDE * map.shown().length() / map.times(0).length();
            let slice = moved(map.slice, by * (stride as isize).max(1), map.slices);
            scene.settings.times.time = Some((slice as f64 + 0.5) / map.slices as f64);
        }
        (&Action::Zoom(by), _) => scene.settings.times.lens.zoom(by),
        (Action::Enter, Source::Ends(all)) => {
            let deletion = all.of(map.job, map.slice).ok_or("no step has ruled this time out")?;
            let step = deletion.step;
            // The job and the time stay selected, whatever that step was about.
            let time = (map.slice as f64 + 0.5) / map.slices as f64;
            scene.job = Some(map.job);
            scene.settings.times.time = Some(time);
            return Ok(vec![Command::Goto(step)]);
        }
        _ => {}
    }
    Ok(Vec::new())
}

pub fn draw(painter: &mut Painter, mut frame: Rect, scene: &Scene) {
    let theme = painter.theme;
    let Some(map) = Map::of(scene) else {
        let area = painter.pane(frame, "Jobs by time");
        return lacking(painter, area, scene, Kind::Times);
    };
    period_network::draw(painter, &mut frame, scene, map.times(map.slice).at(0.5));
    let (title, levels) = match map.source {
        Source::Costs(costs) => (format!("Heat map: {}", costs.name), levels(costs)),
        Source::Ends(_) => ("Where each job can end".into(), Vec::new()),
    };
    let mut area = painter.pane(frame, &(title + &scene.settings.times.lens.suffix()));
    let lines = styled(&map.in_words(), area.width, theme.strong);
    let least = if levels.is_empty() { 2 } else { 1 };
    painter.lines(area.cut_bottom(cells(lines.len()).max(least)), &lines);
    let len = map.order.jobs.len();
    let visible = window(len, scene.cursor(&map.order), area.height.saturating_sub(2).into());
    let label = |place: usize| scene.instance().label(map.order.jobs[place]);
    let widest = visible.clone().map(|place| width(&label(place))).max().unwrap_or(0).min(14);
    let labels = area.cut_left(widest + 1);
    let rows = area.cut_top(cells(visible.len()));
    let shown = map.shown();
    x_axis(painter, area, shown, &shown.ticks(area.width / 8, 0.0));
    scroll_bar(painter, rows, &visible, len);
    let edge = |x: u16| {
        map.whole.share(shown.at(f64::from(x) / f64::from(rows.width))) * map.slices as f64
    };
    let cursor = (shown.share(map.times(map.slice).at(0.5)) * f64::from(rows.width)) as u16;
    for (place, y) in visible.zip(0..) {
        let job = map.order.jobs[place];
        let style = if job == map.job { theme.selected } else { scene.job_style(job, &theme) };
        painter.put(labels, 0, y, &clip(&label(place), widest), style);
        for x in 0..rows.width {
            let first = (edge(x).round() as usize).min(map.slices - 1);
            let last = (edge(x + 1).round() as usize).min(map.slices);
            let middle = ((edge(x) + edge(x + 1)) / 2.0) as usize;
            let own = if first < last { first..last } else { middle..middle + 1 };
            let (symbol, style): (_, Style) = match map.source {
                _ if job == map.job && x == cursor => ("◆", theme.strong),
                Source::Costs(costs) => (shade(&levels, costs.rows[job].get(middle)), theme.lower),
                Source::Ends(all) => {
                    let ages =
                        own.map(|slice| all.of(job, slice).map_or(-1, |round| map.age(round)));
                    match ages.min() {
                        Some(-1) => ("█", theme.note),
                        Some(0) => ("▒", theme.changed),
                        _ => ("·", theme.faint),
                    }
                }
            };
            painter.put(rows, x, y, symbol, style);
        }
    }
    painter.put(area, cursor, 0, "▲", theme.strong);
    painter.caption(frame, &[Span::styled(legend(map.source, &levels), theme.muted)]);
}

/// The costs at which the shade changes, so that each has about as many cells.
fn levels(map: &HeatMap) -> Vec<f32> {
    let all = map.rows.iter().flatten().step_by(1 + 2 * (map.rows.len() / 64));
    let mut costs: Vec<_> = all.copied().filter(|cost| cost.is_finite()).collect();
    costs.sort_by(f32::total_cmp);
    let levels = (1..SHADES.len()).filter_map(|part| costs.get(part * costs.len() / SHADES.len()));
    levels.copied().collect()
}

fn shade(levels: &[f32], cost: Option<&f32>) -> &'static str {
    let cost = cost.filter(|cost| cost.is_finite());
    cost.map_or(" ", |cost| SHADES[levels.partition_point(|level| level < cost)])
}

fn legend(source: Source, levels: &[f32]) -> String {
    if matches!(source, Source::Ends(_)) {
        return "█ can end   ▒ ruled out by this step   · earlier".into();
    }
    let steps = levels.iter().zip(&SHADES[1..]);
    let steps = steps.map(|(&level, shade)| format!(" {} {shade}", number(level.into())));
    SHADES[0].to_string() + &steps.collect::<String>()
}
