//! `tightset verify`: what a certificate, or a schedule from anywhere, proves.

use serde_json::value::RawValue;

use super::flags::Input;
use super::output::{self, Failure, Outcome};
use super::text::aligned;
use crate::certificate::{Certificate, Proved, Rejection, schedule_cost};
use crate::formats::{Loaded, decode};
use crate::model::{Instance, Value, printable};
use crate::session::{read_input, read_instance, read_schedule};

#[derive(clap::Args)]
#[command(after_help = "\
The exit status is 0 if the proof holds, 1 if it does not, and 2 if a file cannot be read.

Examples:
  tightset solve potts10 --certificate proof.json
  tightset verify potts10 proof.json
  tightset verify jobs.csv plan.csv")]
pub struct Arguments {
    /// The instance: a file or a built-in example
    file: String,
    /// A certificate, or a schedule with the columns job,start,end
    proof: String,
    /// Print the verdict as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

impl Arguments {
    pub fn execute(self) -> Outcome {
        let (name, bytes) = (printable(&self.proof), read_input(&self.proof)?.0);
        let text = decode(&bytes).map_err(|error| format!("{name}: {error}"))?.text;
        let parsed = text.trim_start().starts_with('{').then(|| Certificate::parse(&text));
        let certificate = match parsed {
            None => None,
            Some(Ok(certificate)) => Some(Ok(certificate)),
            Some(Err(Rejection::False(why))) => Some(Err(why)),
            Some(Err(Rejection::Unreadable(why))) => return Err(format!("{name}: {why}").into()),
        };
        let mut options = self.input.options();
        let claimed = certificate.iter().flatten().find_map(|c| c.objective().ok());
        let own = options.clone();
        options.objective = options.objective.or(claimed);
        let (loaded, certificate) = match read_instance(&self.file, &options) {
            Ok(loaded) => (loaded, certificate),
            // If the file reads without it, the fault lies in the certificate's objective.
            Err(why) => (read_instance(&self.file, &own)?, certificate.map(|_| Err(why))),
        };
        let Loaded { instance, notes, .. } = loaded;
        output::notes(&notes);
        let verdict = match certificate {
            Some(certificate) => certificate.and_then(|certificate| certificate.check(&instance)),
            None => {
                schedule_cost(&instance, &read_schedule(&self.proof, &bytes, instance.units())?)
                    .map(|upper| Proved { lower: None, upper, lower_by_search: None })
            }
        };
        match &verdict {
            _ if self.json => output::print(&json(&instance, &verdict))?,
            Ok(proved) => output::print(&in_words(&instance, proved))?,
            Err(_) => {}
        }
        verdict
            .map(drop)
            .map_err(|why| Failure::CheckFailed(format!("{name} does not hold: {why}")))
    }
}

fn in_words(instance: &Instance, proved: &Proved) -> String {
    let cost = |value: Value| instance.units().cost(value);
    let upper = cost(proved.upper);
    let mut rows = vec![
        ("instance", format!("{}  {}", printable(instance.name()), instance.problem())),
        ("upper", format!("{upper}  certified: the schedule is feasible, and this is its cost")),
    ];
    if let Some((lower, by)) = proved.lower {
        rows.push(("lower", format!("{}  certified by {by}", cost(lower))));
    }
    if let Some(lower) = proved.lower_by_search.map(cost) {
        let why = "this higher bound rests on the solver's search";
        rows.push(("search", format!("{lower}  not certified: {why}")));
    }
    let verdict = match proved.lower {
        None => format!("the optimum is at most {upper}; a schedule proves no lower bound"),
        Some((lower, _)) if lower == proved.upper => "the schedule is optimal".into(),
        Some((lower, _)) => format!("the optimum is between {} and {upper}", cost(lower)),
    };
    rows.push(("proved", verdict));
    aligned(rows.into_iter().map(|(name, text)| vec![name.into(), text]))
}

fn json(instance: &Instance, verdict: &Result<Proved, String>) -> String {
    #[derive(serde::Serialize)]
    struct Json<'a> {
        schema: u32,
        instance: &'a str,
        objective: &'a str,
        valid: bool,
        optimal: bool,
        lower: Option<Box<RawValue>>,
        upper: Option<Box<RawValue>>,
        lower_by_search: Option<Box<RawValue>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        error: Option<&'a String>,
    }
    let number = |cost| output::json_cost(instance.units(), cost);
    let proved = verdict.as_ref().ok();
    let (lower, upper) =
        (proved.and_then(|p| p.lower).map(|lower| lower.0), proved.map(|p| p.upper));
    let json = Json {
        schema: 1,
        instance: instance.name(),
        objective: instance.objective().name(),
        valid: verdict.is_ok(),
        optimal: lower.is_some() && lower == upper,
        lower: number(lower),
        upper: number(upper),
        lower_by_search: number(proved.and_then(|proved| proved.lower_by_search)),
        error: verdict.as_ref().err(),
    };
    serde_json::to_string(&json).expect("strings and numbers always serialise") + "\n"
}
