//! `tightset methods`: the registry, for people and for scripts.

use serde_json::{Value, json};

use super::method_options::option_help;
use super::output::{self, Outcome};
use super::text::{aligned, wrapped};
use crate::methods::{ALL, Descriptor, OptionKind, OptionSpec};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  tightset methods --json")]
pub struct Arguments {
    /// Print the list as JSON
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn execute(self) -> Outcome {
        if self.json {
            output::print(&format!("{}\n", Value::from_iter(ALL.iter().copied().map(in_json))))
        } else {
            output::print(&ALL.iter().copied().map(in_words).collect::<Vec<_>>().join("\n"))
        }
    }
}

/// One line a method, for `--help`.
pub fn overview() -> String {
    let rows = ALL.iter().map(|method| vec![format!("  {}", method.name), method.summary.into()]);
    format!("Methods:\n{}", aligned(rows).trim_end())
}

fn in_words(method: &Descriptor) -> String {
    let Descriptor { name, family, summary, source, step, unit, .. } = method;
    let about = [
        summary.to_string(),
        format!("Takes: {}", method.support.describe()),
        format!("Source: {source}; revision {}", method.revision),
        format!("Step: {step}; larger unit: {unit}"),
    ];
    let options =
        method.options.iter().map(|spec| format!("--{}: {}", spec.name, option_help(spec)));
    let lines: String = about.into_iter().chain(options).map(|line| wrapped(&line, 4)).collect();
    format!("{name} ({family})\n{lines}")
}

fn in_json(method: &Descriptor) -> Value {
    let option = |spec: &OptionSpec| {
        let (default, values) = match spec.kind {
            OptionKind::Flag => (json!(false), None),
            OptionKind::Choice(words) => (json!(spec.default_value()), Some(words)),
            OptionKind::Share => (json!(spec.default_value()), None),
            OptionKind::Count(count) => (json!(count), None),
        };
        json!({"name": spec.name, "help": spec.help, "default": default, "values": values})
    };
    json!({
        "name": method.name,
        "family": method.family,
        "summary": method.summary,
        "source": method.source,
        "step": method.step,
        "unit": method.unit,
        "revision": method.revision,
        "environments": Value::from_iter(method.support.environments.iter().map(|e| e.name())),
        "features": Value::from_iter(method.support.features.iter().map(|f| f.name())),
        "objectives": Value::from_iter(method.support.objectives.iter().map(|o| o.name())),
        "options": Value::from_iter(method.options.iter().map(option)),
    })
}
