//! Arcs that stand apart from the jobs.

use std::borrow::Cow;

use super::Reader;
use super::tree::{Document, Json};
use crate::formats::Reading;
use crate::formats::error::{InputError, quote, quote_all};
use crate::formats::table::{Field, Index, Link, key};
use crate::formats::unmodelled::{Unmodelled, is_lag, is_nothing};
use crate::model::{Invalid, MAX_ARCS};

pub const LISTS: [&str; 8] = [
    "arcs",
    "edges",
    "links",
    "precedence",
    "precedences",
    "precedenceconstraints",
    "dependencies",
    "constraints",
];
const ENDS: [(&str, &str); 6] = [
    ("from", "to"),
    ("source", "target"),
    ("before", "after"),
    ("predecessor", "successor"),
    ("pred", "succ"),
    ("src", "dst"),
];

#[derive(Clone, Copy)]
pub enum Arcs<'a> {
    /// Each item is an arc.
    Listed(Json<'a>),
    /// Each job's neighbours, under its id or at its place.
    Neighbours { lists: Json<'a>, are_successors: bool },
}

/// An end of an arc.
enum End<'a> {
    Id(Cow<'a, str>),
    Place(usize),
}

impl Arcs<'_> {
    pub fn is_empty(self) -> bool {
        match self {
            Arcs::Listed(arcs) => arcs.items().next().is_none(),
            Arcs::Neighbours { lists, .. } => {
                let mut lists = lists.items().chain(lists.entries().map(|entry| entry.1));
                lists.all(|list| neighbours(list).next().is_none())
            }
        }
    }
}

impl<'a> Reader<'a> {
    /// The arcs under a key beside the jobs, if it holds any.
    pub(super) fn arcs_under(
        &self,
        name: &str,
        value: Json<'a>,
    ) -> Result<Option<Arcs<'a>>, InputError> {
        let key = key(name);
        let field = self.records.meaning(name).filter(|field| field.is_list());
        if LISTS.contains(&key.as_str()) && key != "constraints" && value.is_list() {
            Ok(Some(Arcs::Listed(value)))
        } else if !value.is_list() && !value.is_object() {
            Ok(None)
        } else if field.is_some() || key == "adjacency" {
            if value.is_list() && value.items().count() != self.records.len() {
                let problem = format!("under {} does not have one list for each job", quote(name));
                return Err(self.document.error(value, &problem));
            }
            let are_successors = field != Some(Field::Predecessors);
            Ok(Some(Arcs::Neighbours { lists: value, are_successors }))
        } else if LISTS.contains(&key.as_str()) && key != "constraints" && value.0 != "{}" {
            let message = format!(
                "{} does not say which way its arcs point. Give --columns {key}=successors or \
                 {key}=predecessors, or ignore it with {key}=_",
                quote(name)
            );
            Err(InputError::at(self.document.line(value), message))
        } else {
            Ok(None)
        }
    }

    /// Refuses lags, notes the other attributes, and shows the records how the arcs name the jobs.
    pub(super) fn review_arcs(
        &mut self,
        all: &[Arcs<'a>],
        reading: &mut Reading,
    ) -> Result<(), InputError> {
        const SAMPLE: usize = 200;
        let mut ignored: Vec<Cow<str>> = Vec::new();
        for &arcs in all {
            each_arc(&self.document, arcs, |arc, ends| {
                for end in ends {
                    if let End::Id(id) = end
                        && self.records.arc_ends.len() < SAMPLE
                    {
                        self.records.arc_ends.push(id);
                    }
                }
                let third = arc.items().nth(2);
                let unnamed =
                    third.filter(|third| !third.is_object()).map(|lag| ("lags".into(), lag));
                for (name, value) in third.unwrap_or(arc).entries().chain(unnamed) {
                    let is_end = |(a, b): &(&str, &str)| {
                        name.eq_ignore_ascii_case(a) || name.eq_ignore_ascii_case(b)
                    };
                    if name == "id" || ENDS.iter().any(is_end) || self.records.dismisses(&name) {
                        continue;
                    } else if is_lag(&name, &value.text()) {
                        let what = if third.is_some_and(|third| !third.is_object()) {
                            format!(
                                "the arc {}",
                                quote(&arc.0.split_whitespace().collect::<String>())
                            )
                        } else {
                            format!("{} on an arc", quote(&name))
                        };
                        return Err(Unmodelled::Lags.refusal(
                            self.document.line(value),
                            &what,
                            &name,
                        ));
                    } else if ignored.len() <= 20
                        && !ignored.contains(&name)
                        && !is_nothing(&value.text())
                    {
                        ignored.push(name);
                    }
                }
                Ok(())
            })?;
        }
        if !ignored.is_empty() {
            let keys = quote_all(ignored.iter().map(|name| &**name));
            reading.note(format!("keys of arcs that are ignored: {keys}"));
        }
        Ok(())
    }
}

