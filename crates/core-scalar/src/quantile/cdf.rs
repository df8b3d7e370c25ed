//! Exact CDFs and their inverses, a value at a time.

use std::sync::Arc;

use crate::Error;
use crate::numeric::rank::{at_rank, rank};

/// The whole line.
pub const EVERYWHERE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// What tables need to know of a law, beside its CDF.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    /// The quantiles of 0 and 1.
    pub support: [f64; 2],
    /// The greatest value that a draw may have.
    pub top: f64,
    /// Whether the values are integers.
    pub is_whole: bool,
    /// Whether neighbouring values have about the same probability, but for a few.
    pub is_smooth: bool,
    /// Whether it may have atoms or gaps, other than those between neighbouring counts of one smooth law.
    pub has_breaks: bool,
    /// The absolute error of its probabilities, if that is more than rounding.
    pub u_error: f64,
}

/// A CDF with full relative precision in both tails.
pub trait Cdf: Send + Sync {
    /// The law's support and other properties.
    fn facts(&self) -> Facts;

    /// P(X ≤ x), or if `upper` P(X > x).
    fn tail(&self, x: f64, upper: bool) -> f64;

    /// The least x whose tail [`reaches`] `p`, which is in (0, 1). `near`, if given, holds a bound on each side of x.
    fn inverse(&self, p: f64, upper: bool, near: Option<[f64; 2]>) -> f64;

    /// The greatest *break* that is at most x, and the least one above x. An infinity stands for none.
    /// A break is an atom, or an end of the support of the law or of one of its parts.
    fn breaks(&self, x: f64) -> [f64; 2] {
        let Facts { support: [low, high], is_whole, .. } = self.facts();
        match x {
            _ if x < low => [f64::NEG_INFINITY, low],
            _ if x >= high => [high, f64::INFINITY],
            _ if is_whole => [x.floor(), (x.floor() + 1.0).max(x.next_up())],
            _ => [low, high],
        }
    }
}

/// Whether a lower tail is at least `p`, or an upper tail at most `p`. A tail within rounding of `p` counts as
/// reaching it, so that the quantile of a count's own probability is that count.
pub fn reaches(tail: f64, p: f64, upper: bool) -> bool {
    const TIE: f64 = 32.0 * f64::EPSILON;
    if upper { tail <= p * (1.0 + TIE) } else { tail >= p * (1.0 - TIE) }
}

/// See [`Describe::count_reach`](super::Describe::count_reach).
pub fn count_reach(cdf: &dyn Cdf) -> f64 {
    const NEVER: f64 = 1e-30;
    cdf.inverse(NEVER, true, None).max(-1.0 - cdf.inverse(NEVER, false, None))
}

/// A law on an interval.
pub struct Restricted {
    /// The CDF on the interval, or the reason why it cannot be computed.
    pub cdf: Result<Arc<dyn Cdf>, Error>,
    /// The logarithm of the interval's mass, plus a constant of the law. It is rough if there is no CDF.
    pub ln_mass: f64,
}

/// [`Cdf::inverse`] by secants of the tail's logarithm, and by bisection over the doubles wherever those stall.
/// The answer must lie in `[low, high]`. It is NaN if a tail is.
pub fn search(cdf: &dyn Cdf, p: f64, upper: bool, [mut low, mut high]: [f64; 2]) -> f64 {
    let is_whole = cdf.facts().is_whole;
    let next = |x: f64| if is_whole { (x + 1.0).max(x.next_up()) } else { x.next_up() };
    let probe = |x: f64| {
        let tail = cdf.tail(x, upper);
        (x, libm::log(tail / p), reaches(tail, p, upper))
    };
    let mut older = probe(low);
    if older.2 || low >= high {
        return low;
    }
    let mut newer = probe(high);
    let mut stalls = 0;
    while next(low) < high {
        let mut x = newer.0 - newer.1 * (newer.0 - older.0) / (newer.1 - older.1);
        if stalls >= 2 || !(low <= x && x <= high && older.1.is_finite()) {
            x = at_rank(rank(low).midpoint(rank(high)));
        }
        x = x.min(high.next_down());
        (older, newer) = (newer, probe(if is_whole { x.floor() } else { x }.max(next(low))));
        // Accept a match only if the previous probe nearly matched too. Otherwise x could lie inside a gap, where the
        // CDF is flat.
        if !is_whole && newer.1.abs() < 1e-14 && (1e-14..1e-5).contains(&older.1.abs()) {
            return newer.0;
        } else if newer.1.is_nan() {
            return f64::NAN;
        }
        stalls = if newer.1.abs() < older.1.abs() / 2.0 && stalls < 2 { 0 } else { (stalls + 1) % 4 };
        *if newer.2 { &mut high } else { &mut low } = newer.0;
    }
    high
}
