//! What a run or a reference says of an instance's optimum, and whether two of them can both be right.

use super::rows::{Key, Row, cost_text, number, one_line};
use crate::model::Value;
use crate::session::Status;

/// The tolerance of a user's solver, unless its options give another.
const TOLERANCE: f64 = 1e-6;

/// Costs are in the user's units.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Claim {
    pub lower: Option<Value>,
    pub upper: Option<Value>,
    /// Whether it says that there is no schedule.
    pub is_infeasible: bool,
    /// By what share its bounds may be off, as those of a user's solver may.
    pub tolerance: f64,
}

impl Claim {
    pub fn of(row: &Row) -> Claim {
        let tolerance = || {
            let given = row.options().into_iter().find(|option| option.0 == "tolerance");
            given.and_then(|option| number(&option.1)).unwrap_or(TOLERANCE)
        };
        Claim {
            lower: row.cost(Key::Lower),
            upper: row.cost(Key::Upper),
            is_infeasible: row.status() == Some(Status::Infeasible),
            tolerance: if row.has(Key::Solver) { tolerance() } else { 0.0 },
        }
    }

    /// The reference values that a row was written with.
    pub fn reference_of(row: &Row) -> Claim {
        let lower = row.cost(Key::ReferenceLower);
        Claim { lower, upper: row.cost(Key::ReferenceUpper), ..Claim::default() }
    }

    /// Whether `high` is above `low` by more than both claims may be off.
    fn is_above(&self, other: &Claim, high: Option<Value>, low: Option<Value>) -> bool {
        let Some((high, low)) = high.zip(low).filter(|(high, low)| high > low) else {
            return false;
        };
        let tolerance = self.tolerance + other.tolerance;
        (high - low).to_f64() > tolerance * low.to_f64().abs().max(1.0)
    }

    /// Whether this rules out a schedule that `other` has.
    pub fn rules_out(&self, other: &Claim) -> bool {
        self.is_infeasible && other.upper.is_some() || self.is_above(other, self.lower, other.upper)
    }

    pub fn contradicts(&self, other: &Claim) -> bool {
        self.rules_out(other) || other.rules_out(self)
    }

    /// Why both cannot be right, if they cannot. `name` is the other's.
    pub fn contradiction(&self, other: &Claim, name: &str) -> Option<String> {
        let [lower, upper, other_lower, other_upper] =
            [self.lower, self.upper, other.lower, other.upper]
                .map(|v| v.map_or(String::new(), cost_text));
        Some(match (self.rules_out(other), other.rules_out(self)) {
            (true, _) if self.is_infeasible => {
                format!("it finds no schedule possible, but {name} has one of cost {other_upper}")
            }
            (true, _) => {
                format!("its lower bound {lower} is above the cost {other_upper} from {name}")
            }
            (_, true) if other.is_infeasible => {
                format!("it has a schedule of cost {upper}, but {name} finds none possible")
            }
            (_, true) => {
                format!("its cost {upper} is below the lower bound {other_lower} from {name}")
            }
            _ => return None,
        })
    }

    /// Which of its bounds are better than those that were known: `lower`, `upper` or `both`.
    pub fn record(&self, known: &Claim) -> Option<&'static str> {
        let is_higher = self.is_above(known, self.lower, known.lower);
        match (is_higher, self.is_above(known, known.upper, self.upper)) {
            (true, true) => Some("both"),
            (true, false) => Some("lower"),
            (false, true) => Some("upper"),
            (false, false) => None,
        }
    }

    /// What distances are measured from: the best cost, or else the best bound.
    pub fn target(&self) -> Option<Value> {
        self.upper.or(self.lower)
    }

    /// By what share of `target` the lower bound is below it, and the upper above. Of zero there are no shares.
    pub fn distances(&self, target: Option<Value>) -> [Option<f64>; 2] {
        let share = |high: Option<Value>, low: Option<Value>| match (high? - low?, target?) {
            (Value::ZERO, _) => Some(0.0),
            (_, Value::ZERO) => None,
            (difference, target) => Some(difference.to_f64() / target.to_f64().abs()),
        };
        [share(target, self.lower), share(self.upper, target)]
    }

    /// The better bound of the two on each side.
    pub fn with(self, other: Claim) -> Claim {
        let upper = self.upper.into_iter().chain(other.upper).min();
        Claim { lower: self.lower.max(other.lower), upper, ..self }
    }
}

/// Among some runs on one instance, the places of those with the best lower and the best upper bound.
#[derive(Clone, Copy, Default)]
pub struct Leaders {
    pub lower: Option<usize>,
    pub upper: Option<usize>,
}

