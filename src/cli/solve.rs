//! `tightset solve`: the strongest method that applies, and its schedule.

use std::path::Path;

use super::flags::Work;
use super::headless::Headless;
use super::output::{self, Outcome};
use super::paths::{self, file_name, is_xlsx, plan_name};
use crate::formats::{self, plan_csv, plan_xlsx, schedule_csv};
use crate::model::{Instance, Schedule, printable};
use crate::session::{
    Command, MethodChoice, Report, Status, expand_home, is_stream, read_input, write_atomically,
};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tightset solve bicycle
  tightset solve jobs.csv --time-limit 10 --schedule plan.csv
  tightset solve orders.xlsx --plan plan.xlsx
  tightset solve j301_1.sm --objective completion --json")]
pub struct Arguments {
    /// An instance, a session, a built-in example, or - for standard input
    file: String,
    /// Write the best schedule as CSV: job,start,end
    #[arg(long, value_name = "F", value_parser = file_name)]
    schedule: Option<String>,
    /// Write it with due dates and lateness, as a workbook (.xlsx) or else as CSV
    #[arg(long, value_name = "F", value_parser = plan_name)]
    plan: Option<String>,
    /// Write the schedule and the witness of a lower bound, for `verify`
    #[arg(long, value_name = "F", value_parser = file_name)]
    certificate: Option<String>,
    #[command(flatten)]
    work: Work,
}

impl Arguments {
    pub fn execute(self) -> Outcome {
        self.check_names()?;
        let mut job = Headless::open(&self.file, Some(&MethodChoice::named("exact")), self.work)?;
        job.limit_by_default(true);
        job.perform(Command::Solve)?;
        let report = job.workspace.brief_report();
        if report.status == Status::Infeasible {
            for path in [&self.schedule, &self.plan, &self.certificate].into_iter().flatten() {
                output::note(&format!(
                    "{} is not written, as there is no schedule",
                    printable(path)
                ));
            }
            let saved = job.save();
            return job.finish([saved]);
        }
        let written = self.schedule.map_or(Ok(()), |path| {
            write_schedule(&report, &path, |jobs, plan| Ok(schedule_csv(jobs, plan).into()))
        });
        let planned = self.plan.map_or(Ok(()), |path| match is_xlsx(&path) {
            true => write_schedule(&report, &path, plan_xlsx),
            false => write_schedule(&report, &path, |jobs, plan| Ok(plan_csv(jobs, plan).into())),
        });
        let saved = job.save();
        let certified = self.certificate.map_or(Ok(()), |path| write_certificate(&job, &path));
        job.finish([written, planned, saved, certified])
    }

    /// Refuses to write two things to one file, or anything over the input or another instance.
    fn check_names(&self) -> Result<(), String> {
        let mut taken = vec![("the input", paths::input_path(&self.file))];
        taken.extend(self.work.save.iter().map(|path| ("the session", expand_home(path))));
        let outputs = [
            ("--schedule", &self.schedule),
            ("--plan", &self.plan),
            ("--certificate", &self.certificate),
        ];
        for (flag, path) in outputs {
            let Some(path) = path else { continue };
            if let Some((what, _)) = taken.iter().find(|file| paths::is_same_file(&file.1, path)) {
                return Err(format!("{flag} would overwrite {what}; give it another name"));
            }
            if !is_stream(Path::new(path)) && self.holds_instance(path) {
                let path = printable(path);
                return Err(format!(
                    "{flag} would overwrite the jobs in {path}; give it another name"
                ));
            }
            if !is_stream(Path::new(path)) {
                taken.push((flag, path.into()));
            }
        }
        Ok(())
    }

    fn holds_instance(&self, path: &str) -> bool {
        let reads = |bytes: &[u8]| {
            // Columns that are named in order would make jobs of an earlier schedule too.
            let mut given = self.work.input.clone().options();
            given.columns.take_if(|columns| !columns.contains('='));
            let is_read = |options| formats::read(path, bytes, &options).is_ok();
            !bytes.starts_with(b"job,start,end") && (is_read(given) || is_read(Default::default()))
        };
        Path::new(path).is_file() && read_input(path).is_ok_and(|(bytes, _)| reads(&bytes))
    }
}

fn write_certificate(job: &Headless, path: &str) -> Result<(), String> {
    let certificate = job.workspace.certificate(&job.renewed_limit());
    let certificate =
        certificate.map_err(|why| format!("{} is not written: {why}", printable(path)))?;
    write_atomically(Path::new(path), certificate.to_text().as_bytes())
}

fn write_schedule(
    report: &Report,
    path: &str,
    bytes: impl Fn(&Instance, &Schedule) -> Result<Vec<u8>, String>,
) -> Result<(), String> {
    let none = |why| format!("{} is not written: {why}", printable(path));
    if report.status == Status::Infeasible {
        output::notes(&[none("no schedule meets the deadlines")]);
        return Ok(());
    }
    let schedule = report.schedule.as_ref().ok_or_else(|| none("no schedule was found in time"))?;
    write_atomically(Path::new(path), &bytes(&report.instance, schedule)?)
}
