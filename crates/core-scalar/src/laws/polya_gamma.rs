//! The Pólya–gamma law, as a sum of b terms that each have the law at b = 1.
//!
//! Four times a term is the time x at which a Brownian motion of drift c = |z|/2 leaves (−1, 1). Its density is in
//! proportion to that of the time to reach 1, an inverse Gaussian of mean 1/c and shape 1, times a share that does not
//! depend on c. The share has two forms, each of which converges at once on its side of x = 2/π:
//!
//! ```text
//! share(x) = S(exp(−4/x)) = (πx/2)^(3/2) exp(1/(2x) − π²x/8) S(exp(−π²x)),   S(q) = 1 − 3q + 5q³ − 7q⁶ + …
//! ```
//!
//! So a term is an inverse Gaussian that is kept with that probability. At small drifts half would be lost, most of
//! them far out. The proposal then has the greater drift √(c² + 2 tilt), and the probability gains the factor
//! exp(tilt (x − 0.85)). At least 84% are kept at any z.
//!
//! Unlike the usual method, of Devroye, this has one proposal and needs no normal CDF, so a z for each element costs
//! little. A term moves smoothly with z unless its test changes sides, and a greater b only adds terms.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, PI};

use super::prelude::*;
use crate::base::interrupt;
use crate::methods::family::Steps;
use crate::quantile::polya_gamma;

family! {
    /// The Pólya–gamma law of Bayesian logistic regression, with mean b tanh(z/2)/(2z), or b/4 at z = 0. It is the
    /// sum over k ≥ 1 of Gₖ/(2π² (k − 1/2)² + z²/2), for standard gammas Gₖ of shape b.
    ///
    /// The method adds b exact terms, each by rejection from an inverse Gaussian, so its time is in proportion to b.
    #[derive(Copy)]
    PolyaGamma(Plain<PolyaGamma>) -> f64;
    new(b: u64, z: f64 in FINITE) as in (1, 1.5);
    limits: "`b` is a whole number from 1 to 1e6, and `z` is finite",
    example: "polya-gamma(1, 1.5)",
    summary: "with mean b tanh(z/2)/(2z), for logistic regression",
    algorithm: "b terms, each by rejection from an inverse Gaussian",
    ids: &[53],
}

/// The greatest b.
const MOST_TERMS: u64 = 1_000_000;
/// The greatest tilt. It is the best one at z = 0.
const MOST_TILT: f64 = 0.32;
/// With any tilt up to [`MOST_TILT`], share(x) exp(tilt (x − PIVOT)) stays at or below 1.
const PIVOT: f64 = 0.85;
/// About how many values of a simple kernel take as long as one term.
const TERM_COST: usize = 4;

impl Family for PolyaGamma {
    type Steps = ByPolyaGamma;

    fn distribution([b, z, ..]: Numbers) -> Described {
        polya_gamma::distribution(b.to_bits(), z)
    }

    #[inline(always)]
    fn check([b, ..]: Numbers, judge: &mut impl Judge) {
        judge.count("b", b.to_bits(), 1, MOST_TERMS);
    }

    fn cost([b, ..]: Numbers<Param<'_>>) -> usize {
        let most = match b.cast::<u64>() {
            Param::Same(b) => b,
            Param::Each(all) => all.iter().copied().fold(1, u64::max),
        };
        TERM_COST * most as usize
    }
}

/// The proposal for a term.
#[derive(Clone, Copy)]
pub struct TermProposal<V> {
    tilt: V,
    drift: V,
    mean: V,
}

impl<V: Double> TermProposal<V> {
    /// The proposal for a finite z.
    #[inline(always)]
    pub fn new(z: V) -> Self {
        let own_drift = z.magnitude() * 0.5;
        let square = own_drift * own_drift;
        // The most are kept where the proposal's drift is 1/PIVOT.
        let best_tilt = (V::of(1.0 / (PIVOT * PIVOT)) - square) * 0.5;
        let tilt = best_tilt.greater(V::of(0.0)).lesser(V::of(MOST_TILT));
        let drift = V::select(V::of(0.0).less(tilt), (square + tilt * 2.0).root(), own_drift);
        Self { tilt, drift, mean: V::of(1.0) / drift }
    }

