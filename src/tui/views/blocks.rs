//! The blocks: their ρ-profile as a plot, and what each adds to the bounds.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::folds::{Item, Rows};
use super::lacking;
use crate::methods::shapes::{Block, Kind, block_costs};
use crate::methods::words::number;
use crate::model::Value;
use crate::session::Command;
use crate::tui::keys::Action;
use crate::tui::paint::{Cut, Painter};
use crate::tui::plot::{Extent, Plot, pillar, x_axis};
use crate::tui::scene::Scene;
use crate::tui::table::{Align, Row, Table};
use crate::tui::text::{NONE, cells, cost, count, grouped, job_list, percent};

/// A block with this share of the gap is never folded away.
const NOTABLE: f64 = 0.01;

pub struct Profile {
    /// When each block ends.
    ends: Vec<f64>,
    /// What each costs in the order of the schedule that is shown.
    uppers: Vec<Option<Value>>,
    /// Each block's share of the blocks' gaps.
    shares: Vec<Option<f64>>,
}

fn uppers(scene: &Scene) -> Vec<Option<Value>> {
    let blocks = &scene.shapes().blocks;
    let own = scene.schedule().filter(|_| scene.shows_own_order());
    let costs = own.and_then(|schedule| block_costs(scene.instance(), schedule, blocks));
    let upper = |(index, block): (usize, &Block)| {
        block.upper.map(|upper| costs.as_ref().map_or(upper, |costs| costs[index]))
    };
    blocks.iter().enumerate().map(upper).collect()
}

fn profile(scene: &Scene) -> &Profile {
    scene.cache.blocks.get_or_init(|| {
        let blocks = &scene.shapes().blocks;
        let ends = blocks.iter().scan(0.0, |clock, block| {
            *clock += block.jobs.iter().map(|&job| scene.length(job)).sum::<f64>();
            Some(*clock)
        });
        let uppers = uppers(scene);
        let by_job = scene.snapshot.gap_by_job.as_ref();
        let gap = |(block, upper): (&Block, &Option<Value>)| match block.lower {
            Some(lower) => Some(((*upper)? - lower).to_f64().max(0.0)),
            None => by_job.map(|parts| block.jobs.iter().map(|&job| parts[job]).sum()),
        };
        let gaps: Vec<Option<f64>> = blocks.iter().zip(&uppers).map(gap).collect();
        let total: f64 = gaps.iter().flatten().sum();
        let share = |gap: f64| if gap > 0.0 { gap / total } else { 0.0 };
        let shares = gaps.iter().map(|gap| gap.map(share)).collect();
        Profile { ends: ends.collect(), uppers, shares }
    })
}

fn cursor(scene: &Scene) -> usize {
    scene.order().group_at(scene.cursor(scene.order()))
}

fn rows(scene: &Scene) -> Rows {
    let shapes = scene.shapes();
    let changed = shapes.changed_jobs.first().and_then(|&job| scene.order().group_of(job));
    let item = |(index, block): (usize, &Block)| {
        let value = profile(scene).shares[index].unwrap_or(0.0);
        Item { size: block.jobs.len(), value, matters: value >= NOTABLE || changed == Some(index) }
    };
    let items: Vec<_> = shapes.blocks.iter().enumerate().map(item).collect();
    Rows::new(&items, scene.settings.blocks)
}

pub fn act(scene: &mut Scene, action: &Action) -> Option<Command> {
    let selected = cursor(scene);
    scene.settings.blocks.act(action);
    let rows = rows(scene);
    let block = match *action {
        Action::Down(by) => rows.moved(selected, by)?,
        Action::Sort => rows.moved(selected, isize::MIN)?,
        Action::Enter if rows.items(rows.row_of(selected)).len() > 1 => {
            scene.settings.blocks.unfolded = true;
            return None;
        }
        Action::Enter => return Some(Command::EnterBlock(selected)),
        _ => return None,
    };
    scene.job = scene.order().group(block).first().copied();
    None
}

