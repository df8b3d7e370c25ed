//! Axes: where a value lies, and which values get a label. They work over the whole range of doubles.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    Linear,
    /// Linear, with labels at whole numbers only.
    Whole,
    Log,
}

#[derive(Clone, Debug)]
pub struct Axis {
    pub name: String,
    pub scale: Scale,
    low: f64,
    high: f64,
}

impl Axis {
    /// An axis that covers `low` to `high`. It is made finite, and wide enough to divide.
    pub fn new(name: impl Into<String>, scale: Scale, low: f64, high: f64) -> Self {
        let least = if scale == Scale::Log { f64::MIN_POSITIVE } else { f64::MIN };
        let finite = |x: f64| if x.is_nan() { least } else { x.clamp(least, f64::MAX) };
        let (low, high) = (finite(low), finite(high).max(finite(low)));
        let size = low.abs().max(high.abs());
        let margin = match high - low {
            0.0 if scale == Scale::Log => 0.5 * size,
            0.0 if scale == Scale::Linear => (0.5 * size).max(1.0),
            width => ((size * 4.0 * f64::EPSILON).max(1e-315) - width).max(0.0),
        };
        Self { name: name.into(), scale, low: finite(low - margin), high: finite(high + margin) }
    }

    pub fn low(&self) -> f64 {
        self.low
    }

    pub fn high(&self) -> f64 {
        self.high
    }

    /// A coordinate in which the axis is even, and whose differences cannot overflow.
    #[inline]
    fn even(&self, x: f64) -> f64 {
        if self.scale == Scale::Log { x.max(0.0).log10() } else { 0.5 * x }
    }

    /// Where a value lies: 0 at the low end and 1 at the high end, to which values beyond are moved.
    pub fn share(&self, x: f64) -> f64 {
        let share = (self.even(x) - self.even(self.low)) / (self.even(self.high) - self.even(self.low));
        if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) }
    }

    /// The inverse of [`share`](Self::share).
    pub fn value(&self, share: f64) -> f64 {
        let even = self.even(self.low) + (self.even(self.high) - self.even(self.low)) * share;
        let x = if self.scale == Scale::Log { 10f64.powf(even) } else { 2.0 * even };
        x.clamp(self.low, self.high)
    }

    pub fn contains(&self, x: f64) -> bool {
        (self.low..=self.high).contains(&x)
    }

    /// Round values, with their labels: about `most` or fewer.
    pub fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        let most = most.max(2) as f64;
        let (low, high) = (self.even(self.low), self.even(self.high));
        let decimals = if self.scale == Scale::Log && high - low >= 1.5 {
            multiples(low, high, ((high - low) / most).max(1.0))
                .map(|(n, power)| (1, n as i32 * 10i32.pow(power as u32)))
                .collect()
        } else {
            let least = if self.scale == Scale::Whole { 1.0 } else { 0.0 };
            multiples(self.low, self.high, (self.high / most - self.low / most).max(least))
                .collect::<Vec<_>>()
        };
        let size = self.low.abs().max(self.high.abs());
        let tick = |(digits, power)| {
            let x: f64 = format!("{digits}e{power}").parse().ok()?;
            let plain = match self.scale {
                Scale::Log => (1e-3..1e4).contains(&x),
                _ => x == 0.0 || (1e-3..1e6).contains(&size),
            };
            let (fixed, scientific) = (x.to_string(), format!("{x:e}"));
            self.contains(x)
                .then_some((x, if plain || fixed.len() < scientific.len() { fixed } else { scientific }))
        };
        let mut ticks: Vec<_> = decimals.into_iter().filter_map(tick).collect();
        ticks.dedup();
        ticks
    }
}

/// The multiples, around `low..=high`, of the first of 1, 2 and 5 times a power of ten that is at least
/// `step`. Each is digits and a power of ten, so that it prints without rounding errors.
fn multiples(low: f64, high: f64, step: f64) -> impl Iterator<Item = (i128, i32)> {
    let power = step.log10().floor();
    let unit = 10f64.powf(power);
    let factor = [1, 2, 5].into_iter().find(|&factor| f64::from(factor) * unit >= step).unwrap_or(10);
    let index = |x: f64| x / unit / f64::from(factor);
    (index(low).floor() as i128..=index(high).ceil() as i128)
        .map(move |n| (n * i128::from(factor), power as i32))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, low: f64, high: f64) -> Vec<String> {
        Axis::new("", scale, low, high).ticks(5).into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn labels_are_round() {
        assert_eq!(labels(Scale::Linear, 0.0, 0.42), ["0", "0.1", "0.2", "0.3", "0.4"]);
        assert_eq!(labels(Scale::Whole, -0.5, 1.5), ["0", "1"]);
        assert_eq!(labels(Scale::Log, 3e-7, 2.0), ["1e-6", "1e-4", "0.01", "1"]);
        assert_eq!(labels(Scale::Linear, f64::MIN, f64::MAX), ["-1e308", "0", "1e308"]);
    }

    #[test]
    fn any_ends_make_a_usable_axis() {
        let ends =
            [f64::NEG_INFINITY, -1e300, -1.0, 0.0, 5e-324, 1.0, 1.0f64.next_up(), 9e18, f64::MAX, f64::NAN];
        for scale in [Scale::Linear, Scale::Whole, Scale::Log] {
            for (low, high) in ends.into_iter().flat_map(|low| ends.map(|high| (low, high))) {
                let axis = Axis::new("", scale, low, high);
                assert!(axis.low < axis.high && axis.contains(axis.value(0.5)), "{axis:?}");
                assert!(axis.ticks(5).len() <= 7, "{axis:?}");
            }
        }
    }
}
