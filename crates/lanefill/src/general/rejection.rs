//! The two forms of rejection. [`Generator::measure`](crate::Generator::measure) counts how much they accept.

use std::ops::RangeBounds;

use lanefill_core_scalar::density::function::Support;
use lanefill_core_scalar::general::ratio_of_uniforms::{BoxChoice, RatioOfUniformsPlan};
use lanefill_core_scalar::general::rejection::RejectionPlan;
use lanefill_core_scalar::law;
use lanefill_core_simd::kernel::Kernel;

use super::{Function, inner};
use crate::{Error, Sample};

law! {
    /// Acceptance–rejection: keeps a draw Y of the proposal with probability f(Y)/(M·g(Y)).
    /// Fills `f64` and `f32`.
    ///
    /// Neither density need be normalised; if both are, it accepts 1/M of the candidates.
    /// [`Generator::measure`](crate::Generator::measure) counts the rate. Every candidate is checked against
    /// the bound, so one that set-up missed is an error of the fill.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let beta = Rejection::new(|x: f64| 6.0 * x * (1.0 - x), 0.0..=1.0, &Uniform::default(), |_: f64| 1.0)?;
    /// assert!((beta.bound() - 1.5).abs() < 1e-5);
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    Rejection(RejectionPlan<dyn Kernel<f64>>) -> f64, Fallible
}

impl Rejection {
    /// The law with the least bound M, found numerically.
    ///
    /// # Errors
    /// If the support is empty; a density is negative or NaN; the target's is zero everywhere; their ratio is
    /// unbounded; fewer than 1 in 10,000 candidates would be accepted; or the proposal is not one-dimensional,
    /// or plainly does not have its density.
    pub fn new(
        density: impl Into<Function>,
        support: impl RangeBounds<f64>,
        proposal: &(impl Sample<f64> + 'static),
        proposal_density: impl Into<Function>,
    ) -> Result<Self, Error> {
        RejectionPlan::new(
            density.into().0,
            Support::new(support)?,
            inner(proposal),
            proposal_density.into().0,
            None,
        )
        .map(Self)
    }

    /// The law with your bound M on f/g.
    ///
    /// # Errors
    /// As [`Self::new`], or if the ratio exceeds the bound.
    pub fn with_bound(
        density: impl Into<Function>,
        support: impl RangeBounds<f64>,
        proposal: &(impl Sample<f64> + 'static),
        proposal_density: impl Into<Function>,
        bound: f64,
    ) -> Result<Self, Error> {
        let support = Support::new(support)?;
        RejectionPlan::new(density.into().0, support, inner(proposal), proposal_density.into().0, Some(bound))
            .map(Self)
    }

    /// The bound M.
    pub fn bound(&self) -> f64 {
        self.0.envelope.bound
    }
}

/// The box of [`RatioOfUniforms`]: U is uniform on (0, a], V on [b, c], and a candidate is shift + V/U.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RatioBox {
    /// The point that the ratio is measured from: 0, or the mode.
    pub shift: f64,
    /// At least √h(x), for every x.
    pub a: f64,
    /// At most 0 and (x − shift)·√h(x), for every x.
    pub b: f64,
    /// At least 0 and (x − shift)·√h(x), for every x.
    pub c: f64,
}

law! {
    /// The ratio of uniforms, for a density h that need not be normalised. Fills `f64` and `f32`.
    ///
    /// It needs no proposal, but h must be bounded, and fall at least as fast as 1/x².
    /// [`Generator::measure`](crate::Generator::measure) counts the acceptance rate. Every candidate is checked
    /// against the box, so one that set-up missed is an error of the fill.
    RatioOfUniforms(RatioOfUniformsPlan) -> f64, Fallible
}

impl RatioOfUniforms {
    /// The law with the least box about 0, found numerically.
    ///
    /// # Errors
    /// If the support is empty; the density is negative, NaN or zero everywhere; the box is unbounded; or fewer
    /// than 1 in 10,000 candidates would be accepted.
    pub fn new(density: impl Into<Function>, support: impl RangeBounds<f64>) -> Result<Self, Error> {
        RatioOfUniformsPlan::new(density.into().0, Support::new(support)?, BoxChoice::Found).map(Self)
    }

    /// The law with the least box about the mode, which accepts far more where the mode is far from 0.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn shifted_to_mode(
        density: impl Into<Function>,
        support: impl RangeBounds<f64>,
    ) -> Result<Self, Error> {
        RatioOfUniformsPlan::new(density.into().0, Support::new(support)?, BoxChoice::AtMode).map(Self)
    }

    /// The law with your box.
    ///
    /// # Errors
    /// As [`Self::new`], or if the density exceeds the box.
    pub fn with_box(
        density: impl Into<Function>,
        support: impl RangeBounds<f64>,
        bounds: RatioBox,
    ) -> Result<Self, Error> {
        let RatioBox { shift, a, b, c } = bounds;
        RatioOfUniformsPlan::new(density.into().0, Support::new(support)?, BoxChoice::Given([shift, a, b, c]))
            .map(Self)
    }

    /// The box.
    pub fn bounding_box(&self) -> RatioBox {
        let region = self.0.region;
        RatioBox { shift: region.shift, a: region.a, b: region.b, c: region.c }
    }
}
