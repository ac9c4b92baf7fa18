//! The steps of `time-indexed` in words.

use super::engine::{Engine, Progress};
use super::prices::value;
use super::{Point, TimeIndexed};
use crate::methods::Explanation;
use crate::methods::words::{count, number};

pub fn explain(method: &TimeIndexed) -> Explanation {
    let point = match &method.latest {
        _ if method.failed => {
            return Explanation::new(
                "Floating point has given out, so the engine stops.",
                "The bound so far stays valid, but may be below the value of the LP.",
            );
        }
        None => return start(method),
        Some(point) => point,
    };
    let units = method.context.instance.units();
    let cost = |cost: f64| number(units.time_f64(units.weight_f64(cost)));
    let (headline, how) = match point.iterate.progress {
        Progress::Newton { primal, dual, gap } => (
            format!("a Newton step leaves a duality gap of {}", cost(gap)),
            format!(
                "The flows go {:.0}% of the step and the prices {:.0}%. ",
                100.0 * primal,
                100.0 * dual
            ),
        ),
        Progress::Solved => ("Clarabel's barrier has run to its end".into(), String::new()),
        Progress::Pivots { pivots: 0, .. } => {
            ("the first basis is optimal".into(), "No arc has a negative reduced cost. ".into())
        }
        Progress::Pivots { pivots, stalls, cost: primal } => (
            format!(
                "after {}, the basis costs {}",
                count(pivots, "pivot"),
                cost(primal + method.network.constant as f64)
            ),
            match stalls {
                0 => String::new(),
                _ => format!("{} moved no flow. ", count(stalls, "pivot")),
            },
        ),
        Progress::Round { paths, master, missed, repeated } => (
            format!(
                "the best mixture of {} costs {}",
                count(paths, "path"),
                cost(master + method.network.constant as f64)
            ),
            format!(
                "Under its prices, the shortest path misses {} and repeats {}. ",
                match missed {
                    0 => "no job".into(),
                    _ => count(missed, "job"),
                },
                match repeated {
                    0 => "none".into(),
                    _ => repeated.to_string(),
                }
            ),
        ),
    };
    let headline = format!("Bound {}: {headline}.", method.context.cost_text(method.lower()));
    Explanation::new(headline, format!("{how}{}{}", bound(method, point), outcome(method)))
}

fn start(method: &TimeIndexed) -> Explanation {
    let network = &method.network;
    let lower = method.context.cost_text(method.lower);
    let headline = format!("Start: on a machine each, the jobs would cost {lower}.");
    if method.is_proved() {
        return Explanation::new(
            headline,
            "A dispatch rule's schedule costs no more, so it is optimal.",
        );
    } else if network.jobs.is_empty() {
        return Explanation::new(headline, "No job takes any time, so the LP has nothing to add.");
    }
    let engine = match method.engine {
        Engine::Banded(_) => format!(
            "Each step is a barrier iteration, which factors a band of width {} with a border of {}.",
            network.sizes().width,
            network.jobs.len()
        ),
        Engine::General => "One step hands all of it to Clarabel.".into(),
        Engine::Columns(_) => "Each step mixes the paths so far and finds one more.".into(),
        Engine::Simplex(_) => "Each step is a round of pivots, from the best schedule on.".into(),
    };
    let arcs = match method.context.problem.dag.arc_count() {
        0 => "",
        _ => " The arcs only narrow each job's range of starts.",
    };
    let periods = count(network.horizon, "period");
    let variables = count(network.arc_count(), "variable");
    let detail = format!(
        "The LP is a flow through {periods}, with {variables}, that runs each job once.{arcs} {engine}"
    );
    Explanation::new(headline, detail)
}

fn bound(method: &TimeIndexed, point: &Point) -> String {
    let network = &method.network;
    let prices = &point.prices;
    let text = |fine: i128| method.context.cost_text(value(network, fine));
    let total = prices.total(network);
    let path = prices.times[0];
    let behind = if prices.bound(network) < method.lower { ", below an earlier bound" } else { "" };
    let effect = if path > 0 {
        format!("adds {}", text(path))
    } else {
        format!("takes back {}", text(-path))
    };
    format!(
        "The job prices add up to {}, and the shortest path through time under f − u {effect}, which leaves {}{behind}.",
        text(total - path),
        text(total)
    )
}

fn outcome(method: &TimeIndexed) -> String {
    let mut text = String::new();
    if method.improved {
        let upper = method.context.cost_text(method.context.upper());
        text = format!(" The fractional schedule's order leads to a schedule of cost {upper}.");
    }
    if method.is_proved() {
        text += " Costs are whole numbers, so the best schedule is optimal.";
    } else if method.latest.as_ref().is_some_and(|point| point.iterate.last) {
        text += " The engine has no more to gain.";
    }
    text
}
