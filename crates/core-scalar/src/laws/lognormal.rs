//! The lognormal law.

use super::normal::{Affine, NormalPlan};
use super::prelude::*;

family! {
    /// The lognormal law, with density exp(−z²/2)/(x sigma √2π) for z = (ln x − mu)/sigma.
    ///
    /// The method is the exponential of a normal: see Devroye, *Non-Uniform Random Variate Generation* (1986),
    /// chapter 9.
    #[derive(Copy)]
    LogNormal(LogNormalPlan) -> f64;
    new(mu: f64 in FINITE = 0.0, sigma: f64 in SPREAD = 1.0) as in (0.0, 1.0);
    limits: "both are finite, and `sigma` is at least 0",
    example: "lognormal",
    summary: "the exponential of a normal",
    algorithm: "the exponential of a normal",
    ids: &[17],
}

impl Family for LogNormal {
    type Steps = ByFormula;
    const SINGLES: Singles = Singles::OfNormal;

    fn distribution([mu, sigma, ..]: Numbers) -> Described {
        densities::normal(mu, sigma).raised(1.0).done()
    }

    #[inline(always)]
    fn rescale(x: f32, [mu, sigma, ..]: Numbers) -> f32 {
        let scaled = exp(Affine::scaling(sigma).apply_32(x)) * exp(mu) as f32;
        if suits_f32(mu, sigma) { scaled } else { f32::NAN }
    }
}

impl Formula for LogNormal {
    const VARIATES: &[Variate] = &[Variate::Normal];

    #[inline(always)]
    fn setup<V: Double>([mu, sigma, ..]: Numbers<V>) -> Constants<V> {
        constants([mu, sigma, exp(mu)])
    }

    #[inline(always)]
    fn value<V: Double>([mu, sigma, median, ..]: Constants<V>, draw: Draw<V>) -> V {
        let (z, is_tame) = (draw.variates[0], is_tame(mu, sigma));
        let scaled = ScaledExp::new(median, sigma).at(z);
        if (!is_tame).any() { V::select(is_tame, scaled, exp(z * sigma + mu)) } else { scaled }
    }
}

/// Where no value can overflow or underflow. No normal reaches 14, so the exponent stays within 670.
#[inline(always)]
fn is_tame<V: Double>(mu: V, sigma: V) -> V::Mask {
    mu.magnitude().at_most(V::of(600.0)) & sigma.at_most(V::of(5.0))
}

#[inline(always)]
fn suits_f32(mu: f64, sigma: f64) -> bool {
    (mu.abs() <= 30.0) & (sigma <= 4.0)
}

/// The plan of [`LogNormal`]. Where it can, the median stays outside the exponent, whose rounding would
/// swamp a small sigma.
#[derive(Clone, Copy, Debug)]
pub struct LogNormalPlan {
    /// The exponent's law.
    pub normal: NormalPlan,
    /// The median, if no value can overflow or underflow.
    pub median: Option<f64>,
    curve: ScaledExp<f64>,
    /// The median, if `f32` arithmetic can do the rest.
    pub median_32: Option<f32>,
}

impl From<Numbers> for LogNormalPlan {
    #[inline]
    fn from(parameters: Numbers) -> Self {
        let [mu, sigma, median, ..] = LogNormal::setup(parameters);
        Self {
            normal: parameters.into(),
            median: is_tame(mu, sigma).then_some(median),
            curve: ScaledExp::new(median, sigma),
            median_32: suits_f32(mu, sigma).then_some(median as f32),
        }
    }
}

impl LogNormalPlan {
    /// The exponent's law, less `mu`.
    #[inline(always)]
    pub fn centred(&self) -> NormalPlan {
        NormalPlan { affine: Affine { shift: 0.0, ..self.normal.affine }, ..self.normal }
    }
}

impl Reference<f64> for LogNormalPlan {
    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        each(
            call,
            words,
            out,
            #[inline(always)]
            |usage, word| {
                let z = NORMAL.sample_and_count(usage, word);
                if self.median.is_some() { self.curve.at(z) } else { exp(self.normal.affine.apply(z)) }
            },
        )
    }
}

impl Describe for LogNormalPlan {
    fn distribution(&self) -> Described {
        LogNormal::distribution([self.normal.affine.shift, self.normal.affine.scale, 0.0, 0.0])
    }
}

impl Reference<f32> for LogNormalPlan {
    fn layout(&self) -> Layout {
        Layout::Halves(LogNormal::ENTRY.id(0))
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        let Some(median) = self.median_32 else { return widen::reference(self, call, words, out) };
        self.centred().reference(call, words, out)?;
        out.iter_mut().for_each(|x| *x = exp(*x) * median);
        Ok(())
    }
}
