//! A job's cost as text: `0:0 10:0 20:50`, or pairs as in `[[0, 0], [10, 0], [20, 50]]`.

use std::sync::Arc;

use super::error::quote;
use super::number::{BadNumber, Decimal};
use crate::model::{CostPoints, Draft, MAX_DECIMALS, Unit};

/// Whether a cell is meant as points. A plain number under `Cost` is a price, which changes nothing.
pub fn is_points(text: &str) -> bool {
    text.contains(':') || text.starts_with(['[', '(']) && text.contains(',')
}

/// Sets the cost of the last job. The error goes on from "the cost of `a`".
pub fn set(draft: &mut Draft, text: &str) -> Result<(), String> {
    set_for(draft, draft.jobs.len().saturating_sub(1), text)
}

/// The same for any job.
pub fn set_for(draft: &mut Draft, job: usize, text: &str) -> Result<(), String> {
    let points = parse(text)?;
    draft.refine(Unit::Time, points.iter().map(|point| point.0.decimals()).max().unwrap_or(0));
    let decimals = draft.units.time_decimals;
    let scaled = points.into_iter().map(|(time, cost)| (time.scaled(decimals), cost));
    if let Some(job) = draft.jobs.get_mut(job) {
        job.cost = Some(Arc::new(CostPoints(scaled.collect())));
    }
    Ok(())
}

/// Each time, with its cost in millionths.
fn parse(text: &str) -> Result<Vec<(Decimal, i64)>, String> {
    let malformed = |part: &str| {
        format!(" has {} in place of a point; write time:cost, as in 0:0 10:0 20:50", quote(part))
    };
    let point = |part: &str, mark: char| {
        let (time, cost) = part.split_once(mark).ok_or_else(|| malformed(part))?;
        let bad = |text: &str, bad| match bad {
            BadNumber::Malformed => malformed(part),
            _ => format!(" has {}, which {bad}", quote(text)),
        };
        let plain = |text: &str| text.trim().replace(',', ".");
        let time = Decimal::parse_signed(&plain(time)).map_err(|why| bad(time, why))?;
        Ok((time, millionths(&plain(cost)).map_err(|why| bad(cost, why))?))
    };
    if !text.contains(':') {
        let pairs = text
            .split([']', ')'])
            .map(|pair| pair.trim_matches(|c: char| c.is_whitespace() || "[(,".contains(c)));
        return pairs.filter(|pair| !pair.is_empty()).map(|pair| point(pair, ',')).collect();
    }
    let tight = text.split(':').map(str::trim).collect::<Vec<_>>().join(":");
    let words = tight.split(|c: char| c.is_whitespace() || ";|{}[]".contains(c));
    // A comma stands between points, unless it is the decimal mark of a single one.
    let parts = words.map(|word| word.trim_matches(',')).flat_map(|word| {
        let several = word.matches(':').count() > 1;
        word.split(move |c| several && c == ',')
    });
    parts.filter(|part| !part.is_empty()).map(|part| point(&part.replace('"', ""), ':')).collect()
}

/// A cost is rounded to six decimals.
fn millionths(text: &str) -> Result<i64, BadNumber> {
    Decimal::parse_signed(text).map(|cost| cost.scaled(MAX_DECIMALS)).or_else(|bad| {
        // Up to here, an `f64` holds every millionth.
        let cost = text.parse::<f64>().ok().filter(|cost| cost.abs() < 1e9).ok_or(bad)?;
        Ok((cost * 1e6).round() as i64)
    })
}
