//! Checking and searching a CDF that a user has written.

use crate::Error;
use crate::density::function::Support;
use crate::numeric::lanes::Double;
use crate::numeric::rank::{Bracket, at_rank, rank};

/// How far rounding may take a CDF outside [0, 1], downhill, or short of its limits.
pub const ROUNDING: f64 = 1e-9;

impl Bracket<u64> {
    /// The least x in the bracket at which a CDF reaches `u`.
    pub fn solve(mut self, u: f64, cdf: impl Fn(f64) -> f64) -> Result<f64, Error> {
        while self.is_open() {
            let x = at_rank(self.middle());
            self = self.halved(check_probability(x, cdf(x))? >= u);
        }
        Ok(at_rank(self.high))
    }
}

/// The lanes that hold a value that a CDF can have.
#[inline(always)]
pub fn is_probability<V: Double>(p: V) -> V::Mask {
    V::of(-ROUNDING).at_most(p) & p.at_most(V::of(1.0 + ROUNDING))
}

/// Requires a value that a CDF can have.
pub fn check_probability(x: f64, p: f64) -> Result<f64, Error> {
    if is_probability(p) {
        Ok(p)
    } else {
        Err(Error::function(x, format_args!("the CDF is {p:?}, not between 0 and 1")))
    }
}

/// The bracket of all a CDF's mass. At an infinite end it reaches out until the CDF settles, so that the
/// function never sees an argument much larger than it needs to.
pub fn whole_bracket(support: Support, cdf: impl Fn(f64) -> f64) -> Result<Bracket<u64>, Error> {
    let start = 0f64.clamp(support.low, support.high);
    let reach = |end: f64, limit: f64| {
        let mut step = start.abs().max(1.0);
        let mut x = end;
        let mut last_gap = f64::INFINITY;
        loop {
            if end.is_infinite() {
                x = (start + step.copysign(end)).clamp(f64::MIN, f64::MAX);
            }
            let p = check_probability(x, cdf(x))?;
            let gap = (p - limit).abs();
            // A finite lower end may carry an atom.
            if gap < 1e-20 || gap < 1e-14 && gap >= last_gap || end.is_finite() && limit == 0.0 {
                return Ok(x);
            }
            if end.is_finite() || x.abs() == f64::MAX {
                let problem = format_args!("the support ends, but the CDF is {p:?}, not {limit}");
                return if gap <= ROUNDING { Ok(x) } else { Err(Error::function(x, problem)) };
            }
            (step, last_gap) = (step * 2.0, gap);
        }
    };
    Ok(Bracket { low: rank(reach(support.low, 0.0)?) - 1, high: rank(reach(support.high, 1.0)?) })
}
