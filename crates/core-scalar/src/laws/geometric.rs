//! The geometric law, as an exponential rounded up.

use crate::convert::converted;
use crate::lanes::{Bits, Double};
use crate::law::{Tally, reference_by_value};
use crate::limits::Limits;
use crate::math::ln_1p;
use crate::stream::{Slot, extra};
use crate::ziggurat::EXPONENTIAL;
use crate::{Error, law};

law! {
    /// The number of trials up to and including the first success.
    /// Fills `u64`, `i64` and `f64`, with the same counts.
    #[derive(Copy)]
    Geometric(GeometricPlan) -> u64, Infallible
}

impl Geometric {
    /// # Errors
    /// Unless 4e-18 ≤ `p` ≤ 1. Below that, more than 1e-16 of the counts would not fit an `i64`.
    pub fn new(p: f64) -> Result<Self, Error> {
        let p = Limits(4e-18, 1.0).check("p", p)?;
        Ok(Self(GeometricPlan { scale: if p == 1.0 { 0.0 } else { -1.0 / ln_1p(-p) }, in_blocks: p < 1e-13 }))
    }
}

/// The plan of [`Geometric`].
#[derive(Clone, Copy, Debug)]
pub struct GeometricPlan {
    scale: f64,
    /// Whether one exponential has too few digits to tell neighbouring counts apart.
    in_blocks: bool,
}

impl GeometricPlan {
    /// The count for a word and its standard exponential.
    #[inline(always)]
    pub fn count<V: Double>(self, e: V, word: V::Bits) -> V::Bits {
        const BLOCK_BITS: u32 = 20;
        const BLOCK: f64 = (1 << BLOCK_BITS) as f64;
        if !self.in_blocks {
            return ((e * self.scale).round_down() + 1.0).to_count();
        }
        // The block is geometric too. Within it the law is all but uniform: one term of its quantile is enough.
        let block =
            (e * (self.scale / BLOCK)).round_down().lesser(V::of(((1u64 << (63 - BLOCK_BITS)) - 2) as f64));
        let u = V::unit(extra(word, Slot::Second, 0));
        let place = (u - u * (V::of(1.0) - u) * (0.5 * BLOCK / self.scale)) * BLOCK;
        block.to_count().shl(BLOCK_BITS).plus((place.round_down() + 1.0).to_count())
    }

    #[inline(always)]
    fn value(&self, tally: &mut Tally, word: u64) -> u64 {
        self.count(EXPONENTIAL.sample(tally, word), word)
    }
}

reference_by_value!(GeometricPlan, u64);
converted!(GeometricPlan: u64 => i64, f64);
