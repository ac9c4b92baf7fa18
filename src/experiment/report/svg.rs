//! A plot as an SVG page.

use std::collections::HashSet;

use super::plots::{Plot, PlotKind, Series};
use super::results::Results;
use crate::session::svg::{COLOURS, Page, Scale, WIDTH, escape};

const TOP: f64 = 50.0;
const LEFT: f64 = 90.0;
const SIDE: f64 = 440.0;
const LINE_HEIGHT: f64 = 18.0;
/// In characters.
const TEXT_WIDTH: usize = 125;
/// So that lines can be told apart in grey, and when the colours come round again.
const DASHES: [&str; 4] = ["none", "8 4", "2 3", "10 3 2 3"];

impl Plot {
    /// `notes` stand under the plot. Each point names its instance.
    pub fn to_svg(&self, results: &Results, notes: &[String]) -> String {
        let remarks =
            notes.iter().chain(&self.legend).flat_map(|text| textwrap::wrap(text, TEXT_WIDTH));
        let remarks: Vec<_> = remarks.collect();
        let bottom = TOP + SIDE;
        let key_top = bottom + 62.0;
        let remarks_top = key_top + LINE_HEIGHT * self.series.len() as f64 + 6.0;
        let mut page = Page::new(&self.title, remarks_top + LINE_HEIGHT * remarks.len() as f64);
        let right = if self.kind == PlotKind::Versus { LEFT + 1.3 * SIDE } else { WIDTH - 40.0 };
        let x = Scale { values: (0.0, 1.0), page: (LEFT, right) };
        let y = Scale { values: (0.0, 1.0), page: (bottom, TOP) };
        for (place, label) in &self.y.ticks {
            page.line([(LEFT, y.at(*place)), (right, y.at(*place))], "#e4e4e4", "");
            page.text((LEFT - 8.0, y.at(*place) + 4.0), "end", label);
        }
        page.x_axis(x, &self.x.ticks, (TOP, bottom), &self.x.title);
        let middle = TOP + SIDE / 2.0;
        let title = escape(&self.y.title);
        page.push(&format!(r#"<text transform="translate(22 {middle}) rotate(-90)" text-anchor="middle">{title}</text>"#));
        if self.kind == PlotKind::Versus {
            page.line([(LEFT, bottom), (right, TOP)], "#888", r#"stroke-dasharray="4 4""#);
        }
        for (number, series) in self.series.iter().enumerate() {
            let key = key_top + LINE_HEIGHT * number as f64;
            let on_page = series.points.iter().map(|point| (x.at(point.0), y.at(point.1)));
            if self.kind == PlotKind::Versus {
                draw_points(&mut page, series, on_page, number, results);
                page.push(&mark((LEFT + 15.0, key - 4.0), number, ""));
            } else {
                let colour = COLOURS[number % COLOURS.len()];
                let style = format!(
                    r#"stroke-width="2" stroke-dasharray="{}""#,
                    DASHES[number % DASHES.len()]
                );
                page.line(on_page, colour, &style);
                page.line([(LEFT, key - 4.0), (LEFT + 30.0, key - 4.0)], colour, &style);
            }
            page.text((LEFT + 38.0, key), "start", &series.name);
        }
        for (number, remark) in remarks.iter().enumerate() {
            page.text((LEFT, remarks_top + LINE_HEIGHT * number as f64), "start", remark);
        }
        page.finish()
    }
}

/// Of the points on one pixel, only the first is drawn.
fn draw_points(
    page: &mut Page,
    series: &Series,
    places: impl Iterator<Item = (f64, f64)>,
    number: usize,
    results: &Results,
) {
    let mut taken = HashSet::new();
    for (at, runs) in places.zip(&series.runs) {
        if taken.insert((at.0 as i32, at.1 as i32)) {
            let title = format!("<title>{}</title>", escape(&results.run(runs[1]).name()));
            page.push(&mark(at, number, &title));
        }
    }
}

fn mark((x, y): (f64, f64), number: usize, inside: &str) -> String {
    let colour = COLOURS[number % COLOURS.len()];
    let fill = if number < COLOURS.len() { colour } else { "none" };
    format!(
        r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.5" fill="{fill}" fill-opacity="0.5" stroke="{colour}">{inside}</circle>"#
    )
}
