//! Dates, times of day and lengths with units, as people and programs write them.
//!
//! Time runs round the clock: a day has 24 hours, and a week 7 days. Everything is counted in
//! microseconds, which hold a number of six decimals in any unit exactly.

mod moment;
mod span;

pub use moment::{DateOrder, Moment, Written, clock_text, date_text};
pub use span::{Span, TimeUnit};

use crate::model::Calendar;

pub const SECOND: i64 = 1_000_000;
pub const DAY: i64 = 86_400 * SECOND;

pub fn calendar(start: Written, order: DateOrder, unit: TimeUnit) -> Calendar {
    Calendar { start: start.time(order).div_euclid(SECOND), unit_seconds: unit.seconds() }
}

/// Time 0 and the unit, as `--start` and `--unit` take them.
pub fn calendar_texts(calendar: Calendar) -> Option<(String, &'static str)> {
    Some((
        moment_text(calendar, calendar.start)?,
        TimeUnit::of_seconds(calendar.unit_seconds)?.name(),
    ))
}

/// Whether its times were given without dates. They lie on the first day of 1970.
pub fn is_dateless(calendar: Calendar) -> bool {
    (0..DAY / SECOND).contains(&calendar.start)
}

/// Seconds since 1970 as a timestamp, or as the hours and minutes of a calendar without dates.
pub fn moment_text(calendar: Calendar, seconds: i64) -> Option<String> {
    if is_dateless(calendar) && seconds >= 0 {
        Some(clock_text(seconds))
    } else {
        date_text(seconds)
    }
}
