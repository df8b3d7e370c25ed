//! Which parts of a large mixture matter where.
//!
//! With hundreds of separate modes, nearly every part lies wholly below or above a given x. So the line is cut into
//! *stretches*. Each holds the sum of the tails that are constant on it, and a list of the parts that are left.

use std::sync::Arc;

use super::cdf::Cdf;
use crate::base::interrupt;
use crate::numeric::sum::Sum;

/// A part's tail is taken for 0 below this. A term of 1e-33 could still break a tie in the rounding of a sum.
const NEGLIGIBLE: f64 = 1e-45;
/// Down to this probability, neglecting those tails changes no digit of a sum, nor which part has an extreme quantile.
pub const LEAST_PROBABILITY: f64 = 1e-5;

/// A law of a mixture, with its probability.
pub type Part = (f64, Arc<dyn Cdf>);

/// The stretches of one mixture.
pub struct Stretches {
    /// Where each stretch but the first starts.
    starts: Vec<f64>,
    stretches: Vec<Stretch>,
    extents: Vec<Extent>,
    /// The parts that may have the least or the greatest quantile.
    pub outermost: Vec<u16>,
}

#[derive(Default)]
struct Stretch {
    /// The sums of the constant tails: lower, then upper.
    constant: [Sum; 2],
    /// The other parts.
    varying: Vec<u16>,
}

/// Where a part's tails vary, and what they are elsewhere.
struct Extent {
    support: [f64; 2],
    /// The tails vary from the first of these to below the second.
    bulk: [f64; 2],
    /// The tail that covers the bulk, from inside the support below it and above it. It is 1 but for rounding.
    full: [f64; 2],
}

impl Extent {
    fn of(part: &dyn Cdf) -> Self {
        let facts = part.facts();
        if facts.u_error > 0.0 {
            // A user's function is not exact enough to say where its tails end.
            let everywhere = super::cdf::EVERYWHERE;
            return Self { support: everywhere, bulk: everywhere, full: [1.0; 2] };
        }
        let low = part.inverse(NEGLIGIBLE, false, None).next_down();
        let high = part.inverse(NEGLIGIBLE, true, None).next_up();
        let support = [facts.support[0].next_up().min(low), facts.support[1].max(high)];
        Self { support, bulk: [low, high], full: [part.tail(low, true), part.tail(high, false)] }
    }

    /// The lower and the upper tail from x on, if they are constant there.
    fn constant_tails(&self, x: f64) -> Option<[f64; 2]> {
        match x {
            _ if x < self.support[0] => Some([0.0, 1.0]),
            _ if x < self.bulk[0] => Some([0.0, self.full[0]]),
            _ if x < self.bulk[1] => None,
            _ if x < self.support[1] => Some([self.full[1], 0.0]),
            _ => Some([1.0, 0.0]),
        }
    }
}

impl Stretches {
    pub fn new(parts: &[Part]) -> Self {
        let extents: Vec<Extent> = parts.iter().map(|(_, part)| Extent::of(&**part)).collect();
        let mut starts: Vec<f64> = extents
            .iter()
            .flat_map(|own| [own.support, own.bulk])
            .flatten()
            .filter(|x| x.is_finite())
            .collect();
        starts.sort_by(f64::total_cmp);
        starts.dedup();
        let stretch_from = |start: f64| {
            interrupt::poll();
            let mut stretch = Stretch::default();
            for (((share, _), extent), index) in parts.iter().zip(&extents).zip(0..) {
                match extent.constant_tails(start) {
                    Some(tails) => (0..2).for_each(|side| stretch.constant[side].add(share * tails[side])),
                    None => stretch.varying.push(index),
                }
            }
            stretch
        };
        let stretches = [f64::NEG_INFINITY].iter().chain(&starts).copied().map(stretch_from).collect();
        let first_end = extents.iter().map(|own| own.bulk[1]).fold(f64::INFINITY, f64::min);
        let last_start = extents.iter().map(|own| own.bulk[0]).fold(f64::NEG_INFINITY, f64::max);
        let is_outer = |own: &Extent| own.bulk[0] <= first_end || own.bulk[1] >= last_start;
        let outermost =
            (0..).zip(&extents).filter(|(_, own)| is_outer(own)).map(|(index, _)| index).collect();
        Self { starts, stretches, extents, outermost }
    }

    /// The mixture's tail at x, unless that is so small that every part must be counted.
    pub fn tail(&self, parts: &[Part], x: f64, upper: bool) -> Option<f64> {
        let stretch = &self.stretches[self.starts.partition_point(|&start| start <= x)];
        let mut sum = stretch.constant[usize::from(upper)];
        for &index in &stretch.varying {
            let (share, part) = &parts[usize::from(index)];
            sum.add(share * part.tail(x, upper));
        }
        if !(sum.value() >= LEAST_PROBABILITY) {
            return None;
        }
        // Values are defined by the sum in the parts' own order.
        let term = |((share, part), extent): (&Part, &Extent)| {
            share
                * extent
                    .constant_tails(x)
                    .map_or_else(|| part.tail(x, upper), |tails| tails[usize::from(upper)])
        };
        Some(if sum.is_near_tie() { Sum::of(parts.iter().zip(&self.extents).map(term)) } else { sum.value() })
    }
}
