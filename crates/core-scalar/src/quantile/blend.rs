//! The CDF of a mixture.

use std::sync::Arc;

use super::Distribution;
use super::cdf::{self, Cdf, EVERYWHERE, Facts, Restricted, reaches, search};
use crate::Error;
use crate::table::Sum;

struct Blend {
    /// Each law, with its probability.
    parts: Vec<(f64, Arc<dyn Cdf>)>,
    facts: Facts,
}

/// The parts' masses in an interval, if it has any.
pub fn restrict(parts: &[(f64, Distribution)], interval: [f64; 2]) -> Option<Restricted> {
    let is_whole = parts.iter().all(|(_, law)| law.is_whole());
    let heaviest = parts.iter().map(|part| part.0).fold(0.0, f64::max);
    // Each part's weight, the logarithm of the share of it that is kept, and its CDF.
    let mut kept = Vec::new();
    for (weight, law) in
        parts.iter().map(|(weight, law)| (weight / heaviest, law)).filter(|part| part.0 > 0.0)
    {
        let Some(part) = cdf::restrict(law, interval) else { continue };
        let whole = if interval == EVERYWHERE { None } else { cdf::restrict(law, EVERYWHERE) };
        kept.push(match whole {
            None => (weight, 0.0, part.cdf),
            Some(whole) => (weight, part.ln_mass - whole.ln_mass, whole.cdf.and(part.cdf)),
        });
    }
    let most = kept.iter().map(|part| part.1).reduce(f64::max)?;
    let masses = kept.into_iter().map(|(weight, ln_share, cdf)| (weight * libm::exp(ln_share - most), cdf));
    let parts: Result<Vec<_>, Error> =
        masses.filter(|part| part.0 != 0.0).map(|(mass, cdf)| Ok((mass, cdf?))).collect();
    let total = parts.as_ref().map_or(1.0, |parts| Sum::of(parts.iter().map(|part| part.0)));
    let cdf = parts.map(|mut parts| {
        let mut facts = Facts { is_whole, u_error: 0.0, ..parts[0].1.facts() };
        for (mass, part) in &mut parts {
            let own = part.facts();
            *mass /= total;
            facts.support = [facts.support[0].min(own.support[0]), facts.support[1].max(own.support[1])];
            facts.top = facts.top.max(own.top);
            facts.is_smooth &= own.is_smooth;
            facts.u_error += *mass * own.u_error;
        }
        Arc::new(Blend { parts, facts }) as _
    });
    Some(Restricted { cdf, ln_mass: most + libm::log(total) })
}

impl Cdf for Blend {
    fn facts(&self) -> Facts {
        self.facts
    }

    fn tail(&self, x: f64, upper: bool) -> f64 {
        Sum::of(self.parts.iter().map(|(share, part)| share * part.tail(x, upper)))
    }

    fn inverse(&self, p: f64, upper: bool, near: Option<[f64; 2]>) -> f64 {
        // The answer lies among the parts' own quantiles, but for their rounding.
        let among_parts = || {
            let quantiles = self.parts.iter().map(|(_, part)| part.inverse(p, upper, None));
            let [low, high] =
                quantiles.fold([f64::INFINITY, f64::NEG_INFINITY], |all, x| [all[0].min(x), all[1].max(x)]);
            let is_short = self.facts.u_error > 0.0 && !reaches(self.tail(high, upper), p, upper);
            [low, if is_short { self.facts.support[1] } else { high }]
        };
        search(self, p, upper, near.unwrap_or_else(among_parts))
    }
}
