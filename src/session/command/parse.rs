//! From a line of text to a command.

use std::str::FromStr;

use super::help::usage;
use super::{Command, MethodChoice};
use crate::formats::ReadOptions;
use crate::model::{JobField, printable};
use crate::session::export::EXPORTS;
use crate::session::names::split_words;
use crate::session::what_if::change::Change;

impl FromStr for Command {
    type Err = String;

    /// Reads one line. The colon is optional, and words with spaces go in double quotes.
    fn from_str(line: &str) -> Result<Command, String> {
        let line = line.trim().trim_start_matches(':').trim_start();
        let (name, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        if name == "note" {
            return Ok(Command::Note(rest.trim().into()));
        }
        if name == "solver" {
            return Ok(Command::Solver((!rest.trim().is_empty()).then(|| rest.trim().into())));
        }
        if name == "break" && !rest.trim().is_empty() {
            return Ok(Command::Break(Some(rest.parse()?)));
        }
        let words = split_words(rest)?;
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let whole = || (!words.is_empty()).then(|| words.join(" "));
        let is_export = |what| EXPORTS.iter().any(|(_, kinds)| kinds.contains(&what));
        Ok(match (name, words.as_slice()) {
            ("step", []) => Command::Step(1),
            ("step", [n]) => Command::Step(whole_number(n)?),
            ("back", []) => Command::Back(1),
            ("back", [n]) => Command::Back(whole_number(n)?),
            ("next", []) => Command::NextUnit,
            ("previous", []) => Command::PreviousUnit,
            ("goto", [n]) => Command::Goto(whole_number(n)?),
            ("run", []) => Command::Run,
            ("solve", []) => Command::Solve,
            ("play", []) => Command::Play,
            ("pause", []) => Command::Pause,
            ("speed", [n]) => Command::Speed(whole_number(n)?),
            ("method", [name, flags @ ..]) => {
                Command::Method(MethodChoice { name: (*name).into(), options: flag_pairs(flags)? })
            }
            ("switch", [n]) => Command::Switch(index_from_one(n)?),
            ("restart", []) => Command::Restart,
            ("lambda", &[a, b, value]) => {
                Command::Lambda { before: a.into(), after: b.into(), value: value.parse()? }
            }
            ("lambda", &[file]) if file.contains(['.', '/']) => Command::Lambdas(file.into()),
            ("move", &[a, b]) => Command::Move { before: a.into(), after: b.into() },
            ("reverse", []) => Command::Reverse,
            ("break", []) => Command::Break(None),
            ("unbreak", []) => Command::Unbreak(None),
            ("unbreak", [n]) => Command::Unbreak(Some(index_from_one(n)?)),
            ("known", _) => Command::Known(whole()),
            ("gap", []) => Command::Gap,
            ("audit", []) => Command::Audit,
            ("shrink", []) => Command::Shrink,
            ("output", []) => Command::Output,
            ("prices", [_, ..]) => Command::Prices(words.join(" ")),
            ("arcs", [_, ..]) => Command::Arcs(words.join(" ")),
            ("remove", [_, ..]) => Command::Change(Change::Remove(words.join(" "))),
            ("compare", _) => Command::Compare(whole()),
            ("set", &["machines", count]) => {
                Command::Change(Change::SetMachines(crate::formats::machine_count(count)?))
            }
            ("set", &["cost", job, ref points @ ..]) if !points.is_empty() => {
                Command::Change(Change::SetCost { job: job.into(), points: points.join(" ") })
            }
            ("set", &[field, ref job @ .., value]) if !job.is_empty() => {
                Command::Change(Change::Set {
                    field: JobField::with_symbol(field).ok_or_else(|| usage(name))?,
                    job: job.join(" "),
                    value: value.into(),
                })
            }
            ("add", &[job, length, ref weight @ ..]) if weight.len() < 2 => {
                let weight = weight.first().copied().unwrap_or("1").into();
                Command::Change(Change::Add { job: job.into(), length: length.into(), weight })
            }
            ("arc", &[a, b]) => Command::Change(Change::Arc(a.into(), b.into())),
            ("unarc", &[a, b]) => Command::Change(Change::Unarc(a.into(), b.into())),
            ("order", jobs) => Command::Order(jobs.iter().map(|&job| job.into()).collect()),
            ("shift", &[ref job @ .., by]) if !job.is_empty() => {
                Command::Shift(job.join(" "), by.parse().map_err(|_| usage(name))?)
            }
            ("undo", []) => Command::Undo,
            ("redo", []) => Command::Redo,
            ("reload", []) => Command::Reload,
            ("export", &[ref path @ .., what]) if !path.is_empty() && is_export(what) => {
                Command::Export(path.join(" "), Some(what.into()))
            }
            ("export", [_, ..]) => Command::Export(words.join(" "), None),
            ("mouse", []) => Command::Mouse,
            ("block", [n]) => Command::EnterBlock(index_from_one(n)?),
            ("leave", []) => Command::Leave,
            ("save", _) => Command::Save(whole()),
            ("open", [_, ..]) => open(&words)?,
            ("theme", [_, ..]) => Command::Theme(words.join(" ")),
            ("quit" | "q", []) => Command::Quit,
            ("arc" | "unarc" | "move", [_, _, _, ..]) | ("lambda" | "add", [_, _, _, _, ..]) => {
                return Err(usage(name) + "; an id with spaces goes in double quotes");
            }
            _ => return Err(usage(name)),
        })
    }
}

fn whole_number(text: &str) -> Result<u64, String> {
    let digits = text.replace(['_', ','], "");
    digits.parse().map_err(|_| format!("`{}` is not a whole number", printable(text)))
}

fn index_from_one(text: &str) -> Result<usize, String> {
    let number = usize::try_from(whole_number(text)?).unwrap_or(usize::MAX);
    number.checked_sub(1).ok_or_else(|| "counting starts at 1".into())
}

/// `--name value`, `--name=value` and bare `--name` as pairs.
fn flag_pairs(words: &[&str]) -> Result<Vec<(String, String)>, String> {
    let mut pairs = Vec::new();
    let mut words = words.iter().peekable();
    while let Some(word) = words.next() {
        let flag = word.strip_prefix("--").ok_or_else(|| {
            format!("`{}` is not an option; options start with --", printable(word))
        })?;
        let (name, value) = flag.split_once('=').unwrap_or_else(|| {
            (flag, words.next_if(|next| !next.starts_with("--")).unwrap_or(&"true"))
        });
        pairs.push((name.into(), value.into()));
    }
    Ok(pairs)
}

fn open(words: &[&str]) -> Result<Command, String> {
    let path_words = 1 + words[1..].iter().take_while(|word| !word.starts_with("--")).count();
    let mut options = ReadOptions::default();
    for (name, value) in flag_pairs(&words[path_words..])? {
        options.set(&name, &value)?;
    }
    Ok(Command::Open(words[..path_words].join(" "), options))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_become_commands() {
        let cases = [
            (":step", "Step(1)"),
            ("goto 10,000", "Goto(10000)"),
            (": save my file.ron", r#"Save(Some("my file.ron"))"#),
            (r#"move "Job 1" b"#, r#"Move { before: "Job 1", after: "b" }"#),
            (r#"note say "this"#, r#"Note("say \"this")"#),
            ("lambda 6 10 2.5", "numerator: 25, denominator: 10"),
            ("lambda 6 10 1e-05", "numerator: 1, denominator: 100000 "),
            ("lambda 6 10 0.00027887736991266915", "numerator: 278877369912669,"),
            ("set p Rush shaft 3", r#"job: "Rush shaft", value: "3""#),
            ("method m --a --b c --d=e", r#"[("a", "true"), ("b", "c"), ("d", "e")]"#),
        ];
        for (line, expected) in cases {
            let command = format!("{:?}", line.parse::<Command>().unwrap());
            assert!(command.contains(expected), "{line}: {command}");
        }
    }

    #[test]
    fn bad_lines_name_their_fault() {
        let cases = [
            ("stpe", "did you mean `step`"),
            ("goto", ":goto N"),
            ("step -1", "`-1` is not a whole number"),
            ("lambda 1 2 1/0", "`1/0` is not a value"),
            ("lambda 1 2 -3", "not negative"),
            ("lambda 1 2 nan", "not a value"),
            ("arc Rush shaft b", "double quotes"),
            ("block 0", "starts at 1"),
            ("open \"x", "quote"),
        ];
        for (line, expected) in cases {
            let error = line.parse::<Command>().unwrap_err();
            assert!(error.contains(expected), "{line}: {error}");
        }
    }
}
