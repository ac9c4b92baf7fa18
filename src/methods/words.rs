//! Numbers and lists as they appear in explanations.

use crate::model::{Instance, JobId, Units, Value};

/// A number with three decimals, or with more if it would otherwise look like zero.
pub fn number(value: f64) -> String {
    match value.abs() {
        size if size.is_infinite() => if value > 0.0 { "∞" } else { "−∞" }.into(),
        size if size != 0.0 && !(1e-3..1e15).contains(&size) => format!("{value:.2e}"),
        0.0 => "0".into(),
        _ if value.fract() == 0.0 => format!("{value:.0}"),
        _ => format!("{value:.3}"),
    }
}

/// Two numbers with as many decimals as it takes to tell them apart.
pub fn two_numbers(a: f64, b: f64) -> (String, String) {
    let plain = (number(a), number(b));
    if plain.0 != plain.1 {
        return plain;
    }
    let finer = (4..=15).map(|decimals| (format!("{a:.decimals$}"), format!("{b:.decimals$}")));
    finer.into_iter().find(|(a, b)| a != b).unwrap_or(plain)
}

/// "1 job", "3 jobs".
pub fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "{2, 4}" for a few jobs, "12 jobs" for more.
pub fn job_set(instance: &Instance, jobs: &[JobId]) -> String {
    if jobs.len() > 8 {
        return count(jobs.len(), "job");
    }
    let mut jobs = jobs.to_vec();
    jobs.sort_unstable();
    let labels: Vec<_> = jobs.iter().map(|&job| instance.label(job)).collect();
    format!("{{{}}}", labels.join(", "))
}

/// "6 → 10".
pub fn arc(instance: &Instance, (before, after): (JobId, JobId)) -> String {
    format!("{} → {}", instance.label(before), instance.label(after))
}

/// "1.5 GiB".
pub fn bytes(bytes: u64) -> String {
    match bytes as f64 / 1024.0 {
        kib if kib < 1024.0 => format!("{kib:.0} KiB"),
        kib if kib < 1024.0 * 1024.0 => format!("{:.0} MiB", kib / 1024.0),
        kib => format!("{:.1} GiB", kib / (1024.0 * 1024.0)),
    }
}

/// " The bound rises by 12 to 590.", or nothing if it has stayed.
pub fn rise(units: Units, before: Value, after: Value) -> String {
    if after <= before {
        return String::new();
    }
    format!(
        " The bound rises by {} to {}.",
        units.cost_brief(after - before),
        units.cost_brief(after)
    )
}
