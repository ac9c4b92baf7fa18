//! The steps of `exact` in words.

use super::Exact;
use super::groups::Groups;
use super::opening::{NetworkState, NoNetwork, check_network};
use super::proof::agenda::Stage;
use super::proof::{Event, Proof, Size};
use super::sets::{Sets, is_backward};
use super::timeline::Symbol;
use super::turns::Part;
use crate::methods::minsum::time_prices::explain::last_round;
use crate::methods::words::{bytes, count, job_set};
use crate::methods::{Explanation, Method};

fn size_text(size: Size) -> String {
    let arcs = size.arcs.map_or(String::new(), |arcs| format!(" and {}", count(arcs, "arc")));
    format!("{}{arcs}", count(size.nodes, "node"))
}

impl Exact {
    pub(super) fn stage_name(&self) -> &'static str {
        match (self.turns.current, self.network.proof().map(|proof| proof.stage)) {
            (None, _) => "start",
            (Some(Part::Prices), _) | (Some(Part::Network), None) => "prices on time",
            (Some(Part::LocalSearch), _) => "local search",
            (Some(Part::Sets), _) => "search",
            (Some(Part::Preemption), _) => "interruptions",
            (Some(Part::Groups), _) => "busy periods",
            (_, Some(Stage::Repeats)) => "paths",
            (_, Some(Stage::Pairs)) => "best pairs",
            (_, Some(Stage::Runs)) => "best runs",
            (_, Some(Stage::Tracking)) => "tracked jobs",
        }
    }

    /// Why there is no network, if there cannot be one at present.
    pub(super) fn no_network(&self) -> Option<NoNetwork> {
        let memory = Part::Network.memory(self.settings.memory);
        match &self.network {
            NetworkState::Absent(why) => Some(*why),
            NetworkState::Running(proof) if matches!(proof.last, Event::OutOfMemory) => {
                Some(NoNetwork::Growth)
            }
            NetworkState::Large { nodes, .. } => {
                check_network(&self.context.problem, self.scale, (*nodes)?, memory).err()
            }
            _ => None,
        }
    }

    pub(super) fn no_network_text(&self) -> Option<String> {
        let limit = format!("half of --memory-limit, which is {}", bytes(self.memory_limit));
        let horizon = self.context.instance.units().time(self.context.problem.horizon);
        Some(match self.no_network()? {
            NoNetwork::Asked => "--no-network was given".into(),
            NoNetwork::Memory(needed) => format!(
                "the horizon of {horizon} would need {} {}, and it may take {limit}",
                if needed == u64::MAX { "more than" } else { "about" },
                bytes(needed)
            ),
            NoNetwork::Range => "its size or its costs would not fit in machine words".into(),
            NoNetwork::Growth => format!("it outgrew {limit}"),
        })
    }

    fn bounds_text(&self) -> (String, String) {
        (self.context.cost_text(self.lower), self.context.cost_text(self.context.upper()))
    }

    pub(super) fn explanation(&self) -> Explanation {
        let explanation = self.turns.current.and_then(|part| match part {
            Part::Prices => Some(last_round(&self.context.instance, self.rounds.as_ref()?)),
            Part::LocalSearch => Some(self.local.explanation(&self.context)),
            Part::Preemption => Some(Explanation::new(
                format!(
                    "Let jobs interrupt each other: the bound is {}.",
                    self.context.cost_text(self.preemptive?)
                ),
                "The released job of highest ratio w/p always runs. A job counts as ending half its \
                 length after the mean of its running times, and no schedule does better.",
            )),
            Part::Groups => Some(self.explain_groups(self.groups.as_ref()?)),
            Part::Sets => Some(self.explain_sets(self.sets.as_ref()?)),
            Part::Network => Some(match &self.network {
                NetworkState::Large { nodes, .. } => self.explain_look((*nodes)?),
                state => self.explain_proof(state.proof()?),
            }),
        });
        let mut explanation = explanation.unwrap_or_else(|| self.explain_start());
        let (lower, upper) = self.bounds_text();
        if self.lower == self.context.upper() {
            explanation.detail += &format!(" The bounds meet: {upper} is optimal.");
        } else if self.is_finished() {
            explanation.detail +=
                &format!(" No part can go on, so the optimum stays between {lower} and {upper}.");
        } else if self.turns.current == Some(Part::Prices) && self.lower > self.before.0 {
            let is_whole = explanation.headline.ends_with(&format!(" {lower}."));
            explanation
                .detail
                .extend((!is_whole).then(|| format!(" The bound rounds up to {lower}.")));
        }
        explanation
    }

    fn explain_start(&self) -> Explanation {
        let (lower, upper) = self.bounds_text();
        let plan = match (self.no_network_text(), &self.network) {
            _ if let Some(groups) = &self.groups => format!(
                "The machine often runs out of work, so the jobs fall into {}. Each is solved \
                 alone, in turns with prices on time and local search on all jobs.",
                count(groups.all.len(), "busy period")
            ),
            (Some(reason), _) => format!(
                "Prices on time, local search and a search over sets of jobs take turns. There is \
                 no network, because {reason}."
            ),
            (None, NetworkState::Small { .. }) => {
                "A schedule is a path through time. The cheapest path is a bound even if it \
                     repeats or misses jobs, and it is held to more rules until it is a schedule."
                    .into()
            }
            _ => {
                "Prices on time and local search narrow the gap first. A network of paths through \
                  time and a search over sets of jobs then take turns to close it."
                    .into()
            }
        };
        Explanation::new(
            format!("Start: a dispatch rule gives {upper}, and a machine for each job {lower}."),
            plan,
        )
    }

    fn explain_groups(&self, groups: &Groups) -> Explanation {
        let last = &groups.last;
        let jobs = last.tried.iter().map(|group| group.jobs.len()).sum();
        let solved = groups.all.iter().filter(|group| group.is_solved()).count();
        let headline = format!(
            "Work on {} with {}: the bound is {}.",
            count(last.tried.len(), "busy period"),
            count(jobs, "job"),
            self.context.cost_text(groups.lower())
        );
        let mut detail = format!(
            "Each is solved as if the other jobs were not there, so their bounds add up. Solved so \
             far: {solved} of {}.",
            groups.all.len()
        );
        if last.joined > 0 {
            let joins = count(last.joined, "join");
            detail += &format!(" Neighbours whose best schedules collide become one: {joins}.");
        }
        if last.is_better {
            detail += &format!(" One after the other they cost {}.", self.bounds_text().1);
        }
        if !groups.are_useful() && self.lower < self.context.upper() {
            detail += " Splitting gets no further, so the jobs are taken together from here.";
        }
        Explanation::new(headline, detail)
    }

    fn explain_look(&self, nodes: u128) -> Explanation {
        let verdict = match self.no_network_text() {
            Some(reason) => format!("It waits for a narrower gap, because {reason}."),
            None => "It waits until the other parts have had as much work as it would take.".into(),
        };
        Explanation::new(
            format!("The prices leave a network of about {}.", count(nodes as usize, "node")),
            format!(
                "A job cannot end at a time that costs it more than the gap above its cheapest, so \
                 the network needs no node there. {verdict}"
            ),
        )
    }

    fn symbols_text(&self, proof: &Proof, symbols: impl IntoIterator<Item = Symbol>) -> String {
        let jobs: Vec<_> = symbols.into_iter().map(|symbol| proof.line.job(symbol)).collect();
        job_set(&self.context.instance, &jobs)
    }

    fn explain_proof(&self, proof: &Proof) -> Explanation {
        let ((_, upper), size) = (self.bounds_text(), size_text(proof.size()));
        let room = match proof.line.is_plain {
            true => {
                " A node also needs room for the jobs that dominance rules put before and after it."
            }
            false => "",
        };
        let (headline, detail) = match &proof.last {
            Event::Priced => return self.explain_path(proof),
            Event::Laid => (
                format!(
                    "Lay out {size}: one for each job and each time at which it can still end."
                ),
                format!(
                    "A schedule is a path through these. With a price on each job, the cheapest path \
                     is a bound even if it repeats or misses jobs.{room}"
                ),
            ),
            Event::Pruned { from } => (
                format!("Prune the network to {size}."),
                format!(
                    "It had {}. No path through the rest is cheaper than {upper} at the best \
                     prices{}.{}",
                    size_text(*from),
                    match proof.stage {
                        Stage::Repeats => "",
                        Stage::Pairs => ", without a pair that is better swapped",
                        _ => ", holds every job, and has no short run that is better reordered",
                    },
                    if proof.stage == Stage::Repeats { room } else { "" }
                ),
            ),
            Event::Repaired { cost, better } => (
                format!("Repair the path to a schedule of {}.", self.context.cost_text(*cost)),
                format!(
                    "Repeated jobs are dropped, missing ones put back, and dynasearch does the \
                     rest. {}",
                    if *better && *cost > self.context.upper() {
                        format!("Random kicks then lower the best schedule to {upper}.")
                    } else if *better {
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
                    "This one has {size}, and may take half of --memory-limit, which is {}. The bounds stand, and \
                     the other parts go on from them.",
                    bytes(self.memory_limit)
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

    fn explain_sets(&self, sets: &Sets) -> Explanation {
        let ((lower, upper), last) = (self.bounds_text(), &sets.last);
        let side = if is_backward(&self.context.problem) { "last" } else { "first" };
        let jobs = if last.depth == 1 {
            format!("the {side} job")
        } else {
            format!("the {side} {} jobs", last.depth)
        };
        let headline = match last.kept {
            _ if last.is_better => format!("The search completes a better schedule, of {upper}."),
            0 => format!("No choice of {jobs} that was tried can beat {upper}."),
            kept => format!("Keep {} of {jobs}.", count(kept, "choice")),
        };
        let fates = [
            (last.counts.too_dear, format!("for a bound of {upper} or more")),
            (last.counts.dominated, "for another order that is as good".into()),
            (last.counts.set_aside, format!("to keep this sweep to {} choices", sets.width)),
        ];
        let fates =
            fates.iter().filter(|fate| fate.0 > 0).map(|(number, why)| format!("{number} {why}"));
        let dropped = match Vec::from_iter(fates).join(", ") {
            none if none.is_empty() => "None was dropped.".into(),
            fates => format!("Dropped: {fates}."),
        };
        let mut detail = format!(
            "Each choice so far got one more job, and the prices on time bound the jobs that are \
             left. {dropped} The bound is {lower}."
        );
        if sets.is_out_of_memory() {
            detail += " The choices that wait have filled a quarter of --memory-limit, so the search ends here.";
        }
        Explanation::new(headline, detail)
    }
}
