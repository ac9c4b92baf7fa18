//! The state of `pieces` as shapes.

use super::{Event, Pieces, SolvedPiece};
use crate::methods::Method;
use crate::methods::shapes::{Cut, Figure, Quantity, Shapes};
use crate::model::Value;

impl Pieces {
    fn figures(&self) -> Vec<Figure> {
        let figures: [fn(&SolvedPiece) -> Value; 5] =
            [|d| d.wp, |d| d.lp, |d| d.lpl, |d| d.oub, |d| d.ub];
        let [wp, lp, lpl, oub, ub] = figures.map(|figure| self.pasted(figure));
        let percent = |part: Value, whole: Value| {
            Quantity::Number(if whole.to_f64() > 1e-9 {
                100.0 * part.to_f64() / whole.to_f64()
            } else {
                0.0
            })
        };
        let largest = self.done.iter().map(|done| done.jobs.len()).max().unwrap_or(0);
        vec![
            Figure::new("gap", "% between UB and LPL", percent(ub - lpl, lpl)),
            Figure::new("gapim", "% of OUB − LPL that swaps close", percent(oub - ub, oub - lpl)),
            Figure::new("gapl", "% of UB − LP that slack closes", percent(lpl - lp, ub - lp)),
            Figure::new("r_wp", "WP as a % of LP", percent(wp, lp)),
            Figure::new("mpc", "jobs in the largest piece", Quantity::Count(largest)),
            Figure::new("wp", "WP, from w(J)·p(J)/2", Quantity::Cost(wp)),
            Figure::new("lp", "LP, the completion LP", Quantity::Cost(lp)),
            Figure::new("lpl", "LPL, with forced slack", Quantity::Cost(lpl)),
            Figure::new("oub", "OUB, the LP's order", Quantity::Cost(oub)),
            Figure::new("ub", "UB, after swaps", Quantity::Cost(ub)),
        ]
    }

    pub(super) fn state_as_shapes(&self) -> Shapes {
        let blocks = self.context.blocks(self.groups());
        let mut shapes = Shapes {
            columns: vec![self.context.ratio_column(&blocks)],
            blocks,
            ..Shapes::default()
        };
        match &self.last {
            Event::Start => {}
            Event::Split { sets, .. } => {
                shapes.cut = Some(Cut { front: sets[0].clone(), back: sets[1..].concat() });
                shapes.changed_jobs = sets.concat();
            }
            &Event::Evaluated(index) => shapes.changed_jobs = self.done[index].jobs.clone(),
        }
        Shapes { figures: if self.is_finished() { self.figures() } else { Vec::new() }, ..shapes }
    }
}
