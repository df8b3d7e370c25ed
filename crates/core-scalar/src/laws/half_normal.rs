//! The half-normal law.

use super::normal::{Affine, NormalPlan};
use crate::lanes::Double;
use crate::law::{Call, Layout, Reference, Tag, each};
use crate::limits::SPREAD;
use crate::math::exp;
use crate::ziggurat::EXPONENTIAL;
use crate::{Error, law, widen};

/// A way to sample [`HalfNormal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HalfNormalMethod {
    /// The absolute value of a normal. The default.
    Fold,
    /// Rejection from the exponential, which accepts √(π/2e) = 76% of candidates.
    Rejection,
}

law! {
    /// The absolute value of a normal with mean 0. Fills `f64` and `f32`.
    #[derive(Copy)]
    HalfNormal(HalfNormalPlan) -> f64, Infallible
}

impl HalfNormal {
    /// `sd` is that of the normal before folding.
    ///
    /// # Errors
    /// Unless `sd` is finite and at least 0.
    pub fn new(sd: f64) -> Result<Self, Error> {
        let normal = NormalPlan { affine: Affine::scaling(SPREAD.check("sd", sd)?), ..NormalPlan::STANDARD };
        Ok(Self(HalfNormalPlan { normal, method: HalfNormalMethod::Fold }))
    }

    /// The same law by another method.
    #[must_use]
    pub fn method(self, method: HalfNormalMethod) -> Self {
        Self(HalfNormalPlan { method, ..self.0 })
    }
}

/// The plan of [`HalfNormal`].
#[derive(Clone, Copy, Debug)]
pub struct HalfNormalPlan {
    /// The normal before folding.
    pub normal: NormalPlan,
    /// The method.
    pub method: HalfNormalMethod,
}

impl HalfNormalPlan {
    /// The candidate for a standard exponential, kept with probability exp(-(x - 1)²/2).
    #[inline(always)]
    pub fn attempt<V: Double>(&self, x: V, test: V::Bits) -> (V, V::Mask) {
        let gap = x - 1.0;
        (x * self.normal.affine.scale, V::unit(test).less(exp(gap * gap * -0.5)))
    }
}

impl Reference<f64> for HalfNormalPlan {
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        if self.method == HalfNormalMethod::Rejection {
            return each(call, words, out, |tally, key| {
                tally.until_accepted(key, |tally, word, test| {
                    self.attempt(EXPONENTIAL.sample(tally, word), test)
                })
            });
        }
        self.normal.reference(call, words, out)?;
        out.iter_mut().for_each(|x| *x = x.abs());
        Ok(())
    }
}

impl Reference<f32> for HalfNormalPlan {
    fn layout(&self) -> Layout {
        Layout::Halves(match self.method {
            HalfNormalMethod::Fold => Tag::HalfNormalFold,
            HalfNormalMethod::Rejection => Tag::HalfNormalRejection,
        })
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        if self.method == HalfNormalMethod::Rejection {
            return widen::reference(self, call, words, out);
        }
        self.normal.reference(call, words, out)?;
        out.iter_mut().for_each(|x| *x = x.abs());
        Ok(())
    }
}
