//! Lengths of time: `3 days`, `1h 30m`, `1:30`, `PT1H30M` or `0 days 01:30:00`.

use std::str::FromStr;

use super::SECOND;
use crate::formats::error::quote;
use crate::formats::number::Decimal;
use crate::model::MAX_DECIMALS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TimeUnit {
    Seconds,
    Minutes,
    Hours,
    Days,
    Weeks,
}

/// Each unit's seconds and its names in the singular, the English one first. The `e` of `eday` is
/// Microsoft Project's mark of elapsed time.
const UNITS: [(i64, &str); 5] = [
    (1, "second s sec sek sekunde sekunden seconde segundo"),
    (60, "minute m min minuten minuto minuti emin em"),
    (3600, "hour h hr std stunde stunden heure hora ora ore ehr eh"),
    (86_400, "day d dy tag tage jour j día dia giorno giorni eday ed"),
    (604_800, "week w wk woche wochen semaine semana ewk ew"),
];

impl TimeUnit {
    pub const ALL: [TimeUnit; 5] =
        [TimeUnit::Seconds, TimeUnit::Minutes, TimeUnit::Hours, TimeUnit::Days, TimeUnit::Weeks];

    pub fn seconds(self) -> i64 {
        UNITS[self as usize].0
    }

    pub fn of_seconds(seconds: i64) -> Option<TimeUnit> {
        TimeUnit::ALL.into_iter().find(|unit| unit.seconds() == seconds)
    }

    /// In the plural, as `--unit` takes it.
    pub fn name(self) -> &'static str {
        ["seconds", "minutes", "hours", "days", "weeks"][self as usize]
    }

    pub fn named(word: &str) -> Option<TimeUnit> {
        let word = word.to_lowercase();
        // `ms` is no plural of `m`.
        let singular = word.strip_suffix('s').filter(|stem| stem.len() > 1);
        let has_it = |unit: &TimeUnit| {
            UNITS[*unit as usize].1.split(' ').any(|name| name == word || Some(name) == singular)
        };
        TimeUnit::ALL.into_iter().find(has_it)
    }
}

impl FromStr for TimeUnit {
    type Err = String;

    fn from_str(text: &str) -> Result<TimeUnit, String> {
        TimeUnit::named(text).ok_or_else(|| {
            format!("{} is not a unit; give weeks, days, hours, minutes or seconds", quote(text))
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub microseconds: i128,
    /// The smallest that it names.
    pub unit: TimeUnit,
}

impl Span {
    pub fn of(number: Decimal, unit: TimeUnit) -> Span {
        let microseconds = i128::from(number.scaled(MAX_DECIMALS)) * i128::from(unit.seconds());
        Span { microseconds, unit }
    }

    /// `None` also for a bare number.
    pub fn parse(text: &str) -> Option<Span> {
        // A question mark is Microsoft Project's sign of an estimate.
        let text = text.trim_end_matches(['?', '.']);
        let iso = text.strip_prefix('P').map(without_iso_marks);
        let mut rest = iso.as_ref().map_or(Some(text), |iso| iso.as_deref())?;
        let mut total: Option<Span> = None;
        while !rest.is_empty() {
            let (part, after) = Span::first_part(rest, total.map(|span| span.unit))?;
            let before = total.map_or(0, |span| span.microseconds);
            if total.is_some_and(|span| span.unit <= part.unit) {
                return None;
            }
            total = Some(Span { microseconds: before + part.microseconds, unit: part.unit });
            rest = after.trim_start_matches([' ', ',', '.', '\u{a0}']);
        }
        total
    }

    /// A number with its unit, or a clock's reading, and what follows it.
    fn first_part(text: &str, before: Option<TimeUnit>) -> Option<(Span, &str)> {
        let is_figure = |c: char| c.is_ascii_digit() || ".,:".contains(c);
        let (figures, rest) = text.split_at(text.find(|c| !is_figure(c)).unwrap_or(text.len()));
        let rest = rest.trim_start();
        let (word, rest) =
            rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
        if figures.contains(':') {
            let is_hours = word.is_empty() || TimeUnit::named(word) == Some(TimeUnit::Hours);
            return Span::of_clock(figures).filter(|_| is_hours).map(|span| (span, rest));
        }
        // The comma in `1,500 min` may stand between thousands.
        if figures.split_once(',').is_some_and(|(whole, part)| whole != "0" && part.len() == 3) {
            return None;
        }
        let number = Decimal::parse(&figures.replace(',', ".")).ok()?;
        let is_minutes = word.is_empty() && before == Some(TimeUnit::Hours) && figures.len() == 2;
        let unit = if is_minutes { TimeUnit::Minutes } else { TimeUnit::named(word)? };
        Some((Span::of(number, unit), rest))
    }

    /// `h:mm` or `h:mm:ss`, with any number of hours.
    pub(super) fn of_clock(text: &str) -> Option<Span> {
        let mut parts = text.split(':');
        let hours: u32 = parts.next()?.parse().ok()?;
        let minutes = parts.next().filter(|part| part.len() == 2)?;
        let minutes = minutes.parse::<u32>().ok().filter(|&minutes| minutes < 60)?;
        let seconds = match parts.next() {
            // Data frames write nine decimals.
            Some(part) => Decimal::parse(part.get(..9).unwrap_or(part)).ok()?.scaled(MAX_DECIMALS),
            None => 0,
        };
        let whole = (i128::from(hours) * 60 + i128::from(minutes)) * 60 * i128::from(SECOND);
        let unit = if seconds == 0 { TimeUnit::Minutes } else { TimeUnit::Seconds };
        let span = Span { microseconds: whole + i128::from(seconds), unit };
        (parts.next().is_none() && seconds < 60 * SECOND).then_some(span)
    }
}

/// `1D2H30M` for `1DT2H30M0S`. An `M` before the `T` is months, whose length is not known.
fn without_iso_marks(text: &str) -> Option<String> {
    let (days, clock) = text.split_once('T').unwrap_or((text, ""));
    let joined = format!("{days}{clock}");
    let is_zero = |part: &&str| part.trim_start_matches('0').len() == 1;
    let parts: Vec<_> = joined.split_inclusive(char::is_alphabetic).collect();
    let named: String = parts.iter().copied().filter(|part| !is_zero(part)).collect();
    let span = if named.is_empty() { (*parts.first()?).into() } else { named };
    (!days.contains('M')).then_some(span)
}

#[cfg(test)]
mod tests {
    use super::TimeUnit::*;
    use super::*;

    #[test]
    fn spans_are_read_in_their_usual_spellings() {
        let cases = [
            ("3 days?", Some((259_200, Days))),
            ("4h", Some((14_400, Hours))),
            ("1,5 Std.", Some((5400, Hours))),
            ("1:30", Some((5400, Minutes))),
            ("25:00:05", Some((90_005, Seconds))),
            ("1h30", Some((5400, Minutes))),
            ("1 day, 2 hrs", Some((93_600, Hours))),
            ("0 days 01:30:00", Some((5400, Minutes))),
            ("P0DT8H0M0S", Some((28_800, Hours))),
            ("PT0S", Some((0, Seconds))),
            ("2 wks", Some((1_209_600, Weeks))),
            ("P1M", None),
            ("2 months", None),
            ("5 ms", None),
            ("1,500 min", None),
            ("1:75", None),
            ("2h 3h", None),
            ("7", None),
            ("P", None),
            ("", None),
        ];
        for (text, expected) in cases {
            let span = Span::parse(text).map(|span| (span.microseconds / 1_000_000, span.unit));
            assert_eq!(span, expected, "{text}");
        }
    }
}
