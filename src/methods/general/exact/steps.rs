//! A step of each stage of `exact`, and which stage follows which.

use std::sync::Arc;

use super::Exact;
use super::beams::Beams;
use super::lists::{self, ListSearch};
use super::on_time;
use super::sequences::SequenceSearch;
use super::stage::Stage;
use super::tree::Tree;
use crate::certificate::Witness;
use crate::methods::general::lp::Relaxation;
use crate::methods::general::lp::grid::Grid;
use crate::methods::general::{moore_hodgson, root};
use crate::methods::minmax::deadlines::{Answer, DeadlineSearch};
use crate::methods::words::count;
use crate::methods::{Explanation, find_for};
use crate::numeric::{Cancel, Cancelled};

/// So few jobs are first searched without the LP, for this many nodes.
const FEW_JOBS: usize = 14;
const TRIAL_NODES: usize = 60_000;
const NODES_PER_STEP: usize = 3000;
/// With more starts, prices on time come first. They give a bound sooner, and the LP its first prices.
const MANY_STARTS: u64 = 100_000;
const PRICE_ROUNDS: usize = 400;
const PLAIN_TOLERANCE: f64 = 0.01;
const PAIRS_TOLERANCE: f64 = 0.002;
const MOST_ITERATIONS: usize = 5000;
/// The memory that an arc of the arc-time network may come to take, with all copies in the tree.
const ARC_BYTES: u64 = 64;

impl Exact {
    pub(super) fn first_stage(&self) -> Stage {
        let instance = self.context.instance();
        if self.context.incumbent.best.is_none() && instance.machines() == 1 {
            Stage::Deadlines(DeadlineSearch::new(instance))
        } else if moore_hodgson::DESCRIPTOR.support.check(instance).is_ok() {
            Stage::OnTime
        } else {
            self.first_schedules()
        }
    }

    fn first_schedules(&self) -> Stage {
        Stage::Schedules(if self.context.problem.len() <= FEW_JOBS { 1 } else { 2 })
    }

    /// A search that needs no grid, if there is one for this instance.
    fn search_without_grid(&self, lp: Option<&Relaxation>, most_nodes: usize) -> Option<Stage> {
        let problem = &self.context.problem;
        if !problem.instance.is_regular() {
            return Some(Stage::Sequences(SequenceSearch::new(problem)?, most_nodes));
        }
        let lp = lp.filter(|lp| lp.grid.problem.target.is_none());
        let most_bytes = (self.setup.memory_limit / 4) as usize;
        let search = || ListSearch::new(problem, lp, self.context.lower(), most_bytes);
        (problem.len() <= lists::MOST_JOBS).then(|| Stage::Lists(search(), most_nodes))
    }

    fn first_bound(&self) -> Stage {
        let problem = &self.context.problem;
        let is_large = Grid::size(problem, problem.tick) > MANY_STARTS;
        let method = find_for("time-prices", &problem.instance).ok().filter(|_| is_large);
        match method.and_then(|method| method.start(&self.setup).ok()) {
            Some(method) => Stage::TimePrices(method, 0),
            None => self.lp_stage(),
        }
    }

    fn lp_stage(&self) -> Stage {
        if self.context.problem.len() <= root::MOST_JOBS {
            Stage::Plain(None)
        } else {
            Stage::Schedules(usize::MAX)
        }
    }

