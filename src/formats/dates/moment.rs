//! Dates and timestamps: `2026-03-04T08:30Z`, `4.3.2026`, `Wed 3/4/26` or `04/Mar/26 8:30 AM`.

use std::fmt;
use std::str::FromStr;

use time::{Date, Month};

use super::{DAY, SECOND, Span};
use crate::formats::error::quote;

/// The Julian day of the first of January 1970.
const EPOCH: i64 = 2_440_588;
const HOUR: i64 = 3600 * SECOND;

/// How the names of the months begin, in English, German, French and Spanish.
const MONTHS: [&str; 12] = [
    "jan ene",
    "feb fév",
    "mar mär mrz",
    "apr avr abr",
    "may mai",
    "jun juin",
    "jul juil",
    "aug aoû ago",
    "sep",
    "oct okt",
    "nov",
    "dec dez déc dic",
];
const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
/// Words in a date that say nothing.
const FILLERS: &str = "t at st nd rd th of de um mo di mi do fr sa so 年 月 日";

/// The user's `--dates`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl DateOrder {
    pub fn name(self) -> &'static str {
        if self == DateOrder::DayFirst { "dmy" } else { "mdy" }
    }
}

impl FromStr for DateOrder {
    type Err = String;

    fn from_str(text: &str) -> Result<DateOrder, String> {
        match text.to_lowercase().as_str() {
            "dmy" => Ok(DateOrder::DayFirst),
            "mdy" => Ok(DateOrder::MonthFirst),
            _ => Err(format!("{} is not an order of dates; give dmy or mdy", quote(text))),
        }
    }
}

/// A date, a time of day or both, before it is known whether the day or the month comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Written {
    /// The day since 1970 in each [`DateOrder`], where there is such a day.
    days: [Option<i64>; 2],
    /// Whether it has points between its numbers, as only those write who put the day first.
    pub is_dotted: bool,
    pub has_date: bool,
    pub clock: Option<i64>,
    /// How far its clock is ahead of UTC.
    pub offset: Option<i64>,
}

impl Written {
    pub fn parse(text: &str) -> Option<Written> {
        if text.len() > 60 {
            return None;
        }
        let text = text.trim().to_lowercase();
        let hours = |colon| text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len();
        let (date, clock) = text.split_at(text.find(':').map_or(text.len(), hours));
        let clock = if clock.is_empty() { None } else { Some(read_clock(clock)?) };
        let has_date = !date.is_empty() || clock.is_none();
        Some(Written {
            days: if has_date { read_date(date)? } else { [Some(0); 2] },
            is_dotted: date.matches('.').count() > 1,
            has_date,
            clock: clock.map(|clock| clock.0),
            offset: clock.and_then(|clock| clock.1),
        })
    }

