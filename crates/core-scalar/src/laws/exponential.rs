//! The exponential law.

use super::normal::Affine;
use super::normal_methods::{COARSE, STEP_31};
use super::prelude::*;
use crate::law::widen::widen_one;

/// A way to sample [`Exponential`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ExponentialMethod {
    /// A ziggurat whose layers lie under the curve. The default.
    Ziggurat,
    /// -ln(U)/rate.
    InverseCdf,
}

family! {
    /// The exponential law, with density rate · exp(−rate · x) for x > 0. At any rate from 1e-300 to 1e300, every
    /// value is finite and above 0.
    ///
    /// The default method follows McFarland, "A modified ziggurat algorithm for generating exponentially and
    /// normally distributed pseudorandom numbers" (2016).
    #[derive(Copy)]
    Exponential(ExponentialPlan) -> f64;
    new(rate: f64 in RATE = 1.0) as in (1.0);
    limits: "`rate` is finite and at least 1e-308",
    example: "exponential",
    summary: "waiting times, with mean 1/rate",
    algorithm: "a ziggurat",
    methods: &["ziggurat", "inverse-cdf"],
    ids: &[12, 13],
}

/// What [`Exponential::per_element`] makes.
pub type ExponentialPerElement<'a> = PerElement<'a, Exponential>;

impl Exponential {
    /// The law with this mean, as NumPy takes it.
    ///
    /// # Errors
    /// Unless `mean` is finite and at least 0.
    pub fn with_mean(mean: f64) -> Result<Self, Error> {
        Ok(Self(ExponentialPlan {
            affine: Affine::scaling(SPREAD.check("mean", mean)?),
            ..ExponentialPlan::STANDARD
        }))
    }

    /// The same law by another method.
    #[must_use]
    pub fn method(self, method: ExponentialMethod) -> Self {
        Self(ExponentialPlan { method, ..self.0 })
    }
}

impl Default for Exponential {
    /// The exponential of rate 1.
    fn default() -> Self {
        Self(ExponentialPlan::STANDARD)
    }
}

impl Family for Exponential {
    type Steps = ByFormula;
    const SINGLES: Singles = Singles::OfDefault;

    fn distribution([rate, ..]: Numbers) -> Described {
        densities::exponential(1.0 / rate).done()
    }

    #[inline(always)]
    fn rescale(x: f32, parameters: Numbers) -> f32 {
        ExponentialPlan::from(parameters).scale_32(x)
    }

    fn by_method(parameters: Numbers, arguments: &dyn Arguments) -> Result<Self, Error> {
        let methods = [ExponentialMethod::Ziggurat, ExponentialMethod::InverseCdf];
        Ok(Self(parameters.into()).method(methods[arguments.method()]))
    }
}

impl Formula for Exponential {
    const VARIATES: &[Variate] = &[Variate::Exponential];

    #[inline(always)]
    fn value<V: Double>([rate, ..]: Constants<V>, draw: Draw<V>) -> V {
        draw.variates[0] * (V::of(1.0) / rate)
    }
}

/// The finite `f32` values above zero.
pub const POSITIVE_32: [f32; 2] = [f32::from_bits(1), f32::MAX];

/// -ln U. Near 1, U - 1 comes from the word itself, so small values keep their precision.
#[inline(always)]
pub fn inverse_cdf<V: Double>(word: V::Bits) -> V {
    -ln_near_one(fine_unit::<V>(word), -fine_unit::<V>(word ^ V::Bits::of(u64::MAX)))
}

/// [`inverse_cdf`] for half a word, and where its uniform is [`COARSE`].
#[inline(always)]
pub fn inverse_cdf_32<V: Single>(half: V::Bits) -> (V, V::Mask) {
    let odd = half.shr(1) | V::Bits::of(1);
    let excess = V::from_signed(odd | V::Bits::of(1 << 31)) * V::of(STEP_31);
    let coarse = half.plus(V::Bits::of(COARSE)).below(V::Bits::of(2 * COARSE));
    (-ln_near_one(V::from_signed(odd) * V::of(STEP_31), excess), coarse)
}

/// The standard `f32` value by inversion of the half word at an index.
pub fn inverse_cdf_value_32(usage: &mut Usage, half: u32, index: u64) -> f32 {
    match inverse_cdf_32::<f32>(half) {
        (x, false) => x,
        (_, true) => inverse_cdf::<f64>(widen_one(usage, half, index)) as f32,
    }
}

/// The plan of [`Exponential`].
#[derive(Clone, Copy, Debug)]
pub struct ExponentialPlan {
    /// From rate 1 to this rate.
    pub affine: Affine,
    /// The method.
    pub method: ExponentialMethod,
}

impl From<Numbers> for ExponentialPlan {
    #[inline(always)]
    fn from([rate, ..]: Numbers) -> Self {
        Self { affine: Affine::scaling(1.0 / rate), ..Self::STANDARD }
    }
}

impl ExponentialPlan {
    /// Rate 1 by the default method.
    pub const STANDARD: Self = Self { affine: Affine::IDENTITY, method: ExponentialMethod::Ziggurat };

    #[inline(always)]
    fn value_32(&self, usage: &mut Usage, half: u32, index: u64) -> f32 {
        let x = match self.method {
            ExponentialMethod::Ziggurat => EXPONENTIAL.sample_32(usage, half, index),
            ExponentialMethod::InverseCdf => inverse_cdf_value_32(usage, half, index),
        };
        self.scale_32(x)
    }

    #[inline(always)]
    fn scale_32(&self, x: f32) -> f32 {
        if self.affine.suits_f32() { self.affine.apply(x) } else { self.scale_widely(x) }
    }

    /// Scales an `f32` where `f32` arithmetic does not suit.
    #[inline(always)]
    pub fn scale_widely(&self, x: f32) -> f32 {
        narrow(self.affine.apply(f64::from(x)), POSITIVE_32)
    }
}

impl Reference<f64> for ExponentialPlan {
    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        each(call, words, out, |usage, word| match self.method {
            ExponentialMethod::Ziggurat => self.affine.apply(EXPONENTIAL.sample_and_count(usage, word)),
            ExponentialMethod::InverseCdf => self.affine.apply(inverse_cdf::<f64>(word)),
        })
    }

    fn f32_range(&self) -> [f32; 2] {
        POSITIVE_32
    }
}

impl Describe for ExponentialPlan {
    fn distribution(&self) -> Described {
        densities::exponential(self.affine.scale).done()
    }
}

impl Reference<f32> for ExponentialPlan {
    #[inline]
    fn layout(&self) -> Layout {
        Layout::Halves(Exponential::ENTRY.id(self.method as usize))
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        each_half(call, words, out, |usage, half, index| self.value_32(usage, half, index))
    }

    #[inline(always)]
    fn of_half(&self, half: u32, index: u64) -> Option<Result<f32, Error>> {
        Some(Ok(self.value_32(&mut Usage::default(), half, index)))
    }
}