pub fn links(document: &Document, all: &[Arcs], index: &Index) -> Result<Vec<Link>, InputError> {
    let mut links = Vec::new();
    for &arcs in all {
        each_arc(document, arcs, |arc, [before, after]| {
            let line = document.line(arc);
            let place = |end| match end {
                End::Place(job) => Ok(job as u32),
                End::Id(id) => index.find(&id).map(|job| job as u32).ok_or_else(|| {
                    let advice = index.suggest(&id, None);
                    InputError::at(
                        line,
                        format!("{} is in an arc, but is not a job; {advice}", quote(&id)),
                    )
                }),
            };
            links.push(Link { before: place(before)?, after: place(after)?, line: line as u32 });
            Ok(())
        })?;
    }
    Ok(links)
}

/// Visits each arc as it is written, with its earlier and its later end.
fn each_arc<'a>(
    document: &Document<'a>,
    arcs: Arcs<'a>,
    mut visit: impl FnMut(Json<'a>, [End<'a>; 2]) -> Result<(), InputError>,
) -> Result<(), InputError> {
    let not_an_arc =
        |arc| document.error(arc, r#"is not an arc; write ["a", "b"] or {"from": "a", "to": "b"}"#);
    match arcs {
        Arcs::Listed(arcs) => {
            document.check_arcs(arcs.items())?;
            for arc in arcs.items().map(Json::content) {
                let mut items = arc.items();
                let pair = items.next().zip(items.next()).filter(|_| items.nth(1).is_none());
                let named = || ENDS.iter().find_map(|(from, to)| arc.get(from).zip(arc.get(to)));
                let (before, after) = pair.or_else(named).ok_or_else(|| not_an_arc(arc))?;
                visit(arc, [End::Id(before.text()), End::Id(after.text())])?;
            }
        }
        Arcs::Neighbours { lists, are_successors } => {
            let placed = lists.items().map(|list| (None, list));
            let keyed = lists.entries().map(|(id, list)| (Some(id), list));
            let mut count = 0;
            for (place, (id, list)) in placed.chain(keyed).enumerate() {
                for (other, arc) in neighbours(list) {
                    count += 1;
                    if count > MAX_ARCS {
                        return Err(Invalid::TooManyArcs.into());
                    }
                    let own = id.clone().map_or(End::Place(place), End::Id);
                    let other = End::Id(other.ok_or_else(|| not_an_arc(arc))?);
                    visit(arc, if are_successors { [own, other] } else { [other, own] })?;
                }
            }
        }
    }
    Ok(())
}

/// The id of each neighbour, and the value that holds the arc's attributes.
fn neighbours(list: Json<'_>) -> impl Iterator<Item = (Option<Cow<'_, str>>, Json<'_>)> {
    let single = Some(list).filter(|one| !one.is_list() && !one.is_object() && one.0 != "null");
    let listed = list.items().chain(single).map(|item| {
        let id = if item.is_object() { item.get("id") } else { Some(item) };
        (id.map(Json::text), item)
    });
    listed.chain(list.entries().map(|(id, attributes)| (Some(id), attributes)))
}
