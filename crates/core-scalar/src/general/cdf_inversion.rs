//! The generalised inverse of a user's CDF: the least x with F(x) ≥ U.
//!
//! Bisection runs over the doubles in their order, not over their values, so it ends within 64 steps
//! on the exact answer, through jumps and flat stretches alike. A table of quantiles starts it closer.

use super::function::{SliceFunction, Support};
use crate::Error;
use crate::convert::Reals;
use crate::lanes::{Double, Lanes, Unsigned};
use crate::law::{Call, MethodId, Reference};
use crate::quantile::own::Own;
use crate::quantile::{Described, Distribution};
use crate::stream::open_unit;
use std::sync::Arc;

/// The table has a cell for each value of this many top bits of a word.
const CELL_BITS: u32 = 10;
/// How far rounding may take a CDF outside [0, 1], downhill, or short of its limits.
const ROUNDING: f64 = 1e-9;

/// A double's place in the order of all doubles.
pub fn rank(x: f64) -> u64 {
    if x.is_sign_negative() { !x.to_bits() } else { x.to_bits() | 1 << 63 }
}

/// The double at a rank, with no negative zero.
#[inline(always)]
pub fn at_rank<V: Double>(rank: V::Bits) -> V {
    V::with_bits(rank ^ V::Bits::select(rank.top_bit(), V::Bits::of(1 << 63), V::Bits::of(u64::MAX))) + 0.0
}

/// The ranks between which an answer lies: above `low`, and at most `high`.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Bracket<W> {
    pub low: W,
    pub high: W,
}

impl<W: Unsigned> Bracket<W> {
    /// The rank to try next. Once the bracket has closed it is `high`, and further steps change nothing.
    #[inline(always)]
    pub fn middle(self) -> W {
        self.high.minus(self.high.minus(self.low).shr(1))
    }

    /// Where more than one rank is left.
    #[inline(always)]
    pub fn is_open(self) -> W::Mask {
        W::of(1).below(self.high.minus(self.low))
    }

    /// The half that holds the answer, given where the CDF at the middle reaches the uniform.
    #[inline(always)]
    pub fn halved(self, reaches: W::Mask) -> Self {
        let middle = self.middle();
        Self { low: W::select(reaches, self.low, middle), high: W::select(reaches, middle, self.high) }
    }
}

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

/// Where a value is one that a CDF can have.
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
        let (mut step, mut x, mut last_gap) = (start.abs().max(1.0), end, f64::INFINITY);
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

/// Inversion of a CDF.
#[derive(Clone, Debug)]
pub struct CdfInversionPlan {
    /// The CDF.
    pub cdf: SliceFunction,
    /// Each cell's bracket, low then high.
    cells: Arc<[u64]>,
    support: Support,
}

impl CdfInversionPlan {
    /// The plan, if the function behaves as a CDF wherever it is tried.
    pub fn new(cdf: SliceFunction, support: Support) -> Result<Self, Error> {
        let whole = whole_bracket(support, |x| cdf.at(x))?;
        let count = 1u32 << CELL_BITS;
        let quantile = |cell| whole.solve(f64::from(cell) / f64::from(count), |x| cdf.at(x));
        let mut edges = vec![at_rank(whole.low + 1)];
        edges.extend((1..count).map(quantile).collect::<Result<Vec<_>, _>>()?);
        edges.push(at_rank(whole.high));
        check_rising(&cdf, &edges)?;
        let cells = edges.windows(2).flat_map(|edge| [rank(edge[0]) - 1, rank(edge[1])]).collect();
        Ok(Self { cdf, cells, support })
    }

    /// The bracket that each word's search starts from.
    #[inline(always)]
    pub fn bracket<V: Double>(&self, word: V::Bits) -> Bracket<V::Bits> {
        let index = word.shr(64 - CELL_BITS).shl(1);
        Bracket { low: index.gather(&self.cells), high: (index | V::Bits::of(1)).gather(&self.cells) }
    }
}

/// Looks for a fall of the CDF, at its quantiles and between them.
fn check_rising(cdf: &SliceFunction, edges: &[f64]) -> Result<(), Error> {
    let between = |edge: &[f64]| {
        [0.0, 0.25, 0.5, 0.75].map(|t| (edge[0] * (1.0 - t) + edge[1] * t).max(edge[0]).min(edge[1]))
    };
    let x: Vec<f64> = edges.windows(2).flat_map(between).collect();
    let p = cdf.over(&x);
    for i in 1..x.len() {
        if check_probability(x[i], p[i])? < p[i - 1] - ROUNDING {
            return Err(Error::function(
                x[i],
                format_args!("the CDF falls, from {:?} to {:?}", p[i - 1], p[i]),
            ));
        }
    }
    Ok(())
}

impl Reference<f64> for CdfInversionPlan {
    fn distribution(&self) -> Described {
        Ok(Distribution::Own(Own::Cdf(self.cdf.clone(), self.support)))
    }

    fn can_fail(&self) -> bool {
        true
    }

    fn reference(&self, _: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        for (x, &word) in out.iter_mut().zip(words) {
            *x = self.bracket::<f64>(word).solve(open_unit(word), |x| self.cdf.at(x))?;
        }
        Ok(())
    }

    fn f32_range(&self) -> [f32; 2] {
        self.support.f32_range()
    }
}

impl Reals for CdfInversionPlan {
    fn id(&self) -> Option<MethodId> {
        Some(MethodId(36))
    }
}
