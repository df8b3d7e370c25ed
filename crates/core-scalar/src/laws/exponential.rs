//! The exponential law.

use super::normal::Affine;
use super::normal_methods::{COARSE, STEP_31};
use crate::lanes::{Bits, Double, Real, Single};
use crate::law::{Call, Layout, Reference, Tag, Tally, each, each_half};
use crate::limits::{RATE, SPREAD};
use crate::math::ln_near_one;
use crate::per_element::{Column, Param, SharedLen};
use crate::stream::fine_unit;
use crate::widen::{narrow, widen_one};
use crate::ziggurat::EXPONENTIAL;
use crate::{Error, law};

/// A way to sample [`Exponential`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ExponentialMethod {
    /// A ziggurat whose layers lie under the curve. The default.
    Ziggurat,
    /// -ln(U)/rate.
    InverseCdf,
}

law! {
    /// The exponential law, with mean 1/rate. Fills `f64` and `f32`; at any rate from 1e-300 to 1e300, every
    /// value is finite and above 0.
    #[derive(Copy)]
    Exponential(ExponentialPlan) -> f64, Infallible
}

law! {
    /// Exponentials with a rate for each element: see [`Exponential::per_element`].
    #[derive(Copy)]
    ExponentialPerElement<'a>(ExponentialColumns<'a>) -> f64, Fallible
}

impl Exponential {
    /// # Errors
    /// Unless `rate` is finite and at least 1e-308.
    #[inline]
    pub fn new(rate: f64) -> Result<Self, Error> {
        let affine = Affine::scaling(1.0 / RATE.check("rate", rate)?);
        Ok(Self(ExponentialPlan { affine, ..ExponentialPlan::STANDARD }))
    }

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

    /// An exponential for each element of `rate`.
    ///
    /// # Errors
    /// As [`Self::new`], with the index of the bad element.
    pub fn per_element<'a>(rate: impl Into<Param<'a>>) -> Result<ExponentialPerElement<'a>, Error> {
        let mut len = SharedLen::default();
        Ok(ExponentialPerElement(ExponentialColumns { rate: len.checked("rate", rate.into(), RATE)?, len }))
    }
}

impl Default for Exponential {
    /// The exponential of rate 1.
    fn default() -> Self {
        Self(ExponentialPlan::STANDARD)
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
pub fn inverse_cdf_value_32(tally: &mut Tally, half: u32, index: u64) -> f32 {
    match inverse_cdf_32::<f32>(half) {
        (x, false) => x,
        (_, true) => inverse_cdf::<f64>(widen_one(tally, half, index)) as f32,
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

impl ExponentialPlan {
    /// Rate 1 by the default method.
    pub const STANDARD: Self = Self { affine: Affine::IDENTITY, method: ExponentialMethod::Ziggurat };

    #[inline(always)]
    fn value_32(&self, tally: &mut Tally, half: u32, index: u64) -> f32 {
        let x = match self.method {
            ExponentialMethod::Ziggurat => EXPONENTIAL.sample_32(tally, half, index),
            ExponentialMethod::InverseCdf => inverse_cdf_value_32(tally, half, index),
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
        each(call, words, out, |tally, word| match self.method {
            ExponentialMethod::Ziggurat => self.affine.apply(EXPONENTIAL.sample_and_count(tally, word)),
            ExponentialMethod::InverseCdf => self.affine.apply(inverse_cdf::<f64>(word)),
        })
    }

    fn f32_range(&self) -> [f32; 2] {
        POSITIVE_32
    }
}

impl Reference<f32> for ExponentialPlan {
    #[inline]
    fn layout(&self) -> Layout {
        Layout::Halves(match self.method {
            ExponentialMethod::Ziggurat => Tag::ExponentialZiggurat,
            ExponentialMethod::InverseCdf => Tag::ExponentialInverseCdf,
        })
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        each_half(call, words, out, |tally, half, index| self.value_32(tally, half, index))
    }

    #[inline(always)]
    fn of_half(&self, half: u32, index: u64) -> Option<Result<f32, Error>> {
        Some(Ok(self.value_32(&mut Tally::default(), half, index)))
    }
}

/// The plan of [`ExponentialPerElement`]: values of rate 1, each then scaled as [`Exponential`] would.
#[derive(Clone, Copy, Debug)]
pub struct ExponentialColumns<'a> {
    /// The rates.
    pub rate: Column<'a>,
    len: SharedLen,
}

/// A value of rate 1 at another rate.
#[inline(always)]
pub fn at_rate<V: Double>(x: V, rate: V) -> V {
    x * (V::of(1.0) / rate)
}

/// [`at_rate`] in `f32`.
#[inline(always)]
pub fn at_rate_32(x: f32, rate: f64) -> f32 {
    ExponentialPlan { affine: Affine::scaling(1.0 / rate), ..ExponentialPlan::STANDARD }.scale_32(x)
}

impl<T: Real + Into<f64> + Send + Sync> Reference<T> for ExponentialColumns<'_>
where
    ExponentialPlan: Reference<T>,
{
    fn layout(&self) -> Layout {
        Reference::<T>::layout(&ExponentialPlan::STANDARD)
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [T]) -> Result<(), Error> {
        let rate = self.rate.window(call);
        ExponentialPlan::STANDARD.reference(call, words, out)?;
        for (i, slot) in out.iter_mut().enumerate() {
            let (x, rate): (f64, f64) = ((*slot).into(), rate.at(i));
            *slot = T::of(if T::DOUBLE { at_rate(x, rate) } else { at_rate_32(x as f32, rate).into() });
        }
        Ok(())
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        self.len.check_len(len)
    }
}
