//! Where the gap is: its parts from the greatest down, by job and arc or by block.

use std::sync::Arc;

use ratatui::layout::Rect;

use crate::methods::gap::{Gap, Place, Share};
use crate::model::Instance;
use crate::tui::keys::Action;
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::query::Query;
use crate::tui::table::{Align, Row, Table, moved};
use crate::tui::text::{cells, count, percent};

const WIDTH: u16 = 110;
/// The least room under the table, where the selected row's reason is never cut.
const REASON_ROWS: u16 = 1;

pub struct GapList {
    gap: Gap,
    instance: Arc<Instance>,
    by_block: bool,
    cursor: usize,
}

impl GapList {
    pub fn new(gap: Gap, instance: Arc<Instance>) -> GapList {
        GapList { by_block: false, gap, instance, cursor: 0 }
    }

    pub fn is_for(&self, instance: &Arc<Instance>) -> bool {
        Arc::ptr_eq(&self.instance, instance)
    }

    fn shares(&self) -> &[Share] {
        if self.by_block { &self.gap.blocks } else { &self.gap.parts }
    }

    /// Returns the place to go to once one is chosen.
    pub fn act(&mut self, action: &Action) -> Result<Option<Place>, String> {
        match *action {
            Action::Down(by) => self.cursor = moved(self.cursor, by, self.shares().len()),
            Action::NextOption if self.gap.blocks.is_empty() => {
                return Err("this gap has only this one split".into());
            }
            Action::NextOption => (self.by_block, self.cursor) = (!self.by_block, 0),
            Action::Enter => return Ok(self.shares().get(self.cursor).map(|share| share.place)),
            _ => {}
        }
        Ok(None)
    }

    pub fn find(&mut self, query: &Query) -> bool {
        let label = |index: usize| self.shares()[index].place.label(&self.instance);
        query.find(self.shares().len(), self.cursor, label).map(|row| self.cursor = row).is_some()
    }

    pub fn draw(&self, painter: &mut Painter, screen: Rect) {
        let (theme, shares, units) = (painter.theme, self.shares(), self.instance.units());
        let is_block = |share: &Share| matches!(share.place, Place::Block(..));
        let title = match shares {
            _ if shares.iter().any(is_block) => "Where the gap is, by block",
            [Share { place: Place::Elsewhere, .. }] => "Where the gap is",
            _ => "Where the gap is, by job and arc",
        };
        let rows = cells(self.gap.parts.len().max(self.gap.blocks.len()));
        let room = WIDTH.min(screen.width) - 4;
        let remarks = styled(&self.gap.remarks.join("\n"), room, theme.text);
        let rows = rows + 2 * cells(remarks.len());
        let mut area = painter.dialog(screen, WIDTH, (rows + 6 + REASON_ROWS).min(40), title);
        let (total, parts) = (units.cost_brief(self.gap.total), count(shares.len(), "part"));
        let sum = format!("Upper − lower is {total}, in {parts}.");
        painter.put(area.cut_top(1), 0, 0, &sum, theme.strong);
        painter.lines(area.cut_top(cells(remarks.len()).min(area.height / 2)), &remarks);
        area.cut_top(1);
        if let Some(Share { place, why, .. }) = shares.get(self.cursor) {
            let reason = format!("{}: {why}", place.label(&self.instance));
            let lines = styled(&reason, area.width, theme.text);
            let rows = cells(lines.len()).max(REASON_ROWS).min(area.height / 2);
            painter.lines(area.cut_bottom(rows), &lines);
            painter.rule(area.cut_bottom(1));
        }
        let columns = &[
            ("where", Align::Left),
            ("amount", Align::Right),
            ("share", Align::Right),
            ("", Align::Left),
            ("why", Align::Left),
        ];
        // On a narrow screen the reasons need the room more than the bars do.
        let bar = if area.width < 100 { 5.0 } else { 10.0 };
        let table = Table { columns, len: shares.len(), cursor: self.cursor, selected: true };
        table.draw(painter, area, |index| self.row(&shares[index], bar));
    }

    fn row(&self, Share { place, amount, why }: &Share, longest_bar: f64) -> Row {
        let share = amount.to_f64() / self.gap.total.to_f64();
        Row::new(vec![
            place.label(&self.instance),
            self.instance.units().cost_brief(*amount),
            percent(share),
            "■".repeat((share.clamp(0.0, 1.0) * longest_bar).round() as usize),
            why.clone(),
        ])
    }
}
