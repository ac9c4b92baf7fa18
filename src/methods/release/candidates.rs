//! The rules that choose α, each as a numbered list of candidate orders.

use std::sync::{Arc, OnceLock};

use rand::Rng;
use rand_pcg::Pcg64;

use super::machine::{Machine, Mode};
use super::relaxed::{Piece, breakpoints, by_completion, holding};
use super::source::Source;
use super::timed;
use crate::methods::words::number;
use crate::methods::{Fraction, OptionKind, OptionSpec, Setup};
use crate::model::{JobId, Objective, Schedule};
use crate::numeric::{Cancel, Cancelled};

/// The rules that `improve` can start from, and those of `alpha`. The first of each is its default.
pub const START_RULES: &[&str] = &[
    "all",
    "swpt",
    "best",
    "completion",
    "fixed",
    "random",
    "random-each",
    "k-best",
    "k-random",
    "k-random-each",
];
pub const ALPHA_RULES: &[&str] = START_RULES.split_at(2).1;

pub const ALPHA: OptionSpec = OptionSpec {
    name: "alpha",
    help: "the α of the rule `fixed`, which it selects; auto is 1/√2",
    kind: OptionKind::Share,
};

pub const K: OptionSpec = OptionSpec {
    name: "k",
    help: "the number of parts of 0 to 1 for k-best, and of draws for the k-random rules",
    kind: OptionKind::Count(5),
};

/// 1/√2 to twelve digits, for which Goemans (1997) proves the factor 1 + √2.
const GOEMANS: Fraction = Fraction { numerator: 470_832, denominator: 665_857 };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Rule {
    /// The greedy order, that of the completion times, and every breakpoint.
    All,
    Greedy,
    Completion,
    Fixed(Fraction),
    Breakpoints,
    /// The ends of so many equal parts.
    Grid(u64),
    /// So many draws.
    Random(u64),
    RandomEach(u64),
}

/// Where one order comes from.
#[derive(Clone, Debug)]
pub enum Choice {
    Greedy,
    Completion,
    One(Fraction),
    Each(Arc<Vec<Fraction>>),
}

impl Choice {
    pub fn alpha(&self, job: JobId) -> Option<Fraction> {
        match self {
            Choice::Greedy | Choice::Completion => None,
            Choice::One(alpha) => Some(*alpha),
            Choice::Each(alphas) => Some(alphas[job]),
        }
    }

    /// "α = 2/5".
    pub fn name(&self) -> String {
        match self {
            Choice::Greedy => "the greedy rule".into(),
            Choice::Completion => "the order of the LP's completion times".into(),
            Choice::One(alpha) if alpha.denominator <= 100 => format!("α = {alpha}"),
            Choice::One(alpha) => format!("α = {}", number(alpha.to_f64())),
            Choice::Each(_) => "a random α for each job".into(),
        }
    }
}

#[derive(Clone)]
pub struct Candidates {
    pub source: Source,
    rule: Rule,
    seed: u64,
    breakpoints: Arc<OnceLock<Vec<Fraction>>>,
}

impl Candidates {
    /// `rules` is the method's own `--rule`.
    pub fn new(setup: &Setup, rules: &OptionSpec) -> Result<Candidates, String> {
        let ((name, alpha), k) = (setup.options.rule(rules, &ALPHA)?, setup.options.count(&K));
        let rule = match name.as_str() {
            _ if k == 0 && name.starts_with("k-") => {
                return Err(format!("--rule {name} needs a --k of at least 1"));
            }
            "all" => Rule::All,
            "swpt" => Rule::Greedy,
            "completion" => Rule::Completion,
            "fixed" => Rule::Fixed(alpha.unwrap_or(GOEMANS)),
            "random" => Rule::Random(1),
            "random-each" => Rule::RandomEach(1),
            "k-best" => Rule::Grid(k),
            "k-random" => Rule::Random(k),
            "k-random-each" => Rule::RandomEach(k),
            _ => Rule::Breakpoints,
        };
        Ok(Candidates {
            source: Source::new(setup)?,
            rule,
            seed: setup.seed,
            breakpoints: Arc::default(),
        })
    }