pub fn draw(painter: &mut Painter, mut area: Rect, scene: &Scene) {
    let theme = painter.theme;
    let blocks = &scene.shapes().blocks;
    if blocks.is_empty() {
        let area = painter.pane(area, "Blocks");
        return lacking(painter, area, scene, Kind::Blocks);
    }
    let rows = rows(scene);
    let height = (cells(rows.len()) + 3).clamp(area.height * 2 / 5, area.height * 11 / 20);
    let list = area.cut_bottom(height);
    draw_profile(painter, area, scene);
    let whose = if scene.shows_own_order() { " in your order" } else { "" };
    let sorted = scene.settings.blocks.suffix("gap");
    let inside = painter.pane(list, &format!("{}{whose}{sorted}", count(blocks.len(), "block")));
    let has_bounds = blocks.iter().any(|block| block.lower.or(block.upper).is_some());
    let numbers = ["#", "ρ", "size", "lower", "upper", "of gap"].map(|title| (title, Align::Right));
    let shown = if has_bounds { numbers.len() } else { 3 };
    let columns = [&numbers[..shown], &[("jobs", Align::Left)]].concat();
    let cursor = rows.row_of(cursor(scene));
    let table = Table { columns: &columns, len: rows.len(), cursor, selected: true };
    if has_bounds && blocks.len() > 1 && !scene.may_idle() {
        let caption = "a block's bounds include its wait for those before it";
        painter.caption(list, &[Span::styled(caption, theme.muted)]);
    }
    table.draw(painter, inside, |row| {
        let own = rows.items(row);
        let mut cells = numbers_of(scene, own);
        cells.truncate(shown);
        cells.push(match own {
            &[one] => job_list(scene.instance(), scene.order().group(one).iter().copied()),
            _ => count(own.len(), "small block"),
        });
        Row::new(cells)
            .marked_if(own.iter().any(|&index| !blocks[index].settled), "?", theme.text)
            .marked_if(own.len() > 1, "+", theme.muted)
    });
}

/// The numbers of one block, or the sums of those in a fold.
fn numbers_of(scene: &Scene, own: &[usize]) -> Vec<String> {
    let blocks = &scene.shapes().blocks;
    let Profile { uppers, shares, .. } = profile(scene);
    let share: Option<f64> = own.iter().map(|&index| shares[index]).sum();
    let if_single = |text: String| if own.len() == 1 { text } else { String::new() };
    vec![
        if_single(grouped(own[0] as u64 + 1)),
        if_single(number(blocks[own[0]].ratio)),
        grouped(own.iter().map(|&index| blocks[index].jobs.len() as u64).sum()),
        cost(scene.instance(), own.iter().map(|&index| blocks[index].lower).sum()),
        cost(scene.instance(), own.iter().map(|&index| uppers[index]).sum()),
        share.map_or(NONE.into(), percent),
    ]
}

/// Each block as a bar, as wide as it is long and as high as its ratio.
pub fn draw_profile(painter: &mut Painter, area: Rect, scene: &Scene) {
    let (theme, blocks, ends) = (painter.theme, &scene.shapes().blocks, &profile(scene).ends);
    let title =
        if scene.may_idle() { "ρ-profile: w/p by work done" } else { "ρ-profile: w/p by time" };
    let area = painter.pane(area, title);
    let x = Extent::up_to(ends.last().copied().unwrap_or(0.0));
    let block_at = |share: f64| ends.partition_point(|&end| end < x.at(share)).min(ends.len() - 1);
    // A few short blocks of a high ratio would flatten all the others, so they are cut off.
    let samples =
        (0..100).map(|percent| blocks[block_at((f64::from(percent) + 0.5) / 100.0)].ratio);
    let mut ratios: Vec<_> = samples.filter(|ratio| ratio.is_finite() && *ratio > 0.0).collect();
    ratios.sort_by(|a, b| b.total_cmp(a));
    let highest = ratios.first().map(|highest| highest.min(1.5 * ratios[ratios.len() / 12]));
    let y = Extent::up_to(highest.unwrap_or(0.0));
    let plot = Plot::new(painter, area, x, y, &y.ticks((area.height / 2).clamp(4, 8), 0.0));
    x_axis(painter, plot.below(), x, &x.ticks(plot.area.width / 8, 0.0));
    let selected = cursor(scene);
    let mut previous = 0;
    let mut alternate = false;
    for column in 0..plot.area.width {
        let index = block_at((f64::from(column) + 0.5) / f64::from(plot.area.width));
        alternate ^= std::mem::replace(&mut previous, index) != index;
        let style = match (index == selected, alternate) {
            (true, _) => theme.upper,
            (false, true) => theme.fill_alternate,
            (false, false) => theme.fill,
        };
        let ink = Style { fg: style.fg, ..Default::default() };
        // Even a block without weight shows.
        let least = 1.0 / (8.0 * f64::from(plot.area.height));
        pillar(painter, plot.area, column, y.share(blocks[index].ratio).max(least), ink);
        if blocks[index].ratio > y.high {
            painter.put(plot.area, column, 0, "↑", ink);
        }
    }
    let start = selected.checked_sub(1).map_or(0.0, |before| ends[before]);
    painter.put(plot.below(), plot.column((start + ends[selected]) / 2.0), 0, "▲", theme.upper);
}
