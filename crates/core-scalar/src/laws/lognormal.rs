//! The lognormal law.

use super::normal::{Affine, NormalPlan};
use crate::law::{Call, Layout, Reference, Tag, Tally, reference_by_value};
use crate::limits::{FINITE, SPREAD};
use crate::math::{ScaledExp, exp};
use crate::ziggurat::NORMAL;
use crate::{Error, law, widen};

law! {
    /// The exponential of a normal with mean `mu` and standard deviation `sigma`. Fills `f64` and `f32`.
    #[derive(Copy)]
    LogNormal(LogNormalPlan) -> f64, Infallible
}

impl LogNormal {
    /// # Errors
    /// Unless both are finite, and `sigma` is at least 0.
    pub fn new(mu: f64, sigma: f64) -> Result<Self, Error> {
        let (mu, sigma) = (FINITE.check("mu", mu)?, SPREAD.check("sigma", sigma)?);
        let median = exp(mu);
        Ok(Self(LogNormalPlan {
            normal: NormalPlan { affine: Affine { shift: mu, scale: sigma }, ..NormalPlan::STANDARD },
            // No normal reaches 14, so the exponent stays within 670.
            from_standard: (mu.abs() <= 600.0 && sigma <= 5.0).then(|| ScaledExp::new(median, sigma)),
            median_32: (mu.abs() <= 30.0 && sigma <= 4.0).then_some(median as f32),
        }))
    }
}

/// The plan of [`LogNormal`]. Where it can, the median stays outside the exponent, whose rounding would
/// swamp a small sigma.
#[derive(Clone, Copy, Debug)]
pub struct LogNormalPlan {
    /// The exponent's law.
    pub normal: NormalPlan,
    /// The value for a standard normal, if none can overflow or underflow.
    pub from_standard: Option<ScaledExp>,
    /// The median, if `f32` arithmetic can do the rest.
    pub median_32: Option<f32>,
}

impl LogNormalPlan {
    /// The exponent's law, less `mu`.
    #[inline(always)]
    pub fn centred(&self) -> NormalPlan {
        NormalPlan { affine: Affine { shift: 0.0, ..self.normal.affine }, ..self.normal }
    }

    #[inline(always)]
    fn value(&self, tally: &mut Tally, word: u64) -> f64 {
        let z = NORMAL.sample_and_count(tally, word);
        match &self.from_standard {
            Some(curve) => curve.at(z),
            None => exp(self.normal.affine.apply(z)),
        }
    }
}

reference_by_value!(LogNormalPlan, f64);

impl Reference<f32> for LogNormalPlan {
    fn layout(&self) -> Layout {
        Layout::Halves(Tag::LogNormal)
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        let Some(median) = self.median_32 else { return widen::reference(self, call, words, out) };
        self.centred().reference(call, words, out)?;
        out.iter_mut().for_each(|x| *x = exp(*x) * median);
        Ok(())
    }
}
