//! The generalised inverse of a user's CDF: the least x with F(x) ≥ U.
//!
//! Bisection runs over the doubles in their order, not over their values, so it ends within 64 steps
//! on the exact answer, through jumps and flat stretches alike. A table of quantiles starts it closer.

use std::sync::Arc;

use crate::Error;
use crate::density::function::{SliceFunction, Support};
use crate::law::convert::Reals;
use crate::law::{Call, MethodId, Reference};
use crate::numeric::lanes::{Double, Unsigned};
use crate::numeric::rank::{Bracket, at_rank, rank};
use crate::quantile::own::Own;
use crate::quantile::user_cdf::{ROUNDING, check_probability, whole_bracket};
use crate::quantile::{Describe, Described, Distribution};
use crate::stream::open_unit;

/// The table has a cell for each value of this many top bits of a word.
const CELL_BITS: u32 = 10;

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

impl Describe for CdfInversionPlan {
    fn distribution(&self) -> Described {
        Ok(Distribution::Own(Own::Cdf(self.cdf.clone(), self.support)))
    }
}

impl Reals for CdfInversionPlan {
    fn id(&self) -> Option<MethodId> {
        Some(MethodId(36))
    }
}
