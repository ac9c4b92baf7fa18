//! From a line to its claims, with ids turned into jobs.

use std::borrow::Cow;
use std::sync::Arc;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::object::{NAN, Object, excerpt, fault, with_json_numbers};
use super::{Claims, Node, Number, Timing};
use crate::audit::finding::{Finding, Kind, Verdict};
use crate::model::{Instance, JobId, Places, Value, printable};

/// More columns than this would not fit on any screen.
const MOST_COLUMNS: usize = 32;
const LONGEST_TEXT: usize = 2000;

pub struct Reader {
    instance: Arc<Instance>,
    /// `None` if the solver knows the jobs as 1 to n.
    places: Option<Places>,
}

/// What is wrong with the value of a key.
enum Flaw {
    /// With the form that it should have.
    Shape(&'static str),
    UnknownJob(String),
    NotFinite(&'static str),
}

fn parts<'a, T: Deserialize<'a>>(raw: &'a RawValue, form: &'static str) -> Result<T, Flaw> {
    serde_json::from_str(raw.get()).map_err(|_| Flaw::Shape(form))
}

/// The entries of an object, without those that are null.
fn entries<'a>(raw: &'a RawValue, form: &'static str) -> Result<Object<'a>, Flaw> {
    let mut object: Object = parts(raw, form)?;
    object.retain(|_, value| value.get() != "null");
    Ok(object)
}

fn number(raw: &RawValue, form: &'static str) -> Result<Number, Flaw> {
    let flaw = if raw.get() == NAN { Flaw::NotFinite("NaN") } else { Flaw::Shape(form) };
    Number::of_json(raw.get()).ok_or(flaw)
}

fn finite(raw: &RawValue, form: &'static str) -> Result<Number, Flaw> {
    let number = number(raw, form)?;
    if number.is_infinite() { Err(Flaw::NotFinite("an infinite number")) } else { Ok(number) }
}

/// A string's content, or any other value as it was printed.
fn text(raw: &RawValue) -> Cow<'_, str> {
    let json = raw.get();
    match json.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(plain) if !plain.contains('\\') => plain.into(),
        Some(_) => serde_json::from_str::<String>(json).map_or(json.into(), Cow::Owned),
        None => json.into(),
    }
}

fn shown(text: &str) -> String {
    printable(&text[..text.floor_char_boundary(LONGEST_TEXT)].replace(['\n', '\t'], " "))
}

impl Reader {
    pub fn new(instance: Arc<Instance>, is_numbered: bool) -> Reader {
        Reader { places: (!is_numbered).then(|| Places::of(instance.jobs())), instance }
    }

    pub fn read(&self, line: &str) -> Result<Claims, Box<Finding>> {
        let broken = |message, cause| {
            Box::new(Finding::new(Kind::Protocol, Verdict::Fault, message).caused_by(cause))
        };
        let mended;
        let object: Object = match serde_json::from_str(line) {
            Ok(object) => object,
            Err(_) => {
                mended = with_json_numbers(line);
                serde_json::from_str(&mended).map_err(|e| broken(fault(&mended, &e), "JSON"))?
            }
        };
        let mut claims = Claims::default();
        let is_node = object.get("node").is_some_and(|node| node.get() != "null");
        for (key, &raw) in object.iter().filter(|(_, raw)| raw.get() != "null") {
            self.read_key(key, raw, is_node, &mut claims).map_err(|flaw| match flaw {
                Flaw::Shape(form) => {
                    broken(format!("`{key}` must be {form}, not `{}`.", excerpt(raw.get())), "form")
                }
                Flaw::UnknownJob(id) => broken(self.unknown_job(key, &id), "id"),
                Flaw::NotFinite(what) => broken(format!("`{key}` holds {what}."), "number"),
            })?;
        }
        Ok(claims)
    }

    fn unknown_job(&self, key: &str, id: &str) -> String {
        let jobs = self.instance.jobs().len();
        let known = match self.places {
            None => format!("With columns as input, the ids are 1 to {jobs}."),
            Some(_) => format!("Ids are those of the input, such as `{}`.", self.instance.label(0)),
        };
        format!(
            "`{key}` names the job `{}`, which the instance does not have. {known}",
            excerpt(id)
        )
    }

    fn read_key(
        &self,
        key: &str,
        raw: &RawValue,
        is_node: bool,
        claims: &mut Claims,
    ) -> Result<(), Flaw> {
        match key {
            "say" => claims.say = Some(shown(&text(raw))),
            // A node without a schedule has an infinite bound.
            "lower" => claims.lower = self.bound(raw, -1.0, is_node)?,
            "upper" => claims.upper = self.bound(raw, 1.0, false)?,
            "sequence" => claims.sequence = Some(self.jobs(raw, "a list of ids")?),
            "schedule" => claims.schedule = Some(self.timings(raw)?),
            "multipliers" => claims.multipliers = Some(self.multipliers(raw)?),
            "prices" => {
                const FORM: &str = "an object with a number for each id";
                let prices = self.by_job(raw, FORM, |price| finite(price, FORM))?;
                claims.prices = Some(prices);
            }
            "time_prices" => {
                const FORM: &str = "a list of numbers";
                let prices = parts::<Vec<_>>(raw, FORM)?.into_iter().map(|u| finite(u, FORM));
                claims.time_prices = Some(prices.collect::<Result<_, _>>()?);
            }
            "arcs" => claims.arcs = self.arcs(raw, "a list of pairs [before, after]")?,
            "blocks" => {
                const FORM: &str = "a list of lists of ids";
                let blocks = parts::<Vec<_>>(raw, FORM)?.into_iter().map(|b| self.jobs(b, FORM));
                claims.blocks = Some(blocks.collect::<Result<_, _>>()?);
            }
            "optimal" => claims.optimal = parts(raw, "true or false")?,
            "node" => claims.node = Some(self.node(raw)?),
            "columns" => {
                const FORM: &str = "an object such as {\"name\": {\"id\": 1.5}}";
                let cell = |raw: &RawValue| match raw.get() {
                    "true" | "false" => Ok(Some(f64::from(raw.get() == "true"))),
                    json => Ok(Number::of_json(json).map(Number::to_f64)),
                };
                for (name, raw) in entries(raw, FORM)?.into_iter().take(MOST_COLUMNS) {
                    claims.columns.push((excerpt(&name), self.by_job(raw, FORM, cell)?));
                }
            }
            _ => claims.unknown_keys.push(excerpt(key)),
        }
        Ok(())
    }