    /// `20260304`.
    pub fn compact(text: &str) -> Option<Written> {
        let is_compact = text.len() == 8 && text.starts_with("20");
        let digits = text.bytes().all(|byte| byte.is_ascii_digit());
        let dashed = || format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]);
        Written::parse(&(is_compact && digits).then(dashed)?)
    }

    /// Milliseconds since 1970, as data frames write a timestamp in JSON. No other number is so large.
    pub fn of_milliseconds(text: &str) -> Option<Written> {
        let count = text.parse::<i64>().ok();
        let time =
            1000 * count.filter(|count| (1_000_000_000_001..5_000_000_000_000).contains(count))?;
        let days = [Some(time / DAY); 2];
        Some(Written {
            days,
            is_dotted: false,
            has_date: true,
            clock: Some(time % DAY),
            offset: None,
        })
    }

    /// The only order in which it is a date, if there is just one.
    pub fn shown_order(self) -> Option<DateOrder> {
        match self.days {
            [Some(_), None] => Some(DateOrder::DayFirst),
            [None, Some(_)] => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    pub fn needs_order(self) -> bool {
        matches!(self.days, [Some(one), Some(other)] if one != other)
    }

    /// Microseconds since 1970 on its own clock. A date alone is the start of its day.
    pub fn time(self, order: DateOrder) -> i64 {
        let day = self.days[order as usize].or(self.days[0]).or(self.days[1]);
        day.unwrap_or(0) * DAY + self.clock.unwrap_or(0)
    }
}

/// The user's `--start`, as it was typed and as it is read. Every command to open a file holds one,
/// so it is kept small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Moment(Box<(String, Written)>);

impl Moment {
    pub(in crate::formats) fn written(&self) -> Written {
        self.0.1
    }

    /// The start of a day, counted from the first of January 1970.
    pub fn of_day(day: i64) -> Option<Moment> {
        day_text(day)?.parse().ok()
    }

    /// So many days later, or so many hours if it has no date.
    pub fn moved(&self, steps: i64) -> Option<Moment> {
        let seconds = self.written().time(DateOrder::DayFirst).div_euclid(SECOND);
        match (self.written().has_date, self.written().clock) {
            (true, None) => Moment::of_day(self.day() + steps),
            (true, Some(_)) => date_text(seconds + steps * 86_400)?.parse().ok(),
            (false, _) => clock_text((seconds + steps * 3600).rem_euclid(86_400)).parse().ok(),
        }
    }

    pub fn day(&self) -> i64 {
        self.written().time(DateOrder::DayFirst).div_euclid(DAY)
    }
}

impl FromStr for Moment {
    type Err = String;

    fn from_str(text: &str) -> Result<Moment, String> {
        let written = Written::parse(text).or_else(|| Written::compact(text)).ok_or_else(|| {
            format!("{} is not a date; write one as 2026-03-04 or '2026-03-04 08:30'", quote(text))
        })?;
        Ok(Moment(Box::new((text.trim().into(), written))))
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.0)
    }
}

/// The time since midnight, and the offset from UTC.
fn read_clock(text: &str) -> Option<(i64, Option<i64>)> {
    let is_figure = |c: char| c.is_ascii_digit() || ":.".contains(c);
    let (figures, rest) = text.split_at(text.find(|c| !is_figure(c)).unwrap_or(text.len()));
    let mut time = i64::try_from(Span::of_clock(figures)?.microseconds).ok()?;
    let rest = rest.replace(['.', ' ', '\u{202f}'], "");
    let mut zone = rest.trim_end_matches("uhr");
    if let Some(after) = zone.strip_prefix("am").or(zone.strip_prefix("pm")) {
        let half = if zone.starts_with('p') { 12 * HOUR } else { 0 };
        time = Some(time).filter(|&time| time < 13 * HOUR)? % (12 * HOUR) + half;
        zone = after;
    }
    let offset = if zone.is_empty() { None } else { Some(read_offset(zone)?) };
    // Hours past midnight are written so in rosters, but not without end.
    (time < 1000 * DAY).then_some((time, offset))
}

fn read_offset(zone: &str) -> Option<i64> {
    let shift = ["z", "utc", "gmt"].iter().find_map(|name| zone.strip_prefix(name)).unwrap_or(zone);
    if shift.is_empty() {
        return Some(0);
    }
    let digits = shift.strip_prefix(['+', '-'])?.replace(':', "");
    let number = i64::from(digits.parse::<u16>().ok()?);
    let minutes = if digits.len() > 2 { number / 100 * 60 + number % 100 } else { number * 60 };
    let sign = if shift.starts_with('-') { -1 } else { 1 };
    (minutes <= 14 * 60).then_some(sign * minutes * 60 * SECOND)
}

