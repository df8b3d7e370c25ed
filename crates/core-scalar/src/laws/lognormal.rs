//! The lognormal law.

use super::normal::{Affine, NormalPlan};
use crate::law::{Call, Layout, Reference, Tag};
use crate::limits::{LOCATION, SPREAD};
use crate::math::exp;
use crate::{Error, law, widen};

law! {
    /// The exponential of a normal with mean `mu` and standard deviation `sigma`. Fills `f64` and `f32`.
    #[derive(Copy)]
    LogNormal(LogNormalPlan) -> f64, Infallible
}

impl LogNormal {
    /// # Errors
    /// Unless |`mu`| ≤ 1e300 and 0 ≤ `sigma` ≤ 1e300.
    pub fn new(mu: f64, sigma: f64) -> Result<Self, Error> {
        let (mu, sigma) = (LOCATION.check("mu", mu)?, SPREAD.check("sigma", sigma)?);
        // The median stays outside the exponent, whose rounding would swamp a small sigma.
        let median = (mu.abs() <= 600.0 && sigma <= 5.0).then(|| exp(mu));
        let affine = Affine { shift: if median.is_some() { 0.0 } else { mu }, scale: sigma };
        let native_32 = mu.abs() <= 30.0 && sigma <= 4.0;
        let normal = NormalPlan { affine, ..NormalPlan::STANDARD };
        Ok(Self(LogNormalPlan { normal, factor: median.unwrap_or(1.0), native_32 }))
    }
}

/// The plan of [`LogNormal`]: `factor` times the exponential of `normal`.
#[derive(Clone, Copy, Debug)]
pub struct LogNormalPlan {
    /// The exponent's law.
    pub normal: NormalPlan,
    /// The median, or 1 if the exponent includes `mu`.
    pub factor: f64,
    /// Whether `f32` arithmetic can do it.
    pub native_32: bool,
}

impl Reference<f64> for LogNormalPlan {
    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        self.normal.reference(call, words, out)?;
        out.iter_mut().for_each(
            #[inline(always)]
            |x| *x = exp(*x) * self.factor,
        );
        Ok(())
    }
}

impl Reference<f32> for LogNormalPlan {
    fn layout(&self) -> Layout {
        Layout::Halves(Tag::LogNormal)
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        if !self.native_32 {
            return widen::reference(self, call, words, out);
        }
        self.normal.reference(call, words, out)?;
        out.iter_mut().for_each(|x| *x = exp(*x) * self.factor as f32);
        Ok(())
    }
}
