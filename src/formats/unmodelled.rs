//! Data that would change the answer, and that no instance can hold. Every reader refuses it by
//! name, with the flag that ignores it on purpose.

use super::error::{InputError, quote};
use super::table::{is_none, key};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unmodelled {
    Lags,
    Setups,
    Preemption,
    /// Each job names its machine.
    Assignment,
    /// Each job visits several machines.
    Shop,
    Speeds,
    Downtime,
    /// In a format that has no way to give a job's demands.
    Resources,
}

/// The keys of each kind, in the singular and as [`key`] reduces them.
const KEYS: [(Unmodelled, &str); 8] = [
    (
        Unmodelled::Lags,
        "lag timelag minlag maxlag minimumlag maximumlag mintimelag maxtimelag lagtime lagday \
         laghour delay mindelay maxdelay wait waittime waitingtime minwait maxwait nowait",
    ),
    (Unmodelled::Setups, "sij sjk sequencedependentsetup sequencedependentsetuptime rüstzeit"),
    (
        Unmodelled::Preemption,
        "preemption preemptive preemptable preemptible preempt pmtn allowpreemption ispreemptive \
         preemptionallowed interruptible splittable cansplit",
    ),
    (
        Unmodelled::Assignment,
        "machine machineid machineno machinenr machinenumber machinename eligiblemachine \
         allowedmachine assignedmachine eligibility workcenter workcentre workstation maschine",
    ),
    (
        Unmodelled::Shop,
        "route routing machinesequence machineorder machinerouting flowshop jobshop openshop \
         numstage nstage",
    ),
    (Unmodelled::Speeds, "machinespeed speedfactor"),
    (Unmodelled::Downtime, "downtime unavailability unavailableperiod maintenancewindow"),
    (Unmodelled::Resources, "resourcecapacity resourcecapacities resourcedemand"),
];

impl Unmodelled {
    /// What a heading or a key names, if it is such data.
    pub fn named(heading: &str) -> Option<Unmodelled> {
        let key = key(heading);
        let is_setup = ["setup", "changeover"].iter().any(|word| key.contains(word));
        if is_setup && !["note", "comment", "remark", "by"].iter().any(|end| key.ends_with(end)) {
            return Some(Unmodelled::Setups);
        }
        let matches = |name: &str| key == name || key.strip_suffix('s') == Some(name);
        KEYS.iter().find(|(_, names)| names.split(' ').any(matches)).map(|&(kind, _)| kind)
    }

    /// The same for a key whose value is a list or an object. A single word under one of these
    /// further keys is only a label.
    pub fn nested(heading: &str) -> Option<Unmodelled> {
        Unmodelled::named(heading).or(match key(heading).as_str() {
            "operations" | "ops" | "stages" => Some(Unmodelled::Shop),
            "speeds" => Some(Unmodelled::Speeds),
            "breaks" | "maintenance" => Some(Unmodelled::Downtime),
            "capacities" | "demands" => Some(Unmodelled::Resources),
            _ => None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Unmodelled::Lags => "time lags between jobs",
            Unmodelled::Setups => "set-up times",
            Unmodelled::Preemption => "preemption",
            Unmodelled::Assignment => "machines that are tied to jobs, as in a shop",
            Unmodelled::Shop => "the operations of a job shop or flow shop",
            Unmodelled::Speeds => "machines that differ",
            Unmodelled::Downtime => "times at which a machine is down",
            Unmodelled::Resources => "resources outside a PSPLIB, Patterson or RON file",
        }
    }

    /// `what` is the subject of "gives", and `--columns HEADING=_` ignores it.
    pub fn refusal(self, line: usize, what: &str, heading: &str) -> InputError {
        self.refusal_of_all(line, what, &[heading])
    }

    pub fn refusal_of_all(self, line: usize, what: &str, headings: &[&str]) -> InputError {
        let skips: Vec<_> = headings.iter().map(|heading| format!("{}=_", key(heading))).collect();
        let advice = match self {
            Unmodelled::Setups => "A set-up that does not depend on the order can be added to p. ",
            Unmodelled::Assignment => "--machines M lets any of M identical machines run any job. ",
            _ => "",
        };
        let cause = format!("{what} gives {}, which tightset cannot honour", self.name());
        let skips = skips.join(",");
        InputError::at(line, cause)
            .advising(&format!("{advice}To ignore it on purpose, give --columns {skips}"))
    }

    /// The refusal of a key and its value.
    pub fn refusal_of_key(self, line: usize, heading: &str) -> InputError {
        self.refusal(line, &quote(heading), heading)
    }
}

/// Whether a value says that there is nothing of its kind: no, or nothing but zeros.
pub fn is_nothing(value: &str) -> bool {
    let number = value.trim_end_matches(|c: char| c.is_alphabetic() || c == ' ');
    let is_zeros = |text: &str| text.chars().all(|c| c.is_whitespace() || "0.,:[]{}".contains(c));
    is_none(value)
        || ["false", "no", "n", "f", "off"].iter().any(|word| word.eq_ignore_ascii_case(value))
        || !number.is_empty() && is_zeros(number)
}

/// Whether an arc's attribute makes it more than "ends before the other starts".
pub fn is_lag(attribute: &str, value: &str) -> bool {
    let kind = key(value);
    match key(attribute).as_str() {
        "type" | "kind" | "relation" | "linktype" => {
            ["ss", "ff", "sf", "starttostart", "finishtofinish", "starttofinish", "startstart"]
                .contains(&kind.as_str())
        }
        "gap" | "mingap" | "maxgap" | "offset" | "lead" | "leadtime" | "latency" | "separation"
        | "time" | "duration" | "min" | "max" => !is_nothing(value),
        _ => {
            matches!(Unmodelled::named(attribute), Some(Unmodelled::Lags | Unmodelled::Setups))
                && !is_nothing(value)
        }
    }
}
