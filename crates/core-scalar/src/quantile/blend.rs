//! The CDF of a mixture.

use std::sync::Arc;

use super::cdf::{Cdf, EVERYWHERE, Facts, Restricted, reaches, search};
use super::stretches::{LEAST_PROBABILITY, Part, Stretches};
use crate::Error;
use crate::base::interrupt;
use crate::numeric::sum::Sum;

/// Up to this many parts, every tail is a sum over all of them.
const FEW_PARTS: usize = 8;

struct Blend {
    parts: Vec<Part>,
    stretches: Option<Stretches>,
    facts: Facts,
}

/// A mixture restricted to an interval, or `None` if that has no mass. `restrict_part` restricts one component.
pub fn restrict<L>(
    parts: &[(f64, L)],
    is_whole: bool,
    interval: [f64; 2],
    restrict_part: impl Fn(&L, [f64; 2]) -> Option<Restricted>,
) -> Option<Restricted> {
    let heaviest = parts.iter().map(|part| part.0).fold(0.0, f64::max);
    // Each part's weight, the logarithm of the share of it that is kept, and its CDF.
    let mut kept = Vec::new();
    for (weight, law) in
        parts.iter().map(|(weight, law)| (weight / heaviest, law)).filter(|part| part.0 > 0.0)
    {
        let Some(part) = restrict_part(law, interval) else { continue };
        let whole = if interval == EVERYWHERE { None } else { restrict_part(law, EVERYWHERE) };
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
        let mut facts = Facts { is_whole, has_breaks: false, u_error: 0.0, ..parts[0].1.facts() };
        for (mass, part) in &mut parts {
            let own = part.facts();
            *mass /= total;
            facts.support = [facts.support[0].min(own.support[0]), facts.support[1].max(own.support[1])];
            facts.top = facts.top.max(own.top);
            facts.is_smooth &= own.is_smooth;
            facts.has_breaks |=
                own.has_breaks || own.is_whole || own.support.iter().any(|end| end.is_finite());
            facts.u_error += *mass * own.u_error;
        }
        let stretches = (parts.len() > FEW_PARTS).then(|| Stretches::new(&parts));
        Arc::new(Blend { parts, stretches, facts }) as _
    });
    Some(Restricted { cdf, ln_mass: most + libm::log(total) })
}

impl Blend {
    /// The least and the greatest of the parts' own quantiles. The mixture's lies between them, but for rounding.
    fn among_parts(&self, p: f64, upper: bool) -> [f64; 2] {
        let widen = |[low, high]: [f64; 2], (_, part): &Part| {
            let x = part.inverse(p, upper, None);
            [low.min(x), high.max(x)]
        };
        let empty = [f64::INFINITY, f64::NEG_INFINITY];
        let [low, high] = match &self.stretches {
            Some(stretches) if p >= LEAST_PROBABILITY => {
                stretches.outermost.iter().map(|&index| &self.parts[usize::from(index)]).fold(empty, widen)
            }
            _ => self.parts.iter().fold(empty, widen),
        };
        let is_short = self.facts.u_error > 0.0 && !reaches(self.tail(high, upper), p, upper);
        [low, if is_short { self.facts.support[1] } else { high }]
    }
}

impl Cdf for Blend {
    fn facts(&self) -> Facts {
        self.facts
    }

    fn tail(&self, x: f64, upper: bool) -> f64 {
        let quick = self.stretches.as_ref().and_then(|stretches| stretches.tail(&self.parts, x, upper));
        quick.unwrap_or_else(|| Sum::of(self.parts.iter().map(|(share, part)| share * part.tail(x, upper))))
    }

    fn inverse(&self, p: f64, upper: bool, near: Option<[f64; 2]>) -> f64 {
        interrupt::poll();
        search(self, p, upper, near.unwrap_or_else(|| self.among_parts(p, upper)))
    }

    fn breaks(&self, x: f64) -> [f64; 2] {
        let nearest = |[below, above]: [f64; 2], own: [f64; 2]| [below.max(own[0]), above.min(own[1])];
        self.parts.iter().map(|(_, part)| part.breaks(x)).fold(EVERYWHERE, nearest)
    }
}