    /// One step of the stage, and the stage that follows if this one has ended.
    pub(super) fn advance(
        &mut self,
        cancel: Cancel,
    ) -> Result<(Explanation, Option<Stage>), Cancelled> {
        let context = &mut self.context;
        Ok(match &mut self.stage {
            Stage::Deadlines(search) => {
                let answer = search.advance(1 + 20_000 / context.problem.len());
                let nodes = search.nodes();
                self.take_answer(answer, nodes)
            }
            Stage::OnTime => (self.solve_on_time(cancel)?, Some(self.first_schedules())),
            &mut Stage::Schedules(rounds) => {
                let words = self.search.round(context, cancel)?;
                let is_few = context.problem.len() <= FEW_JOBS;
                let trial = || self.search_without_grid(None, TRIAL_NODES).filter(|_| is_few);
                (
                    words,
                    (self.search.rounds >= rounds)
                        .then(|| trial().unwrap_or_else(|| self.first_bound())),
                )
            }
            Stage::Lists(search, most) => {
                search.advance(NODES_PER_STEP, &mut context.incumbent);
                context.raise_to_open(search.bound());
                self.proof_work += 300 * NODES_PER_STEP * context.problem.len();
                let has_ended = search.nodes >= *most;
                (
                    explain_search("lists", search.nodes, search.bound().is_none()),
                    has_ended.then(|| self.first_bound()),
                )
            }
            Stage::Sequences(search, most) => {
                search.advance(NODES_PER_STEP / 3, &mut context.incumbent);
                context.raise_to_open(search.bound());
                self.proof_work += 1000 * NODES_PER_STEP * context.problem.len();
                let has_ended = 10 * search.nodes >= *most && *most < usize::MAX;
                (
                    explain_search("sequences", search.nodes, search.bound().is_none()),
                    has_ended.then(|| self.first_bound()),
                )
            }
            Stage::TimePrices(method, steps) => {
                if !method.is_finished() {
                    method.step(cancel)?;
                }
                *steps += 1;
                let bounds = method.bounds();
                context.incumbent.offer(bounds.schedule.as_deref().cloned());
                context.raise(bounds.lower.unwrap_or(context.lower()));
                self.witness = method.witness().map(Arc::new);
                self.proof_work += 30_000 * context.problem.len();
                let has_ended = method.is_finished() || *steps >= PRICE_ROUNDS;
                (
                    Explanation::new(
                        method.explain().headline,
                        "This is a round of `time-prices`.",
                    ),
                    has_ended.then(|| self.lp_stage()),
                )
            }
            Stage::Plain(lp) => {
                let lp = lp.clone();
                self.solve_plain(lp.as_deref(), cancel)?
            }
            Stage::Solved(lp) => {
                let lp = Relaxation::clone(lp);
                self.spell_out_pairs(lp, cancel)?
            }
            Stage::Pairs(lp) => {
                let mut next = Relaxation::clone(lp);
                let (words, is_done) = self.lp_round(&mut next, PAIRS_TOLERANCE, cancel)?;
                let next = Arc::new(next);
                self.stage = Stage::Pairs(next.clone());
                let search = || match next.has_paths() {
                    true => Stage::Paths(Beams::new(next)),
                    false => Stage::Tree(Tree::new(next)),
                };
                (words, is_done.then(search))
            }
            Stage::Paths(beams) => {
                let work = beams.work;
                let words = beams.pass(context, self.setup.memory_limit, cancel)?;
                self.proof_work += beams.work - work;
                (words, beams.has_ended.then(|| Stage::Tree(Tree::new(beams.lp.clone()))))
            }
            Stage::Tree(tree) => {
                let work = tree.work;
                let (words, suggestion) = tree.visit(context, cancel)?;
                self.proof_work += tree.work - work;
                suggestion.inspect(|schedule| self.search.suggest(schedule));
                (words, tree.is_over().then_some(Stage::Plain(None)))
            }
        })
    }

    fn take_answer(&mut self, answer: Answer, nodes: usize) -> (Explanation, Option<Stage>) {
        let (result, next) = match answer {
            Answer::Sequence(sequence) => {
                self.context.incumbent.offer_sequence(sequence);
                ("has found a sequence that meets the deadlines", Some(self.first_schedules()))
            }
            Answer::None => {
                self.context.is_refuted = true;
                ("shows that no sequence meets the deadlines", None)
            }
            Answer::NotYet => ("has not settled whether the deadlines can be met", None),
        };
        let headline = format!("After {}, Carlier's search {result}.", count(nodes, "node"));
        let detail =
            "It takes the deadlines as due dates, and looks for a greatest lateness of at most 0.";
        (Explanation::new(headline, detail), next)
    }