    /// Infinity with the sign `weakest` is how a solver says that it has no bound yet.
    fn bound(&self, raw: &RawValue, weakest: f64, any: bool) -> Result<Option<Value>, Flaw> {
        let number = number(raw, "a number")?;
        if number.is_infinite() && number.to_f64().signum() == weakest {
            return Ok(None);
        }
        let number = if any { number } else { finite(raw, "a number")? };
        let units = self.instance.units();
        Ok(Some(number.value(units.time_decimals + units.weight_decimals)))
    }

    fn find(&self, id: &str) -> Result<JobId, Flaw> {
        let place = |id: &str| match &self.places {
            Some(places) => places.get(id),
            None => id.parse::<usize>().ok()?.checked_sub(1),
        };
        // A data frame writes the id 3 as 3.0.
        let job = place(id).or_else(|| place(id.strip_suffix(".0")?));
        job.filter(|&job| job < self.instance.jobs().len())
            .ok_or_else(|| Flaw::UnknownJob(id.into()))
    }

    fn job(&self, raw: &RawValue, form: &'static str) -> Result<JobId, Flaw> {
        match raw.get().as_bytes()[0] {
            b'"' | b'-' | b'0'..=b'9' => self.find(&text(raw)),
            _ => Err(Flaw::Shape(form)),
        }
    }

    fn jobs(&self, raw: &RawValue, form: &'static str) -> Result<Vec<JobId>, Flaw> {
        parts::<Vec<_>>(raw, form)?.into_iter().map(|id| self.job(id, form)).collect()
    }

    fn arcs(&self, raw: &RawValue, form: &'static str) -> Result<Vec<(JobId, JobId)>, Flaw> {
        let arc = |(before, after)| Ok((self.job(before, form)?, self.job(after, form)?));
        parts::<Vec<_>>(raw, form)?.into_iter().map(arc).collect()
    }

    fn multipliers(&self, raw: &RawValue) -> Result<Vec<(JobId, JobId, Number)>, Flaw> {
        const FORM: &str = "a list of triples [before, after, λ]";
        let triple = |(before, after, value)| {
            Ok((self.job(before, FORM)?, self.job(after, FORM)?, finite(value, FORM)?))
        };
        parts::<Vec<_>>(raw, FORM)?.into_iter().map(triple).collect()
    }

    /// A value for each job, from an object by ids or a whole list in the order of the input.
    fn by_job<T: Clone + Default>(
        &self,
        raw: &RawValue,
        form: &'static str,
        read: impl Fn(&RawValue) -> Result<T, Flaw>,
    ) -> Result<Vec<T>, Flaw> {
        let mut values = vec![T::default(); self.instance.jobs().len()];
        if let Ok(list) = parts::<Vec<&RawValue>>(raw, form)
            && list.len() == values.len()
        {
            return list.into_iter().map(read).collect();
        }
        for (id, value) in parts::<Object>(raw, form)? {
            values[self.find(&id)?] = read(value)?;
        }
        Ok(values)
    }

    fn timings(&self, raw: &RawValue) -> Result<Vec<Timing>, Flaw> {
        const FORM: &str = "a list of objects with \"job\" and \"start\"";
        let timing = |raw| {
            let object = entries(raw, FORM)?;
            let time = |key: &str| object.get(key).map(|time| finite(time, FORM)).transpose();
            let job = self.job(object.get("job").ok_or(Flaw::Shape(FORM))?, FORM)?;
            let (start, end) = (time("start")?, time("end")?);
            start.or(end).map(|_| Timing { job, start, end }).ok_or(Flaw::Shape(FORM))
        };
        parts::<Vec<_>>(raw, FORM)?.into_iter().map(timing).collect()
    }

    fn node(&self, raw: &RawValue) -> Result<Node, Flaw> {
        const FORM: &str =
            "an object with lists of ids as \"first\" and \"last\", and pairs as \"arcs\"";
        let object = entries(raw, FORM)?;
        let name = |key: &str| object.get(key).map(|raw| shown(&text(raw)));
        let jobs = |key: &str| object.get(key).map(|raw| self.jobs(raw, FORM)).transpose();
        let arcs = object.get("arcs").map(|raw| self.arcs(raw, FORM)).transpose()?;
        let closed = name("closed").filter(|why| !why.is_empty() && why != "false");
        Ok(Node {
            id: name("id"),
            parent: name("parent"),
            first: jobs("first")?,
            last: jobs("last")?,
            arcs: arcs.unwrap_or_default(),
            closed: closed.map(|why| if why == "true" { "closed".into() } else { why }),
        })
    }
}
