//! A schedule for people: with each job's due date and lateness, as CSV or as a workbook. Its times are
//! dates if those of the instance were.

use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::dates::{is_dateless, moment_text};
use super::{csv_row, guard_id};
use crate::model::{Calendar, Feature, Instance, JobId, Schedule};

/// A cell of a plan. Times are scaled.
#[derive(Clone, Copy)]
enum Entry {
    Moment(i64),
    Span(i64),
    Machine(usize),
    Empty,
}

/// The columns after `job`: the times, then what this instance has besides.
fn headings(instance: &Instance, is_plan: bool) -> Vec<&'static str> {
    let has = |feature| is_plan && instance.problem().has(feature);
    let columns = [
        ("start", true),
        ("end", true),
        ("due", is_plan),
        ("lateness", is_plan),
        ("deadline", has(Feature::Deadlines)),
        ("delivered", has(Feature::DeliveryTimes)),
        ("machine", instance.machines() > 1),
    ];
    columns.into_iter().filter(|column| column.1).map(|column| column.0).collect()
}

fn entry(instance: &Instance, schedule: &Schedule, place: JobId, heading: &str) -> Entry {
    let (job, end) = (&instance.jobs()[place], schedule.end(place));
    let entry = match heading {
        "start" => Some(Entry::Moment(end - job.length)),
        "end" => Some(Entry::Moment(end)),
        "due" => job.due.map(Entry::Moment),
        "lateness" => job.due.map(|due| Entry::Span(end - due)),
        "deadline" => job.deadline.map(Entry::Moment),
        "delivered" => Some(Entry::Moment(end + job.delivery)),
        _ => schedule.machine(place).map(|machine| Entry::Machine(machine + 1)),
    };
    entry.unwrap_or(Entry::Empty)
}

/// Seconds since 1970, to the nearest, if the instance has a calendar.
fn seconds(instance: &Instance, time: i64) -> Option<(Calendar, i64)> {
    let calendar = instance.calendar()?;
    let scale = 10i128.pow(instance.units().time_decimals);
    let since =
        (2 * i128::from(time) * i128::from(calendar.unit_seconds) + scale).div_euclid(2 * scale);
    Some((calendar, i64::try_from(since + i128::from(calendar.start)).ok()?))
}

fn csv(instance: &Instance, schedule: &Schedule, is_plan: bool) -> String {
    let headings = headings(instance, is_plan);
    let date = |time| {
        seconds(instance, time).and_then(|(calendar, seconds)| moment_text(calendar, seconds))
    };
    let rows = schedule.sequence().iter().map(|&job| {
        let text = |&heading: &&str| match entry(instance, schedule, job, heading) {
            Entry::Moment(time) if is_plan => {
                date(time).unwrap_or_else(|| instance.units().time(time))
            }
            Entry::Moment(time) | Entry::Span(time) => instance.units().time(time),
            Entry::Machine(machine) => machine.to_string(),
            Entry::Empty => String::new(),
        };
        csv_row([guard_id(&instance.jobs()[job].id)].into_iter().chain(headings.iter().map(text)))
    });
    std::iter::once(format!("job,{}\n", headings.join(","))).chain(rows).collect()
}

/// `job,start,end`, and `machine` if there are several, which is what programs exchange.
pub fn schedule_csv(instance: &Instance, schedule: &Schedule) -> String {
    csv(instance, schedule, false)
}

pub fn plan_csv(instance: &Instance, schedule: &Schedule) -> String {
    csv(instance, schedule, true)
}

/// A moment as a spreadsheet stores it, with the format that shows it.
fn sheet_date(instance: &Instance, entry: Entry) -> Option<(f64, &'static str)> {
    /// The number of the first of January 1970.
    const EPOCH: f64 = 25_569.0;
    let Entry::Moment(time) = entry else { return None };
    let (calendar, seconds) = seconds(instance, time)?;
    let days = seconds as f64 / 86_400.0;
    let date = match (is_dateless(calendar), seconds % 60) {
        (true, 0) => (days, "[h]:mm"),
        (true, _) => (days, "[h]:mm:ss"),
        (false, 0) => (days + EPOCH, "yyyy-mm-dd hh:mm"),
        (false, _) => (days + EPOCH, "yyyy-mm-dd hh:mm:ss"),
    };
    Some(date).filter(|date| (0.0..2.9e6).contains(&date.0))
}

/// Its numbers and names open rightly whatever a spreadsheet's language is, which a CSV's do not.
pub fn plan_xlsx(instance: &Instance, schedule: &Schedule) -> Result<Vec<u8>, String> {
    let write = || -> Result<Vec<u8>, XlsxError> {
        let mut book = Workbook::new();
        let sheet = book.add_worksheet().set_name("plan")?;
        let headings = headings(instance, true);
        let header = ["job"].iter().chain(&headings).copied();
        sheet.write_row_with_format(0, 0, header, &Format::new().set_bold())?;
        for (&job, row) in schedule.sequence().iter().zip(1..) {
            sheet.write_string(row, 0, &instance.jobs()[job].id)?;
            for (heading, column) in headings.iter().zip(1..) {
                let entry = entry(instance, schedule, job, heading);
                if let Some((days, format)) = sheet_date(instance, entry) {
                    sheet.write_with_format(
                        row,
                        column,
                        days,
                        &Format::new().set_num_format(format),
                    )?;
                    sheet.set_column_width(column, 19)?;
                    continue;
                }
                let number = match entry {
                    Entry::Moment(time) | Entry::Span(time) => {
                        instance.units().time_f64(time as f64)
                    }
                    Entry::Machine(machine) => machine as f64,
                    Entry::Empty => continue,
                };
                sheet.write(row, column, number)?;
            }
        }
        sheet.set_freeze_panes(1, 0)?.set_column_width(0, 24)?;
        book.save_to_buffer()
    };
    write().map_err(|error| format!("the plan does not fit a workbook, so write a .csv: {error}"))
}