    fn solve_on_time(&mut self, cancel: Cancel) -> Result<Explanation, Cancelled> {
        let instance = self.context.instance().clone();
        let plan = moore_hodgson::Plan::new(&instance);
        let mut context = self.context.clone();
        context.incumbent.offer_sequence(plan.sequence());
        context.raise(plan.lower().into());
        let mut words = Explanation::new(
            "Moore and Hodgson's rule finds the fewest tardy jobs.",
            "The bound counts the lightest that so many jobs could be.",
        );
        let most_states = (self.setup.memory_limit / 8).min(1 << 28) as usize;
        if !context.is_proved()
            && let Some(sequence) = on_time::solve(&instance, most_states, cancel)?
        {
            context.incumbent.offer_sequence(sequence);
            context.raise_to_open(None);
            words = Explanation::new(
                "Lawler and Moore's table finds the heaviest set that can be on time.",
                "It takes the jobs by due date, and keeps the least work for each weight that is on time.",
            );
        }
        self.context = context;
        Ok(words)
    }

    /// Also says whether the LP is as solved as it will be.
    fn lp_round(
        &mut self,
        lp: &mut Relaxation,
        tolerance: f64,
        cancel: Cancel,
    ) -> Result<(Explanation, bool), Cancelled> {
        let goal = self.context.goal(lp, tolerance, lp.grid.is_exact());
        let iterations = lp.iterations;
        let size = lp.size();
        let words = root::round(lp, &mut self.context, goal, cancel)?;
        self.proof_work += size * (lp.iterations - iterations);
        lp.fractional().schedule(0.5).inspect(|schedule| self.search.suggest(schedule));
        Ok((words, lp.is_done(goal) || lp.iterations >= MOST_ITERATIONS))
    }

    fn solve_plain(
        &mut self,
        lp: Option<&Relaxation>,
        cancel: Cancel,
    ) -> Result<(Explanation, Option<Stage>), Cancelled> {
        let mut lp = match lp {
            Some(lp) => lp.clone(),
            None => {
                let problem = self.context.problem_up_to(self.context.highest_target());
                let prices = match self.witness.as_deref() {
                    Some(Witness::Time(prices)) => Some(prices),
                    _ => None,
                };
                root::start(&self.context, &problem, prices, self.setup.memory_limit, cancel)?
            }
        };
        let (words, is_done) = self.lp_round(&mut lp, PLAIN_TOLERANCE, cancel)?;
        let lp = Arc::new(lp);
        self.stage = Stage::Plain(Some(lp.clone()));
        self.is_horizon_too_long = !lp.grid.is_exact();
        let next = || match lp.grid.is_exact() {
            true => Stage::Solved(lp.clone()),
            false => self
                .search_without_grid(Some(&lp), usize::MAX)
                .unwrap_or(Stage::Schedules(usize::MAX)),
        };
        Ok((words, is_done.then(next)))
    }

    fn spell_out_pairs(
        &mut self,
        mut lp: Relaxation,
        cancel: Cancel,
    ) -> Result<(Explanation, Option<Stage>), Cancelled> {
        let cutoff = self.context.goal(&lp, 0.0, true).cutoff;
        let most_arcs = (self.setup.memory_limit / ARC_BYTES).min(1 << 30) as usize;
        let fits = lp.spell_out_pairs(cutoff, most_arcs, cancel)?;
        self.context.raise(self.context.bound_of(&lp));
        let starts = count(lp.starts_left(), "start");
        let deleted = format!(
            "Starts whose cheapest path costs too much are deleted, which leaves {starts}."
        );
        let words = match fits {
            _ if lp.bound > cutoff => Explanation::new(
                "No path is cheap enough for a better schedule.",
                "Every start is deleted.",
            ),
            true => Explanation::new(
                format!(
                    "The network now names each job's neighbour, with {}.",
                    count(lp.arcs_left(), "arc")
                ),
                format!(
                    "{deleted} No job may now follow itself, or a job with which it is better swapped."
                ),
            ),
            false => Explanation::new("A network of neighbours would not fit in memory.", deleted),
        };
        let lp = Arc::new(lp);
        self.stage = Stage::Pairs(lp.clone());
        Ok((words, (!fits).then(|| Stage::Tree(Tree::new(lp)))))
    }
}

fn explain_search(of: &str, nodes: usize, is_over: bool) -> Explanation {
    let nodes = count(nodes, "node");
    let headline = match is_over {
        true => format!("The search over {of} has ended after {nodes}."),
        false => format!("The search over {of} has visited {nodes}."),
    };
    Explanation::new(
        headline,
        "A node fixes the first jobs. It is closed if, with a bound on the other jobs, it cannot beat \
         the best schedule or meet the deadlines.",
    )
}
