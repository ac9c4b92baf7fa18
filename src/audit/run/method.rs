//! A position in a transcript, as a method. Its larger unit ends where a bound improves.

use super::Transcript;
use super::tape::Part;
use crate::audit::evidence::Proof;
use crate::certificate::Witness;
use crate::methods::shapes::{Rung, Shapes};
use crate::methods::{Bounds, Explanation, Method, Step};
use crate::model::{ArcId, JobId};
use crate::numeric::{Cancel, Cancelled};

#[derive(Clone)]
pub struct Playback {
    pub transcript: Transcript,
    pub position: u64,
    /// Whether its lower bound is what the evidence for the best claim proves.
    pub is_exact: bool,
}

impl Playback {
    fn best_proof(&self) -> Option<Proof> {
        let mut tape = self.transcript.tape();
        let claims = tape.claims(tape.lowers.at(self.position)?.0);
        tape.best_proof(&claims)
    }
}

impl Method for Playback {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        loop {
            let (taken, outcome) = self.steps(1, cancel);
            if taken > 0 || self.is_finished() {
                return outcome;
            }
            cancel.check()?;
        }
    }

    /// It takes none if the solver is still thinking, so that the screen stays alive.
    fn steps(&mut self, most: u64, cancel: Cancel) -> (u64, Result<Step, Cancelled>) {
        let mut tape = self.transcript.tape();
        for taken in 0..most {
            if self.position == tape.len() {
                match tape.extend(cancel) {
                    Ok(true) => {}
                    Ok(false) => return (taken, Ok(Step::ending_unit_if(tape.ending.is_some()))),
                    Err(cancelled) => return (taken, Err(cancelled)),
                }
            }
            self.position += 1;
            let ends_unit = tape
                .record(self.position)
                .is_some_and(|step| step.has(Part::Improvement) || step.has(Part::Finding));
            if ends_unit || tape.is_over_at(self.position) {
                return (taken + 1, Ok(Step::EndsUnit));
            }
        }
        (most, Ok(Step::Inside))
    }

    fn is_finished(&self) -> bool {
        self.transcript.tape().is_over_at(self.position)
    }

    fn bounds(&self) -> Bounds {
        let bounds = self.transcript.tape().bounds(self.position);
        let proof = self.is_exact.then(|| self.best_proof()).flatten();
        Bounds { lower: proof.map(|proof| proof.bound).or(bounds.lower), ..bounds }
    }

    fn place(&self) -> String {
        let finding = self.transcript.standing(self.position).finding;
        finding.map_or(String::new(), |first| format!("finding at step {}", first.step))
    }

    fn explain(&self) -> Explanation {
        self.transcript.tape().explain(self.position)
    }

    fn shapes(&self) -> Shapes {
        self.transcript.tape().shapes(self.position)
    }

    fn touched(&self) -> (Vec<JobId>, Vec<ArcId>) {
        self.transcript.tape().touched(self.position)
    }

    /// A cost that comes without its schedule is no upper bound of the run, but has a place on the ladder.
    fn rungs(&self) -> Vec<Rung> {
        let shown = self.bounds().upper();
        let claimed = self.transcript.standing(self.position).upper;
        let claimed = claimed.filter(|&claimed| shown.is_none_or(|shown| claimed < shown));
        Vec::from_iter(claimed.map(|upper| Rung {
            name: "claimed".into(),
            lower: None,
            upper: Some(upper),
        }))
    }

    fn witness(&self) -> Option<Witness> {
        let proof = self.best_proof()?;
        proof.witness(&self.transcript.tape().instance)
    }

    fn footprint(&self) -> usize {
        size_of::<Playback>()
    }
}
