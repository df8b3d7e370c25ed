//! The inverse Gaussian law, by Michael, Schucany and Haas (1976).
//!
//! A squared normal fixes two roots, mean/r and mean · r. The paper finds the smaller by a
//! subtraction that cancels when the shape is small; here r is a sum of positive terms.

use crate::lanes::Double;
use crate::law::{Tally, reference_by_value};
use crate::limits::{Limits, POSITIVE};
use crate::stream::{Slot, fine_unit};
use crate::widen::widened;
use crate::ziggurat::NORMAL;
use crate::{Error, law};

law! {
    /// The inverse Gaussian or Wald law, with variance mean³/shape. Fills `f64` and `f32`.
    #[derive(Copy)]
    InverseGaussian(InverseGaussianPlan) -> f64, Infallible
}

impl InverseGaussian {
    /// # Errors
    /// Unless both are finite and above 0, and `mean / shape` is at most 1e300.
    pub fn new(mean: f64, shape: f64) -> Result<Self, Error> {
        let (mean, shape) = (POSITIVE.check("mean", mean)?, POSITIVE.check("shape", shape)?);
        let ratio = Limits(0.0, 1e300).check("mean / shape", mean / shape)?;
        Ok(Self(InverseGaussianPlan { mean, spread: (0.5 * ratio).sqrt() }))
    }
}

/// The plan of [`InverseGaussian`].
#[derive(Clone, Copy, Debug)]
pub struct InverseGaussianPlan {
    mean: f64,
    spread: f64,
}

impl InverseGaussianPlan {
    /// The value for a standard normal and a word that chooses the root.
    #[inline(always)]
    pub fn combine<V: Double>(&self, z: V, choice: V::Bits) -> V {
        let s = z.magnitude() * self.spread;
        let r = s.fma(s + s.fma(s, V::of(2.0)).root(), V::of(1.0));
        let larger = (fine_unit::<V>(choice) * (r + 1.0)).less(V::of(1.0));
        V::select(larger, r * self.mean, V::of(self.mean) / r)
    }

    #[inline(always)]
    fn value(&self, tally: &mut Tally, word: u64) -> f64 {
        self.combine(NORMAL.sample(tally, word), tally.extra(word, Slot::Second, 0))
    }
}

reference_by_value!(InverseGaussianPlan, f64);
widened!(InverseGaussianPlan, InverseGaussian);
