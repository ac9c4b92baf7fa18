//! A schedule for people: with each job's due date and lateness, as CSV or as a workbook.

use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::{csv_row, guard_id};
use crate::model::{Feature, Instance, JobId, Schedule};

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

fn csv(instance: &Instance, schedule: &Schedule, is_plan: bool) -> String {
    let headings = headings(instance, is_plan);
    let rows = schedule.sequence().iter().map(|&job| {
        let text = |&heading: &&str| match entry(instance, schedule, job, heading) {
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
                let number = match entry(instance, schedule, job, heading) {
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
