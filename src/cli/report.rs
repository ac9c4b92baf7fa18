//! `tightset report`: the rows of triages as a table or a plot.

use std::collections::BTreeSet;
use std::io::stdout;
use std::path::PathBuf;

use clap::ValueEnum;

use super::output::{self, Failure, Outcome};
use super::text::wrapped;
use crate::experiment::report::{
    Form, Measure, PlotKind, Question, Results, SHIFT, Selection, Statistic,
};
use crate::experiment::{Field, Filter, Key, Reference, Row, RowReader};
use crate::model::printable;
use crate::session::{is_same_file, write_atomically};

#[derive(clap::Args)]
#[command(after_help = "\
Runs that contradict each other or a reference make the exit status 1.

Examples:
  tightset report results.jsonl --by jobs,density
  tightset report results.jsonl --where 'jobs>=500' --to latex
  tightset report results.jsonl --show 'mean(upper/best_lower),max(steps)'
  tightset report results.jsonl --plot versus --measure gap --output gap.svg")]
pub struct Arguments {
    /// Files of `triage --json` or `triage --csv` lines, or - for standard input
    #[arg(value_name = "RESULTS", required = true)]
    files: Vec<String>,
    /// Group by these too: keys of a row, or parameters in the files' names
    #[arg(long, value_name = "KEY", value_delimiter = ',')]
    by: Vec<String>,
    /// Take only the runs that meet this, such as 'jobs>=100 status=limit'
    #[arg(long = "where", value_name = "CONDITIONS")]
    filters: Vec<Filter>,
    /// Known optima or bounds, in place of those in the rows
    #[arg(long, value_name = "F")]
    reference: Vec<String>,
    /// The method that the others are held against [default: the first]
    #[arg(long, value_name = "M")]
    baseline: Option<String>,
    /// Columns in place of the gaps and the time, such as 'mean(upper/baseline.upper)'
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    show: Vec<Statistic>,
    /// The shift of the geometric mean of time
    #[arg(long, value_name = "SECONDS", default_value_t = SHIFT, value_parser = shift, allow_negative_numbers = true)]
    shift: f64,
    /// The form [default: by the extension of --output, else text]
    #[arg(long, value_name = "FORM", conflicts_with = "json")]
    to: Option<Target>,
    /// Print one JSON object a group
    #[arg(long)]
    json: bool,
    /// Which plot the SVG is [default: profile]
    #[arg(long, value_name = "PLOT")]
    plot: Option<PlotName>,
    /// What a profile or a versus plot compares [default: the first that all methods have]
    #[arg(long, value_name = "WHAT")]
    measure: Option<MeasureName>,
    /// The file to write [default: standard output]
    #[arg(long, short, value_name = "F")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Target {
    #[value(alias = "txt")]
    Text,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Csv,
    #[value(alias = "jsonl")]
    Json,
    Svg,
}

#[derive(Clone, Copy, ValueEnum)]
enum PlotName {
    Profile,
    Gap,
    Versus,
}

#[derive(Clone, Copy, ValueEnum)]
enum MeasureName {
    Seconds,
    Gap,
    Upper,
    Lower,
}

fn shift(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|shift| (0.0..=1e6).contains(shift))
        .ok_or("give 0 or more seconds, such as 10")
}

impl Arguments {
    pub fn execute(self) -> Outcome {
        let target = self.target()?;
        let (results, mut notes) = self.read()?;
        let mut by: Vec<_> = self.by.iter().map(|name| Field::new(name)).collect();
        let mut seen = BTreeSet::new();
        by.retain(|field| seen.insert(field.name.clone()));
        let filter = self.filters.iter().cloned().fold(Filter::default(), Filter::and);
        let question = Question { by, filter, baseline: self.baseline.clone() };
        question.check(&results)?;
        self.show.iter().try_for_each(|statistic| statistic.check(&results))?;
        let selection = Selection::new(&results, &question);
        if selection.runs.is_empty() {
            return Err(format!("no run meets `{}`", question.filter.text).into());
        }
        let contradictions = selection.contradictions();
        notes.extend(selection.caveats());
        let text = self.write(&selection, target, &contradictions, &mut notes)?;
        let written = match self.output.as_deref().filter(|path| path.as_os_str() != "-") {
            Some(path) => write_atomically(path, text.as_bytes()).map_err(Failure::from),
            None => output::print(&text),
        };
        output::notes(&notes);
        contradictions.iter().for_each(|line| output::to_stderr(&format!("{line}\n")));
        let has_contradictions = !contradictions.is_empty();
        // The program ends here, and freeing a million rows one by one takes a while.
        std::mem::forget(results);
        match written {
            Ok(()) | Err(Failure::ClosedPipe) if has_contradictions => {
                Err(Failure::CheckFailed("some of these bounds cannot be true".into()))
            }
            written => written,
        }
    }

