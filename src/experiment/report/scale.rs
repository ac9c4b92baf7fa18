//! The axes of the plots. Times, ratios and gaps span many powers of ten, so they are logarithmic,
//! with places of their own for zero and for runs that have no value.

/// Places on an axis are from 0 to 1.
#[derive(Clone, Debug)]
pub struct Axis {
    pub title: String,
    pub ticks: Vec<(f64, String)>,
}

/// How far from the other values those two places are, as a share of the values' range.
const APART: f64 = 0.1;
const MOST_TICKS: f64 = 8.0;

#[derive(Clone, Copy)]
pub struct LogScale {
    /// Powers of ten.
    low: f64,
    high: f64,
    has_zero: bool,
    has_infinity: bool,
}

impl LogScale {
    pub fn over(values: impl Iterator<Item = f64>) -> LogScale {
        let mut scale =
            LogScale { low: f64::MAX, high: f64::MIN, has_zero: false, has_infinity: false };
        for value in values {
            if value <= 0.0 {
                scale.has_zero = true;
            } else if value.is_finite() {
                scale.low = scale.low.min(value.log10().floor());
                scale.high = scale.high.max(value.log10().ceil());
            } else {
                scale.has_infinity = true;
            }
        }
        if scale.low > scale.high {
            scale.low = -2.0;
        }
        LogScale { high: scale.high.max(scale.low + 1.0), ..scale }
    }

    pub fn place(self, value: f64) -> f64 {
        let before = if self.has_zero { APART } else { 0.0 };
        let after = if self.has_infinity { APART } else { 0.0 };
        match value {
            _ if value <= 0.0 => 0.0,
            _ if !value.is_finite() => 1.0,
            _ => {
                (before + (value.log10() - self.low) / (self.high - self.low))
                    / (before + 1.0 + after)
            }
        }
    }

    /// `beyond` names the place of what has no value.
    pub fn axis(self, title: &str, label: fn(f64) -> String, beyond: &str) -> Axis {
        let decades = self.high - self.low;
        let powers =
            (self.low as i32..=self.high as i32).step_by((decades / MOST_TICKS).ceil() as usize);
        let factors: &[f64] = if decades <= 2.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let values =
            powers.flat_map(|power| factors.iter().map(move |factor| factor * 10f64.powi(power)));
        let values = values.filter(|value| value.log10() <= self.high + 1e-9);
        let zero = self.has_zero.then(|| (0.0, "0".into()));
        let mut ticks: Vec<_> =
            zero.into_iter().chain(values.map(|v| (self.place(v), label(v)))).collect();
        ticks.extend(self.has_infinity.then(|| (1.0, beyond.into())));
        Axis { title: title.into(), ticks }
    }
}

/// A round number, with no more digits than it needs.
pub fn round_number(value: f64) -> String {
    match (1e-4..1e6).contains(&(value * 1.001)) {
        true => format!("{value:.*}", (-(value * 1.001).log10().floor()).max(0.0) as usize),
        false => format!("{value:.0e}"),
    }
}

pub fn round_percent(share: f64) -> String {
    round_number(100.0 * share) + "%"
}