impl Leaders {
    pub fn add(&mut self, place: usize, claim_at: impl Fn(usize) -> Claim) {
        // Between equal bounds, the one with no tolerance shows the most.
        let height = |claim: Claim| (claim.is_infeasible, claim.lower, claim.tolerance == 0.0);
        let depth = |claim: Claim| (claim.upper, claim.tolerance != 0.0);
        let claim = claim_at(place);
        let has_lower = claim.is_infeasible || claim.lower.is_some();
        if has_lower && self.lower.is_none_or(|best| height(claim) > height(claim_at(best))) {
            self.lower = Some(place);
        }
        if claim.upper.is_some()
            && self.upper.is_none_or(|best| depth(claim) < depth(claim_at(best)))
        {
            self.upper = Some(place);
        }
    }

    /// The place of a run that contradicts this claim, if there is one.
    pub fn opponent(self, claim: &Claim, claim_at: impl Fn(usize) -> Claim) -> Option<usize> {
        self.lower.into_iter().chain(self.upper).find(|&place| claim.contradicts(&claim_at(place)))
    }
}

impl Row {
    /// Writes what a reference says of the row's bounds into it.
    pub fn hold_against(&mut self, known: Claim) {
        let claim = Claim::of(self);
        let [lower_distance, upper_distance] = claim.distances(known.target());
        let contradiction = claim.contradiction(&known, "the reference");
        let is_sound = contradiction.is_none() && !self.is_faulty();
        self.set_optional(Key::Reference, known.target().map(cost_text));
        self.set_optional(Key::ReferenceLower, known.lower.map(cost_text));
        self.set_optional(Key::ReferenceUpper, known.upper.map(cost_text));
        self.set_share(Key::LowerDistance, lower_distance);
        self.set_share(Key::UpperDistance, upper_distance);
        self.set_optional(Key::Record, claim.record(&known).filter(|_| is_sound));
        self.set(Key::Contradicts, !is_sound);
        if let Some(why) = contradiction {
            self.contradict(&why);
        }
    }

    /// A line that names the method, the instance and the contradiction in a `verdict`.
    pub fn alarm(&self, instance: &str, verdict: &str) -> String {
        let verdict = one_line(verdict);
        format!(
            "CONTRADICTION: {} on {instance}: {}",
            self.label(),
            verdict.trim_start_matches("CONTRADICTION: ")
        )
    }

    pub fn contradict(&mut self, why: &str) {
        self.set(Key::Contradicts, true);
        self.set(Key::Verdict, format_args!("CONTRADICTION: {why}"));
    }

    /// Whether its own bounds cross, or the audit has found a claim of it wrong.
    fn is_faulty(&self) -> bool {
        let is_found_wrong = self.has(Key::Finding) && !self.has(Key::Error);
        is_found_wrong || self.status() == Some(Status::Contradiction)
    }

    /// Whether it is wrong whatever other runs say. Its bounds are then held against none of them.
    pub fn is_refuted(&self) -> bool {
        let is_marked = self.get(Key::Contradicts) == "true";
        self.is_faulty() || is_marked && Claim::of(self).contradicts(&Claim::reference_of(self))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::rows::read_cost;

    fn claim(lower: &str, upper: &str) -> Claim {
        Claim { lower: read_cost(lower), upper: read_cost(upper), ..Claim::default() }
    }

    #[test]
    fn bounds_are_compared_exactly_unless_a_solver_has_a_tolerance() {
        let optimum = claim("100000000000000000000", "100000000000000000000");
        let above = claim("100000000000000000001", "");
        assert!(above.contradicts(&optimum) && optimum.contradicts(&above));
        assert!(!optimum.contradicts(&optimum));
        assert!(!Claim { tolerance: 1e-6, ..above }.contradicts(&optimum));
        let infeasible = Claim { is_infeasible: true, ..Claim::default() };
        assert!(infeasible.contradicts(&optimum) && !infeasible.contradicts(&above));
    }

    #[test]
    fn distances_and_records_hold_for_negative_costs_and_zero() {
        let known = claim("-30", "-20");
        assert_eq!(claim("-25", "-15").distances(known.target()), [Some(0.25), Some(0.25)]);
        assert_eq!(claim("0", "3").distances(read_cost("0")), [Some(0.0), None]);
        let records = [("-25", "-20"), ("-30", "-21"), ("-22", "-22"), ("", "-20")];
        let records = records.map(|(lower, upper)| claim(lower, upper).record(&known));
        assert_eq!(records, [Some("lower"), Some("upper"), Some("both"), None]);
    }
}