/// The day since 1970 if the day comes first, and if the month does.
fn read_date(text: &str) -> Option<[Option<i64>; 2]> {
    let runs = |keep: fn(char) -> bool| text.split(move |c| !keep(c)).filter(|run| !run.is_empty());
    let mut month = None;
    let mut weekday = None;
    for word in runs(char::is_alphabetic).filter(|word| !FILLERS.split(' ').any(|f| f == *word)) {
        let begins = |starts: &&str| starts.split(' ').any(|start| word.starts_with(start));
        match WEEKDAYS.iter().position(begins) {
            Some(place) => weekday = Some(place),
            None => month = Some(MONTHS.iter().position(begins)? as i32 + 1),
        }
    }
    let figures: Vec<_> = runs(|c| c.is_ascii_digit()).collect();
    let number = |place: usize| figures[place].parse::<i32>().ok();
    let year = |place: usize| match (figures[place].len(), number(place)?) {
        (2, short) => Some(short + if short < 70 { 2000 } else { 1900 }),
        (4, full) => Some(full),
        _ => None,
    };
    let begins_with_year = figures.first()?.len() == 4;
    let dates = match (figures.len(), month) {
        (2, Some(month)) if begins_with_year => [date(year(0)?, month, number(1)?); 2],
        (2, Some(month)) => [date(year(1)?, month, number(0)?); 2],
        (3, None) if begins_with_year => [date(year(0)?, number(1)?, number(2)?); 2],
        // In `26-03-04` the year may come first or last.
        (3, None) if text.contains('-') && figures[2].len() == 2 => return None,
        (3, None) => {
            let (first, second, year) = (number(0)?, number(1)?, year(2)?);
            [date(year, second, first), date(year, first, second)]
        }
        _ => return None,
    };
    let is_weekday = |date: &Date| weekday == Some(date.weekday().number_days_from_monday().into());
    let on_weekday = dates.map(|date| date.filter(is_weekday));
    let dates = if on_weekday == [None; 2] { dates } else { on_weekday };
    let days = dates.map(|date| Some(i64::from(date?.to_julian_day()) - EPOCH));
    (days != [None; 2]).then_some(days)
}

fn date(year: i32, month: i32, day: i32) -> Option<Date> {
    let month = Month::try_from(u8::try_from(month).ok()?).ok()?;
    Date::from_calendar_date(year, month, u8::try_from(day).ok()?).ok()
}

fn day_text(day: i64) -> Option<String> {
    let date = Date::from_julian_day(i32::try_from(day.checked_add(EPOCH)?).ok()?).ok()?;
    let month = u8::from(date.month());
    (date.year() >= 0).then(|| format!("{:04}-{month:02}-{:02}", date.year(), date.day()))
}

/// `08:30`, or `08:30:05`.
pub fn clock_text(seconds: i64) -> String {
    let text = format!("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
    if seconds % 60 == 0 { text } else { format!("{text}:{:02}", seconds % 60) }
}

/// `2026-03-04 08:30` for seconds since 1970; `None` outside the years 0 to 9999.
pub fn date_text(seconds: i64) -> Option<String> {
    let day = day_text(seconds.div_euclid(86_400))?;
    Some(format!("{day} {}", clock_text(seconds.rem_euclid(86_400))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_are_read_in_their_usual_spellings() {
        let read = |text| {
            let written = Written::parse(text).filter(|written| !written.needs_order())?;
            let utc = written.time(DateOrder::MonthFirst) - written.offset.unwrap_or(0);
            date_text(utc / SECOND)
        };
        let days = [
            "2026-03-14",
            "2026/3/14",
            "14.03.2026",
            "3/14/26",
            "14 March 2026",
            "Sat, Mar 14th, 2026",
            "14-Mar-26",
            "14. März 2026",
            "2026年3月14日",
            "14/Mar/26 12:00 AM",
            "2026-03-14T00:00:00.000000000",
        ];
        for text in days {
            assert_eq!(read(text).as_deref(), Some("2026-03-14 00:00"), "{text}");
        }
        for text in ["2026-03-04T13:30Z", "Wed 3/4/26 1:30 p.m.", "2026-03-04 08:30:00-05:00"] {
            assert_eq!(read(text).as_deref(), Some("2026-03-04 13:30"), "{text}");
        }
        for text in
            ["03/04/2026", "2026-02-30", "26-03-14", "Mar 14", "1.5", "", "14/3/26 13:00 pm"]
        {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
