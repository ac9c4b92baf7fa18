//! A session as it is stored.

use std::sync::Arc;

use ron::ser::PrettyConfig;
use ron::value::RawValue;
use serde::{Deserialize, Serialize};

use super::run_record::{PointRecord, RunRecord, Sequence, parse_cost, point_records, points};
use crate::formats::native;
use crate::model::{Instance, Units, printable};
use crate::session::debugger::conditions::Known;
use crate::session::debugger::trace::Trace;
use crate::session::session::{Session, Viewpoint};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Session", deny_unknown_fields)]
pub struct SessionRecord<I = native::Record> {
    pub version: u32,
    source: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    reading_notes: Vec<String>,
    view: String,
    selected_job: Option<String>,
    /// From 1.
    current_run: usize,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    breakpoints: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    known: Option<KnownRecord>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    order: Option<OrderRecord>,
    /// That of the current run.
    instance: I,
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    other_instances: Vec<I>,
    runs: Vec<RunRecord>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    traces: Vec<TraceRecord>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct KnownRecord {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    instance: Option<usize>,
    cost: String,
    is_optimum: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct OrderRecord {
    shown: bool,
    schedule: Sequence,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct TraceRecord {
    /// In a session with several instances, which one it bounds: 0 for the current run's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    instance: Option<usize>,
    name: String,
    history: Vec<PointRecord>,
}

/// The instance with one job to a line, which takes another layout than the runs.
fn instance_text(instance: &Instance) -> ron::Result<Box<RawValue>> {
    let layout = PrettyConfig::new().depth_limit(2).indentor("  ").new_line("\n  ");
    let text = ron::ser::to_string_pretty(&native::Record::of(instance), layout)?;
    RawValue::from_boxed_ron(text.into()).map_err(|error| error.code)
}

impl SessionRecord<Box<RawValue>> {
    /// It has the oldest version that holds it, so that an older release opens it if it can.
    pub fn of(session: &Session) -> ron::Result<Self> {
        let (instance, mut others) = (&session.instance, Vec::<Arc<Instance>>::new());
        let mut place = |own: &Arc<Instance>| {
            if !Arc::ptr_eq(own, instance) && !others.iter().any(|other| Arc::ptr_eq(other, own)) {
                others.push(own.clone());
            }
            others.iter().position(|other| Arc::ptr_eq(other, own)).map(|place| place + 1)
        };
        let runs: Vec<_> =
            session.runs.iter().map(|run| RunRecord::of(run, place(&run.setup.instance))).collect();
        let known = session.known.as_ref().map(|(own, known)| KnownRecord {
            instance: place(own),
            cost: own.units().cost_exact(known.cost),
            is_optimum: known.is_optimum,
        });
        let order = session.order.as_ref().map(|order| OrderRecord {
            shown: session.shows_order,
            schedule: Sequence::of(order, instance),
        });
        let places = session.traces.iter().map(|t| Some(place(t.instance.as_ref()?).unwrap_or(0)));
        let places: Vec<_> = places.collect();
        let traces = session.traces.iter().zip(places).map(|(trace, place)| TraceRecord {
            instance: place.filter(|_| !others.is_empty()),
            name: trace.name.clone(),
            history: point_records(&trace.points, Units::default()),
        });
        let own_version = if session.reading_notes.is_empty() { 1 } else { 2 };
        let instances = others.iter().chain([instance]);
        let own_version = instances.map(|own| native::version(own)).fold(own_version, u32::max);
        Ok(SessionRecord {
            version: runs.iter().map(RunRecord::version).fold(own_version, u32::max),
            reading_notes: session.reading_notes.clone(),
            source: session.source.clone(),
            view: session.viewpoint.view.clone(),
            selected_job: session.viewpoint.job.map(|job| instance.jobs()[job].id.clone()),
            current_run: session.current + 1,
            breakpoints: session.breakpoints.iter().map(ToString::to_string).collect(),
            known,
            order,
            instance: instance_text(instance)?,
            other_instances: others
                .iter()
                .map(|other| instance_text(other))
                .collect::<Result<_, _>>()?,
            runs,
            traces: traces.collect(),
        })
    }
}

impl SessionRecord {
    pub fn build(self) -> Result<Session, String> {
        let records = std::iter::once(self.instance).chain(self.other_instances);
        let instances =
            records.map(|record| record.build().map(Arc::new)).collect::<Result<Vec<_>, _>>()?;
        let instance_at = |place: Option<usize>| {
            instances
                .get(place.unwrap_or(0))
                .ok_or("it refers to an instance that it does not hold")
        };
        let runs = self.runs.into_iter().map(|run| {
            let instance = instance_at(run.instance)?;
            run.build(instance)
        });
        let mut runs = runs.collect::<Result<Vec<_>, _>>()?;
        let current = self.current_run.checked_sub(1).filter(|&index| index < runs.len());
        let current = current.ok_or("its current run does not exist")?;
        let mut session = Session::new(self.source, runs.remove(current));
        runs.insert(current, session.runs.remove(0));
        (session.runs, session.current) = (runs, current);
        session.reading_notes = self.reading_notes.iter().map(|note| printable(note)).collect();
        let instance = &session.instance;
        session.viewpoint = Viewpoint {
            view: self.view,
            job: self.selected_job.and_then(|id| instance.find_job(&id)),
            chart: None,
        };
        session.breakpoints =
            self.breakpoints.iter().map(|text| text.parse()).collect::<Result<_, _>>()?;
        if let Some(KnownRecord { instance, cost, is_optimum }) = self.known {
            let own = instance_at(instance)?;
            let cost = parse_cost(Some(cost), own.units())?;
            session.known = cost.map(|cost| (own.clone(), Known { cost, is_optimum }));
        }
        if let Some(OrderRecord { shown, schedule }) = self.order {
            (session.order, session.shows_order) =
                (Some(Arc::new(schedule.build(instance)?)), shown);
        }
        for TraceRecord { instance, name, history } in self.traces {
            let points = Arc::new(points(history, Units::default())?);
            let is_told = instance.is_some() || instances.len() == 1;
            let instance = is_told.then(|| instance_at(instance).cloned()).transpose()?;
            session.traces.push(Trace { name: printable(&name), points, instance });
        }
        Ok(session)
    }
}
