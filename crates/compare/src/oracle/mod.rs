//! True CDFs, from `statrs`, its special functions and quadrature.

mod beta;
mod compound;
mod continuous;
mod counts;
mod densities;
mod matrices;
mod polya_gamma;
mod quadrature;
mod series;
mod stable;
#[cfg(test)]
mod tests;
mod vectors;

use std::sync::Arc;

use lanefill::registry::{LawSpec, Value};
use statrs::function::erf::erfc;
pub use vectors::Truth;

use crate::parameters::{inner, list, numbers};

/// From this size up, a law that tends to the normal is judged by [`Oracle::near_normal`]. The continued
/// fractions of `statrs` stop converging about here, and the expansion is good to a few parts in a million.
const LARGE: f64 = 1e5;

/// The true law of one number.
#[derive(Clone)]
pub struct Oracle {
    cdf: Arc<dyn Fn(f64) -> f64 + Send + Sync>,
    discrete: bool,
}

impl Oracle {
    /// The law with this CDF.
    pub fn new(cdf: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self { cdf: Arc::new(cdf), discrete: false }
    }

    /// The true law of a text with one dimension, whose parameters lanefill accepts.
    ///
    /// # Errors
    /// If there is no accurate CDF at these parameters.
    pub fn of(spec: &LawSpec) -> Result<Self, String> {
        let name = spec.info().name();
        let oracle = match (name, spec.get("laws")) {
            (_, Some(Value::Laws(parts))) => Some(Self::mixture(
                &list(spec, "weights"),
                parts.iter().map(Self::of).collect::<Result<_, _>>()?,
            )),
            ("compound", _) => {
                let [count, term] = ["count", "law"].map(|name| inner(spec, name));
                let whole = term?.build().is_ok_and(|law| law.kind() == lanefill::ValueKind::Integer);
                compound::of(&Self::of(count?)?, Self::of(inner(spec, "law")?)?, whole)
            }
            ("truncated", _) => Self::truncated(inner(spec, "law")?, &numbers(spec))?,
            ("discrete", _) => {
                let (weights, values) = (list(spec, "weights"), list(spec, "values"));
                let value = |i: usize| values.get(i).copied().unwrap_or(i as f64);
                Some(Self::atoms(weights.iter().enumerate().map(|(i, &weight)| (value(i), weight)).collect()))
            }
            _ => continuous::of(name, &numbers(spec)).or_else(|| counts::of(name, &numbers(spec))),
        };
        oracle.ok_or_else(|| out_of_reach(name))
    }

    /// P(X ≤ x).
    pub fn cdf(&self, x: f64) -> f64 {
        if x.is_finite() { (self.cdf)(x).clamp(0.0, 1.0) } else { f64::from(x > 0.0) }
    }

    /// Whether all the probability is on separate points.
    pub fn is_discrete(&self) -> bool {
        self.discrete
    }

    /// P(X = x): the pmf of a discrete law.
    pub fn mass(&self, x: f64) -> f64 {
        (self.cdf(x) - self.cdf(x.next_down())).max(0.0)
    }

    /// The mean density over an interval of this width about x.
    pub fn density(&self, x: f64, width: f64) -> f64 {
        (self.cdf(x + width / 2.0) - self.cdf(x - width / 2.0)).max(0.0) / width
    }

    /// The least finite x at which the CDF reaches `p`, or the greatest double.
    pub fn quantile(&self, p: f64) -> f64 {
        let at = |rank: i64| f64::from_bits(rank.unsigned_abs()).copysign(rank as f64);
        let mut high = f64::MAX.to_bits() as i64;
        let mut low = -high - 1;
        while high.abs_diff(low) > 1 {
            let middle = low.midpoint(high);
            *if self.cdf(at(middle)) >= p { &mut high } else { &mut low } = middle;
        }
        at(high)
    }

    /// The law of `shift + scale · X`, for a scale that is not negative.
    fn affine(self, shift: f64, scale: f64) -> Self {
        if scale == 0.0 {
            return Self::atoms(vec![(shift, 1.0)]);
        }
        Self::new(move |x| self.cdf((x - shift) / scale))
    }

    /// The law of a whole number, given its CDF at whole numbers.
    fn whole(cdf: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self { discrete: true, ..Self::new(move |x| cdf(x.floor())) }
    }

    /// The law with these values and weights.
    fn atoms(mut atoms: Vec<(f64, f64)>) -> Self {
        atoms.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (largest, mut sum) = (atoms.iter().fold(0.0, |most, atom| atom.1.max(most)), 0.0);
        for (_, weight) in &mut atoms {
            sum += *weight / largest;
            *weight = sum;
        }
        let cdf = move |x| {
            atoms[..atoms.partition_point(|atom| atom.0 <= x)].last().map_or(0.0, |atom| atom.1 / sum)
        };
        Self { discrete: true, ..Self::new(cdf) }
    }

    fn mixture(weights: &[f64], parts: Vec<Self>) -> Self {
        let largest = weights.iter().copied().fold(0.0, f64::max);
        let discrete = parts.iter().all(Self::is_discrete);
        let parts: Vec<(f64, Self)> = weights.iter().map(|weight| weight / largest).zip(parts).collect();
        let total: f64 = parts.iter().map(|part| part.0).sum();
        let cdf = move |x| parts.iter().map(|(weight, part)| weight * part.cdf(x)).sum::<f64>() / total;
        Self { discrete, ..Self::new(cdf) }
    }

    /// A law between two bounds. Differences of its CDF serve unless the interval is far out.
    fn truncated(spec: &LawSpec, bounds: &[f64]) -> Result<Option<Self>, String> {
        if spec.info().name() == "normal" && numbers(spec)[1] > 0.0 {
            return Ok(continuous::of("truncated-normal", &[&numbers(spec)[..2], bounds].concat()));
        }
        let law = Self::of(spec)?;
        let (below, through, discrete) = (law.cdf(bounds[0].next_down()), law.cdf(bounds[1]), law.discrete);
        let cdf = move |x| (law.cdf(x) - below) / (through - below);
        Ok((through - below > 1e-6).then(|| Self { discrete, ..Self::new(cdf) }))
    }

    /// A normal with the first correction of Cornish and Fisher, for a law of [`LARGE`] size.
    fn near_normal(mean: f64, sd: f64, skewness: f64) -> Self {
        let cdf = move |z: f64| {
            let z = z.clamp(-50.0, 50.0);
            phi(z - skewness / 6.0 * (z * z - 1.0))
        };
        Self::new(cdf).affine(mean, sd)
    }
}

fn out_of_reach(name: &str) -> String {
    format!("there is no accurate independent CDF for {name} at parameters this extreme")
}

/// The standard normal CDF.
fn phi(z: f64) -> f64 {
    erfc(-z / std::f64::consts::SQRT_2) / 2.0
}
