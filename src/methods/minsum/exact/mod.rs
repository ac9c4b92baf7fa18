//! `exact`: several parts take turns (`turns`), and each gains from what the others have found.
//!
//! - For ΣwC with release dates, letting jobs interrupt each other gives a first bound.
//! - Prices on time (`time_prices`) give a good bound and a good order at any size.
//! - Local search (`window_search`) improves the schedule.
//! - The network (`proof`) has a node for each job and end, so it needs a short horizon. A schedule
//!   is a path through it (`timeline`). With prices on the jobs (`ascent`), the cheapest path is a
//!   bound even if it repeats or misses some. Nodes that only dear paths pass are deleted, and the
//!   paths are held to ever more rules (`grid`, `network`) until the cheapest is a schedule. A large
//!   network is laid out only where the prices on time leave room for a better schedule (`opening`).
//! - Dynamic programming over sets of jobs (`sets`), bounded by the prices on time, needs no horizon
//!   and takes arcs well.
//! - Where the machine often runs out of work, the busy periods are solved one by one (`groups`), in
//!   place of the last two.
//!
//! The network and the sets each keep one optimal schedule, unless the best schedule is optimal already, so
//! either can end the proof. Bounds and deletions are in integers.
//!
//! Source: Tanaka, Fujikuma and Araki (2009); Tanaka and Fujikuma (2012) for idle time.

mod ascent;
mod beam;
mod explain;
mod grid;
mod groups;
mod history;
mod network;
mod opening;
mod parts;
mod proof;
mod sets;
mod shapes;
mod timeline;
mod turns;

use self::groups::Groups;
use self::opening::{NetworkState, NoNetwork};
use self::proof::Settings;
use self::proof::agenda::USUAL_PATIENCE;
use self::sets::Sets;
use self::timeline::Scale;
use self::turns::{Part, Turns};
use super::context::Context;
use super::time_prices::rounds::Rounds;
use super::window_search::WindowSearch;
use crate::certificate::Witness;
use crate::methods::shapes::{Kind, Rung, Shapes};
use crate::methods::{
    Bounds, Descriptor, Explanation, Method, OptionKind, OptionSpec, Setup, Step,
};
use crate::numeric::{Cancel, Cancelled};

const PATIENCE: OptionSpec = OptionSpec {
    name: "patience",
    help: "how long a stage goes on while its bound hardly rises",
    kind: OptionKind::Count(USUAL_PATIENCE),
};
const NO_LOCAL_SEARCH: OptionSpec = OptionSpec {
    name: "no-local-search",
    help: "take schedules only from one dispatch rule and from the bounds",
    kind: OptionKind::Flag,
};
const NO_NETWORK: OptionSpec = OptionSpec {
    name: "no-network",
    help: "leave out the network, as when the horizon is too long",
    kind: OptionKind::Flag,
};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "exact",
    family: super::FAMILY,
    summary: "proves the optimum by prices on time, a shrinking network and a search",
    source: "Tanaka, Fujikuma and Araki (2009)",
    step: "pass",
    unit: "stage",
    options: &[PATIENCE, NO_LOCAL_SEARCH, NO_NETWORK],
    open_ended: true,
    revision: 3,
    shows: &[Kind::Times],
    support: super::SUPPORT,
    start: |setup| Ok(Box::new(Exact::new(setup)?)),
};

#[derive(Clone)]
struct Exact {
    context: Context,
    settings: Settings,
    /// As the user gave it; the settings have what the instance leaves of it.
    memory_limit: u64,
    scale: Scale,
    turns: Turns,
    /// `None` until their first turns.
    rounds: Option<Rounds>,
    sets: Option<Sets>,
    /// The bound with interruptions, rounded up.
    preemptive: Option<i128>,
    /// `None` if the jobs are not split into busy periods.
    groups: Option<Groups>,
    local: WindowSearch,
    network: NetworkState,
    lower: i128,
    /// The bounds before the last step.
    before: (i128, i128),
    steps: u64,
    /// For each layer of the sets on the way to the last, the step that made it.
    layer_steps: Vec<u64>,
    /// One for each stage so far, in the order of their last steps.
    rungs: Vec<Rung>,
}

impl Exact {
    fn new(setup: &Setup) -> Result<Exact, String> {
        let options = &setup.options;
        let settings = Settings {
            patience: options.count(&PATIENCE),
            repairs: !options.flag(&NO_LOCAL_SEARCH),
            has_network: !options.flag(&NO_NETWORK),
            memory: super::memory_left(setup)?,
            seed: setup.seed,
        };
        let mut exact = Exact::whole(Context::new(&setup.instance)?, settings);
        exact.memory_limit = setup.memory_limit;
        exact.split_if_useful();
        Ok(exact)
    }

    /// It keeps the jobs together.
    fn whole(context: Context, settings: Settings) -> Exact {
        let scale = Scale::of(&context.problem);
        let network = match settings.has_network {
            true => {
                NetworkState::new(&context.problem, scale, Part::Network.memory(settings.memory))
            }
            false => NetworkState::Absent(NoNetwork::Asked),
        };
        let lower = context.problem.least_cost();
        Exact {
            turns: parts::first_turns(&context.problem, &network),
            local: WindowSearch::new(&context, settings.seed),
            before: (lower, context.upper()),
            context,
            settings,
            memory_limit: settings.memory,
            scale,
            rounds: None,
            sets: None,
            groups: None,
            preemptive: None,
            network,
            lower,
            steps: 0,
            layer_steps: Vec::new(),
            rungs: Vec::new(),
        }
    }
}

impl Method for Exact {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let Some(part) = self.next_part() else { return Ok(Step::EndsUnit) };
        let before = (self.lower, self.context.upper());
        self.advance(part, cancel)?;
        self.before = before;
        self.steps += 1;
        self.record(part);
        let name = self.stage_name();
        self.rungs.retain(|rung| rung.name != name);
        let (lower, upper) = (Some(self.lower.into()), Some(self.context.upper().into()));
        self.rungs.push(Rung { name: name.into(), lower, upper });
        let refines = part == Part::Network
            && self.network.proof().is_some_and(|proof| proof.is_about_to_refine());
        Ok(Step::ending_unit_if(refines || self.next_part() != Some(part)))
    }

    fn is_finished(&self) -> bool {
        self.next_part().is_none()
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds(Some(self.lower.into()))
    }

    fn place(&self) -> String {
        self.stage_name().into()
    }

    fn explain(&self) -> Explanation {
        self.explanation()
    }

    fn shapes(&self) -> Shapes {
        self.current_shapes()
    }

    fn rungs(&self) -> Vec<Rung> {
        self.rungs.clone()
    }

    /// The interruptions or the prices on time, while the bound is theirs.
    fn witness(&self) -> Option<Witness> {
        let preemptive = (self.preemptive == Some(self.lower)).then_some(Witness::Preemptive);
        preemptive.or_else(|| self.rounds.as_ref()?.witness_of(self.lower))
    }

    /// What is shared is counted in full, since a checkpoint may be the last to hold it.
    fn footprint(&self) -> usize {
        let parts = [
            self.rounds.as_ref().map(Rounds::bytes),
            self.sets.as_ref().map(Sets::bytes),
            self.groups.as_ref().map(Groups::bytes),
            self.network.proof().map(|proof| proof.bytes() + 600 * proof.line.len()),
        ];
        parts.into_iter().flatten().sum::<usize>() + 100 * self.context.problem.len()
    }
}
