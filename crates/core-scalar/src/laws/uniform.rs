//! The continuous uniform law.
//!
//! The product and the sum are rounded separately, so that processors without fused multiply-add
//! run at full speed.

use crate::lanes::{Bits, Double, Real, Single};
use crate::law::{Call, Layout, Reference, Tag, each, each_half};
use crate::limits::{FINITE, check_order};
use crate::widen::{self, f32_at_least};
use crate::{Error, law};

law! {
    /// Uniform on [low, high). Fills `f64` (53 random bits) and `f32` (24).
    ///
    /// No value equals `high`. If the interval holds no `f32`, an `f32` fill yields the one just below it.
    #[derive(Copy)]
    Uniform(UniformPlan) -> f64, Infallible
}

impl Uniform {
    /// # Errors
    /// Unless `low` and `high` are finite, and `low < high`.
    pub fn new(low: f64, high: f64) -> Result<Self, Error> {
        let (low, high) = (FINITE.check("low", low)?, FINITE.check("high", high)?);
        check_order(low, high)?;
        Ok(Self(UniformPlan::new(low, high)))
    }
}

impl Default for Uniform {
    /// Uniform on [0, 1).
    fn default() -> Self {
        Self(UniformPlan::new(0.0, 1.0))
    }
}

/// The map from [0, 1) to an interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    low: f64,
    width: f64,
    top: f64,
}

impl Span {
    /// Whether the map changes nothing.
    pub fn is_unit(self) -> bool {
        self.low == 0.0 && self.width == 1.0 && self.top >= 1f32.next_down().into() && self.top < 1.0
    }

    /// The point a fraction `u` of the way along.
    #[inline(always)]
    pub fn at<V: Real>(self, u: V) -> V {
        (u * V::of(self.width) + V::of(self.low)).lesser(V::of(self.top))
    }
}

/// The top 24 bits of a half word, as a number in [0, 1).
#[inline(always)]
pub fn unit_32<V: Single>(half: V::Bits) -> V {
    V::from_signed(half.shr(8)) * V::of(1.0 / 16_777_216.0)
}

/// The plan of [`Uniform`].
#[derive(Clone, Copy, Debug)]
pub struct UniformPlan {
    /// The map for `f64`.
    pub span: Span,
    /// Whether `span` is half size, because the whole width overflows.
    pub halved: bool,
    /// The map for `f32`, where `f32` arithmetic can do it.
    pub span_32: Option<Span>,
    range_32: [f32; 2],
}

impl UniformPlan {
    fn new(low: f64, high: f64) -> Self {
        let halved = (high - low).is_infinite();
        let (start, end) = if halved { (low / 2.0, high / 2.0) } else { (low, high) };
        let span = Span { low: start, width: end - start, top: end.next_down() };
        let top = f32_at_least(high).next_down();
        let bottom = f32_at_least(low).min(top);
        let width = (high - f64::from(bottom)) as f32;
        let native = low.abs().max(high.abs()) <= 1e38 && bottom < top;
        let span_32 = native.then_some(Span { low: bottom.into(), width: width.into(), top: top.into() });
        Self { span, halved, span_32, range_32: [bottom, top] }
    }
}

impl Reference<f64> for UniformPlan {
    #[inline]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        each(call, words, out, |_, word| {
            let x = self.span.at(f64::unit(word));
            if self.halved { x + x } else { x }
        })
    }

    fn f32_range(&self) -> [f32; 2] {
        self.range_32
    }
}

impl Reference<f32> for UniformPlan {
    #[inline]
    fn layout(&self) -> Layout {
        Layout::Halves(Tag::Uniform)
    }

    #[inline(always)]
    fn of_half(&self, half: u32, _: u64) -> Option<Result<f32, Error>> {
        self.span_32.map(|span| Ok(span.at(unit_32::<f32>(half))))
    }

    #[inline]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        match self.span_32 {
            Some(span) => each_half(call, words, out, |_, half, _| span.at(unit_32::<f32>(half))),
            None => widen::reference(self, call, words, out),
        }
    }
}