    /// The candidate for a word, and whether the word `test` keeps it.
    #[inline(always)]
    pub fn attempt(self, word: V::Bits, test: V::Bits) -> (V, V::Mask) {
        // A squared normal fixes two roots, the mean times `growth` and the mean times `shrinkage`.
        let normal = NORMAL.sample_lanes::<V>(word);
        let bend = normal * normal * (self.mean * 0.5);
        let growth = bend + (bend * (bend + 2.0)).root() + 1.0;
        let shrinkage = V::of(1.0) / growth;

        // The part of (0, 1) that picks a root is stretched to (0, 1) again, and is then the uniform of the test.
        let uniform = open_unit::<V>(test);
        let stretched = uniform * (growth + 1.0);
        let is_larger = stretched.less(V::of(1.0));
        let level = V::select(is_larger, stretched, (V::of(1.0) - uniform) * (shrinkage + 1.0));

        let x = self.mean * V::select(is_larger, growth, shrinkage);
        let reciprocal = self.drift * V::select(is_larger, shrinkage, growth);
        (x * 0.25, (level * level).less(squared_chance(x, reciprocal, self.tilt)))
    }
}

/// The square of the probability of keeping a time x, given 1/x too. Squaring saves a root.
#[inline(always)]
fn squared_chance<V: Double>(x: V, reciprocal: V, tilt: V) -> V {
    let is_late = V::of(FRAC_2_PI).less(x);

    // Here q is at most exp(−2π), so the next term is below 1e-26. The floor keeps its powers from underflowing.
    let q = exp(V::select(is_late, x * (-PI * PI), reciprocal * -4.0).greater(V::of(-50.0)));
    let square = q * q;
    let series = q.fma(square.fma((square * q).fma(V::of(-7.0), V::of(5.0)), V::of(-3.0)), V::of(1.0));

    let base = V::select(is_late, x * FRAC_PI_2, V::of(1.0));
    let late_exponent = V::select(is_late, x.fma(V::of(-PI * PI / 4.0), reciprocal), V::of(0.0));
    let exponent = (x - PIVOT).fma(tilt * 2.0, late_exponent);
    series * series * (base * base * base) * exp(exponent.greater(V::of(-200.0)))
}

/// The [`Steps`] of [`PolyaGamma`]. Term 0 is keyed by the value's word, and term n after it by extra word n of
/// [`Purpose::Term`]. The terms are added in order.
pub struct ByPolyaGamma;

impl Steps<PolyaGamma> for ByPolyaGamma {
    /// The bits of b, and the proposal.
    type Setup<V: Double> = (V, TermProposal<V>);

    #[inline(always)]
    fn setup<V: Double>([b, z, ..]: Numbers<V>) -> Self::Setup<V> {
        (b, TermProposal::new(z))
    }

    #[inline(always)]
    fn value(&(b, proposal): &Self::Setup<f64>, usage: &mut Usage, word: u64) -> f64 {
        let mut sum = 0.0;
        for n in 0..b.to_bits() as u32 {
            // A block of values with fewer terms than this is over within a few milliseconds.
            if n % 64 == 63 {
                interrupt::poll();
            }
            let key = if n == 0 { word } else { usage.extra(word, Purpose::Term, n) };
            sum += usage.until_accepted(
                key,
                #[inline(always)]
                |_, word, test| proposal.attempt(word, test),
            );
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chance_of_keeping_a_time_is_its_series_and_at_most_1() {
        for step in 1..60_000 {
            let x = f64::from(step) * 1e-4;
            let term = |n: f64| (2.0 * n + 1.0) * libm::exp(-2.0 * n * (n + 1.0) / x);
            let share: f64 = (0..20).map(|k| term(f64::from(2 * k)) - term(f64::from(2 * k + 1))).sum();
            for tilt in [0.0, 0.1, MOST_TILT] {
                let chance = squared_chance(x, 1.0 / x, tilt).sqrt();
                assert!(chance <= 1.0, "{x}, {tilt}");
                assert!((chance - share * libm::exp(tilt * (x - PIVOT))).abs() < 2e-14, "{x}, {tilt}");
            }
        }
    }
}
