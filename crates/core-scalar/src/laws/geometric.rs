//! The geometric law, as an exponential rounded up.

use crate::convert::converted;
use crate::lanes::Double;
use crate::law::{Tally, reference_by_value};
use crate::limits::Limits;
use crate::math::ln_1p;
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
    /// Unless 1e-13 ≤ `p` ≤ 1. Below that, a double cannot tell neighbouring counts apart in the tail.
    pub fn new(p: f64) -> Result<Self, Error> {
        let p = Limits(1e-13, 1.0).check("p", p)?;
        Ok(Self(GeometricPlan { scale: if p == 1.0 { 0.0 } else { -1.0 / ln_1p(-p) } }))
    }
}

/// The plan of [`Geometric`].
#[derive(Clone, Copy, Debug)]
pub struct GeometricPlan {
    scale: f64,
}

impl GeometricPlan {
    /// The count for a standard exponential.
    #[inline(always)]
    pub fn count<V: Double>(self, e: V) -> V::Bits {
        ((e * self.scale).round_down() + 1.0).to_count()
    }

    #[inline(always)]
    fn value(&self, tally: &mut Tally, word: u64) -> u64 {
        self.count(EXPONENTIAL.sample(tally, word))
    }
}

reference_by_value!(GeometricPlan, u64);
converted!(GeometricPlan: u64 => i64, f64);