    /// Whether the relaxation is solved. Nothing below may be asked before.
    pub fn is_ready(&self) -> bool {
        self.source.pieces.is_some()
    }

    pub fn pieces(&self) -> &[Piece] {
        self.source.pieces.as_deref().map_or(&[], |pieces| pieces)
    }

    pub fn breakpoints(&self) -> &[Fraction] {
        assert!(self.is_ready());
        self.breakpoints.get_or_init(|| breakpoints(self.pieces()))
    }

    /// The factor within which the rule stays of the bound on Σ wC, and whether only on average.
    /// `None` where none is proved.
    pub fn guarantee(&self) -> Option<(f64, bool)> {
        if !self.source.is_preemptive() || self.source.instance.objective() != Objective::Completion
        {
            return None;
        }
        Some(match self.rule {
            Rule::Greedy | Rule::Fixed(Fraction { numerator: 0, .. }) => return None,
            Rule::Completion => (3.0, false),
            Rule::Fixed(alpha) => (1.0 + alpha.to_f64().recip().max(2.0 * alpha.to_f64()), false),
            Rule::Grid(parts) => (2.0 + 1.0 / parts as f64, false),
            Rule::All | Rule::Breakpoints => (1.7451, false),
            Rule::Random(_) | Rule::RandomEach(_) => (2.0, true),
        })
    }

    pub fn count(&self) -> u64 {
        match self.rule {
            Rule::All => 2 + self.breakpoints().len() as u64,
            Rule::Greedy | Rule::Completion | Rule::Fixed(_) => 1,
            Rule::Breakpoints => self.breakpoints().len() as u64,
            Rule::Grid(parts) => parts.saturating_add(1),
            Rule::Random(draws) | Rule::RandomEach(draws) => draws,
        }
    }

    pub fn choice(&self, index: u64) -> Choice {
        let mut random: Pcg64 = rand::SeedableRng::seed_from_u64(self.seed);
        random.advance(u128::from(index) << 32);
        let mut draw =
            || Fraction { numerator: 1 + (random.next_u64() >> 32), denominator: 1 << 32 };
        match (self.rule, index) {
            (Rule::Greedy, _) | (Rule::All, 0) => Choice::Greedy,
            (Rule::Completion, _) | (Rule::All, 1) => Choice::Completion,
            (Rule::All, _) => Choice::One(self.breakpoints()[index as usize - 2]),
            (Rule::Breakpoints, _) => Choice::One(self.breakpoints()[index as usize]),
            (Rule::Fixed(alpha), _) => Choice::One(alpha),
            (Rule::Grid(parts), _) => {
                Choice::One(Fraction { numerator: index, denominator: parts }.reduced())
            }
            (Rule::Random(_), _) => Choice::One(draw()),
            (Rule::RandomEach(_), _) => {
                Choice::Each(Arc::new(self.source.instance.jobs().iter().map(|_| draw()).collect()))
            }
        }
    }

    pub fn schedule(&self, choice: &Choice, cancel: Cancel) -> Result<Arc<Schedule>, Cancelled> {
        let (instance, pieces) = (&self.source.instance, self.pieces());
        let order = match choice {
            Choice::One(alpha) => return Ok(self.schedule_at(*alpha)),
            Choice::Each(alphas) => {
                holding(pieces, |job| alphas[job]).map(|piece| piece.job).collect()
            }
            Choice::Completion => by_completion(instance, pieces),
            Choice::Greedy => {
                let machine = Machine::new(instance, Mode::Whole).finish(cancel)?;
                machine.pieces.iter().map(|piece| piece.job).collect()
            }
        };
        Ok(timed(instance, order))
    }

    pub fn schedule_at(&self, alpha: Fraction) -> Arc<Schedule> {
        timed(
            &self.source.instance,
            holding(self.pieces(), |_| alpha).map(|piece| piece.job).collect(),
        )
    }
}
