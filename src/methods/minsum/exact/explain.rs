//! The steps of `exact` in words.

use super::proof::agenda::Stage;
use super::proof::{Event, Proof, Size};
use super::search::Search;
use super::timeline::Symbol;
use super::{Exact, NoNetwork, Phase};
use crate::methods::words::{bytes, count, job_set};
use crate::methods::{Explanation, Method};

fn size_text(size: Size) -> String {
    let arcs = size.arcs.map_or(String::new(), |arcs| format!(" and {}", count(arcs, "arc")));
    format!("{}{arcs}", count(size.nodes, "node"))
}

impl Exact {
    pub(super) fn stage_name(&self) -> &'static str {
        match &self.phase {
            Phase::Start => "start",
            Phase::Subgradient(_) => "linear bound",
            Phase::Improving(..) => "local search",
            Phase::Coarsening(..) => "coarse paths",
            Phase::Searching(_) => "search",
            Phase::Proving(proof) => match proof.stage {
                Stage::Repeats => "paths",
                Stage::Pairs => "best pairs",
                Stage::Runs => "best runs",
                Stage::Tracking => "tracked jobs",
            },
        }
    }

    /// Why branch-and-bound takes the network's place, if it does.
    pub(super) fn no_network_text(&self) -> Option<String> {
        let limit = bytes(self.settings.memory);
        let horizon = self.context.instance.units().time(self.context.problem.horizon);
        Some(match self.network.err()? {
            NoNetwork::Asked => "--no-network was given".into(),
            NoNetwork::Memory(needed) => format!(
                "the horizon of {horizon} would need {} {}, and --memory-limit is {limit}",
                if needed == u64::MAX { "more than" } else { "about" },
                bytes(needed)
            ),
            NoNetwork::Range => "its size or its costs would not fit in machine words".into(),
            NoNetwork::FewJobs => {
                format!("search is quicker for so few jobs and a horizon of {horizon}")
            }
            NoNetwork::Growth => format!("it outgrew --memory-limit, which is {limit}"),
        })
    }

    fn bounds_text(&self) -> (String, String) {
        (self.context.cost_text(self.lower), self.context.cost_text(self.context.upper()))
    }

    pub(super) fn explanation(&self) -> Explanation {
        let (lower, upper) = self.bounds_text();
        let mut explanation = match &self.phase {
            Phase::Start => self.explain_start(),
            Phase::Improving(improve, _) => improve.explain(),
            Phase::Proving(proof) => self.explain_proof(proof),
            Phase::Searching(search) => self.explain_search(search),
            Phase::Coarsening(coarse, _) => Explanation::new(
                format!("Move the prices on a coarse grid: the bound is {lower}."),
                format!(
                    "Times are rounded down to steps of {}, so that the grid has only {}. Its \
                     cheapest path, less what rounding can add, is a bound: {} after {}.",
                    self.context.instance.units().time(coarse.step_length()),
                    count(coarse.nodes(), "node"),
                    self.context.cost_text(coarse.lower),
                    count(coarse.rounds as usize, "round"),
                ),
            ),
            Phase::Subgradient(subgradient) => Explanation::new(
                format!("Move the shares of the weights: the bound is {lower}."),
                format!(
                    "For a share λ of its weight, a job costs at least λ·(C − d), and Smith's rule \
                     minimises the sum of these. After {} the best shares give {}.",
                    count(subgradient.rounds as usize, "round"),
                    self.context.cost_text(subgradient.lower)
                ),
            ),
        };
        if self.lower == self.context.upper() {
            explanation.detail += &format!(" The bounds meet: {upper} is optimal.");
        }
        explanation
    }

    fn explain_start(&self) -> Explanation {
        let (lower, upper) = self.bounds_text();
        let plan = match self.no_network_text() {
            Some(reason) => format!(
                "There is no network, because {reason}. Bounds that need no horizon and \
                 branch-and-bound take its place."
            ),
            None => "A schedule is a path through time. The cheapest path is a bound even if it \
                     repeats or misses jobs, and it is held to more rules until it is a schedule."
                .into(),
        };
        Explanation::new(
            format!("Start: a dispatch rule gives {upper}, and a machine for each job {lower}."),
            plan,
        )
    }

    fn symbols_text(&self, proof: &Proof, symbols: impl IntoIterator<Item = Symbol>) -> String {
        let jobs: Vec<_> = symbols.into_iter().map(|symbol| proof.line.job(symbol)).collect();
        job_set(&self.context.instance, &jobs)
    }

    fn explain_proof(&self, proof: &Proof) -> Explanation {
        let ((_, upper), size) = (self.bounds_text(), size_text(proof.size()));
        let (headline, detail) = match &proof.last {
            Event::Priced => return self.explain_path(proof),
            Event::Laid => (
                format!("Lay out {size}: one for each job and each time at which it can end."),
                "A job's first price is its cost in the best schedule, with the delay that it \
                 causes the later jobs."
                    .into(),
            ),
            Event::Pruned { from } => (
                format!("Prune the network to {size}."),
                format!(
                    "It had {}. No path through the rest is cheaper than {upper} at the best \
                     prices{}.",
                    size_text(*from),
                    match proof.stage {
                        Stage::Repeats => "",
                        Stage::Pairs => ", without a pair that is better swapped",
                        _ => ", holds every job, and has no short run that is better reordered",
                    }
                ),
            ),
            Event::Repaired { cost, better } => (
                format!("Repair the path to a schedule of {}.", self.context.cost_text(*cost)),
                format!(
                    "Repeated jobs are dropped, missing ones put back, and dynasearch does the \
                     rest. {}",
                    if *better {
                        "It is the best so far.".into()
                    } else {
                        format!("The best stays {upper}.")
                    }
                ),
            ),
            Event::Beamed { width, better } => (
                match better {
                    true => format!("Beam search finds a better schedule, of {upper}."),
                    false => format!("Beam search finds no schedule below {upper}."),
                },
                format!(
                    "Of the partial schedules that end at the same time, it follows the {width} \
                     that look cheapest at the best prices. A better schedule prunes more."
                ),
            ),
            Event::Paired => (
                "Forbid adjacent jobs that are better swapped.".into(),
                format!(
                    "With {size} there are too many arcs to store yet, so each pass finds them anew."
                ),
            ),
            Event::Linked => (
                format!("Link the jobs that may follow each other: {size}."),
                "A pair that is better swapped gets no arc, and a path may no longer hold a job \
                 twice within three places."
                    .into(),
            ),
            Event::Split { jobs, from } => (
                format!("Track {}: {size}.", self.symbols_text(proof, jobs.iter().copied())),
                format!(
                    "The cheapest path did not hold these once each and in order. The {} are split \
                     by which of them have run, so now every path does. Tracked so far: {} of {}.",
                    count(from.nodes, "node"),
                    proof.tracked.len(),
                    proof.line.len()
                ),
            ),
            Event::OutOfMemory => (
                "The next network does not fit in memory.".into(),
                format!(
                    "This one has {size}, and --memory-limit is {}. The bounds stand, and \
                     branch-and-bound goes on from them.",
                    bytes(self.settings.memory)
                ),
            ),
        };
        Explanation::new(headline, detail)
    }

    fn explain_path(&self, proof: &Proof) -> Explanation {
        let (lower, upper) = self.bounds_text();
        let Some(path) = &proof.path else {
            return Explanation::new(
                format!("No path is left that could beat {upper}."),
                "If a cheaper schedule existed, one would still be in the network.",
            );
        };
        let counts = path.counts(&proof.line);
        let with = |test: fn(u32) -> bool, verb: &str| {
            let symbols: Vec<_> = (0..).zip(&counts).filter(|c| test(*c.1)).map(|c| c.0).collect();
            (!symbols.is_empty()).then(|| format!("{verb} {}", self.symbols_text(proof, symbols)))
        };
        let faults = [with(|count| count == 0, "misses"), with(|count| count > 1, "repeats")];
        let faults = faults.into_iter().flatten().collect::<Vec<_>>().join(" and ");
        let detail = match (faults.is_empty(), path.faults(&proof.line).is_empty()) {
            (_, true) => "It holds every job once, so it is a schedule.".into(),
            (true, false) => "It holds every job once, but breaks an arc.".into(),
            (false, false) => format!(
                "It {faults}. A path earns a job's price each time it holds it, so the prices of \
                 missing jobs rise and those of repeated ones fall. The best bound is {lower}."
            ),
        };
        let cost = self.context.cost_text(proof.line.value(path.bound));
        Explanation::new(format!("The cheapest path costs {cost}."), detail)
    }

    fn explain_search(&self, search: &Search) -> Explanation {
        let (context, sequence, children) = (&self.context, search.sequence(), search.children);
        let (lower, upper) = self.bounds_text();
        let bound = context.cost_text(search.frames.last().map_or(0, |frame| frame.bound));
        let headline = match sequence.last().map(|&job| context.instance.label(job)) {
            None => "Branch on the first job.".into(),
            Some(job) => format!("Put {job} in place {}, at a bound of {bound}.", sequence.len()),
        };
        let mut detail = match sequence.len() == context.problem.len() {
            true => format!("That completes a schedule of {upper}."),
            false => format!(
                "Of the jobs that could come next, {} cannot beat {upper}, {} do no better than \
                 another order of the same jobs, and {} wait. The bound is {lower}.",
                children.too_dear, children.dominated, children.kept
            ),
        };
        if search.is_out_of_memory() {
            detail += " The nodes that wait have filled --memory-limit, so the search ends here.";
        }
        Explanation::new(headline, detail)
    }
}
