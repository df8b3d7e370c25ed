//! Quantiles next to atoms and gaps.
//!
//! A search or a polynomial finds a value whose tail probability is right to about 1e-13. Next to a *break* (see
//! [`Cdf::breaks`]) that is not enough: the value may lie inside a gap, or just past an atom. The functions here move
//! such a value to where the definition of a quantile puts it, and leave every other value as it is.

use super::cdf::{Cdf, reaches};
use crate::numeric::rank::{Bracket, at_rank, rank};

/// A probability this near a step of the CDF, relatively, is taken to be on it. Tails are computed better than that.
const ON_A_STEP: f64 = 1e-13;

/// The least value whose tail reaches `p`, given an estimate of it.
pub fn settled(cdf: &dyn Cdf, p: f64, upper: bool, estimate: f64) -> f64 {
    if !cdf.facts().has_breaks || !estimate.is_finite() {
        return estimate;
    }
    let is_reached = |x: f64| x.is_finite() && reaches(cdf.tail(x, upper), p, upper);
    let [below, above] = cdf.breaks(estimate);
    if !is_reached(below) {
        let is_short_of_break = above.is_finite() && !is_reached(above.next_down());
        return if is_short_of_break { above } else { estimate };
    }
    let break_up_to = |x: f64| cdf.breaks(x)[0];
    if !is_reached(break_up_to(below.next_down())) {
        return below;
    }
    // Several breaks reach p, such as both ends of a gap. The quantile is the first of them.
    let mut bracket = Bracket { low: rank(f64::NEG_INFINITY), high: rank(below) };
    while bracket.is_open() {
        bracket = bracket.halved(is_reached(break_up_to(at_rank(bracket.middle()))));
    }
    at_rank(bracket.high)
}

/// The quantile of a probability just past `p`, given that of `p`. They differ only where the CDF is flat at `p`.
pub fn past_step(cdf: &dyn Cdf, p: f64, upper: bool, quantile: f64) -> f64 {
    let facts = cdf.facts();
    if !facts.has_breaks && !facts.is_whole {
        return quantile;
    }
    let further = p * if upper { 1.0 - ON_A_STEP } else { 1.0 + ON_A_STEP };
    let next = settled(cdf, further, upper, cdf.inverse(further, upper, None));
    let last_break = cdf.breaks(next)[0];
    // Among counts that are each rarer than that, a step cannot be told from its neighbours.
    let is_blurred = || facts.is_whole && (cdf.tail(next, upper) - p).abs() < 4.0 * ON_A_STEP * p;
    if last_break > quantile && !is_blurred() { last_break } else { quantile }
}
