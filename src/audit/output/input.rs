//! The form in which a solver gets its instance.

use std::fmt;
use std::str::FromStr;

use crate::formats::Target;
use crate::model::{Feature, Instance, JobField, printable};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum InputForm {
    File(Target),
    /// The number of jobs, and then a row of these for each.
    Columns(Vec<JobField>),
}

impl Default for InputForm {
    fn default() -> InputForm {
        InputForm::File(Target::Json)
    }
}

impl FromStr for InputForm {
    type Err = String;

    fn from_str(text: &str) -> Result<InputForm, String> {
        let fields = text.split(',').map(|symbol| JobField::with_symbol(symbol.trim()));
        let columns = fields.collect::<Option<_>>().map(InputForm::Columns);
        columns.or(text.parse().ok().map(InputForm::File)).ok_or_else(|| {
            let symbols = JobField::ALL.map(|field| field.spec().symbol).join(", ");
            format!("give json, csv, dot, ron, or columns such as p,d,w out of {symbols}")
        })
    }
}

impl fmt::Display for InputForm {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            InputForm::File(target) => f.write_str(Target::NAMES[*target as usize]),
            InputForm::Columns(fields) => {
                let symbols: Vec<_> = fields.iter().map(|field| field.spec().symbol).collect();
                f.write_str(&symbols.join(","))
            }
        }
    }
}

impl InputForm {
    /// Whether the solver knows the jobs as 1 to n, and not by their ids.
    pub fn is_numbered(&self) -> bool {
        matches!(self, InputForm::Columns(_))
    }

    pub(super) fn extension(&self) -> String {
        if self.is_numbered() { ".txt".into() } else { format!(".{self}") }
    }

    pub(super) fn write(&self, instance: &Instance) -> Result<String, String> {
        let fields = match self {
            InputForm::File(target) => return target.write(instance),
            InputForm::Columns(fields) => fields,
        };
        let mut text = format!("{}\n", instance.jobs().len());
        for (place, job) in instance.jobs().iter().enumerate() {
            let cell = |&field: &JobField| {
                instance.field_text(place, field).ok_or_else(|| {
                    let (id, what) = (printable(&job.id), field.spec().meaning);
                    format!("job {id} has no {what}, which --solver-input {self} asks for")
                })
            };
            text += &fields.iter().map(cell).collect::<Result<Vec<_>, _>>()?.join(" ");
            text.push('\n');
        }
        Ok(text)
    }

    /// What of the problem the solver is not told, each as a note.
    pub fn losses(&self, instance: &Instance) -> Vec<String> {
        let fields = match self {
            InputForm::File(Target::Csv) if instance.resources().is_empty() => return Vec::new(),
            InputForm::File(target) => return target.losses(instance),
            InputForm::Columns(fields) => fields,
        };
        let is_left_out =
            |&&feature: &&Feature| fields.iter().all(|field| field.spec().feature != Some(feature));
        let features = instance.problem().features.iter().filter(is_left_out);
        features
            .map(|what| format!("--solver-input {self} leaves out the {}", what.name()))
            .collect()
    }
}