    fn target(&self) -> Result<Target, String> {
        let mut inputs = self.files.iter().chain(&self.reference);
        if let Some(path) = &self.output
            && let Some(input) =
                inputs.find(|name| *name != "-" && is_same_file(name.as_ref(), path))
        {
            return Err(format!(
                "{} is being read; choose another name for --output",
                printable(input)
            ));
        }
        let extension = self.output.as_ref().and_then(|path| path.extension()?.to_str());
        let named = self
            .to
            .or(self.json.then_some(Target::Json))
            .or(extension.and_then(|e| Target::from_str(e, true).ok()));
        let asks_for_plot = self.plot.is_some() || self.measure.is_some();
        match named.unwrap_or(if asks_for_plot { Target::Svg } else { Target::Text }) {
            Target::Svg if !self.show.is_empty() => {
                Err("--show is for tables, and SVG is a plot".into())
            }
            target if target != Target::Svg && asks_for_plot => {
                Err("--plot and --measure need --to svg".into())
            }
            target => Ok(target),
        }
    }

    /// All rows, with notes on the lines that are none.
    fn read(&self) -> Result<(Results, Vec<String>), String> {
        let mut results = Results::default();
        let mut held: Vec<Row> = Vec::new();
        let mut notes = Vec::new();
        let mut empty = Vec::new();
        for name in &self.files {
            // A reference is matched to the files, which are known only after the last row.
            let take = |rows| {
                if self.reference.is_empty() { results.extend(rows) } else { held.extend(rows) }
            };
            let reader = RowReader::read_file(name, take)?;
            notes.extend(reader.note(name));
            empty.extend((reader.rows == 0).then(|| printable(name)));
        }
        notes.extend(empty.first().map(|first| match empty.len() {
            1 => format!("{first} has no rows"),
            files => format!("{files} files have no rows; the first is {first}"),
        }));
        if !held.is_empty() {
            let files = held.iter().map(|row| row.get(Key::File)).collect();
            let reference = Reference::read(&self.reference, &files)?;
            held.iter_mut().filter(|row| !row.has(Key::Error)).for_each(|row| reference.apply(row));
            results.extend(held);
        }
        if results.is_empty() {
            return Err(format!("there are no rows in {}", printable(&self.files.join(", "))));
        }
        results.compare();
        Ok((results, notes))
    }

    /// The table or the plot, which may add to the `notes`.
    fn write(
        &self,
        selection: &Selection,
        target: Target,
        alarms: &[String],
        notes: &mut Vec<String>,
    ) -> Result<String, String> {
        let form = match target {
            Target::Text => Form::Text,
            Target::Markdown => Form::Markdown,
            Target::Latex => Form::Latex,
            Target::Csv => Form::Csv,
            Target::Json => Form::Json,
            Target::Svg => {
                let plot = selection.plot(
                    self.plot_kind(),
                    self.measure().unwrap_or_else(|| selection.usual_measure()),
                )?;
                return Ok(plot.to_svg(selection.results, &[alarms, notes].concat()));
            }
        };
        let mut sheet = selection.summary(&self.show, self.shift);
        notes.append(&mut sheet.notes);
        sheet.notes = [alarms, notes].concat();
        let mut text = sheet.write(form);
        if form == Form::Text && !sheet.legend.is_empty() {
            let is_watched = self.output.is_none() && output::terminal_width(stdout()).is_some();
            text.push('\n');
            text.extend(
                sheet
                    .legend
                    .iter()
                    .map(|line| if is_watched { wrapped(line, 0) } else { format!("{line}\n") }),
            );
        }
        Ok(text)
    }

    fn plot_kind(&self) -> PlotKind {
        match self.plot {
            None | Some(PlotName::Profile) => PlotKind::Profile,
            Some(PlotName::Gap) => PlotKind::GapOverTime,
            Some(PlotName::Versus) => PlotKind::Versus,
        }
    }

    fn measure(&self) -> Option<Measure> {
        Some(match self.measure? {
            MeasureName::Seconds => Measure::Seconds,
            MeasureName::Gap => Measure::Gap,
            MeasureName::Upper => Measure::Upper,
            MeasureName::Lower => Measure::Lower,
        })
    }
}
